// Decides where a policy's lines break and how far they are indented.

import { headOf, type Node } from "../syntax/nodes.ts";
import { quoteString } from "../syntax/print.ts";
import type { Commented } from "./comments.ts";

const WIDTH = 120;
/** Items line up under the first unless that would start them past this column. */
const DEEPEST_ALIGNMENT = 48;

const words = (text: string): ReadonlySet<string | undefined> => new Set(text.split(" "));
const RULES = words("rule path tool env task finding");
const CHECKS = words("check with-facts with-env");
/** Forms whose first item stays beside the head, with the others indented below. */
const HEADED = words(
  "grant rule path tool env task finding parser subcommand fragment place word-list " +
    "define define-arg-style define-guard define-extra does when unless if with-facts with-env",
);

/** Top-level forms, each on lines of its own, then the comments in `rest`. There is no final line end. */
export function layOut(forms: readonly Commented[], rest: readonly string[], lineEnd: string): string {
  const page = new Page(lineEnd);
  for (const form of forms) {
    page.startLine(0, form.before);
    write(page, form, 0);
  }
  page.comments(0, withoutLastBlank(rest));
  return page.text;
}

class Page {
  text = "";
  column = 0;
  /** A comment has taken the rest of the line. */
  closed = false;
  /** Nothing stands in this file or group yet, so a line break would leave a gap. */
  private fresh = true;
  private readonly lineEnd: string;

  constructor(lineEnd: string) {
    this.lineEnd = lineEnd;
  }

  add(text: string): void {
    const lastBreak = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r"));
    this.column = lastBreak < 0 ? this.column + text.length : text.length - lastBreak - 1;
    this.text += text;
    this.fresh = text === "(" || text === "[";
  }

  comments(indent: number, lines: readonly string[]): void {
    lines.forEach((line, i) => {
      if (line) {
        this.startLine(indent);
        this.add(line);
        this.closed = true;
      } else if (!this.fresh && lines[i - 1] !== "") {
        this.text += this.lineEnd;
      }
    });
  }

  startLine(indent: number, comments: readonly string[] = []): void {
    this.comments(indent, comments);
    if (!this.fresh) this.add(this.lineEnd + " ".repeat(indent));
    this.closed = false;
  }
}

const withoutLastBlank = (lines: readonly string[]): readonly string[] =>
  lines.slice(0, lines.findLastIndex(Boolean) + 1);

/** `closers` is how many brackets will follow on the same line. */
function write(page: Page, form: Commented, closers: number): void {
  const following = form.after.length > 0 ? 0 : closers;
  const line = oneLine(form);
  if (!("items" in form.node)) page.add(spelling(form.node));
  else if (line !== undefined && page.column + line.length + following <= WIDTH) page.add(line);
  else writeBroken(page, form, following);
  for (const comment of form.after) page.add(` ${comment}`);
  page.closed = form.after.length > 0;
}

function writeBroken(page: Page, { node, items, inside }: Commented, closers: number): void {
  const head = headOf(node);
  const block = HEADED.has(head) || head === "cond" || head === "otherwise";
  const aligned = page.column + (head?.length ?? 0) + 2;
  const hangs = !block && aligned <= DEEPEST_ALIGNMENT;
  const underHead = hangs ? aligned : page.column + 2;
  const indent = head === undefined ? page.column + 1 : underHead;
  const last = withoutLastBlank(inside);
  const padding = items.some((item) => textOf(item) === ":allow") ? ":allow".length : 0;
  /** Where the commands of the latest expectation start. */
  let commands = indent;

  page.add(node.type === "list" ? "(" : "[");
  items.forEach((item, i) => {
    const previous = items[i - 1];
    const following = i === items.length - 1 && last.length === 0 ? closers + 1 : 0;
    const key = previous && isKey(previous, head) ? textOf(previous) : undefined;
    const fits = page.column + 1 + (oneLine(item)?.length ?? WIDTH) + following <= WIDTH;
    const continues = CHECKS.has(head) && item.node.type === "string" && previous?.node.type === "string";
    const beside =
      key !== undefined ||
      (continues && fits) ||
      (head === "define-guard" && i === 2) ||
      (i === 1 && head !== undefined && (HEADED.has(head) || hangs)) ||
      (previous && !block && !isKey(item, head) && !CHECKS.has(head) && isWord(previous) && isWord(item) && fits);
    if (!beside || page.closed || item.before.length > 0) page.startLine(continues ? commands : indent, item.before);
    else page.add(key && CHECKS.has(head) ? " ".repeat(Math.max(0, padding - key.length) + 1) : " ");
    if (key) commands = page.column;
    write(page, item, following);
  });
  page.comments(indent, last);
  if (page.closed) page.startLine(indent);
  page.add(node.type === "list" ? ")" : "]");
}

const textOf = ({ node }: Commented): string | undefined => (node.type === "atom" ? node.text : undefined);

/** Whether the item starts a line and keeps the next one beside it, as `:effect` does. */
function isKey(item: Commented, head: string | undefined): boolean {
  const text = textOf(item);
  return text === "." || (text?.[0] === ":" && (RULES.has(head) || CHECKS.has(head)));
}

/** Small enough to share a line with its like. */
const isWord = ({ node, items }: Commented): boolean =>
  node.type === "vector" ? items.every(isWord) : node.type !== "list";

/** A string as it was written, if it was. */
function spelling(node: Extract<Node, { text: string }>): string {
  if (node.type === "atom") return node.text;
  const written = node.source.text.slice(node.start, node.end);
  return written[0] === '"' ? written : quoteString(node.text);
}

const lines = new WeakMap<Commented, string | undefined>();

/** The form on one line, unless comments, its length or its shape call for several. */
function oneLine(form: Commented): string | undefined {
  const { node, items, inside } = form;
  if (!("items" in node)) return /[\r\n]/.test(spelling(node)) ? undefined : spelling(node);
  if (!lines.has(form)) {
    const remarked = items.some((item, i) => item.after.length > 0 || item.before.some((text) => text || i > 0));
    const parts = remarked || inside.some(Boolean) || readsAsList(form) ? [undefined] : items.map(oneLine);
    const inner = parts.includes(undefined) ? undefined : parts.join(" ");
    const tooLong = inner === undefined || inner.length > WIDTH;
    const [open, close] = node.type === "list" ? "()" : "[]";
    lines.set(form, tooLong ? undefined : `${open}${inner}${close}`);
  }
  return lines.get(form);
}

/** Several branches or expectations are easier to read one to a line, however short. */
function readsAsList({ node, items }: Commented): boolean {
  const head = headOf(node);
  if (head === "cond") return items.length > 2;
  if (!RULES.has(head) && !CHECKS.has(head)) return false;
  if (head === "check" && items.filter((item) => isKey(item, head)).length === 1 && items.every(isWord)) return false;
  const entries = items.slice(head === "check" ? 1 : 2).filter((item) => !isKey(item, head));
  return entries.length - Number(items.some((item) => textOf(item) === ":effect")) > 1;
}
