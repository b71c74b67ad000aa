// Substitutions that go wrong. In `T=$(mktemp -d); rm -rf "$T"/*`, mktemp may fail and leave T empty.
// A command is run once with all its substitutions working, and again for each way in which they may not.
// The later runs go on in states that are marked with the failure, and a check such as `[ -n "$T" ]` ends those.

import { type Attempt, type Cursor, type Mishap, type Scope, scopeWith } from "./scope.ts";
import { type Flow, joinFlows, STOPPED, type State } from "./state.ts";

type Step = (cursor: Cursor) => Flow;

/** Thrown where an expansion ends the shell, as `${T:?}` does. */
class ShellExit extends Error {}

/** Ends a path that a failure has led to. On an ordinary path, all that follows is judged anyway. */
export function exitAfterFailure({ scope, state }: Cursor): void {
  if (state.failure && scope.attempt) throw new ShellExit();
}

/** Runs a step that expands words. Returns the flows of all its runs. */
export function withFailures(scope: Scope, state: State, step: Step): Flow {
  const possible: Attempt["possible"] = new Map();
  const flows = [attempt(scope, state, { chosen: NONE, possible, hasFailed: false }, step)];
  for (const chosen of choicesFrom(possible)) {
    const [first] = chosen.values();
    const places = [...new Set([...(state.failure?.places ?? []), ...chosen.keys()])].sort();
    const failed = { ...state, failure: first && { program: first.failure.program, places } };
    flows.push(attempt(scope, failed, { chosen, possible: new Map(), hasFailed: false }, step));
  }
  return joinFlows(flows);
}

const NONE: Attempt["chosen"] = new Map();

/** Each mishap alone, and then one in every substitution at once. */
function choicesFrom(possible: Attempt["possible"]): Attempt["chosen"][] {
  const alone = [...possible].flatMap(([text, mishaps]) => mishaps.map((mishap) => new Map([[text, mishap]])));
  const together = new Map([...possible].map(([text, mishaps]) => [text, mishaps[0] as Mishap]));
  return possible.size > 1 ? [...alone, together] : alone;
}

function attempt(scope: Scope, state: State, current: Attempt, step: Step): Flow {
  try {
    const { failure, absent, unfilled } = state;
    return step({ scope: scopeWith(scope, { attempt: current, failure, absent, unfilled }), state });
  } catch (error) {
    if (!(error instanceof ShellExit)) throw error;
    scope.exits.push(state);
    return STOPPED;
  }
}
