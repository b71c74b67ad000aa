// Matches a regex against text that may have holes, within a budget: no pattern can hang it.

import type { Budget } from "../limits.ts";
import { memoised } from "../memo.ts";
import { isKnown } from "../text/holes.ts";
import { type Truth, truth } from "../truth.ts";
import { cellsOf } from "./cells.ts";
import { compileProgram, type Program, runProgram } from "./machine.ts";
import { ANY_CHAR, parseRegex, type Regex, type Tree } from "./parse.ts";

interface Compiled {
  readonly native: RegExp;
  readonly tree: Tree;
  readonly anchored: boolean;
  program?: Program;
}

/** The most moves that the native, backtracking engine may need for one match, and how many make a step of work. */
const NATIVE_MOVES = 65_536;
const MOVES_PER_STEP = 64;
/** That bound is seldom approached, and the native engine is quick. */
const NATIVE_MOVES_PER_STEP = 1024;
const CACHE_SIZE = 10_000;

/** By flags, then by source: joining the two into one key would cost more than most matches do. */
const caches = memoised(() => new Map<string, Compiled>());

/** Unanchored. YES if it matches however the holes are filled, NO if no filling can match, else MAYBE. */
export function matchRegex(regex: Regex, text: string, budget: Budget): Truth {
  const compiled = compiledOf(regex);
  const { native, tree, anchored } = compiled;
  budget.spend(1 + text.length / MOVES_PER_STEP);
  if (isKnown(text)) {
    const { moves } = worstCase(tree, text.length);
    const total = anchored ? moves : moves * (text.length + 1);
    // A plain run of characters never backtracks, so it is cheap on text of any length.
    const plain =
      tree.type === "sequence" && moves <= MOVES_PER_STEP && tree.items.every(({ type }) => type === "char");
    if (total <= NATIVE_MOVES || plain) {
      budget.spend(total / NATIVE_MOVES_PER_STEP);
      return truth(native.test(text));
    }
  }
  compiled.program ??= compileProgram(tree, native.flags);
  return runProgram(compiled.program, cellsOf(text, native.unicode), anchored, budget);
}

/** A bound on the moves that the native engine makes in text of this length. */
export function mostMoves(regex: Regex, length: number): number {
  const { tree, anchored } = compiledOf(regex);
  return worstCase(tree, length).moves * (anchored ? 1 : length + 1);
}

function compiledOf(regex: Regex): Compiled {
  const cache = caches(regex.flags);
  let compiled = cache.get(regex.source);
  if (!compiled) {
    const native = new RegExp(regex.source, regex.flags.replace(/[gyd]/g, ""));
    const tree = parseRegex(regex);
    compiled = { native, tree, anchored: isAnchored(tree) };
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(regex.source, compiled);
  }
  return compiled;
}

function isAnchored(tree: Tree | undefined): boolean {
  if (tree?.type === "sequence") return isAnchored(tree.items[0]);
  if (tree?.type === "choice") return tree.items.every(isAnchored);
  if (tree?.type !== "look") return false;
  return tree.behind && tree.negated && tree.body.type === "char" && tree.body.source === ANY_CHAR;
}

/** Bounds on backtracking from one place in text of `length`: the moves made, and the ways to get through. */
function worstCase(tree: Tree, length: number): { moves: number; ways: number } {
  if (tree.type === "char") return { moves: 1, ways: 1 };
  if (tree.type === "look") {
    const { moves, ways } = worstCase(tree.body, length);
    // A lookbehind runs backwards, which puts its choices before the parts that they multiply.
    return { moves: 1 + (tree.behind ? moves * ways : moves), ways: 1 };
  }
  if (tree.type === "repeat") {
    const body = worstCase(tree.body, length);
    const rounds = Math.min(tree.max, tree.min + length);
    const paths = (rounds + 1) * (body.ways === 1 ? 1 : body.ways ** rounds);
    return { moves: paths * body.moves, ways: paths };
  }
  const inTurn = tree.type === "sequence";
  let moves = 1;
  let ways = Number(inTurn);
  for (const item of tree.items) {
    const part = worstCase(item, length);
    moves += inTurn ? ways * part.moves : part.moves;
    ways = inTurn ? ways * part.ways : ways + part.ways;
  }
  return { moves, ways };
}
