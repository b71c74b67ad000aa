// Renders the common part of Go's templates, as Task uses them. What is not understood becomes a hole.

import { ANY, derivedFrom, isKnown, NAME, NUMBER } from "../../../base/text/holes.ts";
import { quote, quoteIfNeeded } from "../../../base/text/quote.ts";

/** A variable's value. Text with holes is neither surely true nor surely false. */
export type TemplateValue = string | boolean | readonly string[];

export interface TemplateScope {
  /** `name` is "" for the dot inside a `range`. */
  variable(name: string): TemplateValue;
  environment(name: string): string;
  system(): string;
  /** Whether there is room for this much more text. */
  afford(size: number): boolean;
}

type Piece =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "print"; readonly code: string }
  | { readonly kind: "if" | "range"; readonly code: string; readonly body: Piece[]; readonly otherwise: Piece[] };

const MAX_ALTERNATIVES = 16;
const MAX_NESTING = 32;
const MAX_VALUE = 100_000;
const TOKEN = /"(?:[^"\\]|\\.)*"|`[^`]*`|[()|]|[^\s()|"`]+|\S/g;

export const textOfValue = (value: TemplateValue): string =>
  typeof value === "object" ? `[${value.join(" ")}]` : String(value);

function truthOf(value: TemplateValue): boolean | undefined {
  if (typeof value === "boolean") return value;
  return typeof value === "string" && !isKnown(value) ? undefined : value.length > 0;
}

/** These move or drop characters, so they take only known text. As in a pipeline, the subject comes last. */
const TEXT_FUNCTIONS: Record<string, (...texts: string[]) => TemplateValue> = {
  eq: (first, ...others) => others.includes(first),
  ne: (a, b) => a !== b,
  lower: (text) => text.toLowerCase(),
  upper: (text) => text.toUpperCase(),
  contains: (part, text = "") => text.includes(part),
  hasPrefix: (part, text = "") => text.startsWith(part),
  hasSuffix: (part, text = "") => text.endsWith(part),
  trimPrefix: (part, text = "") => (text.startsWith(part) ? text.slice(part.length) : text),
  trimSuffix: (part, text = "") => (part && text.endsWith(part) ? text.slice(0, -part.length) : text),
  replace: (old, fresh = "", text = "") =>
    old && text.length * fresh.length < MAX_VALUE ? text.split(old).join(fresh) : ANY,
  splitList: (separator, text = "") => text.split(separator),
  splitLines: (text) => text.split(/\r?\n/),
  quote: (...texts) => texts.map((text) => JSON.stringify(text)).join(" "),
  shellQuote: quoteIfNeeded,
  q: quoteIfNeeded,
};

/** These keep holes in place. */
const JOINING_FUNCTIONS: Record<string, (...texts: string[]) => TemplateValue> = {
  list: (...texts) => texts,
  trim: (text) => text.trim(),
  catLines: (text) => text.replace(/\r?\n/g, " "),
  squote: (...texts) => texts.map((text) => (text.includes("'") ? ANY : quote(text))).join(" "),
  toSlash: (text) => text,
  fromSlash: (text) => text,
  joinPath: (...texts) => (texts.some((text) => text.includes("..")) ? ANY : texts.filter(Boolean).join("/")),
  printf: (format, ...texts) => format.replace(/%.?/g, (verb) => (/%[sv]/.test(verb) ? (texts.shift() ?? ANY) : ANY)),
};

/** Go's `and` and `or` give the first value that decides, or the last. */
function firstThatIs(wanted: boolean, values: readonly TemplateValue[]): TemplateValue {
  const found = values.slice(0, -1).find((value) => truthOf(value) !== !wanted);
  if (found === undefined) return values.at(-1) ?? ANY;
  if (truthOf(found) !== undefined) return found;
  // An unknown value covers a fallback that is one plain word.
  const others = values.filter((value) => value !== found).map(textOfValue);
  return wanted && others.every((text) => /^[\w.]*$/.test(text)) ? found : derivedFrom(...values.map(textOfValue));
}

function apply(name: string, args: readonly TemplateValue[], scope: TemplateScope): TemplateValue {
  const [first = "", second = ""] = args;
  const texts = args.map(textOfValue);
  const unknown = derivedFrom(...texts);
  if (!scope.afford(texts.join("").length)) return ANY;
  switch (name) {
    case "OS":
      return scope.system();
    case "exeExt":
      return scope.system() === "windows" ? ".exe" : "";
    case "ARCH":
      return NAME;
    case "date":
    case "dateInZone":
      return /^\d[\dTZ_.:-]*$/.test(textOfValue(first)) ? NAME : unknown;
    case "numCPU":
      return NUMBER;
    case "env":
      return isKnown(textOfValue(first)) ? scope.environment(textOfValue(first)) : unknown;
    case "default":
      return firstThatIs(true, [second, first]);
    case "or":
    case "and":
      return firstThatIs(name === "or", args);
    case "not":
      return truthOf(first) === undefined ? unknown : !truthOf(first);
    case "index":
      return typeof first === "object" && args.length === 2 ? (first[Number(second)] ?? unknown) : unknown;
    case "join":
      return typeof second === "object" ? second.join(textOfValue(first)) : second;
  }
  if (args.length === 0 || args.some((value) => typeof value === "object")) return unknown;
  const table = Object.hasOwn(TEXT_FUNCTIONS, name) && texts.every(isKnown) ? TEXT_FUNCTIONS : JOINING_FUNCTIONS;
  return Object.hasOwn(table, name) ? (table[name]?.(...texts) ?? unknown) : unknown;
}

function operand(token: string, scope: TemplateScope): TemplateValue {
  if (/^(\$?\.\w+|\.)$/.test(token)) return scope.variable(token.slice(token.indexOf(".") + 1));
  if (/^`.*`$/s.test(token)) return token.slice(1, -1);
  if (/^"([^"\\]|\\[n"\\])*"$/.test(token))
    return token.slice(1, -1).replace(/\\(.)/g, (_, char) => (char === "n" ? "\n" : char));
  if (token === "true" || token === "false") return token === "true";
  return /^(0|[1-9]\d*)$/.test(token) ? token : apply(token, [], scope);
}

/** Takes one pipeline off the front of `tokens`, with its closing bracket. */
function pipeline(tokens: string[], scope: TemplateScope, depth: number): TemplateValue {
  let piped: TemplateValue[] = [];
  for (let ending: string | undefined = "|"; ending === "|"; ending = tokens.shift()) {
    const name = /^(?!true$|false$)[A-Za-z]\w*$/.test(tokens[0] ?? "") ? tokens.shift() : undefined;
    const args: TemplateValue[] = [];
    while (tokens.length > 0 && tokens[0] !== "|" && tokens[0] !== ")") {
      const token = tokens.shift() as string;
      args.push(token === "(" && depth < MAX_NESTING ? pipeline(tokens, scope, depth + 1) : operand(token, scope));
    }
    args.push(...piped);
    if (name) piped = [apply(name, args, scope)];
    else piped = args.length === 1 ? args : [ANY];
  }
  return piped[0] ?? ANY;
}

/** The value of the code between `{{` and `}}`. */
export const evaluateTemplateCode = (code: string, scope: TemplateScope): TemplateValue =>
  code.length > 2000 ? ANY : pipeline([...(code.match(TOKEN) ?? [])], scope, 0);

/** Text and code by turns, with the space trimmed that `{{-` and `-}}` ask for. Undefined if a `{{` is not closed. */
function split(template: string): string[] | undefined {
  const parts: string[] = [];
  const action = /(?:"(?:[^"\\\n]|\\.)*"|`[^`]*`|[^"`}])*\}\}|-? ?\/\*.*?\*\/ ?-?\}\}/sy;
  for (let at = 0, trims = false; ; at = action.lastIndex) {
    const start = template.indexOf("{{", at);
    const text = template.slice(at, start < 0 ? undefined : start);
    parts.push(trims ? text.trimStart() : text);
    if (start < 0) return parts;
    action.lastIndex = start + 2;
    const code = action.exec(template)?.[0].slice(0, -2);
    if (code === undefined) return undefined;
    if (/^-\s/.test(code)) parts.push((parts.pop() as string).trimEnd());
    trims = /\s-$/.test(code);
    parts.push(code.replace(/^-\s|\s-$/g, "").trim());
  }
}

/** Undefined for a template with a construct that is not followed. */
function parse(template: string): Piece[] | undefined {
  const top: Piece[] = [];
  const open: { readonly after: Piece[]; readonly otherwise: Piece[] }[] = [];
  let into = top;
  for (const [index, part] of (split(template) ?? [ANY]).entries()) {
    const [, word, code = ""] = /^(if|range|else\s+if|else$|end$)\b(.*)/s.exec(part) ?? [];
    if (index % 2 === 0) into.push({ kind: "text", text: part });
    else if (part.startsWith("/*")) continue;
    else if (/^(with|define|block|template|break|continue|else\s+with)\b|^\$\w*\s*:?=/.test(part)) return undefined;
    else if (!word) into.push({ kind: "print", code: part });
    else {
      const closed = /^(else|end)/.test(word) ? open.pop() : { after: into, otherwise: into };
      if (!closed || open.length > MAX_NESTING) return undefined;
      into = word === "end" ? closed.after : closed.otherwise;
      if (word === "else") open.push(closed);
      else if (word !== "end") {
        const block: Piece = { kind: word === "range" ? "range" : "if", code, body: [], otherwise: [] };
        into.push(block);
        open.push({ after: closed.after, otherwise: block.otherwise });
        into = block.body;
      }
    }
  }
  return open.length === 0 ? top : undefined;
}

/** Each way to take one text from every list. */
function concatenations(lists: readonly string[][], scope: TemplateScope): string[] {
  let texts = [""];
  for (const list of lists) {
    if (texts.length * list.length > MAX_ALTERNATIVES || !scope.afford(texts.length * list.join("").length))
      return [ANY];
    texts = texts.flatMap((start) => list.map((text) => start + text));
  }
  return texts;
}

function renderPieces(pieces: readonly Piece[], scope: TemplateScope): string[] {
  if (!scope.afford(pieces.length)) return [ANY];
  return concatenations(
    pieces.map((piece) => renderPiece(piece, scope)),
    scope,
  );
}

function renderPiece(piece: Piece, scope: TemplateScope): string[] {
  if (piece.kind === "text") return [piece.text];
  const value = evaluateTemplateCode(piece.code, scope);
  if (piece.kind === "print") return [textOfValue(value)];
  const truth = truthOf(value);
  if (truth === false) return renderPieces(piece.otherwise, scope);
  if (piece.kind === "if")
    return [...renderPieces(piece.body, scope), ...(truth ? [] : renderPieces(piece.otherwise, scope))];
  if (typeof value !== "object") return [derivedFrom(textOfValue(value))];
  const withDot = (item: string): TemplateScope => ({
    ...scope,
    variable: (name) => (name ? scope.variable(name) : item),
  });
  return concatenations(
    value.map((item) => renderPieces(piece.body, withDot(item))),
    scope,
  );
}

/** Every text that the template may give: more than one where a condition is not known. */
export function renderTemplate(template: string, scope: TemplateScope): string[] {
  const pieces = scope.afford(template.length) ? parse(template) : undefined;
  // Task removes this from what it renders.
  return pieces ? renderPieces(pieces, scope).map((text) => text.replaceAll("<no value>", "")) : [ANY];
}
