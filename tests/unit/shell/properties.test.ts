// Changes to a line or a policy that must never loosen a verdict. PROPERTY_RUNS=20000 is the long mode.

import { expect, test } from "bun:test";
import fc from "fast-check";
import { parse } from "unbash";
import { strictness } from "../../../src/judge/model/verdict.ts";
import { BUILT_IN, EDITS, judgeWith, PLAN } from "../../support/judge.ts";
import { lines, singleQuoted } from "../../support/lines.ts";

const numRuns = Number(process.env.PROPERTY_RUNS ?? 500);
const options = { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns };
const TIME = 3_600_000;

// Rules about the stubs give random lines all four verdicts.
const judge = judgeWith(`
  (rule (or "p" "q" "out") (effect :allow))
  (rule "p" (when (anywhere "yz") (effect :ask)))
  (rule "q" (when (anywhere "-r") (effect :deny)))`);

const checked = BUILT_IN.checks.map(({ command }) => command);
const commands = fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...checked) }, { weight: 1, arbitrary: lines });
const modes = fc.constantFrom([EDITS], [EDITS], [], [PLAN]);

/** allow < unmatched < ask < deny */
const RANKS = [0, 1, 2, 2, 2, 3, 3];

function neverLoosens(before: string, after: string, facts: string[]): void {
  const [first, second] = [judge(before, { facts }), judge(after, { facts })];
  const isLooser = (RANKS[strictness(second)] as number) < (RANKS[strictness(first)] as number);
  expect(isLooser, `${first.decision} (${first.reason}) became ${second.decision} (${second.reason}): ${after}`).toBe(
    false,
  );
}

/** The words of a line that is one call, with no expansion, redirect or variable. */
function plainWords(line: string): string[] | undefined {
  if (!/^(?:[\w./:@%+,=-]|'[^']*'| )+$/.test(line) || /^\w+\+?=/.test(line) || parse(line).errors?.length) return;
  const words = line.match(/(?:[^ ']|'[^']*')+/g)?.map((word) => word.replaceAll("'", ""));
  return /^(?:time|coproc)$/.test(words?.[0] ?? "") ? undefined : words;
}
const calls = fc.constantFrom(...checked.filter((line) => plainWords(line)));

const QUOTINGS = [
  singleQuoted,
  (word: string) => `"${word.replace(/["$`\\]/g, "\\$&")}"`,
  (word: string) => word.replace(/[^\n]/gu, "\\$&").replaceAll("\n", "'\n'") || "''",
  (word: string) => `$'${word.replace(/[ -~]/g, (char) => `\\x${char.charCodeAt(0).toString(16)}`)}'`,
  (word: string) => `${singleQuoted(word.slice(0, 1))}""${singleQuoted(word.slice(1))}`,
];

test(
  "appending a command that changes no shell state",
  () => {
    const appended = fc.constantFrom(
      "true",
      "ls src",
      "echo done",
      "git status",
      "cat README.md | wc -l",
      "frobnicate",
    );
    const property = fc.property(
      commands,
      fc.constantFrom("\n", "; ", " && ", " || "),
      appended,
      modes,
      (line, glue, next, facts) => {
        // On the same line, it could become part of a comment or of a heredoc's last line.
        const isOpen = /#|<<|[&;\\]\s*$/.test(line);
        neverLoosens(line, line + (isOpen ? "\n\n" : glue) + next, facts);
      },
    );
    fc.assert(property, options);
  },
  TIME,
);

test(
  "quoting the words another way",
  () => {
    const styles = fc.array(fc.constantFrom(...QUOTINGS), { minLength: 1, maxLength: 4 });
    const property = fc.property(calls, styles, modes, (line, quotings, facts) => {
      const words = plainWords(line)?.map((word, at) => quotings[at % quotings.length]?.(word)) ?? [];
      neverLoosens(line, words.join(" "), facts);
    });
    fc.assert(property, options);
  },
  TIME,
);

test(
  "wrapping a line in a shell",
  () => {
    const shells = fc.constantFrom("sh -c", "bash -c", "env bash -c", "timeout 5 sh -c");
    const property = fc.property(commands, shells, modes, (line, shell, facts) =>
      neverLoosens(line, `${shell} ${singleQuoted(line)} "$0" "$@"`, facts),
    );
    fc.assert(property, options);
  },
  TIME,
);

test(
  "wrapping a call in env or timeout",
  () => {
    const wrappers = fc.constantFrom("env", "env CI=1", "timeout 5", "timeout -s KILL 5 env");
    const property = fc.property(calls, wrappers, modes, (line, wrapper, facts) =>
      neverLoosens(line, `${wrapper} ${line}`, facts),
    );
    fc.assert(property, options);
  },
  TIME,
);

const RULES = [
  '(rule "git" (effect :allow))',
  '(rule "git" (when (positional "push") (effect :deny)))',
  '(rule "git" (when (anywhere "--force" "-f") (effect :ask)))',
  '(rule (or "rm" "cat" "ls") (effect :allow))',
  '(rule "rm" (when (flag "r") (effect :ask)))',
  '(rule (regex "^(npm|docker|kubectl|p|q)$") (effect :allow))',
  '(rule (regex "^[a-f]") (when (anywhere (regex "^-")) (effect :ask)))',
  '(rule * (when (anywhere "README.md" "yz") (effect :deny)))',
  '(rule (or "sudo" "ssh" "env") (effect :allow))',
  '(path (regex "\\\\.md$") (effect :ask))',
  "(path (in :temp) (effect :allow))",
  "(env * (effect :allow))",
  '(env "PATH" (effect :deny))',
];

test(
  "the order of rules",
  () => {
    const policies = fc.shuffledSubarray(RULES, { minLength: 2 });
    const property = fc.property(policies, fc.array(commands, { minLength: 10, maxLength: 10 }), (rules, sample) => {
      const [shuffled, sorted] = [rules, rules.toSorted()].map((order) => {
        const judgeInOrder = judgeWith(order.join("\n"));
        return sample.map((line) => judgeInOrder(line)).map(({ decision, source }) => [decision, source]);
      });
      expect(shuffled).toEqual(sorted);
    });
    fc.assert(property, { ...options, numRuns: numRuns / 10 });
  },
  TIME,
);
