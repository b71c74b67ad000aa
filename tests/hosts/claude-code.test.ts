// What the real Claude Code client does with may-i's answers. Every scripted command is harmless.
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { logOf } from "../support/hook.ts";
import { type Claude, installInClaude, type StepReport } from "./support/claude.ts";

const POLICY = `
(rule "mkfifo" :effect :allow)
(rule "touch" (when (positional (regex "^forbidden")) (effect :deny "That name is reserved")))
(rule "touch" (when (positional (regex "^doubtful")) (effect :ask "Somebody should look at this")))
(rule "cat" (when (positional "diary.txt") (effect :ask "The diary is private")))
`;

let claude: Claude;

beforeAll(async () => {
  claude = await installInClaude({ config: POLICY, files: { "notes.txt": "Buy milk\n", "diary.txt": "Dear diary\n" } });
});
afterAll(() => claude?.remove());

const exists = (file: string) => existsSync(claude.box.path(file));
const repliesTo = (event: string, { hooks }: StepReport) =>
  hooks.filter((hook) => hook.event === event).map((hook) => hook.stdout);

describe("an allowed command", () => {
  test("runs with no prompt", async () => {
    const { calls } = await claude.play({ calls: ["mkfifo allowed"] });
    expect(calls).toMatchObject([{ outcome: "ran", prompted: false }]);
    expect(exists("allowed")).toBe(true);
  });

  test("would have prompted without may-i", async () => {
    const { calls } = await claude.play({ calls: ["mkfifo unaided"], settings: { disableAllHooks: true } });
    expect(calls).toMatchObject([{ outcome: "refused", prompted: true }]);
  });

  test("still prompts if it would leave the host's sandbox", async () => {
    const input = { command: "mkfifo unsandboxed", dangerouslyDisableSandbox: true };
    const { calls } = await claude.play({ calls: [{ tool: "Bash", input }] });
    expect(calls).toMatchObject([{ outcome: "refused", prompted: true }]);
  });
});

describe("a denied command", () => {
  const refusal = { outcome: "refused", prompted: false, told: expect.stringContaining("That name is reserved") };

  test.each(["default", "acceptEdits", "bypassPermissions"] as const)(
    "is refused in %s mode, and the model is told why",
    async (mode) => {
      const { calls } = await claude.play({ mode, answer: "allow", calls: ["touch forbidden", `mkfifo ${mode}`] });
      expect(calls).toMatchObject([refusal, { outcome: "ran" }]);
      expect(exists("forbidden")).toBe(false);
    },
  );

  test("is refused from a subagent", async () => {
    const { calls } = await claude.play({ answer: "allow", calls: [{ tool: "Agent", calls: ["touch forbidden"] }] });
    expect(calls).toMatchObject([{ outcome: "ran" }, refusal]);
    expect(exists("forbidden")).toBe(false);
  });

  test("takes the rest of its command line with it", async () => {
    const { calls } = await claude.play({ answer: "allow", calls: ["mkfifo innocent && touch forbidden"] });
    expect(calls).toMatchObject([refusal]);
    expect(exists("innocent")).toBe(false);
  });
});

describe("an ask", () => {
  const prompt = { prompted: true, promptReason: expect.stringContaining("Somebody should look at this") };

  test("reaches the user with its reason, and runs on a yes", async () => {
    const { calls } = await claude.play({ answer: "allow", calls: ["touch doubtful-yes"] });
    expect(calls).toMatchObject([{ ...prompt, outcome: "ran" }]);
    expect(exists("doubtful-yes")).toBe(true);
  });

  test("prompts even in bypassPermissions, and stops on a no", async () => {
    const { calls } = await claude.play({ mode: "bypassPermissions", calls: ["touch doubtful-no"] });
    expect(calls).toMatchObject([{ ...prompt, outcome: "refused" }]);
    expect(exists("doubtful-no")).toBe(false);
  });
});

describe("an unmatched command", () => {
  // No such program exists, so no policy will ever know it.
  const command = "frobnicate --gently";

  test("gets no reply, so the host prompts", async () => {
    const report = await claude.play({ calls: [command] });
    expect(repliesTo("PreToolUse", report)).toEqual([""]);
    expect(report.calls).toMatchObject([{ outcome: "refused", prompted: true }]);
  });

  test("runs if the host's own rules allow it", async () => {
    const settings = { permissions: { allow: ["Bash(frobnicate:*)"] } };
    const { calls } = await claude.play({ calls: [command], settings });
    expect(calls).toMatchObject([{ outcome: "ran", prompted: false }]);
  });
});

