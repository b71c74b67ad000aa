// Problems, their excerpts and hints, and inert text.

import { expect, test } from "bun:test";
import { oneLine, printable } from "../../../../src/base/text/printable.ts";
import { describeProblem } from "../../../../src/policy/syntax/describe.ts";
import { didYouMean, lineOf, problemAt } from "../../../../src/policy/syntax/problem.ts";

function at(text: string, word: string) {
  const start = text.indexOf(word);
  return { source: { file: "p.lisp", text }, start, end: start + word.length };
}

test("describes a problem with its place, excerpt and hint", () => {
  const problem = problemAt(at('(a)\r\n\t(rul "x")\r\n', "rul"), "unknown form", didYouMean("rul", ["load", "rule"]));
  expect(describeProblem(problem)).toBe(
    'p.lisp:2:3: unknown form\n    (rul "x")\n     ^^^\n  hint: did you mean "rule"?',
  );
});

test("counts every kind of line end", () => {
  expect([..."abcd"].map((word) => lineOf(at("a\nb\r\nc\rd", word)))).toEqual([1, 2, 3, 4]);
});

test("an excerpt of a long, hostile line is short and inert, and its caret is in place", () => {
  const { excerpt } = problemAt(at(`${"x".repeat(9000)}\u001b[2J\there${"y".repeat(9000)}`, "here"), "m");
  const [line = "", carets = ""] = excerpt.split("\n");
  expect(line.length).toBeLessThan(140);
  expect(line).not.toContain("\u001b");
  expect(carets).toBe(`${" ".repeat(line.indexOf("here"))}^^^^`);
});

test("suggests only what is near", () => {
  expect(didYouMean("ruel", new Set(["rule"]))).toBe('did you mean "rule"?');
  expect(didYouMean("banana", ["rule", "define"])).toBeUndefined();
});

test("printable and oneLine", () => {
  expect(printable("a\u001b[0m\r\n\t\u202e😀")).toBe("a\\u{1b}[0m\\r\n\t\\u{202e}😀");
  expect(oneLine(" a\r\n  b\tc\n", 20)).toBe("a b c");
  expect(oneLine("abcde", 5)).toBe("abcde");
  expect(oneLine("abcdef", 5)).toBe("abcd…");
  expect(oneLine("abc😀d", 5)).toBe("abc…");
});
