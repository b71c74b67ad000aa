// Shell functions: their bodies are judged with the arguments of each call.

import type { Function as FunctionNode } from "unbash";
import { ANY } from "../../base/text/holes.ts";
import { isolated } from "../expand/subshell.ts";
import type { Word } from "../state/actions.ts";
import { type Cursor, report, type Scope, scopeWith } from "../state/scope.ts";
import { type Flow, joinFlows, mapFlow, mayFail, type State, succeeds, UNKNOWN_WORDS } from "../state/state.ts";
import { restore } from "../state/variables.ts";

/** The shell calls these by itself. */
const HOOKS = /^(command_not_found_handler?|chpwd|precmd|preexec|periodic|zsh\w+|TRAP\w+)$/;

export function define({ scope, state }: Cursor, node: FunctionNode): Flow {
  const name = node.name.value;
  if (HOOKS.test(name)) report(scope, "unfollowed", `the shell calls ${name} by itself`);
  scope.line.budget.spend(Math.sqrt(state.functions.size) / 4);
  const defined = { ...state, functions: state.functions.with(name, node) };
  scope.line.definedIn.set(node, scope.bashSource);
  if (!scope.line.uncalled.has(node)) {
    const call = (inner: Scope, start: State): Flow => callFunction(inner, start, node, [UNKNOWN_WORDS]);
    scope.line.uncalled.set(node, () => isolated(scope, defined, call));
  }
  return succeeds(defined);
}

export function callFunction(outer: Scope, state: State, node: FunctionNode, args: readonly Word[]): Flow {
  outer.line.uncalled.set(node, undefined);
  if (outer.calling.includes(node)) {
    if (outer.forked) report(outer, "fork-bomb", `${node.name.value} starts copies of itself without end`);
    else report(outer, "unfollowed", `${node.name.value} calls itself`);
    return mayFail(state);
  }
  const returns: State[] = [];
  const forked = outer.forked && outer.calling.length > 0;
  const calling = [...outer.calling, node];
  const bashSource = outer.line.definedIn.get(node);
  const scope: Scope = scopeWith(outer, { located: false, calling, returns, forked, bashSource });
  const zero = state.args[0] && !state.args[0].many ? state.args[0] : { text: ANY };
  const flow = scope.line.interpreter.run(scope, [{ ...state, args: [zero, ...args], hidden: new Map() }], node.body);
  const leave = (end: State): State => ({ ...restore(end, end.hidden), args: state.args, hidden: state.hidden });
  return mapFlow(joinFlows([flow, mayFail(...returns)]), leave);
}
