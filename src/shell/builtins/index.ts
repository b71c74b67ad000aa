// The builtins that change the shell's state or control flow, or print text that can be known. Each is a function
// from a state and its arguments to a Flow.
//
// Invariant: a builtin only models. Whether it is approved is for the policy to say, as with any program, and a
// form that is not modelled gives a finding.
//
// Example: `shift` returns a state without `$1`, and `set -k`, which changes how commands are read, is reported.

import { ANY, either, isInert, isKnown, mayBeAnyText, NUMBER, SECRET } from "../../base/text/holes.ts";
import { COMPARISONS, checkName, evaluateText } from "../expand/arithmetic.ts";
import { afterTest, testArguments } from "../expand/conditions.ts";
import type { Word } from "../state/actions.ts";
import { type Cursor, print, report, reportShown, type Scope } from "../state/scope.ts";
import { type Flow, mayFail, PIPEFAIL, STOPPED, succeeds, UNKNOWN_WORDS } from "../state/state.ts";
import { assignText } from "../state/variables.ts";
import { cd, pushd } from "./cd.ts";
import { DECLARERS, declare, optionsOf, readBuiltin, unset } from "./declarations.ts";
import { echo, printf } from "./printf.ts";

/** `outer` is the scope of the command itself, whose actions are not the builtin's own. */
type Builtin = (cursor: Cursor, args: readonly Word[], name: string, outer: Scope) => Flow;

const LONG_OPTIONS: Record<string, string> = { allexport: "a", errexit: "e", noglob: "f", pipefail: PIPEFAIL };
const HARMLESS_OPTIONS = /^([uxvCEhT]|nounset|xtrace|verbose|noclobber|errtrace|functrace)$/;
const ENDING_SIGNALS = /^((SIG)?(EXIT|INT|TERM|HUP|QUIT|PIPE)|[0-3]|1[35])$/i;

function set({ scope, state }: Cursor, args: readonly Word[]): Flow {
  let { options } = state;
  let next = 0;
  for (let text = args[0]?.text; text && /^[-+]\w+$/.test(text); text = args[next]?.text) {
    next++;
    for (const short of text.slice(1)) {
      const name = short === "o" ? (args[next++]?.text ?? "verbose") : short;
      const letter = LONG_OPTIONS[name] ?? name;
      if (text[0] === "-" && (name === "x" || name === "xtrace")) scope.line.traced = true;
      if (/^[aef]$/.test(letter) || name === "pipefail")
        options = options.replace(letter, "") + (text[0] === "-" ? letter : "");
      else if (!HARMLESS_OPTIONS.test(name)) report(scope, "unfollowed", `set ${name} changes how commands are read`);
    }
  }
  const rest = args.slice(next);
  const first = rest[0]?.text ?? "";
  if (args.length === 0 || first === "-" || mayBeAnyText(first.slice(0, 1))) {
    report(scope, "unfollowed", "set prints every variable, or may take any option");
  }
  if (args.length === 0) return succeeds(print(scope, state, SECRET));
  const words = rest.length > 0 ? [state.args[0] ?? { text: ANY }, ...rest.slice(first === "--" ? 1 : 0)] : state.args;
  return succeeds({ ...state, options, args: words });
}

function shift({ state }: Cursor, [count]: readonly Word[]): Flow {
  const [zero = { text: ANY }, ...args] = state.args;
  const by = Number(count?.text ?? 1);
  const isPlain = Number.isInteger(by) && by >= 0 && !zero.many && !args.slice(0, by).some((word) => word.many);
  if (!isPlain)
    return mayFail({
      ...state,
      args: [zero, { ...UNKNOWN_WORDS, text: either([ANY, ...args.map((word) => word.text)]) }],
    });
  return by > args.length ? { ok: [], failed: [state] } : succeeds({ ...state, args: [zero, ...args.slice(by)] });
}

function trap({ scope, state }: Cursor, args: readonly Word[]): Flow {
  const [handler, ...signals] = optionsOf(args).operands.map((word) => word.text);
  if (!handler || handler === "-" || signals.length === 0 || state.traps.includes(handler)) return succeeds(state);
  if (!signals.every((signal) => ENDING_SIGNALS.test(signal)) && !/^(echo [^;&|\n]*|exit( \d+)?)$/.test(handler)) {
    report(scope, "unfollowed", "this trap can change the shell between any two commands");
  }
  return succeeds({ ...state, traps: [...state.traps, handler] });
}

