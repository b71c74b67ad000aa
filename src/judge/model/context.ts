// What one judgement has to hand, and the state in which one rule is tested.
//
// A JudgeContext lasts for a request and changes only in its budget and new checkouts. A MatchState lasts for one rule on one
// reading of one action: forms read the action from it, and leave there what the vote needs besides the answer.
// Each rule starts from a fresh copy, so nothing that one rule finds reaches another.
//
// Testing `(loses :unstaged)` reads `call` and `cwd`, and leaves in `lost` the files that the guard's reason names.

import type { Budget } from "../../base/limits.ts";
import type { Truth } from "../../base/truth.ts";
import type { World } from "../../base/world.ts";
import type { Settings } from "../../policy/settings.ts";
import type { FileAccess, Invocation, Target, VariableUse, Word } from "../../shell/state/actions.ts";
import type { DiskOverlay } from "../../shell/state/overlay.ts";
import type { Reading } from "../arguments/split.ts";
import type { PolicySet } from "./request.ts";
import type { Activity, Ruling } from "./verdict.ts";

export type Facts = Readonly<Record<string, readonly string[]>>;

export interface JudgeContext {
  readonly policy: PolicySet;
  readonly world: World;
  readonly settings: Settings;
  readonly budget: Budget;
  /** The disk as it is before the line runs. */
  readonly disk: DiskOverlay;
  /** The worktrees that the line makes. None of them exists yet. */
  newCheckouts?: readonly string[];
  /** The most that the permission mode lets the defaults approve. */
  readonly approves: Activity;
  readonly defaultsOnly: boolean;
  /** Those that may approve in this request, and the work that they may take. */
  readonly extras: { readonly names: readonly string[]; readonly budget: Budget };
  /** `isIn` of match/patterns.ts, for the searches that it calls itself. */
  isIn(place: string, value: string | PathExtent, state: MatchState): Truth;
}

/** A path, with how much of what lies below it is meant. */
export type PathExtent = Target &
  Partial<
    Pick<
      FileAccess,
      "access" | "recursive" | "contents" | "only" | "visible" | "tracked" | "unignored" | "except" | "patterns"
    >
  >;

/** One test of one rule. Forms read the first part and leave their findings in the second. */
export interface MatchState {
  readonly context: JudgeContext;
  readonly cwd: string;
  readonly remote: boolean;
  /** Behind sudo, ssh or a container. */
  readonly readsOnly?: boolean;
  /** The call, or the call that the file, variable or finding belongs to. */
  readonly call?: Invocation;
  readonly reading?: Reading;
  readonly file?: FileAccess;
  readonly target?: PathExtent;
  readonly variable?: VariableUse;
  readonly value?: string;
  readonly input?: Readonly<Record<string, unknown>>;
  /** Judges words as a command: all from the first on if `onward`, else just these. */
  readonly recurse?: (words: readonly Word[], onward: boolean, bound: Facts) => Ruling | undefined;
  readonly facts?: Facts;

  /** Facts that patterns have recorded. */
  bound?: Facts;
  /** Whether each of those was recorded only by a pattern that may not match. */
  doubted?: Readonly<Record<string, boolean>>;
  /** The rule asked which wrapper the action stands behind. */
  sawWrapper?: boolean;
  /** The files that would be lost. */
  lost?: string[];
  /** The indexes of the words that a literal pattern matched. */
  matchedWords?: number[];
  /** What would be lost is not known. */
  doubtful?: boolean;
  /** Why some test could not be finished: a limit was reached, or git gave no answer. A guard in doubt then asks. */
  cutShort?: string;
  /** An option came with several values, of which only some match. */
  mixed?: boolean;
}

/** A cause for `cutShort`. */
export const GIT_FAILED = "git gave no answer";

/** Both sets of facts, with the values of a shared key joined. */
export function withFacts(facts: Facts | undefined, more: Facts | undefined): Facts {
  if (!facts || !more) return facts ?? more ?? {};
  const all = { ...facts };
  for (const [key, values] of Object.entries(more)) all[key] = [...new Set([...(facts[key] ?? []), ...values])];
  return all;
}

/** The facts written as ":key" and ":key=value". The colon may be left out. */
export function parseFacts(written: readonly string[]): Facts {
  const facts: Record<string, string[]> = {};
  for (const fact of written) {
    const equals = fact.indexOf("=");
    const key = (equals < 0 ? fact : fact.slice(0, equals)).replace(/^:?/, ":");
    facts[key] = [...(facts[key] ?? []), ...(equals < 0 ? [] : [fact.slice(equals + 1)])];
  }
  return facts;
}

/** A copy for one more rule. Listing the fields is many times quicker than a spread, and gives every copy one shape. */
export const freshMatchState = (from: MatchState, reading = from.reading, recurse = from.recurse): MatchState => ({
  context: from.context,
  cwd: from.cwd,
  remote: from.remote,
  readsOnly: from.readsOnly,
  call: from.call,
  reading,
  file: from.file,
  target: from.target,
  variable: from.variable,
  value: from.value,
  input: from.input,
  recurse,
  facts: from.facts,
  bound: from.bound,
  doubted: from.doubted,
  sawWrapper: from.sawWrapper,
  lost: from.lost,
  matchedWords: from.matchedWords,
  doubtful: from.doubtful,
  cutShort: from.cutShort,
  mixed: from.mixed,
});
