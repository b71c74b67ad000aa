// Asks git what a command would destroy for good.

import { absolute, below, isWithin, parentOf, realPath, repositoryOf } from "../../base/paths.ts";
import { isKnown, mayBeAnyPath } from "../../base/text/holes.ts";
import { MAYBE, NO, or, type Truth, YES } from "../../base/truth.ts";
import type { Change } from "../../base/world.ts";
import type { Word } from "../../shell/state/actions.ts";
import type { MatchState, PathExtent } from "../model/context.ts";
import { filterOf, noteLost, searchFolder } from "./folder-search.ts";

/** These point git at a repository, tree or index other than the one that was asked. */
const REDIRECTS = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

const isRebuilt = (kind: Change["kind"], path: string, state: MatchState): boolean =>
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

/** Whether changes of these kinds lie under the paths, or anywhere in the repository if there are none. */
export function losesChanges(kinds: readonly string[], paths: readonly Word[], state: MatchState): Truth {
  const { world } = state.context;
  const doubt = (): Truth => {
    state.doubtful = true;
    return MAYBE;
  };
  // Conflicts are resolved between commands, so what the line itself does, here or elsewhere, adds none.
  const onlyResolved = kinds.length === 1 && kinds[0] === "resolved";
  if (state.remote) return onlyResolved ? NO : YES;
  if (!isKnown(state.cwd)) return doubt();
  const cwd = realPath(world, state.cwd);
  const repository = repositoryOf(world, cwd);
  if (repository === undefined) return onlyResolved ? NO : YES;
  const mayHaveEdited = !onlyResolved && !!state.call?.mayHaveEdited;
  if (kinds.includes("stashes") && (mayHaveEdited || world.hasStashes(repository) !== false)) return YES;
  const mayHaveStaged = state.call?.mayHaveStaged && (kinds.includes("staged") || kinds.includes("stashes"));
  const atRisk = mayHaveStaged ? [...kinds, "staged", "unstaged", "untracked"] : kinds;
  const isRedirected = REDIRECTS.some((name) => state.call?.variables.has(name));
  if (atRisk.every((kind) => kind === "stashes")) return isRedirected ? doubt() : NO;
  const changes = world.changes(repository);
  if (!changes) {
    noteLost(state, "git could not say which");
    return YES;
  }

  const roots = paths.map(({ text }) =>
    isKnown(text) && !/^:|[*?[\\]/.test(text) ? realPath(world, absolute(cwd, text), false) : repository,
  );
  const touches = (path: string): boolean =>
    roots.length === 0 ||
    roots.some((root) => isWithin(root, path, world.ignoresCase) || isWithin(path, root, world.ignoresCase));
  // Undoing a deletion loses nothing.
  const isWork = ({ kind, path }: Change): boolean =>
    kind === "unstaged" ? !!world.type(path) : !isRebuilt(kind, path, state);
  const lost = changes.filter((change) => atRisk.includes(change.kind) && touches(change.path) && isWork(change));
  for (const { path } of lost) noteLost(state, path);
  const maybeSaved = state.call?.mayHaveSaved && !mayHaveEdited && kinds.includes("unstaged");
  if (lost.length > 0 && (maybeSaved || paths.some(({ text }) => !isKnown(text)))) return doubt();
  if (lost.length > 0) return YES;
  if (!mayHaveEdited) return isRedirected ? doubt() : NO;
  noteLost(state, "any that an earlier part of the line makes");
  // What a build has done to a clean file is for a person to judge.
  const isClean = (root: string): boolean => world.type(root) === "file" && !state.call?.disk.wasWritten(root);
  return roots.length > 0 && roots.every(isClean) && !changes.some(({ path }) => touches(path)) ? doubt() : YES;
}
