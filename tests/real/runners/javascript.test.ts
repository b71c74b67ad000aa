// npm, pnpm, Yarn, Bun and Deno run what may-i foresaw.

import { testWith } from "../support/isolate.ts";
import { expectForeseen, expectRefused, mark } from "./support.ts";

const test = testWith("npm", "pnpm", "yarn", "bun", "deno");

/** Each script leaves a marker named like itself, after the prefix. */
const manifest = (scripts: string[], more: object = {}, prefix = ""): string =>
  JSON.stringify({
    name: "root",
    version: "1.0.0",
    scripts: Object.fromEntries(scripts.map((name) => [name, mark(prefix + name)])),
    ...more,
  });

const alone = { "package.json": manifest(["pretest", "test", "posttest", "other"]), "sub/keep": "" };
for (const command of [
  "npm test",
  "npm run --if-present test",
  "pnpm test",
  "yarn test",
  "bun run test",
  "deno task test",
]) {
  test(`${command}, from a subfolder`, () =>
    expectForeseen({ files: alone, command, cwd: "sub" }, ["pretest", "test", "posttest"]));
}

const members = {
  "packages/a/package.json": manifest(["test", "postinstall"], { name: "a" }),
  "packages/b/package.json": manifest(["other"], { name: "b" }),
  "apps/1/2/3/4/5/6/package.json": manifest(["test"], { name: "deep" }),
};
const ALL = ["packages/a/test", "apps/1/2/3/4/5/6/test"];
const workspace = {
  ...members,
  "package.json": manifest([], { private: true, workspaces: ["{packages,libs}/*", "apps/**"] }),
};
const pnpm = (text: string) => ({ ...members, "package.json": "{}", "pnpm-workspace.yaml": text });

const FORESEEN: [command: string, files: Record<string, string>, ran: string[]][] = [
  ["npm test --workspaces --if-present", workspace, ALL],
  ["npm test -w packages --if-present", workspace, ["packages/a/test"]],
  [
    "pnpm install --offline",
    { ...pnpm("packages: [packages/*]"), ".npmrc": "store-dir=${TMPDIR}/store" },
    ["packages/a/postinstall"],
  ],
  ["yarn workspace a test", workspace, ["packages/a/test"]],
  ["bun run --filter '*' test", workspace, ALL],
  ["pnpm -r test", pnpm("packages: [&a 'packages/*', 'apps/**']\nother: *a"), ALL],
  ["pnpm -r run test", pnpm("packages: ['packages/*', 'apps/**', '!apps/**']"), ["packages/a/test"]],
  ["pnpm -r t", pnpm("packages: ['packages/*']"), ["packages/a/test"]],
  ["pnpm --filter deep test", { ...members, "package.json": "{}" }, ["apps/1/2/3/4/5/6/test"]],
  ["pnpm test", { "package.yaml": `scripts:\n  test: ${mark("a")}` }, ["a"]],
  ["bun run test", { "package.json": `{ // c\n"scripts": {"test": "${mark("a")}",}}` }, ["a"]],
  ["deno task lint", { "deno.json": "{}", "package.json": manifest(["lint"]) }, ["lint"]],
  [
    "deno task check",
    {
      "deno.jsonc": `{"tasks": {"check": {"command": "${mark("a")}", "dependencies": ["lint", "own"]}, "own": "${mark("b")}"},}`,
      "package.json": manifest(["lint", "own"]),
    },
    ["a", "b", "lint"],
  ],
];
for (const [command, files, ran] of FORESEEN) test(command, () => expectForeseen({ command, files }, ran));

for (const [manager, name] of [
  ["pnpm", "clean"],
  ["yarn", "rebuild"],
  ["yarn", "up"],
  ["yarn", "stage"],
] as const) {
  const files = { "package.json": JSON.stringify({ scripts: { [name]: `${mark("a")} && echo` } }) };
  test(`${manager} ${name} --help runs the script`, () =>
    expectForeseen({ command: `${manager} ${name} --help`, files }, ["a"]));
}

for (const option of ["--production", "--immutable", "--immutable-cache", "--check-cache", "--inline-builds"]) {
  test(`Yarn 1 takes the word after ${option}`, () =>
    expectRefused({ command: `yarn ${option} test other`, files: alone }, ["other"]));
}

test("a shell that the workspace's settings choose", () =>
  expectRefused(
    {
      command: "npm test",
      cwd: "packages/a",
      files: { ...workspace, ".npmrc": "script-shell=../../shell.sh", "shell.sh": `#!/bin/sh\n${mark("shell")}` },
    },
    ["packages/a/shell"],
  ));

testWith("npm", "wireit")("wireit's commands and dependencies", () =>
  expectForeseen(
    {
      command: "npm test",
      files: {
        "package.json": JSON.stringify({
          scripts: { test: "wireit", plain: mark("plain") },
          wireit: {
            test: { command: mark("$NAME"), env: { NAME: "a" }, dependencies: ["plain", "inner", "./lib:build"] },
            inner: { command: mark("inner") },
          },
        }),
        "lib/package.json": manifest(["build"]),
      },
    },
    ["a", "plain", "inner", "lib/build"],
  ),
);
