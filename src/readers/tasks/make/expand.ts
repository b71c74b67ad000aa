// Expands make's references and function calls.

import { clean } from "../../../base/paths.ts";
import { ANY, derivedFrom, fragments, isKnown } from "../../../base/text/holes.ts";
import type { TaskContext } from "../../types.ts";
import { Choices } from "../choices.ts";
import type { TaskPlan } from "../plan.ts";
import type { MakeFolder } from "./files.ts";
import { callTextFunction, textArity } from "./functions.ts";
import { closing, functionArguments, makeWords } from "./text.ts";
import { type Definition, MakeVariables } from "./variables.ts";

export interface MakeScope {
  /** Automatic variables, and those of `foreach` and `call`. */
  readonly locals: ReadonlyMap<string, string>;
  /** The owners of the target's own variables, and of those that it inherits. */
  readonly owners: readonly string[];
  readonly inherited: readonly string[];
}

export const GLOBAL: MakeScope = { locals: new Map(), owners: [], inherited: [] };

const MAX_DEPTH = 100;
/** The functions that need more than their arguments' text, with how many they take. */
const ARITIES: Readonly<Record<string, number>> = {
  ...{ if: 3, or: Infinity, and: Infinity, foreach: 3, call: Infinity, eval: 1, shell: 1 },
  ...{ value: 1, origin: 1, flavor: 1, wildcard: 1, abspath: 1, realpath: 1, info: 1, warning: 1, error: 1 },
  ...{ file: 1, guile: 1, let: 1, intcmp: 1 },
};

const arityOf = (name: string): number | undefined => (Object.hasOwn(ARITIES, name) ? ARITIES[name] : textArity(name));

/** Whether make takes the text for true, or undefined if that depends on its holes. */
function isNonEmpty(text: string): boolean | undefined {
  if (text === "") return false;
  // Blanks are true, but versions of make differ in where they leave them.
  if (isKnown(text)) return text.trim() === "" ? undefined : true;
  // A word with a hole may come from a listing, which may be empty.
  return makeWords(text).some((word) => fragments(word).length === 1) ? true : undefined;
}

const withLocals = (scope: MakeScope, more: Iterable<[string, string]>): MakeScope => ({
  ...scope,
  locals: new Map([...scope.locals, ...more]),
});

export class Expander {
  readonly choices: Choices;
  readonly variables: MakeVariables;
  /** Reads the text of `$(eval …)` as part of the makefile. */
  evaluate: (text: string, scope: MakeScope) => void = () => {};
  private depth = 0;
  private isExporting = false;

  constructor(
    readonly folder: MakeFolder,
    readonly context: TaskContext,
    readonly plan: TaskPlan,
  ) {
    this.choices = new Choices(plan);
    this.variables = new MakeVariables(context, this.choices, plan);
  }

  /** Every text that the expansion may give. */
  expansions(text: string, scope: MakeScope): string[] {
    return text.includes("$") ? this.choices.each(() => this.expand(text, scope)) : [text];
  }

  /** The expansion under the choices being tried. */
  expand(text: string, scope: MakeScope): string {
    this.plan.require(this.depth < MAX_DEPTH, "a variable refers to itself");
    if (this.depth >= MAX_DEPTH || !this.plan.afford(text.length)) return ANY;
    this.depth++;
    let result = "";
    let at = 0;
    for (let mark = text.indexOf("$"); mark >= 0; mark = text.indexOf("$", at)) {
      const next = text[mark + 1] ?? "$";
      const end = next === "(" || next === "{" ? closing(text, mark + 1) : mark + 1;
      result += text.slice(at, mark);
      if (end > mark + 1) result += this.reference(text.slice(mark + 2, end), next, scope);
      else result += next === "$" ? "$" : this.value(next, scope);
      at = end + 1;
    }
    this.depth--;
    return this.plan.afford(result.length) ? result + text.slice(at) : ANY;
  }

  private reference(inner: string, opener: string, scope: MakeScope): string {
    const [head = "", callee = ""] = /^([a-z-]+)\s+/.exec(inner) ?? [];
    const arity = arityOf(callee);
    if (arity) return this.call(callee, functionArguments(inner.slice(head.length), opener, arity), scope);
    const text = this.expand(inner, scope);
    const [, name, from = "", to = ""] = /^([^:]*):([^=]*)=(.*)$/s.exec(text) ?? [];
    if (name === undefined) return this.value(text, scope);
    const value = this.value(name, scope);
    return callTextFunction("patsubst", from.includes("%") ? [from, to, value] : [`%${from}`, `%${to}`, value]);
  }

  definition(name: string, scope: MakeScope): Definition | undefined {
    this.plan.require(isKnown(name), "a variable's name is not known beforehand");
    const local = scope.locals.get(name);
    if (local !== undefined) return { text: local, lazy: false, origin: "default" };
    const found = /\s/.test(name) ? undefined : this.variables.lookUp(name, scope.owners, scope.inherited);
    this.plan.require(!found?.lost, `${name} depends on too many conditions`);
    return found;
  }

