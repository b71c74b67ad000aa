// The calls by which proved JavaScript reaches files. Each must name files that can be worked out beforehand.

import { isInert } from "../../base/text/holes.ts";
import { climbs, combine, FileUses, NameValues, type Texts, unite } from "../scripting/file-names.ts";
import { oneOf, TEMPLATE, type Tokens } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";

const MAX_DEPTH = 16;

/** What each function does to its first argument, and how many more it takes before its options. */
const FUNCTIONS = new Map<string, readonly ["reads" | "writes" | "creates" | "lists", number]>([
  ["readFileSync", ["reads", 0]],
  ["existsSync", ["reads", 0]],
  ["statSync", ["lists", 0]],
  ["readdirSync", ["lists", 0]],
  ["writeFileSync", ["writes", 1]],
  ["appendFileSync", ["writes", 1]],
  ["mkdirSync", ["creates", 0]],
]);

export const isFsFunction = (name: string): boolean => FUNCTIONS.has(name);

/** Globals that a use outside its variable's block would find instead. */
const isGlobal = oneOf("name path url");

export class NodeFiles {
  /** The code has a variable `path` of its own, in force everywhere, and so cannot reach the module of that name. */
  readonly hasOwnPath: boolean;
  private readonly uses = new FileUses();
  private readonly values = new NameValues((name) => this.bindingsOf(name));

  constructor(private readonly tokens: Tokens) {
    this.hasOwnPath = tokens.list.some(
      ({ parent }, at) =>
        parent < 0 &&
        /^(?:const|let)$/.test(tokens.word(at - 1)) &&
        tokens.word(at - 2) !== "." &&
        tokens.follows(at, "path", "=") &&
        tokens.word(at + 2) !== "require",
    );
  }

  /** Records the call of the function named at `at`. False if it is not understood. */
  calls(at: number): boolean {
    const { tokens } = this;
    const [use, skipped = 0] = FUNCTIONS.get(tokens.word(at)) ?? [];
    if (!use || tokens.word(at + 1) !== "(") return false;
    const items = tokens.items(at + 1);
    const [file, data = -1] = items;
    if (file === undefined || items.some((item) => tokens.word(item) === "...")) return false;
    if (!items.slice(1 + skipped).every((item) => this.isPlainOption(item))) return false;
    const end = this.endOf(file);
    const isStdin = end === file + 1 && tokens.word(file) === "<number>" && tokens.list[file]?.text === "0";
    const paths = isStdin ? ["/dev/stdin"] : this.values.settle(() => this.expression(file, end, 0));
    const isBlank = tokens.string(data)?.trim() === "" && this.endOf(data) === data + 1;
    if (tokens.word(at) === "writeFileSync" && isBlank) this.uses.add("empties", paths);
    return this.uses.add(use, paths);
  }

  /** Records `require` of a file. False unless it is named like JSON. */
  loads(path: string): boolean {
    const isData = /^\.{0,2}\/[^?#]*\.json$/.test(path) && isInert(path);
    return isData && this.uses.add("reads", [path]) && this.uses.add("loads", [path]);
  }

  /** Undefined if the code makes something that `require` could take in place of a JSON file. */
  get summary(): CodeSummary | undefined {
    const { summary } = this.uses;
    const { loads, writes = [], creates = [] } = summary;
    const mayStandIn = [...writes, ...creates.map((path) => `${path}/`)].some((path) => /\.json[./]/i.test(path));
    return loads && mayStandIn ? undefined : summary;
  }

  /** Other options could hold a flag that truncates the file, or a mode. */
  private isPlainOption(at: number): boolean {
    const { tokens } = this;
    const isPlain = (key: number): boolean =>
      /^(?:encoding|recursive|withFileTypes)$/.test(tokens.word(key)) &&
      tokens.word(key + 1) === ":" &&
      this.endOf(key) === key + 3;
    if (this.endOf(at) !== tokens.end(at) + 1) return false;
    return tokens.word(at) === "<string>" || (tokens.word(at) === "{" && tokens.items(at).every(isPlain));
  }

  /** The token after the item or the declared value that starts at `from`. */
  private endOf(from: number): number {
    const { tokens } = this;
    const inList = /^[([]$/.test(tokens.word(tokens.list[from]?.parent ?? -1));
    const startsStatement = (at: number): boolean =>
      !inList && tokens.isName(at) && !!tokens.list[at]?.startsLine && !/^[+.]$/.test(tokens.word(at - 1));
    let at = tokens.end(from) + 1;
    while (!/^[,;)\]}]?$/.test(tokens.word(at)) && !startsStatement(at)) at = tokens.end(at) + 1;
    // These two continue the expression, though they start a line.
    return /^in(?:stanceof)?$/.test(tokens.word(at)) ? at + 1 : at;
  }

