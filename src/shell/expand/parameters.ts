// `$name` and `${name…}`.

import type { ParameterExpansionPart, ParameterOperation } from "unbash";
import { ANY, derivedFrom, either, isKnown, mayBeAnyText, NUMBER, SECRET_VARIABLE } from "../../base/text/holes.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import type { Word } from "../state/actions.ts";
import { exitAfterFailure } from "../state/failures.ts";
import { type Cursor, derivedFromAll, joinWords, report, reportShown } from "../state/scope.ts";
import { assignText, elementOf, isName, lookUp, noteVariable, separators } from "../state/variables.ts";
import { checkSubscript, evaluateText } from "./arithmetic.ts";
import { expandPattern, expandText, flatten, type Piece, piecesOf } from "./words.ts";

/** Longer text is not worth matching piece by piece. */
const LONGEST_EDITED = 512;

type Operation<Type> = Extract<ParameterOperation, { type: Type }>;

export function expandVariable(cursor: Cursor, name: string, inQuotes: boolean): Piece[] {
  const isList = name === "@" || name === "*";
  const items = read(cursor, name);
  return toPieces(cursor, isList ? items : element(name, items, undefined), isList ? name : undefined, inQuotes);
}

/** zsh counts elements from 1, and takes an array's bare name for all of them. BASH_SOURCE is known only in Bash. */
function element(name: string, items: readonly Word[], index: string | undefined): readonly Word[] {
  const differs = index === undefined ? items.length > 1 : index[0] !== "-" && items.some((word) => !word.many);
  return differs && name !== "BASH_SOURCE" ? [{ text: derivedFromAll(items) }] : elementOf(items, Number(index ?? 0));
}

function read(cursor: Cursor, name: string): readonly Word[] {
  if (cursor.scope.line.knowledge.watchesExpansions) noteVariable(cursor, name, "expansion", ANY);
  const items = lookUp(cursor, name);
  if (cursor.scope.line.traced) reportShown(cursor.scope, items);
  cursor.scope.line.budget.spend(items.reduce((size, word) => size + 1 + (word.text.length >> 4), 0));
  return items;
}

/** `list` is "@" or "*" when all elements are meant. */
function toPieces(cursor: Cursor, items: readonly Word[], list: string | undefined, inQuotes: boolean): Piece[] {
  const kind = inQuotes ? "quoted" : "expanded";
  if (list === undefined) return [{ text: items[0]?.text ?? "", kind }];
  if (list === "*" && inQuotes) return [{ text: joinWords(items, separators(cursor)?.slice(0, 1) ?? ANY), kind }];
  return items.flatMap(({ text, many }, index): Piece[] => [
    ...(index > 0 ? [{ text: many || items[index - 1]?.many ? "" : " ", kind: "gap" } as const] : []),
    { text, kind, many },
  ]);
}

export function expandParameter(cursor: Cursor, part: ParameterExpansionPart, inQuotes: boolean): Piece[] {
  const { parameter: name, operation, prefix } = part;
  const index = part.index && checkSubscript(cursor, part.index);
  const list = [index, name].find((text) => text === "@" || text === "*");
  const all = read(cursor, name);
  const unknown: Word[] = [{ text: derivedFromAll(all) }];
  let items = list ? all : /^-?\d+$/.test(index ?? "0") ? element(name, all, index) : unknown;

  if (operation?.type === "Unknown" || operation?.type === "Transform" || (prefix === "!" && !list)) {
    report(cursor.scope, "unfollowed", `${part.text} can run code or name any variable`);
    if (operation && "operand" in operation && operation.operand) expandText(cursor, operation.operand);
    const named =
      prefix === "!" && !operation && isName(items[0]?.text ?? "") ? lookUp(cursor, items[0]?.text ?? "") : [];
    return toPieces(cursor, [{ text: derivedFromAll([...all, ...named]) }], undefined, inQuotes);
  }
  if (prefix === "#") {
    const known = items.every((word) => !word.many && (list || isKnown(word.text)));
    const length = list ? items.length : [...(items[0]?.text ?? "")].length;
    return toPieces(cursor, [{ text: known ? `${length}` : NUMBER }], undefined, inQuotes);
  }
  if (prefix === "!" || operation?.type === "Names") items = [{ text: ANY, many: true }];
  else if (operation?.type === "Default") {
    const fallback = applyDefault(cursor, name, operation, items, inQuotes);
    if (fallback) return fallback;
  } else if (operation?.type === "Slice") {
    // One element may also be a plain variable, whose text is then cut instead.
    if (index && list && items.length === 1) items = items.map((word) => ({ ...word, many: true }));
    items = slice(cursor, operation, list ? (index ? items : cursor.state.args) : undefined, items[0]?.text ?? "");
  } else if (operation) {
    const edit = editor(cursor, operation);
    const editable = (text: string): boolean => isKnown(text) && text.length <= LONGEST_EDITED;
    items = items.map((word) => ({
      ...word,
      text: (editable(word.text) ? edit(word.text) : undefined) ?? derivedFrom(word.text),
    }));
  }
  return toPieces(cursor, items, list, inQuotes);
}

