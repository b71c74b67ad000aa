// Edits another program's JSON settings as text, so that all else stays as it was: order, layout and comments.

import {
  createScanner,
  findNodeAtLocation,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser/lib/esm/main.js";
import type { TextFile } from "../../system/io/text-files.ts";

/** Keys and indices, from the top. */
export type JsonPath = readonly (string | number)[];

function repeatedKey(node: Node): Node | undefined {
  const children = node.children ?? [];
  const keys = node.type === "object" ? children.flatMap((property) => property.children?.[0] ?? []) : [];
  const repeated = keys.find((key, index) => keys.findIndex(({ value }) => value === key.value) < index);
  return repeated ?? children.map(repeatedKey).find(Boolean);
}

/** The file's text, or an empty object in place of none. Throws, with the place and the cause, unless it is an object. */
export function settingsText({ file, text }: TextFile, allowsComments = false): string {
  if (text.trim() === "") return "{}\n";
  function refuse(offset: number, cause: string): never {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    throw new Error(`${file}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}: ${cause}. Correct it and try again`);
  }
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: !allowsComments });
  const [error] = errors;
  if (error) {
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&");
    refuse(error.offset, `this is not valid JSON (${cause.toLowerCase()})`);
  }
  if (root?.type !== "object") refuse(root?.offset ?? 0, "the settings are not a JSON object");
  const repeated = repeatedKey(root);
  if (repeated) refuse(repeated.offset, `the key ${JSON.stringify(repeated.value)} is given twice`);
  return text;
}

const nodeAt = (text: string, path: JsonPath): Node | undefined => {
  const root = parseTree(text);
  return root && findNodeAtLocation(root, [...path]);
};

function valueOfNode({ type, value, children = [] }: Node): unknown {
  if (type === "array") return children.map(valueOfNode);
  return type === "object" ? Object.fromEntries(children.map((each) => each.children?.map(valueOfNode) ?? [])) : value;
}

/** Undefined if there is none. */
export function valueAt(text: string, path: JsonPath): unknown {
  const node = nodeAt(text, path);
  return node && valueOfNode(node);
}

const endOf = ({ offset, length }: Node): number => offset + length;

const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))?.[0] ?? "";

/** The text with a last member added to an object, or without `key` to an array. */
function withMember(text: string, container: Node, key: string | undefined, value: unknown): string {
  const last = container.children?.at(-1);
  const close = endOf(container) - 1;
  // Comments after the last member stay beside it.
  const end = text.slice(0, close).trimEnd().length;
  const head = last ? `${text.slice(0, endOf(last))},${text.slice(endOf(last), end)}` : text.slice(0, end);
  const label = key === undefined ? "" : `${JSON.stringify(key)}: `;
  const gap = text.slice(end, close);
  if (last && !/[\r\n]/.test(gap)) return `${head} ${label}${JSON.stringify(value)}${text.slice(end)}`;

  const newline = `${text.includes("\r\n") ? "\r\n" : "\n"}${indentAt(text, container.offset)}`;
  const step = /\n([ \t]+)"/.exec(text)?.[1] ?? "  ";
  const member = `\n${label}${JSON.stringify(value, null, step)}`.replaceAll("\n", newline + step);
  return head + member + (/[\r\n]/.test(gap) ? gap : newline) + text.slice(close);
}

/** The text with the value at the path, which must not exist yet. Objects on the way are made. */
export function withValue(text: string, path: readonly string[], value: unknown): string {
  const [above, key = ""] = [path.slice(0, -1), path.at(-1)];
  const container = nodeAt(text, above);
  if (!container) return withValue(text, above, { [key]: value });
  if (container.type !== "object") throw new Error(`"${above.join(".")}" in the settings is not an object`);
  return withMember(text, container, key, value);
}

/** The text with one more item in the list at the path. The list is made if need be. */
export function withItem(text: string, path: readonly string[], item: unknown): string {
  const list = nodeAt(text, path);
  if (!list) return withValue(text, path, [item]);
  if (list.type !== "array") throw new Error(`"${path.join(".")}" in the settings is not a list`);
  return withMember(text, list, undefined, item);
}

/** Where the comma after a member is, past any comments. */
function commaAfter(text: string, member: Node): number {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(member));
  scanner.scan();
  return scanner.getTokenOffset();
}

/** The text without what is at the path. The comments around it stay. */
export function withoutValue(text: string, path: JsonPath): string {
  const node = nodeAt(text, path);
  const member = node?.parent?.type === "property" ? node.parent : node;
  const container = member?.parent;
  if (!member || !container) return text;
  const members = container.children ?? [];
  const beforeComma = member === members.at(-1) ? members.at(-2) : member;
  const comma = beforeComma ? commaAfter(text, beforeComma) : -1;
  const part = (from: number, to: number): string =>
    comma >= from && comma < to ? text.slice(from, comma) + text.slice(comma + 1, to) : text.slice(from, to);

  const [inside, close] = [container.offset + 1, endOf(container) - 1];
  const [before, after] = [part(inside, member.offset), part(endOf(member), close)];
  // The line break before it may be what ends a comment.
  const keepsBreak = /[\r\n]\s*$/.test(before) && !/^[ \t]*[\r\n]/.test(after);
  const rest = (keepsBreak ? before : before.trimEnd()) + after;
  return text.slice(0, inside) + (rest.trim() === "" ? "" : rest) + text.slice(close);
}
