// What the hook answers to each event, through the launcher.
import { afterAll, describe, expect, test } from "bun:test";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { answerTo, decisionOn, logOf } from "../support/hook.ts";
import { sandbox } from "../support/sandbox.ts";

const config = `
(rule "yes-please" :effect :allow)
(rule "perhaps" (effect :ask "Look first"))
(rule "never" (effect :deny "Not here"))
(rule "by-agent" (when (fact? [:claude-code/agent "reviewer"]) (effect :deny)))
(rule "by-host" (when (and (fact? :client/claude-code) (fact? [:session "session-1"])) (effect :allow)))
(path (glob "**/private/**") (effect :deny "Private"))
(tool (or "Write" "WebFetch" "mcp__notes__add" "AskUserQuestion") (effect :allow))
(tool "mcp__notes__erase" (effect :ask "It erases"))
`;
const files = { "notes.txt": "Buy milk\n", "private/a.txt": "" };
const tool = (tool_name, tool_input) => ({ tool_name, tool_input });
const box = sandbox({ config, files });
afterAll(box.remove);

describe("PreToolUse", () => {
  test.each(["Bash", "Monitor"])("judges the command of %s", (name) => {
    const decisions = ["yes-please", "frobnicate", "perhaps", "never"].map((command) =>
      decisionOn(box, tool(name, { command })),
    );
    expect(decisions).toEqual(["allow", "silent", "ask", "deny"]);
  });

  test("approves neither PowerShell, a monitor of a socket nor a call outside the sandbox", () => {
    expect(answerTo(box, tool("PowerShell", { command: "yes-please" }))).toBe("silent");
    expect(answerTo(box, tool("Monitor", { ws: { url: "ws://localhost" } }))).toBe("silent");
    expect(answerTo(box, tool("Bash", { command: "yes-please", dangerouslyDisableSandbox: true }))).toBe("silent");
    expect(decisionOn(box, tool("Bash", { command: "never", dangerouslyDisableSandbox: true }))).toBe("deny");
  });

  test("passes on the host's facts", () => {
    expect(decisionOn(box, "by-host")).toBe("allow");
    expect(decisionOn(box, { tool_input: { command: "by-agent" }, agent_type: "reviewer" })).toBe("deny");
    const writing = (permission_mode) => decisionOn(box, { tool_input: { command: "echo a > b" }, permission_mode });
    expect(["default", "acceptEdits"].map(writing)).toEqual(["silent", "allow"]);
  });

  test("reads Grep's glob as a list, and its path as the host may tidy it", () => {
    using box = sandbox({ files: { ".gitignore": ".env\n", "config/.env": "A=1\n", "src/a.ts": "", "~/a/b/c": "" } });
    box.write("~/.ssh/id_rsa", "");
    symlinkSync(box.path("~/a/b"), box.path("link"));
    const grep = (input) => decisionOn(box, tool("Grep", { pattern: ".", ...input }));
    for (const glob of ["config/.env", "*.ts,.env", "*.ts .env", "{.env,a}"]) expect(grep({ glob })).toBe("ask");
    for (const glob of ["*.{ts,tsx}", "src/**", "src/**/*.ts", "!*.md"]) expect(grep({ glob })).toBe("silent");
    for (const path of [" ~/.ssh ", "link/../../.ssh/"]) expect(grep({ path })).toBe("deny");
    expect(grep({ path: "link/../config/.env" })).toBe("ask");
  });

  test("asks before a change to what the project's policy loads", () => {
    using box = sandbox({ files: { ".may-i.lisp": '(load "rules/*.lisp")', "rules/a.lisp": "" } });
    const editing = (command) => decisionOn(box, { tool_input: { command }, permission_mode: "acceptEdits" });
    expect(["echo > rules/a.lisp", "echo > rules/a.txt"].map(editing)).toEqual(["ask", "allow"]);
  });

  test("only tightens for other tools", () => {
    const hidden = box.path("private/a.txt");
    for (const call of [
      tool("Read", { file_path: hidden }),
      tool("Write", { file_path: hidden, content: "" }),
      tool("Edit", { file_path: hidden, old_string: "a", new_string: "b" }),
      tool("NotebookEdit", { notebook_path: hidden, new_source: "" }),
      tool("Grep", { pattern: "a", path: "private/a.txt" }),
    ])
      expect(decisionOn(box, call)).toBe("deny");
    expect(answerTo(box, tool("Read", { file_path: box.path("notes.txt") }))).toBe("silent");
    expect(answerTo(box, tool("mcp__notes__add", {}))).toBe("silent");
    expect(answerTo(box, tool("mcp__notes__erase", {}))).toStartWith("ask: may-i: It erases.");
  });

  test.each([
    ["ask", "Skill", { skill: "may-i:may-i", args: "allow never" }],
    ["ask", "Skill", { skill: "/may-i", args: " trust" }],
    ["ask", "Skill", { skill: "loop", args: "5m /may-i allow never" }],
    ["ask", "CronCreate", { cron: "* * * * *", prompt: "/may-i:may-i --json allow never" }],
    ["ask", "CronCreate", { cron: "* * * * *", prompt: "/may-i\nrevoke" }],
    ["silent", "Skill", { skill: "may-i", args: "why" }],
    ["silent", "Skill", { skill: "may-i:policy", args: "allow docker" }],
    ["silent", "CronCreate", { cron: "* * * * *", prompt: "Read ~/code/may-i and sum it up" }],
  ])("is %s for %s %j", (decision, name, input) => {
    expect(decisionOn(box, tool(name, input))).toBe(decision);
  });

  test("a denial tells the user what was stopped, and the agent what to do", () => {
    const [first, ...rest] = answerTo(box, "ls && never again").split("\n");
    expect(first).toBe("deny: may-i stopped `never again`: Not here.");
    expect(rest.join("\n")).toMatch(/config\.lisp:4.*Do not work around/s);
    expect(answerTo(box, "rm -rf ~")).toMatch(/the guard ".+".*Instead: /s);
  });

  test("reasons hold no secrets and no control characters", () => {
    const answer = answerTo(box, "API_TOKEN=hunter2hunter2; never \"$API_TOKEN\" $'\\e[2J' '\u202e'");
    expect(answer).toContain("never");
    for (const text of ["hunter2", "\x1b", "\u202e"]) expect(answer).not.toContain(text);
  });

  test("counts runs for a rule that asks how often", () => {
    using busy = sandbox({ config: '(rule "poll" (when (over-rate? 2 600) (effect :deny)) :effect :allow)' });
    const decisions = [1, 2, 3, 4].map(() => decisionOn(busy, "poll"));
    expect([decisions[0], decisions[3]]).toEqual(["allow", "deny"]);
    expect(decisionOn(busy, { tool_input: { command: "poll" }, session_id: "another" })).toBe("allow");
  });
});

