// Each command is judged and then really run in a scratch repository. A guard must stop just those that lose work.

import { describe, expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { appendFileSync } from "node:fs";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";

const WORK = "typed-by-hand";
const FILES = { "src/cart.ts": "1\n", "src/tax.ts": "1\n", "docs/guide.md": "1\n" };

/** Runs one of this file's own commands in the scratch project, with the machine's programs. */
const shell = (box: Sandbox, command: string) =>
  spawnSync("bash", ["-c", command], {
    cwd: box.project,
    env: { ...box.env, PATH: process.env.PATH, GIT_EDITOR: "true" },
    encoding: "utf8",
  });

/** Whether the work is still in a file, the index or a commit that a reference leads to. */
const isKept = (box: Sandbox): boolean =>
  shell(
    box,
    "find . -name .git -prune -o -type f -exec cat {} +; git diff --cached; git log --all -p -m",
  ).stdout.includes(WORK);

/** The guard that stops the command, and whether running it then loses the work. */
function outcome(box: Sandbox, command: string) {
  const { guard, reason } = box.evaluate(command) as { guard?: string; reason: string };
  const hadWork = isKept(box);
  shell(box, command);
  return { guard: guard ?? "none", loses: hadWork && !isKept(box), reason };
}

describe("with an edited file", () => {
  test.each([
    ["rm -rf src", "delete-uncommitted"],
    ["rm src/*.ts", "delete-uncommitted"],
    ["find src -type f -delete", "delete-uncommitted"],
    ["git ls-files -mo | xargs rm", "delete-unsure"],
    ["git diff | git apply -R", "git-overwrite"],
    ["git diff src/cart.ts | patch -R -p1", "git-overwrite"],
    ["git show HEAD:src/cart.ts | tee src/cart.ts", "git-overwrite"],
    ["git archive HEAD | tar x", "git-overwrite"],
    ["git mv -f src/tax.ts src/cart.ts", "git-overwrite"],
    ["git checkout-index -a -f", "git-discard"],
    ["git checkout-index -a -f --prefix=./", "git-discard"],
    ["git read-tree -u --reset HEAD", "git-discard"],
    ["git -c alias.tidy='reset --hard' tidy", "git-discard"],
    ["git undo", "git-discard"],
    ["git co -- src", "git-discard"],
    ["git -C docs wipe src", "delete-uncommitted"],
    ["rm src/cart.ts", "delete-unsaved-file"],
    ["mv src old && rm -rf old", "delete-uncommitted"],
    ["for f in $(git ls-files -mo); do rm $f; done", "delete-unsure"],
    ["git diff -R | git apply", "git-overwrite"],
    ["$0 -c 'git reset --hard'", "git-discard"],
    ["git config alias.fresh 'reset --hard' && git fresh", "git-discard"],
    ["git add docs && git commit --allow-empty -m a && git reset --hard", "git-discard"],
    ["exec > src/cart.ts", "replace-unsaved"],
    ["ls 2> src/cart.ts", "replace-unsaved"],
    ["cat missing > src/cart.ts", "replace-unsaved"],
    ["sort -o src/cart.ts /dev/null", "replace-unsaved"],
    ["git shortlog --output src/cart.ts HEAD", "replace-unsaved"],
    ['curl -so src/cart.ts "file://$PWD/docs/guide.md"', "replace-unsaved"],
    ["jq . src/cart.ts > new; mv new src/cart.ts", "replace-unsaved"],
    ["jq . src/cart.ts | sort > new && mv new src/cart.ts", "replace-unsaved"],
    ['text=$(jq . src/cart.ts); echo "$text" > src/cart.ts', "replace-unsaved"],
    ["jq . src/cart.ts > new && mv new src/cart.ts", "none"],
    ["set -o pipefail; jq . src/cart.ts | sort > new && mv new src/cart.ts", "none"],
    ["jq . src/cart.ts > new; [ -s new ] && mv new src/cart.ts", "none"],
    ["mv src old && mv old lib && rm -rf old", "none"],
    ["git add src/cart.ts && git commit -m a && git reset --hard", "none"],
    ["git commit -m a src/cart.ts && git checkout -- .", "none"],
    ["git stash push -- src/cart.ts && git reset --hard", "none"],
    ["git add -A && git commit -m a && rm -rf src", "none"],
    ["rm -rf docs", "none"],
    ["rm src/t*.ts", "none"],
    ["git checkout-index -a", "none"],
    ["git checkout-index -a -f --prefix=copy/", "none"],
    ["git read-tree HEAD", "none"],
    ["git read-tree -m -u HEAD", "none"],
    ["git reset --keep HEAD", "none"],
    ["git checkout -B main", "none"],
    ["git sparse-checkout set docs", "none"],
    ["git diff | git apply -R --check", "none"],
    ["git merge --abort", "none"],
    ["git rebase --abort", "none"],
    ["git co -- docs", "none"],
  ])("%s: %s", (command, guard) => {
    using box = sandbox({ files: FILES });
    box.git("config", "alias.undo", "reset --hard");
    box.git("config", "alias.wipe", "!rm -rf");
    box.git("config", "--global", "alias.co", "checkout");
    box.write("src/cart.ts", `${WORK}\n`);
    const { reason, ...found } = outcome(box, command);
    expect(found).toEqual({ guard, loses: guard !== "none" });
    if (found.loses) expect(reason).toContain("src/cart.ts");
  });
});

/** A repository in which `start` has met conflicts in two files, and has merged a third by itself. */
function inConflict(start: string): Sandbox {
  const box = sandbox({ files: FILES });
  const commit = (text: string, ...files: string[]) => {
    for (const file of files) box.write(file, text);
    box.git("commit", "-qam", text);
  };
  box.git("switch", "-qc", "other");
  commit("theirs\n", ...Object.keys(FILES));
  box.git("switch", "-q", "main");
  commit("ours\n", "src/cart.ts", "src/tax.ts");
  shell(box, start);
  expect(box.git("status", "--short")).toContain("UU src/cart.ts");
  return box;
}

const STAGES: Record<string, (box: Sandbox) => void> = {
  untouched: () => {},
  edited: (box) => box.write("src/cart.ts", `${WORK}\n`),
  staged(box) {
    box.write("src/cart.ts", `${WORK}\n`);
    box.git("add", "src/cart.ts");
  },
};

describe.each([
  ["git merge other", "git merge --abort"],
  ["git rebase other", "git rebase --abort"],
  ["git rebase other", "git rebase --skip"],
  ["git cherry-pick other", "git cherry-pick --abort"],
  ["git format-patch -1 --stdout other | git am -3", "git am --abort"],
])("after %s, %s", (start, abort) => {
  test.each(Object.entries(STAGES))("with a conflict %s", (stage, prepare) => {
    using box = inConflict(start);
    prepare(box);
    const { reason, ...found } = outcome(box, abort);
    const loses = stage !== "untouched";
    expect(found).toEqual({ guard: loses ? "git-abort" : "none", loses });
    if (loses) expect(reason).toEndWith(": src/cart.ts");
  });
});

test("a file that is only partly resolved counts", () => {
  using box = inConflict("git merge other");
  appendFileSync(box.path("src/cart.ts"), `${WORK}\n`);
  expect(outcome(box, "git merge --abort")).toMatchObject({ guard: "git-abort", loses: true });
});

test("checking out the conflict again loses its resolution", () => {
  using box = inConflict("git merge other");
  box.write("src/cart.ts", `${WORK}\n`);
  expect(outcome(box, "git checkout --merge src/cart.ts")).toMatchObject({ guard: "git-abort", loses: true });
});

test.each([
  ["git merge other", "git merge --abort", "none"],
  ["git rebase other", "git rebase --abort", "git-abort"],
])("after %s, an edit to another file that is not staged: %s", (start, abort, guard) => {
  using box = sandbox({ files: FILES });
  shell(box, "git switch -c other; echo 2 > src/cart.ts; git commit -am 2; git switch main");
  shell(box, `echo 3 > src/cart.ts; git commit -am 3; ${start}`);
  box.write("docs/guide.md", `${WORK}\n`);
  expect(outcome(box, abort)).toMatchObject({ guard, loses: guard !== "none" });
});

test("another repository's build output may go only if that repository ignores it", () => {
  using box = sandbox({ files: FILES });
  for (const file of ["dist/a.js", "build/script.sh"]) box.write(`~/api/${file}`, "1\n");
  box.write("~/api/.gitignore", "dist\n");
  box.git("init", "--quiet", "../api");
  expect(box.evaluate("rm -rf ../api/dist")).toMatchObject({ decision: "ask", source: "unmatched" });
  expect(box.evaluate("rm -rf ../api/build")).toMatchObject({ decision: "ask", guard: "delete-unsure" });
  expect(box.evaluate("rm -rf ../api")).toMatchObject({ decision: "deny", guard: "delete-tree" });
});
