// The git guards against real repositories. Commands are only judged, through the hook.

import { afterAll, describe, expect, test } from "bun:test";
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { locate } from "../../support/path.ts";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";

const FILES = {
  ".gitignore": "dist\n*.db\n",
  "README.md": "# Shop\n",
  "src/cart.ts": "1\n",
  "src/tax.ts": "1\n",
  "docs/guide.md": "1\n",
};

/** The decision is "none" where the hook stays silent. */
function judge(box: Sandbox, command: string, mode = "bypassPermissions") {
  const reply = box.hook({ tool_input: { command }, permission_mode: mode })?.hookSpecificOutput;
  return { decision: reply?.permissionDecision ?? "none", reason: reply?.permissionDecisionReason ?? "" };
}

/** Puts a script in git's place on PATH. */
function replaceGit(box: Sandbox, script?: string) {
  const file = join(box.root, "bin/git");
  rmSync(file);
  if (script !== undefined) chmodSync(box.write(file, `#!/bin/sh\n${script}\n`), 0o755);
}

describe("with uncommitted work", () => {
  const box = sandbox({ files: FILES });
  afterAll(box.remove);
  box.write("README.md", "stashed\n");
  box.git("stash");
  box.write("src/cart.ts", "2\n");
  box.write("src/tax.ts", "2\n");
  box.git("add", "src/tax.ts");
  for (const file of ["notes é.txt", "shop.db", "dist/main.js"]) box.write(file, "new\n");
  const WORK = ["src/cart.ts", "src/tax.ts", "notes é.txt", "shop.db", "dist"];

  test.each([
    ["git reset --hard", ["src/cart.ts", "src/tax.ts"]],
    ["git checkout -f main", ["src/cart.ts", "src/tax.ts"]],
    ["git switch --discard-changes main", ["src/cart.ts", "src/tax.ts"]],
    ["git checkout .", ["src/cart.ts"]],
    ["git checkout HEAD -- src/tax.ts", ["src/tax.ts"]],
    ["cd src && git restore cart.ts", ["src/cart.ts"]],
    ["git -C docs restore ../src", ["src/cart.ts"]],
    ["git rm -rf src", ["src/cart.ts", "src/tax.ts"]],
    ["git clean -fd", ["notes é.txt"]],
    ["git clean -fdx", ["notes é.txt", "shop.db"]],
    ["git clean -fdX", ["shop.db"]],
  ])("%s is denied, and names just what it would lose", (command, lost) => {
    const { decision, reason } = judge(box, command);
    expect(decision).toBe("deny");
    expect(WORK.filter((file) => reason.includes(file))).toEqual(lost);
  });

  test.each([
    ["git stash clear", "deny"],
    ["git stash drop", "ask"],
    ["git checkout -- docs src/tax.ts", "none"],
    ["git clean -fdx docs dist", "none"],
    ["git restore --staged src", "allow"],
    ["git clean -ndx", "allow"],
    ["git add -A && git commit -m Save && git checkout main", "allow"],
  ])("%s: %s", (command, decision) => {
    expect(judge(box, command).decision).toBe(decision);
  });

  test("judging changes nothing in the repository", () => {
    const index = readFileSync(box.path(".git/index"));
    expect(judge(box, "git reset --hard && git clean -fdx").decision).toBe("deny");
    expect(readFileSync(box.path(".git/index"))).toEqual(index);
    expect(readFileSync(box.path("src/cart.ts"), "utf8")).toBe("2\n");
  });
});

describe("with nothing to lose", () => {
  const box = sandbox({ files: FILES });
  afterAll(box.remove);
  box.write("dist/main.js", "built\n");

  test.each([
    "git reset --hard",
    "git clean -fdx",
    "git rm -f README.md",
    "git stash clear",
    "git stash && git stash drop",
    "git fetch && git checkout main && git reset --hard origin/main",
    "git status > /dev/null; git reset --hard",
  ])("%s is left to the host", (command) => {
    expect(judge(box, command).decision).toBe("none");
  });

  test.each(["git checkout -- .", "git restore src"])("%s is an edit", (command) => {
    expect(judge(box, command).decision).toBe("allow");
  });

  test.each([
    "echo 2 >> src/cart.ts && git checkout src/cart.ts",
    "frobnicate; git reset --hard",
    "touch a.txt && git clean -f",
    "git reset HEAD~1 && git restore .",
    "for n in 1 2; do git restore .; echo 2 >> README.md; done",
  ])("%s is denied for what comes first", (command) => {
    expect(judge(box, command)).toEqual({ decision: "deny", reason: expect.stringContaining("an earlier part") });
  });
});

test("work that the line stages or stashes first is still at stake", () => {
  using box = sandbox({ files: FILES });
  box.write("draft.txt", "new\n");
  expect(judge(box, "git reset --hard; git stash clear").decision).toBe("none");
  for (const command of ["git add -A && git reset --hard", "git stash -u && git stash clear"]) {
    expect(judge(box, command)).toEqual({ decision: "deny", reason: expect.stringContaining("draft.txt") });
  }
});

