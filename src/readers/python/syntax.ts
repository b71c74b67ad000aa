// What can be told of Python's grammar from the tokens around a place.

import { oneOf, TEMPLATE, type Tokens } from "../tokens.ts";

/** The first token of an expression, and the one after its last. */
export type Range = readonly [from: number, to: number];

const isKeyword = oneOf(`and as assert async await case class def del elif else except finally for from global if import
  in is lambda match nonlocal not or pass raise return try while with yield`);
const precedesValue = oneOf("+ - / % == != < > <= >= in is not if elif else while and or return assert");
const followsValue = oneOf(". ( [ + / % == !=");
const assigns = (word: string): boolean => word.endsWith("=") && !/^[=!<>]=$/.test(word);

export class PythonSyntax {
  private readonly places = new Map<string, number[]>();
  /** For each bracket, its first `lambda` or `for`. After that, a comma may separate names that are being bound. */
  private readonly binders = new Map<number, number>();

  constructor(readonly tokens: Tokens) {
    for (const [at, { text, parent }] of tokens.list.entries()) {
      if (!this.isBare(at)) continue;
      if (!this.places.get(text)?.push(at)) this.places.set(text, [at]);
      if ((text === "lambda" || text === "for") && !this.binders.has(parent)) this.binders.set(parent, at);
    }
  }

  /** A name that is no attribute. */
  isBare(at: number): boolean {
    return this.tokens.isName(at) && this.tokens.word(at - 1) !== ".";
  }

  occurrences(name: string): readonly number[] {
    return this.places.get(name) ?? [];
  }

  parent(at: number): number {
    return this.tokens.list[at]?.parent ?? -1;
  }

  startsStatement(at: number): boolean {
    const token = this.tokens.list[at];
    return !token || at === 0 || (token.parent < 0 && (token.startsLine || this.tokens.word(at - 1) === ";"));
  }

  endsStatement(at: number): boolean {
    return this.tokens.word(at) === ";" || this.startsStatement(at);
  }

  /** The first token from `from` on, outside brackets, that passes the test or ends the statement or the bracket. */
  seek(from: number, test: (word: string) => boolean = () => false): number {
    const last = this.parent(from) < 0 ? Infinity : this.tokens.end(this.parent(from));
    let at = from;
    do at = this.tokens.end(at) + 1;
    while (at < last && !this.endsStatement(at) && !test(this.tokens.word(at)));
    return at;
  }

  items(open: number): Range[] {
    return this.tokens.items(open).map((from) => [from, this.seek(from, (word) => word === ",")]);
  }

  /** Whether commas up to this token only separate the items of its bracket. */
  isAmongItems(at: number): boolean {
    return (this.binders.get(this.parent(at)) ?? Infinity) > at;
  }

  /** The item at this position, if it is one that has no name and follows no unpacking. */
  positional(open: number, index: number): Range | undefined {
    const items = this.items(open).slice(0, index + 1);
    const isPlain = ([from, to]: Range): boolean =>
      !this.tokens.word(from).startsWith("*") && this.tokens.word(from + 1) !== "=" && this.isAmongItems(to - 1);
    return items.every(isPlain) ? items[index] : undefined;
  }

  /** Whether the bracket holds the arguments of a function or method that is called by name. */
  isCall(open: number): boolean {
    const { tokens } = this;
    if (tokens.word(open) !== "(" || !tokens.isName(open - 1) || this.startsStatement(open)) return false;
    return !this.isBare(open - 1) || (!isKeyword(tokens.word(open - 1)) && tokens.word(open - 2) !== "def");
  }

  /** Whether the name, or the dotted name up to `last`, is surely not being bound here. */
  isUse(at: number, last = at): boolean {
    const { tokens } = this;
    const [before, after, parent] = [tokens.word(at - 1), tokens.word(last + 1), this.parent(at)];
    const isArgument = this.isCall(parent) && this.isAmongItems(at);
    if (assigns(after)) return after === "=" && isArgument;
    if (before === "def" || before === "as") return false;
    if (isArgument || before === TEMPLATE || (precedesValue(before) && !this.startsStatement(at))) return true;
    // What follows `=` or starts a statement may be a target too, but only if more comes after it.
    return this.endsStatement(last + 1) ? before === "=" : followsValue(after);
  }

  /** The first token of the operand, with its calls and attributes, that ends just before `to`. */
  operandBefore(to: number): number {
    const { tokens } = this;
    let at = to - 1;
    for (;;) {
      at = Math.min(at, tokens.list[at]?.partner ?? at);
      const before = tokens.word(at - 1);
      if (at <= 0 || this.startsStatement(at)) return at;
      if (before === ".") at -= 2;
      else if (tokens.isName(at)) return at;
      else if (/^(?:[)\]}]|<string>)$/.test(before)) at--;
      else if (tokens.isName(at - 1) && !(this.isBare(at - 1) && isKeyword(before) && !/^(?:match|case)$/.test(before)))
        at--;
      else return at;
    }
  }
}
