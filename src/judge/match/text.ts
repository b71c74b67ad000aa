// Compares text that may have holes with literals and regexes.

import type { Budget } from "../../base/limits.ts";
import { matchRegex, mostMoves } from "../../base/regex/match.ts";
import type { Regex } from "../../base/regex/parse.ts";
import { fragments, isKnown, NAME, NUMBER, SEGMENT, TOKEN } from "../../base/text/holes.ts";
import { MAYBE, NO, type Truth, truth } from "../../base/truth.ts";

/** Past this length, even a built-in regex goes through the engine that cannot hang. */
const SHORT = 512;

const FILLINGS: Readonly<Record<string, RegExp | undefined>> = {
  [NUMBER]: /^\d+$/,
  [NAME]: /^\w[\w.:+-]*$/,
  [TOKEN]: /^[^\s-]\S*$/,
  [SEGMENT]: /^[^/]*$/,
};

export function matchLiteral(literal: string, text: string): Truth {
  if (isKnown(text)) return truth(text === literal);
  const [first = "", ...others] = fragments(text);
  const last = others.pop() ?? "";
  if (first.length + last.length > literal.length || !literal.startsWith(first) || !literal.endsWith(last)) return NO;
  const middle = literal.slice(first.length, literal.length - last.length);
  if (others.length === 0) return FILLINGS[text[first.length] ?? ""]?.test(middle) === false ? NO : MAYBE;
  return others.every((fragment) => middle.includes(fragment)) ? MAYBE : NO;
}

/** By flags, then by source: joining the two into one key would cost more than most matches do. */
const compiled: Record<string, Map<string, RegExp>> = {};

function nativeRegex(source: string, flags: string): RegExp {
  compiled[flags] ??= new Map();
  let regex = compiled[flags].get(source);
  if (!regex) {
    regex = new RegExp(source, flags);
    compiled[flags].set(source, regex);
  }
  return regex;
}

export function matchSource(source: string, flags: string, native: boolean, text: string, budget: Budget): Truth {
  if (!native || text.length > SHORT || !isKnown(text)) return matchRegex({ source, flags }, text, budget);
  budget.spend(text.length ** 2 / 4096);
  return truth(nativeRegex(source, flags).test(text));
}

/** The first group that took part, or the whole match. No built-in regex needs more than the square of the length. */
export function captured(regex: Regex, text: string, budget: Budget): string | undefined {
  budget.spend((text.length > SHORT ? Math.min(mostMoves(regex, text.length), text.length ** 2) : 0) / 256);
  const found = nativeRegex(regex.source, regex.flags).exec(text);
  return found ? (found.slice(1).find((group) => group !== undefined) ?? found[0]) : undefined;
}

/** The first group of every match. */
export function allCaptured({ source, flags }: Regex, text: string, budget: Budget): string[] {
  budget.spend(text.length ** 2 / 4096);
  return [...text.matchAll(nativeRegex(source, `${flags}g`))].map((found) => found[1] ?? found[0]);
}
