// Wherever the interpreter stops being exact, what it can no longer see is not approved.
import { describe, expect, test } from "bun:test";
import { LimitError } from "../../../src/base/limits.ts";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../src/judge/checks/imaginary.ts";
import { judge } from "../../../src/judge/index.ts";
import { EDITS, policyOf } from "../../support/judge.ts";

const policy = policyOf();
const times = (count: number, part: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => part(index)).join("");

function outcomeOf(command: string, world = imaginaryWorld()): string {
  const { decision, source, guard } = judge(policy, world, { command, cwd: IMAGINARY_PROJECT, facts: [EDITS] });
  return `${decision} ${guard ?? source}`;
}

describe("past a bound", () => {
  test.each([
    ["braces late in a word", `cat ${"''".repeat(3000)}{.env,a}`, "ask secret-files"],
    ["a long range", `cat .en{v..v..${"0".repeat(80)}1}`, "ask secret-files"],
    ["a long substitution inside braces", `cat {$(echo${" ".repeat(5000)}")"),.env}`, "ask unmatched"],
    ["brace expansion", "echo {1..20000}", "ask error"],
    ["states", `${times(8, (n) => `[ -f a ] && v${n}=a || v${n}=/etc; `)}rm -r "$v0"`, "deny delete-tree"],
    ["states after a failure", `${times(8, (n) => `v${n}=$(mktemp -d); `)}rm -r "$v0"/*`, "ask delete-unsure"],
    [
      "versions of a file",
      `${times(10, (n) => `echo 'ls ${n}' > /tmp/s; `)}echo 'rm -r ~' > /tmp/s; sh /tmp/s`,
      "ask unmatched",
    ],
    [
      "copies of copies",
      `echo 'rm -r ~' > /tmp/0; ${times(6, (n) => `cp /tmp/${n} /tmp/${n + 1}; `)}sh /tmp/6`,
      "ask unmatched",
    ],
    ["places of a link", `${times(20, (n) => `ln -sfn /tmp/${n} /tmp/l; `)}rm -r /tmp/l/a`, "ask delete-unsure"],
    [
      "files that stand for code",
      `${times(17, (n) => `v=$(cat /tmp/${n}); `)}cat scripts/status.sh | sh`,
      "ask unmatched",
    ],
    ["a value that is edited", `v=${"a".repeat(600)}.env; cat "\${v##*a}"`, "ask unmatched"],
    [
      "variables in arithmetic",
      `${times(6, (n) => `v${n}=v${n + 1}; `)}v6='a[$(rm -r ~)]'; echo $((v0))`,
      "ask unmatched",
    ],
    ["printf's output", `printf '${"#".repeat(3000)}\\n%s\\n' {1..400} 'rm -r ~' | sh`, "ask unmatched"],
    ["wrappers", `${"env ".repeat(40)}ls`, "ask error"],
  ])("%s", (_, command, outcome) => {
    expect(outcomeOf(command)).toBe(outcome);
  });
});

describe("a file that is too large for a script", () => {
  const small = imaginaryWorld({ files: { "big.csv": "" } });
  const read = (path: string): string | undefined => {
    if (path.endsWith("/big.csv")) throw new LimitError("script size");
    return small.read(path);
  };

  test.each([
    ["echo a >> big.csv", "allow default"],
    ["sort README.md > big.csv", "allow default"],
    ["echo $(wc -l < big.csv)", "allow default"],
    ["wc -l < big.csv | cat", "allow default"],
    ["sed -i s/a/b/ big.csv", "allow default"],
    ["sh big.csv", "ask error"],
    ["echo ls >> big.csv; sh big.csv", "ask error"],
  ])("%s", (command, outcome) => {
    expect(outcomeOf(command, { ...small, read })).toBe(outcome);
  });
});
