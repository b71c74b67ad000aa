// The regex engine against the native one, and against every kind of filling for holes.

import { expect, test } from "bun:test";
import fc from "fast-check";
import picomatch from "picomatch";
import { Budget, LimitError } from "../../../../src/base/limits.ts";
import { cellsOf } from "../../../../src/base/regex/cells.ts";
import { matchRegex, type Regex, translateRegex } from "../../../../src/base/regex/index.ts";
import { compileProgram, runProgram } from "../../../../src/base/regex/machine.ts";
import { parseRegex } from "../../../../src/base/regex/parse.ts";
import { ANY, BELOW, NAME, NUMBER, SEGMENT, TOKEN, TRACKED } from "../../../../src/base/text/holes.ts";
import { MAYBE, NO, type Truth, truth, YES } from "../../../../src/base/truth.ts";

const match = (pattern: string, text: string): Truth => matchRegex(translateRegex(pattern), text, new Budget());
/** Without the native fast path. */
const machine = (regex: Regex, text: string): Truth =>
  runProgram(
    compileProgram(parseRegex(regex), regex.flags),
    cellsOf(text, regex.flags.includes("u")),
    false,
    new Budget(),
  );

test.each([
  ["(?i)^live", "LIVE-1", "alive"],
  ["^(?i)live", "LIVE", "alive"],
  ["(?s)a.b", "a\nb", "ab"],
  ["(?m)\\Aa$", "a\nb", "b\na"],
  ["(?m)a\\z", "b\na", "a\nb"],
  ["(?x) a \\  b # why\n c", "a bc", "abc"],
  ["(?P<user>\\w+)@", "me@x", "@x"],
  ["^[[:alpha:][:digit:]_]+$", "a1_", "a-"],
  ["^[^[:punct:]]$", "a", "["],
  ["^[]a]$", "]", "b"],
  ["[*?[]", "[", "a"],
  ["^\\p{Greek}\\pL\\-\\x{1F600}$", "αb-😀", "ab-😀"],
  ["^${x}|a{,2}b{2}", "bb", "ab"],
  ["\\<rm\\>", "a rm b", "form"],
  ["(?<!no-)verify", "--verify", "--no-verify"],
])("%j matches %j and not %j", (pattern, hit, miss) => {
  expect([match(pattern, hit), match(pattern, miss)]).toEqual([YES, NO]);
});

test.each([
  ["(a", "invalid regex"],
  ["a\\", "invalid regex"],
  ["[a", "invalid regex"],
  ["(a)\\1", "back-references"],
  ["a(?i)b", "at the start"],
  ["(?q)a", 'flag "q"'],
  ["(?>a)", "not supported"],
  ["\\Q.\\E", "escape \\Q"],
  ["[[:nope:]]", "no class"],
  ["[a-z&&[^x]]", "nested or intersected"],
  ["(a{999}){999}", "too large"],
  [`${"(".repeat(200)}${")".repeat(200)}`, "nest"],
])("rejects %j", (pattern, message) => {
  expect(() => translateRegex(pattern)).toThrow(message);
});

test.each<[string, string, Truth]>([
  ["^live-", `live-${ANY}`, YES],
  ["^live-", `dev-${ANY}`, NO],
  ["^live-", `li${ANY}`, MAYBE],
  ["^src/.*$", `src/${ANY}`, MAYBE],
  ["^src/.*$", `src/${TOKEN}`, YES],
  ["(?s)^src/.*$", `src/${ANY}`, YES],
  ["^\\d+$", NUMBER, YES],
  ["^\\d$", NUMBER, MAYBE],
  ["\\.pem$", `${ANY}.ts`, NO],
  ["\\.pem$", `${ANY}.pem`, YES],
  ["\\bprod\\b", `${ANY} prod ${ANY}`, YES],
  ["\\bprod\\b", `prod${NUMBER}`, NO],
  ["^[^/]*$", SEGMENT, YES],
  ["^(?!.*/)", NAME, YES],
  ...[NAME, TOKEN, TRACKED, NUMBER].map((hole): [string, string, Truth] => ["^-", hole, NO]),
  ["^-", SEGMENT, MAYBE],
])("%j on %j", (pattern, text, expected) => {
  expect(match(pattern, text)).toBe(expected);
});

