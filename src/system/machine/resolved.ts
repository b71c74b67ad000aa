// Finds the work that has been done by hand in an unfinished merge, rebase, cherry-pick, revert or am.

import { attempt } from "../../base/memo.ts";
import { join } from "../../base/paths.ts";
import type { Change } from "../../base/world.ts";
import type { Disk } from "../io/disk.ts";
import { gitFolder } from "./repository.ts";

/** Aborting one of these keeps the edits that are not staged. */
const MERGES = ["MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD"];
/** Aborting one of these resets the whole work tree. */
const REBASES = ["rebase-merge", "rebase-apply"];

/** The fields that a git command prints, or undefined if it fails. */
type Query = (...args: string[]) => readonly string[] | undefined;

/** The paths among `changes` that an abort would reset, and that git's own merge did not leave as they are. */
export function resolvedPaths(disk: Disk, repository: string, changes: readonly Change[], query: Query): string[] {
  const folder = gitFolder(disk, repository);
  const has = (name: string): boolean => !!folder && disk.type(join(folder, name)) !== undefined;
  const isRebase = REBASES.some(has);
  if (!isRebase && !MERGES.some(has)) return [];
  const kinds = ["staged", "conflicts", ...(isRebase ? ["unstaged"] : [])];
  const atRisk = changes.filter(({ kind }) => kinds.includes(kind));
  /** Each field ends in a path, after its last column. */
  const pathsIn = (fields: readonly string[], columns: RegExp): Set<string> =>
    new Set(fields.map((field) => join(repository, field.replace(columns, ""))));

  // AUTO_MERGE is the tree as git's merge left it, with its conflict markers.
  const differences = query("diff-index", "-z", "--numstat", "--no-renames", "--ignore-submodules", "AUTO_MERGE", "--");
  if (differences) {
    const edited = pathsIn(differences, /^[^\t]*\t[^\t]*\t/);
    return atRisk.map(({ path }) => path).filter((path) => edited.has(path));
  }

  // `git am` and older versions of git record no such tree.
  const wasConflicted = pathsIn(query("ls-files", "-z", "--resolve-undo") ?? [], /^[^\t]*\t/);
  const hasConflicts = atRisk.some(({ kind }) => kind === "conflicts");
  const isResolved = ({ kind, path }: Change): boolean => {
    if (kind === "conflicts") return !/^<{7} /m.test(attempt(() => disk.read(path)) ?? "");
    return kind === "unstaged" || !hasConflicts || wasConflicted.has(path);
  };
  return atRisk.filter(isResolved).map(({ path }) => path);
}