describe("PermissionRequest", () => {
  const approves = (within, call, permission_mode = "default") =>
    within.hook({ hook_event_name: "PermissionRequest", permission_mode, ...call }) !== undefined;
  const bash = (command, more = {}) => tool("Bash", { command, ...more });
  const write = (within, path) => tool("Write", { file_path: within.path(path), content: "" });
  const fetching = tool("WebFetch", { url: "https://docs.example.com/a" });

  test("in plan mode approves only what the defaults class as reading", () => {
    expect(approves(box, bash("cat notes.txt | wc -l"), "plan")).toBe(true);
    for (const call of [
      ...["yes-please", "ls && yes-please", "mkdir a", "cat private/a.txt", "frobnicate"].map((line) => bash(line)),
      bash("ls", { dangerouslyDisableSandbox: true }),
      write(box, "a.txt"),
      fetching,
      tool("ExitPlanMode", {}),
    ])
      expect([call, approves(box, call, "plan")]).toEqual([call, false]);
  });

  test("in other modes approves only tools that the user's rules allow", () => {
    for (const call of [fetching, write(box, "a.txt"), tool("mcp__notes__add", {})])
      expect([call, approves(box, call)]).toEqual([call, true]);
    symlinkSync(".vscode", box.path("editor"));
    for (const call of [
      bash("ls"),
      bash("yes-please"),
      tool("Read", { file_path: box.path("notes.txt") }),
      tool("AskUserQuestion", {}),
      ...["private/b", ".vscode/tasks.json", "editor/tasks.json", "bunfig.toml"].map((path) => write(box, path)),
    ])
      expect([call, approves(box, call)]).toEqual([call, false]);
  });

  test.each([
    ["Bash", false],
    ["Bash(wc:*)", false],
    ["Bash(wc -l *)", false],
    ["Bash(* notes.txt)", false],
    ["Read(./notes.txt)", false],
    ["*", false],
    ["Bash(wc --bytes:*)", true],
    ["Bash(git push *)", true],
    ["WebFetch", true],
  ])("with the host's ask rule %s, approving a read is %p", (entry, expected) => {
    using other = sandbox({ files, git: false });
    other.write(".claude/settings.local.json", JSON.stringify({ permissions: { ask: [entry] } }));
    expect(approves(other, bash("ls; 'w'c -l notes.txt"), "plan")).toBe(expected);
  });

  test("heeds the host's ask rules for other tools, and settings that it cannot read", () => {
    using other = sandbox({ config, git: false });
    const ask = ["WebFetch(domain:*.example.com)", "Edit(/docs/**/*.md)", "mcp__notes"];
    other.write("~/.claude/settings.json", JSON.stringify({ permissions: { ask } }));
    for (const call of [fetching, write(other, "docs/a.md"), tool("mcp__notes__add", {})])
      expect(approves(other, call)).toBe(false);
    expect(approves(other, write(other, "a.txt"))).toBe(true);
    other.write(".claude/settings.json", "{");
    expect(approves(other, write(other, "a.txt"))).toBe(false);
  });
});

