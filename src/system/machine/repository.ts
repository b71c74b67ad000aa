// What a repository's own files say, without starting git.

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