test("patterns that stall a backtracking engine are answered, or refused by the budget", () => {
  for (const pattern of ["^(a+)+$", "(a|a)*b", "(.*){20}b", "a*a*a*a*a*b", "^(?=(a*)*b)", "(?<=b(a|aa)*)"]) {
    for (const length of [25, 5000]) expect(match(pattern, `${"a".repeat(length)}!`)).toBe(NO);
  }
  expect(match("(curl|wget).*x", `${"a".repeat(1_000_000)}wget x`)).toBe(YES);
  expect(() => match("(a?){900}b", "a".repeat(1_000_000))).toThrow(LimitError);
});

const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 5, depthSize: "large" },
    fc.constantFrom(..."ab1-/.é^$", "\\d", "\\w", "\\S", "[^/]", "[a-k]", "[^é]", "\\b", "\\B", "\\n", ".*", ""),
    fc.array(tie("pattern"), { minLength: 2, maxLength: 3 }).map((parts) => parts.join("")),
    fc.tuple(tie("pattern"), tie("pattern")).map(([a, b]) => `(${a}|${b})`),
    fc
      .tuple(tie("pattern"), fc.constantFrom("*", "+", "?", "*?", "{2}", "{0,2}", "{2,}"))
      .map(([a, sign]) => `(?:${a})${sign}`),
    fc.tuple(fc.constantFrom("=", "!", "<=", "<!"), tie("pattern")).map(([kind, a]) => `(?${kind}${a})`),
  ),
}));
const regexes = fc.record({ source: pattern, flags: fc.constantFrom("", "i", "m", "s", "iu") });
const textOf = (chars: string, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...chars), minLength, maxLength: minLength + 3 });
const LETTERS = "abA1-/. \né\u212a";
const SEEDED = { seed: 1, numRuns: 4000 };

test("agrees with the native engine on known text", () => {
  fc.assert(
    fc.property(regexes, textOf(LETTERS), textOf("ab"), (regex, a, b) => {
      const expected = truth(new RegExp(regex.source, regex.flags).test(a + b));
      return machine(regex, a + b) === expected && matchRegex(regex, a + b, new Budget()) === expected;
    }),
    SEEDED,
  );
});

test("agrees with the native engine on globs", () => {
  const globs = ["**/*.pem", "src/**", "**/{a,b}/*", "!(a).pem", "**/.a*", "[!a]?/+(a|b)"];
  const paths = fc.array(fc.constantFrom("a", "b", "/", ".", "src", ".pem"), { maxLength: 7 });
  fc.assert(
    fc.property(fc.constantFrom(...globs), fc.boolean(), paths, (glob, dot, parts) => {
      const regex = picomatch.makeRe(glob, { dot });
      return machine(regex, parts.join("")) === truth(regex.test(parts.join("")));
    }),
    SEEDED,
  );
});

test("a yes or no holds for every filling", () => {
  const headed = (first: string, rest: string) =>
    fc.tuple(fc.constantFrom(...first), textOf(rest)).map((p) => p.join(""));
  const fillings: [string, fc.Arbitrary<string>][] = [
    [ANY, textOf(LETTERS)],
    [BELOW, textOf("ab/.")],
    [NUMBER, textOf("17", 1)],
    [NAME, headed("aA1", "ab1-.")],
    [TOKEN, headed("a1/é", "ab1-/.é")],
    [SEGMENT, textOf("ab1-. \né")],
    [TRACKED, headed("a1. ", LETTERS)],
  ];
  const piece = fc.oneof(
    fc.constantFrom(...LETTERS).map((char) => ({ hole: char, fills: Array<string>(8).fill(char) })),
    fc.oneof(
      ...fillings.map(([hole, fill]) =>
        fc.array(fill, { minLength: 8, maxLength: 8 }).map((fills) => ({ hole, fills })),
      ),
    ),
  );
  fc.assert(
    fc.property(regexes, fc.array(piece, { maxLength: 4 }), (regex, pieces) => {
      const answer = matchRegex(regex, pieces.map(({ hole }) => hole).join(""), new Budget());
      const native = new RegExp(regex.source, regex.flags);
      const filled = Array.from({ length: 8 }, (_, i) => pieces.map(({ fills }) => fills[i]).join(""));
      return answer === MAYBE || filled.every((text) => truth(native.test(text)) === answer);
    }),
    SEEDED,
  );
});
