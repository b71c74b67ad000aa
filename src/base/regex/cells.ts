// Text as a row of cells, known characters and stretches of holes, and what a set of characters makes of each.

import { NAME, NUMBER, SEGMENT, TOKEN, TRACKED } from "../text/holes.ts";
import { MAYBE, NO, type Truth, truth, YES } from "../truth.ts";
import { ANY_CHAR } from "./parse.ts";

/** One unknown character out of an alphabet or, if `many`, any number of them, none included. */
export interface Unknown {
  readonly alphabet: RegExp;
  readonly many: boolean;
}

/** A number is a known character. */
export type Cell = number | Unknown;

const one = (alphabet: RegExp): Unknown => ({ alphabet, many: false });
const many = (alphabet: RegExp): Unknown => ({ alphabet, many: true });

const ANYTHING = [many(/./s)];
const HOLES: Readonly<Record<string, readonly Unknown[]>> = {
  [NUMBER]: [one(/\d/), many(/\d/)],
  [NAME]: [one(/\w/), many(/[\w.:+-]/)],
  [TOKEN]: [one(/[^\s-]/), many(/\S/)],
  [SEGMENT]: [many(/[^/]/)],
  [TRACKED]: [one(/[^/-]/), ...ANYTHING],
};

export function cellsOf(text: string, unicode: boolean): Cell[] {
  const cells: Cell[] = [];
  for (let at = 0; at < text.length; at++) {
    const code = unicode ? (text.codePointAt(at) as number) : text.charCodeAt(at);
    if (code > 0xffff) at++;
    if (code >= 0xfdd0 && code <= 0xfdef) cells.push(...(HOLES[text.charAt(at)] ?? ANYTHING));
    else cells.push(code);
  }
  return cells;
}

export const isMany = (cell: Cell | undefined): cell is Unknown => typeof cell === "object" && cell.many;

// To a set that is written in ASCII, every other character is like one of these:
// a letter, a space, a line end, and the two that fold to ASCII letters.
const BEYOND_ASCII = [0xe9, 0xa0, 0x2028, 0x17f, 0x212a];

/** Whether a cell is in the set that `source` spells. The native engine decides, one character at a time. */
export function charTest(source: string, flags: string): (cell: Cell) => Truth {
  if (source === ANY_CHAR) return () => YES;
  const native = new RegExp(source, flags);
  const has = (code: number): boolean => native.test(String.fromCodePoint(code));
  const answers = new Map<Cell, Truth>();

  function overlap({ alphabet }: Unknown): Truth {
    const samples = [...Array(128).keys(), ...BEYOND_ASCII].filter((code) => alphabet.test(String.fromCharCode(code)));
    if (samples.includes(0xe9) && /[^ -~]|\\[pPu]|\\x[^0-7]/.test(source)) return MAYBE;
    return samples.every(has) ? YES : samples.some(has) ? MAYBE : NO;
  }

  return (cell) => {
    let answer = answers.get(cell);
    if (answer === undefined) {
      answer = typeof cell === "number" ? truth(has(cell)) : overlap(cell);
      if (answers.size < 1024) answers.set(cell, answer);
    }
    return answer;
  };
}
