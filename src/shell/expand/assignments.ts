// Expands the value of an assignment.

import type { Assignment } from "unbash";
import type { Word } from "../state/actions.ts";
import { type Cursor, derivedFromAll, report } from "../state/scope.ts";
import { lookUp, variableText, withFirst } from "../state/variables.ts";
import { checkSubscript } from "./arithmetic.ts";
import { expandText, expandWords } from "./words.ts";

/** The elements that an assignment gives its variable. */
export function assignedItems(cursor: Cursor, node: Assignment): readonly Word[] {
  const { name, value, append, index } = node;
  const before = (): readonly Word[] => lookUp(cursor, name);
  const unknown = (words: readonly Word[]): Word[] => [{ text: derivedFromAll(words), many: true }];
  if (value.type === "ArrayValue") {
    const keyed = value.elements.filter((element) => /^\[.*\]\+?=/s.test(element.text));
    if (keyed.some((element) => !/^\[\d+\]/.test(element.text))) {
      report(cursor.scope, "unfollowed", "array subscripts are evaluated as code");
    }
    const items = [...(append ? before() : []), ...expandWords(cursor, value.elements)];
    return keyed.length > 0 ? unknown(items) : items;
  }
  const text = expandText(cursor, value, "assignment");
  if (index) {
    checkSubscript(cursor, index);
    return unknown([...before(), { text }]);
  }
  const start = append ? (variableText(cursor, name) ?? "") : "";
  return withFirst(cursor, name, start + text);
}
