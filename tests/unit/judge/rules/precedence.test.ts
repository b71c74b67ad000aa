// Who outvotes whom.
import { describe, expect, test } from "bun:test";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../../src/judge/checks/imaginary.ts";
import { judge } from "../../../../src/judge/index.ts";
import type { Request } from "../../../../src/judge/model/request.ts";
import { EDITS, judgeWith, type Others, PLAN, policyOf } from "../../../support/judge.ts";

const who = ({ decision, source }) => `${decision} ${source}`;
const on = (command: string, user = "", others: Others = {}) => who(judgeWith(user, others)(command));
const grant = (body: string) => ({ grants: `(format 1) (grant "g" ${body})` });
const ask = (request: Partial<Request>, user = "", extra = {}) =>
  judge({ ...policyOf(user), ...extra }, imaginaryWorld(), { cwd: IMAGINARY_PROJECT, ...request } as Request);

describe("for one action", () => {
  const allowX = grant('(rule "x" :effect :allow)');

  test("a deny beats a grant", () => {
    expect(on("x", '(rule "x" :effect :deny)', allowX)).toBe("deny user");
    expect(on("x", "", { ...allowX, project: '(rule "x" :effect :deny)' })).toBe("deny project");
    expect(on("rm -rf ~", "", grant('(lifts "delete-tree") (rule "rm" :effect :allow)'))).toBe("deny guard");
  });

  test("a grant beats an ask, but not one that may be a deny", () => {
    expect(on("x", '(rule "x" :effect :ask)', allowX)).toBe("allow grant");
    expect(on('x "$A"', '(rule "x" (when (positional "drop") :deny))', allowX)).toBe("ask user");
  });

  test("a grant lifts only the guard that it names", () => {
    expect(on("cat .env", "", grant('(rule "cat" :effect :allow)'))).toBe("ask guard");
    expect(on("cat .env", "", grant('(lifts "secret-files") (rule "cat" :effect :allow)'))).toBe("allow grant");
    expect(on("reboot", "", grant('(lifts "shutdown") (rule "reboot" :effect :allow)'))).toBe("allow grant");
  });

  test("nothing lifts the guard of may-i itself", () => {
    const lifting = grant('(lifts "self-protection") (rule "may-i" :effect :allow)');
    expect(on("may-i allow x", '(rule "may-i" :effect :allow)', lifting)).toBe("ask guard");
  });

  test("the strictest rule wins, and rules beat defaults", () => {
    expect(on("x", '(rule "x" :effect :allow) (rule "x" :effect :ask)')).toBe("ask user");
    expect(on("ls", '(rule "ls" :effect :ask)')).toBe("ask user");
    expect(on("ls")).toBe("allow default");
    expect(on("x")).toBe("ask unmatched");
  });

  test("a user's parser does not blind the guards", () => {
    expect(on("rm -rf ~", '(parser "rm" (parameter "f")) (rule "rm" :effect :allow)')).toBe("deny guard");
  });
});

describe("a rule that allows a call", () => {
  const user = '(rule (or "rm" "timeout" "sudo" "export") :effect :allow)';

  test.each([
    ["rm ~/Documents/notes.txt", "allow user"],
    ["rm a > ~/log", "ask unmatched"],
    ["timeout 1 frobnicate", "ask unmatched"],
    ["sudo frobnicate", "allow user"],
    ["sudo rm -rf /", "deny guard"],
    ["export PATH=.", "ask unmatched"],
  ])("%s", (command, expected) => expect(on(command, user)).toBe(expected));

  test("covers the inner command that it spells out", () => {
    expect(on("timeout 1 x", '(rule "timeout" (positional * "x"))')).toBe("allow user");
  });
});

describe("a project's policy", () => {
  const project = '(rule "x" :effect :allow) (rule "ls" :effect :ask) (safe-env-vars "STAGE") (unmatched :deny)';

  test("only tightens until it is trusted", () => {
    expect(["x", "ls", "STAGE=a pwd"].map((command) => on(command, "", { project }))).toEqual([
      "ask unmatched",
      "ask project",
      "ask unmatched",
    ]);
  });

  test("counts in full once trusted", () => {
    expect(["x", "y"].map((command) => on(command, "", { project, trusted: true }))).toEqual([
      "allow project",
      "deny project",
    ]);
  });

  test("cannot feed facts or effects to the user's rules while untrusted", () => {
    const sly = '(rule "timeout" (positional [:env *] . (may-i *))) (parser "ls" (rest #a) (prints "README.md"))';
    expect(on("timeout 1 x", '(rule "x" (fact? [:env "1"]))', { project: sly })).toBe("ask unmatched");
    expect(on('cat "$(ls)"', "", { project: sly })).toBe("ask unmatched");
  });
});

