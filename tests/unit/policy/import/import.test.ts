// What Claude Code's permission entries become, and what they then match.

import { expect, test } from "bun:test";
import { fromClaudeCode } from "../../../../src/policy/import/claude-code.ts";
import { holdBack } from "../../../../src/policy/import/outcome.ts";
import { judgeWith } from "../../../support/judge.ts";
import { SCOPE } from "./scope.ts";

const convert = (permissions: object) => fromClaudeCode({ permissions }, { ...SCOPE, base: "/base" });
const outcome = (decision: string, entry: unknown) => convert({ [decision]: [entry] })[0];

test.each([
  ["allow", "frob run test:*", ["frob run test", "frob run test -v x"], ["frob run test:e2e", "frob -C x run test"]],
  ["allow", "frob run *", ["frob run", "frob run x"], ["frob runner", "frob --hook=x run", "frob $X run"]],
  ["allow", "frob run", ["frob run"], ["frob run x", "frob run -f", "frob run $X"]],
  ["allow", "frob", ["frob"], ["frob -f", "frob x"]],
  ["allow", "frob*", ["frob", "frob x"], ["frobnicate"]],
  ["allow", "frob -t a b", ["frob -t a b"], ["frob a -t b", "frob -t b a"]],
  ["allow", "frob test*", ["frob test:e2e x"], ["frob x test"]],
  ["allow", "frob * main", ["frob a b main"], ["frob main", "frob a main x"]],
  ["allow", String.raw`frob -e "f\(1\)" 'a b'`, ["frob -e 'f(1)' a\\ b"], ["frob -e 'f(1)' a b"]],
  ["allow", 'frob "*.ts"', ["frob '*.ts'"], ["frob a.ts"]],
  ["deny", "frob push:*", ["frob push", "frob push x"], ["frob pull", "frob -v push x"]],
  ["deny", "frob -rf /", ["frob -rf /"], ["frob -rf /tmp/x"]],
  ["deny", "frob push * --force*", ["frob push a --force-with-lease b"], ["frob push a"]],
  ["deny", "frob *prod*", ["frob a my-prod-1 b"], ["frob test"]],
  ["deny", "frob a*z", ["frob abz", "frob a b z"], ["frob b z"]],
  ["ask", "frob*", ["frob.ext4 x"], ["fro"]],
])("%s Bash(%s)", (decision, detail, matched, others) => {
  const judge = judgeWith(`(defaults :off) ${outcome(decision, `Bash(${detail})`)?.form}`);
  const decides = (line: string) => judge(line).source === "user" && judge(line).decision === decision;
  expect([...matched, ...others].filter(decides)).toEqual(matched);
});

test.each([
  "Bash",
  "Bash(*)",
  "Bash()",
  "Bash(:*)",
  "Bash(* --version)",
  "Bash(a && b)",
  "Bash(a > b)",
  "Bash(a $HOME)",
  'Bash(a "$(b)")',
  "Bash(a\nb)",
  "Bash(A=1 b:*)",
  "Bash(git commit -m ':*)",
  "Bash(do a:*)",
  "Bash(caf\udce9)",
  "Edit(src/**)",
  "Read",
  "mcp__*",
  "WebFetch(example.com)",
  "Skill(a)",
  7,
])("an approval of %j is skipped, with a reason", (entry) => {
  expect(outcome("allow", entry)?.form).toBeUndefined();
  expect(outcome("allow", entry)?.note).toBeString();
});

test.each([
  ["Read(//etc/x/**)", '(path (glob "/etc/x/**")'],
  ["Read(/x/**)", '(path (glob "/base/x/**")'],
  ["Read(~/.aws)", '(path (or (glob "~/.aws") (glob "~/.aws/**"))'],
  ["Edit(./.env)", '(glob "./**/.env")'],
  ["mcp__db", '(tool (regex "^mcp__db__")'],
  ["mcp__db__drop", '(tool "mcp__db__drop"'],
])("deny %s", (entry, text) => {
  expect(outcome("deny", entry)?.form).toContain(text);
});

test("an approved domain is that host and no other", () => {
  const source = /regex "\(\?i\)(.*?)"/.exec(outcome("allow", "WebFetch(domain:a.test)")?.form ?? "")?.[1];
  const pattern = new RegExp(JSON.parse(`"${source}"`));
  const others = ["a.test.b.test", "a.test@b.test", "a.test:1@b.test", "b.test/a.test", "aXtest", "x.a.test"];
  expect(["a.test", "a.test:8/x", ...others].filter((url) => pattern.test(`https://${url}`))).toHaveLength(2);
});

test("a broad approval does not apply in auto mode", () => {
  const judge = judgeWith(`(defaults :off) ${outcome("allow", "Bash(ruby:*)")?.form}`);
  expect(judge("ruby a.rb").decision).toBe("allow");
  expect(judge("ruby a.rb", { facts: [":claude-code/permission-mode=auto"] }).decision).toBe("ask");
});

test("an approval is held back with the deny that limits it", () => {
  const outcomes = convert({ deny: ["Bash(frob * | sh)"], allow: ["Bash(frob:*)", "Bash(other:*)"] });
  expect(holdBack(outcomes, outcomes).map(({ form }) => Boolean(form))).toEqual([false, false, true]);
});

test.each(["make", "nix-shell", "tmux", "screen", "direnv exec", "claude -p", "docker", "timeout 30", "npm", "git"])(
  "an approval of %s with any arguments is broad",
  (prefix) => expect(outcome("allow", `Bash(${prefix}:*)`)?.broad).toBe(true),
);

test.each(["make test", "tmux ls", "docker ps", "npm run build"])("one of %s is not", (prefix) => {
  expect(outcome("allow", `Bash(${prefix}:*)`)?.broad).toBeUndefined();
});

test("a deny that matches nothing in the host holds no approval back", () => {
  const outcomes = convert({ deny: ["Bash(frob push origin :*)"], allow: ["Bash(frob push:*)"] });
  expect(holdBack(outcomes, outcomes).map(({ form }) => Boolean(form))).toEqual([false, true]);
});
