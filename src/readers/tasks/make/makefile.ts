// Reads makefiles into rules and variables, as GNU make does before it builds anything.

import { isKnown } from "../../../base/text/holes.ts";
import { normalise } from "../plan.ts";
import { type Assignment, assignVariable, parseAssignment, splitModifiers } from "./assign.ts";
import { Conditions } from "./conditions.ts";
import { type Expander, GLOBAL, type MakeScope } from "./expand.ts";
import {
  escapeDollars,
  joinContinued,
  logicalLines,
  makeWords,
  outside,
  stemOf,
  targetName,
  withStem,
} from "./text.ts";
import type { VariableTable } from "./variables.ts";

export interface RecipeLine {
  readonly text: string;
  /** False under a condition that could not be decided. */
  readonly isCertain: boolean;
}

export interface MakeRule {
  /** A name, or a pattern with `%`. */
  readonly target: string;
  /** Expanded once. Order-only ones follow a `|`. */
  readonly prerequisites: string;
  readonly recipe: readonly RecipeLine[];
  readonly isDoubleColon: boolean;
  readonly isCertain: boolean;
  /** What `%` stands for, in a static pattern rule. */
  readonly stem?: string;
}

interface ParseState {
  readonly variables: VariableTable;
  readonly recipes: readonly RecipeLine[][];
}

const MAX_NESTING = 40;

export class Makefile {
  /** By target. */
  readonly rules = new Map<string, MakeRule[]>();
  readonly patterns: MakeRule[] = [];
  /** The makefiles that were read or looked for, by their names as targets. */
  readonly names = new Set<string>();
  readonly vpaths: { readonly pattern: string; readonly folders: string }[] = [];
  private readonly conditions: Conditions<ParseState>;
  /** The recipes that the next recipe line may belong to. */
  private recipes: readonly RecipeLine[][] = [];
  private scope = GLOBAL;
  /** The path of the file being read. */
  private path = "";
  private nesting = 0;
  /** How many of the enclosing includes make may not read. */
  private doubts = 0;

  constructor(readonly expander: Expander) {
    const { variables } = expander;
    this.conditions = new Conditions<ParseState>(expander, {
      save: () => ({ variables: variables.snapshot(), recipes: this.recipes }),
      merge: (states) => {
        variables.restore(states.map((state) => state.variables));
        this.recipes = [...new Set(states.flatMap((state) => state.recipes))];
      },
    });
    expander.evaluate = (text, scope) => this.parse(text, scope);
  }

  private get isCertain(): boolean {
    return this.doubts === 0 && this.conditions.isCertain;
  }

  read(name: string, text: string): void {
    const outer = this.path;
    this.path = this.expander.folder.pathOf(name);
    this.names.add(name);
    this.expander.variables.update("MAKEFILE_LIST", undefined, (old) => ({
      text: `${old?.text ?? ""} ${name}`.trim(),
      lazy: false,
      origin: "default",
    }));
    this.parse(normalise(text), GLOBAL);
    this.path = outer;
  }

  private parse(text: string, scope: MakeScope): void {
    const { plan } = this.expander;
    plan.require(this.nesting < MAX_NESTING, "its includes nest too deep");
    if (this.nesting >= MAX_NESTING || !plan.afford(text.length)) return;
    const outer = { scope: this.scope, recipes: this.recipes, depth: this.conditions.depth };
    this.scope = scope;
    this.recipes = [];
    this.nesting++;
    const lines = logicalLines(text).values();
    for (const line of lines) this.line(line, lines);
    plan.require(this.conditions.depth === outer.depth, "a condition has no endif");
    this.nesting--;
    this.scope = outer.scope;
    this.recipes = outer.recipes;
  }

  private recipePrefix(): string {
    const prefixes = this.expander.choices.each(() => this.expander.variables.own(".RECIPEPREFIX")?.text[0] ?? "\t");
    this.expander.plan.require(prefixes.length === 1 && isKnown(prefixes.join()), ".RECIPEPREFIX is not known");
    return prefixes[0] ?? "\t";
  }

