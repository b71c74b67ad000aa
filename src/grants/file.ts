// The text of grants.lisp: lists, adds and removes grants, and leaves the rest as it was written.

import { GRANTS_FORMAT } from "../policy/compile/index.ts";
import { scanComments } from "../policy/format/comments.ts";
import { format } from "../policy/format/index.ts";
import { itemsOf } from "../policy/syntax/build.ts";
import { headOf, type Node, type Source } from "../policy/syntax/nodes.ts";
import { quoteString } from "../policy/syntax/print.ts";
import { fail, lineOf } from "../policy/syntax/problem.ts";
import { readNodes } from "../policy/syntax/read.ts";

const HEADER = `; Written by /may-i allow and /may-i deny. /may-i revoke takes a grant back.\n(format 1)\n`;

/** The forms in a grant that need format 2, which a release that reads only format 1 then refuses by its number. */
const FORMAT_2_FORMS = ["extra", "wide"];

/** Where a grant holds: everywhere, unless one of these is given. */
export interface GrantScope {
  readonly project?: string;
  readonly session?: string;
  /** When it ends, as an ISO time. It is a fact in each rule, so a release that knows no such fact grants nothing. */
  readonly until?: string;
}

export interface StoredGrant extends GrantScope {
  readonly name: string;
  readonly line: number;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** The extra that it switches on. */
  readonly extra?: string;
}

/** The parts of a grant, each as policy text but for the guards' names. */
export interface GrantParts {
  readonly rules: readonly string[];
  readonly lifts: readonly string[];
  readonly checks: readonly string[];
}

function factIn(node: Node, key: string): string | undefined {
  const [name, value] = headOf(node) === "fact?" ? itemsOf(itemsOf(node)[1]) : [];
  if (name?.type === "atom" && name.text === key && value?.type === "string") return value.text;
  return itemsOf(node)
    .map((item) => factIn(item, key))
    .find((found) => found !== undefined);
}

/** Oldest first. Throws a PolicyError if the text cannot be read, or is in a later format. */
export function grantsIn(source: Source): StoredGrant[] {
  return readNodes(source).flatMap((node) => {
    const [, first] = itemsOf(node);
    if (headOf(node) === "format" && first?.type === "atom" && Number(first.text) > GRANTS_FORMAT)
      fail(node, `format ${first.text} was written by a later may-i`, "update may-i");
    if (headOf(node) !== "grant" || first?.type !== "string") return [];
    const { start, end } = node;
    const scope = {
      project: factIn(node, ":project"),
      session: factIn(node, ":session"),
      until: factIn(node, ":before"),
    };
    const [, named] = itemsOf(itemsOf(node).find((item) => headOf(item) === "extra"));
    const extra = named?.type === "string" ? { extra: named.text } : {};
    return {
      name: first.text,
      line: lineOf(node),
      text: source.text.slice(start, end),
      start,
      end,
      ...scope,
      ...extra,
    };
  });
}

/** The name, numbered if another grant has it. */
export function freeName(name: string, grants: readonly StoredGrant[]): string {
  const taken = new Set(grants.map((grant) => grant.name));
  let free = name;
  for (let number = 2; taken.has(free); number++) free = `${name} (${number})`;
  return free;
}

export function grantText(name: string, { rules, lifts, checks }: GrantParts): string {
  const parts = [
    ...(lifts.length > 0 ? [`(lifts ${lifts.map(quoteString).join(" ")})`] : []),
    ...rules,
    ...(checks.length > 0 ? [`(check ${checks.join(" ")})`] : []),
  ];
  return format({ file: "grant", text: `(grant ${quoteString(name)}\n${parts.join("\n")})` }).trimEnd();
}

const denies = (node: Node): boolean =>
  node.type === "atom" ? node.text === ":deny" : headOf(node) !== "check" && itemsOf(node).some(denies);

/** Whether one of the grant's rules denies something. */
export const isDenial = ({ text }: StoredGrant): boolean => readNodes({ file: "grant", text }).some(denies);

export const hasExpired = ({ until }: GrantScope, now: number): boolean => !!until && Date.parse(until) <= now;

export function withGrant(source: Source, grant: string, day: string): string {
  const { lineEnd } = scanComments(source);
  const before = source.text.trim() === "" ? HEADER.replaceAll("\n", lineEnd) : source.text.trimEnd() + lineEnd;
  return withFormat(source.file, before + `\n; Added ${day}\n${grant}\n`.replaceAll("\n", lineEnd), lineEnd);
}

const needsFormat2 = (node: Node): boolean =>
  FORMAT_2_FORMS.includes(headOf(node) ?? "") || itemsOf(node).some(needsFormat2);

/** The text, marked with the oldest format that holds all of it. */
function withFormat(file: string, text: string, lineEnd: string): string {
  const nodes = readNodes({ file, text });
  const isLater = nodes.some(needsFormat2);
  const mark = nodes.find((node) => headOf(node) === "format");
  if (!mark) return isLater ? `(format 2)${lineEnd}${text}` : text;
  return `${text.slice(0, mark.start)}(format ${isLater ? 2 : 1})${text.slice(mark.end)}`;
}

export function withoutGrants(source: Source, grants: readonly StoredGrant[]): string {
  let rest = source.text;
  for (const { start, end } of [...grants].sort((a, b) => b.start - a.start)) {
    const before = rest.slice(0, start).replace(/(\r?\n)?; Added [\d-]+\r?\n$/, "");
    rest = before + rest.slice(end).replace(/^[ \t]*\r?\n/, "");
  }
  return withFormat(source.file, rest, scanComments(source).lineEnd);
}
