// Asks git what deleting or replacing a path would destroy for good.

import { below, isWithin, parentOf, repositoryOf } from "../../base/paths.ts";
import { mayBeAnyPath } from "../../base/text/holes.ts";
import { MAYBE, NO, or, type Truth, YES } from "../../base/truth.ts";
import type { Change } from "../../base/world.ts";
import type { MatchState, PathExtent } from "../model/context.ts";
import { filterOf, searchFolder } from "./folder-search.ts";

/** Whether it is build output, which a build brings back. */
export const isRebuilt = (kind: Change["kind"], path: string, state: MatchState): boolean =>
  kind === "ignored" && state.context.isIn("build", { path }, state) === YES;

/** Whether the target holds something that passes the test, and that neither git nor a build brings back. */
export function holdsUnsaved(target: PathExtent, state: MatchState, test: (inner: PathExtent) => Truth): Truth {
  const { world, budget } = state.context;
  const { path } = target;
  if (target.remote || mayBeAnyPath(path)) return MAYBE;
  if (!world.type(path)) return NO;
  // A repository inside another is, as a whole, something that the outer one cannot bring back.
  const repository = repositoryOf(world, target.contents || target.only ? path : parentOf(path));
  const changes = repository === undefined ? undefined : world.changes(repository);
  if (!changes)
    return searchFolder(target, state, (inner) => (isRebuilt("ignored", inner.path, state) ? NO : test(inner)));

  const passes = filterOf(target);
  let result: Truth = NO;
  for (const change of changes) {
    budget.spend(0.25);
    const rest = below(path, change.path, world.ignoresCase);
    if (rest === undefined && !isWithin(change.path, path, world.ignoresCase)) continue;
    const deeper = rest ? change.path : path;
    if (isRebuilt(change.kind, deeper, state) || (target.visible && rest?.startsWith("."))) continue;
    const taken = !target.only || !!rest?.split("/").some(passes);
    if (!taken && rest && world.type(deeper) !== "directory") continue;
    result = or(result, searchFolder({ path: deeper, only: taken ? undefined : target.only }, state, test));
    if (result === YES && (state.lost?.length ?? 0) > 20) break;
  }
  return result;
}

