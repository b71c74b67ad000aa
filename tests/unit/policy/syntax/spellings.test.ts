// Later spellings and the core forms they become.

import { expect, test } from "bun:test";
import type { Group } from "../../../../src/policy/syntax/nodes.ts";
import { printNode } from "../../../../src/policy/syntax/print.ts";
import { lineOf } from "../../../../src/policy/syntax/problem.ts";
import { readNodes } from "../../../../src/policy/syntax/read.ts";
import { toCore } from "../../../../src/policy/syntax/spellings.ts";

const nodes = (text: string) => readNodes({ file: "p.lisp", text });

test.each([
  ['(rule "x" (if p (deny "no") (allow)))', '(rule "x" (if p (effect :deny "no") (effect :allow)))'],
  ['(rule "x" (cond (deny (ask))))', '(rule "x" (cond (deny (effect :ask))))'],
  ['(check (allow "a" "why") :ask "b")', '(check :allow "a" :ask "b")'],
  [
    '(rule "x" (check (with-facts [[:k]] (with-env ["A"] (deny "a")))))',
    '(rule "x" (check (with-facts [[:k]] (with-env ["A"] :deny "a"))))',
  ],
  ['(rule "x" (authorise #cmd) (parameter "c" (authorise)))', '(rule "x" (may-i #cmd) (parameter "c" (may-i *)))'],
  [
    '(parser "x" (parameter "a" (one #a)) (parameter "b" (last #b)) (parameter "c" (command #c)))',
    '(parser "x" (parameter "a" #a) (parameter "b" #b) (parameter "c" #c))',
  ],
  ["(redirect (ask))", "(path * (when (access :redirect) (effect :ask)))"],
  ['(redirect (regex "^/tmp") (allow))', '(path (regex "^/tmp") (when (access :redirect) (effect :allow)))'],
  ['(env "A" (when (scope export) (deny)))', '(env "A" (when (scope export) (effect :deny)))'],
])("%s", (later, core) => {
  expect(toCore(nodes(later)).map(printNode)).toEqual([core]);
  const canonical = nodes(core);
  expect(toCore(canonical)[0]).toBe(canonical[0]);
});

test("a rewritten node keeps its line", () => {
  const [rule] = toCore(nodes('(rule "x"\n\n  (deny))')) as Group[];
  expect(rule?.items.map(lineOf)).toEqual([1, 1, 3]);
});
