// Rewrites a policy in the standard layout and the canonical spellings.
//
// It reads the text into nodes, finds the comments between them (comments.ts), and prints each form on one line if it
// fits and on several if not (layout.ts).
//
// The invariant: the result means what the input meant, and keeps its comments, blank lines and line ends.
//
// Example: `(rule "ls"   (allow))` becomes `(rule "ls" (effect :allow))`.

import { oneLine } from "../../base/text/printable.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node, type Source } from "../syntax/nodes.ts";
import { readNodes } from "../syntax/read.ts";
import { isVerb, toCore } from "../syntax/spellings.ts";
import { attach, type Comment, scanComments } from "./comments.ts";
import { layOut } from "./layout.ts";

/** Keeps comments, blank lines and line ends. Throws a PolicyError if the text cannot be read. */
export function format(source: Source): string {
  const nodes = readNodes(source);
  const { comments, lineEnd } = scanComments(source);
  const { items, rest } = attach(toCore(nodes), [...nodes.flatMap(checkLabels), ...comments]);
  const text = layOut(items, rest, lineEnd);
  return text && text + lineEnd;
}

/** `(check (allow "ls" "why"))` has a label for which the core has no place, so it lives on as a comment. */
export function checkLabels(node: Node): Comment[] {
  const inCheck = ["check", "with-facts", "with-env"].includes(headOf(node) ?? "");
  return itemsOf(node).flatMap((item) => {
    const label = inCheck && isVerb(item, 2, 2) ? itemsOf(item)[2] : undefined;
    if (label?.type !== "string") return checkLabels(item);
    return [{ ...label, text: `; ${oneLine(label.text, Infinity)}`.trimEnd(), place: "after", anchor: label.start }];
  });
}