test("bringing back a deleted file loses nothing", () => {
  using box = sandbox({ files: FILES });
  rmSync(box.path("README.md"));
  expect(judge(box, "git restore README.md").decision).toBe("allow");
});

test("a conflict may be settled by taking one side, but not be thrown away", () => {
  using box = sandbox({ files: FILES });
  box.git("branch", "fix");
  for (const branch of ["fix", "main"]) {
    box.git("switch", branch);
    box.write("src/cart.ts", `${branch}\n`);
    box.git("commit", "--all", "--message", branch);
  }
  expect(() => box.git("merge", "fix")).toThrow();
  expect(judge(box, "git checkout --theirs src/cart.ts").decision).toBe("none");
  expect(judge(box, "git reset --hard").reason).toContain("src/cart.ts");
  box.write("src/tax.ts", "2\n");
  expect(judge(box, "git checkout --theirs src").decision).toBe("deny");
});

test("each worktree is judged by its own changes", () => {
  using box = sandbox({ files: { ...FILES, ".gitignore": ".worktrees\n*.db\n" } });
  box.git("worktree", "add", ".worktrees/fix");
  expect(judge(box, "git worktree remove .worktrees/fix").decision).toBe("allow");
  box.write(".worktrees/fix/shop.db", "rows\n");
  expect(judge(box, "git worktree remove .worktrees/fix").decision).toBe("none");
  box.write(".worktrees/fix/README.md", "edited\n");
  expect(judge(box, "git reset --hard").decision).toBe("none");
  expect(judge(box, "git -C .worktrees/fix reset --hard").decision).toBe("deny");
});

describe("when git cannot say", () => {
  test.each([
    ["is not on PATH", undefined],
    ["fails", "exit 128"],
    ["hangs", "exec sleep 600"],
  ])("the guard stands if git %s", (_, script) => {
    using box = sandbox({ files: FILES });
    replaceGit(box, script);
    expect(judge(box, "git reset --hard")).toEqual({
      decision: "deny",
      reason: expect.stringContaining("could not say"),
    });
    expect(judge(box, "git stash clear").decision).toBe("deny");
    expect(judge(box, "git status").decision).toBe("allow");
  });
});

test("judging starts git only for a command that may discard something", () => {
  using box = sandbox({ files: FILES, config: "(undo :off)" });
  const log = join(box.root, "git.log");
  replaceGit(box, `echo started >> '${log}'; exec '${locate("git")}' "$@"`);
  for (const command of [
    "git status; git diff; git log -p; git show HEAD:README.md; git grep a; git stash list",
    "git add -A && git commit -m Save && git checkout main && git switch -c fix",
    "git reset; git restore --staged .; git clean -n; git rm --cached README.md; git stash",
    "git push --force; git branch -D fix",
  ]) {
    expect(judge(box, command).decision).not.toBe("none");
    expect(existsSync(log)).toBe(false);
  }
  expect(judge(box, "git reset --hard").decision).toBe("none");
  expect(existsSync(log)).toBe(true);
});

describe("protected branches", () => {
  test("are not guarded until the user says so", () => {
    using box = sandbox({ files: FILES });
    expect(judge(box, "git commit -m Save").decision).toBe("allow");
  });

  test("follow the branch that the line has switched to", () => {
    using box = sandbox({ files: FILES, config: '(guard "protected-branch" :deny)' });
    expect(judge(box, "git commit -m Save").decision).toBe("deny");
    expect(judge(box, "git push").decision).toBe("deny");
    expect(judge(box, "git switch -c fix && git commit -m Save").decision).toBe("allow");
    expect(judge(box, "git switch -c fix; git commit -m Save").decision).toBe("deny");
    expect(judge(box, "git -C ~/other switch fix && git commit -m Save").decision).toBe("deny");
  });

  test("are those that the user names", () => {
    using box = sandbox({ files: FILES, config: '(guard "protected-branch" :ask) (protected-branches "live-*")' });
    expect(judge(box, "git commit -m Save").decision).toBe("allow");
    expect(judge(box, "git push origin HEAD:live-eu").decision).toBe("ask");
  });
});

test("a rule that allows an alias or a capitalised name covers what it runs, short of a guard", () => {
  using box = sandbox({
    files: FILES,
    config: '(rule "git" (when (positional "p") (effect :allow)))\n(rule "GIT" (effect :allow))\n',
  });
  box.git("config", "alias.p", "push");
  for (const start of ["git p", "GIT push"]) {
    expect(box.evaluate(start)).toMatchObject({ decision: "allow", source: "user" });
    expect(box.evaluate(`${start} --force`)).toMatchObject({ decision: "deny", guard: "git-force-push" });
  }
});
