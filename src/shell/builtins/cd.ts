// The builtins that change the working directory. Each may fail, and leave it as it was.

import { absolute, clean } from "../../base/paths.ts";
import { ANY, climbsFromSeveral, isKnown, mayBeAnyPath } from "../../base/text/holes.ts";
import type { Word } from "../state/actions.ts";
import { type Cursor, print, report } from "../state/scope.ts";
import { type Flow, type State, withVariable } from "../state/state.ts";
import { variableText } from "../state/variables.ts";
import { optionsOf } from "./declarations.ts";

function moveTo(state: State, cwd: string): State {
  const left = withVariable(state, "OLDPWD", { items: [{ text: state.cwd }], exported: false });
  return { ...(left.variables.has("PWD") ? withVariable(left, "PWD", undefined) : left), cwd };
}

function enterFolder(cursor: Cursor, text: string, physical: boolean): Flow {
  const { scope, state } = cursor;
  const { disk, knowledge } = scope.line;
  const full = absolute(state.cwd, text);
  const searched = !/^\.{0,2}(\/|$)/.test(text) && (state.variables.has("CDPATH") || knowledge.world.env("CDPATH"));
  if (mayBeAnyPath(full) || climbsFromSeveral(full)) return { ok: [moveTo(state, `/${ANY}`)], failed: [state] };
  const real = scope.remote || !isKnown(full) ? [clean(full)] : disk.resolve(full);
  // Bash drops `..` by name first, and goes by the disk if that fails.
  const places = physical ? real : [clean(full), ...(full.includes("..") ? real : [])];
  if (searched && !real.every((path) => knowledge.world.type(path))) places.push(`/${ANY}`);
  // `$(cd "$dir" && pwd)` is how scripts spell a path, and is only of use if it is known.
  const certain =
    scope.capturing && !scope.line.mayHaveEdited && real.every((path) => knowledge.world.type(path) === "directory");
  return { ok: [...new Set(places)].map((cwd) => moveTo(state, cwd)), failed: certain ? [] : [state] };
}

export function cd(cursor: Cursor, args: readonly Word[]): Flow {
  const { letters, operands } = optionsOf(args);
  const given = operands[0]?.text;
  const text = given === "-" ? variableText(cursor, "OLDPWD") : (given ?? variableText(cursor, "HOME"));
  // With two words, zsh replaces one by the other in the current path.
  const isPlain = operands.length <= 1 && !operands[0]?.many && !/[^LPe]/.test(letters);
  const flow = enterFolder(cursor, isPlain ? (text ?? ANY) || "." : ANY, letters.includes("P"));
  return given === "-" ? { ...flow, ok: flow.ok.map((end) => print(cursor.scope, end, `${end.cwd}\n`)) } : flow;
}

export function pushd(cursor: Cursor, args: readonly Word[], builtin: string): Flow {
  const { scope, state } = cursor;
  const [first, extra] = args;
  const isPush = builtin === "pushd";
  if (extra || (isPush ? !first || /^[-+]/.test(first.text) : first)) {
    report(scope, "unfollowed", `${builtin} rearranges the directory stack`);
  }
  const target = isPush ? first?.text : state.folders[0];
  if (target === undefined) return { ok: [], failed: [state] };
  // A stack that was blurred has no known depth.
  const folders = isPush ? [state.cwd, ...state.folders] : state.folders.slice(mayBeAnyPath(target) ? 0 : 1);
  const flow = enterFolder(cursor, target, false);
  return { ...flow, ok: flow.ok.map((end) => print(scope, { ...end, folders }, ANY)) };
}
