// Path globs, against a resolved path.

import { below, isWithin, realPath } from "../../base/paths.ts";
import { isKnown, mayBeAnyText, withPlainNames } from "../../base/text/holes.ts";
import { and, MAYBE, NO, or, some, type Truth, truth, YES } from "../../base/truth.ts";
import type { World } from "../../base/world.ts";
import type { GlobPattern } from "../../policy/model.ts";
import type { MatchState, PathExtent } from "../model/context.ts";
import { searchFolder } from "./folder-search.ts";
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
    if (target.only || target.contents) {
      const inside = searchFolder(target, state, (inner) => matchBelow(glob, real, inner.path, state));
      return or(result, and(inside, MAYBE));
    }
    return real !== path && isWithin(path, real, world.ignoresCase) && world.type(real) ? MAYBE : result;
  });
}
