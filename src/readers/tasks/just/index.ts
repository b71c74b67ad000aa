// Follows a just recipe through its dependencies.

import { ANY } from "../../../base/text/holes.ts";
import { oneOf, Tokens } from "../../tokens.ts";
import type { TaskContext, TaskRunner } from "../../types.ts";
import { ABSENT, isShellRecipe, TaskPlan, unquote } from "../plan.ts";
import { BACKTICK, type Statement, scanJustfile, statementsOf } from "./justfile.ts";

type Scope = ReadonlyMap<string, string>;

interface Recipe extends Statement {
  /** The index of its name. */
  readonly start: number;
  readonly attributes: readonly string[];
}

const MAX_DEPTH = 30;
const isPlainSetting = oneOf("quiet ignore-comments allow-duplicate-recipes no-exit-message unstable export");
const isPlainAttribute = oneOf(
  "private group doc confirm no-exit-message no-quiet parallel default linux macos unix windows",
);

class Justfile {
  readonly plan = new TaskPlan();
  readonly recipes = new Map<string, Recipe[]>();
  readonly aliases = new Map<string, string>();
  first = "";
  private readonly assignments = new Map<string, [Tokens, number]>();
  private readonly values = new Map<string, string>();
  private readonly exported = new Set<string>();
  private exportsAll = false;

  constructor(
    text: string,
    private readonly context: TaskContext,
  ) {
    let attributes: string[] = [];
    for (const statement of statementsOf(text)) {
      const { tokens } = statement;
      const keyword = tokens.word(0);
      const start = keyword === "@" || (keyword === "export" && tokens.word(2) === ":=") ? 1 : 0;
      const name = tokens.word(start);
      this.plan.require(tokens.sound);
      if (keyword === "[") {
        for (const item of tokens.items(0)) attributes.push(tokens.word(item));
        this.plan.require(tokens.end(0) === tokens.list.length - 1);
        continue;
      }
      const isRecipe = tokens.isName(start) && tokens.list.some((_, at) => tokens.word(at) === ":");
      if (tokens.word(start + 1) === ":=") {
        this.plan.require(!this.assignments.has(name) && attributes.every(isPlainAttribute));
        this.assignments.set(name, [tokens, start + 2]);
        if (start > 0) this.exported.add(name);
      } else if (keyword === "alias" && tokens.word(2) === ":=" && tokens.list.length === 4) {
        this.aliases.set(tokens.word(1), tokens.word(3));
      } else if (isRecipe) {
        const recipe = { ...statement, start, attributes };
        if (!this.recipes.get(name)?.push(recipe)) this.recipes.set(name, [recipe]);
        if (!this.first || attributes.includes("default")) this.first = name;
      } else this.plan.require(keyword === "set" && this.setting(tokens));
      attributes = [];
    }
    // Every variable is evaluated, whichever recipe runs.
    for (const name of this.assignments.keys()) this.variable(name, 0);
  }

  private setting(tokens: Tokens): boolean {
    const name = tokens.word(1);
    this.exportsAll ||= name === "export";
    if (name !== "shell") return isPlainSetting(name) || (name === "dotenv-load" && tokens.word(3) === "false");
    const [program = "", ...options] = tokens.items(3).map((item) => tokens.string(item) ?? "");
    return this.context.isShell(program) && options.every((option) => /^(?:-[ceoux]+|pipefail)$/.test(option));
  }

  private variable(name: string, depth: number): string {
    const assignment = this.assignments.get(name);
    if (assignment && !this.values.has(name) && depth < MAX_DEPTH) {
      const [tokens, from] = assignment;
      this.values.set(name, ANY);
      this.values.set(name, this.evaluate(tokens, from, tokens.list.length, new Map(), depth + 1));
    }
    return this.values.get(name) ?? ANY;
  }

  private environment(scope: Scope, parameters: readonly string[] = []): [string, string][] {
    const names = this.exportsAll ? [...this.values.keys(), ...scope.keys()] : [...this.exported, ...parameters];
    return names.map((name) => [name, scope.get(name) ?? this.values.get(name) ?? ANY]);
  }

  /** Joins strings and variables. Anything else is unknown, but the commands in it still become steps. */
  private evaluate(tokens: Tokens, from: number, to: number, scope: Scope, depth = 0): string {
    let text = "";
    let known = true;
    for (let at = from; at < to; at++) {
      const word = tokens.word(at);
      let value = tokens.string(at) ?? (word === "/" ? "/" : "");
      if (word === BACKTICK && this.plan.afford(this.values.size))
        this.plan.run(tokens.string(++at), this.environment(scope));
      if (tokens.follows(at, "shell", "(")) {
        this.plan.require(false);
        this.plan.run(tokens.string(at + 2));
      }
      if (tokens.isName(at)) value = scope.get(word) ?? this.variable(word, depth);
      else known &&= /^(?:<string>|[+/()])$/.test(word);
      known &&= this.plan.afford(value.length) && !(tokens.isName(at) && tokens.word(at + 1) === "(");
      if (known) text += value;
    }
    return known ? text : ANY;
  }

