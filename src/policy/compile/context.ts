// What the parts of the compiler share, and helpers that take nodes apart with good errors.

import { LIMITS, pastLimit } from "../../base/limits.ts";
import type { Style } from "../model.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node, type Problem } from "../syntax/nodes.ts";
import { didYouMean, fail } from "../syntax/problem.ts";

/** Whose policy it is, which decides the forms that it may hold. */
export type Owner = "built-in" | "user" | "grants" | "project";

export interface CompileContext {
  readonly owner: Owner;
  readonly defines: Map<string, Node>;
  readonly fragments: Map<string, readonly Node[]>;
  readonly styles: Map<string, Style>;
  readonly places: readonly string[];
  readonly used: Set<string>;
  readonly expanding: string[];
  readonly warnings: Problem[];
  /** Collected while one rule is compiled. */
  parameters: string[];
  bindings: Node[];
  /** Inside a guard, `(stop …)` is a form. */
  inGuard: boolean;
  countsRuns: boolean;
  size: number;
}

export function count(context: CompileContext, node: Node): void {
  if (++context.size > LIMITS["policy size"] / 4)
    fail(node, `with its names expanded, the policy is ${pastLimit("policy size")}`);
}

/** Compiles what a defined name stands for. */
export function expand<T>(context: CompileContext, node: Node & { text: string }, compile: (body: Node) => T): T {
  const name = node.text;
  const body = context.defines.get(name);
  if (!body) {
    const quoting = /^[\w./-]+$/.test(name) ? `text needs quotes: "${name}"` : undefined;
    fail(node, `${name} is not defined`, didYouMean(name, context.defines.keys()) ?? quoting);
  }
  if (context.expanding.includes(name)) fail(node, `${name} is defined in terms of itself`);
  if (context.expanding.length > LIMITS.nesting) fail(node, `names are nested ${pastLimit("nesting")}`);
  context.used.add(name);
  context.expanding.push(name);
  try {
    return compile(body);
  } finally {
    context.expanding.pop();
  }
}

/** The items after the head, of which there must be `least` to `most`. */
export function argumentsOf(node: Node, least: number, most: number, usage: string): Node[] {
  const items = itemsOf(node).slice(1);
  if (items.length < least) fail(node, `${headOf(node)} needs more than this`, `write ${usage}`);
  const extra = items[most];
  if (extra) fail(extra, `${headOf(node)} does not take this`, `write ${usage}`);
  return items;
}

export function textOf(node: Node, what: string): string {
  if (node.type === "string") return node.text;
  return fail(node, `expected ${what} in quotes`, node.type === "atom" ? `write "${node.text}"` : undefined);
}

export const isKeyword = (node: Node | undefined): node is Node & { text: string } =>
  node?.type === "atom" && node.text.length > 1 && node.text.startsWith(":");

export const isBinding = (node: Node | undefined): node is Node & { text: string } =>
  node?.type === "atom" && /^#[\w-]+$/.test(node.text);

export function keyOf(node: Node): string {
  if (isKeyword(node)) return node.text;
  return fail(node, "expected a key that starts with a colon", "text" in node ? `write :${node.text}` : undefined);
}

/** One of the given words, spelt with `prefix`. */
export function choice<T extends string>(node: Node, choices: readonly T[], prefix = ":"): T {
  const spelt = choices.map((name) => prefix + name);
  const found = node.type === "atom" ? choices[spelt.indexOf(node.text)] : undefined;
  if (found !== undefined) return found;
  const text = "text" in node ? node.text : "";
  const hint = spelt.includes(text) ? "write it without quotes" : didYouMean(text, spelt);
  return fail(node, `expected one of ${spelt.join(", ")}`, hint);
}

export function numberOf(node: Node): number {
  if (node.type === "atom" && /^\d{1,9}$/.test(node.text)) return Number(node.text);
  return fail(node, "expected a whole number");
}

export function unknownForm(node: Node, what: string, known: Iterable<string>): never {
  const head = headOf(node);
  if (head === undefined) return fail(node, `expected ${what}`);
  return fail(itemsOf(node)[0] ?? node, `"${head}" is not ${what}`, didYouMean(head, known));
}

export function onlyFor(context: CompileContext, node: Node, ...owners: Owner[]): void {
  if (owners.includes(context.owner)) return;
  const where = owners.includes("user")
    ? "the user's own policy"
    : owners.includes("grants")
      ? "grants.lisp"
      : "the built-in policy";
  fail(node, `${headOf(node)} belongs in ${where}`);
}
