// `may-i guard`, which edits the user's policy.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { verdictOn } from "../../support/hook.ts";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";

const CONFIG = "~/.config/may-i/config.lisp";
const PUSH = "git push --force origin fix";
const textOf = (box: Sandbox, file = CONFIG) => readFileSync(box.path(file), "utf8");

test("it creates a policy, takes effect, and is not for an agent to run", () => {
  using box = sandbox();
  expect(box.run(["guard", "git-force-push", "ask"]).stdout).toContain("To go back: may-i guard git-force-push deny");
  expect(textOf(box)).toBe('(guard "git-force-push" :ask)\n');
  expect(verdictOn(box, PUSH)).toBe("ask guard");
  expect(box.evaluate("may-i guard git-force-push off")).toMatchObject({ decision: "ask", guard: "self-protection" });
});

test("it changes every stricter form, and keeps comments and the encoding", () => {
  using box = sandbox();
  const policy = (level: string) =>
    Buffer.from(
      `\ufeff; é (guard "git-force-push" :deny)\r\n(guard "git-force-push" ${level}) ; b\r\n(load "a.lisp")`,
      "utf16le",
    );
  box.write(CONFIG, policy(":ask"));
  box.write("~/.config/may-i/a.lisp", '(guard "git-force-push" :deny) (guard "git-discard" :deny)');
  expect(box.run(["guard", "git-force-push", "off"]).status).toBe(0);
  expect(readFileSync(box.path(CONFIG))).toEqual(policy(":off"));
  expect(textOf(box, "~/.config/may-i/a.lisp")).toBe('(guard "git-force-push" :off) (guard "git-discard" :deny)');
  expect(verdictOn(box, PUSH)).toBe("ask unmatched");
});

test.each([
  ['(load "../../team.lisp")', ["git-force-push", "ask"], "team.lisp:1 sets it to :deny"],
  ["(rule", ["git-force-push", "ask"], "config.lisp:1"],
  ["", ["self-protection", "off"], "may-i guard --yes self-protection off"],
  ["", ["git-force-push", "allow"], "deny, ask and off"],
])("under %p, %p changes nothing", (config, words, cause) => {
  using box = sandbox({ config, git: false, files: { "~/team.lisp": '(guard "git-force-push" :deny)' } });
  const { status, stderr } = box.run(["guard", ...words]);
  expect([status === 0, textOf(box)]).toEqual([false, config]);
  expect(stderr).toContain(cause);
});
