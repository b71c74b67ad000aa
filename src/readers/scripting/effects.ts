// Collects what calls in a scripting language do, given each language's table of functions.

import { ANY, isKnown } from "../../base/text/holes.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { readSql } from "../queries/sql.ts";
import type { CodeFindings } from "../tokens.ts";
import { printedVariables } from "./environment.ts";
import type { Values } from "./values.ts";

const MAX_EVAL_DEPTH = 3;

/** One call, named at `at`. */
export class CodeCall {
  private starts: number[] | undefined;

  constructor(
    readonly values: Values,
    readonly at: number,
    readonly found: CodeFindings,
  ) {}

  get args(): number[] {
    this.starts ??= this.values.arguments(this.at);
    return this.starts;
  }

  /** The arguments that have no name. */
  get positional(): number[] {
    const { tokens } = this.values;
    return this.args.filter((start) => !/^(?:=|:|=>)$/.test(tokens.word(start + 1)) && tokens.word(start) !== "{");
  }

  /** Where an argument starts, given by position or by name. */
  argument(index: number, ...names: string[]): number | undefined {
    const { tokens } = this.values;
    const named = this.args.find((start) => names.includes(tokens.word(start)) && tokens.word(start + 1) === "=");
    return named === undefined ? this.positional[index] : named + 2;
  }

  text(index: number, ...names: string[]): string {
    return this.values.text(this.argument(index, ...names));
  }

  /** Every unnamed argument, with lists spread out. */
  get texts(): string[] {
    return this.values.flat(this.positional);
  }

  delete(paths: readonly string[], recursive: boolean): void {
    for (const path of paths.length > 0 ? paths : [ANY]) this.found.deletes.push({ path, recursive });
  }

  /** Opens a file in one of C's modes. */
  open(path: string, mode: string): void {
    (isKnown(mode) && !/[wax+]/.test(mode) ? this.found.reads : this.found.writes).push(path);
  }

  /** Starts a program from its words, with no shell. */
  start(words: readonly string[]): void {
    this.found.runs.push(words.map(quoteIfNeeded).join(" ") || ANY);
  }

  /** Starts one text through a shell, or several as a program's words. */
  system(): void {
    const words = this.texts;
    if (words.length === 1) this.found.runs.push(words[0] ?? ANY);
    else this.start(words);
  }

  query(): void {
    this.found.wipes ??= readSql(this.text(0)).wipes;
  }
}

export interface Language {
  values(code: string): Values;
  /** Records what the function `name` does. Returns "evaluates" if it runs its argument as code. */
  call(name: string, call: CodeCall): "evaluates" | undefined;
  /** Whether the name is that of something that downloads or decodes. */
  fetches(name: string): boolean;
}

/** Adds what the code does to `found`, following literal text that it evaluates. */
export function collect(language: Language, values: Values, found: CodeFindings, depth = 0): void {
  let fetches = false;
  let evaluatesUnknown = false;
  for (const [at, { kind, text }] of values.tokens.list.entries()) {
    if (kind === "string") fetches ||= text === "base64";
    if (kind !== "name") continue;
    fetches ||= language.fetches(text);
    const call = new CodeCall(values, at, found);
    if (language.call(text, call) !== "evaluates") continue;
    const code = call.text(0);
    evaluatesUnknown ||= !isKnown(code);
    // Only literals are followed: a variable could be evaluated any number of times.
    const isLiteral = values.tokens.string(call.args[0] ?? -1) === code;
    if (isLiteral && depth < MAX_EVAL_DEPTH) collect(language, language.values(code), found, depth + 1);
  }
  for (const name of printedVariables(values.tokens)) found.printsVariables.push(name);
  found.runsDownloaded ||= fetches && (evaluatesUnknown || found.runs.includes(ANY));
}
