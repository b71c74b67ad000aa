// Follows `git add`, `git commit` and `git stash`, so that a later reset or clean is known to lose nothing.

import type { Change } from "../../base/world.ts";
import type { Profile, SavedWork } from "../state/actions.ts";
import type { CallSite } from "../state/scope.ts";

type Kinds = readonly Change["kind"][];

const TRACKED: Kinds = ["staged", "unstaged", "conflicts", "resolved"];

const union = (...lists: Kinds[]): Kinds => [...new Set(lists.flat())].sort();

/** What is saved once the call has succeeded, or undefined if it adds nothing. It notes a call that may unstage work. */
export function savedBy({ scope, state, cwd }: CallSite, { effects }: Profile): SavedWork | undefined {
  const tidying = effects.filter(({ verb }) => verb === "tidy");
  if (tidying.length === 0 || scope.remote) return undefined;
  // Each reading of the words has an effect of its own, and all must agree.
  const does = (option: string): boolean => tidying.every(({ options }) => options[option]);
  const { line } = scope;
  const before = state.saved?.cwd === cwd ? state.saved : undefined;
  const taken = does("untracked") ? union(TRACKED, ["untracked"]) : TRACKED;
  const staged = line.mayHaveUnstaged ? [] : union(["staged"], before?.staged ?? []);
  const kept = before?.kept ?? [];
  const { variables } = state;

  if (does("stages")) {
    line.mayHaveUnstaged = false;
    return { cwd, variables, staged: union(staged, taken), kept };
  }
  line.mayHaveUnstaged ||= does("saves") || !does("shelves");
  if (!does("saves") && !does("commits")) return undefined;
  return { cwd, variables, staged: [], kept: union(kept, staged, does("saves") ? taken : []) };
}
