// What a recursive read surely passes over: dot files, excluded folders, and what git ignores or does not track.

import { below, isWithin, join, parentOf, repositoryOf, upwards } from "../../base/paths.ts";
import { isKnown } from "../../base/text/holes.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import { NO } from "../../base/truth.ts";
import type { MatchState, PathExtent } from "../model/context.ts";
import { filterOf } from "./folder-search.ts";

/** Whether reading the target cannot reach `path`, which lies below it, nor anything in `path`. False if in doubt. */
export function isLeftOut(target: PathExtent, path: string, state: MatchState): boolean {
  const { world } = state.context;
  const names = below(target.path, path, world.ignoresCase)?.split("/");
  if (target.access !== "read" || target.remote || !names?.[0]) return false;
  if (target.visible && names.some((name) => name.startsWith("."))) return true;
  // A filter brings back the excluded or ignored names that it matches.
  const named = target.only ? names.findIndex(filterOf(target)) : -1;
  const unnamed = named < 0 ? names : names.slice(0, named);
  const folders = world.type(path) === "directory" ? unnamed : unnamed.slice(0, names.length - 1);
  if (target.except?.some((pattern) => isKnown(pattern) && folders.some(wildcard(pattern)))) return true;
  if (target.tracked) return isUntracked(target, path, state);
  if (!target.unignored) return false;
  return unnamed.length > 0 && isIgnoredBelow(target, join(target.path, unnamed.join("/")), state);
}

function isUntracked(target: PathExtent, path: string, { context: { world }, call }: MatchState): boolean {
  const repository = repositoryOf(world, target.path);
  if (repository === undefined) return false;
  // Git calls no folder ignored that holds a tracked file.
  if (world.isIgnored(repository, path)) return true;
  if (!call || call.mayHaveStaged || call.mayHaveEdited) return false;
  return !!world.changes(repository)?.some((change) => change.kind === "untracked" && isWithin(change.path, path));
}

function isIgnoredBelow(target: PathExtent, path: string, state: MatchState): boolean {
  const { world } = state.context;
  const repository = repositoryOf(world, target.path);
  // Inside another repository, the outer one's rules no longer count.
  if (repository === undefined || repositoryOf(world, parentOf(path)) !== repository) return false;
  const mayOverride = (folder: string): boolean =>
    !!state.call?.disk.wasWritten(join(folder, ".gitignore")) ||
    world.list(folder).some(({ name }) => name[0] === "." && state.context.isIn("ignore-file", name, state) !== NO);
  if (upwards(parentOf(path)).some((folder) => isWithin(repository, folder) && mayOverride(folder))) return false;
  // A folder that the command names is searched even if it is ignored.
  const isStartIgnored = target.path !== repository && world.isIgnored(repository, target.path) !== false;
  return !isStartIgnored && !!world.isIgnored(repository, path);
}
