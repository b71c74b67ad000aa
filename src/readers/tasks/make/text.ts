// Make's text: words, references, continued lines and `%` patterns.

import { fragments, isKnown } from "../../../base/text/holes.ts";

export const makeWords = (text: string): string[] => text.match(/\S+/g) ?? [];

/** Text that expands to the given text. */
export const escapeDollars = (text: string): string => text.replaceAll("$", "$$$$");

/** A target's name as make keeps it. */
export const targetName = (word: string): string => word.replace(/^(?:\.\/+)+(?=.)/, "");

/** The index of the bracket that closes the one at `open`, or the end of the text. */
export function closing(text: string, open: number): number {
  const closer = text[open] === "(" ? ")" : "}";
  let at = open + 1;
  for (let depth = 1; at < text.length; at++) {
    if (text[at] === text[open]) depth++;
    else if (text[at] === closer && --depth === 0) break;
  }
  return at;
}

/** Where one of `marks` first stands outside references and unescaped, or the end of the line. */
export function outside(line: string, marks: string): number {
  let at = 0;
  for (; at < line.length && !marks.includes(line[at] ?? ""); at++) {
    if (line[at] === "$") at = /[({]/.test(line[at + 1] ?? "") ? closing(line, at + 1) : at + 1;
    else if (line[at] === "\\" && line[at + 1] !== "$") at++;
  }
  return Math.min(at, line.length);
}

/** Splits at commas into at most `count` parts. Only the kind of bracket that opened the call protects a comma. */
export function functionArguments(text: string, opener: string, count: number): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length && parts.length < count - 1; at++) {
    if (text[at] === opener) at = closing(text, at);
    else if (text[at] === ",") {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}

function isContinued(line: string): boolean {
  let slashes = 0;
  while (line[line.length - 1 - slashes] === "\\") slashes++;
  return slashes % 2 === 1;
}

/** The lines, each with those that continue it, backslashes and line breaks included. */
export function logicalLines(text: string): string[] {
  const lines: string[][] = [];
  let continues = false;
  for (const line of text.split("\n")) {
    if (continues) lines.at(-1)?.push(line);
    else lines.push([line]);
    continues = isContinued(line);
  }
  return lines.map((parts) => parts.join("\n"));
}

/** A logical line outside a recipe, where each run of continuations is one space. */
export function joinContinued(line: string): string {
  const parts = line.split("\\\n");
  const last = parts.length - 1;
  return parts
    .map((part, index) => (index > 0 ? part.trimStart() : part))
    .map((part, index) => (index < last ? part.trimEnd() : part))
    .filter((part, index) => part !== "" || index === 0 || index === last)
    .join(" ");
}

/** What `%` stands for if the pattern matches the word; "" for an equal word without one. */
export function stemOf(pattern: string, word: string): string | undefined {
  const at = pattern.indexOf("%");
  if (at < 0) return pattern === word ? "" : undefined;
  const suffix = pattern.slice(at + 1);
  const fits = word.length >= pattern.length - 1 && word.startsWith(pattern.slice(0, at)) && word.endsWith(suffix);
  return fits ? word.slice(at, word.length - suffix.length) : undefined;
}

export const withStem = (pattern: string, stem: string): string => pattern.replace("%", () => stem);

/** Whether two names with holes may be the same, going by their known ends. */
export function mayBeSame(a: string, b: string): boolean {
  if (isKnown(a) && isKnown(b)) return a === b;
  if (isKnown(a)) return mayBeSame(b, a);
  const [own, other] = [fragments(a), fragments(b)];
  const [start = "", end = "", otherStart = "", otherEnd = ""] = [own[0], own.at(-1), other[0], other.at(-1)];
  const isOpen = !isKnown(b);
  return (
    (otherStart.startsWith(start) || (isOpen && start.startsWith(otherStart))) &&
    (otherEnd.endsWith(end) || (isOpen && end.endsWith(otherEnd)))
  );
}

/** A recipe line keeps its continuations for the shell, except those inside a reference. */
export function joinInsideReferences(line: string): string {
  if (!line.includes("\\\n")) return line;
  let text = "";
  let at = 0;
  for (let mark = line.indexOf("$"); mark >= 0; mark = line.indexOf("$", at)) {
    const end = (/[({]/.test(line[mark + 1] ?? "") ? closing(line, mark + 1) : mark + 1) + 1;
    text += line.slice(at, mark) + joinContinued(line.slice(mark, end));
    at = end;
  }
  return text + line.slice(at);
}