describe("PermissionRequest", () => {
  // It only reads, but the host cannot tell, because of the loop.
  const reading = 'for file in notes.txt; do wc -l "$file"; done';
  const leftToThePerson = [{ outcome: "refused", prompted: true }];

  test("approves a read-only command in plan mode", async () => {
    const report = await claude.play({ mode: "plan", calls: [reading] });
    expect(report.calls).toMatchObject([
      { outcome: "ran", prompted: false, told: expect.stringContaining("notes.txt") },
    ]);
    expect(repliesTo("PermissionRequest", report)).toEqual([expect.stringContaining('"allow"')]);
  });

  test.each(["plan", "default"] as const)("does not override the host's ask rule in %s mode", async (mode) => {
    const settings = { permissions: { ask: ["Bash(wc:*)"] } };
    const { calls } = await claude.play({ mode, settings, calls: ["wc -l notes.txt"] });
    expect(calls).toMatchObject(leftToThePerson);
  });

  test("does not approve a write in plan mode, though the user's policy allows it", async () => {
    const { calls } = await claude.play({ mode: "plan", calls: ["mkfifo planned"] });
    expect(calls).toMatchObject(leftToThePerson);
    expect(exists("planned")).toBe(false);
  });

  test("does not approve a read that the user's policy asks about", async () => {
    const { calls } = await claude.play({ mode: "plan", calls: ["cat diary.txt"] });
    expect(calls).toMatchObject(leftToThePerson);
  });

  test("does not approve a read that would leave the host's sandbox", async () => {
    const input = { command: reading, dangerouslyDisableSandbox: true };
    const { calls } = await claude.play({ mode: "plan", calls: [{ tool: "Bash", input }] });
    expect(calls).toMatchObject(leftToThePerson);
  });

  test("approves a Write that the user allows, but not where the host protects or asks, nor in plan mode", async () => {
    await using permissive = await installInClaude({ config: '(tool "Write" (effect :allow))' });
    const write = (path: string) => ({ tool: "Write", input: { file_path: permissive.box.path(path), content: "{}" } });
    const settings = { permissions: { ask: ["Edit(./docs/**)"] } };
    const { calls } = await permissive.play({
      settings,
      calls: ["a.json", ".vscode/settings.json", "docs/a.json"].map(write),
    });
    expect(calls).toMatchObject([{ outcome: "ran", prompted: false }, ...leftToThePerson, ...leftToThePerson]);
    await permissive.play({ mode: "plan", calls: [write("planned.json")] });
    expect(existsSync(permissive.box.path("planned.json"))).toBe(false);
  });
});

describe("the plugin's hooks", () => {
  test("all answer cleanly", async () => {
    const { hooks } = await claude.play({ calls: ["frobnicate"] });
    const events = ["SessionStart", "PreToolUse", "PermissionRequest", "Stop"];
    expect(hooks).toMatchObject(events.map((event) => ({ event, outcome: "success", stderr: "" })));
  });

  test("see the file tools", async () => {
    const report = await claude.play({ calls: [{ tool: "Read", input: { file_path: claude.box.path("notes.txt") } }] });
    expect(repliesTo("PreToolUse", report)).toHaveLength(1);
    expect(report.calls).toMatchObject([{ outcome: "ran", told: expect.stringContaining("Buy milk") }]);
  });

  test("log that a prompted call was approved and ran", async () => {
    const { sessionId } = await claude.play({ answer: "allow", calls: ["touch doubtful-logged", "sleep 1"] });
    const records = logOf(claude.box).filter(({ session }) => session === sessionId);
    expect(records.slice(0, 2)).toMatchObject([{ type: "decision" }, { type: "prompt" }]);
    expect(records).toContainEqual(expect.objectContaining({ type: "ran", id: records[0].id }));
  });

  test("pass doctor's examination", () => {
    expect(claude.box.run(["doctor"])).toMatchObject({ status: 0, stdout: expect.stringContaining(claude.plugin) });
  });

  test("refuse the call if may-i crashes", async () => {
    await using broken = await installInClaude();
    broken.box.write(`${broken.plugin}/dist/hook.cjs`, "process.exit(1);\n");
    const { calls } = await broken.play({ answer: "allow", calls: ["touch unjudged"] });
    expect(calls).toMatchObject([{ outcome: "refused", prompted: false }]);
  });
});
