// What becomes of each imported entry.

import type { Decision } from "../../base/decision.ts";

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