  private line(raw: string, following: Iterator<string>): void {
    if (raw === "" || raw.startsWith("#")) return;
    const prefix = this.recipePrefix();
    if (raw.startsWith(prefix) && this.recipes.length > 0) {
      const text = raw.slice(1).replaceAll(`\\\n${prefix}`, "\\\n");
      if (this.conditions.isActive) for (const recipe of this.recipes) recipe.push({ text, isCertain: this.isCertain });
      return;
    }
    const joined = joinContinued(raw);
    const line = joined.slice(0, outside(joined, "#"));
    if (!line.trim()) return;
    const assignment = parseAssignment(line.replaceAll("\\#", "#")) ?? readDefine(line, following, prefix);
    if (!assignment && this.conditions.read(line, this.scope)) return;
    if (!this.conditions.isActive) return;
    this.recipes = [];
    if (assignment) this.assign(assignment);
    else if (this.directive(line.trim())) return;
    else if (outside(line, ":") < line.length) this.rule(line, joined.slice(line.length));
    else this.expandedLine(line);
  }

  private assign(assignment: Assignment): void {
    const { name, text } = assignment;
    // An included .env must not put its secrets into the trace.
    const shown = /\$[({]/.test(text) ? text : this.expander.context.conceal(this.path, name, text);
    assignVariable(this.expander, { ...assignment, text: shown }, this.scope);
  }

  /** Follows the line if it is a directive. Returns whether it is. */
  private directive(line: string): boolean {
    const [head, keyword = ""] =
      /^(?:override\s+(?=undefine))?((?:-|s)?include|(?:un)?export|undefine|vpath|-?load)(?:\s+|$)/.exec(line) ?? [];
    if (!head) return false;
    const { plan, variables } = this.expander;
    const lists = this.expander.expansions(line.slice(head.length), this.scope).map(makeWords);
    plan.require(lists.flat().every(isKnown), `what it names after "${keyword}" is not known beforehand`);
    this.eachOf(lists, (words) => {
      if (keyword.endsWith("include"))
        for (const word of words.filter(isKnown)) this.include(word, keyword !== "include");
      else if (keyword === "vpath") this.vpaths.push({ pattern: words[0] ?? "", folders: words.slice(1).join(" ") });
      else if (keyword.endsWith("load")) plan.require(false, "it loads a plugin");
      else if (line === "export") variables.exportsAll = true;
      else for (const name of words) this.mark(name, keyword, line.startsWith("override"));
    });
    return true;
  }

  /** Follows each possibility from the present state, and merges the results. */
  private eachOf<T>(possibilities: readonly T[], follow: (one: T) => void): void {
    if (possibilities.length === 1) {
      follow(possibilities[0] as T);
      return;
    }
    const { variables } = this.expander;
    const before = variables.snapshot();
    this.doubts++;
    const ends = possibilities.map((one) => {
      variables.restore([before]);
      follow(one);
      return variables.snapshot();
    });
    this.doubts--;
    variables.restore(ends);
  }

  /** Follows `export`, `unexport` or `undefine` for one name. */
  private mark(name: string, keyword: string, overrides: boolean): void {
    this.expander.variables.update(name, undefined, (old) => {
      if (keyword !== "undefine")
        return { text: "", lazy: false, origin: "file", ...old, exported: keyword === "export" };
      return !overrides && (old?.origin === "command line" || old?.origin === "override") ? old : undefined;
    });
  }

  private include(word: string, isOptional: boolean): void {
    const { folder, context, plan } = this.expander;
    for (const name of folder.namedBy(word).map(targetName)) {
      const text = context.read(folder.pathOf(name));
      this.names.add(name);
      if (text !== undefined) this.read(name, text);
      else plan.require(isOptional, `it includes ${name}, which is missing`);
    }
  }

  /** `comment` is part of the recipe if the rule has one after a semicolon. */
  private rule(line: string, comment: string): void {
    const { expander, scope } = this;
    const colon = outside(line, ":");
    const isDoubleColon = line[colon + 1] === ":";
    const rest = line.slice(colon + (isDoubleColon ? 2 : 1));
    const semicolon = outside(rest, ";");
    const targets = line.slice(0, colon).replace(/&\s*$/, "");
    const assignment = parseAssignment(rest.slice(0, semicolon)) && parseAssignment(rest);
    if (assignment) {
      this.eachOf(expander.expansions(targets, scope), (owners) => {
        for (const owner of this.targetsIn(owners)) assignVariable(expander, assignment, scope, owner);
      });
      return;
    }
    const recipe: RecipeLine[] = [];
    if (semicolon < rest.length) recipe.push({ text: rest.slice(semicolon + 1) + comment, isCertain: this.isCertain });
    const heads = expander.choices.each(() =>
      [targets, rest.slice(0, semicolon)].map((text) => expander.expand(text, scope)),
    );
    this.eachOf(heads, ([names = "", needs = ""]) => {
      const isPlain = !/[:;]|\\\s/.test(names.replaceAll("\\:", "")) && !/;|\\\s|^[^$]*=/.test(needs);
      expander.plan.require(isPlain, "a rule's names hold spaces or more of the rule");
      for (const target of this.targetsIn(names)) this.add(target, needs, { recipe, isDoubleColon });
    });
    this.recipes = [recipe];
  }

  /** A line with no colon of its own must expand to nothing, or to a rule. */
  private expandedLine(line: string): void {
    const { plan } = this.expander;
    const texts = this.expander.expansions(line, this.scope).filter((text) => text.trim());
    const [text] = texts;
    if (text === undefined) return;
    const isRule =
      texts.length === 1 && isKnown(text) && !text.includes("\n") && outside(escapeDollars(text), ":") < text.length;
    plan.require(isRule && !text.includes(";"), `the line "${line.trim().slice(0, 40)}" is not understood`);
    if (isRule) this.rule(escapeDollars(text), "");
  }

  private targetsIn(text: string): string[] {
    return makeWords(text.replaceAll("\\:", ":")).flatMap((word) => this.expander.folder.namedBy(word).map(targetName));
  }

  private add(target: string, needs: string, body: Pick<MakeRule, "recipe" | "isDoubleColon">): void {
    if (!this.expander.plan.afford(needs.length >> 3)) return;
    const colon = outside(needs, ":");
    let rule: MakeRule = { ...body, target, prerequisites: needs, isCertain: this.isCertain };
    if (colon < needs.length) {
      const stem = stemOf(targetName(needs.slice(0, colon).trim()), target);
      this.expander.plan.require(isKnown(target) || stem !== undefined, "a rule's targets are not known beforehand");
      const words = stem === undefined ? [] : makeWords(needs.slice(colon + 1)).map((word) => withStem(word, stem));
      rule = { ...rule, stem: stem ?? target, prerequisites: words.join(" ") };
    }
    if (target.includes("%")) this.patterns.push(rule);
    else if (!this.rules.get(target)?.push(rule)) this.rules.set(target, [rule]);
    if (target === ".EXPORT_ALL_VARIABLES") this.expander.variables.exportsAll = true;
    if (/^\.[^/]*$|%/.test(target)) return;
    this.expander.variables.update(".DEFAULT_GOAL", undefined, (old) =>
      old?.text ? old : { text: target, lazy: false, origin: "file" },
    );
  }
}

/** If the line opens a `define`, takes the lines up to its `endef` and returns it as an assignment. */
function readDefine(line: string, following: Iterator<string>, prefix: string): Assignment | undefined {
  const { modifiers, rest } = splitModifiers(line);
  const header = /^define\s+(\S.*)$/s.exec(rest)?.[1];
  if (header === undefined) return undefined;
  const body: string[] = [];
  for (let depth = 1, next = following.next(); !next.done; next = following.next()) {
    const keyword = next.value.startsWith(prefix) ? undefined : /^\s*(define|endef)(?:\s|$)/.exec(next.value)?.[1];
    if (keyword) depth += keyword === "define" ? 1 : -1;
    if (depth === 0) break;
    body.push(joinContinued(next.value));
  }
  return { name: header.trim(), operator: "=", ...parseAssignment(header), modifiers, text: body.join("\n") };
}
