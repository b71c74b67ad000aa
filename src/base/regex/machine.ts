// Matches by following every path through a regex at once, in time linear in program × text.
//
// Text with holes is scanned twice: for the states that some filling may reach, and for those that every filling must.
// A lookaround is scanned once over the whole text, against its own direction, which answers it for every place.
// Place 2i is the gap before cell i, and place 2i + 1 is anywhere within that cell's stretch.

import type { Budget } from "../limits.ts";
import { MAYBE, NO, not, type Truth, YES } from "../truth.ts";
import { type Cell, charTest, isMany } from "./cells.ts";
import type { Look, Tree } from "./parse.ts";

type Test = (cell: Cell) => Truth;

/** It consumes a cell that passes `test`, or asserts `look`, or else forks. */
interface State {
  readonly test: Test | undefined;
  readonly look: Assertion | undefined;
  next: readonly State[];
  /** The latest pass that reached this state. */
  seen: number;
}

interface Assertion {
  readonly behind: boolean;
  readonly negated: boolean;
  /** A single character needs no scan of its own. */
  readonly body: Test | Program;
}

export interface Program {
  readonly start: State;
  readonly accept: State;
  readonly backward: boolean;
}

interface Subject {
  readonly cells: readonly Cell[];
  /** The certainties to scan for: known text needs just one scan. */
  readonly levels: readonly Truth[];
  readonly budget: Budget;
  readonly tables: Map<Program, Uint8Array>;
}

/** A state is far cheaper to visit than other steps of work are. */
const STATES_PER_STEP = 8;

let pass = 0;

const state = (next: readonly State[], test?: Test, look?: Assertion): State => ({ test, look, next, seen: 0 });

export function compileProgram(root: Tree, flags: string): Program {
  const tests = new Map<string, Test>();
  const assertions = new Map<Look, Assertion>();

  function testOf(source: string): Test {
    if (!tests.has(source)) tests.set(source, charTest(source, flags));
    return tests.get(source) as Test;
  }

  function assertionOf(look: Look): Assertion {
    if (!assertions.has(look)) {
      const body = look.body.type === "char" ? testOf(look.body.source) : program(look.body, !look.behind);
      assertions.set(look, { behind: look.behind, negated: look.negated, body });
    }
    return assertions.get(look) as Assertion;
  }

  function program(whole: Tree, backward: boolean): Program {
    function emit(tree: Tree, next: State): State {
      if (tree.type === "char") return state([next], testOf(tree.source));
      if (tree.type === "look") return state([next], undefined, assertionOf(tree));
      if (tree.type !== "repeat") {
        if (tree.type === "choice") return state(tree.items.map((item) => emit(item, next)));
        return (backward ? tree.items : tree.items.toReversed()).reduce((after, item) => emit(item, after), next);
      }
      let first = next;
      if (tree.max === Infinity) {
        first = state([]);
        first.next = [emit(tree.body, first), next];
      } else {
        for (let i = tree.min; i < tree.max; i++) first = state([emit(tree.body, first), next]);
      }
      for (let i = 0; i < tree.min; i++) first = emit(tree.body, first);
      return first;
    }
    const accept = state([]);
    return { start: emit(whole, accept), accept, backward };
  }

  return program(root, false);
}

/** `anchored` promises that a match can only begin at the start. */
export function runProgram(program: Program, cells: readonly Cell[], anchored: boolean, budget: Budget): Truth {
  const levels: Truth[] = cells.every((cell) => typeof cell === "number") ? [YES] : [MAYBE, YES];
  const subject: Subject = { cells, levels, budget, tables: new Map() };
  let result: Truth = NO;
  for (const level of levels) {
    if (!scan(program, subject, level, anchored)) break;
    result = level;
  }
  return result;
}

/** Whether a match is at least as certain as `level`. Given a table, it marks where each match ends instead. */
function scan(program: Program, subject: Subject, level: Truth, anchored: boolean, table?: Uint8Array): boolean {
  const { start, accept, backward } = program;
  const { cells, budget } = subject;

  /** Adds the states that follow without consuming anything, or by consuming any amount of `within`. */
  function close(pending: State[], place: number, within?: Cell): State[] {
    const reached: State[] = [];
    const mark = ++pass;
    if (!anchored || place === 0) pending.push(start);
    for (let at = pending.pop(); at; at = pending.pop()) {
      if (at.seen === mark) continue;
      at.seen = mark;
      reached.push(at);
      if (at.test && (within === undefined || at.test(within) < level)) continue;
      if (at.look && holds(at.look, subject, place) < level) continue;
      for (const next of at.next) pending.push(next);
    }
    budget.spend(reached.length / STATES_PER_STEP);
    return reached;
  }

  function consume(states: readonly State[], cell: Cell): State[] {
    const after: State[] = [];
    for (const at of states) if (at.test && at.test(cell) >= level) after.push(at.next[0] as State);
    return after;
  }

  /** The states that are reached however long the stretch is. */
  function survivors(states: State[], cell: Cell, place: number): State[] {
    for (let kept = close(states, place); ; ) {
      const after = new Set(close(consume(kept, cell), place));
      if (kept.every((at) => after.has(at))) return kept;
      kept = kept.filter((at) => after.has(at));
    }
  }

  const step = backward ? -1 : 1;
  let states: State[] = [];
  for (let place = backward ? cells.length * 2 : 0; ; place += step * 2) {
    states = close(states, place);
    if (states.includes(accept)) {
      if (!table) return true;
      table[place] = level;
    }
    const inside = place + step;
    const cell = cells[inside >> 1];
    if (cell === undefined || states.length === 0) return false;
    if (isMany(cell)) {
      states = level === YES ? survivors(states, cell, inside) : close(states, inside, cell);
      if (table && states.includes(accept)) table[inside] = level;
    } else {
      states = consume(states, cell);
    }
  }
}

function holds({ behind, negated, body }: Assertion, subject: Subject, place: number): Truth {
  const found = typeof body === "function" ? neighbour(body, behind, subject, place) : tableOf(body, subject)[place];
  return negated ? not(found as Truth) : (found as Truth);
}

/** Tests the character next to a place. A stretch may be empty, so what lies beyond it counts too. */
function neighbour(test: Test, behind: boolean, { cells, budget }: Subject, place: number): Truth {
  let result: Truth | undefined;
  for (let at = behind ? (place - 1) >> 1 : place >> 1; ; at += behind ? -1 : 1) {
    const cell = cells[at];
    const answer = cell === undefined ? NO : test(cell);
    result = result === undefined || result === answer ? answer : MAYBE;
    if (result === MAYBE || !isMany(cell)) return result;
    budget.spend(1 / STATES_PER_STEP);
  }
}

function tableOf(program: Program, subject: Subject): Uint8Array {
  let table = subject.tables.get(program);
  if (!table) {
    table = new Uint8Array(subject.cells.length * 2 + 1);
    for (const level of subject.levels) scan(program, subject, level, false, table);
    subject.tables.set(program, table);
  }
  return table;
}
