// Reading and setting variables.

import { ANY, derivedFrom, isDigitsOrEmpty, isKnown, LAST_JOB, NUMBER, TOKEN } from "../../base/text/holes.ts";
import type { VariableUse, Word } from "./actions.ts";
import { type Cursor, derivedFromAll, report } from "./scope.ts";
import { type State, UNKNOWN_WORDS, withVariable } from "./state.ts";

const NUMERIC = /^(RANDOM|SRANDOM|SECONDS|LINENO|BASHPID|PPID|UID|EUID|EPOCHSECONDS|OPTIND|PIPESTATUS|[?$!])$/;

/** `$SHELL` or `$0`. Which shell it names is not known, but the guards should see what it is given. */
export const SOME_SHELL: Word = { text: `/${TOKEN}/sh` };

export const isName = (text: string): boolean => /^[A-Za-z_]\w*$/.test(text);

/** The variable's elements: one for a plain variable, none if it is unset. */
export function lookUp({ scope, state }: Cursor, name: string): readonly Word[] {
  if (name === "@" || name === "*") return state.args[0]?.many ? state.args : state.args.slice(1);
  if (name === "#") return [{ text: state.args.some((word) => word.many) ? NUMBER : `${state.args.length - 1}` }];
  if (/^\d/.test(name)) return elementOf(state.args, Number(name));
  if (name === "!" && scope.line.forks > 0) return [{ text: LAST_JOB }];
  if (NUMERIC.test(name)) return [name === "PIPESTATUS" ? { text: NUMBER, many: true } : { text: NUMBER }];
  if (name === "_" || name === "-" || name === "BASH_REMATCH") return [UNKNOWN_WORDS];
  // The files of its callers follow.
  if (name === "BASH_SOURCE" && scope.bashSource !== undefined) return [{ text: scope.bashSource }, UNKNOWN_WORDS];
  if (name === "BASH_SOURCE") return [UNKNOWN_WORDS];
  const set = state.variables.get(name);
  if (set) return set.items;
  if (name === "PWD") return [{ text: state.cwd }];
  if (name === "IFS") return [{ text: " \t\n" }];
  const text = state.bare ? ANY : scope.line.knowledge.variable(name, scope.remote);
  if (text === ANY && (name === "SHELL" || name === "BASH")) return [SOME_SHELL];
  // What is not known may be unset, or an array.
  return text === undefined ? [] : [isKnown(text) ? { text } : { text, many: true }];
}

export function elementOf(items: readonly Word[], index: number): readonly Word[] {
  const upTo = index < 0 ? items : items.slice(0, index + 1);
  if (items[0]?.many && items.every(({ text }) => text === NUMBER)) return [{ text: NUMBER }];
  // One element may also be a plain variable, which has no index from the end.
  if (upTo.some((word) => word.many) || (index < 0 && items.length === 1)) return [{ text: derivedFromAll(items) }];
  const word = items.at(index);
  return word ? [{ text: word.text }] : [];
}

export const variableText = (cursor: Cursor, name: string): string | undefined =>
  elementOf(lookUp(cursor, name), 0)[0]?.text;

export function isExported({ scope, state }: Cursor, name: string): boolean {
  return state.variables.get(name)?.exported ?? (!state.bare && scope.line.knowledge.world.env(name) !== undefined);
}

export function noteVariable(cursor: Cursor, name: string, how: VariableUse["scope"], value: string): void {
  const exported = isExported(cursor, name) || cursor.state.options.includes("a");
  cursor.scope.actions.push({ kind: "variable", span: cursor.scope.span, name, scope: how, value, exported });
}

/** Sets a variable without making an action of it. */
export function store(cursor: Cursor, name: string, items: readonly Word[], exported = false): void {
  const { scope, state } = cursor;
  scope.line.budget.spend(1 + Math.sqrt(state.variables.size) / 4 + (items.length >> 4));
  const frozen = state.variables.get(name)?.frozen;
  cursor.state = withVariable(state, name, {
    items: frozen ? [{ text: derivedFrom(variableText(cursor, name), items[0]?.text) }] : items,
    exported: exported || isExported(cursor, name) || state.options.includes("a"),
    frozen,
  });
}

export function assign(cursor: Cursor, name: string, items: readonly Word[], how: VariableUse["scope"] = "bare"): void {
  if (!isName(name)) {
    report(cursor.scope, "unfollowed", "sets a variable whose name is computed");
    return;
  }
  // Bash evaluates whatever is assigned to these as arithmetic.
  if (NUMERIC.test(name) && !items.every(({ text }) => isDigitsOrEmpty(text))) {
    report(cursor.scope, "unfollowed", `${name} evaluates what is assigned to it`);
  }
  noteVariable(cursor, name, how, items.map((word) => word.text).join(" "));
  store(cursor, name, items, how !== "bare");
}

/** Sets the first element, as `name=text` does. */
export function assignText(cursor: Cursor, name: string, text: string, how?: VariableUse["scope"]): void {
  assign(cursor, name, withFirst(cursor, name, text), how);
}

/** The variable's elements, with the first one replaced. */
export function withFirst({ state }: Cursor, name: string, text: string): Word[] {
  const { items = [], isScalar } = state.variables.get(name) ?? {};
  if (isScalar) return [{ text }];
  return [{ text }, ...(items[0]?.many ? items : items.slice(1))];
}

/** Puts back the named variables as they were in `before`. */
export function restore(state: State, before: State["hidden"]): State {
  let restored = state;
  for (const [name, variable] of before) restored = withVariable(restored, name, variable);
  return restored;
}

export const separators = (cursor: Cursor): string | undefined => {
  const text = cursor.state.variables.has("IFS") ? (variableText(cursor, "IFS") ?? " \t\n") : " \t\n";
  return isKnown(text) ? text : undefined;
};
