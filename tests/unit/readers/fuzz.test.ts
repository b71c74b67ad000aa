// No text makes a reader throw or hang, and none with an unknown stretch is harmless.

import { expect, test } from "bun:test";
import fc from "fast-check";
import { ANY, NAME, NUMBER } from "../../../src/base/text/holes.ts";
import { namesFound } from "../../../src/readers/filters/find.ts";
import { READERS } from "../../../src/readers/index.ts";
import { TASK_RUNNERS } from "../../../src/readers/tasks/index.ts";
import { scriptsOf } from "./tasks/table.ts";

const PIECES = [
  ..."()[]{}'\"`\\/#$@%&|;:,.=<>*+-!? \t\n\rast1",
  ...[NAME, NUMBER, "${", "$(", "{{", "}}", '"""', "f'{", ":=", "/*", "--", "t:", "t: t\n", "\n\t", "\n  ", "a=a+a;"],
  ...["print(", "open(", "import ", "from ", "eval(", "os.system(", "require(", "console.log(", "unlink ", "system "],
  ...[
    "select ",
    "delete from ",
    "rm -r ",
    "iex ",
    "cmd /c ",
    "if ",
    "tasks:",
    "[tasks.t]\n",
    "run=",
    "$(shell ",
    "export ",
    "-name ",
    "-o ",
  ],
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 40, size: "max" }).map((pieces) => pieces.join(""));

function readAll(text: string): void {
  for (const read of Object.values(READERS)) read(text);
  // Each runner needs a world of its own, so a short text goes to a quarter of them.
  const runners = Object.values(TASK_RUNNERS).filter((_, at) => text.length > 1000 || at % 4 === text.length % 4);
  for (const runner of runners) scriptsOf(runner, [text, "t", []]);
  namesFound(text.split(" "));
}

test("random text", () => {
  const property = fc.property(texts, texts, (before, after) => {
    readAll(before + after);
    for (const read of Object.values(READERS)) expect(read(before + ANY + after).harmless).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

/** Random pieces seldom get past a parser's first line, so well-formed texts are damaged too. */
const SAMPLES = [
  "1,/a[b]/{s|a|b|gw out\n};:x;$!bx;1a text",
  'BEGIN {FS = ":"} /a[/]/ {printf("%s\\n", $1) > "out"; while (("ls" | getline x) > 0) n++}',
  'def f(x): x; .a[] | {b: "\\(.c)", d: f(.e)} # note',
  "WITH a AS (SELECT 'x' FROM t) SELECT count(*) FROM a; DO $$ BEGIN DELETE FROM b WHERE (1 = 1); END $$",
  'query Q($n: Int) { a(b: """c""") { ...F } }',
  "import json, os.path as p\nfor f in ['a', 'b']:\n  print(f'{json.load(open(f))!r:>{3}}')\nshutil.rmtree(p.join('a', f))",
  "const fs = require('fs'); for (const [k] of [[1]]) console.log(`${k}`, /a/.test(k)); fs.rmSync('a', {recursive: true})",
  'FileUtils.rm_rf(%w[a b]); system("ls #{x}"); s/a/b/g if /c/; open(F, ">", "$x/a")',
  '$a = Join-Path $HOME b; gci $a | rm -Recurse; cmd /c "for %f in (a) do rd /s %f"',
  "A ?= $(shell a)\nifdef B\nexport C := '$(D)'\nendif\nt: u | v\n\t@x $(A:a=b) $< \\\n\ty\nu v: ; z\n",
  'set shell := ["sh", "-c"]\na := `b` + "c"\n[private]\nt x="1" *y: (u x) && u\n  z {{a}}\nu x="":\n  #!/bin/sh\n  w\n',
  "vars: {A: {sh: b}}\ntasks:\n  t:\n    deps: [u]\n    cmds:\n      - task: u\n      - |\n        x {{.A}}\n  u: 'y'\n",
  '[env]\nA = "b"\n[tasks.t]\ndepends = ["u*"]\nrun = ["""\nx""", { task = "u" }]\n[tasks.u]\nrun = \'y\'\n',
  '{"scripts": {"pret": "a", "t": ["@u", "@putenv A=b"], "u": "c"}, "tasks": {"t": {"dependencies": ["t"]}}}',
];

test("damaged programs and task files", () => {
  const edits = fc.array(fc.tuple(fc.nat(130), fc.nat(3), fc.constantFrom("", ...PIECES)), { maxLength: 3 });
  const property = fc.property(fc.constantFrom(...SAMPLES), edits, (sample, changes) => {
    const text = changes.reduce((all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut), sample);
    readAll(text);
    for (const read of Object.values(READERS)) {
      const { harmless, writes, deletes, runs, wipes } = read(text);
      expect(harmless && (writes ?? deletes ?? runs ?? wipes)).toBeFalsy();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test("deep nesting and long repetition", () => {
  for (const piece of PIECES) readAll(piece.repeat(2000));
  for (const opening of ["(", "print(", "os.remove(", "fs.rm(", "$(", "f'{"])
    readAll(opening.repeat(10_000) + ")".repeat(10_000));
}, 60_000);