  /** Adds the recipe's steps. Returns how many of the arguments it takes. */
  visit(wanted: string, args: readonly string[]): number {
    const name = this.aliases.get(wanted) ?? wanted;
    const recipes = this.recipes.get(name) ?? [];
    const counts = new Set(recipes.map((recipe) => this.follow(recipe, args, recipes.length)));
    this.plan.require(counts.size === 1);
    return [...counts][0] ?? args.length;
  }

  private follow(recipe: Recipe, args: readonly string[], namesakes: number): number {
    const { tokens, start, attributes } = recipe;
    const { plan } = this;
    if (!plan.afford(tokens.list.length + namesakes + args.join(" ").length)) return args.length;
    const scope = new Map<string, string>();
    const exported: string[] = [];
    /** The end of the single value that starts at `from`. */
    const valueEnd = (from: number): number =>
      (tokens.word(from) === BACKTICK || (tokens.isName(from) && tokens.word(from + 1) === "(")
        ? tokens.end(from + 1)
        : tokens.end(from)) + 1;

    let taken = 0;
    let at = start + 1;
    while (at < tokens.list.length && tokens.word(at) !== ":") {
      const isVariadic = /^[*+]$/.test(tokens.word(at)) && ++at > 0;
      if (tokens.word(at) === "$") exported.push(tokens.word(++at));
      const name = tokens.word(at++);
      const given = args.slice(taken, isVariadic ? undefined : taken + 1);
      const end = tokens.word(at) === "=" ? valueEnd(at + 1) : at;
      scope.set(name, given.length > 0 ? given.join(" ") : this.evaluate(tokens, at + 1, end, scope));
      taken += given.length;
      at = end;
    }
    const index = this.recipes.get(tokens.word(start))?.indexOf(recipe);
    if (!plan.enter(JSON.stringify([tokens.word(start), index, ...scope.values()]))) return taken;
    plan.require(attributes.every(isPlainAttribute));

    let ran = false;
    const runBody = (): void => {
      if (!ran) this.body(recipe.body, scope, exported);
      ran = true;
    };
    for (at++; at < tokens.list.length; at = tokens.end(at) + 1) {
      if (tokens.word(at) === "&&") runBody();
      else if (tokens.word(at) !== "(") this.visit(tokens.word(at), []);
      else {
        const given: string[] = [];
        for (let item = at + 2; item < tokens.end(at); item = valueEnd(item)) {
          plan.require(!/^(?:[+/*]|if)$/.test(tokens.word(item)));
          given.push(this.evaluate(tokens, item, valueEnd(item), scope));
        }
        this.visit(tokens.word(at + 1), given);
      }
    }
    runBody();
    return taken;
  }

  private body(lines: readonly string[], scope: Scope, exported: readonly string[]): void {
    const margin = lines.find((line) => line.trim())?.search(/\S/) ?? 0;
    const text = lines
      .map((line) => line.slice(margin))
      .join("\n")
      .trim();
    if (!this.plan.afford(text.length + lines.length)) return;
    const run = (script: string): void => {
      if (this.plan.afford(this.exportsAll ? this.values.size : this.exported.size)) {
        this.plan.run(this.interpolate(script, scope), this.environment(scope, exported));
      }
    };
    if (!isShellRecipe(text, this.context)) this.plan.require(false);
    else if (text.startsWith("#!")) run(text);
    else {
      // A comment's backslash continues it, unless comments are ignored.
      this.plan.require(!text.split("\n").some((line) => line.startsWith("#") && line.endsWith("\\")));
      for (const line of text.replace(/\\\n[ \t]*/g, "").split("\n")) if (line) run(line.replace(/^(?:@-?|-@?)/, ""));
    }
  }

  private interpolate(line: string, scope: Scope): string {
    let text = "";
    let at = 0;
    for (let open = line.indexOf("{{"); open >= 0; open = line.indexOf("{{", at)) {
      text += line.slice(at, open);
      if (line.startsWith("{{{{", open)) {
        text += "{{";
        at = open + 4;
        continue;
      }
      const tokens = new Tokens();
      at = scanJustfile(line, open + 2, tokens) + 2;
      this.plan.require(tokens.sound && line.startsWith("}}", at - 2));
      text += this.evaluate(tokens, 0, tokens.list.length, scope);
    }
    return text + line.slice(at);
  }
}

export const just: TaskRunner = {
  files: ["justfile", "Justfile", ".justfile", "JUSTFILE", ".Justfile"],
  read({ text, name, args }, context) {
    const file = new Justfile(text, context);
    const { plan } = file;
    const first = name || file.first;
    if (plan.complete && !file.recipes.has(file.aliases.get(first) ?? first)) return ABSENT;
    // Words that a recipe does not take name further recipes.
    let words = [first, ...args.map(unquote)];
    while (words.length > 0 && plan.afford(words.length))
      words = words.slice(1 + file.visit(words[0] ?? "", words.slice(1)));
    return plan.result;
  },
};
