// Matches a sequence of patterns against operands, following every way at once.

import { isKnown, mayBeAnyText } from "../../base/text/holes.ts";
import { and, MAYBE, NO, type Truth, YES } from "../../base/truth.ts";
import type { Item, Pattern } from "../../policy/model.ts";
import type { Word } from "../../shell/state/actions.ts";
import { match } from "../match/patterns.ts";
import type { Facts, MatchState } from "../model/context.ts";

/** A way of getting as far as the operand at `at`. */
export interface Way {
  readonly at: number;
  readonly truth: Truth;
  readonly bound: Facts | undefined;
  readonly matchedWords: readonly number[];
}

/** Most rules are about another subcommand, which the first operand shows without any ways being followed. */
export function failsAtOnce(item: Item | undefined, word: Word | undefined): boolean {
  const texts = typeof item === "string" ? [item] : item?.t === "set" ? item.texts : undefined;
  if (!texts || item === "--" || word?.text[0] === "/") return false;
  return !word || (!word.many && !texts.includes(word.text) && isKnown(word.text));
}

/** Whether the operand may be none: an empty list, an unknown option, or the value of such an option. */
function mayVanish(word: Word, { reading }: MatchState): boolean {
  if (word.many || !reading?.unsure) return !!word.many;
  const before = reading.words[(word.at ?? 0) - 2];
  return [word, before].some((own) => own && mayBeAnyText(own.text.slice(0, 1)));
}

/** The best way to each operand that can be reached, furthest first. */
export function waysThrough(items: readonly Item[], operands: readonly Word[], state: MatchState): Way[] {
  /** The `--` that ends the options is no operand, but a pattern may spell it in its place. */
  function isAtMarker(pattern: Pattern, at: number): boolean {
    if (pattern !== "--") return false;
    const [from, to] = [operands[at - 1]?.at ?? 0, operands[at]?.at ?? Infinity];
    return !!state.reading?.options.some((option) => option.names[0] === "--" && option.at > from && option.at < to);
  }

  function step(pattern: Pattern, way: Way): Way[] {
    const ways: Way[] = isAtMarker(pattern, way.at) ? [way] : [];
    for (let at = way.at, word = operands[at]; word; word = operands[++at]) {
      state.bound = way.bound;
      const truth = and(and(way.truth, at === way.at && !word.many ? YES : MAYBE), match(pattern, word.text, state));
      const isLiteral = word.at !== undefined && (typeof pattern === "string" || pattern.t === "set");
      const matchedWords = isLiteral && truth !== NO ? [...way.matchedWords, word.at as number] : way.matchedWords;
      if (truth !== NO) ways.push({ at: at + 1, truth, bound: state.bound, matchedWords });
      if (truth !== NO && word.many) ways.push({ at, truth, bound: state.bound, matchedWords });
      if (!mayVanish(word, state)) break;
    }
    return ways;
  }

  /** Adds the ways that improve on those known, and returns them. */
  function improve(known: Map<number, Way>, ways: readonly Way[]): Way[] {
    return ways.filter((way) => way.truth > (known.get(way.at)?.truth ?? NO) && known.set(way.at, way));
  }

  function sequence(list: readonly Item[], start: readonly Way[]): readonly Way[] {
    let ways = start;
    for (const item of list) {
      const reached = new Map<number, Way>();
      if (typeof item === "string" || item.t !== "repeat") for (const way of ways) improve(reached, step(item, way));
      else {
        if (item.times !== "+") improve(reached, ways);
        do ways = improve(reached, sequence(item.items, ways));
        while (ways.length > 0 && item.times !== "?");
      }
      ways = [...reached.values()];
    }
    return ways;
  }

  const { bound } = state;
  const ways = sequence(items, [{ at: 0, truth: YES, bound, matchedWords: [] }]);
  state.bound = bound;
  return [...ways].sort((a, b) => b.at - a.at);
}

/** How sure it is that no operand is left after the way. */
export function isWhole(way: Way, operands: readonly Word[], state: MatchState): Truth {
  if (way.at === operands.length) return way.truth;
  return operands.slice(way.at).every((word) => mayVanish(word, state)) ? MAYBE : NO;
}
