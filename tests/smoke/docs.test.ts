// The manual is true: its policies load and pass their checks, its may-i commands run, and its links lead somewhere.
import { describe, expect, test } from "bun:test";
import { once } from "node:events";
import { existsSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArguments } from "../../src/cli/common/arguments.ts";
import { labelOf } from "../../src/cli/common/paint.ts";
import { SUBCOMMANDS } from "../../src/cli/dispatch.ts";
import { runCheck } from "../../src/judge/checks/index.ts";
import { compile } from "../../src/policy/compile/index.ts";
import { readNodes } from "../../src/policy/syntax/read.ts";
import { toCore } from "../../src/policy/syntax/spellings.ts";
import { Table, tableText } from "../../src/policy/table.ts";
import { BUILT_IN, judgeWith } from "../support/judge.ts";
import { anchorsOf, blocksOf, codeIn, examplesOf, inlineCodeOf, linksOf, PAGES, textOf } from "../support/manual.ts";
import { outputOf, REPOSITORY, sandbox } from "../support/sandbox.ts";

const TRANSCRIPT = {
  type: "assistant",
  timestamp: new Date().toISOString(),
  message: { content: [{ type: "tool_use", id: "toolu_1", name: "Bash", input: { command: "git status" } }] },
};

const SETTINGS = {
  enabledPlugins: { "may-i@may-i": true },
  permissions: {
    deny: ["Bash(terraform destroy:*)"],
    allow: ["Bash(git push:*)", "Bash(python3:*)", "Bash(git status:*)", "Bash(while:*)"],
  },
};

/** What the examples take for granted. */
function readersMachine() {
  const box = sandbox({
    files: {
      "src/app.ts": "committed\n",
      "stricter.lisp": "(defaults :off)\n",
      "config.lisp": "(rule “ls” (allow))\n",
      "~/.claude/settings.json": JSON.stringify(SETTINGS),
      "~/.claude/projects/project/session-1.jsonl": `${JSON.stringify(TRANSCRIPT)}\n`,
    },
  });
  box.write("src/app.ts", "edited\n");
  box.hook({ tool_input: { command: "git reset --hard" } });
  return box;
}

const SHOWS_AN_ERROR = /^\S+:\d+:\d+: /m;

/** Lines of the built-in policy move, and the pages need not follow. */
const comparable = (text) => text.replace(/(policy\/\S+\.lisp):\d+/g, "$1").trim();

async function tryExample(box, { line, args, input, output }) {
  if (args.includes("--follow")) {
    const following = box.start(args);
    await Promise.race([once(following.child.stdout, "data"), following]);
    following.child.kill();
    expect((await following).stdout).toContain("git reset --hard");
    return;
  }
  const { status, stdout, stderr } = box.run(args, { input });
  const printed = (stdout + stderr).replaceAll(box.home, "/home/user");
  expect(status !== 0, `${line}\n${printed}`).toBe(SHOWS_AN_ERROR.test(output ?? ""));
  if (output !== undefined) expect(comparable(printed)).toBe(comparable(output));
}

/** A project's policy stays for the commands after it. A user's stands alone. */
function tryPolicy(box, text) {
  const isShared = text.startsWith("; .may-i.lisp");
  const file = box.write(isShared ? ".may-i.lisp" : "~/.config/may-i/config.lisp", text);
  expect(outputOf(box.run(["check"]))).not.toContain("warning");
  if (!isShared) rmSync(file);
}

/** An example of the built-in policy takes the place of whatever has the same name there. */
function tryBuiltIn(text) {
  const { entries, checks, errors } = compile(
    toCore(readNodes({ file: "example.lisp", text })),
    "built-in",
    BUILT_IN.table,
  );
  expect(errors).toEqual([]);
  entries.delete("index");
  const others = BUILT_IN.text.split("\n").filter((line) => !entries.has(line.split("\t")[0]));
  const builtIn = new Table(others.join("\n") + tableText(entries));
  expect(checks).not.toBeEmpty();
  expect(checks.filter((check) => !runCheck({ builtIn }, check).met)).toEqual([]);
}

describe.each(PAGES)("%s", (page) => {
  const blocks = blocksOf(page);

  // In order and on one machine, as a reader would follow them.
  if (blocks.some((block) => block.language === "lisp" || examplesOf(block).length > 0)) {
    test("its examples work", async () => {
      using box = readersMachine();
      for (const block of blocks) {
        if (block.language === "lisp") tryPolicy(box, block.text);
        for (const example of examplesOf(block)) await tryExample(box, example);
      }
    });
  }

  for (const { language, text } of blocks) {
    if (language === "text" && text.startsWith("(")) test(`${text.split("\n")[0]} works`, () => tryBuiltIn(text));
  }

  test("its links lead to files and headings that exist", () => {
    const broken = linksOf(page).filter((link) => {
      if (/^\w+:/.test(link)) return false;
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(REPOSITORY, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });
});

test("the subcommands and options that the prose names exist", () => {
  const mentions = PAGES.flatMap(inlineCodeOf).filter((code) => /^\/?may-i (?!hook)[a-z]/.test(code));
  expect(mentions).not.toBeEmpty();
  for (const mention of mentions) {
    const subcommand = SUBCOMMANDS[mention.split(/\s/)[1]];
    expect(subcommand, mention).toBeDefined();
    for (const option of mention.match(/--[\w-]+/g) ?? [])
      expect(() => parseArguments([option, "value"], subcommand), mention).not.toThrow();
  }
});

test("the table of defaults holds for each example, in each mode", () => {
  const [head, , ...rows] = textOf("docs/defaults.md")
    .match(/^\| Activity .*\n(\|.*\n)+/m)[0]
    .trim()
    .split("\n")
    .map((line) => line.split("|").slice(2, -1));
  const judge = judgeWith();
  for (const [examples, ...cells] of rows) {
    for (const [column, cell] of cells.entries()) {
      for (const mode of codeIn(head[column + 1])) {
        const facts = [`:claude-code/permission-mode=${mode}`];
        for (const command of codeIn(examples))
          expect(labelOf(judge(command, { facts })), `${command} in ${mode}`).toBe(
            cell.trim().replace("–", "unmatched"),
          );
      }
    }
  }
});

test("the README lists every page, and its test command is the one that CI runs", () => {
  const unlisted = PAGES.filter((page) => page.startsWith("docs/") && !linksOf("README.md").includes(page));
  expect(unlisted).toEqual([]);
  const commands = textOf("README.md").match(/^# Test it.*\n(.+)$/m)[1];
  for (const command of commands.split(" && ")) expect(textOf(".ci/run")).toContain(`\nstep ${command}`);
});
