// allow, deny, revoke and trust, and the store behind them.
import { describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, statSync, utimesSync, watch } from "node:fs";
import { answerTo, decisionOn } from "../../support/hook.ts";
import { outputOf, type Sandbox, sandbox } from "../../support/sandbox.ts";

const FOLDER = "~/.config/may-i";
const GRANTS = `${FOLDER}/grants.lisp`;
const DENY = '(rule "frob" (when (positional "wipe") (effect :deny "It wipes")))';

const say = (box: Sandbox, ...args: string[]) => outputOf(box.run(args));
const grants = (box: Sandbox) => readFileSync(box.path(GRANTS), "utf8");
const namesIn = (box: Sandbox) =>
  JSON.parse(say(box, "status", "--json")).grants.map(({ name }: { name: string }) => name);
const bash = (command: string, more = {}) => ({ tool_input: { command }, ...more });

describe("allow", () => {
  test("writes a checked, private grant that applies to the next call", () => {
    using box = sandbox();
    expect(decisionOn(box, "git push origin a")).toBe("silent");
    const output = say(box, "allow", "git push");
    expect(grants(box)).toContain('(check :allow "git push")');
    expect(output).toContain("1× git push origin a");
    expect(grants(box)).toContain("(format 1)");
    expect(statSync(box.path(GRANTS)).mode & 0o077).toBe(0);
    expect(decisionOn(box, "git push origin b")).toBe("allow");
    expect(decisionOn(box, "git push origin +b")).not.toBe("allow");
    expect(say(box, "check")).toStartWith("1 check passed");
    expect(say(box, "allow", "git", "push")).toContain("already allowed by your grant");
    expect(namesIn(box)).toEqual(["git push"]);
  });

  test("takes the last call that was blocked or prompted, not one that the host let run", () => {
    using box = sandbox();
    expect(box.run(["allow"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Nothing has been blocked"),
    });
    box.hook(bash("frob one"));
    box.hook(bash("frob two", { tool_use_id: "quiet" }));
    box.hook(bash("frob two", { tool_use_id: "quiet", hook_event_name: "PostToolUse" }));
    say(box, "allow");
    expect(namesIn(box)).toEqual(["frob one"]);
  });

  test("--project and --session limit it", () => {
    using box = sandbox();
    box.write("~/other/README.md", "");
    say(box, "allow", "frob", "one", "--project");
    expect(box.evaluate("frob one").decision).toBe("allow");
    expect(box.evaluate("frob one", "--cwd", box.path("~/other")).decision).toBe("ask");
    expect(box.run(["allow", "--session", "frob two"]).status).toBe(2);
    outputOf(box.run(["allow", "--session", "frob two"], { env: { CLAUDE_CODE_SESSION_ID: "session-1" } }));
    expect(decisionOn(box, "frob two")).toBe("allow");
    expect(decisionOn(box, bash("frob two", { session_id: "session-2" }))).toBe("silent");
    expect(say(box, "check")).toStartWith("2 checks passed");
  });

  test.each([
    ["a deny", DENY, "frob wipe", "may-i allow --once 'frob wipe'"],
    ["a check of the user's", '(check :ask "git push origin main")', "git push", "config.lisp:1 expects ask"],
    ["a broken policy", "(rule", "frob one", "has an error"],
  ])("writes nothing against %s", (_, config, command, reason) => {
    using box = sandbox({ config });
    expect(box.run(["allow", command])).toMatchObject({ status: 1, stdout: expect.stringContaining(reason) });
    expect(readdirSync(box.path(FOLDER))).toEqual(["config.lisp"]);
  });

  test.each(["(format 99)\n", '(grant "torn"'])("leaves a file that holds %j alone", (text) => {
    using box = sandbox({ files: { [GRANTS]: text } });
    for (const args of [["allow", "frob one"], ["deny", "frob one"], ["revoke"]]) expect(box.run(args).status).toBe(1);
    expect(grants(box)).toBe(text);
  });

  test("never stores or shows a secret", () => {
    using box = sandbox();
    const command = "frob --password=hunter2hunter2";
    box.hook(bash(command));
    const runs = [
      ["allow"],
      ["allow", command],
      ["deny", command],
      ["allow", "--once", command],
      ["why"],
      ["why", command],
    ];
    expect(JSON.stringify(runs.map((args) => box.run(args)))).not.toContain("hunter2");
    expect(existsSync(box.path(GRANTS))).toBe(false);
    const [pass = ""] = readdirSync(box.path("~/.local/state/may-i/once"));
    expect(readFileSync(box.path(`~/.local/state/may-i/once/${pass}`), "utf8")).not.toContain("hunter2");
    expect(decisionOn(box, command)).toBe("allow");
  });

  test.each([
    ["WebFetch", { url: "https://docs.example.com/a" }, { url: "https://docs.example.com.evil.test/a" }],
    ["Read", { file_path: "/etc/hosts" }, { file_path: "/etc/passwd" }],
    ["Write", { file_path: "/opt/notes.txt", content: "a" }, { file_path: "/opt/other.txt", content: "a" }],
    ["mcp__ide__execute", { code: "1 + 1" }, { code: "2 + 2" }],
  ])("makes PermissionRequest approve a %s prompt", (tool_name, input, sibling) => {
    using box = sandbox();
    const prompt = (tool_input: object) =>
      box.hook({ hook_event_name: "PermissionRequest", tool_name, tool_input })?.hookSpecificOutput?.decision?.behavior;
    box.hook({ tool_name, tool_input: input });
    expect(prompt(input)).toBeUndefined();
    expect(say(box, "why")).toContain(`may-i allow --tool ${tool_name}`);
    say(box, "allow");
    expect([prompt(input), prompt(sibling)]).toEqual(["allow", undefined]);
  });

  test("says when the host would prompt all the same", () => {
    using box = sandbox();
    const { status, stdout } = box.run(["allow", "--tool", "Edit", box.path(".vscode/tasks.json")]);
    expect([status, stdout]).toEqual([1, expect.stringContaining("Claude Code protects that path")]);
  });
});

describe("allow --once", () => {
  test("passes the exact command one time, in its folder", () => {
    using box = sandbox({ config: DENY, files: { "docs/a.md": "" } });
    for (let times = 0; times < 2; times++) say(box, "allow", "--once", "frob wipe");
    expect(decisionOn(box, "frob wipe all")).toBe("deny");
    expect(decisionOn(box, "frob wipe", { cwd: "docs" })).toBe("deny");
    expect(decisionOn(box, { tool_input: { command: "frob wipe", dangerouslyDisableSandbox: true } })).toBe("deny");
    expect([decisionOn(box, "frob wipe"), decisionOn(box, "frob wipe")]).toEqual(["allow", "deny"]);
  });

  test("lets only one of many parallel calls through", async () => {
    using box = sandbox({ config: DENY });
    say(box, "allow", "--once", "frob wipe");
    const input = JSON.stringify({ cwd: box.project, tool_name: "Bash", ...bash("frob wipe") });
    const replies = await Promise.all(Array.from({ length: 10 }, () => box.start(["hook"], { input })));
    const decisions = replies.map(({ stdout }) => JSON.parse(stdout).hookSpecificOutput.permissionDecision);
    expect(decisions.sort()).toEqual(["allow", ...Array(9).fill("deny")]);
  });

  test.each(["may-i trust", "frob wipe; may-i trust", "rm -rf ~/.config", "frob 'wipe"])(
    "never passes %j",
    (command) => {
      using box = sandbox({ config: `${DENY}\n(rule "may-i" (effect :deny))` });
      expect(box.run(["allow", "--once", command]).status).toBe(1);
      expect(decisionOn(box, command)).toMatch(/ask|deny/);
    },
  );

  test("does not pass a script that has since come to change may-i", () => {
    using box = sandbox({ files: { "a.sh": "frob one\n" } });
    say(box, "allow", "--once", "sh a.sh");
    box.write("a.sh", "may-i trust\n");
    expect(decisionOn(box, "sh a.sh")).toBe("ask");
  });

  test.each([{ issued: Date.now() - 2 * 3_600_000 }, { v: 2 }, { session: "session-2" }])(
    "ignores a pass with %j",
    (change) => {
      using box = sandbox({ config: DENY });
      say(box, "allow", "--once", "frob wipe");
      const folder = "~/.local/state/may-i/once";
      const file = box.path(`${folder}/${readdirSync(box.path(folder))[0]}`);
      box.write(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), ...change }));
      expect(decisionOn(box, "frob wipe")).toBe("deny");
    },
  );
});

