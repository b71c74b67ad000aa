// Undo of what git commands lose: the commands really run, on a scratch repository.

import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";
import { agentRuns, inShell, treeOf, undoJson, withoutGuards } from "../../support/undo.ts";

/** A branch and a commit that no remote has, a stash, and staged, edited and untracked files. */
function busyRepository() {
  const box = sandbox({ config: withoutGuards(), files: { "a.txt": "a\n", "b.txt": "b\n", "c.txt": "c\n" } });
  inShell(
    box,
    `git clone -q --bare . ../remote.git && git remote add origin ../remote.git && git fetch -q
    git switch -qc fix && echo fix > fix.txt && git add . && git commit -qm Fix && git switch -q main
    echo committed > c.txt && echo d > d.txt && git add . && git commit -qm Local
    echo stashed > a.txt && git stash push -qm idea
    echo staged > a.txt && git add a.txt && echo edited > a.txt && echo edited > b.txt && echo new > new.txt`,
  );
  return box;
}

const stateOf = (box: Sandbox) => ({
  tree: treeOf(box.project),
  git: inShell(
    box,
    "git for-each-ref refs/heads; git symbolic-ref HEAD; git stash list --format='%H %gs'; git ls-files --stage; git fsck --no-dangling 2>&1",
  ),
});

const PRUNE = "git reflog expire --expire=now --all && git gc -q --prune=now";

test.each([
  "git reset --hard",
  "git reset --hard HEAD~1 && git clean -fd",
  "git reset HEAD~1",
  "git restore --staged a.txt",
  "git rm -qf b.txt c.txt",
  "git commit -qa --amend -m Other",
  `git stash clear && git branch -D fix && git reset --hard HEAD~1 && ${PRUNE}`,
  "rm -rf .git",
])("%s", (command) => {
  using box = busyRepository();
  const before = stateOf(box);
  agentRuns(box, command);
  expect(box.run(["undo"])).toMatchObject({ status: 0, stderr: "" });
  expect(stateOf(box)).toEqual(before);
});

test("an undo of a rewind can be undone", () => {
  using box = busyRepository();
  agentRuns(box, "git reset --hard HEAD~1");
  const rewound = stateOf(box);
  undoJson(box, undoJson(box).id);
  expect(stateOf(box)).toEqual(rewound);
});

test("a branch that has moved on stays, and its old commit gets a new name", () => {
  using box = busyRepository();
  const old = box.git("rev-parse", "HEAD");
  agentRuns(box, "git reset --hard HEAD~1");
  inShell(box, "git commit -q --allow-empty -m Later");
  const later = box.git("rev-parse", "HEAD");
  const { call } = undoJson(box);
  expect(box.git("rev-parse", "main", `main-before-${call.id}`)).toBe(`${later}\n${old}`);
  expect(["b.txt", "c.txt"].map((file) => readFileSync(box.path(file), "utf8"))).toEqual(["edited\n", "c\n"]);
});

test("committing and switching branches lose nothing", () => {
  using box = busyRepository();
  agentRuns(box, "git add -A && git commit -qm All");
  agentRuns(box, "git switch -q fix");
  expect(undoJson(box, "--list").calls).toEqual([]);
});

test("unpushed commits outlive a .git that unread code deleted", () => {
  using box = busyRepository();
  const before = stateOf(box);
  agentRuns(box, `awk 'BEGIN { system("r" ARGV[1]) }' 'm -rf .git a.txt c.txt'`);
  expect(box.run(["undo"]).stdout).toContain(
    "the branch fix: some of its history is only on the remote: run git fetch, then undo again",
  );
  inShell(box, "git fetch -q origin");
  expect(box.run(["undo"])).toMatchObject({ status: 0 });
  expect(stateOf(box)).toEqual(before);
});

test("a large folder's clean files come back from git", () => {
  using box = sandbox({
    files: Object.fromEntries(Array.from({ length: 400 }, (_, n) => [`src/${n % 7}/${n}.ts`, `${n}\n`])),
  });
  const before = treeOf(box.project);
  agentRuns(box, "rm -r src");
  expect(undoJson(box, "--list").bytes).toBeLessThan(200_000);
  expect(box.run(["undo"]).status).toBe(0);
  expect(treeOf(box.project)).toEqual(before);
});
