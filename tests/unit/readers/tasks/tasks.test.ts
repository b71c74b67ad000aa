// The task runners: what a task runs, and when more may run than is shown.

import { describe, expect, test } from "bun:test";
import { TASK_RUNNERS } from "../../../../src/readers/tasks/index.ts";
import { packageName, workspacePatterns } from "../../../../src/readers/tasks/npm.ts";
import type { TaskRunner } from "../../../../src/readers/types.ts";

/** A file, the words after the runner's name, and the scripts: "incomplete" if some are hidden, undefined for no task. */
type Row = [text: string, words: string, expected: string[] | "incomplete" | undefined];

function table(runner: string, rows: Row[]): void {
  describe(runner, () => {
    for (const [text, words, expected] of rows) {
      test(`${words} in ${JSON.stringify(text)}`, () => {
        const [name = "", ...args] = words.split(" ");
        const body = (TASK_RUNNERS[runner] as TaskRunner).read(text, name, args);
        const scripts = body?.steps.map(({ script, directory }) => (directory ? `${directory}: ${script}` : script));
        expect(body && (body.complete ? scripts : "incomplete")).toEqual(expected);
      });
    }
  });
}

const scripts = (table: object): string => JSON.stringify({ scripts: table });

table("npm", [
  [scripts({ pret: "a", t: "b", postt: "c" }), "t -x", ["a", "b -x", "c"]],
  [scripts({}), "constructor", undefined],
  [scripts({ t: 1 }), "t", "incomplete"],
  ["{", "t", "incomplete"],
]);

test("a package's name and workspaces", () => {
  expect(packageName('{"name": "a"}')).toBe("a");
  expect(workspacePatterns('{"workspaces": ["a/*"]}', { packages: ["b/*"] })).toEqual(["a/*", "b/*"]);
});

table("deno", [
  ['{ // c\n"tasks": {"a": "x //y", "t": {"command": "z", "dependencies": ["a",]},}}', "t -q", ["x //y", "z -q"]],
  ['{"tasks": {"t:a": "x", "t:b": "y"}}', "t:*", ["x", "y"]],
  ['{"tasks": {"t": {"dependencies": ["gone"]}}}', "t", "incomplete"],
  ["{}", "t", undefined],
]);

table("composer", [
  [scripts({ a: "x", t: ["@a -v", "@php y"] }), "t -- z", ["x -v z", "php y z"]],
  [scripts({ t: ["@putenv A=b c", "x"] }), "t", ["export A='b c'\nx"]],
  [scripts({ "pre-command-run": "x", t: "y" }), "t", ["x", "y"]],
  [scripts({ t: "App\\Setup::run" }), "t", "incomplete"],
  [scripts({}), "t", undefined],
]);

table("make", [
  [".PHONY: a t\nt: a main.go\n\t@x $@ $$HOME\n\n# c\n\t-y \\\n\tz\na: ; w", "", ["w", "x t $HOME", "y \\\nz"]],
  ["t:\n\tD=a; x $(D) $$D", "t", ["make_D=${D}\nD=a; x ${make_D} $D"]],
  ["t:\n\tcd a && x $(CURDIR)", "t", ["make_PWD=${PWD}\ncd a && x ${make_PWD}"]],
  ["t: a.c\n\tx\nb.c a.c&:\n\ty", "t", ["y", "x"]],
  ["t:\n\tx \\$(D)", "t", "incomplete"],
  ["t:\n\tx \"$$(y '$(D)')\"", "t", "incomplete"],
  ["A = $(B) 1\nB := x\nB += y\nC ?= 2\nt:\n\t$(A) ${C} $(ARGS)", "t", ["x y 1 2 ${ARGS}"]],
  ["A = 1\nt:\n\tx $(A)\nu:\n\ty", "t A=2 u", ["export A=2\nx 2", "export A=2\ny"]],
  ["V := $(shell git describe)\nt:\n\tx", "t", ["git describe", "x"]],
  ["V != date\nt:\n\tx", "t", ["date", "x"]],
  ["V = $(shell date)\nt:\n\tx", "t", ["x"]],
  ["$(shell x)", "t", "incomplete"],
  ["export A = b\nt:\n\tx", "t", ["export A=b\nx"]],
  ["PATH := bin\nt:\n\tx", "t", ["export PATH=bin\nx"]],
  ["t:\nifdef A\n\tx\nelse\n\ty\nendif", "t", ["x", "y"]],
  ["t:\n\tx\nMakefile:\n\ty", "t", ["y", "x"]],
  [".DEFAULT_GOAL := b\na:\n\tx\nb: b\n\ty", "", ["y"]],
  [".ONESHELL:\nt:\n\tcd a\n\tx", "t", ["cd a\nx"]],
  ["%.o: %.c\n\ty\nt:\n\tx", "t", ["x"]],
  ["t:\n\tx", "u", undefined],
  ["include a.mk\nt:\n\tx", "t", "incomplete"],
  ["%.js: %.ts\n\ty\nt: a.js\n\tx", "t", "incomplete"],
  ["%:\n\ty\nt:\n\tx", "t", "incomplete"],
  ["SHELL := python3\nt:\n\tx", "t", "incomplete"],
  ["$(eval t: u)\nt:\n\tx", "t", "incomplete"],
  ["A = x\nt: A = y\nt:\n\t$(A)", "t", "incomplete"],
  ["A = x\nifdef B\nA = y\nendif\nt:\n\t$(A)", "t", "incomplete"],
  ["t:\n\tx\nifdef A\nu:\nendif\n\ty", "t", "incomplete"],
  ["define A\n$(shell y)\nendef\nB := $(A)\nt:\n\tx", "t", "incomplete"],
  ["t:\n\t$(shell cat a)", "t", "incomplete"],
  ["t:\n\trm -r '$(DIR)/a'", "t", "incomplete"],
  ["A = $(A)$(A)\nt:\n\t$(A)", "t", "incomplete"],
  ["t:\n\tx", "t -f other", "incomplete"],
]);

