// Policy nodes, in their core spellings and with loads resolved, to a table of entries and a list of checks.
//
// Each form is checked and turned into plain data (policy/model.ts), with its definitions and fragments put in place.
// Rules are filed by the program that they name, so that a call decodes only the entries that it needs.
//
// Invariant: a form that has an error is left out and reported, and the others still compile, so their denials hold.
//
// Example: `(rule "yarn" (effect :deny))` becomes one rule under the key for yarn.

import { ACCESS_NAMES, mayAnswer } from "../accesses.ts";
import {
  type Form,
  GNU,
  type Index,
  NATIVE_PLACES,
  type Parser,
  type Pattern,
  type Rule,
  type RuleKind,
  type Wide,
} from "../model.ts";
import type { Settings } from "../settings.ts";
import { isAtom, itemsOf } from "../syntax/build.ts";
import { headOf, type Node, PolicyError, type Problem } from "../syntax/nodes.ts";
import { didYouMean, fail, lineOf, problemAt } from "../syntax/problem.ts";
import { type Entries, Table } from "../table.ts";
import { type Check, compileChecks } from "./checks.ts";
import {
  argumentsOf,
  type CompileContext,
  isKeyword,
  keyOf,
  numberOf,
  type Owner,
  onlyFor,
  textOf,
  unknownForm,
} from "./context.ts";
import { compileDescriptions } from "./descriptions.ts";
import { compileEnabledExtra, compileExtraMember } from "./extras.ts";
import { compileFallback, compileForm, firstOf } from "./forms.ts";
import { guardOf } from "./guards.ts";
import { boundNames, compileGrammar, compileStyle, STYLES } from "./parsers.ts";
import { anyOf, compilePattern, literalsOf } from "./patterns.ts";
import { SETTINGS, SHARED_SETTINGS, withSetting } from "./settings.ts";
import { toolWarnings, type Written, warningsFor } from "./warnings.ts";

/** The latest that is understood. */
export const GRANTS_FORMAT = 2;

const RULES: readonly string[] = ["rule", "path", "tool", "env", "task", "finding"] satisfies RuleKind[];
const DEFINITIONS = ["define", "fragment", "define-arg-style"];
const TOP_LEVEL = [...RULES, ...DEFINITIONS, ...SETTINGS, "parser", "check", "load"];

const checksIn = (node: Node): Node[] =>
  headOf(node) === "check"
    ? [node]
    : /^(fragment|subcommand|otherwise)$/.test(headOf(node) ?? "")
      ? itemsOf(node).flatMap(checksIn)
      : [];

/** `(wide "word"… [:with "option"…])` */
function compileWide(context: CompileContext, node: Node): Wide {
  onlyFor(context, node, "grants");
  const items = itemsOf(node).slice(1);
  const cut = items.findIndex((item) => isAtom(item, ":with"));
  const texts = (nodes: readonly Node[]): string[] => nodes.map((item) => textOf(item, "a word"));
  return { head: texts(cut < 0 ? items : items.slice(0, cut)), with: cut < 0 ? [] : texts(items.slice(cut + 1)) };
}

export interface Compilation {
  readonly entries: Entries;
  readonly checks: readonly Check[];
  /** A form with an error is left out, and the rest is compiled. */
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
}

type Marks = Pick<Rule, "guard" | "dormant" | "pack" | "grant" | "lifts">;

export function compile(nodes: readonly Node[], owner: Owner, builtIn: Table = new Table()): Compilation {
  return new Compiler(nodes, owner, builtIn).run();
}

class Compiler {
  private readonly entries: Entries = new Map();
  private readonly checks: Check[] = [];
  private readonly errors: Problem[] = [];
  private readonly written: (Written & { bindings: readonly Node[] })[] = [];
  private readonly packs: Record<string, string> = {};
  private readonly extras: Record<string, string> = {};
  private readonly places = new Set<string>();
  private readonly packOf = new Map<string, string>();
  private readonly nodes: readonly Node[];
  private readonly builtIn: Table;
  private readonly context: CompileContext;
  private settings: Settings = {};

