// What a repository's own files say, without starting git.

import { attempt } from "../../base/memo.ts";
import { baseName, join, parentOf } from "../../base/paths.ts";
import type { Disk } from "../io/disk.ts";

/** The folder with this checkout's HEAD. In a worktree or submodule, `.git` is a file that names it. */
export function gitFolder(disk: Disk, checkout: string): string | undefined {
  const entry = disk.real(".git", checkout);
  if (disk.type(entry) === "directory") return entry;
  const named = /^gitdir: (.+)/.exec(disk.line(entry) ?? "")?.[1];
  return named && disk.real(named, checkout);
}

/** The worktree that a folder in `.git/worktrees` describes, provided that it points back. */
function worktreeOf(disk: Disk, record: string): string | undefined {
  const named = disk.line(join(record, "gitdir"));
  const checkout = named && parentOf(disk.real(named, record));
  return checkout && gitFolder(disk, checkout) === record ? checkout : undefined;
}

/** The checkout, then the main one and the other worktrees of its repository. */
export function checkoutsOf(disk: Disk, checkout: string): string[] {
  const own = gitFolder(disk, checkout);
  if (!own) return [checkout];
  const isLinked = baseName(parentOf(own)) === "worktrees" && worktreeOf(disk, own) === checkout;
  // Anyone can write a `.git` file that names another repository. Only that repository can confirm it.
  if (!isLinked && own !== join(checkout, ".git")) return [checkout];
  const common = isLinked ? parentOf(parentOf(own)) : own;
  const records = join(common, "worktrees");
  const linked = disk.type(records) ? disk.list(records).map(({ name }) => worktreeOf(disk, join(records, name))) : [];
  const main = baseName(common) === ".git" ? parentOf(common) : undefined;
  return [...new Set([checkout, main, ...linked])].filter((folder) => folder !== undefined);
}

/** Undefined when HEAD is detached. */
export function branchInHead(disk: Disk, checkout: string): string | undefined {
  const folder = gitFolder(disk, checkout);
  return folder && /^ref: refs\/heads\/(.+)/.exec(disk.line(join(folder, "HEAD")) ?? "")?.[1];
}

/** The full name that a branch's or tag's leads to, or "" if there is none. Undefined where only git can tell. */
export function refInFiles(disk: Disk, checkout: string, name: string, mayFollow = true): string | undefined {
  const folder = join(checkout, ".git");
  const isPlain = /^refs\/(heads|tags|remotes)(\/[\w-]+(\.[\w-]+)*)+$/.test(name);
  if (!isPlain || disk.type(join(folder, "refs/heads")) !== "directory") return undefined;
  const type = disk.type(join(folder, name));
  if (type === "link") return undefined;
  if (type === "file") {
    const line = disk.line(join(folder, name)) ?? "";
    if (/^[\da-f]{40,}$/.test(line)) return name;
    return mayFollow && line.startsWith("ref: ") ? refInFiles(disk, checkout, line.slice(5), false) : undefined;
  }
  const packed = join(folder, "packed-refs");
  const text = disk.type(packed) ? attempt(() => disk.read(packed)) : "";
  return text && (text.includes(` ${name}\n`) ? name : "");
}
