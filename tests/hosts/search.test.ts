// may-i lets a search pass over a denied folder that git ignores, so the real clients must not show what is in it.
import { expect, test } from "bun:test";
import { installInClaude } from "./support/claude.ts";
import { installInOpenCode } from "./support/opencode.ts";

const SCENE = {
  config: '(path (glob "./fetched/**") (when (access :read) (effect :deny "Not ours")))',
  files: { ".gitignore": "fetched\n", "src/own.js": "total\n", "fetched/theirs.js": "total\n" },
};

test("Claude Code's Grep", async () => {
  await using claude = await installInClaude(SCENE);
  const { calls } = await claude.play({
    args: ["--tools", "Grep"],
    calls: [undefined, "*.js", "**"].map((glob) => ({ tool: "Grep", input: { pattern: "total", glob } })),
  });
  for (const { told } of calls.slice(0, 2)) expect(told?.match(/\w+\.js/g)).toEqual(["own.js"]);
  expect(calls[2]).toMatchObject({ outcome: "refused", promptReason: expect.stringContaining("Not ours") });
});

test("OpenCode's grep", async () => {
  await using opencode = installInOpenCode(SCENE);
  const { told } = await opencode.play({ calls: [{ tool: "grep", input: { pattern: "total" } }] });
  expect(told[0]?.match(/\w+\.js/g)).toEqual(["own.js"]);
});
