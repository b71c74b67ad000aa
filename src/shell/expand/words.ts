// Turns words of the syntax tree into the words that a program gets, in Bash's order: braces, then tildes,
// parameters and substitutions, then splitting, then globs. In between, a word is a list of pieces, each of which
// knows whether it was quoted.
//
// Invariant: the real arguments always fit the words that are returned. Unknown text is a hole, and a word that
// may split or vanish is marked `many`.
//
// Example: with `a="x y"`, the words `$a "$a" $b` give `x`, `y`, `x y`, and any number of unknown words.

import type { Word as Syntax, WordPart } from "unbash";
import { join, parentOf } from "../../base/paths.ts";
import { ANY, derivedFrom, either, fragments, isListed, mayBeAnyText, NUMBER, SEGMENT } from "../../base/text/holes.ts";
import { escapeWildcards, hasWildcards } from "../../base/text/wildcard.ts";
import type { Word } from "../state/actions.ts";
import { type Cursor, isListing, linesOf, report } from "../state/scope.ts";
import { separators, variableText } from "../state/variables.ts";
import { evaluateArithmetic } from "./arithmetic.ts";
import { expandBraces } from "./braces.ts";
import { expandGlob } from "./globs.ts";
import { expandParameter, expandVariable } from "./parameters.ts";
import { substitute, substituteProcess } from "./subshell.ts";

/** A stretch of a word. "expanded" text is split and globbed, "glob" only globbed, and a "gap" ends the word. */
export interface Piece {
  readonly text: string;
  readonly kind: "quoted" | "expanded" | "glob" | "gap";
  readonly many?: boolean;
}

type Use = "word" | "assignment" | "pattern";

