// Make's functions that only compute text from text.

import { derivedFrom, isKnown, mayBeAnyText, NUMBER, TOKEN } from "../../../base/text/holes.ts";
import { makeWords, stemOf, withStem } from "./text.ts";

interface TextFunction {
  readonly arity: number;
  readonly compute: (...args: string[]) => string;
  /** The result where an argument has holes. Without this, it is unknown text. */
  readonly withHoles?: (...args: string[]) => string | undefined;
}

const eachWord = (text: string, change: (word: string) => string | undefined): string =>
  makeWords(text)
    .flatMap((word) => change(word) ?? [])
    .join(" ");

const matchesAny = (patterns: string, word: string): boolean =>
  makeWords(patterns).some((pattern) => stemOf(pattern, word) !== undefined);

const suffixOf = (word: string): string | undefined => /\.[^./]*$/.exec(word)?.[0];

const patsubst = (pattern: string, replacement: string, text: string): string =>
  eachWord(text, (word) => {
    const stem = stemOf(pattern, word);
    if (stem === undefined) return word;
    return (pattern.includes("%") ? withStem(replacement, stem) : replacement) || undefined;
  });

const strip = (text: string): string => makeWords(text).join(" ");
const addprefix = (prefix: string, text: string): string => eachWord(text, (word) => prefix + word);
const addsuffix = (suffix: string, text: string): string => eachWord(text, (word) => word + suffix);

/** Replacing plain text inside one unknown word, such as a version, leaves one unknown word. */
const withinToken = (from: string, to: string, text: string): string | undefined =>
  text === TOKEN && isKnown(from) && /^[\w%.+-]*$/.test(to) ? TOKEN : undefined;

function join(left: string, right: string): string {
  const [a, b] = [makeWords(left), makeWords(right)];
  return Array.from({ length: Math.max(a.length, b.length) }, (_, at) => (a[at] ?? "") + (b[at] ?? "")).join(" ");
}

const TEXT_FUNCTIONS: Readonly<Record<string, TextFunction>> = {
  subst: {
    arity: 3,
    compute: (from, to, text) => (from ? text.split(from).join(to) : text + to),
    withHoles: withinToken,
  },
  patsubst: { arity: 3, compute: patsubst, withHoles: withinToken },
  strip: { arity: 1, compute: strip, withHoles: strip },
  findstring: { arity: 2, compute: (part, text) => (text.includes(part) ? part : "") },
  filter: {
    arity: 2,
    compute: (patterns, text) => eachWord(text, (word) => (matchesAny(patterns, word) ? word : undefined)),
  },
  "filter-out": {
    arity: 2,
    compute: (patterns, text) => eachWord(text, (word) => (matchesAny(patterns, word) ? undefined : word)),
    // Fewer of a listing's paths are still such paths.
    withHoles: (_, text) => (makeWords(text).some(isKnown) || mayBeAnyText(text) ? undefined : text),
  },
  sort: { arity: 1, compute: (text) => [...new Set(makeWords(text))].sort().join(" ") },
  word: { arity: 2, compute: (index, text) => makeWords(text)[Number(index) - 1] ?? "" },
  wordlist: {
    arity: 3,
    compute: (from, to, text) =>
      makeWords(text)
        .slice(Number(from) - 1, Number(to))
        .join(" "),
  },
  words: { arity: 1, compute: (text) => String(makeWords(text).length), withHoles: () => NUMBER },
  firstword: { arity: 1, compute: (text) => makeWords(text)[0] ?? "" },
  lastword: { arity: 1, compute: (text) => makeWords(text).at(-1) ?? "" },
  dir: { arity: 1, compute: (text) => eachWord(text, (word) => word.slice(0, word.lastIndexOf("/") + 1) || "./") },
  notdir: { arity: 1, compute: (text) => eachWord(text, (word) => word.slice(word.lastIndexOf("/") + 1)) },
  suffix: { arity: 1, compute: (text) => eachWord(text, suffixOf) },
  basename: {
    arity: 1,
    compute: (text) => eachWord(text, (word) => word.slice(0, word.length - (suffixOf(word)?.length ?? 0))),
  },
  addprefix: { arity: 2, compute: addprefix, withHoles: addprefix },
  addsuffix: { arity: 2, compute: addsuffix, withHoles: addsuffix },
  join: { arity: 2, compute: join },
};

/** How many arguments the text function takes, or undefined if there is none of this name. */
export const textArity = (name: string): number | undefined =>
  Object.hasOwn(TEXT_FUNCTIONS, name) ? TEXT_FUNCTIONS[name]?.arity : undefined;

/** The function's result, with holes where the arguments leave it open. */
export function callTextFunction(name: string, given: readonly string[]): string {
  const { arity, compute, withHoles } = TEXT_FUNCTIONS[name] as TextFunction;
  const args = Array.from({ length: arity }, (_, at) => given[at] ?? "");
  return args.every(isKnown) ? compute(...args) : (withHoles?.(...args) ?? derivedFrom(...args));
}
