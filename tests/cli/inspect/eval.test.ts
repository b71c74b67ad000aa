// `may-i eval`, through the launcher.

import { describe, expect, test } from "bun:test";
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { jsonLines, outputOf, REPOSITORY, sandbox } from "../../support/sandbox.ts";

const HOSTS = `(define frozen (and (fact? :via/ssh) (fact? [:ssh/host (regex "(^|@)live-")])))

(rule "rm"
  (when frozen (effect :deny "Live hosts are read-only"))
  :effect (effect :allow))

(rule "ssh"  (positional [:ssh/host *] . (may-i *)) :effect (effect :deny))
(rule "sudo" (positional . (may-i *))               :effect (effect :deny))
`;
const FROB = '(rule "frob" (when (fact? :live) (effect :deny "Not there")) (when (flag "json") (ask)) (allow))';

test("a denial is traced through both wrappers to its rule", () => {
  using box = sandbox({ config: HOSTS });
  expect(box.run(["eval", "ssh live-1 sudo rm x"])).toEqual({
    status: 0,
    stderr: "",
    stdout: `$ ssh live-1 sudo rm x
  └─ ssh live-1 sudo rm x  deny
     │  :via/ssh  :ssh/host=live-1
     └─ sudo rm x          deny
        │  :via/sudo
        └─ rm x            deny  ~/.config/may-i/config.lisp:3

deny  Live hosts are read-only
      Decided by your policy, ~/.config/may-i/config.lisp:3
`,
  });
  expect(box.evaluate("ssh live-1 sudo rm x")).toMatchObject({
    decision: "deny",
    source: "user",
    rule: { file: box.path("~/.config/may-i/config.lisp"), line: 3 },
    trace: [{ name: "ssh", steps: [{ name: "sudo", steps: [{ name: "rm", decision: "deny" }] }] }],
  });
  expect(box.evaluate("ssh dev-1 sudo rm x").decision).toBe("allow");
});

test("facts can decide", () => {
  const config =
    '(rule "git" (when (and (fact? :client/opencode) (fact? [:opencode/agent "plan"])) (deny "Only planning")) (allow))';
  using box = sandbox({ config });
  const as = (agent: string) =>
    box.evaluate("git add .", "--fact", ":client/opencode", `--fact=:opencode/agent=${agent}`);
  expect(as("plan")).toMatchObject({ decision: "deny", reason: "Only planning" });
  expect(as("build").decision).toBe("allow");
});

test("each part has the colour of its verdict, unless colour is off", () => {
  using box = sandbox({ config: `${FROB}(rule "stop" (deny))` });
  const shown = (env: Record<string, string>) => box.run(["eval", "frob a && stop b | other"], { env }).stdout;
  expect(shown({ FORCE_COLOR: "1" })).toContain(
    "\x1b[32mfrob a\x1b[0m && \x1b[31mstop b\x1b[0m | \x1b[34mother\x1b[0m",
  );
  expect(shown({})).not.toContain("\x1b");
  expect(shown({ FORCE_COLOR: "1", NO_COLOR: "1" })).not.toContain("\x1b");
});

test("a part that runs twice has the colour of its stricter verdict", () => {
  using box = sandbox({ config: '(rule "frob" (when (positional "a") (deny)) (allow))' });
  const { stdout } = box.run(["eval", "for x in a b; do frob $x; done"], { env: { FORCE_COLOR: "1" } });
  expect(stdout).toContain("\x1b[31mfrob $x\x1b[0m");
});

test("escapes in a command or a reason stay text", () => {
  using box = sandbox({ config: '(rule "frob" (deny "no\\u{1b}[2J"))' });
  const { stdout } = box.run(["eval", "frob '\x1b[1A\r\u202e'"]);
  expect(stdout).toContain("$ frob '\\u{1b}[1A\\r\\u{202e}'");
  expect([...stdout].filter((char) => "\x1b\r\u202e".includes(char))).toEqual([]);
});

test("a long script is cut short, but not the action at fault", () => {
  using box = sandbox({ config: `${FROB}(rule "stop" (deny))` });
  const lines = Array.from({ length: 300 }, (_, index) => `frob ${index}\n`).join("");
  const { stdout } = box.run(["eval"], { input: `${lines}stop here` });
  expect(stdout).toMatch(/stop here +deny.*\n.*and 300 more actions/);
  expect(stdout.split("\n").length).toBeLessThan(35);
});