  value(name: string, scope: MakeScope): string {
    const [, automatic = "", part] = /^([@<^+?*])([DF])$/.exec(name) ?? [];
    if (part === "F") return this.expand(`$(notdir $${automatic})`, scope);
    if (part === "D") return this.expand(`$(patsubst %/,%,$(dir $${automatic}))`, scope);
    const found = this.definition(name, scope);
    if (!found) return isKnown(name) ? "" : ANY;
    return found.lazy ? this.expand(found.text, scope) : found.text;
  }

  /** Calls a function whose arguments are still to be expanded. */
  private call(name: string, args: readonly string[], scope: MakeScope): string {
    const [first = "", second = "", third = ""] = args;
    const holds = (text: string): boolean => this.choices.decide(isNonEmpty(text));
    if (name === "if") return this.expand(holds(this.expand(first.trim(), scope)) ? second : third, scope);
    if (name === "or" || name === "and") {
      let text = "";
      for (const arg of args) {
        text = this.expand(arg.trim(), scope);
        if (!holds(text)) text = "";
        if ((text !== "") === (name === "or")) break;
      }
      return text;
    }
    if (name === "foreach") {
      const variable = this.expand(first, scope).trim();
      const words = makeWords(this.expand(second, scope));
      return words.map((word) => this.expand(third, withLocals(scope, [[variable, word]]))).join(" ");
    }
    return this.apply(
      name,
      args.map((arg) => this.expand(arg, scope)),
      scope,
    );
  }

  /** Calls a function on expanded arguments. */
  private apply(name: string, args: readonly string[], scope: MakeScope): string {
    const [text = ""] = args;
    if (textArity(name)) {
      // The result can be as long as the product of the arguments.
      const size = args.reduce((sum, arg) => sum + arg.length, 0);
      const growth = ((args.at(-1)?.length ?? 0) * (size - (args.at(-1)?.length ?? 0))) >> 5;
      return this.plan.afford(growth) ? callTextFunction(name, args) : ANY;
    }
    switch (name) {
      case "call":
        return this.callVariable(text.trim(), args.slice(1), scope);
      case "shell":
        return this.shell(text, scope);
      case "eval":
        this.plan.require(!this.choices.isBranching, "what it evaluates depends on a condition");
        this.evaluate(text, scope);
        return "";
      case "value":
        return this.definition(text, scope)?.text ?? "";
      case "origin":
        return scope.locals.has(text) ? "automatic" : (this.definition(text, scope)?.origin ?? "undefined");
      case "flavor": {
        const found = this.definition(text, scope);
        if (!found) return "undefined";
        return found.lazy ? "recursive" : "simple";
      }
      case "wildcard":
      case "abspath":
      case "realpath":
        return makeWords(text)
          .flatMap((word) => this.paths(name, word))
          .join(" ");
      case "info":
      case "warning":
      case "error":
        if (derivedFrom(text) !== ANY) this.plan.paste(`echo "${derivedFrom(text)}"`, []);
        return "";
      default:
        this.plan.require(false, `it uses $(${name} …)`);
        return ANY;
    }
  }

  private paths(name: string, word: string): string[] {
    if (!isKnown(word)) return [derivedFrom(word)];
    if (name === "wildcard") return this.folder.glob(word);
    const path = this.folder.pathOf(word);
    if (name === "abspath") return [clean(path)];
    return this.context.type(path) ? [this.context.realPath(path)] : [];
  }

  private callVariable(name: string, args: readonly string[], scope: MakeScope): string {
    if (arityOf(name)) return this.apply(name, args, scope);
    // The arguments of an enclosing call are hidden.
    const outer = [...scope.locals.keys()].filter((key) => /^\d+$/.test(key)).map((key): [string, string] => [key, ""]);
    const own = [name, ...args].map((arg, index): [string, string] => [String(index), arg]);
    return this.value(name, withLocals(scope, [...outer, ...own]));
  }

  /** Judges the command, and returns its output on one line. */
  shell(command: string, scope: MakeScope): string {
    const output = this.plan.output(this.context, command.trim(), this.environment(scope));
    return output.replace(/\n+$/, "").replaceAll("\n", " ");
  }

  /** The variables that a command is given, apart from those that make leaves as it found them. */
  environment(scope: MakeScope): [string, string][] {
    if (this.isExporting) return [];
    this.isExporting = true;
    const shell = `${this.value("SHELL", scope)} ${this.value(".SHELLFLAGS", scope)}`;
    this.plan.require(this.context.isShell(shell), `its commands run in ${shell}`);
    const exported = this.variables.exportable().flatMap((name): [string, string][] => {
      const found = this.variables.lookUp(name, scope.owners, scope.inherited);
      if (!found || found.origin === "environment" || /^(?:SHELL|MAKEFLAGS)$/.test(name)) return [];
      const isExported = found.exported ?? (this.variables.exportsAll && found.origin !== "default");
      return isExported ? [[name, this.value(name, scope)]] : [];
    });
    this.isExporting = false;
    return exported;
  }
}
