// Parses the plain part of YAML that task files use. Every scalar is a string; anchors and tags are refused.

import { matchAt } from "../tokens.ts";
import { normalise, parseTaskJson } from "./plan.ts";

const MAX_DEPTH = 20;
const KEY = /^("[^"\\]*"|'[^']*'|[^\s"'[{&*!|>#?%@`<][^#]*?):(?: |$)/;

const indentOf = (line: string): number => line.search(/[^ ]|$/);
const isBlank = (line: string): boolean => /^(?:#|$)/.test(line.trimStart());

function refuse(): never {
  throw new SyntaxError("outside the supported part of YAML");
}

/** The document, or undefined if it uses more of YAML than this reads. */
export function parseYaml(text: string): unknown {
  const lines = normalise(text).split("\n");
  let row = lines.findIndex((line) => !isBlank(line) && line.trimEnd() !== "---");
  if (row < 0) return undefined;

  const peek = (): string | undefined => {
    while (row < lines.length && isBlank(lines[row] ?? "")) row++;
    return lines[row];
  };
  const isItem = (line: string, indent: number): boolean => matchAt(/-(?: |$)/y, line, indent) !== "";

  function block(outer: number, depth: number): unknown {
    const first = peek() ?? "";
    const indent = indentOf(first);
    const level = (): string | undefined => (indentOf(peek() ?? "") === indent ? peek() : undefined);
    if (depth > MAX_DEPTH) refuse();
    if (isItem(first, indent)) {
      const items: unknown[] = [];
      for (let line = level(); line && isItem(line, indent); line = level()) {
        lines[row] = " ".repeat(indent + 1) + line.slice(indent + 1);
        items.push(indentOf(peek() ?? "") > indent ? block(indent, depth + 1) : null);
      }
      return items;
    }
    if (!KEY.test(first.slice(indent))) return scalar(first.trim(), outer);
    const table: Record<string, unknown> = Object.create(null);
    for (let line = level(); line; line = level()) {
      const [head, written = ""] = KEY.exec(line.slice(indent)) ?? refuse();
      const key = /^["']/.test(written) ? written.slice(1, -1) : written.trimEnd();
      const rest = line.slice(indent + head.length).trim();
      if (key in table) refuse();
      if (isBlank(rest)) {
        row++;
        const next = peek() ?? "";
        table[key] = indentOf(next) > indent || isItem(next, indent) ? block(indent, depth + 1) : null;
      } else table[key] = scalar(rest, indent);
    }
    return table;
  }

  function scalar(head: string, outer: number): unknown {
    const more: string[] = [];
    const isBlock = /^[|>][+-]?(?: +#.*)?$/.test(head);
    for (row++; row < lines.length; row++) {
      const line = lines[row] ?? "";
      if (line.trim() && indentOf(line) <= outer) break;
      more.push(line);
    }
    if (isBlock) {
      const margin = indentOf(more.find((line) => line.trim()) ?? "");
      if (more.some((line) => indentOf(line) < margin && !isBlank(line))) refuse();
      const body = more.map((line) => (indentOf(line) < margin ? "" : line.slice(margin))).join("\n");
      // Folding joins two lines only if neither is empty or indented further.
      const fold = (line: string, i: number, all: string[]): string =>
        line + (/^\S/.test(line) && /^\S/.test(all[i + 1] ?? "") ? " " : "\n");
      return (head[0] === "|" ? body : body.split("\n").map(fold).join("")).trimEnd();
    }
    const parts = [head, ...more].map((line) => line.trim());
    while (isBlank(parts.at(-1) ?? "end")) parts.pop();
    if (parts.some(isBlank) || (parts.length > 1 && parts.some((part) => part.includes(" #")))) refuse();
    return inline(parts.join(" "));
  }

  try {
    const document = block(-1, 0);
    return peek() === undefined ? document : undefined;
  } catch {
    return undefined;
  }
}

function inline(text: string): unknown {
  let at = 0;
  const take = (pattern: RegExp): string => {
    const match = matchAt(pattern, text, at);
    at += match.length;
    return match;
  };
  function value(depth: number): unknown {
    take(/ */y);
    const open = take(/[[{]/y);
    if (depth > MAX_DEPTH || take(/[&*!|>%@`]/y)) refuse();
    if (open) {
      const items: unknown[] = [];
      const table: Record<string, unknown> = Object.create(null);
      while (!take(open === "[" ? / *\]/y : / *\}/y)) {
        const item = value(depth + 1);
        if (open === "[") items.push(item);
        else table[String(item)] = take(/ *:/y) ? value(depth + 1) : refuse();
        if (!take(/ *,/y) && !matchAt(/ *[\]}]/y, text, at)) refuse();
      }
      return open === "[" ? items : table;
    }
    if (text[at] === '"') return parseTaskJson(take(/"(?:[^"\\]|\\.){0,8000}"/y)) ?? refuse();
    if (text[at] === "'") return (take(/'(?:[^']|''){0,8000}'/y) || refuse()).slice(1, -1).replaceAll("''", "'");
    const plain = depth > 0 ? take(/(?:[^,:#[\]{}]|:(?! )){1,8000}/y) : take(/.*/y).split(/[ \t]#/)[0];
    return plain?.trim() || refuse();
  }
  const result = value(0);
  return isBlank(text.slice(at)) ? result : refuse();
}
