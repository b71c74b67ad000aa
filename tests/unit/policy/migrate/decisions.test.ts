// A migration keeps every decision: random version 1 policies, under a reference evaluator and under the engine.

import { expect, test } from "bun:test";
import fc from "fast-check";
import { isVersion1, migrateNodes, migrateTexts } from "../../../../src/policy/migrate/index.ts";
import { headOf, type Node, type Source } from "../../../../src/policy/syntax/nodes.ts";
import { printNode } from "../../../../src/policy/syntax/print.ts";
import { readNodes } from "../../../../src/policy/syntax/read.ts";
import { judgeWith } from "../../../support/judge.ts";
import { decide } from "../../../support/version1.ts";

const one = <T>(...values: T[]) => fc.constantFrom(...values);
const form = (head: string, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((texts) => `(${[head, ...texts].filter(Boolean).join(" ")})`);
const several = (item: fc.Arbitrary<string>, most = 2) =>
  fc.array(item, { minLength: 1, maxLength: most }).map((texts) => texts.join(" "));
const maybe = (item: fc.Arbitrary<string>) => fc.oneof(one(""), item);

const effect = one("(effect :allow)", '(allow "why")', "(effect :ask)", '(effect :ask "why")', "(effect :deny)");
const value = one('"x"', '"y"', "*", '(oneof "x" "z")', '(regex "^[yz]$")', '(not "x")');
const word = one('"x"', '"y"', '"-f"', '"-r"');

const branching = (test: fc.Arbitrary<string>, outcome: fc.Arbitrary<string>) =>
  fc.oneof(
    form("cond", several(form("", test, outcome)), maybe(form("else", outcome))),
    form("if", test, outcome, maybe(outcome)),
    form("when", test, outcome),
    form("unless", test, outcome),
  );
const logic = (leaf: fc.Arbitrary<string>) =>
  fc.oneof(leaf, leaf, form("and", several(leaf)), form("or", several(leaf)), form("not", leaf));

const pattern = fc.oneof(
  form("positional", several(value)),
  form("exact", maybe(several(value))),
  form("anywhere", several(word)),
  form("forbidden", word),
);
const deciding = fc.oneof(
  branching(logic(pattern), effect),
  branching(pattern, fc.oneof(effect, branching(pattern, effect))),
  form("positional", maybe(value), branching(value, effect)),
  form("exact", branching(value, effect), maybe(value)),
);
const context = logic(one("(has :k)", '(has [:v "1"])', "named", "(has :via/wrap)", '(has [:host "x"])'));
const program = one('"aa"', '"aa"', '"bb"', '(oneof "aa" "bb")', '(regex "^(aa|wrap)$")', '"wrap"', '"mark"');
const head = [form("command", program), maybe(form("context", context))];
const rule = fc.oneof(
  form("rule", ...head, maybe(form("args", logic(pattern))), effect),
  form("rule", ...head, form("args", form("or", maybe(pattern), logic(deciding), maybe(pattern))), effect),
  form("rule", ...head, form("args", form("or", maybe(pattern), deciding))),
  form("rule", ...head, form("args", form("and", deciding, fc.oneof(pattern, deciding))), maybe(effect)),
);
const wrapper = one(
  '(wrapper "wrap" :command+args)',
  '(wrapper "wrap" after-flags)',
  '(wrapper "wrap" (positional "x" :command+args))',
  '(wrapper "wrap" (positional [:host *] :command+args))',
  '(wrapper "mark" (positional "x") (flag "--" :command+args))',
  '(wrapper "mark" (positional "y") (after "--"))',
  '(wrapper "mark" (positional [:host "x"]) (after "--"))',
);
const file = fc
  .array(fc.oneof(rule, rule, rule, wrapper), { maxLength: 3 })
  .map((forms) => forms.map((text) => `; above\n${text} ; beside\n`).join(""));

// Options come last, where none can be taken to have a value.
const call = fc
  .tuple(one("aa", "aa", "bb"), fc.array(one("x", "y", "z"), { maxLength: 2 }), one("", "", "-f", "-r", "-rf"))
  .map((parts) => parts.flat().filter(Boolean).join(" "));
const command = fc.oneof(
  call,
  fc
    .tuple(one("wrap", "wrap x", "wrap y", "mark x --", "mark y --", "mark z --", "mark x"), call)
    .map((parts) => parts.join(" ")),
  one("wrap", "wrap x", "mark x", "mark x --"),
);
const trials = fc.array(fc.tuple(command, fc.subarray([":k", ":v=1"])), { minLength: 25, maxLength: 25 });

const PRELUDE = '(defaults :off)\n(defcontext named (or (has :k) (has [:v "1"])))\n';
const printed = (nodes: readonly Node[]) => nodes.map(printNode);
const texts = (all: string[]): Source[] => all.map((text, i) => ({ file: `${i}.lisp`, text }));

test("a policy and its migration decide alike", () => {
  const property = fc.property(file, file, file, trials, (before, included, after, commands) => {
    const sources = texts([`${PRELUDE}${before}(load "1.lisp")\n${after}`, included]);
    const loaded = () => sources.slice(1);
    const migrated = migrateTexts(sources, loaded);
    const [main = [], other = []] = sources.map(readNodes);
    const old = main.flatMap((node) => (headOf(node) === "load" ? other : node));

    const judge = judgeWith(migrated.join("\n").replace('(load "1.lisp")', ""));
    for (const [line, facts] of commands) {
      const { decision, source } = judge(line, { facts });
      expect([line, facts, source === "unmatched" ? source : decision]).toEqual([
        line,
        facts,
        decide(old, line, facts),
      ]);
    }

    const again = texts(migrated).map(readNodes);
    expect(again.some(isVersion1)).toBe(false);
    expect(migrateTexts(texts(migrated))).toEqual(migrated);
    expect(migrateNodes([main, other], loaded).map(printed)).toEqual(again.map(printed));
    for (const comment of ["; above", "; beside"]) {
      expect(migrated.join().split(comment).length - 1).toBe(old.length - 2);
    }
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 500), includeErrorInReport: true });
}, 600_000);
