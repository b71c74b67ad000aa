// The reader, its errors, and the printer that inverts it.

import { expect, test } from "bun:test";
import fc from "fast-check";
import { PolicyError, type Problem } from "../../../../src/policy/syntax/nodes.ts";
import { printNode, quoteString } from "../../../../src/policy/syntax/print.ts";
import { readNodes } from "../../../../src/policy/syntax/read.ts";

const nodes = (text: string) => readNodes({ file: "p.lisp", text });

function problem(text: string): Problem | undefined {
  try {
    nodes(text);
  } catch (error) {
    if (error instanceof PolicyError) return error.problem;
    throw error;
  }
}

test("reads lists, vectors, atoms and strings, with their places", () => {
  const [rule] = nodes('; why “not”\r\n(rule\t"a;b" [:k *] . #v) ; end');
  expect(rule && printNode(rule)).toBe('(rule "a;b" [:k *] . #v)');
  expect(rule).toMatchObject({ start: 13, end: 37 });
  expect(nodes("; old Mac\r(a)")).toHaveLength(1);
});

test.each([
  [String.raw`"\\ \" \n \t \r \u{1F600}"`, '\\ " \n \t \r 😀'],
  [String.raw`"\d+\.x\u0041\\n"`, String.raw`\d+\.x\u0041\n`],
  ['"a\r\nb\\\r\nc"', "a\nb\\\nc"],
  ['"“\u00a0”"', "“\u00a0”"],
])("string %j", (literal, text) => {
  expect(nodes(literal)).toMatchObject([{ type: "string", text }]);
});

test.each([
  ['(a)\n(rule "x"\n  (b)\n(c)', 2, 1, "never closed"],
  ["(a))", 1, 4, "closes nothing"],
  ["(a\n [b)", 2, 4, 'expected "]" to close the "[" on line 2'],
  ['(a "b)\n(c "d")\n(e "f")', 1, 4, "string is never closed"],
  ["(a “b”)", 1, 4, "curly quote"],
  ['(a "b”)\n(c "d")', 1, 6, "curly quote"],
  ['(a\u00a0"b")', 1, 3, "non-breaking space"],
  ["(a \u200b)", 1, 4, "zero-width space"],
  ["(a\u3000b)", 1, 3, "unusual space"],
  ["(a \u001b)", 1, 4, "control character"],
  ['\n"caf\udce9"', 2, 5, "line 2 holds a byte (0xE9)"],
  ['"\\u{110000}"', 1, 2, "names no character"],
  ["(".repeat(100_000), 1, 101, "nesting limit"],
])("fault %#", (text, line, column, message) => {
  expect(problem(text)).toMatchObject({ line, column, message: expect.stringContaining(message) });
});

test("an unclosed form says where it should have ended", () => {
  expect(problem("(a\n  (b)\n\n(c)")?.hint).toBe('a ")" is missing before line 4');
});

test("quoteString is inert and reads back exactly", () => {
  const unit = fc.oneof(
    fc.constantFrom(...'\\"nu{}1\r\n\t\u001b\u202e'),
    fc.nat(0xffff).map((code) => String.fromCharCode(code)),
  );
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      expect(quoteString(text)).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
      expect(nodes(quoteString(text))).toMatchObject([{ text }]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("any text is read or refused with a problem", () => {
  const unit = fc.constantFrom(...'()[]"";\\ \n\rau{}“\u00a0\0😀', "\udce9");
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 40 }), (text) => void problem(text)),
    { seed: 1, numRuns: 5000 },
  );
});
