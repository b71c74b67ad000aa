// Sorts the statements of a Rakefile into tasks, methods and the code that runs as it loads.
//
// A block is the lines indented below the one that opens it. Code that is indented less than it should be therefore
// counts as code that always runs.

import { ANY } from "../../../base/text/holes.ts";
import { type Lexicon, tokeniseLoosely } from "../../scripting/loose.ts";
import { oneOf, type Token } from "../../tokens.ts";
import { normalise } from "../plan.ts";

/** A symbol keeps its colon, and so does a hash's key. */
const LEXICON: Lexicon = {
  name: /:?[$@]{0,2}[A-Za-z_]\w*[?!]?(?::(?!:))?|\$./y,
  quote: /%[qQwWxr][^\w\s]/y,
  field: /#\{[^{}]*\}/g,
};

export interface RubyLine {
  readonly text: string;
  readonly tokens: readonly Token[];
}

export interface RakeTask {
  /** With its namespaces. A hole stands for what is computed. */
  readonly name: string;
  readonly namespaces: readonly string[];
  readonly makesFile: boolean;
  readonly prerequisites: readonly string[];
  readonly body: RubyLine[];
}

export interface RakeOutline {
  readonly atLoad: RubyLine[];
  readonly tasks: RakeTask[];
  readonly methods: Map<string, RubyLine[]>;
}

interface Block {
  readonly indent: number;
  readonly namespaces: readonly string[];
  readonly body: RubyLine[];
}

const definesTask = oneOf("task multitask file file_create rule");
const isRun = oneOf("invoke execute reenable");

/** The value of a string, a symbol or a hash's key. */
export function literalOf(token: Token | undefined): string | undefined {
  if (token?.kind === "string") return token.text;
  return token?.kind === "name" && /^:|:$/.test(token.text) ? token.text.replace(/^:|:$/g, "") : undefined;
}

/** The text of a name or an operator, and "" for anything else. */
export const wordOf = (token: Token | undefined): string =>
  token?.kind === "name" || token?.kind === "op" ? token.text : "";

/** The tasks that the tokens name. A hole stands for those that are computed. */
const namesIn = (tokens: readonly Token[]): string[] =>
  tokens.flatMap((token) => literalOf(token) ?? (token.kind === "name" ? ANY : []));

/** Lists of symbols and quoted symbols come as strings. Quotes inside an interpolation do not end its string. */
function tokensOf(line: string): Token[] {
  const plain = line
    .replace(/%[iI](?=[[({])/g, "%w")
    .replace(/#\{((?:[^{}]|\{[^{}]*\})*)\}/g, (_, code) => `#{${code.replace(/[^\w.]/g, " ")}}`);
  const { list } = tokeniseLoosely(plain, LEXICON);
  const isString = (at: number): boolean => list[at]?.kind === "string";
  return list.filter((token, at) => wordOf(token) !== ":" || !isString(at + 1) || isString(at - 1));
}

/** Each statement with its indentation, without comments. One that is plainly unfinished takes in the next line. */
function statementsOf(text: string): (RubyLine & { readonly indent: number })[] {
  const code = normalise(text).replace(/^=begin\b[\s\S]*?^=end\b|^__END__$[\s\S]*|^[ \t]*#.*/gm, "");
  return code.split(/(?<![,[(\\]|=>)\n(?![ \t]*[\].)])/).flatMap((line) => {
    const tokens = tokensOf(line);
    return tokens.length > 0 ? [{ text: line, tokens, indent: line.search(/\S/) }] : [];
  });
}

/** The name and prerequisites in the words after `task`. */
function signatureOf(tokens: readonly Token[]): string[] {
  const [first, ...rest] = wordOf(tokens[0]) === "(" ? tokens.slice(1) : tokens;
  const isKey = wordOf(first).endsWith(":") || wordOf(rest[0]) === ":";
  const arrow = isKey ? 0 : rest.findIndex((token) => wordOf(token) === "=>");
  const isComputed = /^[.+%]$/.test(wordOf(rest[0]));
  return [isComputed ? ANY : (literalOf(first) ?? ANY), ...(arrow < 0 ? [] : namesIn(rest.slice(arrow)))];
}

/** The name and prerequisites of the task that a statement's head defines or extends, if it does. */
function taskIn(head: readonly Token[]): string[] | undefined {
  const words = head.map(wordOf);
  if (definesTask(words[0]) && head.length > 1 && !/^(=|\.)$/.test(words[1] ?? "")) return signatureOf(head.slice(1));
  const close = words.indexOf("]");
  if (words.slice(0, 4).join("") !== "Rake.Task[" || isRun(words[close + 2])) return undefined;
  return [close === 5 ? (literalOf(head[4]) ?? ANY) : ANY, ...namesIn(head.slice(close + 3))];
}

/** The name and prerequisites that a statement gives a library's task, as `Rake::TestTask.new(:unit)` does. */
function libraryTaskIn(head: readonly Token[]): string[] | undefined {
  const at = head.findIndex((token, i) => /Task$/.test(wordOf(token)) && /^(new|create)$/.test(wordOf(head[i + 2])));
  return at >= 0 && head.length > at + 3 ? signatureOf(head.slice(at + 3)) : undefined;
}

/** Adds what the file defines to the outline. */
export function addToOutline(outline: RakeOutline, text: string): void {
  const top: Block = { indent: -1, namespaces: [], body: outline.atLoad };
  const open: Block[] = [];
  for (const line of statementsOf(text)) {
    const { indent, tokens } = line;
    while ((open.at(-1)?.indent ?? -1) >= indent) open.pop();
    const { namespaces, body } = open.at(-1) ?? top;
    const start = tokens.findIndex((token) => /^(do|\{)$/.test(wordOf(token)));
    const head = start < 0 ? tokens : tokens.slice(0, start);
    const keyword = wordOf(tokens[0]);
    const own = taskIn(head);
    const [name, ...prerequisites] = own ?? libraryTaskIn(head) ?? [];
    const inner: RubyLine[] = [];
    if (name !== undefined) {
      const makesFile = /^(file|rule)/.test(keyword);
      const prefix = makesFile || (own && keyword === "Rake") ? [] : namespaces;
      const full = keyword === "rule" ? ANY : [...prefix, name].join(":");
      outline.tasks.push({ name: full, namespaces, makesFile, prerequisites, body: inner });
    }
    if (own && start >= 0) {
      body.push({ text: "", tokens: head });
      inner.push({ text: line.text, tokens: tokens.slice(start) });
      open.push({ indent, namespaces, body: inner });
    } else if (keyword === "def") {
      const method = wordOf(tokens[wordOf(tokens[2]) === "." ? 3 : 1]).replace(/^initialize$/, "new");
      const lines = outline.methods.get(method) ?? [];
      lines.push({ text: line.text, tokens: tokens.slice(2) });
      outline.methods.set(method, lines);
      open.push({ indent, namespaces, body: lines });
    } else {
      body.push(line);
      if (keyword === "namespace")
        open.push({ indent, namespaces: [...namespaces, signatureOf(head.slice(1))[0] ?? ANY], body });
    }
  }
}
