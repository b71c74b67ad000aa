// Loops: once for each known word, otherwise until nothing changes.

import type { ArithmeticFor, CompoundList, For, Select, While } from "unbash";
import { LimitError } from "../../base/limits.ts";
import { ANY } from "../../base/text/holes.ts";
import { evaluateArithmetic } from "../expand/arithmetic.ts";
import { expandWords } from "../expand/words.ts";
import type { Word } from "../state/actions.ts";
import type { Cursor, Loop, Scope } from "../state/scope.ts";
import { ends, type Flow, mayFail, merge, type State, sameState, widen } from "../state/state.ts";
import { assignText, lookUp } from "../state/variables.ts";

type States = readonly State[];

/** Rounds that keep exact values, and rounds in all. */
const EXACT_ROUNDS = 2;
const MAX_ROUNDS = 40;

export function runLoop(outer: Scope, states: States, node: For | Select | ArithmeticFor | While): Flow {
  const loop: Loop = { breaks: [], continues: [] };
  const span = outer.located ? ([node.pos, node.body.pos] as const) : outer.span;
  const scope: Scope = { ...outer, span, loops: [...outer.loops, loop] };
  const step = (from: States, change: (cursor: Cursor) => void): States =>
    from.map((state) => {
      const cursor = { scope, state };
      change(cursor);
      return cursor.state;
    });
  const round = (from: States, body: CompoundList): States =>
    merge(ends(scope.line.interpreter.runIfReached(scope, from, states, body)), loop.continues.splice(0));
  let done: States = [];

  if (node.type === "While") {
    settle(scope, states, (from) => {
      const { ok, failed } = scope.line.interpreter.run({ ...scope, tested: true }, from, node.clause);
      done = merge(done, node.kind === "while" ? failed : ok);
      return round(node.kind === "while" ? ok : failed, node.body);
    });
  } else if (node.type === "ArithmeticFor") {
    const start = step(states, (cursor) => evaluateArithmetic(cursor, node.initialize));
    settle(scope, start, (from) => {
      const tested = step(from, (cursor) => evaluateArithmetic(cursor, node.test));
      done = merge(done, tested);
      return step(round(tested, node.body), (cursor) => evaluateArithmetic(cursor, node.update));
    });
  } else {
    for (const state of states) {
      const cursor = { scope, state };
      const listed = node.wordlist ? expandWords(cursor, node.wordlist) : lookUp(cursor, "@");
      const words: readonly Word[] = node.type === "Select" ? [{ text: ANY, many: true }] : listed;
      let current: States = [cursor.state];
      for (const word of words) {
        const { text, many } = word;
        loop.item = word;
        const bind = (from: States): States => step(from, (inner) => assignText(inner, node.name.value, text));
        const once = (from: States): States => round(bind(from), node.body);
        // After a `break`, later values are still judged.
        if (current.length === 0) once([cursor.state]);
        else current = many ? settle(scope, current, once) : once(current);
      }
      if (words.length === 0) scope.line.interpreter.runIfReached(scope, [], [cursor.state], node.body);
      done = merge(done, current);
    }
  }
  return mayFail(...merge(done, loop.breaks));
}

/** Repeats `round` until it yields no new state and writes no new file. Returns every state that it starts from. */
function settle(scope: Scope, start: States, round: (from: States) => States): States {
  const { line } = scope;
  let seen = start;
  let fresh = start;
  for (let count = 1; count <= MAX_ROUNDS; count++) {
    const [version, mayHaveEdited, mayHaveStaged] = [line.disk.version, line.mayHaveEdited, line.mayHaveStaged];
    const next = round(fresh);
    const before = seen;
    seen = count < EXACT_ROUNDS ? merge(seen, next) : widen([...seen, ...next]);
    const isQuiet =
      line.disk.version === version && line.mayHaveEdited === mayHaveEdited && line.mayHaveStaged === mayHaveStaged;
    if (isQuiet && next.every((state) => before.some((known) => sameState(known, state)))) return before;
    fresh = isQuiet ? seen.filter((state) => !before.some((known) => sameState(known, state))) : seen;
    if (fresh.length === 0) return seen;
  }
  throw new LimitError("work");
}
