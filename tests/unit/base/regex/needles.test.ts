import { expect, test } from "bun:test";
import fc from "fast-check";
import { lacksAll, needlesOf } from "../../../../src/base/regex/needles.ts";

test.each([
  ["/\\.(Git|husky)(/|$)", ["git", "husky"]],
  ["^ab?cd+e$", ["e"]],
  ["(?!never)x*", undefined],
  ["\\056", undefined],
  ["key|[a-z]", undefined],
  ["^/[^/]+$", undefined],
])("the needles of %s", (source, needles) => {
  expect(needlesOf({ source, flags: "" })).toEqual(needles);
});

test("no text that matches is ruled out", () => {
  const { regex } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("a", "B", "s", ".", "\\.", "/", "\\w", "[ab]", "\\x61"),
      fc.tuple(fc.constantFrom("(", "(?:"), tie("regex")).map(([open, body]) => `${open}${body})`),
    ),
    term: fc.oneof(
      fc.tuple(tie("atom"), fc.constantFrom("", "", "", "?", "*", "+", "{0,2}", "{2}")).map((parts) => parts.join("")),
      fc.constantFrom("a", "B", "^", "$", "\\b", "(?!a)", "(?=b)", "(?<!s)"),
    ),
    regex: fc
      .array(fc.array(tie("term"), { maxLength: 4 }), { minLength: 1, maxLength: 2 })
      .map((choices) => choices.map((terms) => terms.join("")).join("|")),
  }));
  const texts = fc.array(fc.string({ unit: fc.constantFrom(..."aAbBsſ./"), maxLength: 6 }), { minLength: 20 });
  const property = fc.property(regex, fc.constantFrom("", "i", "iu"), texts, (source, flags, samples) => {
    const needles = needlesOf({ source, flags });
    const ruledOut = samples.filter((text) => needles && lacksAll(needles, text));
    expect(ruledOut.filter((text) => new RegExp(source, flags).test(text))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
