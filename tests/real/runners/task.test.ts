// Task runs what may-i foresaw.

import { testWith } from "../support/isolate.ts";
import { expectForeseen, expectRefused, type Layout, mark } from "./support.ts";

const test = testWith("task");

const taskfile = (text: string): string => `version: '3'\n${text}\n`;
const layout = (text: string, command = "task test", more: Record<string, string> = {}): Layout => ({
  command,
  files: { "Taskfile.yml": taskfile(text), ...more },
});
const [A, B, C] = ["a", "b", "c"].map(mark);
const named = (template: string): string => JSON.stringify(mark(template));

const FORESEEN: Record<string, [Layout, string[]]> = {
  "anchors, merge keys and a document's end": [
    layout(`tasks:\n  base: &base\n    desc: "\\e[1m"\n    cmds: [\n      ${A},\n    ]\n  test:\n    <<: *base\n...`),
    ["a"],
  ],
  "preconditions, status, if and defer": [
    layout(`tasks:
  test:
    preconditions: [{sh: ${A}}]
    status: [${B} && false]
    cmds: [{defer: ${C}}, {defer: {task: last}}, {if: ${mark("if")}, cmd: "true"}]
  last: ${mark("d")}`),
    ["a", "b", "c", "d", "if"],
  ],
  "an include that runs in the root": [
    layout("includes: {db: ./sub}\ntasks: {test: {deps: ['db:fresh']}, top: touch top.ran}", "task test", {
      "sub/Taskfile.yml": taskfile(`tasks: {fresh: [{task: inner}, {task: ':top'}], inner: ${A}}`),
    }),
    ["a", "top"],
  ],
  "an include with a folder, variables and an alias": [
    layout("includes: {web: {taskfile: sub/t.yml, dir: sub, aliases: [w], vars: {N: given}}}", "task w:t", {
      "sub/t.yml": taskfile(`tasks: {test: {aliases: [t], dir: deep, cmd: ${named("{{.N}}")}}}`),
      "sub/deep/keep": "",
    }),
    ["sub/deep/given"],
  ],
  "nested includes and their folders": [
    layout(
      "includes: {one: {taskfile: x/t.yml, dir: x}}\ntasks: {test: {deps: ['one:p:a', 'one:q:a', 'one:r:a']}}",
      "task test",
      {
        "x/t.yml": taskfile("includes: {p: y/p.yml, q: {taskfile: y/q.yml}, r: {taskfile: y/r.yml, dir: y}}"),
        ...Object.fromEntries(
          ["p", "q", "r"].map((name) => [`x/y/${name}.yml`, taskfile(`tasks: {a: ${mark(name)}}`)]),
        ),
      },
    ),
    ["x/p", "x/q", "x/y/r"],
  ],
  "a flattened include, an exclusion and a missing optional one": [
    layout(
      `includes:\n  a: {taskfile: a.yml, flatten: true, excludes: [own]}\n  b: {taskfile: gone.yml, optional: true}\ntasks: {own: ${A}}`,
      "task test",
      { "a.yml": taskfile(`tasks: {test: [{task: own}], own: ${B}}`) },
    ),
    ["a"],
  ],
  "an include's default task": [
    layout("includes: {test: t.yml}", "task test", { "t.yml": taskfile(`tasks: {default: ${A}}`) }),
    ["a"],
  ],
  "an included file's variable replaces the root's": [
    layout(`vars: {N: root}\nincludes: {a: a.yml}\ntasks: {test: ${named("{{.N}}")}}`, "task test", {
      "a.yml": taskfile("vars: {N: included}"),
    }),
    ["included"],
  ],
  "an included file's variable against the include's": [
    layout("includes: {a: {taskfile: a.yml, vars: {N: given, M: given}}}", "task a:test", {
      "a.yml": taskfile(`vars: {N: own, M: '{{.M | default "own"}}'}\ntasks: {test: ${named("{{.N}}-{{.M}}")}}`),
    }),
    ["own-given"],
  ],
  "a wildcard name": [
    layout(`tasks: {'test-*-*': ${named("{{index .MATCH 0}}_{{index .MATCH 1}}")}}`, "task test-a-b-c"),
    ["a-b_c"],
  ],
  "the order of variables": [
    {
      ...layout(`vars: {G: global, T: global, C: global}
tasks:
  test: [{task: inner, vars: {C: call, T: call}}]
  inner: {vars: {T: task}, cmd: ${named("{{.G}}-{{.C}}-{{.T}}-{{.E}}")}}`),
      env: { G: "env", E: "env" },
    },
    ["global-call-task-env"],
  ],
  templates: [
    layout(`vars: {L: [x, y], S: ' Word ', F: false}
tasks:
  test:
    - ${named('{{.NONE | default "d"}}{{exeExt}}')}
    - ${named('{{if eq .S "no"}}1{{else if not .F}}2{{else}}3{{end}}')}
    - ${named("{{range .L}}{{.}}{{end}} {{- /* c */ -}} ")}
    - ${named('{{.S | trim | lower | replace "o" "a"}}')}
    - ${named('{{printf "%s-%s" (join "+" .L) .TASK}}')}`),
    ["d", "2", "xy", "ward", "x+y-test"],
  ],
  loops: [
    layout(`vars: {W: c d}
tasks:
  test:
    - {for: [a, b], cmd: ${named("{{.ITEM}}")}}
    - {for: {var: W, as: N}, task: one, vars: {X: '{{.N}}'}}
  one: ${named("{{.X}}")}`),
    ["a", "b", "c", "d"],
  ],
  "a variable's command, and the environment": [
    layout(
      `vars: {V: {sh: ${A} && echo}, N: {sh: echo n}}\nenv: {E: '{{.N}}'}\ndotenv: [.env]\ntasks: {test: touch $E.ran}`,
      "task test",
      {
        ".env": "PORT=1\n",
      },
    ),
    ["a", "n"],
  ],
  "arguments, from a subfolder": [
    {
      ...layout("tasks: {test: {dir: '{{.USER_WORKING_DIR}}', cmd: 'touch {{.CLI_ARGS}}'}}", "task test -- a.ran", {
        "sub/keep": "",
      }),
      cwd: "sub",
    },
    ["sub/a"],
  ],
};

for (const [name, [given, ran]] of Object.entries(FORESEEN)) test(name, () => expectForeseen(given, ran));

test("a command that a template decodes", () =>
  expectRefused(layout(`tasks: {test: '{{b64dec "${btoa(mark("a"))}"}}'}`), ["a"]));

test("a command that an env file holds", () =>
  expectRefused(layout("dotenv: [.env]\ntasks: {test: '{{.RUN}}'}", "task test", { ".env": `RUN=${A}\n` }), ["a"]));
