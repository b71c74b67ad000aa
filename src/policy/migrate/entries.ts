// Reads version 1 rules and wrappers, and converts the forms that stand by themselves.

import { atom, isAtom, itemsOf, list, mapItems } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { fail } from "../syntax/problem.ts";
import { toCore } from "../syntax/spellings.ts";
import { beside, type Choice, choicesOf, hasEffect, joinedNode } from "./choices.ts";

/** A rule or a wrapper. */
export interface MigrationEntry {
  readonly form: Node;
  readonly program: Node;
  /** All must hold before any choice counts. */
  readonly guards: readonly Node[];
  readonly choices: readonly Choice[];
  readonly checks: readonly Node[];
  readonly wrapper: boolean;
  /** The word after which a wrapper's command starts. */
  readonly marker?: Node;
  /** For a wrapper that binds facts, a test that it has a command. Without one, no later branch may see them. */
  readonly applies?: Node;
}

/** The binding that holds the words after a marker. */
export const INNER = "#cmd";

const RENAMED: Readonly<Record<string, string>> = { oneof: "or", has: "fact?", defcontext: "define" };
const CAPTURES = [":command+args", ":command", ":args", "after-flags"];

const isOldRule = (node: Node): boolean =>
  headOf(node) === "rule" && itemsOf(node).some((part) => headOf(part) === "command");

export const isOld = (node: Node): boolean =>
  isOldRule(node) || ["wrapper", "defcontext", "blocked-paths"].includes(headOf(node) ?? "");

function renamed(node: Node): Node {
  const head = headOf(node) ?? "";
  const name = Object.hasOwn(RENAMED, head) ? RENAMED[head] : undefined;
  return mapItems(node, (item, i) => (i === 0 && name ? atom(item, name) : renamed(item)));
}

export const respelt = (node: Node): Node => renamed(toCore([node])[0] ?? node);

export function entryOf(form: Node): MigrationEntry | undefined {
  if (isOldRule(form)) return rule(form);
  return headOf(form) === "wrapper" ? wrapper(form) : undefined;
}

function rule(form: Node): MigrationEntry {
  const parts = new Map<string, Node>();
  const checks: Node[] = [];
  for (const part of itemsOf(respelt(form)).slice(1)) {
    const head = headOf(part) ?? "";
    if (head === "check") checks.push(part);
    else if (!["command", "context", "args", "effect"].includes(head)) {
      fail(part, "this is not part of a version 1 rule", "it takes command, context, args, effect and check");
    } else if (parts.has(head)) fail(part, `this rule already has (${head} …)`);
    else parts.set(head, part);
  }
  const inside = (head: string): Node[] => {
    const part = parts.get(head);
    const [, only, extra] = itemsOf(part);
    if (part && (!only || extra)) fail(part, `(${head} …) takes exactly one form`, "combine several with and or or");
    if (only && head !== "args" && hasEffect(only)) fail(only, `(${head} …) cannot hold an effect`);
    return only ? [only] : [];
  };

  const [program = form] = inside("command");
  const [args] = inside("args");
  const effect = parts.get("effect");
  if (!effect && !(args && hasEffect(args))) fail(form, "this rule has no effect", "add one, such as (effect :ask)");
  const conjuncts = headOf(args) === "and" ? itemsOf(args).slice(1) : [args ?? []].flat();
  const deciding = list(args ?? form, "and", ...conjuncts.filter(hasEffect));
  const choices = hasEffect(deciding) ? choicesOf(deciding) : [{ tests: [] }];
  return {
    form,
    program,
    guards: [...inside("context"), ...conjuncts.filter((part) => !hasEffect(part))],
    choices: choices.map((choice: Choice) => ({ tests: choice.tests, effect: choice.effect ?? effect })),
    checks,
    wrapper: false,
  };
}

const isCapture = (node: Node | undefined): boolean => CAPTURES.some((word) => isAtom(node, word));

const binds = (pattern: Node): boolean => pattern.type === "vector" || itemsOf(pattern).some(binds);

/** A copy of the pattern that records nothing, and leaves the comments to the original. */
function unbound(pattern: Node): Node {
  if (pattern.type === "vector") return unbound(pattern.items[1] ?? atom(pattern, "*"));
  return { ...mapItems(pattern, unbound), ...beside(pattern) };
}

function wrapper(form: Node): MigrationEntry {
  const [, program = form, ...steps] = itemsOf(respelt(form));
  const flat = steps.flatMap((step) => (headOf(step) === "positional" ? itemsOf(step).slice(1) : step));
  const last = flat.at(-1) ?? form;
  const [, marker, capture, extra] = itemsOf(last);
  const marked = headOf(last) === "after" ? !capture : headOf(last) === "flag" && isCapture(capture) && !extra;
  if (marked ? marker?.type !== "string" : !isCapture(last)) {
    fail(last, "this wrapper does not say where its command starts", 'end it with :command+args or (after "--")');
  }
  const stray = steps.slice(0, -1).find((step) => headOf(step) !== "positional") ?? flat.slice(0, -1).find(isCapture);
  if (stray) fail(stray, "only (positional …) may come before a wrapper's command");

  const operands = flat.slice(0, -1);
  const at = beside(last);
  const hasCommand = marked ? list(at, "bound?", INNER) : list(at, "positional", ...operands.map(unbound), "*");
  const common = { form, program, checks: [], wrapper: true, ...(operands.some(binds) && { applies: hasCommand }) };
  if (!marked || !marker) {
    const effect = list(at, "positional", ...operands, ".", list(at, "may-i", "*"));
    return { ...common, guards: [], choices: [{ tests: [], effect }] };
  }
  const guards = operands.length > 0 ? [list(at, "positional", ...operands)] : [];
  return { ...common, marker, guards, choices: [{ tests: [], effect: list(at, "may-i", INNER) }] };
}

/** Version 1 tested every word as it was typed. A path rule alone would miss operands of unknown programs. */
export function blockedPaths(form: Node): Node[] {
  const regexes = itemsOf(form)
    .slice(1)
    .map((item) => (item.type === "string" ? list(item, "regex", item) : fail(item, "expected a regex, as a string")));
  const [one, ...more] = regexes;
  if (!one) return [];
  const at = beside(form);
  const deny = list(at, "effect", ":deny", { ...at, type: "string", text: "This path is blocked" });
  return [
    list(form, "path", joinedNode("or", one, ...more), deny),
    list(at, "rule", "*", list(at, "when", list(at, "anywhere", ...regexes), deny)),
  ];
}
