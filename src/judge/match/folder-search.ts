// Looks through a folder for what a recursive command would reach.

import { LIMITS, pastLimit } from "../../base/limits.ts";
import { baseName, join, realPath } from "../../base/paths.ts";
import { isKnown, mayBeAnyPath } from "../../base/text/holes.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import { MAYBE, NO, or, type Truth, YES } from "../../base/truth.ts";
import type { MatchState, PathExtent } from "../model/context.ts";

/** Passing over a name that the filter leaves out costs this much of testing one. */
const PASSING_OVER = 0.1;

/** One list of plain words in braces, as in `*.{ts,tsx}`, expanded. To some programs the braces are part of the name. */
function alternatives(pattern: string): string[] {
  const [, start, list, end] = /^([^{}[\\]*)\{([\w.-]+(?:,[\w.-]+)+)\}([^{}]*)$/.exec(pattern) ?? [];
  return list ? [...list.split(","), `?${list}?`].map((word) => start + word + end) : [pattern];
}

/** Whether a name passes the target's filter. Case is ignored, since some filters ignore it. */
export function filterOf({ only }: PathExtent): (name: string) => boolean {
  const patterns = only?.flatMap(alternatives);
  // Nested braces and negations are beyond a test of one name, and let everything through.
  if (!patterns || patterns.some((pattern) => /^!|\{/.test(pattern) || !isKnown(pattern))) return () => true;
  const tests = patterns.map((pattern) => wildcard((baseName(pattern) || "*").toLowerCase()));
  return (name) => tests.some((test) => test(name.toLowerCase()));
}

/** Adds a file to those that a guard's reason will name. */
export function noteLost(state: MatchState, path: string): void {
  state.lost ??= [];
  state.lost.push(path);
}

type Test = (inner: PathExtent) => Truth;

/**
 * Whether the target, or anything below it that its filters let through, passes the test.
 * It stops once `wanted` matches are noted. Past its limit the answer is MAYBE, with `state.cutShort` set.
 */
export function searchFolder(target: PathExtent, state: MatchState, test: Test, wanted = 1): Truth {
  const { world, budget } = state.context;
  if (target.remote || mayBeAnyPath(target.path)) return MAYBE;
  let result: Truth = NO;
  let found = 0;
  const visit = (path: string): void => {
    const own = test({ path });
    if (own === YES) noteLost(state, path);
    if (own === YES) found++;
    result = or(result, own);
  };
  const type = world.type(target.path);
  if (type && type !== "directory") visit(target.path);
  if (type !== "directory") return result;

  const passes = filterOf(target);
  let left: number = LIMITS["folder search"];
  const folders: Folder[] = [{ path: target.path, taken: !target.only, shallow: false }];
  for (const folder of folders) {
    // `FOLDER/*` leaves out dot files at the top only.
    const skipsHidden = target.visible && (!target.contents || folder.path === target.path);
    for (const { name, type } of world.list(folder.path)) {
      if (skipsHidden && name.startsWith(".")) continue;
      const taken = folder.taken || passes(name);
      const cost = taken || type === "directory" ? 1 : PASSING_OVER;
      budget.spend(cost);
      left -= cost;
      if (left < 0) {
        state.cutShort = pastLimit("folder search");
        return or(result, MAYBE);
      }
      const path = join(folder.path, name);
      if (taken && (type !== "directory" || !folder.taken)) visit(path);
      if (taken && type === "link" && target.access === "read") visit(realPath(world, path));
      if (found >= wanted) return YES;
      if (type === "directory" && !folder.shallow)
        folders.push({ path, taken, shallow: isBesideThePoint(path, state, test) });
    }
  }
  return result;
}

interface Folder {
  readonly path: string;
  /** The filter has let it through, with all that it holds. */
  readonly taken: boolean;
  /** Only the files directly in it are looked at. */
  readonly shallow: boolean;
}

/** Deep in a dependency lie other people's test keys and histories. They count only if the folder itself is what is sought. */
const isBesideThePoint = (path: string, state: MatchState, test: Test): boolean =>
  state.context.isIn("vendored", { path }, state) === YES && test({ path }) !== YES;
