// The builtins that set variables.

import { derivedFrom, either, isKnown, SECRET } from "../../base/text/holes.ts";
import { tokensOf } from "../expand/words.ts";
import type { Word } from "../state/actions.ts";
import { type Cursor, isList, linesOf, print, report } from "../state/scope.ts";
import { type Flow, mayFail, succeeds, withVariable } from "../state/state.ts";
import { assign, assignText, isExported, isName, lookUp, noteVariable, separators } from "../state/variables.ts";

export const DECLARERS: ReadonlySet<string> = new Set(["export", "declare", "typeset", "local", "readonly"]);

/** An argument of `export` or `local`, which bash does not split. */
export interface Declaration extends Word {
  readonly name: string;
  readonly items: readonly Word[];
}

interface Parsed {
  readonly letters: string;
  readonly values: Record<string, string>;
  readonly operands: readonly Word[];
}

/** Splits off leading options. Those in `valued` take a value. */
export function optionsOf(args: readonly Word[], valued = ""): Parsed {
  const values: Record<string, string> = {};
  let letters = "";
  let next = 0;
  for (let text = args[0]?.text; text && /^[-+]./.test(text); text = args[next]?.text) {
    next++;
    if (text === "--") break;
    if (text[0] === "+") letters += "+";
    for (const [index, letter] of [...text.slice(1)].entries()) {
      letters += letter;
      if (!valued.includes(letter)) continue;
      values[letter] = text.slice(index + 2) || (args[next++]?.text ?? "");
      break;
    }
  }
  return { letters, values, operands: args.slice(next) };
}

export function declare(cursor: Cursor, args: readonly Word[], builtin: string): Flow {
  const { scope } = cursor;
  const { letters, operands } = optionsOf(args);
  if (/[^xrag]/.test(letters) || operands.length === 0) {
    report(
      scope,
      "unfollowed",
      `${builtin} ${letters ? `-${letters}` : "alone"} prints variables or changes how they behave`,
    );
  }
  const inFunction = scope.calling.length > 0;
  if (builtin === "local" && !inFunction) {
    report(scope, "unfollowed", "outside a function, local sets variables in zsh but not in bash");
    return mayFail(cursor.state);
  }
  if (operands.length === 0 && /^[xp]*$/.test(letters)) return succeeds(print(scope, cursor.state, SECRET));
  const isLocal = inFunction && builtin !== "export" && builtin !== "readonly" && !letters.includes("g");
  const how = builtin === "export" || letters.includes("x") ? "export" : "bare";

  for (const word of operands) {
    const equals = word.text.indexOf("=");
    const declared = word as Partial<Declaration>;
    const name = declared.name ?? (equals < 0 ? word.text : word.text.slice(0, equals));
    const value = word.text.slice(equals + 1);
    const isArray = letters.includes("a") || (cursor.state.variables.get(name)?.items.length ?? 1) !== 1;
    if (
      isArray &&
      equals >= 0 &&
      builtin !== "export" &&
      (value.startsWith("(") || !isKnown(value.charAt(0))) &&
      declared.items?.length !== 0
    ) {
      if (!declared.items || declared.items.length === 1)
        report(scope, "unfollowed", `${builtin} evaluates this text as an array`);
    }
    const isNew = isLocal && !cursor.state.hidden.has(name);
    if (isNew)
      cursor.state = {
        ...cursor.state,
        hidden: new Map(cursor.state.hidden).set(name, cursor.state.variables.get(name)),
      };
    const kept = isNew ? [] : lookUp(cursor, name);
    assign(cursor, name, declared.items ?? (equals < 0 ? kept : [{ text: value }]), how);
    const variable = cursor.state.variables.get(name);
    if (variable && (builtin === "readonly" || letters.includes("r"))) {
      cursor.state = withVariable(cursor.state, name, { ...variable, frozen: true });
    }
  }
  return succeeds(cursor.state);
}

export function unset(cursor: Cursor, args: readonly Word[]): Flow {
  const { letters, operands } = optionsOf(args);
  const before = cursor.state;
  let unsure = false;
  for (const { text: name } of operands) {
    if (!isName(name)) report(cursor.scope, "unfollowed", "unsets a name that is computed");
    const variable = cursor.state.variables.get(name);
    if (letters.includes("f") || (!variable && !letters.includes("v") && cursor.state.functions.has(name))) {
      cursor.state = { ...cursor.state, functions: cursor.state.functions.with(name, undefined) };
      unsure ||= !letters.includes("f");
    } else if (!variable?.frozen) {
      if (name === "PATH") noteVariable(cursor, name, "bare", "");
      // Unsetting a caller's local brings back the value that it hid.
      const revealed = cursor.scope.calling.length > 1 ? [{ text: derivedFrom() }] : [];
      cursor.state = withVariable(cursor.state, name, { items: revealed, exported: isExported(cursor, name) });
    }
  }
  return unsure ? mayFail(before, cursor.state) : succeeds(cursor.state);
}

export function readBuiltin(cursor: Cursor, args: readonly Word[], builtin: string): Flow {
  const { stdin } = cursor.scope;
  const isRead = builtin === "read";
  const { letters, values, operands } = optionsOf(args, isRead ? "adinNptu" : "dnOsuCc");
  if (letters.includes("C")) report(cursor.scope, "unfollowed", `${builtin} -C runs a callback`);
  const names = operands.map((word) => word.text);
  const listed = isList(stdin) && !/[nNu]/.test(letters) ? either(linesOf(stdin)) : derivedFrom(stdin);
  const array = isRead ? values.a : (names[0] ?? "MAPFILE");
  if (array !== undefined) assign(cursor, array, [{ text: listed, many: true }]);
  else {
    const unsplit = names.length > 1 ? derivedFrom(stdin) : listed;
    const fields = /[^rsp]/.test(letters) ? undefined : fieldsOf(cursor, stdin, names.length);
    for (const [index, name] of (names.length > 0 ? names : ["REPLY"]).entries()) {
      assignText(cursor, name, fields ? (fields[index] ?? "") : unsplit);
    }
  }
  return mayFail(cursor.state);
}

/** The first line in `count` fields, if that can be known. */
function fieldsOf(cursor: Cursor, stdin: string, count: number): string[] | undefined {
  const ifs = separators(cursor);
  const line = stdin.split("\n", 1)[0] ?? "";
  if (!isKnown(stdin) || ifs === undefined || line.includes("\\")) return undefined;
  if (count === 0) return [line];
  const isBlank = (char: string | undefined): boolean => !!char && ifs.includes(char) && " \t".includes(char);
  let [start, end] = [0, line.length];
  while (isBlank(line[start])) start++;
  while (end > start && isBlank(line[end - 1])) end--;
  const tokens = tokensOf(line.slice(start, end), ifs);
  if (tokens.length > 1 && tokens.at(-1) === "") return undefined;
  const fields = Array.from({ length: count - 1 }, (_, index) => tokens[2 * index] ?? "");
  return [...fields, tokens.slice(2 * (count - 1)).join("")];
}
