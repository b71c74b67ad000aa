import { describe, expect, spyOn, test } from "bun:test";
import { Budget, LIMITS, LimitError } from "../../../src/base/limits.ts";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../src/judge/checks/imaginary.ts";
import { judge } from "../../../src/judge/index.ts";
import { EDITS, judgeWith, policyOf, tableOf } from "../../support/judge.ts";

const verdictOn = (command) => judgeWith()(command, { facts: [EDITS] });
const repeated = (count, part, glue = "; ") => Array.from({ length: count }, (_, index) => part(index)).join(glue);
const past = (limit) => ({ decision: "ask", source: "error", reason: expect.stringContaining(`the ${limit} limit`) });

describe("past a limit, the answer is an ask that names it", () => {
  const inWorld = (command, changes) =>
    judge(policyOf(), { ...imaginaryWorld(), ...changes }, { command, cwd: IMAGINARY_PROJECT });

  test("glob expansion", () => {
    const entries = Array.from({ length: LIMITS["glob expansion"] + 1 }, (_, n) => ({ name: `f${n}`, type: "file" }));
    expect(inWorld("ls *", { list: () => entries })).toMatchObject(past("glob expansion"));
  });

  test("script size", () => {
    const read = () => {
      throw new LimitError("script size");
    };
    expect(inWorld("sh scripts/status.sh", { read })).toMatchObject(past("script size"));
  });

  test.each([
    ["a path of a million folders", `cat ${"a/".repeat(1_000_000)}`],
    ["a URL that is searched for its file's name", `curl -O http://localhost/${"a".repeat(1_000_000)}`],
    ["substitutions that are each parsed again", `${"$(echo ".repeat(30)}${"a ".repeat(250_000)}${")".repeat(30)}`],
    ["heredocs on one line", `cat ${"<<a ".repeat(500_000)}`],
    ["branches that each set a variable", repeated(5000, (n) => `if [ -f a ]; then v${n}=1; fi`)],
  ])("work: %s", (_, command) => {
    expect(verdictOn(command)).toMatchObject(past("work"));
  });

  test("nesting: a megabyte of substitutions that never end", () => {
    expect(verdictOn("$(".repeat(500_000))).toMatchObject(past("nesting"));
    expect(verdictOn(`rm -rf ~; ${"<(".repeat(500_000)}`).decision).toBe("deny");
  });

  test("a guard still denies the rest of the line", () => {
    expect(verdictOn(`rm -rf ~; cat ${"a/".repeat(1_000_000)}`).decision).toBe("deny");
  });
});

describe("large commands are judged as usual", () => {
  test("a heredoc of a megabyte", () => {
    const body = "A line of $text, with `marks` in it.\n".repeat(30_000);
    expect(verdictOn(`cat > notes.md <<'EOF'\n${body}EOF`).decision).toBe("allow");
    expect(verdictOn(`cat > ~/.bashrc <<'EOF'\n${body}EOF`).decision).toBe("ask");
  });

  test("10,000 short commands", () => {
    const list = repeated(10_000, (n) => `cat src/f${n}.ts`);
    expect(verdictOn(list).decision).toBe("allow");
    expect(verdictOn(`${list}; cat .env`).guard).toBe("secret-files");
  });

  test("the first of many variables and copies is still known", () => {
    expect(verdictOn(`a=.env; ${repeated(500, (n) => `v${n}=1`)}; cat $a`).guard).toBe("secret-files");
    expect(verdictOn(`ln -s ~/.ssh k; ${repeated(500, (n) => `cp README.md f${n}`)}; cat k/id_rsa`).decision).toBe(
      "deny",
    );
  });
});

describe("ten times the command takes about ten times the steps", () => {
  function stepsFor(command) {
    const spend = spyOn(Budget.prototype, "spend");
    const { decision } = verdictOn(command);
    const steps = spend.mock.calls.reduce((sum, [count]) => sum + count, 0);
    spend.mockRestore();
    expect(decision).toBe("allow");
    return steps;
  }

  test.each([
    ["a list", (count) => repeated(count, (n) => `ls f${n}`, " && ")],
    ["a pipeline", (count) => repeated(count, (n) => `grep a${n}`, " | ")],
    ["arguments", (count) => `cat ${repeated(count, (n) => `f${n}`, " ")}`],
    ["variables", (count) => repeated(count, (n) => `v${n}=1; echo $v${n}`)],
    ["moves", (count) => repeated(count, (n) => `mv a${n} b${n}`)],
  ])("%s", (_, commandOf) => {
    expect(stepsFor(commandOf(300)) / stepsFor(commandOf(30))).toBeLessThan(13);
  });
});

describe("no built-in regex backtracks without end", () => {
  test("one that repeats a choice is not left to the native engine", () => {
    const table = tableOf('(rule (regex "^(a|aa)+$") :effect :ask) (rule (regex "^a+$") :effect :ask)', "built-in");
    expect(table.rules("rule").map(({ subject }) => subject.native)).toEqual([undefined, true]);
  });

  test.each([`tox -e ${"1-".repeat(200)}x`, `pwsh ${"-w ".repeat(150)}-`, `pwsh ${"-iff -x ".repeat(60)}-`])(
    "case %#",
    (command) => {
      expect(verdictOn(command)).toMatchObject({ decision: "ask", source: "unmatched" });
    },
  );
});
