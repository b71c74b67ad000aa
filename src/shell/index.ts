// An abstract interpreter for Bash. It walks the syntax tree as the shell would, but runs nothing: it records an
// action for each program that would run, each file that would be opened and each variable that would be set.
//
// Its values are texts with holes (base/text/holes.ts), and it carries a set of states, one for each path through
// the line. Branches add states, equal states merge, and loops go round until the set stops growing.
//
// Invariant: whatever Bash could do with the line is covered by an action, or else a finding says that something
// could not be followed. It may foresee too much, never too little. tests/unit/shell/bash.test.ts holds it to that.
//
// Example: `cd "$DIR"; rm -r build` gives the call `cd`, and `rm` twice: once in an unknown folder, and once in
// the present one, since `cd` may fail.

import { Budget, LIMITS, LimitError, pastLimit } from "../base/limits.ts";
import { ANY, fromOutside } from "../base/text/holes.ts";
import { parseWithinLimits } from "./control/parse.ts";
import { run, runIfReached, runScript, runText } from "./control/walk.ts";
import { isolated } from "./expand/subshell.ts";
import { callProgram } from "./programs/call.ts";
import type { Action, Knowledge } from "./state/actions.ts";
import { FileHistory } from "./state/history.ts";
import { DiskOverlay } from "./state/overlay.ts";
import type { Interpreter } from "./state/scope.ts";
import { type LineContext, report, type Scope } from "./state/scope.ts";
import { startState, UNKNOWN_WORDS } from "./state/state.ts";
import { SOME_SHELL } from "./state/variables.ts";

const INTERPRETER: Interpreter = { run, runIfReached, runScript, runText, callProgram };

/** Never throws a LimitError: what was found by then is returned, with a finding. */
export function actionsOf(command: string, cwd: string, knowledge: Knowledge): Action[] {
  const budget = new Budget();
  const line: LineContext = {
    interpreter: INTERPRETER,
    knowledge,
    disk: new DiskOverlay(knowledge.world, budget),
    history: new FileHistory(),
    budget,
    uncalled: new Map(),
    definedIn: new Map(),
    mayHaveEdited: false,
    forks: 0,
    waits: 0,
    stagings: 0,
    mayHaveSaved: false,
  };
  const scope: Scope = {
    line,
    actions: [],
    located: true,
    span: undefined,
    stdin: ANY,
    piped: false,
    capturing: false,
    remote: false,
    // The host runs the line as one part of an `&&` list.
    tested: true,
    forked: false,
    nesting: 0,
    wrappers: 0,
    loops: [],
    calling: [],
    returns: undefined,
    exits: [],
    interruptions: new Set(),
  };
  try {
    if (command.length > LIMITS["command size"]) report(scope, "limit", pastLimit("command size"));
    if (command.includes("\0")) report(scope, "syntax", "holds a NUL character, which no shell can take");
    const text = fromOutside(command.slice(0, LIMITS["command size"]));
    if (text.includes(ANY)) report(scope, "syntax", "holds a Unicode noncharacter");
    isolated(scope, startState(cwd, [SOME_SHELL, UNKNOWN_WORDS]), (inner, state) =>
      runScript(inner, [state], parseWithinLimits(inner, text)),
    );
    for (const judgeBody of line.uncalled.values()) judgeBody?.();
  } catch (error) {
    // Only deep nesting overflows the stack.
    if (!(error instanceof LimitError || error instanceof RangeError)) throw error;
    report(scope, "limit", error instanceof LimitError ? error.message : pastLimit("nesting"));
  }
  return scope.actions;
}
