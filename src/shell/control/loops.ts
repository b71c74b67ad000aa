// Loops: once for each known word, otherwise until nothing changes.

import type { ArithmeticFor, For, Select, While } from "unbash";
import { LimitError } from "../../base/limits.ts";
import { ANY } from "../../base/text/holes.ts";
import { evaluateArithmetic } from "../expand/arithmetic.ts";
import { expandWords } from "../expand/words.ts";
import type { Word } from "../state/actions.ts";
import { withFailures } from "../state/failures.ts";
import { type Cursor, type Loop, report, type Scope, scopeWith } from "../state/scope.ts";
import { ends, type Flow, mayFail, merge, type State, sameState, widen } from "../state/state.ts";
import { assignText, lookUp } from "../state/variables.ts";

type States = readonly State[];
/** Runs the body once. Returns the states in which the next round starts. */
type Round = (from: States) => States;

/** Rounds that keep exact values, and rounds in all. */
const EXACT_ROUNDS = 2;
const MAX_ROUNDS = 40;

/** Returns the states in which the loop ends. */
export function runLoop(outer: Scope, states: States, node: For | Select | ArithmeticFor | While): Flow {
  const loop: Loop = { breaks: [], continues: [] };
  const span = outer.located ? ([node.pos, node.body.pos] as const) : outer.span;
  const scope: Scope = scopeWith(outer, { span, loops: [...outer.loops, loop], repeats: true, attempt: undefined });
  const round: Round = (from) =>
    merge(ends(scope.line.interpreter.runIfReached(scope, from, states, node.body)), loop.continues.splice(0));
  const { line } = scope;
  const waysOut = (): number => loop.breaks.length + scope.exits.length + (scope.returns?.length ?? 0);
  const [forks, waits, exits] = [line.forks, line.waits, waysOut()];

  let done: States;
  if (node.type === "While") done = runWhile(scope, states, node, round);
  else if (node.type === "ArithmeticFor") done = runCounted(scope, states, node, round);
  else
    done = merge(
      ...states.map((state) =>
        ends(withFailures(scope, state, (cursor) => mayFail(...runFor(cursor, node, loop, round)))),
      ),
    );

  const isEndless =
    (node.type === "While" ? done.length === 0 || isAlwaysTrue(node) : node.type === "ArithmeticFor" && !node.test) &&
    waysOut() === exits;
  if (isEndless && line.forks > forks && line.waits === waits)
    report(scope, "fork-bomb", "this loop starts processes without end");
  return mayFail(...merge(done, loop.breaks));
}

/** `while [ 1 ]`. */
function isAlwaysTrue({ kind, clause: { commands } }: While): boolean {
  const command = commands.length === 1 ? commands[0]?.command : undefined;
  if (kind !== "while" || command?.type !== "Command" || command.name?.text !== "[") return false;
  return command.args.length === 2 && /^\w+$/.test(command.args[0]?.text ?? "");
}

function step(scope: Scope, from: States, change: (cursor: Cursor) => void): States {
  return from.map((state) => {
    const cursor = { scope, state };
    change(cursor);
    return cursor.state;
  });
}

function runWhile(scope: Scope, states: States, node: While, round: Round): States {
  let done: States = [];
  settle(scope, states, (from) => {
    const { ok, failed } = scope.line.interpreter.run(scopeWith(scope, { tested: true }), from, node.clause);
    done = merge(done, node.kind === "while" ? failed : ok);
    return round(node.kind === "while" ? ok : failed);
  });
  return done;
}

function runCounted(scope: Scope, states: States, node: ArithmeticFor, round: Round): States {
  let done: States = [];
  const start = step(scope, states, (cursor) => evaluateArithmetic(cursor, node.initialize));
  settle(scope, start, (from) => {
    const tested = step(scope, from, (cursor) => evaluateArithmetic(cursor, node.test));
    done = merge(done, tested);
    return step(scope, round(tested), (cursor) => evaluateArithmetic(cursor, node.update));
  });
  return done;
}

function runFor(cursor: Cursor, node: For | Select, loop: Loop, round: Round): States {
  const { scope } = cursor;
  const listed = node.wordlist ? expandWords(cursor, node.wordlist) : lookUp(cursor, "@");
  const words: readonly Word[] = node.type === "Select" ? [{ text: ANY, many: true }] : listed;
  let current: States = [cursor.state];
  for (const word of words) {
    loop.item = word;
    const once: Round = (from) => round(step(scope, from, (inner) => assignText(inner, node.name.value, word.text)));
    // After a `break`, later values are still judged.
    if (current.length === 0) once([cursor.state]);
    else current = word.many ? settle(scope, current, once) : once(current);
  }
  if (words.length === 0) scope.line.interpreter.runIfReached(scope, [], [cursor.state], node.body);
  return current;
}

/** Repeats `round` until it yields no new state and writes no new file. Returns every state that it starts from. */
function settle(scope: Scope, start: States, round: Round): States {
  const { line } = scope;
  let seen = start;
  let fresh = start;
  for (let count = 1; count <= MAX_ROUNDS; count++) {
    const [version, mayHaveEdited, mayHaveStaged] = [line.disk.version, line.mayHaveEdited, line.stagings > 0];
    const next = round(fresh);
    const before = seen;
    seen = count < EXACT_ROUNDS ? merge(seen, next) : widen([...seen, ...next]);
    const isQuiet =
      line.disk.version === version && line.mayHaveEdited === mayHaveEdited && (mayHaveStaged || line.stagings === 0);
    if (isQuiet && next.every((state) => before.some((known) => sameState(known, state)))) return before;
    fresh = isQuiet ? seen.filter((state) => !before.some((known) => sameState(known, state))) : seen;
    if (fresh.length === 0) return seen;
  }
  throw new LimitError("work");
}