const ZSH_SUFFIX = /^(?:\[|:(?:h|g?s\W|[aAcelPqQrtu](?![A-Za-z])))/;

const quoted = (text: string): Piece => ({ text, kind: "quoted" });

export function expandWords(cursor: Cursor, nodes: readonly Syntax[]): Word[] {
  const words: Word[] = [];
  for (const node of nodes) {
    cursor.scope.line.budget.spend(1);
    if (!node.parts && !/[~{=$]/.test(node.text)) {
      words.push({ text: node.value });
      continue;
    }
    for (const word of mayHaveBraces(node.text) ? braced(cursor, node) : [node]) {
      const fields = word ? split(cursor, piecesOf(cursor, word, "word")) : [{ text: ANY, many: true as const }];
      for (const field of fields) words.push(field);
    }
  }
  return words;
}

function mayHaveBraces(text: string): boolean {
  const open = text.indexOf("{");
  return open >= 0 && (text.includes(",", open) || text.includes("..", open));
}

function braced(cursor: Cursor, node: Syntax): (Syntax | undefined)[] {
  const isBare = (part: WordPart): boolean =>
    part.type === "BraceExpansion" || (part.type === "Literal" && part.text.includes("{"));
  if (node.parts && !node.parts.some(isBare)) return [node];
  const words = expandBraces(node);
  cursor.scope.line.budget.spend(words.length);
  if (words.includes(undefined)) {
    report(cursor.scope, "unfollowed", "a brace expansion could not be followed");
    piecesOf(cursor, node, "word");
  }
  return words;
}

/** One text, neither split nor globbed. */
export const expandText = (cursor: Cursor, node: Syntax, use: Use = "word"): string =>
  flatten(piecesOf(cursor, node, use));

export const expandParts = (cursor: Cursor, parts: readonly WordPart[]): string =>
  flatten(piecesInQuotes(cursor, parts).flat());

const piecesInQuotes = (cursor: Cursor, parts: readonly WordPart[]): Piece[][] =>
  parts.map((part, index) => {
    checkSuffix(cursor, part, parts[index + 1]);
    return piecesOfPart(cursor, part, true);
  });

/** To zsh, `$name[1]` and `$name:h` are one expansion each. */
function checkSuffix({ scope }: Cursor, part: WordPart, next: WordPart | undefined): void {
  const suffix = part.type === "SimpleExpansion" && ZSH_SUFFIX.exec(next?.text ?? "");
  if (suffix) report(scope, "unfollowed", `zsh expands ${part.text}${suffix[0]}, though bash does not`);
}

/** A wildcard pattern, in which what was quoted is escaped. */
export const expandPattern = (cursor: Cursor, node: Syntax): string =>
  piecesOf(cursor, node, "pattern")
    .map(({ text, kind }) => (kind === "quoted" || kind === "gap" ? escapeWildcards(text) : text))
    .join("");

export const flatten = (pieces: readonly Piece[]): string =>
  pieces.map(({ text, many }) => (many ? derivedFrom(text) : text)).join("");

export function piecesOf(cursor: Cursor, node: Syntax, use: Use, inQuotes = false): Piece[] {
  const parts = node.parts ?? [{ ...position(node), type: "Literal", text: node.text, value: node.value }];
  const isAssignment = use === "assignment" || (use === "word" && /^[A-Za-z_]\w*=/.test(node.text));
  return parts.flatMap((part, index) => {
    checkSuffix(cursor, part, parts[index + 1]);
    if (part.type === "ExtendedGlob" && use !== "pattern") {
      report(cursor.scope, "unfollowed", "in zsh, parentheses after a glob can run code");
    }
    if (part.type === "CommandExpansion" && use === "assignment") return piecesOfPart(cursor, part, true);
    if (part.type !== "Literal" || inQuotes) return piecesOfPart(cursor, part, inQuotes);
    if (use !== "pattern" && (/(^|[^\\])\$[=~^+]/.test(part.text) || (index === 0 && /^=[\w./]/.test(part.text)))) {
      if (use === "word") report(cursor.scope, "unfollowed", `zsh expands ${part.text}, though bash does not`);
    }
    if (!part.text.includes("~")) return part.value === "" && parts.length > 1 ? [] : [quoted(part.value)];
    const start = index > 0 ? "(?!)" : use === "word" && isAssignment ? "^\\w+=" : "^";
    const end = `/${isAssignment ? "|:" : ""}${index === parts.length - 1 ? "|$" : ""}`;
    const tilde = new RegExp(`(?<=${start}${isAssignment ? "|(?<!\\\\):" : ""})~([\\w.+-]*)(?=${end})|\\\\(.)`, "gs");
    const replace = (_: string, user?: string, escaped = ""): string =>
      user === undefined ? escaped : homeOf(cursor, user);
    const joined = part.text.replace(/\\./gs, (pair) => (pair === "\\\n" ? "" : pair));
    return [quoted(joined.replace(tilde, replace))];
  });
}

const position = ({ pos, end }: Syntax): { pos: number; end: number } => ({ pos, end });

function homeOf(cursor: Cursor, user: string): string {
  const { knowledge } = cursor.scope.line;
  const own = (): string => knowledge.variable("HOME", cursor.scope.remote) ?? ANY;
  if (user === "") return (cursor.state.bare ? undefined : variableText(cursor, "HOME")) ?? own();
  if (user === "+" || user === "-") return variableText(cursor, user === "+" ? "PWD" : "OLDPWD") ?? ANY;
  if (user === knowledge.variable("USER", cursor.scope.remote)) return own();
  const usual = user === "root" ? "/root" : join(parentOf(own()), user);
  return /^[a-z_]/i.test(user) && !cursor.scope.remote && knowledge.world.type(usual) ? usual : ANY;
}

function piecesOfPart(cursor: Cursor, part: WordPart, inQuotes: boolean): Piece[] {
  const result = (text: string): Piece[] => [{ text, kind: inQuotes ? "quoted" : "expanded" }];
  switch (part.type) {
    case "Literal":
    case "SingleQuoted":
      // Inside `"${x:-'…'}"` single quotes are plain characters, and hide nothing from bash.
      if (part.type === "SingleQuoted" && inQuotes) return [quoted(unquotedQuotes(cursor, part.text))];
      return [quoted(part.value)];
    case "AnsiCQuoted":
      return [quoted(part.value.split("\0")[0] ?? "")];
    case "DoubleQuoted":
    case "LocaleString": {
      const lists = piecesInQuotes(cursor, part.parts);
      const pieces = lists.flat();
      // An empty list takes empty text beside it with it.
      const mayVanish =
        lists.some((list) => list.length === 0) && pieces.every(({ text }) => !fragments(text).join(""));
      if (mayVanish && pieces.length > 0) return [{ ...quoted(flatten(pieces)), many: true }];
      return lists.length === 0 ? [quoted("")] : pieces;
    }
    case "Glob":
      if (part.kind === "bracket" && part.parts.some((inner) => inner.type !== "Literal")) {
        return [{ text: `[${expandParts(cursor, part.parts)}]`.replace(/^\[(\[.*\])\]$/s, "$1"), kind: "glob" }];
      }
      return [{ text: part.text, kind: inQuotes ? "quoted" : "glob" }];
    case "SimpleExpansion":
      return expandVariable(cursor, part.text.slice(1), inQuotes);
    case "ParameterExpansion":
      return expandParameter(cursor, part, inQuotes);
    case "CommandExpansion":
      if (part.text.startsWith("${")) report(cursor.scope, "unfollowed", "this substitution changes the shell's state");
      return result(asWords(substitute(cursor, part), inQuotes)).map((piece) => ({
        ...piece,
        many: !inQuotes && isListed(piece.text),
      }));
    case "ArithmeticExpansion":
      evaluateArithmetic(cursor, part.expression);
      return [quoted(NUMBER)];
    case "ProcessSubstitution":
      return [quoted(substituteProcess(cursor, part))];
    case "ExtendedGlob":
      expandParts(cursor, part.parts ?? []);
      return [{ text: SEGMENT, kind: "quoted", many: true }];
    case "BraceExpansion":
      if (!part.parts) return [{ text: part.text, kind: inQuotes ? "quoted" : "glob" }];
      return result(derivedFrom(expandParts(cursor, part.parts)));
  }
}

/** Unsplit, a listing may be any one of its lines. */
const asWords = (text: string, unsplit: boolean): string => (unsplit && isListing(text) ? either(linesOf(text)) : text);

function unquotedQuotes(cursor: Cursor, text: string): string {
  if (!/[$`]/.test(text)) return text;
  report(cursor.scope, "unfollowed", "single quotes inside a quoted expansion do not stop substitutions");
  return ANY;
}

/** Word splitting, then globbing. */
function split(cursor: Cursor, pieces: readonly Piece[]): Word[] {
  const words: Word[] = [];
  let text: string | undefined;
  let pattern = "";
  let many = false;
  let globs = false;
  const add = (more: string, active: boolean): void => {
    text = (text ?? "") + more;
    pattern += active ? more : escapeWildcards(more);
    globs ||= active && /[*?[]/.test(more);
  };
  const finish = (): void => {
    if (text !== undefined && globs && !cursor.state.options.includes("f") && hasWildcards(pattern)) {
      for (const word of expandGlob(cursor, pattern, text)) words.push({ ...word, glob: text });
    } else if (text !== undefined) words.push(many ? { text, many } : { text });
    [text, pattern, many, globs] = [undefined, "", false, false];
  };

  if (pieces.every((piece) => piece.kind === "quoted" && !piece.many)) {
    return pieces.length > 0 ? [{ text: flatten(pieces) }] : [];
  }
  for (const [index, piece] of pieces.entries()) {
    const ifs = piece.kind === "expanded" && piece.text !== "" ? separators(cursor) : "";
    const isJoined = piece.many && (!!text || (pieces[index + 1]?.kind ?? "gap") !== "gap");
    if (isJoined || ifs === undefined || (piece.kind === "expanded" && mayBeAnyText(piece.text))) {
      // It may split anywhere, so all that follows is unknown too.
      const rest = derivedFrom(text, ...pieces.slice(index).map((later) => later.text));
      if (text && fragments(text).join("")) add(rest, false);
      else text = undefined;
      finish();
      return [...words, { text: rest, many: true }];
    }
    if (piece.kind === "gap") finish();
    else if (piece.kind !== "expanded") add(piece.text, piece.kind === "glob");
    else if (piece.text !== "") {
      cursor.scope.line.budget.spend(piece.text.length >> 4);
      for (const [position, token] of tokensOf(piece.text, ifs).entries()) {
        if (position % 2 === 0) {
          if (token) add(token, true);
          many ||= isListed(token);
        } else {
          if (token.trim()) text ??= "";
          finish();
        }
      }
    }
    many ||= !!piece.many;
  }
  finish();
  return words;
}

/** Fields at even places and what separated them at odd ones. */
export function tokensOf(text: string, ifs: string): string[] {
  if (ifs === " \t\n") return text.split(/([ \t\n]+)/);
  const blank = `[${ifs.replace(/[^ \t\n]/g, "")}]`;
  const other = `[${ifs.replace(/[ \t\n]/g, "").replace(/[\\\]^-]/g, "\\$&")}]`;
  return text.split(new RegExp(`(${blank}+${other}?${blank}*|${other}${blank}*)`));
}
