// Arithmetic. Bash evaluates a variable's text there as an expression, whose subscripts can run commands.

import type { ArithmeticExpression, Word as Syntax } from "unbash";
import { ANY, isIntegerOrEmpty, NUMBER } from "../../base/text/holes.ts";
import { type Cursor, report, reportShown } from "../state/scope.ts";
import { assignText, isName, lookUp, variableText } from "../state/variables.ts";
import { substitute } from "./subshell.ts";
import { expandParts, expandText } from "./words.ts";

export const COMPARISONS = /^-(eq|ne|lt|le|gt|ge)$/;
const ASSIGNS = /^(\+\+|--|([-+*/%&|^]|<<|>>)?=)$/;

export function evaluateArithmetic(cursor: Cursor, node: ArithmeticExpression | undefined): void {
  if (!node) return;
  cursor.scope.line.budget.spend(1);
  switch (node.type) {
    case "ArithmeticBinary":
      if (node.operator !== "=" || !isPlainName(node.left)) evaluateArithmetic(cursor, node.left);
      evaluateArithmetic(cursor, node.right);
      if (ASSIGNS.test(node.operator)) change(cursor, node.left);
      break;
    case "ArithmeticUnary":
      evaluateArithmetic(cursor, node.operand);
      if (ASSIGNS.test(node.operator)) change(cursor, node.operand);
      break;
    case "ArithmeticTernary":
      for (const part of [node.test, node.consequent, node.alternate]) evaluateArithmetic(cursor, part);
      break;
    case "ArithmeticGroup":
      evaluateArithmetic(cursor, node.expression);
      break;
    case "ArithmeticCommandExpansion":
      evaluateText(cursor, substitute(cursor, node));
      break;
    case "ArithmeticWord":
      evaluateText(cursor, node.parts ? expandParts(cursor, node.parts) : expandPlain(cursor, node.value));
  }
}

/** unbash leaves `$name` in an arithmetic word as text. */
const expandPlain = (cursor: Cursor, text: string): string =>
  text.replace(/\$([A-Za-z_]\w*|[\d#?$!])/g, (_, name: string) =>
    isName(name) && !cursor.state.variables.has(name) ? name : (variableText(cursor, name) ?? ""),
  );

const isPlainName = (node: ArithmeticExpression): boolean => node.type === "ArithmeticWord" && isName(node.value);

function change(cursor: Cursor, target: ArithmeticExpression): void {
  if (target.type !== "ArithmeticWord" || !isName(target.value)) {
    report(cursor.scope, "unfollowed", "arithmetic assigns to a computed name");
    return;
  }
  // The assignment may stand in a branch that is not taken, but then the old value was a number too, or is lost.
  const before = cursor.state.variables.get(target.value)?.items[0]?.text ?? "";
  assignText(cursor, target.value, isIntegerOrEmpty(before) ? NUMBER : ANY);
}

/** Checks text that is evaluated as an expression. */
export function evaluateText(cursor: Cursor, text: string, depth = 0): void {
  if (isIntegerOrEmpty(text.replace(/\s/g, ""))) return;
  const withoutComparisons = text.replaceAll(NUMBER, "0").replace(/[=!<>]=/g, "");
  const simple = /^[\w\s#[\]+*/%<>()!&|^~?:,.-]*$/.test(withoutComparisons) && !/\+\+|--/.test(text);
  if (!simple || depth > 4) {
    report(cursor.scope, "unfollowed", "arithmetic on text that is not known to be a number can run commands");
    if (depth <= 4 && /\$\(|`/.test(text))
      cursor.scope.line.interpreter.runText(cursor.scope, cursor.state, `: "${text}"`);
    return;
  }
  for (const name of text.match(/(?<![\w#])[A-Za-z_]\w*/g) ?? []) {
    const items = lookUp(cursor, name);
    reportShown(cursor.scope, items);
    // The environment is the user's own, so only what the line set can be hostile.
    if (name !== "_" && name !== "BASH_REMATCH" && !cursor.state.variables.has(name)) continue;
    for (const word of items) evaluateText(cursor, word.text, depth + 1);
  }
}

export function checkSubscript(cursor: Cursor, index: Syntax): string {
  const text = expandText(cursor, index);
  if (text !== "@" && text !== "*") evaluateText(cursor, text);
  return text;
}

/** Checks the operand of `-v`, which may have a subscript. */
export function checkName(cursor: Cursor, text: string): void {
  if (!isName(text)) evaluateText(cursor, text);
}
