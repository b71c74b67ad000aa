// What a task of task runs, and when more may run than is shown.

import { ANY, NAME } from "../../../../src/base/text/holes.ts";
import { table } from "./table.ts";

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
  ["tasks:\n  t: x", "u", "absent"],
  ["includes: {a: b}\ntasks:\n  t: x", "a:t", "partial"],
  ["includes: {a: 'https://example.com/a.yml'}\ntasks:\n  t: x", "t", "partial"],
  ["includes: {a: Taskfile.yml}\ntasks:\n  t: x", "t", "partial"],
  ["dotenv: [.env]\ntasks:\n  t: x", "t", ['export API_TOKEN="$API_TOKEN"\nx']],
  ["dotenv: [.env.production]\ntasks:\n  t: x", "t", "partial", { files: { ".env.production": "A=b" } }],
  ["tasks:\n  t: x {{.A | upper}}", "t", ["x B"], { env: { A: "b" } }],
  ["tasks:\n  t: x {{.A | b64dec}}", "t", "partial"],
  ["tasks:\n  t: x {{with .A}}y{{end}}", "t", "partial"],
  ["tasks:\n  t: x {{if .A}}y", "t", "partial"],
  ["vars: {A: {sh: a}}\ntasks:\n  t: x {{if .A}}y{{else}}z{{end}}", "t", ["a", "x y", "x z"]],
  ["vars: {A: {sh: a}}\ntasks:\n  t: x {{.A}}", "t", ["a", `x ${ANY}`]],
  ["tasks:\n  t: x {{OS}}", "t", ["x linux", "x darwin"]],
  ["tasks:\n  t:\n    - {cmd: x, platforms: [windows]}", "t", []],
  ["tasks:\n  t:\n    - {cmd: x, platforms: [windows]}", "t", ["x"], { env: { OS: "Windows_NT" } }],
  ["tasks:\n  t:\n    - for: sources\n      cmd: x {{.ITEM}}", "t", "partial"],
  ["tasks:\n  t: &a {cmds: [{defer: *a}]}", "t", "partial"],
  ['tasks:\n  t: x {{now | date "2006-01-02"}}', "t", [`x ${NAME}`]],
  ["tasks: [", "t", "unparsed"],
]);
