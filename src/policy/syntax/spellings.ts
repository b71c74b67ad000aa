// Rewrites the later spellings of the language to the core ones.

import { atom, itemsOf, list, mapItems } from "./build.ts";
import { headOf, type Node } from "./nodes.ts";
import { fail } from "./problem.ts";

/** One node for each one given. A form that is already canonical comes back as the same object. */
export const toCore = (nodes: readonly Node[]): Node[] =>
  nodes.map((node) => (headOf(node) === "redirect" ? redirect(node) : core(node, headOf(node) === "parser")));

function core(node: Node, inParser: boolean): Node {
  if (node.type !== "list") return node;
  const head = headOf(node);
  const [first = node, second] = node.items;
  if (head === "check") return expectations(node);
  if (isVerb(node, 0, 1)) return list(node, atom(first, "effect"), atom(first, `:${head}`), ...node.items.slice(1));
  // Longer than this it is a cond branch that tests a name, or a mistake for the compiler to report.
  if (head === "authorise" && node.items.length <= 2 && second?.type !== "list") {
    return list(node, atom(first, "may-i"), second ?? atom(first, "*"));
  }
  return mapItems(
    node,
    (item, index) =>
      (inParser && (head === "parameter" ? capture(item) : running(item, index))) || core(item, inParser),
  );
}

/** In a parser, `(parameter NAME (authorise))` says that the value is a command. */
function running(node: Node, index: number): Node[] | undefined {
  const items = itemsOf(node);
  const last = items.at(-1);
  if (headOf(node) !== "parameter" || headOf(last) !== "authorise" || itemsOf(last).length > 1) return undefined;
  const binding = `#command-${index}`;
  const runs = items.length > 3 ? list(node, "runs", binding, ":each") : list(node, "runs-shell", binding, ":each");
  return [list(node, ...items.slice(0, -1), binding), runs];
}

/** Whether the node is `(allow …)`, `(ask …)` or `(deny …)` around `least` to `most` strings. */
export function isVerb(node: Node, least: number, most: number): boolean {
  const head = headOf(node);
  if (head !== "allow" && head !== "ask" && head !== "deny") return false;
  const rest = itemsOf(node).slice(1);
  return rest.length >= least && rest.length <= most && rest.every((item) => item.type === "string");
}

function capture(node: Node): Node | undefined {
  const head = headOf(node);
  const [, binding, extra] = itemsOf(node);
  const named = head === "one" || head === "last" || head === "command";
  return named && binding?.type === "atom" && !extra ? binding : undefined;
}

const expectations = (node: Node): Node =>
  mapItems(node, (item) => {
    const head = headOf(item);
    if (head === "with-facts" || head === "with-env") return expectations(item);
    const [verb, command] = itemsOf(item);
    return verb && command && isVerb(item, 1, 2) ? [atom(verb, `:${head}`), command] : item;
  });

function redirect(node: Node): Node {
  const [head = node, ...rest] = itemsOf(core(node, false));
  const checks = rest.filter((item) => headOf(item) === "check");
  const body = rest.filter((item) => headOf(item) !== "check");
  const pattern = (body.length > 1 && body.shift()) || atom(head, "*");
  const first = body[0] ?? fail(node, "redirect needs a body", 'write (redirect PATTERN (effect :ask "why"))');
  const answer = body.length > 1 ? list(first, "or", ...body) : first;
  const guarded = list(first, "when", list(first, "access", ":redirect"), answer);
  return list(node, atom(head, "path"), pattern, guarded, ...checks);
}
