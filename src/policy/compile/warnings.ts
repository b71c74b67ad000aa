// Finds rules that can never decide, or that probably decide the opposite of what was meant.

import type { Form, Pattern, Rule } from "../model.ts";
import type { Node, Problem } from "../syntax/nodes.ts";
import { problemAt } from "../syntax/problem.ts";
import type { Check } from "./checks.ts";
import { DECISIONS } from "./forms.ts";
import { literalsOf } from "./patterns.ts";

export interface Written {
  readonly rule: Rule;
  readonly node: Node;
  /** The body forms and the fallback, with their nodes. */
  readonly parts: readonly (readonly [Form, Node])[];
  /** A check stands inside it. */
  readonly hasCheck: boolean;
}

function alwaysAnswers(form: Form): boolean {
  if (form.t === "or") return form.items.some(alwaysAnswers);
  if (form.t === "and") return form.items.every(alwaysAnswers);
  if (form.t !== "cond") return form.t === "effect";
  return (
    !!form.otherwise && alwaysAnswers(form.otherwise) && form.branches.every(([, answer]) => alwaysAnswers(answer))
  );
}

/** The strictest answer that the form can give. */
function ceiling(form: Form | undefined): number {
  if (!form) return 0;
  if (form.t === "effect") return DECISIONS.indexOf(form.decision);
  if (form.t === "or" || form.t === "and") return Math.max(0, ...form.items.map(ceiling));
  if (form.t === "cond")
    return Math.max(ceiling(form.otherwise), ...form.branches.map(([, answer]) => ceiling(answer)));
  if (form.t === "positional") return ceiling(form.next);
  return form.t === "not" ? ceiling(form.item) : form.t === "may-i" ? 2 : 0;
}

/** Names that no call of a tool has, with the reason and what to write in their place. */
const UNSEEN_TOOLS: readonly (readonly [name: RegExp, why: string, instead: string])[] = [
  [/^(bash|powershell)$/i, "a shell's calls are judged as commands", 'write (rule "program" …), or (rule * …) for all'],
  [
    /^Monitor$/,
    "a monitor's command is judged as a command, so only one of a socket fires it",
    'write (rule "program" …)',
  ],
  [/^Task$/, "hooks are told that tool's new name", 'write "Agent"'],
  [/^MultiEdit$/, "Claude Code has no such tool", 'write "Edit"'],
  [/\(/, "a tool's name holds no brackets", 'test a field with (input "url" …), or a file with (path …)'],
  [/\*/, "* in a string is no wildcard", 'write (regex "^mcp__server__")'],
  [/^mcp__((?!__).)*(__)?$/, "that is a server, not one of its tools", 'write (regex "^mcp__server__")'],
  [
    /^(read|write|edit|grep|glob|webfetch|websearch)$/,
    "names keep their case",
    'write it as Claude Code does, such as "WebFetch"',
  ],
];

/** `node` is where the subject of a `tool` rule is written. */
export const toolWarnings = (subject: Pattern, node: Node): Problem[] =>
  (literalsOf(subject) ?? []).flatMap((name) => {
    const [, why, instead] = UNSEEN_TOOLS.find(([pattern]) => pattern.test(name)) ?? [];
    return why ? problemAt(node, `this rule does not fire for ${name}: ${why}`, instead) : [];
  });

/** Whether the form only tests arguments, and so answers allow where it holds. */
function isBarePattern(form: Form): boolean {
  if (form.t === "and" || form.t === "or") return form.items.every(isBarePattern);
  return form.t === "positional" ? !form.next : ["words", "anywhere", "flag", "parameter"].includes(form.t);
}

/** `(rule "x" (positional "prod") :effect :deny)` reads as a ban on prod, and allows it. A check shows the intent. */
function invertedRules(rules: readonly Written[], checks: readonly Check[]): Problem[] {
  const checked = new Set(checks.flatMap(({ command }) => command.split(/\s+/)));
  return rules.flatMap(({ rule, parts, hasCheck }) => {
    const [fallback] = parts.at(-1) ?? [];
    const [, bare] = parts.find(([form]) => isBarePattern(form)) ?? [];
    if (!bare || fallback?.t !== "effect" || fallback.decision === "allow") return [];
    if (hasCheck || literalsOf(rule.subject)?.some((program) => checked.has(program))) return [];
    return problemAt(
      bare,
      `a call that matches this is allowed, and only the others get :${fallback.decision}`,
      `to stop the matching calls, write (when PATTERN (effect :${fallback.decision})); to keep the rule, add a check`,
    );
  });
}

export const warningsFor = (rules: readonly Written[], checks: readonly Check[]): Problem[] => [
  ...deadRules(rules),
  ...invertedRules(rules, checks),
];

function deadRules(rules: readonly Written[]): Problem[] {
  const blankets = new Map<string, Rule>();
  for (const { rule } of rules) {
    if (rule.body.t !== "effect") continue;
    for (const name of literalsOf(rule.subject) ?? []) {
      if (ceiling(rule.body) > ceiling(blankets.get(name)?.body)) blankets.set(name, rule);
    }
  }
  return rules.flatMap(({ rule, node, parts }) => {
    if (parts.length === 0)
      return [problemAt(node, "this rule can never decide: it has no body", "add :effect :allow")];
    const dead = parts[parts.findIndex(([form]) => alwaysAnswers(form)) + 1 || parts.length];
    if (dead) return [problemAt(dead[1], "this can never decide: a form before it always answers")];
    const winners = literalsOf(rule.subject)?.map((name) => blankets.get(name)) ?? [];
    const [winner] = winners;
    if (!winner || !winners.every((other) => ceiling(other?.body) > ceiling(rule.body))) return [];
    const message = `this rule can never decide: the stricter one at ${winner.file}:${winner.line} always answers`;
    return [problemAt(node, message, "the strictest rule wins, so put both in one rule, the narrow form first")];
  });
}
