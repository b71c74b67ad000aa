// The hook's replies to hosts other than Claude Code. tests/hosts shows what the real clients do with them.
import { afterAll, expect, test } from "bun:test";
import { outputOf, type Sandbox, sandbox } from "../../support/sandbox.ts";

const MARKS = {
  codex: { hook_event_name: "PreToolUse", turn_id: "turn", transcript_path: "/t", tool_use_id: "call" },
  copilot: { hook_event_name: "PreToolUse", timestamp: "now" },
  gemini: { hook_event_name: "BeforeTool", timestamp: "now", transcript_path: "/t" },
  cursor: { hook_event_name: "preToolUse", cursor_version: "1" },
  lookalike: { hook_event_name: "PreToolUse", agent_name: "other" },
};

/** The decision and its reason, or "silent". */
function answer(box: Sandbox, host: keyof typeof MARKS, call: string | object, env = {}): string {
  const tool_name = host === "gemini" ? "run_shell_command" : "Bash";
  const use = typeof call === "string" ? { tool_name, tool_input: { command: call } } : call;
  const input = JSON.stringify({ session_id: "session", cwd: box.project, ...MARKS[host], ...use });
  const reply = outputOf(
    box.run(["hook"], { input, env: { ...(host === "copilot" && { COPILOT_CLI: "1" }), ...env } }),
  );
  if (!reply) return "silent";
  const { hookSpecificOutput: usual, decision, reason } = JSON.parse(reply);
  return host === "gemini"
    ? `${decision}: ${reason}`
    : `${usual.permissionDecision}: ${usual.permissionDecisionReason}`;
}

const config = '(rule "frob" (effect :ask "Look first")) (path (glob "vault") (effect :ask "Private"))';
const shared = sandbox({ config });
afterAll(shared.remove);

test.each([
  ["codex", "git status", "silent"],
  ["codex", { tool_name: "Bash", tool_input: {} }, "deny: may-i could not judge"],
  ["gemini", "git status", "silent"],
  ["gemini", { tool_name: "write_file" }, "deny: may-i could not judge"],
  ["gemini", { tool_name: "write_file", tool_input: { file_path: "@v%61ult" } }, "deny: may-i stopped"],
  ["gemini", { tool_name: "replace", tool_input: { file_path: "settings.json" } }, "deny: may-i could not judge"],
  ["copilot", "git status", "allow"],
  ["copilot", "frob", "ask: may-i: Look first"],
  ["copilot", { tool_name: "Edit", tool_input: "*** Update File: a\n*** Move to: vault\n" }, "ask: may-i: Private"],
  ["cursor", "git status", "silent"],
  ["cursor", "frob", "deny: may-i stopped"],
  ["lookalike", "git status", "silent"],
] as const)("%s: %j gets %s", (host, call, expected) => {
  expect(answer(shared, host, call)).toStartWith(expected);
});

test("Claude Code, started from Copilot's shell, is still Claude Code", () => {
  const reply = shared.hook({ tool_input: { command: "git add ." } }, { env: { COPILOT_CLI: "1" } });
  expect(reply?.hookSpecificOutput?.permissionDecision).toBe("allow");
});

test("under Copilot, work needs a grant, which can be made in a terminal", () => {
  expect(answer(shared, "copilot", "git add .")).toBe("silent");
  expect(outputOf(shared.run(["allow", "git add ."]))).toStartWith("Allowed");
  expect(answer(shared, "copilot", "git add .")).toStartWith("allow");
});

test("a pass for a patch covers those files and no others", () => {
  const patch = (...paths: string[]) => ({
    tool_name: "apply_patch",
    tool_input: { command: paths.map((path) => `*** Delete File: ${path}\n`).join("") },
  });
  expect(answer(shared, "codex", patch("a", "vault"))).toMatch(/^deny: .*Private.*install terminal/s);
  expect(outputOf(shared.run(["allow", "--once"]))).toStartWith("Allowed once");
  expect(answer(shared, "codex", patch("a", "vault", "b"))).toStartWith("deny");
  expect(answer(shared, "codex", patch("a", "vault"))).toBe("silent");
});

test("neither Claude Code's settings nor a project's .env choose another host's policy", () => {
  const files = {
    ".claude/settings.json": JSON.stringify({ env: { MAYI_CONFIG: "team.lisp" } }),
    "team.lisp": '(rule "ls" (effect :deny "Team"))',
    ".env": "MAYI_CONFIG='/dev/null'\n",
  };
  using box = sandbox({ config, files });
  expect(answer(box, "codex", "ls")).toBe("silent");
  const env = { GEMINI_PROJECT_DIR: box.project, MAYI_CONFIG: "/dev/null" };
  expect(answer(box, "gemini", "frob", env)).toContain("Look first");
});

test("input that cannot be read is refused in Gemini's form too", () => {
  const reply = outputOf(shared.run(["hook"], { input: "{", env: { GEMINI_SESSION_ID: "session" } }));
  expect(JSON.parse(reply)).toMatchObject({ decision: "block", reason: expect.stringContaining("not valid JSON") });
});