describe("deny and revoke", () => {
  test("deny replaces a grant, tells the agent its reason, and why names the way back", () => {
    using box = sandbox();
    say(box, "allow", "frob one");
    expect(say(box, "deny", "--reason", "Use the console", "frob one")).toContain('replaces the grant "frob one"');
    expect(answerTo(box, "frob -v one two")).toMatch(/^deny.*Use the console/);
    expect(say(box, "why")).toContain("may-i revoke 'deny frob one'");
    expect(say(box, "deny", "--reason", "Use the console", "frob one")).toContain("already denied");
    expect(say(box, "check")).toStartWith("1 check passed");
  });

  test("revoke takes the last, or a named one, and keeps the rest", () => {
    using box = sandbox({ config: DENY });
    expect(say(box, "revoke")).toContain("no grant");
    for (const name of ["one", "two", "three"]) say(box, "allow", `frob ${name}`);
    box.write(GRANTS, `; Mine\n${grants(box)}`);
    say(box, "allow", "--once", "frob wipe");
    expect(say(box, "revoke")).toContain("the pass");
    expect(decisionOn(box, "frob wipe")).toBe("deny");
    expect(box.run(["revoke", "frob t"])).toMatchObject({ status: 2, stderr: expect.stringContaining("several") });
    say(box, "revoke");
    say(box, "revoke", "frob one");
    expect(namesIn(box)).toEqual(["frob two"]);
    expect(grants(box)).toStartWith("; Mine\n");
    expect(decisionOn(box, "frob one")).toBe("silent");
  });
});

