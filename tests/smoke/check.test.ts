// `may-i check`, through the launcher.

import { expect, test } from "bun:test";
import { sandbox } from "../support/sandbox.ts";

const PASSING = '(rule "frob" (positional "show") :effect :ask (check :allow "frob show" :ask "frob edit"))\n';

test("passing checks are counted", () => {
  using box = sandbox({ config: PASSING });
  expect(box.run(["check"])).toMatchObject({ status: 0, stdout: "2 checks passed (~/.config/may-i/config.lisp)\n" });
});

test("with no policy there is nothing to fail", () => {
  using box = sandbox();
  expect(box.run(["check"])).toMatchObject({ status: 0, stdout: expect.stringContaining("only the built-in policy") });
});

test("a failed check shows its place and its trace", () => {
  using box = sandbox({ config: `${PASSING}(check (with-facts [[:env "prod"]] :deny "frob show"))` });
  const { status, stdout } = box.run(["check"]);
  expect(status).toBe(1);
  expect(stdout).toContain("config.lisp:2: expected deny with :env=prod, found allow\n  $ frob show\n");
  expect(stdout).toContain("2 checks passed, 1 failed");
  expect(JSON.parse(box.run(["--json", "check"]).stdout)).toMatchObject({
    ok: false,
    passed: 2,
    failed: 1,
    failures: [{ line: 2, command: "frob show", expected: "deny", found: "allow", verdict: { source: "user" } }],
  });
});

test("every error has a caret and a hint", () => {
  using box = sandbox({ config: '(rule "frob" (efect :ask))\n(rul "x")\n' });
  const { status, stdout } = box.run(["check"]);
  expect(status).toBe(1);
  expect(stdout).toContain('\n  (rule "frob" (efect :ask))\n                ^^^^^\n  hint: did you mean "effect"?');
  expect(stdout).toMatch(/config.lisp:2:2: .*did you mean "rule".*2 errors, so nothing is allowed/s);
});

test("a policy that was named must exist", () => {
  using box = sandbox();
  const result = box.run(["check", "--config", "missing.lisp"]);
  expect(result).toMatchObject({ status: 1, stdout: expect.stringContaining("does not exist") });
});

test("warnings and version 1 do not fail it", () => {
  const config = '(define spare "x")\n(rule "a" (deny) (positional "b"))\n(wrapper "w" after-flags)';
  using box = sandbox({ config });
  const { status, stdout } = box.run(["check"]);
  expect(status).toBe(0);
  for (const text of ["spare is defined but never used", "can never decide", "`may-i migrate`", "2 warnings"])
    expect(stdout).toContain(text);
});

test("the checks of grants and of an untrusted project run too", () => {
  const grants = '(format 1)\n(grant "one" (rule "twiddle" (effect :allow)) (check :allow "twiddle"))';
  using box = sandbox({ files: { ".may-i.lisp": PASSING, "~/.config/may-i/grants.lisp": grants } });
  expect(box.run(["check"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/may-i trust.*3 checks passed/s),
  });
  expect(box.evaluate("frob show").decision).toBe("ask");
});

test("--built-in runs the built-in checks, whatever the user's policy says", () => {
  using box = sandbox({ config: "(defaults :off) (unmatched :deny)" });
  const { failures, passed } = JSON.parse(box.run(["check", "--built-in", "--json"]).stdout);
  expect(failures).toEqual([]);
  expect(passed).toBeGreaterThan(100);
});

test("--verbose lists the checks that pass", () => {
  using box = sandbox({ git: false, config: '(check :allow "ls")\n' });
  expect(box.run(["check", "--verbose"]).stdout).toStartWith("passed: ~/.config/may-i/config.lisp:1: allow: ls\n");
});