  constructor(nodes: readonly Node[], owner: Owner, builtIn: Table) {
    this.nodes = nodes;
    this.builtIn = builtIn;
    const defined = nodes.flatMap((node) => {
      const name =
        owner === "built-in" && /^(place|word-list)$/.test(headOf(node) ?? "") ? itemsOf(node)[1] : undefined;
      return isKeyword(name) ? [name.text.slice(1)] : [];
    });
    this.context = {
      owner,
      defines: new Map(),
      fragments: new Map(),
      styles: new Map(STYLES),
      places: [...new Set([...NATIVE_PLACES, ...builtIn.index.places, ...defined])],
      used: new Set(),
      expanding: [],
      warnings: [],
      parameters: [],
      bindings: [],
      inGuard: false,
      countsRuns: false,
      size: 0,
    };
  }

  run(): Compilation {
    const { context, entries } = this;
    const isDefinition = (node: Node): boolean => DEFINITIONS.includes(headOf(node) ?? "");
    for (const node of this.nodes.filter(isDefinition)) this.attempt(() => this.define(node));
    for (const node of this.nodes)
      for (const item of isDefinition(node) ? checksIn(node) : [node]) this.attempt(() => this.topLevel(item));
    for (const [name, body] of context.defines)
      if (!context.used.has(name)) this.attempt(() => this.unused(name, body));
    this.warnOfBindings();

    const named = (prefix: string): string[] =>
      [...entries.keys()].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
    entries.set("programs", named("rule:"));
    entries.set("settings", { ...this.settings, ...(context.countsRuns && { countsRuns: true }) });
    if (context.owner === "built-in") {
      const { packs, extras } = this;
      entries.set("index", { guards: named("guard:"), packs, places: [...this.places], extras } satisfies Index);
    }
    const warnings = [
      ...context.warnings,
      ...(context.owner === "user" || context.owner === "project" ? warningsFor(this.written, this.checks) : []),
    ];
    return { entries, checks: this.checks, errors: this.errors, warnings };
  }

