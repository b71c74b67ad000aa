// Path globs, against a resolved path.

import { below, realPath } from "../../base/paths.ts";
import { isKnown, mayBeAnyText, withPlainNames } from "../../base/text/holes.ts";
import { and, MAYBE, NO, or, some, type Truth, truth, YES } from "../../base/truth.ts";
import type { World } from "../../base/world.ts";
import type { GlobPattern } from "../../policy/model.ts";
import type { MatchState, PathExtent } from "../model/context.ts";
import { filterOf, searchFolder } from "./folder-search.ts";
import { isLeftOut } from "./left-out.ts";
import { matchSource } from "./text.ts";

function foldersOf({ folder }: GlobPattern, world: World, remote: boolean): readonly string[] {
  if (folder[0] === "/") return [folder];
  const rest = folder.slice(1);
  if (folder[0] === ".") return remote ? [] : world.projects.map((project) => project + rest);
  if (remote) return [`/~${rest}`];
  return world.home ? [world.home + rest] : [];
}

function matchBelow(glob: GlobPattern, folder: string, path: string, { context }: MatchState): Truth {
  const { ignoresCase } = context.world;
  const rest = below(folder, path, ignoresCase);
  if (rest === undefined) return NO;
  if (!glob.rest) return truth(glob.rest === "" || rest === "");
  const text = withPlainNames(rest);
  if (glob.needle && isKnown(text) && !text.toLowerCase().includes(glob.needle)) return NO;
  return matchSource(glob.rest, ignoresCase ? "i" : "", !!glob.native, text, context.budget);
}

/** Whether the target matches. A person's glob may also match a folder whose recursive access reaches what it names. */
export function matchGlob(glob: GlobPattern, target: PathExtent, state: MatchState): Truth {
  const { path, alias, remote = false } = target;
  const { world } = state.context;
  if (mayBeAnyText(path)) return MAYBE;
  return some(foldersOf(glob, world, remote), (folder) => {
    const byName = alias ? matchBelow(glob, folder, alias, state) : NO;
    if (glob.native) return or(byName, matchBelow(glob, folder, path, state));
    const real = remote ? folder : realPath(world, folder);
    // A link out of an allowed folder must not be allowed, nor a denied name pass.
    const result = or(and(byName, MAYBE), matchBelow(glob, real, path, state));
    if (result === YES || !target.recursive || target.access === "list") return result;
    return or(result, and(reachesInside(glob, real, target, state), MAYBE));
  });
}

/** Whether a recursive access gets to something below its target that the glob, starting at `folder`, matches. */
function reachesInside(glob: GlobPattern, folder: string, target: PathExtent, state: MatchState): Truth {
  const { world } = state.context;
  const between = below(target.path, folder, world.ignoresCase);
  if (between && (!world.type(folder) || isLeftOut(target, folder, state))) return NO;
  if (!target.only && !target.contents) return truth(!!between);
  const test = ({ path }: PathExtent): Truth => {
    const matches = matchBelow(glob, folder, path, state);
    return matches === NO || isLeftOut(target, path, state) ? NO : matches;
  };
  if (!between) return searchFolder(target, state, test);
  // Starting at the glob's own folder, the search neither wastes its limit nor passes over a dependency.
  const names = between.split("/");
  if (target.visible && names[0]?.startsWith(".")) return NO;
  const isTaken = !target.only || names.some(filterOf(target));
  if (isTaken && test({ path: folder }) !== NO) return YES;
  if (!isTaken && world.type(folder) !== "directory") return NO;
  return searchFolder({ path: folder, access: target.access, only: isTaken ? undefined : target.only }, state, test);
}
