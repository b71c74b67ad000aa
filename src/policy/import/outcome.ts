// What becomes of each imported entry, and the pieces of policy text that the converters share.

import type { Decision } from "../../base/decision.ts";
import { quoteString } from "../syntax/print.ts";

export interface Conversion {
  /** Policy text. Without it the entry is skipped. */
  readonly form?: string;
  /** Why it is skipped, or what to know about it. */
  readonly note?: string;
  /** It approves more than it seems to. */
  readonly broad?: boolean;
}

export interface ImportOutcome extends Conversion {
  /** As the other tool spells it. */
  readonly entry: string;
  readonly decision: Decision;
}

/** The file is not of the kind expected, so none of it can be trusted to mean what it says. */
export class ImportError extends Error {}

/** Decoding leaves a lone surrogate for each byte of a legacy code page. */
export const UNDECODED = /[\ud800-\udfff]/u;
export const NOT_UTF8 = "it holds bytes that are not UTF-8; save the file as UTF-8";

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

export const regex = (source: string): string => `(regex ${quoteString(source)})`;

export const inProject = (root: string): string => `(fact? [:project ${quoteString(root)}])`;

export const effect = (decision: Decision, reason?: string): string =>
  `(effect :${decision}${reason ? ` ${quoteString(reason)}` : ""})`;

export function when(tests: readonly string[], answer: string): string {
  if (tests.length === 0) return answer;
  return `(when ${tests.length > 1 ? `(and ${tests.join(" ")})` : tests[0]} ${answer})`;
}