/** What stands in for the value, if anything does. */
function applyDefault(
  cursor: Cursor,
  name: string,
  { operator, operand }: Operation<"Default">,
  items: readonly Word[],
  inQuotes: boolean,
): Piece[] | undefined {
  const kind = inQuotes ? "quoted" : "expanded";
  const text = items.map((word) => word.text).join(" ");
  const pieces = piecesOf(cursor, operand, "word", inQuotes);
  // Unquoted text in the operand is split like the value that it replaces.
  const bare = !inQuotes && /\s/.test(operand.text);
  const mixed = bare && /["'\\]/.test(operand.text);
  const other: Piece[] = bare ? [{ text: mixed ? derivedFrom(flatten(pieces)) : flatten(pieces), kind }] : pieces;
  const chosen: Piece[] = other.length > 0 ? other : [{ text: "", kind }];
  if (operator.endsWith("?")) {
    if (flatten(pieces).includes(SECRET_VARIABLE)) report(cursor.scope, "secret-variable-printed", "prints a secret");
    if (items.length === 0 || (operator === ":?" && text === "")) exitAfterFailure(cursor);
    return undefined;
  }

  const unsure = items.some((word) => word.many) || (text !== "" && [...text.slice(0, 8)].every(mayBeAnyText));
  const absent = items.length === 0 || (operator.startsWith(":") && text === "");
  let result: Piece[] | undefined;
  if (operator.endsWith("+") && unsure) result = [{ text: derivedFrom(flatten(other)), kind }];
  else if (operator.endsWith("+")) result = absent ? [{ text: "", kind }] : chosen;
  else if (unsure) result = [{ text: either([derivedFrom(text), flatten(other)]), kind }];
  else if (absent) result = chosen;
  if (result && operator.endsWith("=")) {
    assignText(cursor, name, flatten(result));
    return [{ text: flatten(result), kind }];
  }
  return result;
}

function slice(cursor: Cursor, operation: Operation<"Slice">, list: readonly Word[] | undefined, text: string): Word[] {
  const bounds = [operation.offset, operation.length].map((node) => node && expandText(cursor, node).trim());
  for (const bound of bounds) evaluateText(cursor, bound ?? "");
  const known = list ? !list.some((word) => word.many) : isKnown(text);
  if (!known || bounds.some((bound) => bound !== undefined && !/^-?(0|[1-9]\d*)$/.test(bound))) {
    return [list ? { text: derivedFromAll(list), many: true } : { text: derivedFrom(text) }];
  }
  const cut = <T>(all: readonly T[]): T[] => {
    const [offset, length] = [Number(bounds[0]), Number(bounds[1] ?? all.length)];
    const start = offset < 0 ? all.length + offset : offset;
    return start < 0 ? [] : all.slice(start, length < 0 ? length : start + length);
  };
  return list ? cut(list) : [{ text: cut([...text]).join("") }];
}

type Edit = (text: string) => string | undefined;

function editor(cursor: Cursor, operation: Operation<"Remove" | "Replace" | "CaseModification">): Edit {
  const { operator } = operation;
  if (operation.type === "CaseModification") {
    if (operation.operand && expandText(cursor, operation.operand)) return () => undefined;
    const change = (text: string): string => (operator[0] === "^" ? text.toUpperCase() : text.toLowerCase());
    return (text) => (operator.length > 1 ? change(text) : change(text.slice(0, 1)) + text.slice(1));
  }
  const node = operation.type === "Remove" ? operation.operand : operation.pattern;
  const pattern = node.parts ? expandPattern(cursor, node) : node.text;
  const replacement = operation.type === "Replace" ? expandText(cursor, operation.replacement) : "";
  // Whether `&` repeats the match depends on the version of bash.
  if (!isKnown(pattern) || replacement.includes("&") || pattern.startsWith("~")) return () => undefined;
  const whole = wildcard(pattern);
  const matches = (text: string): boolean => {
    cursor.scope.line.budget.spend(1 + ((text.length * pattern.length) >> 8));
    return whole(text);
  };
  const longest = operator !== "#" && operator !== "%";
  const lengths = (most: number): number[] => Array.from({ length: most + 1 }, (_, n) => (longest ? most - n : n));

  return (text) => {
    if (operator.endsWith("#")) {
      const length = lengths(text.length).find((n) => matches(text.slice(0, n)));
      return length === undefined ? text : replacement + text.slice(length);
    }
    if (operator.endsWith("%")) {
      const length = lengths(text.length).find((n) => matches(text.slice(text.length - n)));
      return length === undefined ? text : text.slice(0, text.length - length) + replacement;
    }
    if (text === "") return pattern && matches("") ? undefined : "";
    let edited = "";
    for (let at = 0; at < text.length; ) {
      const length = lengths(text.length - at).find((n) => n > 0 && matches(text.slice(at, at + n)));
      if (length && operator === "/") return edited + replacement + text.slice(at + length);
      edited += length ? replacement : text[at];
      at += length ?? 1;
    }
    return edited;
  };
}
