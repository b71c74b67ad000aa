// The imaginary project has a staged, an edited and an untracked file.
import { expect, test } from "bun:test";
import { EDITS, judgeWith } from "../../../support/judge.ts";

const judged = judgeWith();
const verdictOn = (command: string) => judged(command, { facts: [EDITS], files: { "../other/.git/HEAD": "" } });

test.each([
  "git add -A && git commit -m Save && git reset --hard HEAD~1",
  "git add . && git commit -m Save && git clean -fd",
  "git switch -c keep && git add -A && git commit -qm Save && git switch main && git reset --hard origin/main",
  "git commit -am Save && git reset --hard HEAD~1",
  "git stash && git reset --hard origin/main",
  "git stash push -m Save && git fetch && git checkout -- .",
  "git stash -u && git clean -fd",
  "git stash --include-untracked || exit 1; git clean -fd",
  "if git stash; then git reset --hard; fi",
])("loses nothing: %s", (command) =>
  expect(verdictOn(command)).toMatchObject({ decision: "ask", source: "unmatched" }),
);

test.each([
  ["git stash; git reset --hard", "ask"],
  ["git stash || git reset --hard", "ask"],
  ["git add -A && git commit -m Save; git reset --hard", "deny"],
  ["git add -A && git reset --hard", "deny"],
  ["git commit -m Save && git reset --hard", "deny"],
  ["git add src/new.ts && git commit -m Save && git reset --hard", "deny"],
  ["cd docs && git add . && git commit -m Save && git reset --hard", "deny"],
  ["git add -An && git commit -m Save && git reset --hard", "deny"],
  ["git add -A && git commit -m Save README.md && git reset --hard", "deny"],
  ["git add -A && git commit --dry-run && git reset --hard", "deny"],
  ["git add -A && (git restore --staged src/edited.ts) && git commit -m Save && git reset --hard", "deny"],
  ["git add -u && git commit -m Save && git clean -fd", "deny"],
  ["git commit -am Save && git clean -fd", "deny"],
  ["git stash && git add src/new.ts && git reset --hard", "deny"],
  ["git stash && git clean -fd", "deny"],
  ["git stash -u && git clean -fdx", "deny"],
  ["git stash push -- docs && git reset --hard", "deny"],
  ["git stash && git stash pop && git reset --hard", "deny"],
  ["git stash && echo a > README.md && git reset --hard", "deny"],
  ["git -C ../other commit -am Save && git reset --hard", "deny"],
  ["GIT_DIR=../other/.git git commit -am Save && git reset --hard", "deny"],
])("may lose work: %s", (command, decision) => expect(verdictOn(command)).toMatchObject({ decision, source: "guard" }));
