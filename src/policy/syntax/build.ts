// Makes nodes for rewrites. Each takes the position of the node it stands in for.

import type { Atom, Group, Node } from "./nodes.ts";
import type { SourceSpan } from "./problem.ts";

export const atom = ({ source, start, end }: SourceSpan, text: string): Atom => ({
  type: "atom",
  text,
  source,
  start,
  end,
});

/** A list in which plain strings become atoms: `list(at, "may-i", "*")`. */
export function list(at: SourceSpan, ...items: (Node | string)[]): Group {
  const nodes = items.map((item) => (typeof item === "string" ? atom(at, item) : item));
  return { type: "list", items: nodes, source: at.source, start: at.start, end: at.end };
}

export const itemsOf = (node: Node | undefined): readonly Node[] => (node && "items" in node ? node.items : []);

export const isAtom = (node: Node | undefined, text: string): boolean => node?.type === "atom" && node.text === text;

/** Rewrites a group's items. Where nothing changes it returns the very same node, so callers can tell. */
export function mapItems(node: Node, rewrite: (item: Node, index: number) => Node | Node[]): Node {
  if (!("items" in node)) return node;
  let items: Node[] | undefined;
  node.items.forEach((item, index) => {
    const result = rewrite(item, index);
    if (result !== item) items ??= node.items.slice(0, index);
    if (Array.isArray(result)) items?.push(...result);
    else items?.push(result);
  });
  return items ? { ...node, items } : node;
}
