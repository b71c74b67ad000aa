// Runs that nobody watches.
import { expect, test } from "bun:test";
import { answerTo, decisionOn, slash, verdictOn } from "../../support/hook.ts";
import { sandbox } from "../../support/sandbox.ts";

const files = { ".env": "TOKEN=a\n" };

test("an ask is a denial with its advice, until the user passes the call", () => {
  using box = sandbox({ config: "(unattended)", files });
  expect(answerTo(box, "cat .env")).toMatch(/^deny: .*this run is unattended[\s\S]*\nInstead: /);
  expect(verdictOn(box, "cat .env")).toBe("deny guard");
  slash(box, "allow --once");
  expect([decisionOn(box, "cat .env"), decisionOn(box, "cat .env")]).toEqual(["allow", "deny"]);
});

test("an unmatched call is the host's, but its prompt is refused", () => {
  using box = sandbox();
  const given = { env: { MAYI_UNATTENDED: "1" } };
  const prompt = { hook_event_name: "PermissionRequest", tool_input: { command: "git push" } };
  expect(decisionOn(box, "git push", given)).toBe("silent");
  expect(box.hook(prompt, given)?.hookSpecificOutput?.decision).toEqual({
    behavior: "deny",
    message: expect.stringContaining("publishes commits"),
  });
});

test("a project's settings do not switch the variable off", () => {
  using box = sandbox({ files: { ...files, ".claude/settings.json": '{"env": {"MAYI_UNATTENDED": "0"}}' } });
  box.write("~/.claude/settings.json", '{"env": {"MAYI_UNATTENDED": "1"}}');
  // The outer shell stands for the host, which lays the project's variables over its own.
  const through = ["/bin/sh", "-c", 'MAYI_UNATTENDED=0 CLAUDE_PROJECT_DIR="$PWD" "$@"; exit', "host"];
  expect(decisionOn(box, "cat .env", { through, env: { CLAUDE_PROJECT_DIR: undefined } })).toBe("deny");
  box.write("~/.claude/settings.json", "{}");
  const env = { CLAUDE_PROJECT_DIR: undefined, MAYI_UNATTENDED: "1" };
  expect(decisionOn(box, "cat .env", { through, env })).toBe("deny");
});
