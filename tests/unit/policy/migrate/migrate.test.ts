// What version 1 text becomes.

import { expect, test } from "bun:test";
import { isVersion1, migrateNodes, migrateTexts } from "../../../../src/policy/migrate/index.ts";
import { printNode } from "../../../../src/policy/syntax/print.ts";
import { readNodes } from "../../../../src/policy/syntax/read.ts";

const migrate = (text: string) => migrateTexts([{ file: "p.lisp", text }])[0] ?? "";
const nodes = (text: string) => readNodes({ file: "p.lisp", text });

test.each([
  ['(rule (command (oneof "a" "b")) (allow "why"))', '(rule (or "a" "b") (effect :allow "why"))'],
  ["(defcontext ci (has :ci))", "(define ci (fact? :ci))"],
  [
    '(rule (command "a") (context ci) (args (and (positional "x") (forbidden "-f"))) (effect :ask))',
    '(rule "a" (when (and ci (positional "x") (forbidden "-f")) (effect :ask)))',
  ],
  [
    '(rule (command "a") (args (if (anywhere "-f") (effect :deny) (effect :allow))))',
    '(rule "a" (if (anywhere "-f") (effect :deny) (effect :allow)))',
  ],
  [
    '(rule (command "a") (args (and (when (anywhere "-f") (effect :deny)) (positional "x"))))',
    '(rule "a" (when (and (positional "x") (anywhere "-f")) (effect :deny)))',
  ],
  [
    '(rule (command "a") (args (or (positional "x") (when (anywhere "-f") (effect :deny)))))',
    '(rule "a" (when (and (not (positional "x")) (anywhere "-f")) (effect :deny)))',
  ],
  [
    '(rule (command "a") (args (exact (cond ("x" (effect :allow)) (else (effect :ask))))))',
    '(rule "a" (cond ((exact "x") (effect :allow)) ((exact *) (effect :ask))))',
  ],
  ['(wrapper "nohup" :command+args)', '(rule "nohup" (positional . (may-i *)))'],
  ['(wrapper "nohup" after-flags)', '(rule "nohup" (positional . (may-i *)))'],
  ['(wrapper "ssh" (positional [:h *] :command+args))', '(rule "ssh" (positional [:h *] . (may-i *)))'],
  [
    '(rule (command "a") (args (exact)) (effect :ask)) (rule (command "a") (effect :allow))',
    '(rule "a" (when (exact) (effect :ask))) (rule "a" (effect :allow))',
  ],
])("%s", (old, expected) => {
  expect(isVersion1(nodes(old))).toBe(true);
  expect(
    migrateNodes([nodes(old)])[0]
      ?.map(printNode)
      .join(" "),
  ).toBe(expected);
  expect(nodes(migrate(old)).map(printNode).join(" ")).toBe(expected);
  expect(isVersion1(nodes(expected))).toBe(false);
});

test("rules whose order mattered become one, with their comments and checks", () => {
  const old = `;;; Git

;; Reading is fine.
(rule (command "git")
      (args (positional "log")) ; any range
      (effect :allow)
      ;; Keep this passing.
      (check :allow "git log"))

(rule   "ls"   (allow)) ; untouched

;; The rest needs a look.
(rule (command (or "git" "hg")) (effect :ask)) ; for now
`;
  const expected = `;;; Git

(rule   "ls"   (allow)) ; untouched

(rule (or "git" "hg")
  ;; Reading is fine.
  (when (and (program "git") (positional "log")) ; any range
    (effect :allow))
  ;; The rest needs a look.
  (effect :ask) ; for now
  ;; Keep this passing.
  (check :allow "git log"))
`;
  expect(migrate(old)).toBe(expected);
  expect(migrate(old.replaceAll("\n", "\r\n"))).toBe(expected.replaceAll("\n", "\r\n"));
  expect(migrate(expected)).toBe(expected);
});

test.each([
  ['(rule (command "a"))', "no effect"],
  ['(rule (command "a") (arg (exact)) (effect :allow))', "not part of a version 1 rule"],
  ['(rule (command "a") (args (exact)) (args (exact "x")) (effect :allow))', "already has"],
  ['(rule (command "a") (args (positional (? (when "x" (effect :deny))))))', "cannot be converted"],
  ['(wrapper "a" (positional "x"))', "where its command starts"],
])("%s is refused", (old, message) => {
  expect(() => migrate(old)).toThrow(message);
});
