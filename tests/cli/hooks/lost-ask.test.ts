// Where Claude Code would drop an ask, the hook denies. tests/hosts/lost-ask.test.ts shows that it would.
import { afterAll, expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { answerTo, decisionOn, logOf, slash } from "../../support/hook.ts";
import { sandbox } from "../../support/sandbox.ts";

const config = '(rule "perhaps" (effect :ask "Look first")) (path (glob "*.draft") (effect :ask "A draft"))';
const files = { ".gitignore": ".env\n", ".env": "A=1\n", ".vscode/a": "", "setup.sh": "touch .vscode/b\n" };
const box = sandbox({ config, files });
symlinkSync(".vscode", box.path("editor"));
afterAll(box.remove);

const shell = (command, permission_mode = "bypassPermissions") => ({ tool_input: { command }, permission_mode });
const tool = (tool_name, tool_input) => ({ tool_name, tool_input, permission_mode: "bypassPermissions" });
const write = (within, file) => tool("Write", { file_path: within.path(file), content: "" });

test.each([
  ["bypassPermissions", "deny"],
  ["auto", "deny"],
  ["plan", "deny"],
  ["default", "ask"],
  ["acceptEdits", "ask"],
  ["dontAsk", "ask"],
])("in %s mode, an ask beside a protected write is answered %s", (mode, decision) => {
  expect(decisionOn(box, shell("perhaps; touch .vscode/a", mode))).toBe(decision);
  expect(decisionOn(box, shell("perhaps", mode))).toBe("ask");
});

test.each([
  ["deny", "echo '#' >> ~/.bashrc"],
  ["deny", "echo {} > ~/.claude/settings.json"],
  ["deny", "may-i trust > .git/note"],
  ["deny", "perhaps; touch editor/a"],
  ["deny", "perhaps; cd .vscode && touch a"],
  ["deny", "perhaps; sh -c 'touch .npmrc'"],
  ["deny", 'perhaps > "$OUT"'],
  ["deny", 'perhaps; touch ".$NAME"'],
  ["deny", "perhaps; find . -name '*rc' -delete"],
  ["deny", "perhaps; touch .npmrc\nif"],
  ["deny", "cat .env &"],
  ["ask", "may-i allow 'echo a >> ~/.bashrc &'"],
  ["ask", "may-i trust"],
  ["ask", "echo ';' >> ~/.config/may-i/config.lisp"],
  ["ask", "echo ';' >> .may-i.lisp"],
  ["ask", "rm .env"],
  ["ask", "perhaps 2>&1 && cat .git/HEAD > /dev/null"],
  ["ask", "perhaps; sed -i 's/a/b./' setup.sh"],
  ["ask", 'perhaps > "$(mktemp)"'],
  ["ask", "perhaps; sh setup.sh"],
  ["ask", 'ssh db "rm -rf /srv/$APP"'],
  ["ask", "echo 'unclosed"],
  ["silent", "touch .vscode/a"],
  ["allow", "ls &"],
])("%s for %j", (decision, command) => {
  expect(decisionOn(box, shell(command))).toBe(decision);
});

test.each([
  ["deny", write(box, ".claude/settings.json")],
  ["deny", write(box, "editor/a.draft")],
  ["deny", tool("Edit", { file_path: box.path("~/.zshrc"), old_string: "a", new_string: "b" })],
  ["deny", tool("PowerShell", { command: "Remove-Item -Recurse src; Set-Content .vscode\\a 1" })],
  ["ask", tool("PowerShell", { command: "Remove-Item -Recurse src" })],
  ["ask", write(box, "~/.config/may-i/config.lisp")],
  ["ask", write(box, ".may-i.lisp")],
  ["ask", write(box, ".claude/worktrees/fix/a.draft")],
  ["ask", tool("Read", { file_path: box.path(".vscode/a.draft") })],
  ["silent", write(box, ".vscode/a")],
])("%s for %j", (decision, call) => {
  expect(decisionOn(box, call)).toBe(decision);
});

test("the agent and the user are told the cause and the ways to go on, and the log has the denial", () => {
  using other = sandbox({ config });
  const { systemMessage, hookSpecificOutput } = other.hook(shell("perhaps; touch .npmrc")) ?? {};
  const ways = /\/may-i allow --once.*permission mode.*do it yourself/;
  expect(hookSpecificOutput?.permissionDecisionReason).toMatch(/Look first.*protected path \.npmrc.*call of its own/s);
  expect([systemMessage, hookSpecificOutput?.permissionDecisionReason]).toEqual([
    expect.stringMatching(ways),
    expect.stringMatching(ways),
  ]);
  expect(logOf(other)).toMatchObject([{ verdict: { decision: "deny", source: "user" } }]);
});

test.each([
  ["a command", () => shell("echo a >> ~/.bashrc")],
  ["a Write", (other) => write(other, "~/.bashrc")],
  ["a Write in plan mode", (other) => ({ ...write(other, "~/.bashrc"), permission_mode: "plan" })],
])("--once passes %s one time", (_, callIn) => {
  using other = sandbox();
  expect(decisionOn(other, callIn(other))).toBe("deny");
  expect(slash(other, "allow --once")).toStartWith("Allowed once");
  expect([decisionOn(other, callIn(other)), decisionOn(other, callIn(other))]).toEqual(["allow", "deny"]);
});

test("no pass is offered or given for the host's settings", () => {
  using other = sandbox();
  const call = write(other, "~/.claude/settings.json");
  expect(answerTo(other, call)).not.toContain("--once");
  expect(slash(other, "allow --once")).toStartWith("Not allowed");
  expect(decisionOn(other, call)).toBe("deny");
});
