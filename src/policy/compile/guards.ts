// The heading of a `(define-guard …)` form.

import type { Guard } from "../model.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { fail } from "../syntax/problem.ts";
import { argumentsOf, choice, textOf } from "./context.ts";

/** The guard, and the rules and checks that belong to it. */
export function guardOf(node: Node): { guard: Guard; members: Node[] } {
  const usage = '(define-guard "name" :deny "summary" (advice "…") RULE…)';
  const [first, level, summary, ...items] = argumentsOf(node, 4, Infinity, usage) as [Node, Node, Node, ...Node[]];
  const name = textOf(first, "the guard's name");
  const part = (head: string): Node | undefined => items.find((item) => headOf(item) === head);
  const texts = (item: Node | undefined): string[] =>
    itemsOf(item)
      .slice(1)
      .map((text) => textOf(text, "a text"));
  const advice = part("advice") ?? fail(node, "a guard needs advice", `write ${usage}`);
  argumentsOf(advice, 1, 2, '(advice "…")');
  const [text = "", example] = texts(advice);
  const swap = part("swap");
  const [from = "", to] = texts(swap);
  const on = choice(level, ["deny", "ask"]);
  const off = part("off-unless");
  const guard: Guard = {
    name,
    level: off ? "off" : on,
    example,
    on,
    summary: textOf(summary, "a summary"),
    advice: { text },
    ...(swap && { swap: { from: from.split(" "), to } }),
    ...(off && { switches: texts(off) }),
    ...(part("sealed") && { sealed: true }),
  };
  return { guard, members: items.filter((item) => !/^(advice|swap|off-unless|sealed)$/.test(headOf(item) ?? "")) };
}
