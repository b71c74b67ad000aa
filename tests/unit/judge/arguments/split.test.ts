import { expect, test } from "bun:test";
import { truth } from "../../../../src/base/truth.ts";
import { type SplitSettings, splitArguments } from "../../../../src/judge/arguments/split.ts";
import { EDITS, judgeWith } from "../../../support/judge.ts";

const PARSER = { options: "-n= -e=#pattern -v --context=? --output=#out" };

const split = (line: string, settings: SplitSettings = { doubtsValues: true }) =>
  splitArguments(
    PARSER,
    ["tool", ...line.split(" ")].map((text) => ({ text })),
    (pattern, text) => truth(pattern === text),
    settings,
  );

/** Each reading as its options, then its operands. */
const shown = (line: string, settings?: SplitSettings): string[] =>
  split(line, settings).map(({ options, operands }) =>
    [...options.map(({ names }) => names[0]), "|", ...operands.map(({ text }) => text)].join(" "),
  );

test.each([
  ["--context 10 a", ["context | a", "context | 10 a"]],
  ["--context=10 a", ["context | a"]],
  ["--context -v a", ["context | a", "context v | a"]],
  ["-n --output a", ["n | a", "n output |"]],
  ["-n --other a", ["n | a", "n other | a", "n other |"]],
  ["-e -v a", ["e | a", "e v | a"]],
  ["-e --other a", ["e | a"]],
  ["-n -5 a", ["n | a"]],
  ["-n - a", ["n | a"]],
])("%s has these readings", (line, readings) => expect(shown(line).sort()).toEqual([...readings].sort()));

test("a person's parser is believed about values", () => expect(shown("-n -v a", {})).toEqual(["n | a"]));

test("past the limit on readings, any option may be there", () => {
  expect(split(`${"-n -v ".repeat(6)}a`).every(({ unsure }) => unsure)).toBe(true);
  expect(split(`${"--context -v ".repeat(6)}a`).every(({ unsure }) => unsure)).toBe(true);
});

test.each([
  ["git log -n --output=.git/config", "ask", "guard"],
  ["pnpm remove --reporter -g left-pad", "ask", "unmatched"],
  ["grep -e -v README.md", "allow", "default"],
  ["rg -e --frozen-lockfile src", "allow", "default"],
  ["git commit -m '- item'", "allow", "default"],
  ["git commit -m '--amend is no longer used'", "allow", "default"],
  ["head -n -5 README.md", "allow", "default"],
  ["find . -mtime -1", "allow", "default"],
])("%s: %s from %s", (command, decision, source) =>
  expect(judgeWith()(command, { facts: [EDITS] })).toMatchObject({ decision, source }),
);
