// Asks git which uncommitted changes a command such as `git reset --hard` would discard.

import { absolute, isWithin, realPath, repositoryOf } from "../../base/paths.ts";
import { isKnown } from "../../base/text/holes.ts";
import { MAYBE, NO, type Truth, YES } from "../../base/truth.ts";
import type { Change } from "../../base/world.ts";
import type { Word } from "../../shell/state/actions.ts";
import type { MatchState } from "../model/context.ts";
import { noteLost } from "./folder-search.ts";
import { isKept, isRebuilt, isRedirected, keptChanges } from "./unsaved-work.ts";

/** A MAYBE about which a guard asks. */
function doubt(state: MatchState): Truth {
  state.doubtful = true;
  return MAYBE;
}

/** Whether changes of these kinds lie under the paths, or anywhere in the repository if there are none. */
export function losesChanges(kinds: readonly string[], paths: readonly Word[], state: MatchState): Truth {
  const { call } = state;
  const { world } = state.context;
  // Conflicts are resolved between commands, so what the line itself does, here or elsewhere, adds none.
  const onlyResolved = kinds.length === 1 && kinds[0] === "resolved";
  if (!state.remote && !isKnown(state.cwd)) return doubt(state);
  const repository = state.remote ? undefined : repositoryOf(world, realPath(world, state.cwd));
  if (repository === undefined) return onlyResolved ? NO : YES;
  const mayHaveEdited = !onlyResolved && !!call?.mayHaveEdited;
  if (kinds.includes("stashes") && (mayHaveEdited || world.hasStashes(repository) !== false)) return YES;
  const nothingFound = (): Truth => (isRedirected(call?.variables, state) ? doubt(state) : NO);
  const kept = mayHaveEdited || kinds.includes("stashes") ? [] : keptChanges(repository, state);
  // A stash leaves nothing staged.
  const hasStashedAll = call?.mayHaveSaved && kept.some(({ kind, below }) => kind === "unstaged" && !below);
  const isIndexClean = hasStashedAll || (call?.hasCommittedIndex && kept.length > 0);
  const atRisk = isIndexClean ? kinds : kindsAtRisk(kinds, state);
  if (atRisk.every((kind) => kind === "stashes")) return nothingFound();
  const changes = world.changes(repository);
  if (!changes) {
    noteLost(state, "git could not say which");
    return YES;
  }

  const roots = paths.map(({ text }) => rootOf(text, repository, state));
  const reached = changes.filter(
    ({ path }) =>
      roots.length === 0 ||
      roots.some((root, index) => overlaps(root, path, state) && mayMatch(paths[index]?.text ?? "", path, state)),
  );
  const lost = reached.filter(
    (change) => atRisk.includes(change.kind) && isWork(change, state) && !isKept(change, kept, state),
  );
  for (const { path } of lost) noteLost(state, path);
  if (lost.length > 0) {
    const maybeStashed = call?.mayHaveSaved && !mayHaveEdited && kinds.includes("unstaged");
    const maybeSaved = maybeStashed || lost.every(({ path }) => call?.disk.wasCopied(path));
    return maybeSaved || paths.some(({ text }) => !isKnown(text)) ? doubt(state) : YES;
  }
  if (!mayHaveEdited) return nothingFound();
  noteLost(state, "any that an earlier part of the line makes");
  // What a build has done to a clean file is for a person to judge.
  const isClean = (root: string): boolean => world.type(root) === "file" && !call?.disk.wasWritten(root);
  return roots.length > 0 && roots.every(isClean) && reached.length === 0 ? doubt(state) : YES;
}

/** The kinds as they were before the line ran: by now it may have staged or stashed work of any kind. */
function kindsAtRisk(kinds: readonly string[], { call }: MatchState): readonly string[] {
  const mayHaveStaged = call?.mayHaveStaged && (kinds.includes("staged") || kinds.includes("stashes"));
  return mayHaveStaged ? [...kinds, "staged", "unstaged", "untracked"] : kinds;
}

/** The path that a pathspec names, or the whole repository if it is unknown, a wildcard or magic. */
function rootOf(pathspec: string, repository: string, { context: { world }, cwd }: MatchState): string {
  if (!isKnown(pathspec) || /^:|[*?[\\]/.test(pathspec)) return repository;
  return realPath(world, absolute(realPath(world, cwd), pathspec), false);
}

/** False only for a pathspec such as `*.md`, and a file with no such ending anywhere in its path. */
const mayMatch = (pathspec: string, path: string, { context: { world } }: MatchState): boolean =>
  !/^\*\.\w+$/.test(pathspec) ||
  world.type(path) !== "file" ||
  path.toLowerCase().includes(pathspec.slice(1).toLowerCase());

const overlaps = (a: string, b: string, { context: { world } }: MatchState): boolean =>
  isWithin(a, b, world.ignoresCase) || isWithin(b, a, world.ignoresCase);

/** Undoing a deletion loses nothing, and nor does removing build output. */
const isWork = ({ kind, path }: Change, state: MatchState): boolean =>
  kind === "unstaged" ? !!state.context.world.type(path) : !isRebuilt(kind, path, state);
