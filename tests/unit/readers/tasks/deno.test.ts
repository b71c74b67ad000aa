// What a task of deno runs, and when more may run than is shown.

import { table } from "./table.ts";

table("deno", [
  ['{ // c\n"tasks": {"a": "x //y", "t": {"command": "z", "dependencies": ["a",]},}}', "t -q", ["x //y", "z -q"]],
  ['{"tasks": {"t:a": "x", "t:b": "y"}}', "t:*", ["x", "y"]],
  ['{"tasks": {"t": {"dependencies": ["gone"]}}}', "t", "partial"],
  ["{}", "t", "absent"],
]);
