// Value patterns, and the sources that effects and tests take their words from.

import { mostMoves } from "../../base/regex/match.ts";
import { needlesOf } from "../../base/regex/needles.ts";
import { translateRegex } from "../../base/regex/translate.ts";
import { ANY, CREDENTIAL, DOWNLOADED, NAME, NUMBER, SECRET, TOKEN, TRACKED } from "../../base/text/holes.ts";
import {
  MACHINE_SOURCES,
  type Pattern,
  type RegexPattern,
  SOURCE_FUNCTIONS,
  type SourceFunction,
  type WordSource,
} from "../model.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { fail } from "../syntax/problem.ts";
import {
  argumentsOf,
  type CompileContext,
  choice,
  count,
  expand,
  isBinding,
  keyOf,
  onlyFor,
  textOf,
  unknownForm,
} from "./context.ts";
import { compileGlob } from "./globs.ts";

export const ANYTHING: Pattern = { t: "any" };

const HEADS = ["regex", "glob", "in", "or", "and", "not", "holds", "unsaved"];
const HOLES = {
  text: ANY,
  number: NUMBER,
  name: NAME,
  token: TOKEN,
  tracked: TRACKED,
  secret: SECRET,
  credential: CREDENTIAL,
  downloaded: DOWNLOADED,
};

export function anyOf(items: readonly Pattern[]): Pattern {
  const flat = items.flatMap((item): readonly Pattern[] => {
    if (typeof item === "string") return [item];
    return item.t === "or" ? item.items : item.t === "set" ? item.texts : [item];
  });
  const texts = flat.filter((item) => typeof item === "string");
  const others = flat.filter((item) => typeof item !== "string");
  const all: Pattern[] = [...(texts.length > 1 ? [{ t: "set", texts } as const] : texts), ...others];
  return all.length === 1 ? (all[0] as Pattern) : { t: "or", items: all };
}

/** The texts that a pattern matches, if it is only a list of them. */
export const literalsOf = (pattern: Pattern): readonly string[] | undefined =>
  typeof pattern === "string" ? [pattern] : pattern.t === "set" ? pattern.texts : undefined;

function attempt<T>(node: Node, make: () => T): T {
  try {
    return make();
  } catch (error) {
    return fail(node, (error as Error).message);
  }
}

function compileRegex(context: CompileContext, node: Node): RegexPattern {
  const text = textOf(node, "a regex");
  const regex = attempt(node, () => translateRegex(text));
  // A repeated choice may make a backtracking engine take exponential time.
  const isTame = context.owner === "built-in" && mostMoves(regex, 512) < 2 ** 256;
  const needles = needlesOf(regex);
  return { t: "regex", ...regex, ...(isTame && { native: true }), ...(needles && { needles }) };
}

const nativeIn = (context: CompileContext): { native?: true } => (context.owner === "built-in" ? { native: true } : {});

export function compilePattern(context: CompileContext, node: Node): Pattern {
  count(context, node);
  const inner = (item: Node): Pattern => compilePattern(context, item);
  if (node.type === "string") return node.text;
  if (node.type === "atom") return node.text === "*" ? ANYTHING : expand(context, node, inner);
  if (node.type === "vector") {
    const [key = node, pattern, extra] = node.items;
    if (key.type === "string") fail(node, "a list of texts is not a pattern here", 'write (or "a" "b")');
    if (extra) fail(extra, "a binding takes one pattern", "write [:key PATTERN]");
    return { t: "bind", key: keyOf(key), item: pattern ? inner(pattern) : ANYTHING };
  }
  const head = headOf(node);
  const some = (usage: string): Node[] => argumentsOf(node, 1, Infinity, usage);
  switch (head) {
    case "regex":
      return compileRegex(context, argumentsOf(node, 1, 1, '(regex "…")')[0] as Node);
    case "glob":
      return anyOf(
        some('(glob "**/*.pem")').map((item) => {
          const text = textOf(item, "a glob");
          return { ...attempt(item, () => compileGlob(text)), ...nativeIn(context) };
        }),
      );
    case "in":
      return { t: "in", places: some("(in :project)").map((item) => choice(item, context.places)) };
    case "or":
      return anyOf(some("(or PATTERN…)").map(inner));
    case "and":
      return { t: "and", items: some("(and PATTERN…)").map(inner) };
    case "not":
    case "holds":
    case "unsaved":
      return { t: head, item: inner(argumentsOf(node, 1, 1, `(${head} PATTERN)`)[0] as Node) };
    default:
      return unknownForm(node, "a value pattern", HEADS);
  }
}

export function compileSource(context: CompileContext, node: Node): WordSource {
  count(context, node);
  const inner = (item: Node): WordSource => compileSource(context, item);
  if (node.type === "string") return node.text;
  if (isBinding(node)) {
    context.bindings.push(node);
    return { t: "binding", name: node.text.slice(1) };
  }
  if (node.type === "atom" && context.owner === "built-in") return expand(context, node, inner);
  const head = headOf(node) ?? "";
  if (head === "unknown") {
    const kind = itemsOf(node)[1];
    return { t: "hole", text: kind ? HOLES[choice(kind, Object.keys(HOLES) as (keyof typeof HOLES)[])] : ANY };
  }
  if (head === "capture" || head === "captures" || head === "matching") {
    const [first, from] = argumentsOf(
      node,
      2,
      2,
      `(${head} ${head === "matching" ? "PATTERN" : '"regex"'} #words)`,
    ) as [Node, Node];
    if (head !== "matching") onlyFor(context, node, "built-in");
    if (head !== "matching") return { t: head, regex: compileRegex(context, first), from: inner(from) };
    return { t: head, pattern: compilePattern(context, first), from: inner(from) };
  }
  if (!Object.hasOwn(SOURCE_FUNCTIONS, head)) {
    return unknownForm(node, "a #binding or a source of words", [
      ...Object.keys(SOURCE_FUNCTIONS),
      "unknown",
      "capture",
      "matching",
    ]);
  }
  if (Object.hasOwn(MACHINE_SOURCES, head)) onlyFor(context, node, "built-in");
  const [least, most] = SOURCE_FUNCTIONS[head as SourceFunction];
  const usage = `(${head}${" #words".repeat(least)})`;
  return { t: head as SourceFunction, items: argumentsOf(node, least, most, usage).map(inner) };
}
