// What `test`, `[` and `[[ ]]` find out. Both answers are followed on an ordinary path, so that no command hides
// behind a test. The answer only ends a path that a failure has led to, and tells a branch that a file is not there.

import type { Word as Syntax, TestExpression } from "unbash";
import { fragments, isKnown } from "../../base/text/holes.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import type { Word } from "../state/actions.ts";
import { locate } from "../state/files.ts";
import type { Cursor } from "../state/scope.ts";
import { type Flow, mayFail, type State } from "../state/state.ts";
import { COMPARISONS, checkName, evaluateText } from "./arithmetic.ts";
import { expandPattern, expandText } from "./words.ts";

interface Condition {
  /** Undefined if it may go either way. */
  readonly holds?: boolean;
  /** The paths that have no file if it holds, and if it does not. */
  readonly absentIfTrue?: readonly string[];
  readonly absentIfFalse?: readonly string[];
  /** It looks at a size, a status or whether a text is empty, as one does before using a program's output. */
  readonly checksOutput?: boolean;
}

/** To forget that a file is absent only approves less. */
const MAX_ABSENT = 16;
const FILE_TESTS = /^-[edfsrwxLh]$/;
const EXISTENCE_TESTS = /^-[efs]$/;

/** The flow of a command that tests this. */
export function afterTest(before: State, { holds, absentIfTrue, absentIfFalse, checksOutput }: Condition): Flow {
  const state = checksOutput && before.unfilled ? { ...before, unfilled: undefined } : before;
  const isDecided = !!state.failure && holds !== undefined;
  if (!isDecided && !absentIfTrue?.length && !absentIfFalse?.length) return mayFail(state);
  const branch = (answer: boolean, absent: readonly string[] = []): State[] => {
    if (isDecided && holds !== answer) return [];
    return [absent.length > 0 ? { ...state, absent: [...(state.absent ?? []), ...absent].slice(-MAX_ABSENT) } : state];
  };
  return { ok: branch(true, absentIfTrue), failed: branch(false, absentIfFalse) };
}

const negation = ({ holds, absentIfTrue, absentIfFalse, checksOutput }: Condition): Condition => ({
  checksOutput,
  holds: holds === undefined ? undefined : !holds,
  absentIfTrue: absentIfFalse,
  absentIfFalse: absentIfTrue,
});

function conjunction(parts: readonly Condition[]): Condition {
  if (parts.some(({ holds }) => holds === false)) return { holds: false };
  return {
    checksOutput: parts.some((part) => part.checksOutput),
    holds: parts.every(({ holds }) => holds) || undefined,
    absentIfTrue: parts.flatMap((part) => part.absentIfTrue ?? []),
  };
}

const disjunction = (parts: readonly Condition[]): Condition => negation(conjunction(parts.map(negation)));

function hasText(text: string): Condition {
  if (fragments(text).join("") !== "") return { holds: true };
  return text === "" ? { holds: false } : { checksOutput: true };
}

function unary({ scope, state }: Cursor, operator: string, text: string): Condition {
  if (operator === "-n") return hasText(text);
  if (operator === "-z") return negation(hasText(text));
  if (text === "" && FILE_TESTS.test(operator)) return { holds: false };
  const checksOutput = operator === "-s";
  if (!EXISTENCE_TESTS.test(operator) || scope.remote || !isKnown(text)) return { checksOutput };
  const [only, other] = locate(scope.line.disk, state.cwd, text, false);
  return only && !other && isKnown(only.path) ? { absentIfFalse: [only.path], checksOutput } : { checksOutput };
}

function equality(operator: string, isEqual: boolean | undefined): Condition {
  if (operator === "!=") return negation({ holds: isEqual });
  return operator === "=" || operator === "==" ? { holds: isEqual } : {};
}

/** Expands the pattern. Returns whether the text matches it, if that is known and of use. */
export function matchesPattern(cursor: Cursor, text: string, node: Syntax): boolean | undefined {
  const pattern = node.parts ? expandPattern(cursor, node) : node.text;
  return cursor.state.failure && isKnown(text + pattern) && !/[(~]/.test(pattern) ? wildcard(pattern)(text) : undefined;
}

/** The arguments of `test`, which reads them by their number. */
export function testArguments(cursor: Cursor, args: readonly Word[]): Condition {
  if (args.some(({ many }) => many)) return {};
  const texts = args.map(({ text }) => text);
  const [first = "", second = "", third = ""] = texts;
  if (texts.length <= 1) return hasText(first);
  if (texts.length === 3 && /^[=!]?=$/.test(second))
    return equality(second, isKnown(first + third) ? first === third : undefined);
  if (texts.length === 3 && COMPARISONS.test(second)) return { checksOutput: true };
  if (texts.length === 5 && third === "-a")
    return conjunction([args.slice(0, 2), args.slice(3)].map((part) => testArguments(cursor, part)));
  if (texts.length === 5 && third === "-o")
    return disjunction([args.slice(0, 2), args.slice(3)].map((part) => testArguments(cursor, part)));
  if (first === "!" && texts.length <= 4) return negation(testArguments(cursor, args.slice(1)));
  return texts.length === 2 ? unary(cursor, first, second) : {};
}

/** Expands and checks the expression of `[[ ]]`. */
export function evaluateTest(cursor: Cursor, node: TestExpression): Condition {
  switch (node.type) {
    case "TestUnary": {
      const text = expandText(cursor, node.operand);
      if (node.operator === "-v" || node.operator === "-R") checkName(cursor, text);
      return unary(cursor, node.operator, text);
    }
    case "TestBinary": {
      const left = expandText(cursor, node.left, "pattern");
      if (!COMPARISONS.test(node.operator)) return equality(node.operator, matchesPattern(cursor, left, node.right));
      evaluateText(cursor, left);
      evaluateText(cursor, expandText(cursor, node.right, "pattern"));
      return { checksOutput: true };
    }
    case "TestLogical": {
      const parts = node.operands.map((operand) => evaluateTest(cursor, operand));
      return node.operator === "&&" ? conjunction(parts) : disjunction(parts);
    }
    case "TestNot":
      return node.negations.reduce(negation, evaluateTest(cursor, node.operand));
    case "TestGroup":
      return evaluateTest(cursor, node.expression);
  }
}