  private attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof PolicyError)) throw error;
      this.errors.push(error.problem);
    } finally {
      this.context.inGuard = false;
    }
  }

  private append(key: string, value: unknown): void {
    const list = this.entries.get(key) as unknown[] | undefined;
    if (list) list.push(value);
    else this.entries.set(key, [value]);
  }

  private define(node: Node): void {
    const { context } = this;
    const head = headOf(node);
    const [name, ...rest] = argumentsOf(
      node,
      head === "define" ? 2 : 1,
      head === "define" ? 2 : Infinity,
      `(${head} NAME FORM)`,
    ) as [Node, ...Node[]];
    if (name.type !== "atom" || /^[:#]|^([*.]|else)$/.test(name.text))
      fail(name, "expected a plain name, without quotes");
    if (head === "define-arg-style") context.styles.set(name.text, compileStyle(context, rest));
    else if ((head === "define" ? context.defines : context.fragments).has(name.text))
      fail(name, `${name.text} is defined twice`);
    else if (head === "define") context.defines.set(name.text, rest[0] as Node);
    else context.fragments.set(name.text, rest);
  }

  /** A name may stand for a form or for a pattern, and only its use says which. */
  private unused(name: string, body: Node): void {
    const { context } = this;
    const scratch = { ...context, used: new Set<string>(), expanding: [name] };
    try {
      compilePattern(scratch, body);
    } catch {
      compileForm(scratch, body);
    }
    context.warnings.push(problemAt(body, `${name} is defined but never used`));
  }

  private topLevel(node: Node): void {
    const { context } = this;
    const head = headOf(node) ?? "";
    const items = itemsOf(node).slice(1);
    const pack = this.packOf.get(node.source.file);
    const marks = pack ? { pack } : {};
    if (RULES.includes(head) || head === "check") this.member(node, marks);
    else if (head === "parser") this.parser(node, marks);
    else if (SETTINGS.includes(head)) {
      onlyFor(context, node, "user", ...(SHARED_SETTINGS.includes(head) ? (["project"] as const) : []));
      this.settings = withSetting(this.settings, node, this.builtIn.index);
    } else if (head === "does") {
      onlyFor(context, node, "built-in");
      for (const [program, clause] of compileDescriptions(context, node)) this.append(`does:${program}`, clause);
    } else if (head === "format") {
      onlyFor(context, node, "grants");
      const version = numberOf(argumentsOf(node, 1, 1, "(format 1)")[0] as Node);
      if (version > GRANTS_FORMAT) fail(node, `format ${version} was written by a later may-i`, "update may-i");
    } else if (head === "grant") {
      onlyFor(context, node, "grants");
      const grant = textOf(argumentsOf(node, 1, Infinity, '(grant "name" RULE…)')[0] as Node, "the grant's name");
      const lifts = items.filter((item) => headOf(item) === "lifts").flatMap((item) => itemsOf(item).slice(1));
      const own = { grant, ...(lifts.length > 0 && { lifts: lifts.map((item) => textOf(item, "a guard's name")) }) };
      for (const item of items.slice(1)) {
        if (headOf(item) === "extra") this.enable(item);
        else if (headOf(item) !== "lifts") this.member(item, own);
      }
    } else if (head === "define-extra") this.extra(node);
    else if (head === "pack" || head === "place" || head === "word-list" || head === "define-guard") {
      onlyFor(context, node, "built-in");
      const [name, ...rest] = argumentsOf(node, 1, Infinity, `(${head} NAME …)`) as [Node, ...Node[]];
      if (head === "define-guard") this.guard(node);
      else if (head !== "pack") {
        const key = keyOf(name).slice(1);
        const before = this.entries.get(`place:${key}`) as Pattern | undefined;
        const item = anyOf(rest.map((pattern) => compilePattern(context, pattern)));
        this.entries.set(
          `place:${key}`,
          anyOf([...(before ? [before] : []), head === "place" ? { t: "path", item } : item]),
        );
        if (head === "place") this.places.add(key);
      } else {
        const text = textOf(name, "the pack's name");
        this.packOf.set(node.source.file, text);
        this.packs[text] ||= rest[0] ? textOf(rest[0], "a summary") : "";
      }
    } else unknownForm(node, "a form that can stand at the top of a policy", TOP_LEVEL);
  }

  /** A rule of any kind, or a check. */
  private member(node: Node, marks: Marks): void {
    const { context } = this;
    const kind = headOf(node) ?? "";
    if (kind === "check") {
      const { guard, pack, grant } = marks;
      this.checks.push(...compileChecks(itemsOf(node).slice(1), { facts: [], env: [], guard, pack, grant }));
      return;
    }
    if (!RULES.includes(kind)) unknownForm(node, "a rule or a check", [...RULES, "check"]);
    if (kind === "task" || kind === "finding") onlyFor(context, node, "built-in");
    const [first, ...items] = argumentsOf(node, 1, Infinity, `(${kind} PATTERN FORM…)`) as [Node, ...Node[]];
    [context.parameters, context.bindings] = [[], []];
    const subject = compilePattern(context, first);
    const parts: [Form, Node][] = [];
    const fallbacks: [Form, Node][] = [];
    const marker = kind === "rule" ? items.find((item) => headOf(item) === "confined") : undefined;
    const wide = kind === "rule" ? items.find((item) => headOf(item) === "wide") : undefined;
    const hasCheck = items.some((item) => headOf(item) === "check");
    for (let item = items.shift(); item; item = items.shift()) {
      if (headOf(item) === "check") this.member(item, marks);
      else if (wide === item) continue;
      else if (marker === item) argumentsOf(item, 0, 0, "(confined)");
      else if (!isAtom(item, ":effect")) parts.push([compileForm(context, item), item]);
      else if (fallbacks.length > 0) fail(item, "a rule has one :effect");
      else
        fallbacks.push([
          compileFallback(context, items.shift() ?? fail(item, ":effect needs a decision", "write :effect :ask")),
          item,
        ]);
    }
    parts.push(...fallbacks);
    const rule: Rule = {
      subject,
      body: firstOf(parts.map(([form]) => form)),
      ...(context.parameters.length > 0 && { parameters: [...new Set(context.parameters)] }),
      ...(marker && { confined: true }),
      ...(wide && { wide: compileWide(context, wide) }),
      file: node.source.file,
      line: lineOf(node),
      ...marks,
    };
    const programs = kind === "rule" ? literalsOf(subject) : undefined;
    if (programs)
      for (const program of new Set(programs)) this.append(`rule:${program}`, { ...rule, subject: program });
    else if (kind === "path" && context.owner === "built-in") {
      for (const access of Object.keys(ACCESS_NAMES))
        if (mayAnswer(rule.body, access)) this.append(`path:${access}`, rule);
    } else this.append(kind, rule);
    if (kind === "tool" && context.owner !== "built-in") context.warnings.push(...toolWarnings(subject, first));
    if (kind === "rule") this.written.push({ rule, node, parts, hasCheck, bindings: context.bindings });
  }

  private parser(node: Node, marks: Marks): void {
    const { context, entries } = this;
    const [first, ...items] = argumentsOf(node, 1, Infinity, '(parser "program" DECLARATION…)') as [Node, ...Node[]];
    context.bindings = [];
    const subject = compilePattern(context, first);
    const parser: Parser = {
      file: node.source.file,
      line: lineOf(node),
      ...marks,
      ...compileGrammar(context, items, GNU),
    };
    const bound = boundNames(parser);
    for (const use of context.bindings) {
      const name = "text" in use ? use.text.slice(1) : "";
      // A fragment may mention bindings that only some of its users have.
      const isOwn = use.source === node.source && use.start >= node.start && use.end <= node.end;
      if (isOwn && !bound.includes(name)) fail(use, `this parser never binds #${name}`, didYouMean(name, bound));
    }
    const parts = typeof subject !== "string" && subject.t === "or" ? subject.items : [subject];
    const names = parts.flatMap((part) => literalsOf(part) ?? []);
    const main = names[0] ?? `${parser.file}:${parser.line}`;
    for (const name of new Set([main, ...names])) {
      if (entries.has(`parser:${name}`)) {
        if (context.owner === "built-in") fail(first, `${name} already has a parser`);
        context.warnings.push(problemAt(first, `this parser replaces an earlier one for ${name}`));
      }
      entries.set(`parser:${name}`, name === main ? parser : main);
    }
    for (const part of parts) if (!literalsOf(part)) this.append("parsers", [part, main]);
    for (const check of items.flatMap(checksIn)) this.member(check, marks);
  }

  private guard(node: Node): void {
    const { guard, members } = guardOf(node);
    const { name } = guard;
    if (this.entries.has(`guard:${name}`)) fail(itemsOf(node)[1] ?? node, `the guard ${name} is defined twice`);
    this.entries.set(`guard:${name}`, guard);
    this.context.inGuard = true;
    for (const item of members) this.member(item, { guard: name, ...(guard.level === "off" && { dormant: true }) });
  }

  private extra(node: Node): void {
    const { context } = this;
    onlyFor(context, node, "built-in");
    const usage = '(define-extra "name" "summary" RULE…)';
    const [first, summary, ...items] = argumentsOf(node, 3, Infinity, usage) as [Node, Node, ...Node[]];
    const extra = textOf(first, "the extra's name");
    if (Object.hasOwn(this.extras, extra)) fail(first, `the extra ${extra} is defined twice`);
    this.extras[extra] = textOf(summary, "a summary");
    for (const item of items) {
      if (headOf(item) === "check")
        this.checks.push(...compileChecks(itemsOf(item).slice(1), { facts: [], env: [], extra }));
      else for (const [key, approval] of compileExtraMember(context, item, extra)) this.append(key, approval);
    }
  }

  private enable(node: Node): void {
    const extras = [...(this.settings.extras ?? []), compileEnabledExtra(node, this.builtIn.index)];
    this.settings = { ...this.settings, extras };
  }

  private warnOfBindings(): void {
    const own = new Table(this.entries);
    for (const { rule, bindings } of this.written) {
      const programs = literalsOf(rule.subject);
      if (!programs || bindings.length === 0) continue;
      const bound = programs.flatMap((name) => boundNames(own.parser(name) ?? this.builtIn.parser(name) ?? {}));
      for (const use of bindings) {
        const name = "text" in use ? use.text.slice(1) : "";
        if (!bound.includes(name))
          this.context.warnings.push(
            problemAt(use, `no parser for this program binds #${name}`, didYouMean(name, bound)),
          );
      }
    }
  }
}
