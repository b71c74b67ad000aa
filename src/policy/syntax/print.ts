// Nodes and strings as policy text, on one line.

import { printable } from "../../base/text/printable.ts";
import type { Node } from "./nodes.ts";

/** A string literal that reads back as exactly `text`, and is inert when shown. */
export const quoteString = (text: string): string =>
  `"${printable(text.replace(/[\\"]/g, "\\$&")).replaceAll("\n", "\\n").replaceAll("\t", "\\t")}"`;

export function printNode(node: Node): string {
  if (node.type === "atom") return node.text;
  if (node.type === "string") return quoteString(node.text);
  const inner = node.items.map(printNode).join(" ");
  return node.type === "list" ? `(${inner})` : `[${inner}]`;
}
