// The `does` form, which says in words what a program does that needs a person.

import type { Description } from "../model.ts";
import { itemsOf } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { fail } from "../syntax/problem.ts";
import { argumentsOf, type CompileContext, textOf } from "./context.ts";
import { compileForm } from "./forms.ts";
import { compileSource } from "./patterns.ts";

const USAGE = '(does "PROGRAM…" ["SUBCOMMAND…" [TEST] "what it does" [WORDS]]…)';

function compileClause(context: CompileContext, node: Node): Description {
  const [first, ...rest] = node.type === "vector" ? itemsOf(node) : [];
  const test = rest[0] && rest[0].type !== "string" ? rest.shift() : undefined;
  const [text, from, extra] = rest;
  if (!first || !text || extra) fail(extra ?? node, "expected a clause", `write ${USAGE}`);
  const words = textOf(first, "the subcommands").split(" ").filter(Boolean);
  return {
    path: words.map((word) => word.split("|")),
    text: textOf(text, "what it does"),
    ...(test && { when: compileForm(context, test) }),
    ...(from && { from: compileSource(context, from) }),
  };
}

/** Each program that the form names, with each of its clauses in order. */
export function compileDescriptions(context: CompileContext, node: Node): [string, Description][] {
  const [programs, ...items] = argumentsOf(node, 2, Infinity, USAGE) as [Node, ...Node[]];
  const clauses = items.map((item) => compileClause(context, item));
  return textOf(programs, "the programs")
    .split(" ")
    .flatMap((program) => clauses.map((clause): [string, Description] => [program, clause]));
}
