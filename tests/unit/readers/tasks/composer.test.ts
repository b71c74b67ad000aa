// What a task of composer runs, and when more may run than is shown.

import { table } from "./table.ts";

const scripts = (table: object): string => JSON.stringify({ scripts: table });

table("composer", [
  [scripts({ a: "x", t: ["@a -v", "@php y"] }), "t -- z", ["x -v z", "php y z"]],
  [scripts({ t: ["@putenv A=b c", "x"] }), "t", ["export A='b c'\nx"]],
  [scripts({ "pre-command-run": "x", t: "y" }), "t", ["x", "y"]],
  [scripts({ t: "App\\Setup::run" }), "t", "partial"],
  [scripts({}), "t", "absent"],
]);
