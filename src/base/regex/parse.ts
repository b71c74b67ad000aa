// Parses a JavaScript regex into the few shapes that decide whether it matches.

import { LIMITS } from "../limits.ts";

export interface Regex {
  readonly source: string;
  readonly flags: string;
}

/** One character out of a set, written as in the regex: `a`, `.`, `\d`, `[^/]`. */
export interface Char {
  readonly type: "char";
  readonly source: string;
}

/** A lookahead or lookbehind. Anchors and word boundaries are written with these too. */
export interface Look {
  readonly type: "look";
  readonly behind: boolean;
  readonly negated: boolean;
  readonly body: Tree;
}

export type Tree =
  | Char
  | Look
  | { readonly type: "sequence" | "choice"; readonly items: readonly Tree[] }
  | { readonly type: "repeat"; readonly min: number; readonly max: number; readonly body: Tree };

export const ANY_CHAR = "[^]";
const MAX_SIZE = 20_000;

const GROUP = /\((?:\?(?::|<?[=!]|<[^>]*>))?/y;
const QUANTIFIER = /(?:[*+?]|\{(\d+)(,(\d*))?\})\??/y;
const CHAR = /\[(?:\\.|[^\]\\])*\]|\\(?:c[a-zA-Z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)|./sy;
const UNICODE_CHAR = /\\[pPu]\{[^}]*\}|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|[\ud800-\udbff][\udc00-\udfff]/y;

const peek = (source: string, behind: boolean, negated: boolean): Look => ({
  type: "look",
  behind,
  negated,
  body: { type: "char", source },
});

function boundary(wanted: boolean): Tree {
  const side = (inWord: boolean): Tree => ({
    type: "sequence",
    items: [peek("\\w", true, !inWord), peek("\\w", false, inWord === wanted)],
  });
  return { type: "choice", items: [side(true), side(false)] };
}

/** The regex must be valid. Throws if it cannot be matched in linear time, or is too large. */
export function parseRegex({ source, flags }: Regex): Tree {
  let at = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (match) at = pattern.lastIndex;
    return match;
  }

  function choice(depth: number): Tree {
    if (depth > LIMITS.nesting) throw new Error("its groups nest too deeply");
    const items = [sequence(depth)];
    while (source[at++] === "|") items.push(sequence(depth));
    return items.length === 1 ? (items[0] as Tree) : { type: "choice", items };
  }

  function sequence(depth: number): Tree {
    const items: Tree[] = [];
    while (at < source.length && source[at] !== "|" && source[at] !== ")") items.push(repeated(term(depth)));
    return items.length === 1 ? (items[0] as Tree) : { type: "sequence", items };
  }

  function term(depth: number): Tree {
    const opener = take(GROUP)?.[0];
    if (opener) {
      const body = choice(depth + 1);
      if (!/[=!]$/.test(opener)) return body;
      return { type: "look", behind: opener.includes("<"), negated: opener.endsWith("!"), body };
    }
    const char = ((flags.includes("u") && take(UNICODE_CHAR)) || take(CHAR))?.[0] ?? "";
    if (char === "^" || char === "$") {
      return peek(flags.includes("m") ? "[^\\n\\r\\u2028\\u2029]" : ANY_CHAR, char === "^", true);
    }
    if (char === "\\b" || char === "\\B") return boundary(char === "\\b");
    if (/^\\[1-9k]/.test(char)) throw new Error("back-references are not supported");
    return { type: "char", source: char };
  }

  function repeated(body: Tree): Tree {
    const match = take(QUANTIFIER);
    if (!match) return body;
    const [[sign], least, comma, most] = match;
    const min = Number(least ?? sign === "+");
    const max = sign === "?" ? 1 : least && !comma ? min : Number(most || Infinity);
    return { type: "repeat", min, max, body };
  }

  const tree = choice(0);
  if (size(tree) > MAX_SIZE) throw new Error("it is too large once its counted repeats are written out");
  return tree;
}

function size(tree: Tree): number {
  if (tree.type === "char") return 1;
  if (tree.type === "look") return 1 + size(tree.body);
  if (tree.type === "repeat") return 1 + size(tree.body) * (tree.max === Infinity ? tree.min + 1 : tree.max || 1);
  return tree.items.reduce((sum, item) => sum + size(item), 1);
}
