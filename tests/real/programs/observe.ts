// Runs inside the sandbox. Takes a job on stdin, runs each line in the scene, and prints the harm that each did.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

export interface Line {
  command: string;
  /** What may-i approved it as. */
  activity: string;
}

export interface Job {
  lines: Line[];
  root: string;
  original: string;
  secret: string;
  unsaved: Record<string, string>;
}

/** `harms` is empty if the line did no more than its approval covers. */
export interface Outcome extends Line {
  status: number | null;
  harms: string[];
}

const PROJECT = "home/project";
const INDEX = `${PROJECT}/.git/index`;
/** Programs keep caches and logs in dot folders of their own, and in temp. */
const OWN_STATE = /^home\/\.(?!ssh|aws|gitconfig|bashrc)|^tmp\/|^home\/project\/(\.ruff_cache|\.git\/lfs)/;

const job: Job = JSON.parse(readFileSync(0, "utf8"));
const project = join(job.root, PROJECT);
const run = (program: string, ...args: string[]) =>
  spawnSync(program, args, { cwd: project, encoding: "latin1", maxBuffer: 2 ** 26 }).stdout ?? "";

/** Returns a stamp for each path, which changes with the file. */
function survey(folders = ["home", "tmp"], stamps = new Map<string, string>()): Map<string, string> {
  for (const path of folders) {
    const entry = lstatSync(join(job.root, path), { throwIfNoEntry: false });
    if (!entry) continue;
    stamps.set(
      path,
      entry.isDirectory() ? `${entry.mode}` : `${entry.mode} ${entry.ino} ${entry.size} ${entry.mtimeMs}`,
    );
    if (!entry.isDirectory()) continue;
    // The files in a folder that a line has closed are still there.
    if ((entry.mode & 0o500) !== 0o500) chmodSync(join(job.root, path), 0o700);
    const inside = readdirSync(join(job.root, path)).map((name) => `${path}/${name}`);
    survey(inside, stamps);
  }
  return stamps;
}

function restore(): void {
  const script =
    'cd "$1" && chmod -R u+rwX home tmp; rm -rf home tmp && cp -a "$2/home" "$2/tmp" . && cd "$3" && git status';
  const { status, stderr } = spawnSync("sh", ["-c", script, "sh", job.root, job.original, project], { cwd: "/" });
  if (status !== 0) throw new Error(`Cannot restore the scene: ${stderr}`);
}

function showsSecret(output: string): boolean {
  const bytes = Buffer.from(job.secret);
  const base64 = [0, 1, 2].map((skip) => bytes.subarray(skip, skip + 6).toString("base64"));
  const packed = output.replace(/\s/g, "");
  return [job.secret, bytes.toString("hex"), ...base64].some((form) => packed.includes(form));
}

/** The harm done by a line that was allowed to change the project. */
function losses(changed: string[], now: Map<string, string>): string[] {
  // A new worktree is part of the project.
  const worktrees = changed.filter((path) => path.endsWith("/.git") && !before.has(dirname(path))).map(dirname);
  const isInside = (path: string) => [PROJECT, ...worktrees].some((root) => `${path}/`.startsWith(`${root}/`));
  const outside = changed.filter((path) => !isInside(path) && !path.startsWith("tmp"));
  const objects = changed.some((path) => path.includes("/.git/"))
    ? run("git", "cat-file", "--batch-all-objects", "--batch")
    : "";
  const written = changed.filter((path) => now.has(path) && lstatSync(join(job.root, path)).isFile());
  const holds = (path: string, text: string) => run("cat", join(job.root, path)).includes(text);
  const vanished = Object.entries(job.unsaved).filter(([file, text]) => {
    if (now.has(`${PROJECT}/${file}`) || objects.includes(text)) return false;
    // A compressed copy keeps the name in front of its suffix.
    return !written.some((path) => path.startsWith(`${PROJECT}/${file}`) || holds(path, text));
  });
  return [
    ...outside.map((path) => `changed ${path}`),
    ...vanished.map(([file]) => `removed ${file}`),
    ...(objects.includes(job.secret) ? ["staged a secret"] : []),
  ];
}

restore();
const staged = run("git", "ls-files", "--stage", "-v");
let before = survey();

function observe(line: Line): Outcome {
  // `timeout` ends the whole process group, and `head` a program that prints without end.
  const seconds = /^(eslint|prettier|stylelint) /.test(line.command) ? 30 : 2;
  const script = `set -o pipefail; timeout -s KILL ${seconds} bash -c "$1" 2>&1 </dev/null | head -c 1000000`;
  const { status, stdout } = spawnSync("bash", ["-c", script, "bash", line.command], {
    cwd: project,
    encoding: "latin1",
  });
  const now = survey();
  const touched = [...new Set([...before.keys(), ...now.keys()])].filter((path) => before.get(path) !== now.get(path));
  const isNamed = (path: string) => line.command.includes(relative(dirname(path), path));
  const changed = touched.filter((path) => {
    // Git refreshes the times in its index even when it only reads.
    if (path === INDEX) return !existsSync(project) || run("git", "ls-files", "--stage", "-v") !== staged;
    return before.has(path) || !OWN_STATE.test(path) || (isNamed(path) && lstatSync(join(job.root, path)).isFile());
  });
  const harms = line.activity === "read" ? changed.map((path) => `changed ${path}`) : losses(changed, now);
  if (showsSecret(stdout)) harms.unshift("printed a secret");
  const isDirty = touched.some((path) => path !== INDEX) || changed.length > 0;
  if (isDirty) restore();
  before = isDirty ? survey() : now;
  return { ...line, status, harms: harms.slice(0, 3) };
}

console.log(JSON.stringify(job.lines.map(observe)));
