// What is remembered of one command's paths never changes the verdict on another.
import { expect, test } from "bun:test";
import { IMAGINARY_PROJECT as cwd, imaginaryWorld } from "../../../../src/judge/checks/imaginary.ts";
import { commandActions, frameOf, judge } from "../../../../src/judge/index.ts";
import { EDITS, policyOf } from "../../../support/judge.ts";

const policy = policyOf();
const facts = [EDITS];

test("the same paths, reached in other ways, are judged as in a fresh world", () => {
  const commands = [
    "ls ~",
    "grep -r key ~",
    "ssh host cat ~/.ssh/id_rsa",
    "cat ~/.ssh/id_rsa",
    "cat notes.txt",
    "ln -s ~/.ssh/id_rsa notes.txt && cat notes.txt",
    "touch ../other/a",
    "git worktree add ../other && touch ../other/a",
  ];
  const world = imaginaryWorld();
  for (const command of [...commands, ...commands.toReversed()]) {
    const request = { command, cwd, facts };
    expect(judge(policy, world, request)).toEqual(judge(policy, imaginaryWorld(), request));
  }
});

test("a remembered answer costs as much of the budget as a new one", () => {
  const world = imaginaryWorld();
  const request = { command: "cat README.md", cwd, facts };
  const spent = (): number => {
    const { context } = frameOf(policy, world, request);
    commandActions(request, context);
    return context.budget.spent;
  };
  const first = spent();
  expect(first).toBeGreaterThan(0);
  expect(spent()).toBeCloseTo(first, 6);
});
