// The formatter: its layout, and that it changes nothing else.

import { expect, test } from "bun:test";
import fc from "fast-check";
import { format } from "../../../../src/policy/format/index.ts";
import { PolicyError } from "../../../../src/policy/syntax/nodes.ts";
import { printNode } from "../../../../src/policy/syntax/print.ts";
import { readNodes } from "../../../../src/policy/syntax/read.ts";
import { toCore } from "../../../../src/policy/syntax/spellings.ts";

const fmt = (text: string) => format({ file: "p.lisp", text });
const meaning = (text: string) => toCore(readNodes({ file: "p.lisp", text })).map(printNode);

const EXAMPLE = `(define frozen (and (fact? :via/ssh) (fact? [:ssh/host (regex "(^|@)live-")])))

(rule "rm"
  (when frozen (effect :deny "Live hosts are read-only"))
  :effect (effect :allow)
  (check :allow "rm notes.txt"
         :deny  "ssh live-1 sudo rm notes.txt"))

(rule "ssh" (positional [:ssh/host *] . (may-i *)) :effect (effect :deny))
(rule "sudo" (positional . (may-i *)) :effect (effect :deny))
`;

test("the layout does not depend on where lines broke before", () => {
  expect(fmt(EXAMPLE)).toBe(EXAMPLE);
  expect(fmt(EXAMPLE.replace(/\n +/g, "\t"))).toBe(EXAMPLE);
});

test.each([
  ["nothing", " \n\n", ""],
  ["only comments", "\n; a  \n\n\n; b", "; a\n\n; b\n"],
  ["blank lines", "(a)\n\n\n\n(b)(c\n\n)\n\n", "(a)\n\n(b)\n(c)\n"],
  ["CRLF", "; a\r\n(a)\r\n\r\n(b)", "; a\r\n(a)\r\n\r\n(b)\r\n"],
  ["a comment ending a line", '(or "a" ; one\n"b" "c")   ; two', '(or "a" ; one\n    "b" "c") ; two\n'],
  ["a comment ending a form", '(rule "a" x\n;; y\n)', '(rule "a"\n  x\n  ;; y\n  )\n'],
  ["strings as written", '(a "\\d ; \\u{41}" "x\n  y")', '(a "\\d ; \\u{41}"\n   "x\n  y")\n'],
  ["cond", "(cond (a b) (else c))", "(cond\n  (a b)\n  (else c))\n"],
  ["later spellings", '(rule "a"\n; why\n(deny "no"))', '(rule "a"\n  ; why\n  (effect :deny "no"))\n'],
  ["a check's label", '(check (allow "a" "fine") (ask "b"))', '(check :allow "a" ; fine\n       :ask   "b")\n'],
])("%s", (_, before, after) => {
  expect(fmt(before)).toBe(after);
  expect(fmt(after)).toBe(after);
});

test("long runs of strings fill their lines", () => {
  const lines = fmt(`(rule (or ${'"program" '.repeat(40)}) (allow))`).split("\n");
  expect(lines).toHaveLength(6);
  expect(Math.max(...lines.map((line) => line.length))).toBeWithin(110, 121);
});

const gap = fc.constantFrom(" ", " ", " ", " ", " ", "\n", "\t", "\n\n", "\r\n", ' ; c "(\n', "\n;; c\n", "\n\n;c\n\n");
const heads = "rule check cond when if or allow deny authorise redirect parser parameter one with-facts".split(" ");
const leaf = fc.constantFrom(...heads, ":allow", ":effect", ".", "*", "#v", '"a;b"', '"x\ny"', `"${"w".repeat(45)}"`);
const spaced = (item: fc.Arbitrary<string>) =>
  fc.array(fc.tuple(gap, item), { maxLength: 5 }).map((pairs) => pairs.flat().join(""));
const { form } = fc.letrec<{ form: string }>((tie) => ({
  form: fc.oneof(
    { maxDepth: 5 },
    leaf,
    fc.tuple(fc.constantFrom(...heads), spaced(tie("form")), gap).map((parts) => `(${parts.join("")})`),
    spaced(tie("form")).map((inner) => (inner.length % 2 ? `(${inner})` : `[${inner}]`)),
  ),
}));

function roundTrips(text: string): void {
  let before: string[];
  try {
    before = meaning(text);
  } catch (error) {
    expect(error).toBeInstanceOf(PolicyError);
    return;
  }
  const once = fmt(text);
  expect(meaning(once)).toEqual(before);
  expect(once.match(/; ?c/g)?.length).toBe(text.match(/; ?c/g)?.length);
  expect(fmt(once)).toBe(once);
}

test("random policies keep their meaning and comments, and format once and for all", () => {
  fc.assert(fc.property(spaced(form), roundTrips), { seed: 1, numRuns: 2000 });
});

test("damaged text is refused with a position, or round-trips", () => {
  const junk = fc.constantFrom(...'()[]";\\\n\r\f\0\xa0\u201c\ufeff\udc80é', "\\u{", "");
  const damage = fc.array(fc.tuple(fc.nat(EXAMPLE.length), fc.nat(3), junk), { maxLength: 4 });
  const damaged = damage.map((edits) =>
    edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), EXAMPLE),
  );
  fc.assert(fc.property(damaged, roundTrips), { seed: 1, numRuns: 3000 });
});
