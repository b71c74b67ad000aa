// What the readers share: word lists, scanning, a token list that pairs its brackets, and the findings.

import { HOLE_RANGE, NUMBER } from "../base/text/holes.ts";
import type { CodeSummary } from "./types.ts";

/** A test for membership in a list of words. The set is built on first use, to keep start-up free. */
export function oneOf(list: string): (word: string | undefined) => boolean {
  let set: Set<string | undefined> | undefined;
  return (word) => {
    set ??= new Set(list.split(/\s+/));
    return set.has(word);
  };
}

/** What a sticky pattern matches at `at`, or "". */
export function matchAt(pattern: RegExp, code: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(code)?.[0] ?? "";
}

/** Where `mark` next stands, or the end of the text. */
export function find(code: string, mark: string, from: number): number {
  const at = code.indexOf(mark, from);
  return at < 0 ? code.length : at;
}

/** Where `mark` next stands without a backslash before it, or the end of the text. */
export function findUnescaped(code: string, mark: string, from: number): number {
  let at = from;
  while (at < code.length && !code.startsWith(mark, at)) at += code[at] === "\\" ? 2 : 1;
  return Math.min(at, code.length);
}

const OPAQUE_ESCAPE = new RegExp(`[\\dxuUNabfrv\\r\\u2028\\u2029${HOLE_RANGE}]`);

/** Undoes backslash escapes. A numeric or named one becomes `unknown`, so that it cannot disguise a path. */
export const decodeEscapes = (text: string, unknown: string): string =>
  text.replace(/\\([\s\S])/g, (all, char: string) => {
    if (char === "n") return "\n";
    if (char === "t") return "\t";
    if (char === "\n") return "";
    if ("\\'\"`".includes(char)) return char;
    return OPAQUE_ESCAPE.test(char) ? unknown : all;
  });

export interface Token {
  readonly kind: "name" | "number" | "string" | "regex" | "op";
  /** For a string, its value. */
  readonly text: string;
  /** Whether a line break comes before it. */
  readonly startsLine: boolean;
  /** The index of the bracket around it, or -1. */
  readonly parent: number;
  /** For a bracket, the index of its partner. */
  partner?: number;
}

/** The kind of a token that is not a literal, given what the patterns for a name and a number matched. */
export function kindOf(name: string, number: string): Token["kind"] {
  if (name) return "name";
  return number ? "number" : "op";
}

/** The pattern for digits, in which the hole for an unknown number may stand too. */
export const numeral = (prefixed: string, suffix = ""): RegExp =>
  new RegExp(`${prefixed}|[\\d${NUMBER}][\\d_${NUMBER}]*(?:\\.[\\d_${NUMBER}]*)?(?:e[+-]?\\d+)?${suffix}`, "iy");

/** Whether a name or a number would go on at `at`. */
export const continuesWord = (code: string, at: number): boolean => code[at] === NUMBER || /\w/.test(code[at] ?? "");

/** Opens an interpolated string or one of its fields; `)` closes it. The parts are joined by `+`. */
export const TEMPLATE = "${";

export class Tokens {
  readonly list: Token[] = [];
  /** False once the text held something that the real parser might read another way. */
  sure = true;
  lineBreak = false;
  /** The index of the innermost open bracket, or -1. */
  open = -1;

  add(kind: Token["kind"], text: string): void {
    const at = this.list.length;
    const closes = kind === "op" && (text === ")" || text === "]" || text === "}");
    const opener = closes ? this.list[this.open] : undefined;
    const partner = opener && this.open;
    if (opener) {
      opener.partner = at;
      this.open = opener.parent;
    } else if (closes) this.sure = false;
    this.list.push({ kind, text, startsLine: this.lineBreak, parent: this.open, partner });
    this.lineBreak = false;
    if (kind === "op" && (text === "(" || text === "[" || text === "{" || text === TEMPLATE)) this.open = at;
  }

  ops(...texts: string[]): void {
    for (const text of texts) this.add("op", text);
  }

  /** Whether the tokens can be trusted as a basis for approval. */
  get sound(): boolean {
    return this.sure && this.open < 0;
  }

  /** The text of a name or operator; a stand-in for a literal, so that it never passes for one; "" past the ends. */
  word(at: number): string {
    const token = this.list[at];
    if (!token) return "";
    return token.kind === "name" || token.kind === "op" ? token.text : `<${token.kind}>`;
  }

  string(at: number): string | undefined {
    const token = this.list[at];
    return token?.kind === "string" ? token.text : undefined;
  }

  isName(at: number): boolean {
    return this.list[at]?.kind === "name";
  }

  follows(at: number, ...words: string[]): boolean {
    return words.every((word, i) => this.word(at + i) === word);
  }

  /** The last token of the group that opens at `at`; `at` itself for any other token. */
  end(at: number): number {
    return Math.max(at, this.list[at]?.partner ?? at);
  }

  /** Where each comma-separated item starts in the group that opens at `open`. */
  items(open: number): number[] {
    const starts: number[] = [];
    for (let at = open + 1; at < this.end(open); at = this.end(at) + 1) {
      if (at === open + 1 || this.word(at - 1) === ",") starts.push(at);
    }
    return starts;
  }
}

export class CodeFindings {
  readonly reads: string[] = [];
  readonly writes: string[] = [];
  readonly deletes: { path: string; recursive: boolean }[] = [];
  readonly runs: string[] = [];
  readonly printsVariables: string[] = [];
  wipes: string | undefined;
  runsDownloaded = false;

  get acts(): boolean {
    const effects = this.writes.length + this.deletes.length + this.runs.length;
    return effects > 0 || this.wipes !== undefined || this.runsDownloaded;
  }

  /** `proved` says that the text lies in the harmless subset. Empty findings are left out. */
  summary(proved: boolean): CodeSummary {
    return {
      harmless: proved && !this.acts,
      ...(this.reads.length > 0 && { reads: [...new Set(this.reads)] }),
      ...(this.writes.length > 0 && { writes: [...new Set(this.writes)] }),
      ...(this.deletes.length > 0 && { deletes: this.deletes }),
      ...(this.runs.length > 0 && { runs: [...new Set(this.runs)] }),
      ...(this.printsVariables.length > 0 && { printsVariables: [...new Set(this.printsVariables)] }),
      ...(this.wipes !== undefined && { wipes: this.wipes }),
      ...(this.runsDownloaded && { runsDownloaded: true }),
    };
  }
}
