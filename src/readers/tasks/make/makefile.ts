// Parses a makefile into rules and variables, as GNU make does before it builds anything.

import { ANY } from "../../../base/text/holes.ts";
import { oneOf } from "../../tokens.ts";
import type { TaskContext } from "../../types.ts";
import { normalise, type TaskPlan } from "../plan.ts";

export interface MakeRule {
  readonly prerequisites: string[];
  readonly recipe: string[];
}

interface Variable {
  readonly text: string;
  /** Whether it is expanded at each use. */
  readonly lazy: boolean;
}

const MAX_DEPTH = 30;
/** Make's own references to the environment stand as `${make_NAME}` until the command is whole. */
const FROM_ENVIRONMENT = /\$\{make_(\w+)\}/g;
const BUILT_IN: Record<string, string> = {
  MAKE: "make",
  RM: "rm -f",
  CC: "cc",
  CXX: "g++",
  AR: "ar",
  CURDIR: "${make_PWD}",
};
const onlyComputes =
  oneOf(`subst patsubst strip findstring filter filter-out sort word words wordlist firstword lastword
  dir notdir suffix basename addsuffix addprefix join wildcard realpath abspath if or and origin flavor value`);
const onlyPrints = oneOf("info warning error");
/** Variables that change how make reads the file or what it builds. */
const steersMake = oneOf(".RECIPEPREFIX .EXTRA_PREREQS .LIBPATTERNS MAKEFILES MAKESHELL GNUMAKEFLAGS .LOADED");
/** A variable that came from the environment is exported again without being asked for. */
const INHERITED = /^(?:PATH|HOME|ENV|BASH_ENV|TMPDIR|EDITOR|PAGER|NODE_OPTIONS|PYTHONPATH|(?:LD|DYLD)_\w+)$/;

export const makeWords = (text: string): string[] => text.match(/\S+/g) ?? [];

/** The index of the bracket that closes the one at `open`. */
function closing(text: string, open: number): number {
  const closer = text[open] === "(" ? ")" : "}";
  let at = open + 1;
  for (let depth = 1; at < text.length; at++) {
    if (text[at] === text[open]) depth++;
    else if (text[at] === closer && --depth === 0) break;
  }
  return at;
}

