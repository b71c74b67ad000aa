// Forms whose meaning is settled when a policy is compiled, and the warnings about them.

import { expect, test } from "bun:test";
import { assemble } from "../../../src/policy/compile/assemble.ts";
import { compile } from "../../../src/policy/compile/index.ts";
import { BUILT_IN, judgeWith } from "../../support/judge.ts";

const warningsOf = (text: string) =>
  compile(assemble({ file: "a.lisp", text }, () => []).nodes, "user", BUILT_IN.table).warnings.map((w) => w.message);

test.each([
  ['(rule "x" (positional "prod") :effect :deny)', "deny"],
  ['(rule "x" (or (flag "f") (anywhere "prod")) :effect [:ask "why"])', "ask"],
  ['(rule "x" (exact "prod") (effect :deny)) (check :allow "ls")', "deny"],
])("%s draws a warning", (text, decision) => {
  expect(warningsOf(text)).toEqual([`a call that matches this is allowed, and only the others get :${decision}`]);
});

test.each([
  '(rule "x" (positional "status") :effect :deny (check :allow "x status"))',
  '(rule "x" (positional "status") :effect :deny) (check :allow "x status")',
  '(rule "x" (when (positional "status") (effect :allow)) :effect :deny)',
  '(rule "x" (positional "run" . (may-i *)) :effect :deny)',
  '(rule "x" (positional "status"))',
])("%s draws none", (text) => {
  expect(warningsOf(text)).toEqual([]);
});

test("a style with a separator of its own takes long names after one dash", () => {
  const judge = judgeWith(`
    (define-arg-style java (overrides gnu) (separators " " "=" ":"))
    (parser "jvm" (style java) (parameter "Xmx"))
    (rule "jvm" (when (parameter "Xmx" "512m") (effect :deny)) :effect :allow)`);
  const lines = ["jvm -Xmx:512m", "jvm -Xmx=512m", "jvm -Xmx 512m", "jvm --Xmx:512m", "jvm -Xmx:1g"];
  expect(lines.map((line) => judge(line).decision)).toEqual(["deny", "deny", "deny", "deny", "allow"]);
});

test.each([
  ["cp README.md copy.md", "user"],
  ["cp README.md /tmp/copy.md", "user"],
  ["timeout 5 frob", "user"],
  ["cp README.md ~/Documents/copy.md", "unmatched"],
  ["cp README.md .vscode/tasks.json", "unmatched"],
  ['cp README.md "$TO"', "unmatched"],
  ["cp --odd README.md ~/Documents/copy.md", "unmatched"],
  ["sudo frob", "unmatched"],
  ["ssh db1 frob", "unmatched"],
])("under a confined rule, %s is answered by %s", (line, source) => {
  const verdict = judgeWith('(rule (or "cp" "frob") (confined) (effect :allow))')(line);
  expect([verdict.decision, verdict.source]).toEqual([source === "user" ? "allow" : "ask", source]);
});

test("a rule that is not confined settles what a confined one leaves", () => {
  const judge = judgeWith('(rule "cp" (confined) (effect :allow)) (rule "cp" (effect :allow))');
  expect(judge("cp README.md ~/Documents/copy.md")).toMatchObject({ decision: "allow", source: "user" });
});
