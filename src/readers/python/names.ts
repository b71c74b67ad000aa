// Works out which files a Python expression may name: texts and paths from literals, loops over them, and arguments.

import { BELOW, isInert, isKnown, isSeveral, SEGMENT } from "../../base/text/holes.ts";
import { climbs, combine, NameValues, type Texts, unite } from "../scripting/file-names.ts";
import { TEMPLATE, type Tokens } from "../tokens.ts";
import type { Imports } from "./imports.ts";
import type { PythonSyntax, Range } from "./syntax.ts";

const MAX_DEPTH = 16;

/** As pathlib spells it. */
function normalise(path: string): string {
  const names = path.split("/").filter((name) => name !== "" && name !== ".");
  return (path.startsWith("/") ? "/" : "") + names.join("/") || ".";
}

const joinPaths = (start: string, end: string): string =>
  end.startsWith("/") || start === "" ? end : `${start.replace(/\/$/, "")}/${end}`;

const parentPath = (path: string): string => normalise(path.replace(/[^/]*$/, ""));

/** The paths that a glob matches, where wildcards stand only in its last part or as one `**` before that. */
function matchesOf(pattern: string): Texts {
  const [, folder, deep, name] = /^((?:[^*?[/]*\/)*)(\*\*\/)?([^/?[]+)$/.exec(pattern) ?? [];
  if (name === undefined || name.includes("**") || climbs(pattern)) return undefined;
  return [`${folder}${deep ? `${BELOW}/` : ""}${name.replaceAll("*", SEGMENT)}`];
}

export class PythonNames {
  /** Whether some name was worked out by a library's function, which the code must then leave as it is. */
  usesLibrary = false;
  private readonly tokens: Tokens;
  private readonly values = new NameValues((name) => this.bindingsOf(name));

  constructor(
    private readonly syntax: PythonSyntax,
    private readonly imports: Imports,
  ) {
    this.tokens = syntax.tokens;
  }

  /** Every file that the expression may name. */
  of(range: Range | undefined): Texts {
    return range && this.values.settle(() => this.expression(range, 0));
  }

  private expression([from, to]: Range, depth: number): Texts {
    const { tokens } = this;
    if (depth > MAX_DEPTH || from >= to || !this.values.afford(to - from)) return undefined;
    const marks: number[] = [];
    for (let at = from; at < to; at = tokens.end(at) + 1) if (/^[+/]$/.test(tokens.word(at))) marks.push(at);
    if (marks.length === 0) return this.operand([from, to], depth + 1);
    const operator = tokens.word(marks[0] ?? -1);
    if (marks.some((at) => tokens.word(at) !== operator)) return undefined;
    const parts = [...marks, to].map((end, index) =>
      this.expression([(marks[index - 1] ?? from - 1) + 1, end], depth + 1),
    );
    if (operator === "/") return this.joined(parts)?.map(normalise);
    return parts.some((texts) => texts?.some(isSeveral)) ? undefined : combine(parts, (start, end) => start + end);
  }

  private joined(parts: readonly Texts[]): Texts {
    this.usesLibrary = true;
    return combine(parts, joinPaths);
  }

  private operand([from, to]: Range, depth: number): Texts {
    const { tokens, syntax } = this;
    const literal = tokens.string(from);
    if (to === from + 1 && literal !== undefined) return isInert(literal) ? [literal] : undefined;
    if (to === from + 1) return tokens.isName(from) ? this.values.get(tokens.word(from)) : undefined;
    const isGroup = tokens.word(from) === "(" || tokens.word(from) === TEMPLATE;
    if (isGroup && tokens.end(from) === to - 1) return this.expression([from + 1, to - 1], depth);
    if (tokens.follows(to - 2, ".", "parent")) {
      const paths = this.operand([from, to - 2], depth + 1);
      return depth < MAX_DEPTH && paths?.every(isKnown) ? paths.map(parentPath) : undefined;
    }
    const { name, open } = this.callee([from, to]);
    const parts = (): Texts[] => syntax.items(open).map((item) => this.expression(item, depth));
    if (name === "pathlib.Path") return this.joined([...parts(), ...(open === to - 2 ? [["."]] : [])])?.map(normalise);
    if (name === "os.path.join") return this.joined(parts());
    return name === "str" && parts().length === 1 ? parts()[0] : undefined;
  }

  /** For a call of a module's function or a built-in one that nothing rebinds, its full name. */
  private callee([from, to]: Range): { name: string; open: number } {
    const { tokens, syntax, imports } = this;
    const first = tokens.word(from);
    let name = imports.names.get(first) ?? first;
    let open = from + 1;
    for (; tokens.word(open) === "." && imports.names.has(first); open += 2) name += `.${tokens.word(open + 1)}`;
    const places = syntax.occurrences(first);
    const isCall = tokens.isName(from) && tokens.word(open) === "(" && tokens.end(open) === to - 1;
    const isKept = (at: number): boolean => imports.covered.has(at) || syntax.isUse(at);
    return { name: isCall && this.values.afford(places.length) && places.every(isKept) ? name : "", open };
  }

  private bindingsOf(name: string): Texts {
    const places = this.syntax.occurrences(name);
    if (name.startsWith("__") || this.imports.names.has(name) || !this.values.afford(places.length)) return undefined;
    const bindings = places.filter((at) => !this.syntax.isUse(at));
    return bindings.length > 0 ? unite(bindings.map((at) => this.binding(at))) : undefined;
  }

  private binding(at: number): Texts {
    const value = this.assigned(at);
    if (value) return this.expression(value, 0);
    return this.tokens.word(this.syntax.parent(at) - 2) === "def" ? this.parameter(at) : this.loopVariable(at);
  }

  /** The value in `NAME = VALUE`. */
  private assigned(at: number): Range | undefined {
    const { tokens, syntax } = this;
    const isAssigned = syntax.startsStatement(at) && tokens.word(at + 1) === "=";
    return isAssigned ? [at + 2, syntax.seek(at + 2)] : undefined;
  }

  /** What every call passes, for a function that is only ever called by its name. */
  private parameter(at: number): Texts {
    const { tokens, syntax } = this;
    const open = syntax.parent(at);
    const index = tokens.items(open).indexOf(at);
    const own = syntax.positional(open, index);
    const isPlain = own && (own[1] === at + 1 || (own[1] === at + 3 && tokens.word(at + 1) === ":"));
    const calls = syntax.occurrences(tokens.word(open - 1)).filter((place) => place !== open - 1);
    if (!isPlain || tokens.items(open).some((item) => tokens.word(item) === "/")) return undefined;
    return unite(
      calls.map((call) => {
        const isCall = syntax.isCall(call + 1) && this.values.afford(tokens.end(call + 1) - call);
        const argument = isCall ? syntax.positional(call + 1, index) : undefined;
        return argument && this.expression(argument, 0);
      }),
    );
  }

  /** For `for NAME in …` and `for A, NAME in …`, in a statement or a comprehension. */
  private loopVariable(at: number): Texts {
    const { tokens } = this;
    let [first, last] = [at, at];
    while (tokens.word(first - 1) === "," && tokens.isName(first - 2)) first -= 2;
    while (tokens.word(last + 1) === "," && tokens.isName(last + 2)) last += 2;
    if (tokens.word(first - 1) !== "for" || tokens.word(last + 1) !== "in") return undefined;
    return this.elements(this.loopedOver(last + 2), first === last ? undefined : (at - first) / 2, 0);
  }

  private loopedOver(from: number): Range {
    const inComprehension = this.syntax.parent(from) >= 0;
    return [from, this.syntax.seek(from, (word) => (inComprehension ? word === "for" || word === "if" : word === ":"))];
  }

  /** What a loop over the expression gives, or that field of it. */
  private elements([from, to]: Range, field: number | undefined, depth: number): Texts {
    const { tokens, syntax } = this;
    if (depth > MAX_DEPTH || !this.values.afford(to - from)) return undefined;
    if (tokens.follows(to - 4, ".", "items", "(", ")"))
      return unite(this.collections([from, to - 4]).map((table) => this.entries(table, field)));
    if (to === from + 1 && tokens.isName(from))
      return unite(this.collections([from, to]).map((list) => list && this.elements(list, field, depth + 1)));
    if (/^[[(]$/.test(tokens.word(from)) && tokens.end(from) === to - 1) {
      const items = syntax.items(from);
      if (tokens.word(from) === "(" && items[0]?.[1] === to - 1) return undefined;
      return unite(items.map((item) => this.field(item, field)));
    }
    const { name, open } = this.callee([from, to]);
    const argument = syntax.positional(open, 0);
    if (name === "sorted" || name === "list") return argument && this.elements(argument, field, depth + 1);
    return field === undefined ? this.matches([from, to], name) : undefined;
  }

  /** Only a tuple will do, since a list could be changed by another loop. */
  private field([from, to]: Range, field: number | undefined): Texts {
    const { tokens, syntax } = this;
    if (!syntax.isAmongItems(to - 1)) return undefined;
    if (field === undefined) return this.expression([from, to], 0);
    const isTuple = tokens.word(from) === "(" && tokens.end(from) === to - 1 && tokens.items(from).length > 1;
    const item = isTuple && syntax.isAmongItems(to - 2) ? syntax.positional(from, field) : undefined;
    return item && this.expression(item, 0);
  }

  /** The keys or the values of `{KEY: VALUE, …}`. */
  private entries(table: Range | undefined, field: number | undefined): Texts {
    const { tokens, syntax } = this;
    if (!table || tokens.word(table[0]) !== "{" || tokens.end(table[0]) !== table[1] - 1) return undefined;
    if (field === undefined || field > 1 || !syntax.isAmongItems(table[1] - 2)) return undefined;
    return unite(
      syntax.items(table[0]).map(([from, to]) => {
        if (!tokens.follows(from, "<string>", ":")) return undefined;
        return this.expression(field === 0 ? [from, from + 1] : [from + 2, to], 0);
      }),
    );
  }

  /** The expression itself, or all that a variable is given. The variable may only be looped over, so nothing changes it. */
  private collections([from, to]: Range): (Range | undefined)[] {
    const { tokens, syntax } = this;
    if (to !== from + 1) return [[from, to]];
    const isLoopedOver = (at: number): boolean =>
      tokens.word(at - 1) === "in" &&
      (this.loopedOver(at)[1] === at + 1 || tokens.follows(at + 1, ".", "items", "(", ")"));
    const places = syntax.occurrences(tokens.word(from));
    const values = places.filter((at) => !isLoopedOver(at)).map((at) => this.assigned(at));
    const isOwn = values.length > 0 && !values.some((value) => value && value[1] === value[0] + 1);
    return isOwn && this.values.afford(places.length) ? values : [undefined];
  }

  /** What `glob.glob(PATTERN)`, `PATH.glob(PATTERN)` or `PATH.rglob(PATTERN)` finds. */
  private matches([from, to]: Range, callee: string): Texts {
    const { tokens } = this;
    const pattern = tokens.follows(to - 3, "(", "<string>", ")") ? tokens.string(to - 2) : undefined;
    if (pattern === undefined || !isKnown(pattern)) return undefined;
    this.usesLibrary = true;
    if (callee === "glob.glob") return pattern.includes("**") ? undefined : matchesOf(pattern);
    const method = tokens.word(to - 5) === "." ? tokens.word(to - 4) : "";
    if ((method !== "glob" && method !== "rglob") || this.syntax.operandBefore(to - 5) !== from) return undefined;
    const matches = matchesOf(method === "rglob" ? `**/${pattern}` : pattern);
    return this.joined([this.expression([from, to - 5], 0), matches]);
  }
}
