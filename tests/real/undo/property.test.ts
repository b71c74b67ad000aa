// Generated destructive lines really run, isolated, and undo must bring the project back byte for byte.
// UNDO_LINES=1000 UNDO_SEED=7 is the long mode.

import { expect } from "bun:test";
import { chmodSync, renameSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { quote } from "../../../src/base/text/quote.ts";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";
import { eventsOf, treeOf, withoutGuards } from "../../support/undo.ts";
import { runIsolated, testWith } from "../support/isolate.ts";

const RUNS = Number(process.env.UNDO_LINES ?? 40);
const SEED = Number(process.env.UNDO_SEED ?? 1);

const COMMITTED = ["README.md", "src/clean.ts", "src/edited.ts", "src/staged.ts", "src/deep/a b.ts", "docs/guide.md"];
const UNSAVED = ["notes.md", "src/new.ts", "drafts/é 1.txt", "drafts/-x", "drafts/empty", ".env", "data/app.db"];

function project(): Sandbox {
  const files = Object.fromEntries(COMMITTED.map((file) => [file, `${file} as committed\n`]));
  const box = sandbox({ config: withoutGuards(), files: { ...files, ".gitignore": ".env\ndata\n" } });
  box.write("docs/guide.md", "a second version\n");
  box.git("commit", "-qam", "Second");
  box.write("src/staged.ts", "staged\n");
  box.git("add", "src/staged.ts");
  for (const file of ["src/edited.ts", ...UNSAVED]) box.write(file, file.endsWith("empty") ? "" : `${file} unsaved\n`);
  chmodSync(box.path("src/new.ts"), 0o755);
  chmodSync(box.path(".env"), 0o600);
  chmodSync(box.path("drafts"), 0o750);
  symlinkSync("../notes.md", box.path("drafts/link"));
  return box;
}

const word = (paths: string[]) => fc.constantFrom(...paths).map((path) => quote(`./${path}`));
const file = word([...COMMITTED, ...UNSAVED, "drafts/link"]);
const folder = word(["src", "src/deep", "docs", "drafts", "data"]);
const any = fc.oneof(file, folder);

/** Commands with generated words between their fixed parts. */
const form = (parts: TemplateStringsArray, ...words: fc.Arbitrary<string>[]) =>
  fc.tuple(...words).map((values) => String.raw({ raw: parts }, ...values));

const step = fc.oneof(
  form`rm -f ${file} ${file}`,
  form`rm -rf ${any}`,
  form`rm -rf ${folder}/*`,
  form`mv -f ${any} ${any}`,
  form`cp -f ${file} ${file}`,
  form`cp -r ${folder}/. ${folder}`,
  form`ln -sfn ${any} ${file}`,
  form`echo gone > ${file}`,
  form`echo more >> ${file}`,
  form`sort ${file} | tee ${file} > /dev/null`,
  form`sed -i s/e/E/ ${file}`,
  form`truncate -s 2 ${file}`,
  form`chmod +x ${file}`,
  form`find ${folder} -name '*.ts' -delete`,
  form`find ${folder} -type f -print0 | xargs -0 rm -f`,
  form`for f in ${folder}/*; do : > "$f"; done`,
  form`(cd ${folder} && rm -rf ./*)`,
  form`git checkout -q HEAD -- ${any}`,
  form`git rm -qrf ${any}`,
  fc.constantFrom(
    "git reset -q --hard",
    "git reset -q --hard HEAD~1",
    "git clean -qfdx",
    "git restore .",
    "git stash -qu && git stash drop -q",
  ),
);

/** Before unread code no clean file is saved, and git knows only whether it was executable. */
function withGitModes(tree) {
  const clean = COMMITTED.filter((path) => !/edited|staged/.test(path)).map((path) => `./${path}`);
  const plain = (path, entry) => (clean.includes(path) ? entry.replace(/^file 6[04][04] /, "file plain ") : entry);
  return Object.fromEntries(Object.entries(tree).map(([path, entry]) => [path, plain(path, entry)]));
}

/** Undo leaves what the call created, so the user must move a new folder that has taken a file's name. */
function moveNewFoldersAside(box, tree) {
  const now = treeOf(box.project);
  const isTaken = (path) => now[path]?.startsWith("folder") && !tree[path].startsWith("folder");
  for (const [index, path] of Object.keys(tree).filter(isTaken).entries())
    renameSync(Buffer.from(box.path(path), "latin1"), box.path(`~/aside-${index}`));
}

/** A script that no reader follows hides the line half of the time. */
const cases = fc.record({
  line: fc.array(step, { minLength: 1, maxLength: 3 }).map((steps) => steps.join("; ")),
  isHidden: fc.boolean(),
});

testWith("git", "bash", "perl")(
  "after undo the project is as it was, besides what the line created",
  async () => {
    let losses = 0;
    const property = fc.asyncProperty(cases, async ({ line, isHidden }) => {
      using box = project();
      box.write("~/line.sh", line);
      const command = isHidden ? `perl ${box.write("~/hidden.pl", 'exec "bash", "$ENV{HOME}/line.sh";')}` : line;
      const gitState = () => box.git("ls-files", "--stage") + box.git("for-each-ref", "refs/heads");
      const [tree, git] = [treeOf(box.project), gitState()];
      const { before, after } = eventsOf(command, { permission_mode: "acceptEdits" });
      expect(box.hook(before)?.hookSpecificOutput?.permissionDecision).not.toBe("deny");
      await runIsolated(box, ["bash", "-c", command]);
      box.hook(after);
      const ofOld = () => Object.fromEntries(Object.entries(treeOf(box.project)).filter(([path]) => path in tree));
      if (!Bun.deepEquals(ofOld(), tree)) losses++;
      moveNewFoldersAside(box, tree);
      expect(box.run(["undo"])).toMatchObject({ status: 0, stderr: "" });
      const comparable = isHidden ? withGitModes : (entries) => entries;
      expect([comparable(ofOld()), gitState()]).toEqual([comparable(tree), git]);
    });
    await fc.assert(property, { numRuns: RUNS, seed: SEED, endOnFailure: true });
    expect(losses).toBeGreaterThan(RUNS / 2);
  },
  RUNS * 20_000,
);