test.each([
  [["--json", "eval", "frob x"], "allow"],
  [["eval", "frob x", "--json", "--fact", ":live"], "deny"],
  [["eval", "frob", "--json"], "allow"],
  [["eval", "--json", "frob", "x", "--json"], "ask"],
  [["eval", "--json", "--", "frob", "--json"], "ask"],
  [["eval", "--json", "frob", "a; other"], "allow"],
])("%j is an %s", (args, decision) => {
  using box = sandbox({ git: false, config: FROB });
  expect(JSON.parse(outputOf(box.run(args))).decision).toBe(decision);
});

test("--cwd chooses the project, and --config is still found from here", () => {
  using box = sandbox({ files: { "own.lisp": FROB, "~/other/.may-i.lisp": '(rule "frob" (deny))' } });
  expect(box.evaluate("frob", "--config", "own.lisp").source).toBe("user");
  expect(box.evaluate("frob", "--config", "own.lisp", "--cwd", "../other").source).toBe("project");
  expect(box.evaluate("frob", "--config", "own.lisp", "--cwd", "missing").source).toBe("user");
});

test("a broken policy allows nothing, and shows where it is broken", () => {
  using box = sandbox({ config: '(rule "frob" (efect :allow))' });
  expect(box.evaluate("pwd")).toMatchObject({ decision: "ask", source: "error" });
  expect(outputOf(box.run(["eval", "pwd"]))).toMatch(/config.lisp:1:15: .*\^{5}.*did you mean "effect"/s);
});

test("it logs nothing and starts no notifier", () => {
  using box = sandbox({ config: '(rule "frob" (deny)) (notify :all "touch" "notified")' });
  expect(box.evaluate("frob").decision).toBe("deny");
  expect(["notified", "~/.local/state/may-i/log"].map(box.path).filter(existsSync)).toEqual([]);
});

describe("--batch", () => {
  test("every line gets one verdict, in order", () => {
    using box = sandbox({ config: FROB, files: { "~/other/.may-i.lisp": '(rule "frob" (deny))' } });
    const lines = {
      '\ufeff{"command":"frob"}\r': "allow user",
      "not json": "ask error",
      "": "ask error",
      null: "ask error",
      '{"command":["frob"]}': "ask error",
      '{"command":"frob","cwd":7}': "ask error",
      '{"command":"frob","facts":["live"]}': "ask error",
      '{"command":"frob","facts":[":live"],"id":1}': "deny user",
      '{"command":"frob","cwd":"../other"}': "deny project",
      '{"command":"other \u2028"}': "ask unmatched",
    };
    const found = jsonLines(outputOf(box.run(["eval", "--batch"], { input: Object.keys(lines).join("\n") })));
    expect(found.map(({ decision, source }) => `${decision} ${source}`)).toEqual(Object.values(lines));
    expect(found[1].reason).toBe("Line 2 cannot be judged: it is not JSON");
  });

  test("lines survive being split between reads, and a huge one is an error", () => {
    using box = sandbox({ config: FROB });
    const commands = Array.from({ length: 5000 }, (_, index) => `frob é→${index}`);
    const input = [...commands, "x".repeat(26_000_000), "frob"].map((command) => `${JSON.stringify({ command })}\n`);
    const found = jsonLines(outputOf(box.run(["eval", "--batch"], { input: input.join("") })));
    expect(found.map(({ trace, source }) => trace[0]?.text ?? source)).toEqual([...commands, "error", "frob"]);
  });

  test("it answers while stdin is open, and sees what changed in between", async () => {
    using box = sandbox({ config: FROB });
    const child = spawn("/bin/sh", [join(REPOSITORY, "bin/may-i"), "eval", "--batch"], {
      cwd: box.project,
      env: box.env,
    });
    const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    async function ask() {
      child.stdin.write('{"command":"frob"}\n');
      return JSON.parse((await answers.next()).value).decision;
    }
    const before = await ask();
    box.write(".may-i.lisp", '(rule "frob" (deny))');
    const after = await ask();
    child.stdin.end();
    expect([before, after]).toEqual(["allow", "deny"]);
  });

  test("it stops quietly when its reader goes", async () => {
    using box = sandbox({ git: false });
    const running = box.start(["eval", "--batch"], { input: '{"command":"pwd"}\n'.repeat(50_000) });
    running.child.stdout?.once("data", () => running.child.stdout?.destroy());
    expect(await running).toMatchObject({ status: 141, stderr: "" });
  });
});

// The checks' imaginary disk has no such link.
test.if(existsSync("/proc/self"))("a search of /proc/self, which is a link, is not approved", () => {
  using box = sandbox();
  const verdict = JSON.parse(box.run(["eval", "--json", "grep -ra A /proc/self"]).stdout);
  expect(verdict).toMatchObject({
    decision: "ask",
    source: "unmatched",
    reason: expect.stringContaining("environment"),
  });
});