table("just", [
  ['d := "a" / "b"\n\n# c\nt: u && v\n  @x {{d}} \\\n    y\n\n  z\nu:\n  1\nv:\n  2', "", ["1", "x a/b y", "z", "2"]],
  ["alias b := t\n[group('g')]\nt a='1' *r:\n  x {{a}} {{ r }}", "b 2 3 4", ["x 2 3 4"]],
  ['t: (u "a") (u "b")\nu $n:\n  x', "t", ["export n=a\nx", "export n=b\nx"]],
  ["t:\n  x\nu:\n  y", "t u", ["x", "y"]],
  ["v := `date`\nt:\n  x", "t", ["date", "x"]],
  ["t:\n  #!/usr/bin/env bash\n  cd a\n  x", "t", ["#!/usr/bin/env bash\ncd a\nx"]],
  ["set shell := ['bash', '-uc']\nexport A := 'b'\nt:\n  x", "t", ["export A=b\nx"]],
  ["t:\n  x", "u", undefined],
  ["t:\n  #!/usr/bin/env python3\n  x", "t", "incomplete"],
  ["set shell := ['python3', '-c']\nt:\n  x", "t", "incomplete"],
  ["set dotenv-load\nt:\n  x", "t", "incomplete"],
  ["import 'a.just'\nt:\n  x", "t", "incomplete"],
  ["v := shell('y')\nt:\n  x", "t", "incomplete"],
  ["t:\n  {{ `cat a` }}", "t", "incomplete"],
  ["[working-directory: '/']\nt:\n  x", "t", "incomplete"],
  ["t:\n  x", "t --dry-run", "incomplete"],
]);

table("mise", [
  [
    "[tools]\ngo = '1'\n[tasks]\na = 'x'\n[tasks.t]\ndepends = ['a']\nrun = [\n'y', # c\n\"z\"]",
    "t -v",
    ["x", "y", "z -v"],
  ],
  ["[env]\nA = 'b'\n[tasks.\"t:u\"]\nalias = 't'\ndir = 'd'\nrun = '''\nx'''", "t", ["d: export A=b\nx"]],
  ["tasks.a = 'x'\ntasks.t.run = [{ task = 'a' }, 'y']", "t", ["x", "y"]],
  ["[tasks.t]\nfile = 'a.sh'", "t", ["./a.sh"]],
  ["[tasks]\na = 'x'", "t", undefined],
  ["[tasks.t]\ndepends = ['in-a-file']", "t", "incomplete"],
  ["[tasks.t]\nrun = 'x {{ vars.a }}'", "t", "incomplete"],
  ["[tasks.t]\nshell = 'node -e'\nrun = 'x'", "t", "incomplete"],
  ["[env]\n_.source = 'a.sh'\n[tasks]\nt = 'x'", "t", "incomplete"],
  ["[hooks]\nenter = 'y'\n[tasks]\nt = 'x'", "t", "incomplete"],
  ["[tasks", "t", "incomplete"],
]);

table("task", [
  [
    "vars: {A: b}\ntasks:\n  u: y\n  t:\n    deps: [u]\n    cmds:\n      - x {{.A}} {{.CLI_ARGS}}",
    "t -- -v",
    ["y", "x b -v"],
  ],
  ["vars:\n  A:\n    sh: date\ntasks:\n  default: [x]", "", ["date", "x"]],
  [
    "tasks:\n  t:\n    dir: d\n    env: {A: b}\n    status: [y]\n    cmd: x",
    "t",
    ["d: export A=b\ny", "d: export A=b\nx"],
  ],
  ["tasks:\n  u: x {{.A}}\n  t:\n    - task: u\n      vars: {A: b}\n    - defer: y", "t", ["x b", "y"]],
  ["tasks:\n  t: x", "u", undefined],
  ["includes: {a: b}\ntasks:\n  t: x", "a:t", "incomplete"],
  ["dotenv: [.env]\ntasks:\n  t: x", "t", "incomplete"],
  ["tasks:\n  t: x {{.A | upper}}", "t", "incomplete"],
  ["tasks:\n  t:\n    - for: [a]\n      cmd: x", "t", "incomplete"],
  ["tasks:\n  t: &a x", "t", "incomplete"],
]);
