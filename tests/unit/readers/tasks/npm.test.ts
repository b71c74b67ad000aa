// What a task of npm runs, and when more may run than is shown.

import { table } from "./table.ts";

const scripts = (table: object): string => JSON.stringify({ scripts: table });

table("npm", [
  [scripts({ pret: "a", t: "b", postt: "c" }), "t -x", ["a", "b -x", "c"]],
  [scripts({}), "constructor", "absent"],
  [scripts({ t: 1 }), "t", "partial"],
  ['{ // c\n"scripts": {"t": "x",}}', "t", ["x"]],
  [scripts({ t: "wireit" }), "t", "partial"],
  [
    JSON.stringify({
      scripts: { t: "wireit", u: "y" },
      wireit: { t: { command: "x", dependencies: ["u", "./lib:v"], output: ["out/**", "!out/keep"], env: { A: "b" } } },
    }),
    "t -v",
    ["y", "lib: z", "rm -rf -- out", "export A=b\nx -v"],
    { files: { "lib/package.json": scripts({ v: "z" }) } },
  ],
  ["{", "t", "unparsed"],
]);
