// Follows `git add`, `git commit` and `git stash`, so that a later reset or clean is known to lose nothing.

import { isKnown } from "../../base/text/holes.ts";
import type { Effect, Profile, SavedChanges, SavedWork } from "../state/actions.ts";
import { locate } from "../state/files.ts";
import type { CallSite } from "../state/scope.ts";

type Changes = readonly SavedChanges[];

const TRACKED: readonly SavedChanges["kind"][] = ["staged", "unstaged", "conflicts", "resolved"];

/** Counting further would keep the states of a loop apart for ever. */
const MAX_STAGINGS = 8;

/** Sorted, so that equal states can be told. */
function union(...lists: Changes[]): Changes {
  const byKey = new Map(lists.flat().map((changes) => [`${changes.kind} ${changes.below ?? ""}`, changes]));
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, changes]) => changes);
}

/** The paths to which the call is limited, or [undefined] if it takes the whole repository. */
function pathsOf({ scope, cwd }: CallSite, [effect, ...others]: readonly Effect[]): (string | undefined)[] {
  const only = effect?.options.only;
  if (others.length > 0) return [effect, ...others].some((each) => each?.options.only) ? [] : [undefined];
  if (!only) return [undefined];
  return only.flatMap(({ text }) => {
    const [place, other] = isKnown(text) ? locate(scope.line.disk, cwd, text, false, false) : [];
    return place && !other && !place.recursive ? [place.path] : [];
  });
}

/** What is saved once the call has succeeded, or undefined if it adds nothing. It notes a call that may unstage work. */
export function savedBy(site: CallSite, { effects }: Profile): SavedWork | undefined {
  const { scope, state, cwd } = site;
  const tidying = effects.filter(({ verb }) => verb === "tidy");
  if (tidying.length === 0 || scope.remote) return undefined;
  // Each reading of the words has an effect of its own, and all must agree.
  const does = (option: string): boolean => tidying.every(({ options }) => options[option]);
  const { line } = scope;
  const before = state.saved?.cwd === cwd ? state.saved : undefined;
  const paths = does("stages") || does("saves") ? pathsOf(site, tidying) : [undefined];
  const isWhole = paths.includes(undefined);
  const kinds = does("untracked") ? [...TRACKED, "untracked" as const] : TRACKED;
  const taken = paths.flatMap((below) => kinds.map((kind) => ({ kind, below })));
  const staged = line.mayHaveUnstaged ? [] : union([{ kind: "staged" }], before?.staged ?? []);
  const kept = before?.kept ?? [];
  const { variables } = state;

  if (does("stages")) {
    if (isWhole) line.mayHaveUnstaged = false;
    return { cwd, variables, staged: union(staged, taken), kept };
  }
  line.mayHaveUnstaged ||= does("saves") || !does("shelves");
  if (!does("saves") && !does("commits")) return undefined;
  // Saving some paths adds nothing to the index, which then holds work of the line's staging only if it did before.
  const isSettled = isWhole
    ? does("commits")
    : (before?.committedAt ?? 0) + (does("shelves") ? 1 : 0) === line.stagings;
  const committedAt = isSettled && line.stagings <= MAX_STAGINGS ? line.stagings : undefined;
  if (!isWhole) return { cwd, variables, staged: [], kept: union(kept, taken), committedAt };
  return { cwd, variables, staged: [], kept: union(kept, staged, does("saves") ? taken : []), committedAt };
}
