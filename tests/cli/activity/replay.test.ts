// `may-i replay`, over transcripts shaped like Claude Code's.
import { afterAll, describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { outputOf, sandbox } from "../../support/sandbox.ts";

const POLICY = `(rule "look" (effect :allow))
(rule "deploy" (effect :deny "Not today"))
(rule "edit" (when (fact? [:claude-code/permission-mode "acceptEdits"]) (effect :allow)))`;

describe.each(["node", "bun"] as const)("on %s", (runtime) => {
  const box = sandbox({ runtime, config: POLICY });
  afterAll(box.remove);
  const line = (fields: object) =>
    JSON.stringify({ sessionId: "s", cwd: box.project, timestamp: "2026-03-01T10:00:00.000Z", ...fields });
  const use = (id: string, name: string, input: object) =>
    line({ type: "assistant", message: { content: [{ type: "tool_use", id, name, input }] } });
  const bash = (id: string, command: string) => use(id, "Bash", { command });
  const says = (permissionMode: string) => line({ type: "user", permissionMode, message: { content: "Go on" } });

  const session = [
    `\ufeff${says("default")}`,
    bash("1", "look around"),
    line({ type: "user", message: { content: [{ type: "tool_result", content: bash("quoted", "deploy") }] } }),
    bash("2", "edit"),
    use("3", "Read", { file_path: "/etc/hosts" }),
    "not JSON",
    says("acceptEdits"),
    bash("4", "deploy --token hunter2 '\x1b[2J' > ran"),
    bash("5", "frob sync a"),
    bash("6", "frob sync a"),
    bash("torn", "look").slice(0, -9),
  ];
  box.write("~/.claude/projects/shop/s.jsonl", session.join("\r\n"));
  box.write("~/.claude/projects/shop/s/subagents/agent-a.jsonl", `${bash("7", "edit")}\n`);
  box.write("~/.claude/projects/shop/t.jsonl", `${bash("1", "look around")}\n`);
  const replay = (...args: string[]) => outputOf(box.run(["replay", ...args]));
  const summary = (...args: string[]) => JSON.parse(replay("--json", ...args));

  test("counts each call once, in the mode that it was made in", () => {
    expect(summary()).toMatchObject({
      transcripts: 3,
      calls: 6,
      decisions: { allow: 2, unmatched: 3, ask: 0, deny: 1 },
      skipped: 2,
    });
    expect(summary("--mode", "acceptEdits").decisions.allow).toBe(3);
    expect(summary("--since", "2026-03-03").calls).toBe(0);
    expect(summary(box.path("~/.claude/projects/shop/t.jsonl")).calls).toBe(1);
  });

  test("tells what would be stopped and what to allow, and runs and logs nothing", () => {
    const output = replay();
    expect(output).toMatch(/1 +deny: Not today\n +deploy --token \[redacted\]/);
    expect(output).toMatch(/2 +\/may-i allow frob sync a\n/);
    expect(output).toContain("Skipped 2 unreadable lines.");
    expect(output).not.toContain("\x1b");
    expect(existsSync(box.path("ran"))).toBe(false);
    expect(existsSync(box.path("~/.local/state/may-i/log"))).toBe(false);
  });

  test("--against shows the verdicts that would change", () => {
    box.write("other.lisp", `${POLICY} (rule "frob" (effect :allow "Fine"))`);
    expect(summary("--against", "other.lisp").against).toMatchObject({
      changed: 2,
      changes: [{ was: "unmatched", decision: "allow", examples: ["frob sync a"] }],
    });
    expect(replay("--against", "other.lisp")).toContain("unmatched → allow: Fine");
  });

  test("refuses a missing path, and a missing or broken policy", () => {
    box.write("broken.lisp", "(rule");
    for (const args of [["missing"], ["--against", "missing.lisp"], ["--against", "broken.lisp"]]) {
      const { status, stderr } = box.run(["replay", ...args]);
      expect(status).not.toBe(0);
      expect(stderr).toContain(args.at(-1) as string);
    }
  });

  test("says where it looked when there is nothing", () => {
    const env = { CLAUDE_CONFIG_DIR: box.path("~/elsewhere") };
    expect(outputOf(box.run(["replay"], { env }))).toContain(
      `Found no Bash calls in ${env.CLAUDE_CONFIG_DIR}/projects`,
    );
  });
});
