// The real World, on real folders and repositories.
import { describe, expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { LIMITS, LimitError } from "../../../../src/base/limits.ts";
import { openMachine } from "../../../../src/system/machine/machine.ts";
import { realWorld } from "../../../../src/system/machine/world.ts";
import { projectOf } from "../../../../src/system/policy/gather.ts";
import { REPOSITORY, sandbox } from "../../../support/sandbox.ts";

function worldOf(box, { cwd = box.project, env: extra = {}, ...viewpoint } = {}) {
  const env = { ...box.env, ...extra };
  const machine = openMachine(env);
  return realWorld(machine, { project: projectOf(machine, { env, cwd }), ...viewpoint });
}

const changesIn = (box) =>
  worldOf(box)
    .changes(box.project)
    ?.map(({ kind, path }) => `${kind} ${path.replace(`${box.project}/`, "")}`)
    .sort();

describe("the project", () => {
  test("is the repository around the working directory, or around where the host started", () => {
    using box = sandbox({ files: { "src/a.ts": "" } });
    expect(worldOf(box, { cwd: box.path("src") }).projects).toEqual([box.project]);
    expect(worldOf(box, { cwd: "/", env: { CLAUDE_PROJECT_DIR: box.path("src") } }).projects).toEqual([box.project]);
  });

  test("is the folder itself without a repository, even when home is one", () => {
    using box = sandbox({ git: false });
    expect(worldOf(box).projects).toEqual([box.project]);
    box.git("init", "--quiet", box.home);
    expect(worldOf(box).projects).toEqual([box.project]);
  });

  test("is never home, above home or a temp folder itself", () => {
    using box = sandbox();
    for (const cwd of [box.home, box.root, "/", box.temp]) expect(worldOf(box, { cwd }).projects).toEqual([]);
  });

  test("has its links resolved", () => {
    using box = sandbox();
    symlinkSync(box.project, box.path("~/shortcut"));
    expect(worldOf(box, { cwd: box.path("~/shortcut") }).projects).toEqual([box.project]);
  });

  test("takes in its worktrees and its main checkout, with no git on PATH", () => {
    using box = sandbox();
    const [one, two] = ["one", "two"].map((name) => box.path(`~/${name}`));
    for (const tree of [one, two]) box.git("worktree", "add", "--quiet", tree);
    const env = { PATH: "/nowhere" };
    expect(worldOf(box, { env }).projects).toEqual([box.project, one, two]);
    const world = worldOf(box, { cwd: two, env });
    expect(world.projects).toEqual([two, box.project, one]);
    expect([world.branch(two), world.branch(box.project)]).toEqual(["two", "main"]);
  });

  test("leaves out a worktree that does not point back, and a repository that does not know it", () => {
    using box = sandbox({ files: { "~/papers/thesis.txt": "" } });
    box.write(".git/worktrees/papers/gitdir", `${box.path("~/papers/.git")}\n`);
    expect(worldOf(box).projects).toEqual([box.project]);
    box.write("~/download/.git", `gitdir: ${box.path(".git/worktrees/papers")}\n`);
    expect(worldOf(box, { cwd: box.path("~/download") }).projects).toEqual([box.path("~/download")]);
  });
});

describe("places", () => {
  test("TMPDIR is temp unless it is relative, home or above", () => {
    using box = sandbox();
    expect(worldOf(box).temp).toContain(box.temp);
    const usual = worldOf(box, { env: { TMPDIR: undefined } }).temp;
    for (const TMPDIR of [".", "/", box.home, box.root]) expect(worldOf(box, { env: { TMPDIR } }).temp).toEqual(usual);
  });

  test("may-i's own are its folders, and only the files of a policy kept elsewhere", () => {
    using box = sandbox();
    const { own } = worldOf(box, { config: box.path("~/dot/policy.lisp"), files: [box.path("~/log.jsonl")] });
    const paths = [".config/may-i", ".local/state/may-i", "dot/policy.lisp", "dot/grants.lisp", "log.jsonl"];
    expect(own).toEqual([...paths.map((path) => box.path(`~/${path}`)), REPOSITORY]);
  });

  test("a linked policy is may-i's own at both ends", () => {
    using box = sandbox({ files: { "~/dot/policy.lisp": "" } });
    const config = box.path("~/policy.lisp");
    symlinkSync("dot/policy.lisp", config);
    expect(worldOf(box, { config }).own).toEqual(expect.arrayContaining([config, box.path("~/dot/policy.lisp")]));
  });

  test("may-i's checkout is not protected from those who work in it", () => {
    using box = sandbox();
    expect(worldOf(box, { project: REPOSITORY }).own).not.toContain(REPOSITORY);
  });
});

describe("the disk", () => {
  test("only regular files are read, and a huge one is an error", () => {
    using box = sandbox({ git: false, files: { "a.sh": "ls\n", huge: "#".repeat(LIMITS["script size"] + 1) } });
    execFileSync("mkfifo", [box.path("pipe")]);
    const world = worldOf(box);
    expect(world.read(box.path("a.sh"))).toBe("ls\n");
    for (const path of ["pipe", ".", "missing", "a\0b", "/dev/null"])
      expect(world.read(box.path(path))).toBeUndefined();
    expect(() => world.read(box.path("huge"))).toThrow(LimitError);
    expect(world.list(box.project).map(({ type }) => type)).toEqual(["file", "file", "other"]);
  });

  test("case is ignored just where the disk ignores it", () => {
    using box = sandbox({ git: false });
    expect(worldOf(box).ignoresCase).toBe(existsSync(box.path("~/PROJECT")));
  });
});

describe("git", () => {
  test("names each kind of change, whatever the repository's settings hide", () => {
    using box = sandbox({ files: { ".gitignore": "out/\n", "a b.txt": "a", "é.txt": "b", old: "c" } });
    box.git("config", "status.showUntrackedFiles", "no");
    for (const file of ["a b.txt", "é.txt", "out/x", "new/y"]) box.write(file, "changed");
    box.git("add", "é.txt");
    box.git("mv", "old", "young");
    const staged = ["staged old", "staged young", "staged é.txt"];
    expect(changesIn(box)).toEqual(["ignored out", ...staged, "unstaged a b.txt", "untracked new"]);
    const world = worldOf(box);
    expect(["out/z", "new/y"].map((path) => world.isIgnored(box.project, box.path(path)))).toEqual([true, false]);
    expect(world.hasStashes(box.project)).toBe(false);
    box.git("stash");
    expect(worldOf(box).hasStashes(box.project)).toBe(true);
  });

  test("answers for many paths as check-ignore does, without a process for each", () => {
    using box = sandbox({ files: { ".gitignore": "out/\n*.log\n!keep.log\nmixed\n", "src/a": "" } });
    const files = ["out/a", "out/deep/b", "new/a", "new/b.log", "new/keep.log", "logs/a.log", "mixed/a", "mixed/b"];
    for (const file of [...files, ...Array.from({ length: 50 }, (_, n) => `new/${n}`)]) box.write(file, "");
    box.git("add", "--force", "mixed/a");
    const paths = [...files, "out", "new", "logs", "mixed", "src/a", "out/missing", "missing.log", "missing"];
    const answers = (world) => paths.map((path) => world().isIgnored(box.project, box.path(path)));
    const busy = worldOf(box);
    for (let n = 0; n < 10; n++) busy.isIgnored(box.project, box.path(`new/${n}`));
    expect(answers(() => busy)).toEqual(answers(() => worldOf(box)));
    rmSync(box.path(".git"), { recursive: true });
    expect(busy.isIgnored(box.project, box.path("new/49"))).toBe(false);
  });

  test("reports submodules without entering them", () => {
    using box = sandbox({ files: { ".gitmodules": '[submodule "lib"]\npath = vendor/my lib\n' } });
    expect(changesIn(box)).toEqual(["submodule vendor/my lib"]);
  });

  test("runs none of the repository's programs, and leaves the index alone", () => {
    using box = sandbox({ files: { ".gitattributes": "a filter=x.y\nb filter=z\n", a: "1", b: "2" } });
    const script = `#!/bin/sh\ntouch '${box.path("~/ran")}'\n`;
    for (const file of ["~/note", ".git/hooks/post-index-change"]) chmodSync(box.write(file, script), 0o755);
    for (const key of ["core.fsmonitor", "filter.x.y.clean", "filter.z.process"])
      box.git("config", key, box.path("~/note"));
    box.git("config", "filter.x.y.required", "true");
    for (const file of ["a", "b"]) utimesSync(box.path(file), 1, 1);
    const index = readFileSync(box.path(".git/index"));
    expect(changesIn(box)).toEqual([]);
    expect(worldOf(box).isIgnored(box.project, box.path("a"))).toBe(false);
    expect(existsSync(box.path("~/ran"))).toBe(false);
    expect(readFileSync(box.path(".git/index"))).toEqual(index);
  });

  test("is not the one that the project supplies", () => {
    using box = sandbox({ files: { "tools/git": "#!/bin/sh\n" } });
    chmodSync(box.path("tools/git"), 0o755);
    box.write("new", "");
    const changes = worldOf(box, { env: { PATH: `${box.path("tools")}:${box.env.PATH}` } }).changes(box.project);
    expect(changes).toContainEqual({ path: box.path("new"), kind: "untracked" });
  });

  test("cannot say for a broken repository, one that works elsewhere, or when it is missing or slow", () => {
    using box = sandbox({ files: { "~/elsewhere/x": "" } });
    mkdirSync(box.path("inner/.git"), { recursive: true });
    expect(worldOf(box).changes(box.path("inner"))).toBeUndefined();
    box.git("config", "core.worktree", box.path("~/elsewhere"));
    expect(changesIn(box)).toBeUndefined();
    box.git("config", "--unset", "core.worktree");
    rmSync(`${box.root}/bin/git`);
    expect(changesIn(box)).toBeUndefined();
    chmodSync(box.write(`${box.root}/bin/git`, "#!/bin/sh\nexec sleep 600\n"), 0o755);
    expect(changesIn(box)).toBeUndefined();
  });
});

test("a reference leads where git says it does, whether it is loose or packed", () => {
  using box = sandbox({ files: { "a.txt": "" } });
  box.git("commit", "--quiet", "--allow-empty", "-m", "First");
  for (const name of ["tags/v1.2", "heads/fix/a", "remotes/origin/main"]) box.git("update-ref", `refs/${name}`, "HEAD");
  box.git("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/main");
  box.git("symbolic-ref", "refs/remotes/gone/HEAD", "refs/remotes/gone/main");
  const expected = {
    "refs/tags/v1.2": "refs/tags/v1.2",
    "refs/tags/v1": "",
    "refs/heads/fix": "",
    "refs/heads/fix/a": "refs/heads/fix/a",
    "refs/remotes/origin/HEAD": "refs/remotes/origin/main",
    "refs/remotes/gone/HEAD": "",
  };
  const found = () => Object.keys(expected).map((name) => [name, worldOf(box).fullRefName(box.project, name)]);
  expect(found()).toEqual(Object.entries(expected));
  box.git("pack-refs", "--all");
  expect(found()).toEqual(Object.entries(expected));
});
