// Repositories in states that the imaginary project of the policy's checks does not have.

import { expect, test } from "bun:test";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../../src/judge/checks/imaginary.ts";
import { judge } from "../../../../src/judge/index.ts";
import { EDITS, policyOf } from "../../../support/judge.ts";

const policy = policyOf();
const facts = [EDITS];
const world = {
  ...imaginaryWorld({ files: { ".env.local": "", "docs/bare/HEAD": "", "docs/bare/refs/a": "", ".hg/hgrc": "" } }),
  changes: () => [{ path: `${IMAGINARY_PROJECT}/.env.local`, kind: "untracked" }],
};

test.each([
  ["git add -A", "unmatched"],
  ["git add .", "unmatched"],
  ["git add -u .", "default"],
  ["git add src", "default"],
  ["git -C docs/bare status", "unmatched"],
  ["cd docs/bare/refs && git log", "unmatched"],
  ["git -C docs status", "default"],
  ["git -C .git log", "default"],
  ["hg status", "unmatched"],
])("%s is %s", (command, source) => {
  expect(judge(policy, world, { command, cwd: IMAGINARY_PROJECT, facts }).source).toBe(source);
});