  private expression(from: number, to: number, depth: number): Texts {
    const { tokens } = this;
    if (depth > MAX_DEPTH || from >= to || !this.values.afford(to - from)) return undefined;
    const parts: Texts[] = [];
    for (let start = from, at = from; at <= to; at = tokens.end(at) + 1) {
      if (at < to && tokens.word(at) !== "+") continue;
      parts.push(this.operand(start, at, depth + 1));
      start = at + 1;
    }
    return combine(parts, (start, end) => start + end);
  }

  private operand(from: number, to: number, depth: number): Texts {
    const { tokens } = this;
    const literal = tokens.string(from);
    if (to === from + 1 && literal !== undefined) return isInert(literal) ? [literal] : undefined;
    if (to === from + 1) return tokens.isName(from) ? this.values.get(tokens.word(from)) : undefined;
    if (tokens.word(from) === TEMPLATE && tokens.end(from) === to - 1) return this.expression(from + 1, to - 1, depth);
    if (this.hasOwnPath || !tokens.follows(from, "path", ".", "join", "(") || tokens.end(from + 3) !== to - 1)
      return undefined;
    const parts = tokens.items(from + 3).map((item) => this.expression(item, this.endOf(item), depth));
    // `join` takes out `..` by its spelling, and a slash would make an absolute path of what follows nothing.
    if (parts.some((texts) => texts?.some((text) => text === "" || climbs(text)))) return undefined;
    return combine(parts, (start, end) => `${start}/${end}`)?.map((path) =>
      path.replace(/\/(?:\.?\/)+/g, "/").replace(/^\.\/(?=.)|(?<=.)\/\.$/g, ""),
    );
  }

  private bindingsOf(name: string): Texts {
    const { tokens } = this;
    if (!this.values.afford(tokens.list.length >> 2)) return undefined;
    const places = tokens.list.flatMap((_, at) => (tokens.word(at) === name && tokens.word(at - 1) !== "." ? at : []));
    const bindings = places.filter((at) => !this.isUse(at));
    return bindings.length > 0 ? unite(bindings.map((at) => this.binding(at))) : undefined;
  }

  /** Whether the name is surely not being bound here. */
  private isUse(at: number): boolean {
    const { tokens } = this;
    const [before, after, parent] = [tokens.word(at - 1), tokens.word(at + 1), tokens.list[at]?.parent ?? -1];
    if (after === "." || after === "+") return true;
    // Only the bracket of a method or of fs's function is surely no list of parameters.
    const isCall = tokens.word(parent) === "(" && (tokens.word(parent - 2) === "." || this.isFsCall(parent));
    const isInValue = before === "+" || before === TEMPLATE || (isCall && /^[(,]$/.test(before));
    return isInValue && /^[,;)]$/.test(after);
  }

  /** A function's definition is followed by its body or its type. */
  private isFsCall(open: number): boolean {
    const { tokens } = this;
    return isFsFunction(tokens.word(open - 1)) && !/^[{:]$|^=>$/.test(tokens.word(tokens.end(open) + 1));
  }

  /** `const NAME = VALUE`, the same after a comma, or `for (const NAME of [VALUE, …])`. */
  private binding(at: number): Texts {
    const { tokens } = this;
    const isOutermost = tokens.list[at]?.parent === -1;
    const isDeclared = /^(?:const|let)$/.test(tokens.word(at - 1));
    if (isGlobal(tokens.word(at)) && !(isOutermost && isDeclared)) return undefined;
    if (tokens.word(at + 1) === "=" && (isDeclared || (isOutermost && tokens.word(at - 1) === ",")))
      return this.expression(at + 2, this.endOf(at + 2), 0);
    const isLoop = isDeclared && tokens.follows(at - 3, "for", "(") && tokens.follows(at + 1, "of", "[");
    if (!isLoop || tokens.end(at + 2) + 1 !== tokens.end(at - 2)) return undefined;
    return unite(tokens.items(at + 2).map((item) => this.expression(item, this.endOf(item), 0)));
  }
}