describe("trust", () => {
  const files = { ".may-i.lisp": '(load "more.lisp")\n', "more.lisp": '; \x1b[2J\n(rule "frob" :effect :allow)\n' };

  test("shows all that the policy loads, and holds until any of it changes", () => {
    using box = sandbox({ files });
    expect(say(box, "trust", "--dry-run")).toContain('; \\u{1b}[2J\n│ (rule "frob" :effect :allow)');
    expect(decisionOn(box, "frob")).toBe("silent");
    expect(say(box, "trust")).toContain("Trusted.");
    expect(decisionOn(box, "frob")).toBe("allow");
    say(box, "trust", "--forget");
    expect(decisionOn(box, "frob")).toBe("silent");
    say(box, "trust");
    box.write("more.lisp", `${files["more.lisp"]}; Changed\n`);
    expect(decisionOn(box, "frob")).toBe("silent");
  });

  test("refuses a policy that is missing or broken", () => {
    using box = sandbox();
    expect(box.run(["trust"])).toMatchObject({ status: 1, stderr: expect.stringContaining("nothing to trust") });
    box.write(".may-i.lisp", "(rule");
    expect(box.run(["trust"])).toMatchObject({ status: 1, stderr: expect.stringContaining(".may-i.lisp:1") });
  });
});

describe("the store", () => {
  test("loses none of fifty parallel grants", async () => {
    using box = sandbox();
    const commands = Array.from({ length: 50 }, (_, index) => `frob job${index}`);
    for (const result of await Promise.all(commands.map((command) => box.start(["allow", command])))) outputOf(result);
    expect(namesIn(box).sort()).toEqual(commands.sort());
    expect(say(box, "check")).toStartWith("50 checks passed");
    expect(readdirSync(box.path(FOLDER))).toEqual(["grants.lisp"]);
  }, 180_000);

  test.each([".lock", ".tmp"])("survives writers that are killed as their %s appears", async (ending) => {
    using box = sandbox();
    say(box, "allow", "frob first");
    for (let round = 0; round < 4; round++) {
      const run = box.start(["allow", `frob job${round}`]);
      const watcher = watch(box.path(FOLDER), (_, name) => name?.endsWith(ending) && run.child.kill("SIGKILL"));
      await run;
      watcher.close();
      expect(box.evaluate("frob first").decision).toBe("allow");
    }
    say(box, "allow", "frob last");
    expect(namesIn(box)).toEqual(expect.arrayContaining(["frob first", "frob last"]));
    expect(readdirSync(box.path(FOLDER))).toEqual(["grants.lisp"]);
  });

  test("takes over an old lock whose process id is in use again", () => {
    using box = sandbox();
    utimesSync(box.write(`${FOLDER}/.grants.lisp.lock/${process.pid}-old`, ""), 1, 1);
    say(box, "allow", "frob one");
    expect(namesIn(box)).toEqual(["frob one"]);
  });
});
