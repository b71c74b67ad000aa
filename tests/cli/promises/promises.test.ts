// What 0.2.0 released still works. The folder 0.2.0/ holds that release's own output, so it is never edited.
//
// config/ and state/ were written by commit 5eb2f44 for /home/user/project. interface.json has its options, guards,
// packs and exports, and what it printed in session.ts.

import { afterEach, describe, expect, setSystemTime, test } from "bun:test";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../../package.json";
import { SUBCOMMANDS } from "../../../src/cli/dispatch.ts";
import { builtInTable } from "../../../src/system/install/installation.ts";
import { loadPolicies } from "../../../src/system/policy/load-all.ts";
import { lastTold } from "../../../src/system/state/announcements.ts";
import { passFor } from "../../../src/system/state/passes.ts";
import { recentRuns } from "../../../src/system/state/rate.ts";
import { isTrusted } from "../../../src/system/state/trust.ts";
import { verdictOn } from "../../support/hook.ts";
import { jsonLines, outputOf, REPOSITORY, sandbox } from "../../support/sandbox.ts";
import released from "./0.2.0/interface.json";
import { playSession } from "./session.ts";

const RELEASE = join(import.meta.dirname, "0.2.0");
const PROJECT = "/home/user/project";
const JUST_AFTER = new Date("2026-12-24T17:15:30Z");

function upgraded() {
  const box = sandbox({ files: { ".may-i.lisp": '(rule "deploy" (effect :allow))\n' } });
  cpSync(join(RELEASE, "config"), box.path("~/.config/may-i"), { recursive: true });
  cpSync(join(RELEASE, "state"), box.path("~/.local/state/may-i"), { recursive: true });
  return box;
}

describe("what 0.2.0 stored", () => {
  afterEach(() => setSystemTime());

  test("grants decide as they did, and stay whole when one is added", () => {
    using box = upgraded();
    const before = readFileSync(box.path("~/.config/may-i/grants.lisp"), "utf8");
    outputOf(box.run(["allow", "frob more"]));
    expect(readFileSync(box.path("~/.config/may-i/grants.lisp"), "utf8")).toStartWith(before);
    const commands = ["frob all", "bd show x", "frob none", "frob here", "frob more"];
    expect(commands.map((command) => verdictOn(box, command))).toEqual([
      "allow grant",
      "allow grant",
      "deny grant",
      "ask unmatched",
      "allow grant",
    ]);
    expect(verdictOn(box, "frob here", "--fact", `:project=${PROJECT}`)).toBe("allow grant");
  });

  test("the log is read, with its prompts and approvals", () => {
    using box = upgraded();
    const entries = jsonLines(outputOf(box.run(["log", "--json"])));
    expect(entries.map(({ command, verdict, approved }) => [command, verdict.decision, !!approved])).toEqual([
      ["ls", "allow", false],
      ["frob all", "ask", true],
      ["git push --force origin main", "deny", false],
    ]);
  });

  test("trust holds for the same policy", () => {
    using box = upgraded();
    const hash = loadPolicies({ env: box.env, cwd: box.project }).project?.hash ?? "";
    expect(isTrusted(box.env, [PROJECT], hash)).toBe(true);
  });

  test("a pass, the run counts and the notices count", () => {
    using box = upgraded();
    setSystemTime(JUST_AFTER);
    expect(passFor(box.env, () => ({ tool: "Bash", command: "frob twice", cwd: PROJECT }))?.label).toBe("frob twice");
    expect(recentRuns(box.env, "s1", "frob", 60)).toBe(1);
    expect(lastTold(box.env, "blocks in s1")).toBe("2026-12-24T17:15:25.480Z");
  });
});

describe("what 0.2.0 offered", () => {
  const missing = (before: readonly string[], now: readonly string[] = []) =>
    before.filter((name) => !now.includes(name));

  test.each(Object.entries(released.options))("%s and its options", (name, options) => {
    expect(SUBCOMMANDS).toHaveProperty(name);
    expect(missing(options, SUBCOMMANDS[name]?.options)).toEqual([]);
  });

  test("the names of guards and packs", () => {
    const { guards, packs } = builtInTable().index;
    expect([...missing(released.guards, guards), ...missing(released.packs, Object.keys(packs))]).toEqual([]);
  });

  test("the exit statuses, and every JSON field with its type", () => {
    const now = playSession();
    for (const [step, { status, fields }] of Object.entries(released.session)) {
      expect({ step, status: now[step]?.status, lost: missing(fields, now[step]?.fields) }).toEqual({
        step,
        status,
        lost: [],
      });
    }
  });

  test.each(Object.entries(released.exports))("the exports of %s", async (entry, names) => {
    const target = manifest.exports[entry];
    expect(missing(names, Object.keys(await import(join(REPOSITORY, target.default ?? target))))).toEqual([]);
  });

  test("the library's types", () => {
    const declarations = (file: string) =>
      readFileSync(file, "utf8")
        .split("\n")
        .filter((line) => !line.includes("/**"));
    const now = declarations(join(REPOSITORY, "dist/library.d.ts"));
    expect(missing(declarations(join(RELEASE, "library.d.ts.txt")), now)).toEqual([]);
  });
});