function leaveLoop({ scope, state }: Cursor, [count]: readonly Word[], name: string): Flow {
  const levels = Number(count?.text ?? 1);
  const isPlain = Number.isInteger(levels) && levels > 0;
  const loops = isPlain ? [scope.loops.at(-levels) ?? scope.loops[0]] : scope.loops;
  for (const loop of loops) loop?.[name === "break" || !isPlain ? "breaks" : "continues"].push(state);
  // Outside a loop, or from a function, the shell may just go on.
  return isPlain && scope.loops.length > 0 && scope.calling.length === 0 ? STOPPED : mayFail(state);
}

function leave({ scope, state }: Cursor, args: readonly Word[], name: string): Flow {
  const collector = name === "return" ? scope.returns : scope.exits;
  (collector ?? scope.exits).push(state);
  return collector && args.length <= 1 ? STOPPED : mayFail(state);
}

function printFormatted(cursor: Cursor, args: readonly Word[], _: string, outer: Scope): Flow {
  const { values, operands } = optionsOf(args, "v");
  const format = operands[0]?.text ?? "";
  if (!isInert(format.slice(0, 1)) || /%[^a-zA-Z%]*n/.test(format)) {
    report(cursor.scope, "unfollowed", "this format may set a variable");
  }
  // zsh evaluates the arguments of numeric formats as arithmetic.
  if (/%[^a-zA-Z%]*[di]/.test(format) && operands.slice(1).some((word) => /\[.*(\$\(|`)/s.test(word.text))) {
    report(cursor.scope, "unfollowed", "zsh evaluates this argument");
  }
  const text = printf(operands, outer.wrappers > 0);
  if (values.v === undefined) return mayFail(print(outer, cursor.state, text));
  assignText(cursor, values.v, text);
  return mayFail(cursor.state);
}

function test(cursor: Cursor, args: readonly Word[], name: string): Flow {
  if (args.some(({ text }) => COMPARISONS.test(text) || text === "-t")) reportShown(cursor.scope, args);
  for (const [index, { text }] of args.entries()) {
    const before = args[index - 1]?.text ?? "";
    if (before === "-v" || (text.includes("[") && text !== "[" && !isKnown(before))) checkName(cursor, text);
  }
  return afterTest(
    cursor.state,
    testArguments(cursor, name === "[" && args.at(-1)?.text === "]" ? args.slice(0, -1) : args),
  );
}

function evaluateWords(cursor: Cursor, args: readonly Word[]): Flow {
  for (const { text } of args) {
    const [, name, operator, rest = ""] = /^([A-Za-z_]\w*)(\+\+$|--$|[-+*/]?=(?!=))(.*)$/s.exec(text) ?? [];
    evaluateText(cursor, name ? `${operator === "=" ? "" : name} ${rest}` : text);
    if (name) assignText(cursor, name, NUMBER);
  }
  return mayFail(cursor.state);
}

function getopts(cursor: Cursor, args: readonly Word[]): Flow {
  for (const name of [args[1]?.text ?? "", "OPTARG"]) assignText(cursor, name, ANY);
  return mayFail(cursor.state);
}

function pwd({ scope, state }: Cursor, args: readonly Word[], _: string, outer: Scope): Flow {
  const physical = args.length > 0 && !scope.remote && isKnown(state.cwd);
  return succeeds(print(outer, state, `${physical ? either(scope.line.disk.resolve(state.cwd)) : state.cwd}\n`));
}

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ...[...DECLARERS].map((name): [string, Builtin] => [name, declare]),
  ["unset", unset],
  ["read", readBuiltin],
  ["mapfile", readBuiltin],
  ["readarray", readBuiltin],
  ["getopts", getopts],
  ["let", evaluateWords],
  ["set", set],
  ["shift", shift],
  ["trap", trap],
  ["cd", cd],
  ["pushd", pushd],
  ["popd", pushd],
  ["pwd", pwd],
  ["break", leaveLoop],
  ["continue", leaveLoop],
  ["exit", leave],
  ["return", leave],
  ["test", test],
  ["[", test],
  ["echo", ({ state }, args, _, outer) => succeeds(print(outer, state, echo(args)))],
  ["printf", printFormatted],
  [":", ({ state }) => succeeds(state)],
  ["true", ({ state }) => succeeds(state)],
  ["false", ({ state }) => ({ ok: [], failed: [state] })],
]);
