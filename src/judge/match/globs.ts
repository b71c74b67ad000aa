// Path globs, against a resolved path.

import { below, isWithin, realPath } from "../../base/paths.ts";
import { isKnown, isWild, withPlainNames } from "../../base/text/holes.ts";
import { and, MAYBE, NO, or, some, type Truth, truth, YES } from "../../base/truth.ts";
import type { World } from "../../base/world.ts";
import type { GlobPattern } from "../../policy/model.ts";
import type { Reach, Subject } from "../model/context.ts";
import { holds } from "./folder-search.ts";
import { matchSource } from "./text.ts";

function foldersOf({ folder }: GlobPattern, world: World, remote: boolean): readonly string[] {
  if (folder[0] === "/") return [folder];
  const rest = folder.slice(1);
  if (folder[0] === ".") return remote ? [] : world.projects.map((project) => project + rest);
  if (remote) return [`/~${rest}`];
  return world.home ? [world.home + rest] : [];
}

function matchBelow(glob: GlobPattern, folder: string, path: string, { court }: Subject): Truth {
  const { ignoresCase } = court.world;
  const rest = below(folder, path, ignoresCase);
  if (rest === undefined) return NO;
  if (!glob.rest) return truth(glob.rest === "" || rest === "");
  const text = withPlainNames(rest);
  if (glob.needle && isKnown(text) && !text.toLowerCase().includes(glob.needle)) return NO;
  return matchSource(glob.rest, ignoresCase ? "i" : "", !!glob.native, text, court.budget);
}

export function matchGlob(glob: GlobPattern, target: Reach, subject: Subject): Truth {
  const { path, alias, remote = false } = target;
  const { world } = subject.court;
  if (isWild(path)) return MAYBE;
  return some(foldersOf(glob, world, remote), (folder) => {
    const byName = alias ? matchBelow(glob, folder, alias, subject) : NO;
    if (glob.native) return or(byName, matchBelow(glob, folder, path, subject));
    const real = remote ? folder : realPath(world, folder);
    // A link out of an allowed folder must not be allowed, nor a denied name pass.
    const result = or(and(byName, MAYBE), matchBelow(glob, real, path, subject));
    if (result === YES || !target.recursive || target.access === "list") return result;
    if (target.only || target.contents) {
      const inside = holds(target, subject, (inner) => matchBelow(glob, real, inner.path, subject));
      return or(result, and(inside, MAYBE));
    }
    return real !== path && isWithin(path, real, world.ignoresCase) && world.type(real) ? MAYBE : result;
  });
}
