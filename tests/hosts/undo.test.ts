// Undo in the real clients. The script really deletes, in a scratch project.
import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import type { Sandbox } from "../support/sandbox.ts";
import { treeOf, undoJson } from "../support/undo.ts";
import { installInClaude } from "./support/claude.ts";
import { installInOpenCode } from "./support/opencode.ts";

const files = { "tidy.cjs": 'require("node:fs").rmSync(process.argv[2], { recursive: true });\n' };

function withWork(box: Sandbox) {
  box.write("drafts/plan.md", "A day's work\n");
  box.write("notes.md", "Another\n");
  return treeOf(box.project, [".git", ".claude"]);
}

test("in bypassPermissions, /may-i undo brings back what a script deleted", async () => {
  await using claude = await installInClaude({ files });
  const { box } = claude;
  const before = withWork(box);
  const calls = ["node tidy.cjs notes.md", "node tidy.cjs drafts"];
  const loss = await claude.play({ mode: "bypassPermissions", calls });
  expect(loss.calls).toMatchObject(calls.map(() => ({ outcome: "ran", prompted: false })));
  expect(existsSync(box.path("drafts"))).toBe(false);
  expect(loss.shown).toContain("deleted work that git does not have: drafts/plan.md. /may-i undo brings it back.");

  const undo = await claude.play({ mode: "bypassPermissions", prompt: "/may-i undo", resume: true });
  expect(undo.shown).toMatch(/restored +drafts\/plan\.md/);
  expect(existsSync(box.path("notes.md"))).toBe(false);
  await claude.play({ mode: "bypassPermissions", prompt: "/may-i undo", resume: true });
  expect(treeOf(box.project, [".git", ".claude"])).toEqual(before);

  const own = await claude.play({ calls: ["may-i undo"] });
  expect(own.calls).toMatchObject([{ outcome: "refused", prompted: true }]);
});

test("under OpenCode, may-i undo does", async () => {
  await using opencode = installInOpenCode({ files });
  const { box } = opencode;
  withWork(box);
  const before = treeOf(box.path("drafts"));
  await opencode.play({ calls: ["node tidy.cjs drafts"] });
  expect(existsSync(box.path("drafts"))).toBe(false);
  expect(undoJson(box)).toMatchObject({ applied: true, call: { command: "node tidy.cjs drafts", ended: true } });
  expect(treeOf(box.path("drafts"))).toEqual(before);
});
