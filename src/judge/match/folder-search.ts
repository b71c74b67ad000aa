// Looks through a folder for what a recursive command would reach.

import { baseName, join, realPath } from "../../base/paths.ts";
import { mayBeAnyPath } from "../../base/text/holes.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import { MAYBE, NO, or, type Truth, YES } from "../../base/truth.ts";
import type { MatchState, PathExtent } from "../model/context.ts";

const MAX_ENTRIES = 20_000;

/** One list of plain words in braces, as in `*.{ts,tsx}`, spelt out. To some programs the braces are part of the name. */
function alternatives(pattern: string): string[] {
  const [, start, list, end] = /^([^{}[\\]*)\{([\w.-]+(?:,[\w.-]+)+)\}([^{}]*)$/.exec(pattern) ?? [];
  return list ? [...list.split(","), `?${list}?`].map((word) => start + word + end) : [pattern];
}

/** Whether a name passes the target's filter. Case is ignored, since some filters ignore it. */
export function filterOf({ only }: PathExtent): (name: string) => boolean {
  const patterns = only?.flatMap(alternatives);
  // Nested braces and negations are beyond a test of one name, and let everything through.
  if (!patterns || patterns.some((pattern) => /^!|[{\uFDD0-\uFDEF]/.test(pattern))) return () => true;
  const tests = patterns.map((pattern) => wildcard((baseName(pattern) || "*").toLowerCase()));
  return (name) => tests.some((test) => test(name.toLowerCase()));
}

export function noteLost(state: MatchState, path: string): void {
  state.lost ??= [];
  state.lost.push(path);
}

/** Whether the target, or anything below it that its filters let through, passes the test. */
export function searchFolder(target: PathExtent, state: MatchState, test: (inner: PathExtent) => Truth): Truth {
  const { world, budget } = state.context;
  if (target.remote || mayBeAnyPath(target.path)) return MAYBE;
  const passes = filterOf(target);
  const visit = (path: string): Truth => {
    const result = test({ path });
    if (result === YES) noteLost(state, path);
    return result;
  };
  if (world.type(target.path) !== "directory") return world.type(target.path) ? visit(target.path) : NO;

  let result: Truth = NO;
  let left = MAX_ENTRIES;
  const folders: [string, boolean][] = [[target.path, !target.only]];
  for (const [folder, taken] of folders) {
    for (const { name, type } of world.list(folder)) {
      if (left-- === 0) return or(result, MAYBE);
      budget.spend(1);
      if (target.visible && name.startsWith(".")) continue;
      const path = join(folder, name);
      const reached = taken || passes(name);
      if (reached && (type !== "directory" || !taken)) result = or(result, visit(path));
      if (reached && type === "link" && target.access === "read") result = or(result, visit(realPath(world, path)));
      if (result === YES) return YES;
      if (type === "directory" && state.context.isIn("vendored", { path }, state) !== YES)
        folders.push([path, reached]);
    }
  }
  return result;
}
