// What a task of npm runs, and when more may run than is shown.

import { expect, test } from "bun:test";
import { packageName, workspacePatterns } from "../../../../src/readers/tasks/npm.ts";
import { table } from "./table.ts";

const scripts = (table: object): string => JSON.stringify({ scripts: table });

table("npm", [
  [scripts({ pret: "a", t: "b", postt: "c" }), "t -x", ["a", "b -x", "c"]],
  [scripts({}), "constructor", "absent"],
  [scripts({ t: 1 }), "t", "partial"],
  ["{", "t", "unparsed"],
]);

test("a package's name and workspaces", () => {
  expect(packageName('{"name": "a"}')).toBe("a");
  expect(workspacePatterns('{"workspaces": ["a/*"]}', { packages: ["b/*"] })).toEqual(["a/*", "b/*"]);
});
