// Finds the comments and blank lines that the reader drops, and ties them to nodes, rewritten ones included.

import type { Node, Source } from "../syntax/nodes.ts";
import type { SourceSpan } from "../syntax/problem.ts";
import { stringEnd } from "../syntax/read.ts";

/** A comment, or with no text a blank line. */
export interface Comment extends SourceSpan {
  readonly text: string;
  /** Whether it ends the line of a node, comes before one, or is the last thing in a group. */
  readonly place: "after" | "before" | "inside";
  /** Where that node ends, or for "before" where it starts. */
  readonly anchor: number;
}

/** A node with its comments. */
export interface Commented {
  readonly node: Node;
  readonly items: readonly Commented[];
  readonly before: string[];
  readonly after: string[];
  readonly inside: string[];
}

const TOKEN = /;[^\r\n]*|\r\n?|\n|[()[\]"]|[^ \t\n\r\f()[\]";\ufeff]+/g;

/** The comments of a text that reads without fault, in order, and the line end that most of its lines have. */
export function scanComments(source: Source): { comments: Comment[]; lineEnd: string } {
  const { text } = source;
  const comments: Comment[] = [];
  const lineEnds = new Map([["\n", 0]]);
  let waiting: (SourceSpan & { text: string })[] = [];
  const settle = (place: Comment["place"], anchor: number): void => {
    for (const comment of waiting) comments.push({ ...comment, place, anchor });
    waiting = [];
  };

  let breaks = 0;
  let nodeEnd: number | undefined;
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    if (token === '"') tokens.lastIndex = stringEnd(text, match.index);
    const span = { source, start: match.index, end: tokens.lastIndex };
    if (/^[\r\n]/.test(token)) {
      lineEnds.set(token, (lineEnds.get(token) ?? 0) + 1);
      if (++breaks === 2) waiting.push({ ...span, text: "" });
      nodeEnd = undefined;
      continue;
    }
    breaks = 0;
    if (token[0] === ";") {
      waiting.push({ ...span, text: token.trimEnd() });
      if (nodeEnd !== undefined) settle("after", nodeEnd);
    } else {
      if (token === ")" || token === "]") settle("inside", span.end);
      else settle("before", span.start);
      nodeEnd = token === "(" || token === "[" ? undefined : span.end;
    }
  }
  settle("before", text.length);
  return { comments, lineEnd: [...lineEnds].reduce((most, next) => (next[1] > most[1] ? next : most))[0] };
}

/**
 * Gives each comment to the outermost node at its place or, where a rewrite removed that node, to the nearest one.
 * Comments that follow every node come back as `rest`.
 */
export function attach(nodes: readonly Node[], comments: readonly Comment[]): { items: Commented[]; rest: string[] } {
  const places = new Map<Source, { starts: Map<number, Commented>; ends: Map<number, Commented> }>();
  const closedBy = new Map<Commented | undefined, Commented>();
  function visit(node: Node): Commented {
    const items: Commented[] = [];
    const remarked = { node, items, before: [], after: [], inside: [] };
    const place = places.get(node.source) ?? { starts: new Map(), ends: new Map() };
    places.set(node.source, place);
    // A node of no width was made up, and stands for no place in the text.
    if (node.end > node.start) {
      if (!place.starts.has(node.start)) place.starts.set(node.start, remarked);
      if (!place.ends.has(node.end)) place.ends.set(node.end, remarked);
    }
    if ("items" in node) for (const item of node.items) items.push(visit(item));
    if (items.length > 0) closedBy.set(items.at(-1), remarked);
    return remarked;
  }
  /** A comment goes after the brackets that a rewrite added, not between them. */
  function outermost(item: Commented | undefined, anchor: number): Commented | undefined {
    const group = closedBy.get(item);
    return group && group.node.end <= anchor ? outermost(group, anchor) : item;
  }

  const items = nodes.map(visit);
  const rest: string[] = [];
  for (const { source, text, place, anchor } of comments) {
    const { starts, ends } = places.get(source) ?? {};
    const group = place === "inside" ? ends?.get(anchor) : undefined;
    if (group && "items" in group.node) group.inside.push(text);
    else if (place === "before") (nearest(starts, anchor, source.text.length)?.before ?? rest).push(text);
    else if (text) (outermost(nearest(ends, anchor, 0), anchor)?.after ?? items[0]?.before ?? rest).push(text);
  }
  return { items, rest };
}

function nearest(nodes: Map<number, Commented> | undefined, from: number, to: number): Commented | undefined {
  for (let at = from; nodes && at !== to; at += Math.sign(to - from)) if (nodes.has(at)) return nodes.get(at);
  return undefined;
}
