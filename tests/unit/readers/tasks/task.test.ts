// What a task of task runs, and when more may run than is shown.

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
  ["dotenv: [.env]\ntasks:\n  t: x", "t", "partial"],
  ["tasks:\n  t: x {{.A | upper}}", "t", "partial"],
  ["tasks:\n  t:\n    - for: [a]\n      cmd: x", "t", "partial"],
  ["tasks:\n  t: &a x", "t", "unparsed"],
]);
