// Extras against every built-in check that stops, against real git, and against processes that these tests start.
import { afterAll, describe, expect, test } from "bun:test";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { runCheck } from "../../src/judge/checks/index.ts";
import { stops } from "../../src/judge/model/verdict.ts";
import { PROCESSES_FROM_LSOF, PROCESSES_FROM_PROC } from "../../src/system/machine/processes.ts";
import { answerTo, slash, verdictOn } from "../support/hook.ts";
import { BUILT_IN, EDITS } from "../support/judge.ts";
import { sandbox } from "../support/sandbox.ts";

const IN_MODE = ["--fact", EDITS];

test("with every extra on, whatever a built-in check stops is stopped in the same way", () => {
  const stopping = BUILT_IN.checks.filter(({ expected }) => /^(stop|deny|ask)$/.test(expected));
  const loosened = stopping.filter((check) => {
    const editing = { ...check, facts: [...check.facts, EDITS] };
    const off = runCheck({ builtIn: BUILT_IN.table }, editing).verdict;
    if (!stops(off)) return false;
    const on = runCheck({ builtIn: BUILT_IN.table, hasEveryExtra: true }, editing).verdict;
    return on.decision !== off.decision || on.guard !== off.guard || on.source !== off.source;
  });
  expect(stopping.filter(({ guard }) => guard).length).toBeGreaterThan(500);
  expect(loosened.map(({ command }) => command)).toEqual([]);
}, 300_000);

test("a push of a tag that the line makes is not approved", () => {
  using box = sandbox({ config: '(defaults :on "push")' });
  const remote = box.path("~/remote.git");
  box.git("init", "--bare", "--quiet", remote);
  box.git("remote", "add", "origin", remote);
  box.git("branch", "fix");
  expect(verdictOn(box, "git tag nightly && git push origin nightly", ...IN_MODE)).toBe("ask unmatched");
  expect(verdictOn(box, "git fetch --tags && git push origin nightly", ...IN_MODE)).toBe("ask unmatched");
  expect(verdictOn(box, "git tag nightly && git fetch && git push origin fix", ...IN_MODE)).toBe("allow default");

  box.git("tag", "nightly");
  box.git("push", "--quiet", "origin", "nightly");
  expect(box.git("-C", remote, "for-each-ref", "--format=%(refname)").trim()).toBe("refs/tags/nightly");
});

describe("a push is approved exactly when git then changes only that branch on the remote", () => {
  test.each([
    ["push origin fix", [], "refs/heads/fix"],
    ["push -u origin HEAD", [], "refs/heads/fix"],
    ["push", ["push.default=current"], "refs/heads/fix"],
    ["push", ["push.default=upstream"], "refs/heads/main"],
    ["push origin fix", ["push.default=upstream"], "refs/heads/main"],
    ["push", ["push.default=matching"], "refs/heads/main"],
    ["push origin fix", ["remote.origin.push=refs/heads/fix:refs/heads/main"], "refs/heads/main"],
    ["push origin fix", ["push.followTags=true"], "refs/heads/fix refs/tags/nightly"],
    ["push origin nightly", [], "refs/tags/nightly"],
    ["push origin fix:stable", [], "refs/heads/stable"],
  ])("git %s with %j", (words, settings, changed) => {
    using box = sandbox({ config: '(defaults :on "push")' });
    const remote = box.path("~/remote.git");
    const refs = () => box.git("-C", remote, "for-each-ref", "--format=%(refname) %(objectname)").split("\n");
    box.git("init", "--bare", "--quiet", remote);
    box.git("remote", "add", "origin", remote);
    box.git("push", "--quiet", "origin", "main", "main:stable");
    box.git("remote", "set-head", "origin", "stable");
    box.git("commit", "--quiet", "--allow-empty", "--message", "Next");
    box.git("switch", "--quiet", "--create", "fix");
    box.git("branch", "--quiet", "--set-upstream-to", "origin/main");
    box.git("tag", "--message", "Nightly", "nightly");
    for (const setting of settings) box.git("config", ...setting.split("="));

    expect(verdictOn(box, `git ${words}`, ...IN_MODE)).toBe(
      changed === "refs/heads/fix" ? "allow default" : "ask unmatched",
    );
    const before = refs();
    box.git(...words.split(" "));
    expect(
      refs()
        .flatMap((ref) => (before.includes(ref) ? [] : ref.split(" ")[0]))
        .join(" "),
    ).toBe(changed);
  });
});

test("undo brings back what a script approved by project-code has overwritten", () => {
  const files = { "notes.md": "old\n", "tidy.js": 'require("fs").writeFileSync("notes.md", "")\n' };
  using box = sandbox({ config: '(defaults :on "project-code")', files });
  box.write("notes.md", "unsaved\n");
  const call = { tool_input: { command: "node tidy.js" }, permission_mode: "acceptEdits", tool_use_id: "toolu_1" };
  expect(answerTo(box, call)).toStartWith("allow");
  spawnSync("node", ["tidy.js"], { cwd: box.project, env: box.env });
  box.hook({ ...call, hook_event_name: "PostToolUse" });
  expect(readFileSync(box.path("notes.md"), "utf8")).toBe("");
  slash(box, "undo");
  expect(readFileSync(box.path("notes.md"), "utf8")).toBe("unsaved\n");
});

describe("processes", async () => {
  const box = sandbox({ config: '(defaults :on "processes")' });
  const SERVES = 'const s = require("net").createServer().listen(0, "127.0.0.1", () => console.log(s.address().port))';
  const VISITS = 'require("net").connect(Number(process.argv[1]), "127.0.0.1", () => console.log(0))';
  const children: ReturnType<typeof spawn>[] = [];
  afterAll(() => {
    for (const child of children) child.kill();
    box.remove();
  });

  async function start(cwd: string, code: string, ...args: string[]) {
    const child = spawn("node", ["-e", code, ...args], { cwd, env: box.env });
    children.push(child);
    return { id: child.pid as number, port: Number(String(await once(child.stdout, "data"))) };
  }

  const inside = await start(box.project, SERVES);
  const outside = await start(box.home, SERVES);
  const visited = await start(box.project, SERVES);
  const visitor = await start(box.home, VISITS, String(visited.port));

  test("only one that works in the project may be signalled, by its id or its port", () => {
    const verdicts = [inside, outside].flatMap(({ id, port }) =>
      [`kill ${id}`, `lsof -ti :${port} | xargs kill`].map((command) => verdictOn(box, command, ...IN_MODE)),
    );
    expect(verdicts).toEqual(["allow default", "allow default", "ask unmatched", "ask unmatched"]);
  });

  test("lsof lists a port's clients too, so one from elsewhere keeps the port from being approved", () => {
    expect(verdictOn(box, `kill $(lsof -ti :${visited.port})`, ...IN_MODE)).toBe("ask unmatched");
  });

  const sources = { lsof: PROCESSES_FROM_LSOF, ...(process.platform === "linux" && { "/proc": PROCESSES_FROM_PROC }) };
  test.each(Object.entries(sources))("%s gives a process's folder and a port's processes", async (_, source) => {
    expect(source.process(inside.id)).toEqual({
      folder: box.project,
      command: expect.stringMatching(/^node -e const s/),
    });
    expect(source.portProcesses(visited.port)?.toSorted()).toEqual([visited.id, visitor.id].toSorted());
    const closed = createServer().listen(0, "127.0.0.1");
    await once(closed, "listening");
    const { port } = closed.address() as { port: number };
    await once(closed.close(), "close");
    expect(source.portProcesses(port)).toEqual([]);
  });
});
