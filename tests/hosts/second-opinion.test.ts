// The manual's `claude -p` line as a second opinion, in the real client, against a scripted model.
import { expect, test } from "bun:test";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { blocksOf } from "../support/manual.ts";
import { installInClaude } from "./support/claude.ts";

const LINE = blocksOf("docs/second-opinion.md")[0]?.text ?? "";

test("the model's objection prompts, and its consent leaves the call to the host", async () => {
  const script = (file: string) => `require("node:fs").writeFileSync("${file}" + process.argv.length * 0, "");\n`;
  await using claude = await installInClaude({
    config: LINE,
    files: { "a.cjs": script("risky"), "b.cjs": script("plain") },
  });
  symlinkSync(claude.program, join(claude.box.root, "bin/claude"));
  const questions: string[] = [];
  claude.model.answerWithoutTools = (text) => {
    if (!text.includes("Say whether a person should look")) return "Test";
    questions.push(text);
    return text.includes("risky") ? '```json\n{"answer":"ask","reason":"It looks risky"}\n```' : '{"answer":"fine"}';
  };
  const settings = { permissions: { allow: ["Bash(node:*)"] } };
  const { calls } = await claude.play({ calls: ["node a.cjs", "node b.cjs"], settings });
  expect(calls).toMatchObject([
    { outcome: "refused", prompted: true, promptReason: expect.stringContaining("second opinion: It looks risky") },
    { outcome: "ran", prompted: false },
  ]);
  expect(["risky0", "plain0"].map((file) => existsSync(claude.box.path(file)))).toEqual([false, true]);
  expect(questions).toHaveLength(2);
});
