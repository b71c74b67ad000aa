// Import turns another tool's rules into policy text. Each converter in this folder takes one file's contents and
// returns an outcome for every entry in it: a form, or a note that says why there is none.
//
// The invariant: a form approves nothing that its entry did not, and stops nothing in a script or task that the other
// tool never saw. Where an ask or deny cannot be converted, the approvals that it limited are skipped with it.
//
// Example: the approval `Bash(terraform plan:*)` becomes
//   (rule "terraform" (confined) (when (words "plan" (* *)) (effect :allow)))

import type { Decision } from "../../base/decision.ts";

/** What a converter needs to know about its file and about the built-in policy. */
export interface ImportScope {
  /** The project that the file belongs to. None for the user's file. */
  readonly project?: string | undefined;
  readonly home?: string | undefined;
  /** Whether the built-in defaults approve the command. */
  covers(command: string): boolean;
  /** Whether the text is in the built-in word list of that name. */
  isListed(list: string, text: string): boolean;
}

export interface Conversion {
  /** Policy text. Without it the entry is skipped. */
  readonly form?: string;
  /** Why it is skipped, or what to know about it. */
  readonly note?: string;
  /** It approves more than it seems to. */
  readonly broad?: boolean;
  /** The program that an approval is for, or that a skipped ask or deny limited. ANY_PROGRAM if that is not known. */
  readonly program?: string;
  /** The entry has no effect in its own tool either, so nothing is lost with it. */
  readonly inert?: boolean;
}

export interface ImportOutcome extends Conversion {
  /** As the other tool spells it. */
  readonly entry: string;
  /** None for a setting that is no rule. */
  readonly decision?: Decision;
}

export const ANY_PROGRAM = "*";

/** The file is not of the kind expected, so none of it can be trusted to mean what it says. */
export class ImportError extends Error {}

/** Decoding leaves a lone surrogate for each byte of a legacy code page. */
export const UNDECODED = /[\ud800-\udfff]/u;
export const NOT_UTF8 = "it holds bytes that are not UTF-8; save the file as UTF-8";

/** Returns a reason that a policy's string can hold. */
export const readableReason = (text: string): string => text.replace(new RegExp(UNDECODED, "gu"), "?");

/** Whether it is an ask or deny that no rule carries. */
export const isLost = ({ decision, form, inert }: ImportOutcome): boolean =>
  (decision === "ask" || decision === "deny") && !form && !inert;

/** Returns the outcomes without the approvals that a lost ask or deny among `all` limited. */
export function holdBack(outcomes: readonly ImportOutcome[], all: readonly ImportOutcome[]): ImportOutcome[] {
  const nameOf = (program = ""): string => program.replace(/^.*\//, "");
  const limits = new Map(
    all.filter((each) => isLost(each) && each.program).map((each) => [nameOf(each.program), each]),
  );
  return outcomes.map((outcome) => {
    const { entry, decision, form, program } = outcome;
    const limit = decision === "allow" && form && program && (limits.get(nameOf(program)) ?? limits.get(ANY_PROGRAM));
    return limit ? { entry, decision, note: `${limit.entry} limits it, and could not be imported` } : outcome;
  });
}
