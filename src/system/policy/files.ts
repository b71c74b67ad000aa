// Finds and reads the files of a policy.

import { readdirSync } from "node:fs";
import { LIMITS, pastLimit } from "../../base/limits.ts";
import { absolute, baseName, clean, isWithin, join, parentOf } from "../../base/paths.ts";
import { hasWildcards, wildcard } from "../../base/text/wildcard.ts";
import type { Owner } from "../../policy/compile/context.ts";
import { type Disk, native } from "../io/disk.ts";
import { errorCode, isMissing, readBounded } from "../io/read.ts";

/** One policy: a file and all that it loads. */
export interface Root {
  readonly owner: Exclude<Owner, "built-in">;
  readonly file: string;
  /** One more file that it starts from. */
  readonly second?: string;
  readonly home: string | undefined;
  /** No file may lie outside these folders. */
  readonly within?: readonly string[];
}

/** What the hook needs of a compiled policy. */
export interface PolicySummary {
  /** As `Table` takes it. */
  readonly text: string;
  /** The root first. */
  readonly files: readonly string[];
  /** Those in version 1, which were converted in memory. */
  readonly outdated: readonly string[];
  /** Of the names and text of all the files. */
  readonly hash: string;
}

function confine(disk: Disk, { within }: Root, path: string): void {
  if (within && !within.some((folder) => isWithin(folder, disk.real(path))))
    throw new Error(`${path} is outside the project, whose policy is not trusted yet`);
}

/** Throws an Error that says why not. */
export function readPolicy(disk: Disk, root: Root, file: string): Uint8Array {
  if (file.startsWith("~")) throw new Error(`${file} cannot be found, because HOME is not set`);
  confine(disk, root, file);
  try {
    return readBounded(native(file), LIMITS["policy size"]);
  } catch (error) {
    const code = errorCode(error);
    if (isMissing(error)) throw new Error(`${file} does not exist`);
    if (code === "EFBIG") throw new Error(`${file} is ${pastLimit("policy size")}`);
    throw code ? new Error(`${file} cannot be read (${code})`) : error;
  }
}

function expand(disk: Disk, root: Root, start: string, glob: string): string[] {
  let seen = 0;
  // A folder that cannot be listed is an error, since it may hold a deny.
  function namesIn(folder: string): string[] {
    if (disk.type(disk.real(folder)) !== "directory") return [];
    confine(disk, root, folder);
    const names = readdirSync(native(folder)).sort();
    seen += names.length;
    if (seen > LIMITS["glob expansion"]) throw new Error(`this is ${pastLimit("glob expansion")}`);
    return names;
  }
  const visible = (folder: string, pattern: string): string[] =>
    namesIn(folder)
      .filter((name) => pattern[0] === "." || name[0] !== ".")
      .filter(wildcard(pattern))
      .map((name) => join(folder, name));
  const tree = (folder: string): string[] => [
    folder,
    ...visible(folder, "*").flatMap((path) => (disk.type(path) === "directory" ? tree(path) : [])),
  ];

  let paths = [start];
  for (const name of glob.replace(/(^|\/)\*\*$/, "$&/*").split("/")) {
    const step = (path: string): string[] =>
      name === "**" ? tree(path) : hasWildcards(name) ? visible(path, name) : [join(path, name)];
    paths = [...new Set(paths.flatMap(step))];
  }
  return paths.filter((path) => disk.type(path) !== undefined && disk.type(disk.real(path)) !== "directory");
}

/** The files that `(load PATTERN)` names in the file `from`. A pattern with wildcards may name none. */
export function filesLoaded(disk: Disk, root: Root, pattern: string, from: string): string[] {
  const inHome = pattern.startsWith("~/");
  if (inHome && !root.home) throw new Error("~ has no meaning, because HOME is not set");
  const rooted = absolute("", pattern) === pattern || /^[A-Za-z]:[\\/]/.test(pattern);
  const rest = inHome ? pattern.slice(2) : rooted ? absolute("/", pattern).slice(1) : pattern;
  // `..` after a link is not the folder that the text suggests.
  const tidy = (path: string): string => (path.includes("/../") ? disk.real(path, "/", false) : clean(path));

  function under(folder: string): string[] {
    if (!hasWildcards(rest)) return [tidy(join(folder, rest))];
    const isPolicy = (path: string): boolean => path !== from && baseName(path) !== "grants.lisp";
    return expand(disk, root, folder, rest).map(tidy).filter(isPolicy);
  }
  if (inHome || rooted) return under(inHome ? (root.home as string) : "/");
  const exist = (files: string[]): boolean => files.some((file) => disk.type(file) !== undefined);
  const beside = under(parentOf(from));
  if (exist(beside) || disk.type(from) !== "link") return beside;
  // A policy that is linked from a dotfiles repository may keep its parts there.
  const besideTarget = under(parentOf(disk.real(from)));
  return exist(besideTarget) ? besideTarget : beside;
}
