// Reads policy text into a tree.

import { LIMITS, pastLimit } from "../../base/limits.ts";
import type { Node, Source, Text } from "./nodes.ts";
import { fail, lineOf, type SourceSpan } from "./problem.ts";

interface Open {
  readonly start: number;
  readonly items: Node[];
}

const BLANK = /[ \t\n\r\f]*/y;
const COMMENT = /[^\r\n]*/y;
const ATOM = /[^ \t\n\r\f()[\]";]*/y;
const CURLY = /[\u2018-\u201f\xab\xbb]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const ODD = /[\s\0-\x1f\x7f-\x9f\xab\xad\xbb\u061c\u180e\u200b-\u200f\u2018-\u202f\u2060-\u2069\ud800-\udfff\ufffd]/u;
const UNDECODED = /[\ud800-\udfff]/u;
const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\", '"': '"', n: "\n", t: "\t", r: "\r" };

export function readNodes(source: Source): Node[] {
  const { text } = source;
  const open: Open[] = [];
  const top: Node[] = [];
  let items = top;
  // A lost quote turns strings inside out, and the fault shows far from it. This is the string most likely to blame.
  let runaway: Text | undefined;
  const stop = (at: number, message: string, hint?: string): never =>
    runaway ? unclosedString(runaway) : fail(charAt(source, at), message, hint);

  for (let start = skip(BLANK, text, text[0] === "\ufeff" ? 1 : 0); start < text.length; ) {
    const char = text[start];
    let end = start + 1;
    if (char === ";") {
      end = skip(COMMENT, text, start);
    } else if (char === "(" || char === "[") {
      if (open.length >= LIMITS.nesting) stop(start, `this form is ${pastLimit("nesting")}`);
      items = [];
      open.push({ start, items });
    } else if (char === ")" || char === "]") {
      const group = open.pop() ?? stop(start, `this "${char}" closes nothing`, "remove it, or an earlier one");
      const opener = text[group.start];
      if ((opener === "(") !== (char === ")")) {
        const line = lineOf({ source, start: group.start });
        stop(start, `expected "${opener === "(" ? ")" : "]"}" to close the "${opener}" on line ${line}`);
      }
      items = open.at(-1)?.items ?? top;
      items.push({ type: char === ")" ? "list" : "vector", items: group.items, source, start: group.start, end });
    } else if (char === '"') {
      end = stringEnd(text, start);
      if (end < 0) unclosedString(runaway ?? { source, start, end: text.length });
      const node: Text = { type: "string", text: decodeString(source, start + 1, end - 1), source, start, end };
      if (!runaway && skip(ATOM, text, end) > end) runaway = node;
      items.push(node);
    } else {
      end = skip(ATOM, text, start);
      const atom = text.slice(start, end);
      if (/[^!-~]/.test(atom)) rejectOdd(source, start, atom.search(ODD));
      items.push({ type: "atom", text: atom, source, start, end });
    }
    start = skip(BLANK, text, end);
  }

  const [unclosed] = open;
  if (!unclosed) return top;
  // Later forms were swallowed by the unclosed one. The first that starts a line shows where it should have ended.
  const next = unclosed.items.find((item) => item.type === "list" && text[item.start - 1] === "\n");
  const closer = text[unclosed.start] === "(" ? ")" : "]";
  const hint = next ? `a "${closer}" is missing before line ${lineOf(next)}` : `add the missing "${closer}"`;
  return stop(unclosed.start, `this "${text[unclosed.start]}" is never closed`, hint);
}

const charAt = (source: Source, start: number): SourceSpan => ({ source, start, end: start + 1 });

function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  pattern.test(text);
  return pattern.lastIndex;
}

export function stringEnd(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let slashes = 0;
    while (text[at - slashes - 1] === "\\") slashes++;
    if (slashes % 2 === 0) return at + 1;
  }
  return -1;
}

function decodeString(source: Source, start: number, end: number): string {
  const raw = source.text.slice(start, end);
  if (!/[\\\r\ud800-\udfff]/.test(raw)) return raw;
  rejectOdd(source, start, raw.search(UNDECODED));
  return raw.replace(/\r\n|\\u\{(\w*\})?|\\([\\"ntr])/g, (match, digits?: string, letter?: string, at = 0) => {
    if (match === "\r\n") return "\n";
    if (letter) return ESCAPES[letter] ?? letter;
    const point = /^[\da-f]{1,6}\}$/i.test(digits ?? "") ? Number.parseInt(digits ?? "", 16) : Infinity;
    if (point <= 0x10ffff) return String.fromCodePoint(point);
    const span = { source, start: start + at, end: start + at + match.length };
    return fail(span, "this escape names no character", "write a code point in hex, such as \\u{1b}");
  });
}

function unclosedString({ source, start, end }: SourceSpan): never {
  rejectOdd(source, start, source.text.slice(start, Math.min(end, skip(COMMENT, source.text, start))).search(CURLY));
  return fail(charAt(source, start), "this string is never closed", 'add the missing ", or write an inner one as \\"');
}

/** Names the character at `start + offset`, which looks harmless or cannot be seen at all. No offset, no fault. */
function rejectOdd(source: Source, start: number, offset: number): void {
  if (offset < 0) return;
  const span = charAt(source, start + offset);
  const char = source.text.charAt(span.start);
  const hex = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  if (UNDECODED.test(char)) {
    const what = /^DC[89A-F]/.test(hex) ? `a byte (0x${hex.slice(2)}) that is not UTF-8` : "a broken character";
    fail(span, `line ${lineOf(span)} holds ${what}, so its meaning is ambiguous`, "save the file as UTF-8");
  }
  if (CURLY.test(char)) fail(span, `found a curly quote ${char} (U+${hex})`, 'strings take straight quotes: "');
  if (/[\xa0\u2007\u202f]/.test(char)) fail(span, `found a non-breaking space (U+${hex})`, "use an ordinary space");
  if (/[\u200b\u2060\ufeff]/.test(char)) fail(span, `found a zero-width space (U+${hex})`, "delete it");
  if (/\s/.test(char)) fail(span, `found an unusual space (U+${hex})`, "use an ordinary space");
  const beyondAscii = /[\u2020-\u2027\ufffd]/.test(char) ? "a stray" : "an invisible";
  const kind = char < "\xa0" ? "a control" : beyondAscii;
  fail(span, `found ${kind} character (U+${hex})`, "delete it");
}