test("a decision, its prompt and its run are logged", () => {
  using other = sandbox({ config });
  const call = { tool_input: { command: "perhaps" }, tool_use_id: "toolu_1" };
  other.hook(call);
  for (const hook_event_name of ["PermissionRequest", "PostToolUse", "PostToolUseFailure"])
    expect(other.hook({ ...call, hook_event_name })).toBeUndefined();
  expect(logOf(other)).toMatchObject([
    { type: "decision", id: "toolu_1", command: "perhaps", project: other.project, verdict: { decision: "ask" } },
    { type: "prompt", command: "perhaps" },
    { type: "ran", id: "toolu_1" },
    { type: "ran", id: "toolu_1" },
  ]);
});

test("a payload needs no subcommand, and takes --config", () => {
  const input = JSON.stringify({ hook_event_name: "PreToolUse", ...tool("Bash", { command: "other" }) });
  const file = box.write("~/other.lisp", '(rule "other" (effect :deny))');
  for (const args of [
    ["--config", file],
    ["hook", `--config=${file}`],
  ])
    expect(box.run(args, { input }).stdout).toContain('"deny"');
});

describe("the starter policy", () => {
  const file = "~/.config/may-i/config.lisp";

  test.each([{ hook_event_name: "SessionStart", source: "startup" }, { tool_input: { command: "ls" } }])(
    "is written by %j, and its examples work",
    (payload) => {
      using fresh = sandbox();
      fresh.hook(payload);
      fresh.write(file, readFileSync(fresh.path(file), "utf8").replace(/^; (?=[( ])/gm, ""));
      expect(fresh.run(["check"]).status).toBe(0);
      expect(decisionOn(fresh, "docker compose up -d")).toBe("allow");
      expect(decisionOn(fresh, "cat ~/Documents/a")).toBe("deny");
    },
  );

  test("replaces nothing, and is not written when another policy is named", () => {
    box.hook({ hook_event_name: "SessionStart" });
    expect(readFileSync(box.path(file), "utf8")).toBe(config);
    using fresh = sandbox();
    fresh.hook({ hook_event_name: "SessionStart" }, { env: { MAYI_CONFIG: fresh.write("~/mine.lisp", "") } });
    expect(existsSync(fresh.path(file))).toBe(false);
  });
});
