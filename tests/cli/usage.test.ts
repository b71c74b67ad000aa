// Arguments, help, `parse` and `guards`, through the launcher.

import { afterAll, describe, expect, test } from "bun:test";
import { version } from "../../package.json";
import { SUBCOMMANDS } from "../../src/cli/dispatch.ts";
import { blocksOf, textOf } from "../support/manual.ts";
import { outputOf, sandbox } from "../support/sandbox.ts";

const box = sandbox({
  config: `(guard "git-discard" :off)
(parser "frob" (flag "v") (parameter ["o" "out"] #out) (subcommand "copy" (positional #from *) (reads #from)))`,
});
afterAll(box.remove);
const output = (...args: string[]) => outputOf(box.run(args));

test("--version is the package's", () => {
  expect(output("--version")).toBe(`may-i ${version}\n`);
});

test.each(Object.entries(SUBCOMMANDS))("%s is listed, and its --help names each option", (name, subcommand) => {
  expect(output("--help")).toContain(subcommand.summary);
  const text = output(name, "--help");
  expect(text).toContain(`Usage: may-i ${name}`);
  for (const option of subcommand.options ?? []) expect(text).toContain(`--${option.replace("=", "")}`);
});

test.each([
  [["evla", "ls"], 'there is no subcommand "evla": did you mean "eval"?'],
  [["constructor"], 'there is no subcommand "constructor"'],
  [["eval", "--jsno", "ls"], 'there is no option "--jsno": did you mean "--json"?'],
  [["eval", "--cwd"], "--cwd needs a value"],
  [["eval", "--json=1", "ls"], "--json takes no value"],
  [["eval", "--fact", "ci", "ls"], '--fact takes :key or :key=value, not "ci"'],
  [["eval", "--batch", "ls"], "--batch reads its commands from stdin"],
  [["eval"], "give a command"],
  [["check", "policy.lisp"], "--config FILE"],
  [["guards", "git-discrad"], 'did you mean "git-discard"?'],
  [["help", "fatcs"], 'did you mean "facts"?'],
  [["\x1b[2J"], '"\\u{1b}[2J"'],
])("%j is a mistake", (args, message) => {
  expect(box.run(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

describe("help", () => {
  const reference = textOf("docs/language.md");
  const examples = blocksOf("docs/language.md").filter(({ language }) => language === "lisp");

  test("alone it fits a screen, and names topics that it can print", () => {
    const text = output("help");
    expect(text.split("\n").length).toBeLessThan(24);
    expect(text).toMatch(/help TOPIC +verdicts, grants, /);
    expect(output("help", "verdicts")).toMatch(/^## Verdicts\n[^#]*\n/);
    expect(output("help", "grants")).toStartWith("## Grants");
    expect(output("help", "troubleshooting")).toStartWith("## Troubleshooting");
  });

  test("it prints the page in the docs, or a part of it", () => {
    expect(output("help", "language")).toBe(reference);
    expect(output("reference")).toBe(reference);
    expect(output("help", "facts")).toMatch(/^## Facts\n[^#]*$/);
    expect(output("help", "only-flags")).toStartWith("## Argument patterns");
    expect(output("help", "eval")).toBe(output("eval", "--help"));
  });

  test.each(examples.map(({ text }, index) => [index + 1, text]))("example %i passes its checks", (_, text) => {
    const result = JSON.parse(box.run(["check", "--json", "--config", box.write("example.lisp", text)]).stdout);
    expect(result).toMatchObject({ errors: [], warnings: [], failures: [] });
    expect(result.passed).toBeGreaterThan(0);
  });
});

describe("parse", () => {
  test("it shows the user's parser at work", () => {
    expect(output("parse", "frob -v --out=b copy 'a file' --odd")).toBe(`frob  ~/.config/may-i/config.lisp:2
  subcommand  copy
  option      v
  option      o b
  option      odd  undeclared
  operands    "a file"
  #out        b
  #from       "a file"
  effect      reads "a file"
`);
  });

  test("--json has every call", () => {
    expect(JSON.parse(output("parse", "--json", "frob -o b | unheard-of x")).calls).toMatchObject([
      { program: "frob", parser: { line: 2 }, bindings: { out: ["b"] } },
      { program: "unheard-of", operands: ["x"] },
    ]);
  });
});

describe("guards", () => {
  test("it lists each with its setting", () => {
    const { guards } = JSON.parse(output("guards", "--json"));
    const text = output("guards");
    expect(guards.length).toBeGreaterThan(1);
    const [deny, ask, off] = text.split("\n\n");
    const groups: Record<string, string | undefined> = { deny, ask, off };
    for (const { name, level } of guards) expect(groups[level]).toContain(`\n  ${name} `);
    expect(off?.replace(/\s+/g, " ")).toMatch(/^Off .*git-discard .* by default\)/);
    expect(text.split("\n").filter((line) => line.length > 100)).toEqual([]);
  });

  test("one that is named comes with its advice", () => {
    const [{ advice }] = JSON.parse(output("guards", "git-discard", "--json")).guards;
    expect(output("guards", "git-discard").replace(/\s+/g, " ")).toContain(advice.text);
  });
});
