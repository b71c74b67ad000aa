// Builds problems that point at a place in a policy.

import { printable } from "../../base/text/printable.ts";
import { PolicyError, type Problem, type Source } from "./nodes.ts";

export interface SourceSpan {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** How much of a long line an excerpt shows on either side of the place. */
const CONTEXT = 60;

const lineStarts = new WeakMap<Source, number[]>();

function startsOf(source: Source): number[] {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0];
    const lineEnd = /\r\n?|\n/g;
    while (lineEnd.test(source.text)) starts.push(lineEnd.lastIndex);
    lineStarts.set(source, starts);
  }
  return starts;
}

/** The line on which a node starts, counted from 1. */
export function lineOf({ source, start }: Pick<SourceSpan, "source" | "start">): number {
  const starts = startsOf(source);
  let low = 1;
  let high = starts.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((starts[middle] ?? 0) <= start) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function problemAt(node: SourceSpan, message: string, hint?: string): Problem {
  const { file, text } = node.source;
  const line = lineOf(node);
  const starts = startsOf(node.source);
  const before = text.slice(starts[line - 1], node.start);
  const rest = text.slice(node.start, starts[line]).replace(/\r?\n$|\r$/, "");
  return {
    file,
    line,
    column: [...before].length + 1,
    message: printable(message),
    excerpt: excerpt(before, rest, node.end - node.start),
    ...(hint === undefined ? {} : { hint: printable(hint) }),
  };
}

export function fail(node: SourceSpan, message: string, hint?: string): never {
  throw new PolicyError(problemAt(node, message, hint));
}

function excerpt(before: string, rest: string, length: number): string {
  const show = (text: string): string => printable(text).replaceAll("\t", "  ");
  const head = before.length > CONTEXT ? `…${before.slice(-CONTEXT).replace(/^[\udc00-\udfff]/, "")}` : before;
  const tail = rest.length > CONTEXT ? `${rest.slice(0, CONTEXT).replace(/[\ud800-\udbff]$/, "")}…` : rest;
  const carets = "^".repeat(Math.max(1, columns(show(tail.slice(0, length)))));
  return `${show(head + tail)}\n${" ".repeat(columns(show(head)))}${carets}`;
}

/** Width on a terminal: combining marks take no column, East Asian characters and emoji take two. */
function columns(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;
  return text.replace(/[\u0300-\u036f]/g, "").length + (text.match(wide)?.length ?? 0);
}

/** A hint that names the nearest candidate, if one is near enough to be what was meant. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.min(3, Math.max(1, Math.floor(word.length / 3))) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= least) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < word.length) [best, least] = [candidate, edits];
  }
  return best === undefined ? undefined : `did you mean "${best}"?`;
}

/** Edit distance, in which swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let old = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? (older[j - 1] ?? 0) + 1 : Infinity;
      row.push(Math.min((old[j] ?? 0) + Number(a[i] !== b[j]), (old[j + 1] ?? 0) + 1, (row[j] ?? 0) + 1, swap));
    }
    [older, old] = [old, row];
  }
  return old[b.length] ?? 0;
}
