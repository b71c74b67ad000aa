// Asks git what deleting or replacing a path would destroy for good.

import { memoised } from "../../base/memo.ts";
import { baseName, below, isWithin, parentOf, realPath, repositoryOf } from "../../base/paths.ts";
import { isKnown, mayBeAnyPath } from "../../base/text/holes.ts";
import { and, MAYBE, NO, or, type Truth, truth, YES } from "../../base/truth.ts";
import type { Change } from "../../base/world.ts";
import type { Pattern } from "../../policy/model.ts";
import type { Invocation, SavedChanges } from "../../shell/state/actions.ts";
import { GIT_FAILED, type MatchState, type PathExtent } from "../model/context.ts";
import { filterOf, searchFolder } from "./folder-search.ts";

/** Whether it is build output, which a build brings back. */
export const isRebuilt = (kind: Change["kind"], path: string, state: MatchState): boolean =>
  kind === "ignored" && state.context.isIn("build", { path }, state) === YES;

/** Whether one of the variables points git at another repository, tree or index. */
export function isRedirected(variables: Invocation["variables"] | undefined, { context }: MatchState): boolean {
  const list = context.policy.builtIn.place("redirects-git");
  return typeof list === "object" && list.t === "set" && list.texts.some((name) => variables?.has(name));
}

/** The changes that an earlier part of the line has surely committed or stashed in this repository. */
export function keptChanges(repository: string, state: MatchState): readonly SavedChanges[] {
  const { world } = state.context;
  const saved = state.call?.saved;
  if (!saved || !isKnown(saved.cwd) || isRedirected(saved.variables, state)) return [];
  return repositoryOf(world, realPath(world, saved.cwd)) === repository ? saved.kept : [];
}

/** Whether the change is among those kept. Neither a commit nor a stash takes in the files of another repository. */
export const isKept = ({ kind, path }: Change, kept: readonly SavedChanges[], state: MatchState): boolean =>
  kept.some((saved) => saved.kind === kind && (!saved.below || isWithin(saved.below, path))) &&
  (kind !== "untracked" || !mayHoldRepository(path, state));

/** One more than a guard's reason names, so that it can say "and more". */
const WANTED = 6;

type Test = (inner: PathExtent) => Truth;

/** Whether the pattern matches nothing but what git ignores. */
export function needsIgnored(pattern: Pattern): boolean {
  if (typeof pattern === "string") return false;
  if (pattern.t === "and") return pattern.items.some(needsIgnored);
  return pattern.t === "in" && pattern.places.every((place) => place === "ignored");
}

/**
 * Whether the target holds something that passes the test, and that neither git nor a build brings back.
 * With `onlyIgnored`, no other file can pass. Git lists each ignored path, so untracked folders need no test of every file.
 */
export function holdsUnsaved(target: PathExtent, state: MatchState, test: Test, onlyIgnored = false): Truth {
  const { world, budget } = state.context;
  const { path } = target;
  if (target.remote || mayBeAnyPath(path)) return MAYBE;
  if (!world.type(path)) return NO;
  // A repository inside another is, as a whole, something that the outer one cannot bring back.
  const repository = repositoryOf(world, target.contents || target.only ? path : parentOf(path));
  if (repository === undefined) return searchWithoutGit(target, state, test, NO);
  const changes = world.changes(repository);
  if (!changes) {
    state.cutShort = GIT_FAILED;
    return searchWithoutGit(target, state, test, MAYBE);
  }

  const kept = state.call?.mayHaveEdited ? [] : keptChanges(repository, state);
  const passes = filterOf(target);
  // One listing answers for all the untracked files of a folder, which may be very many.
  const filesIn = memoised(
    (folder) => new Set(world.list(folder).flatMap(({ name, type }) => (type === "file" ? name : []))),
  );
  const noted = state.lost?.length ?? 0;
  let result: Truth = NO;
  for (const change of changes) {
    budget.spend(0.25);
    const rest = below(path, change.path, world.ignoresCase);
    if (rest === undefined && !isWithin(change.path, path, world.ignoresCase)) continue;
    if (isKept(change, kept, state)) continue;
    const deeper = rest ? change.path : path;
    const isFile = !!rest && filesIn(parentOf(deeper)).has(baseName(deeper));
    if (onlyIgnored && change.kind !== "ignored" && (isFile || !mayHoldRepository(deeper, state))) continue;
    if (isRebuilt(change.kind, deeper, state) || (target.visible && rest?.startsWith("."))) continue;
    const taken = !target.only || !!rest?.split("/").some(passes);
    if (!taken && rest && (isFile || world.type(deeper) !== "directory")) continue;
    const wanted = WANTED - ((state.lost?.length ?? 0) - noted);
    if (result === YES && wanted <= 0) break;
    result = or(result, searchFolder({ path: deeper, only: taken ? undefined : target.only }, state, test, wanted));
  }
  return result;
}

/** Whether another repository may lie in the folder. Git does not look into one, so it says nothing of what is there. */
function mayHoldRepository(folder: string, state: MatchState): boolean {
  if (state.context.world.type(folder) !== "directory") return false;
  const search = { ...state, lost: undefined };
  return searchFolder({ path: folder, only: [".git"] }, search, ({ path }) => truth(path.endsWith("/.git"))) !== NO;
}

/** With no word from git, every file counts. `inBuild` is how sure that is of one that is only named like build output. */
function searchWithoutGit(target: PathExtent, state: MatchState, test: Test, inBuild: Truth): Truth {
  return searchFolder(target, state, (inner) => {
    const atMost = isRebuilt("ignored", inner.path, state) ? inBuild : YES;
    return atMost === NO ? NO : and(atMost, test(inner));
  });
}
