// The library, as another host imports it from the built package.

import { expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { blocksOf } from "../../support/manual.ts";
import { NODE } from "../../support/path.ts";
import { outputOf, REPOSITORY, sandbox } from "../../support/sandbox.ts";

function host(config?: string) {
  const box = sandbox({ config, files: { ".gitignore": "node_modules\n" } });
  mkdirSync(box.path("node_modules"));
  symlinkSync(REPOSITORY, box.path("node_modules/may-i"));
  const start = (...args: string[]) => spawnSync(NODE, args, { cwd: box.project, env: box.env, encoding: "utf8" });
  const script = (code: string) => outputOf(start(box.write("host.mjs", code)));
  const value = (code: string) =>
    JSON.parse(script(`import { loadPolicy } from "may-i";\nconsole.log(JSON.stringify(await (${code})()));`));
  return { ...box, script, value, node: start };
}

test("the example in the docs prints what it says", () => {
  using box = host();
  const code = blocksOf("docs/hosts.md").find(({ language }) => language === "js")?.text ?? "";
  expect(box.script(code)).toBe("allow default\n");
});

test("it gives the verdict of `eval --json`", () => {
  using box = host('(rule "frob" (when (fact? [:env "prod"]) (effect :deny "Not there")))');
  const verdict = box.value('() => loadPolicy().evaluate("ls && frob", { facts: [":env=prod"] })');
  expect(verdict).toMatchObject({ decision: "deny", reason: "Not there" });
  expect(verdict).toEqual(box.evaluate("ls && frob", "--fact", ":env=prod"));
});

test("it sees edits to the policy, and reports its errors", () => {
  using box = host();
  const seen = box.value(`async () => {
    const { writeFileSync } = await import("node:fs");
    const policy = loadPolicy({ config: "own.lisp" });
    return ["(allow)", '(deny "no")', "(alow)"].map((form) => {
      writeFileSync("own.lisp", '(rule "frob" ' + form + ")");
      return [policy.evaluate("frob").decision, policy.problems.map(({ column }) => column)];
    });
  }`);
  expect(seen).toEqual([
    ["allow", []],
    ["deny", []],
    ["ask", [15]],
  ]);
});

test("bad arguments give an ask", () => {
  using box = host();
  const calls = '[[], [7], ["ls", { facts: ["ci"] }], ["ls", { facts: ":ci" }], ["ls", { cwd: 1 }]]';
  const sources = box.value(`() => ${calls}.map((args) => loadPolicy().evaluate(...args).source)`);
  expect(sources).toEqual(Array(5).fill("error"));
});

test("its declarations stand alone, and reject a wrong use", () => {
  using box = host();
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", types: [] };
  box.write("tsconfig.json", JSON.stringify({ compilerOptions, files: ["host.mts"] }));
  box.write(
    "host.mts",
    `import { loadPolicy, type Verdict } from "may-i";
const verdict: Verdict = loadPolicy().evaluate("ls", { facts: [":ci"] });
export const line: number | undefined = verdict.trace[0]?.rule?.line ?? loadPolicy().problems[0]?.line;
// @ts-expect-error
export const wrong = verdict.decision === "maybe";
`,
  );
  expect(box.node(join(REPOSITORY, "node_modules/typescript/bin/tsc"))).toMatchObject({ status: 0, stdout: "" });
});