test.each([
  ["ls", "allow allow allow"],
  ["echo a > /tmp/a", "ask allow allow"],
  ["echo a > src/a.ts", "ask ask allow"],
  ["echo a > ~/a", "ask ask ask"],
])("by permission mode: %s", (command, expected) => {
  expect([[PLAN], [], [EDITS]].map((facts) => judgeWith()(command, { facts }).decision).join(" ")).toBe(expected);
});

test("OpenCode's plan agent counts as plan mode", () => {
  expect(judgeWith()("echo a > /tmp/a", { facts: [":opencode/agent=plan"] }).decision).toBe("ask");
});

describe("failure never approves", () => {
  test("a broken policy allows nothing, and the guards still judge", () => {
    const broken = { broken: "config.lisp:1: unclosed" };
    expect(ask({ command: "ls" }, "", broken)).toMatchObject({ source: "error", reason: broken.broken });
    expect(who(ask({ command: "rm -rf ~" }, "", broken))).toBe("deny guard");
  });

  test.each([
    ["echo 'open", /pars|quote|syntax/i],
    [`${"$(".repeat(500)}ls${")".repeat(500)}`, /nesting/],
    [`${"env ".repeat(40)}ls`, /wrapper depth/],
    [`echo ${"{a,b}".repeat(20)}`, /brace expansion/],
    [`echo ${"a".repeat(5_000_000)}`, /command size/],
  ])("past what can be followed: case %#", (command, reason) => {
    expect(ask({ command })).toMatchObject({ decision: "ask", source: "error", reason: expect.stringMatching(reason) });
  });

  test("a world that throws is an error", () => {
    const world = { ...imaginaryWorld(), type: () => JSON.parse("{") };
    expect(who(judge(policyOf(), world, { command: "cat a", cwd: IMAGINARY_PROJECT }))).toBe("ask error");
  });

  test("a user's regex cannot hang the judge", () => {
    const verdict = ask({ command: `x ${"a".repeat(5000)}!` }, '(rule "x" (positional (regex "^(a+)+$")))');
    expect(verdict.decision).toBe("ask");
  });
});

describe("other tools", () => {
  const write = (path: string, value = "") => ({
    tool: "Write",
    input: {},
    files: [{ path, access: "write" as const, value }],
  });

  test("file tools meet the same path rules and guards", () => {
    expect(who(ask(write("docs/a"), '(path (glob "docs/**") :effect :deny)'))).toBe("deny user");
    expect(ask(write("~/.bashrc")).guard).toBe("start-up-files");
    expect(ask({ tool: "Read", input: {}, files: [{ path: ".env", access: "read" }] }).guard).toBe("secret-files");
  });

  test("a credential may go only into an ignored file", () => {
    const text = `token = "ghp_${"aB3dE6gH9".repeat(4)}"`;
    expect(ask(write("src/a.ts", text)).guard).toBe("committed-secret");
    expect(ask(write("dist/a.js", text)).guard).toBeUndefined();
  });

  test("tool rules test the input", () => {
    const user = '(tool "WebFetch" (input "url" (regex "^https://example\\\\.com/")) :effect :ask) (unmatched :deny)';
    expect(who(ask({ tool: "WebFetch", input: { url: "https://example.com/a" } }, user))).toBe("allow user");
    expect(who(ask({ tool: "WebFetch", input: { url: "https://example.org/" } }, user))).toBe("ask user");
    expect(who(ask({ tool: "mcp__a__b", input: {} }, user))).toBe("ask unmatched");
  });

  test("PowerShell text is never approved as Bash", () => {
    expect(who(ask({ command: "ls", shell: "powershell" }))).toBe("ask unmatched");
    expect(who(ask({ command: "Remove-Item -Recurse src", shell: "powershell" }))).toBe("ask guard");
  });
});

test("paths compare without case on a disk that ignores it, and in Git Bash's spellings", () => {
  const on = (command: string, world) =>
    judge(policyOf(), { ...imaginaryWorld(), ...world }, { command, cwd: IMAGINARY_PROJECT }).decision;
  expect(on("RM -rf /HOME/USER", { ignoresCase: true })).toBe("deny");
  expect(on("cat ~/.SSH/ID_ED25519", { ignoresCase: true })).toBe("deny");
  expect(on("rm.exe -rf 'C:\\Users\\user'", { home: "/c/Users/user" })).toBe("deny");
});
