// Runs a real program under bubblewrap: unprivileged, with no network, and with only a scratch folder writable.
// Of the machine it sees the installed software alone, so no home folder, socket or other process is in reach.
import { test } from "bun:test";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { lstatSync, readlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { NODE } from "../../support/path.ts";
import { finished, type Result } from "../../support/sandbox.ts";
import { findProgram, PROGRAMS_FOLDER, REAL_PATH, RUNTIMES, testLacking } from "./installed.ts";

/** What `sandbox()` of tests/support returns will do. */
export interface Scratch {
  root: string;
  home: string;
  project: string;
  temp: string;
}

export interface Isolation {
  /** The project unless told. */
  cwd?: string;
  /** Laid over PATH, HOME, TMPDIR and LANG. */
  env?: Record<string, string>;
  input?: string;
  /** More files or folders to show, read-only. */
  readable?: string[];
  /** After this long, the program and all it started are ended, and the status is null. */
  timeoutMs?: number;
}

const IS_ROOT = process.getuid?.() === 0;
const NOBODY = 65534;
const SOFTWARE = ["/usr", "/bin", "/sbin", "/lib", "/lib64", "/etc", "/var/lib/dpkg", PROGRAMS_FOLDER];
const NAMESPACES = ["--unshare-net", "--unshare-pid", "--unshare-ipc", "--unshare-uts"];
const AS_NOBODY = ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups", "--no-new-privs", "--"];
const BWRAP = findProgram("bwrap");
const CAN_ISOLATE =
  BWRAP !== undefined && spawnSync(BWRAP, [...NAMESPACES, "--ro-bind", "/", "/", "true"]).status === 0;

/** `test`, for a test that runs these programs in the sandbox. Without them it fails in CI, and is skipped elsewhere. */
export function testWith(...programs: string[]): (name: string, body: () => unknown, timeout?: number) => void {
  const missing = [...(CAN_ISOLATE ? [] : ["a working bubblewrap"]), ...programs.filter((name) => !findProgram(name))];
  return missing.length > 0
    ? testLacking(missing)
    : (name, body, timeout) => test(name, async () => void (await body()), timeout);
}

/** Runs the words as a command, and returns its status and output. One scratch folder takes one run at a time. */
export async function runIsolated(scratch: Scratch, words: string[], how: Isolation = {}): Promise<Result> {
  if (!BWRAP) throw new Error("bubblewrap is not installed: run tests/real/install.sh");
  const env = { PATH: REAL_PATH, HOME: scratch.home, TMPDIR: scratch.temp, LANG: "C.UTF-8", ...how.env };
  const args = [
    ...[...NAMESPACES, "--die-with-parent", "--new-session"],
    ...mounts(scratch, how.readable ?? []),
    ...["--chdir", how.cwd ?? scratch.project, "--"],
    ...(IS_ROOT ? AS_NOBODY : []),
    ...words,
  ];
  if (IS_ROOT) giveTo(NOBODY, scratch);
  try {
    const child = spawn(BWRAP, args, { env, timeout: how.timeoutMs ?? 60_000, killSignal: "SIGKILL" });
    const result = finished(child);
    child.stdin.end(how.input ?? "");
    return await result;
  } finally {
    // Git refuses a repository that another user owns.
    if (IS_ROOT) giveTo(0, scratch);
  }
}

function mounts(scratch: Scratch, readable: string[]): string[] {
  const nodeFolders = ["bin", "lib"].map((name) => join(dirname(NODE), "..", name));
  return [
    ...[...SOFTWARE, ...nodeFolders.filter((folder) => !folder.startsWith("/usr/"))].flatMap(showSoftware),
    ...["--dir", RUNTIMES.folder],
    ...Object.entries(RUNTIMES.files).flatMap(([name, file]) => ["--ro-bind", file, join(RUNTIMES.folder, name)]),
    ...["--proc", "/proc", "--dev", "/dev"],
    ...[...parents(scratch.root), "--bind", scratch.root, scratch.root],
    ...readable.flatMap((path) => [...parents(path), "--ro-bind", path, path]),
    ...["--remount-ro", "/dev", "--remount-ro", "/"],
  ];
}

function showSoftware(path: string): string[] {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  if (!entry) return [];
  return entry.isSymbolicLink() ? ["--symlink", readlinkSync(path), path] : [...parents(path), "--ro-bind", path, path];
}

/** Left to itself, bubblewrap makes the folders above a mount point private. */
function parents(path: string): string[] {
  const parent = dirname(path);
  return parent === "/" ? [] : [...parents(parent), "--dir", parent];
}

function giveTo(uid: number, scratch: Scratch): void {
  execFileSync("chown", ["-hR", `${uid}:${uid}`, scratch.root]);
}