/** Where one of `marks` first stands outside references, or the end of the line. */
function outside(line: string, marks: string): number {
  let at = 0;
  for (; at < line.length && !marks.includes(line[at] ?? ""); at++) {
    if (line[at] === "$") at = /[({]/.test(line[at + 1] ?? "") ? closing(line, at + 1) : at + 1;
    else if (line[at] === "\\") at++;
  }
  return Math.min(at, line.length);
}

export class Makefile {
  readonly rules = new Map<string, MakeRule[]>();
  readonly variables = new Map<string, Variable>();
  firstGoal = "";
  /** False if the first rule stands in a condition. */
  goalIsCertain = true;
  /** Whether other files may add rules. */
  includes = false;
  private readonly exported = new Set<string>();
  /** Variables whose value depends on the target being built. */
  private readonly varying = new Set<string>();
  /** Variables whose text is not known, and may call functions wherever it is used. */
  private readonly opaque = new Set<string>();
  private exportsAll = false;
  private exporting = false;
  private conditions = 0;
  private current: MakeRule | undefined;
  /** Whether it depends on a condition which rule, if any, the next recipe line belongs to. */
  private unattached = false;
  private ruleDepth = 0;

  constructor(
    text: string,
    private readonly overrides: ReadonlyMap<string, string>,
    private readonly plan: TaskPlan,
    private readonly context: TaskContext,
  ) {
    for (const [name, value] of overrides) this.set(name, { text: value, lazy: true });
    for (const name of overrides.keys()) this.exported.add(name);
    const lines = normalise(text).split("\n");
    for (let row = 0; row < lines.length; row++) {
      const parts = [lines[row] ?? ""];
      while (row + 1 < lines.length && continues(lines[row] ?? "")) parts.push(lines[++row] ?? "");
      if (parts[0]?.startsWith("\t") && this.current) {
        plan.require(!this.unattached);
        this.current.recipe.push(parts.map((part) => part.replace(/^\t/, "")).join("\n"));
        continue;
      }
      const line = parts
        .map((part, i) => (i < parts.length - 1 ? part.slice(0, -1).trim() : part.trimStart()))
        .join(" ");
      const defined = /^(?:(?:export|override) +)*define +(\S+)(.*)/.exec(line);
      if (!defined) this.statement(line);
      else {
        const start = row;
        while (row + 1 < lines.length && !/^ *endef\b/.test(lines[++row] ?? ""));
        const isNested = lines.slice(start + 1, row).some((inner) => /^ *define\b/.test(inner));
        plan.require(
          !isNested &&
            /^\w+$/.test(defined[1] ?? "") &&
            /^=?$/.test(defined[2]?.trim() ?? "") &&
            line.startsWith("define"),
        );
        this.set(defined[1] ?? "", { text: ANY, lazy: false });
        this.opaque.add(defined[1] ?? "");
      }
    }
  }

  /** The variables that commands are given. */
  private environment(automatic?: ReadonlyMap<string, string>): [string, string][] {
    if (this.exporting) return [];
    const names = this.exportsAll
      ? [...this.variables.keys()].filter((name) => /^\w+$/.test(name))
      : [...this.exported];
    this.exporting = true;
    const all = names.filter((name) => name !== "SHELL" && this.variables.has(name));
    const values = all.map((name): [string, string] => [
      name,
      this.value(name, automatic, 0).replace(/\$\{\w+\}/g, ANY),
    ]);
    this.exporting = false;
    this.plan.afford(names.length);
    return values;
  }

  expand(text: string, automatic?: ReadonlyMap<string, string>, depth = 0): string {
    this.plan.require(depth <= MAX_DEPTH);
    if (depth > MAX_DEPTH || !this.plan.afford(text.length)) return ANY;
    let result = "";
    let at = 0;
    for (let mark = text.indexOf("$"); mark >= 0; mark = text.indexOf("$", at)) {
      const next = text[mark + 1] ?? "$";
      const end = next === "(" || next === "{" ? closing(text, mark + 1) : mark + 1;
      const inner = end > mark + 1 ? text.slice(mark + 2, end) : next;
      result += text.slice(at, mark) + (next === "$" ? "$" : this.reference(inner, automatic, depth + 1));
      at = end + 1;
    }
    return result + text.slice(at);
  }

  private reference(inner: string, automatic: ReadonlyMap<string, string> | undefined, depth: number): string {
    const call = /^([a-z-]+)\s/.exec(inner)?.[1];
    const text = this.expand(inner.slice(call?.length ?? 0), automatic, depth);
    if (call === "shell") this.shell(text.trim());
    else if (call) this.plan.require(onlyComputes(call) || onlyPrints(call));
    if (call) return onlyPrints(call) ? "" : ANY;
    this.plan.require(!text.includes(ANY));
    const [name = "", substitution] = text.split(":");
    const value = this.value(name, automatic, depth);
    return substitution === undefined ? value : ANY;
  }

  private value(name: string, automatic: ReadonlyMap<string, string> | undefined, depth: number): string {
    const variable = this.variables.get(name);
    this.plan.require(!this.opaque.has(name));
    let value = automatic?.get(name) ?? variable?.text;
    if (variable?.lazy) value = this.expand(variable.text, automatic, depth);
    if (Object.hasOwn(BUILT_IN, name)) value ??= BUILT_IN[name];
    // Any other variable comes from the environment.
    value ??= /^[A-Za-z_]\w*$/.test(name) ? `\${make_${name}}` : ANY;
    return this.plan.afford(value.length) && !this.varying.has(name) ? value : ANY;
  }

  /** Make fills in the environment before the shell starts, so neither quotes nor what the command sets affect it. */
  shell(command: string, automatic?: ReadonlyMap<string, string>): void {
    const spliced = command.replace(/\\\$\{make_|\\.|"(?:\\.|[^"\\])*"|'[^']*'/gs, (part) => {
      if (part[0] === "\\") return part.length > 2 ? part.slice(1) : part;
      if (part[0] === "'") return part.replace(FROM_ENVIRONMENT, `'"$&"'`);
      // Quoting starts afresh inside a substitution.
      return /\$\(|`/.test(part) && part.includes("'") ? part.replace(FROM_ENVIRONMENT, ANY) : part;
    });
    this.plan.require(spliced === command);
    const words = new Set(command.match(/\w+/g));
    const changed = new Set<string>();
    const script = spliced.replace(FROM_ENVIRONMENT, (reference, name: string) => {
      if (!words.has(name) && !(name === "PWD" && (words.has("cd") || words.has("pushd")))) return `\${${name}}`;
      changed.add(`make_${name}=\${${name}}\n`);
      return reference;
    });
    this.plan.run([...changed, script].join(""), this.environment(automatic));
  }

  private set(name: string, variable: Variable): void {
    const { text } = variable;
    this.plan.require(!steersMake(name) && !name.includes(ANY) && !name.includes("$"));
    if (name === "SHELL")
      this.plan.require(this.context.isShell(text.trim().replace(/(?: -[eu]+| -[eu]*o pipefail){1,4}$/, "")));
    if (name === ".SHELLFLAGS")
      this.plan.require(makeWords(text).every((word) => /^(?:-[ceoux]+|pipefail|errexit|nounset)$/.test(word)));
    if (name === "MAKEFLAGS")
      this.plan.require(
        makeWords(text).every((word) => /^(?:-[rRsk]+|-j\d*|--(?:no-|warn-|silent)[a-z-]*)$/.test(word)),
      );
    if (INHERITED.test(name)) this.exported.add(name);
    this.variables.set(name, variable);
  }

  private statement(full: string): void {
    const line = full.slice(0, outside(full, "#"));
    const [keyword = ""] = line.split(/[\s(]/, 1);
    if (!line.trim()) return;
    // Both branches of a condition are read.
    if (/^(?:ifn?eq|ifn?def|else|endif)$/.test(keyword) && !/^\w+\s*[:+?!]*=/.test(line)) {
      this.unattached ||= /^e/.test(keyword) && this.conditions <= this.ruleDepth;
      this.conditions += keyword === "endif" ? -1 : keyword === "else" ? 0 : 1;
      this.expand(line);
      return;
    }
    if (this.conditions === 0) this.current = undefined;
    else this.unattached = true;
    const mark = outside(line, ":=");
    if (/^(?::{0,3}=)/.test(line.slice(mark, mark + 4))) this.assign(line, mark, false);
    else if (keyword === "export") {
      this.exportsAll ||= line.trim() === keyword;
      for (const name of makeWords(this.expand(line)).slice(1)) this.exported.add(name);
    } else if (mark < line.length && !/^(?:-?include|sinclude|-?load)$/.test(keyword)) {
      this.rule(full, line, mark);
    } else if (this.expand(line).trim() && keyword !== "unexport") {
      this.includes = true;
      this.plan.require(false);
    }
  }

  private assign(line: string, mark: number, forTarget: boolean): void {
    const equals = line.indexOf("=", mark);
    const start = equals === mark && "+?!".includes(line[mark - 1] ?? " ") ? mark - 1 : mark;
    const operator = line.slice(start, equals);
    const words = makeWords(this.expand(line.slice(0, start)));
    const name = words.pop() ?? "";
    const old = this.variables.get(name);
    let text = line.slice(equals + 1).trimStart();
    let lazy = operator === "+" ? (old?.lazy ?? true) : operator === "" || operator === "?";

    this.plan.require(words.every((word) => /^(?:export|override|private)$/.test(word)));
    if (words.includes("export")) this.exported.add(name);
    if (!lazy) text = this.expand(text);
    if (operator === "!") {
      this.shell(text);
      // The output is expanded in its turn.
      this.opaque.add(name);
      text = ANY;
    }
    if (this.overrides.has(name) && !words.includes("override")) return;
    const isUncertain = forTarget || this.conditions > 0 || this.varying.has(name);
    if (operator === "?" && old && !isUncertain) return;
    if (isUncertain) {
      this.set(name, { text, lazy });
      // Either text may be the one that is expanded, so both are kept for the commands in them.
      if (old && old.lazy !== lazy) [text, lazy] = [lazy ? text : old.text, true];
      else if (old) text = `${old.text} ${text}`;
      this.varying.add(name);
      if (this.plan.afford(text.length)) this.variables.set(name, { text, lazy });
      return;
    }
    if (operator === "+" && old) text = `${old.text} ${text}`;
    if (this.plan.afford(text.length)) this.set(name, { text, lazy });
  }

  private rule(full: string, line: string, colon: number): void {
    const skip = line[colon + 1] === ":" ? 2 : 1;
    const rest = line.slice(colon + skip);
    const semicolon = outside(rest, ";");
    const second = outside(rest.slice(0, semicolon), ":=");
    if (/^:{0,3}=/.test(rest.slice(second, second + 4))) {
      this.expand(line.slice(0, colon));
      this.assign(rest, second, true);
      return;
    }
    const targets = makeWords(this.expand(line.slice(0, colon).replace(/&$/, "")));
    const needs = this.expand(rest.slice(0, semicolon));
    // A static pattern, or a variable that expands to more of the rule.
    const isPlain = !/[:;=\\]/.test(needs);
    const rule: MakeRule = { prerequisites: isPlain ? makeWords(needs.replaceAll("|", " ")) : [ANY], recipe: [] };
    if (semicolon < rest.length) rule.recipe.push(full.slice(colon + skip + semicolon + 1));
    for (const target of targets) {
      this.plan.require(!/[:;=\\]/.test(target));
      const name = target.replace(/^\.\//, "");
      if (!this.rules.get(name)?.push(rule)) this.rules.set(name, [rule]);
      if (!/^\.[^/]*$|%/.test(name)) {
        this.goalIsCertain &&= this.firstGoal !== "" || this.conditions === 0;
        this.firstGoal ||= name;
      }
    }
    this.current = rule;
    this.ruleDepth = this.conditions;
    this.unattached = false;
  }
}

function continues(line: string): boolean {
  let slashes = 0;
  while (line[line.length - 1 - slashes] === "\\") slashes++;
  return slashes % 2 === 1;
}
