// Package scripts across a workspace, which the imaginary project of the policy's checks does not have.

import { expect, test } from "bun:test";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../../src/judge/checks/imaginary.ts";
import { judge } from "../../../../src/judge/index.ts";
import * as parsers from "../../../../src/parsers.ts";
import { BUILT_IN, EDITS, judgeWith } from "../../../support/judge.ts";

const manifest = (name, scripts, more = {}) => JSON.stringify({ name, scripts, ...more });

const world = imaginaryWorld({
  parsers,
  files: {
    "package.json": manifest(
      "root",
      { test: "pnpm -r test", build: "turbo run build", lint: "run-s 'lint:*'", "lint:all": "npm publish" },
      { workspaces: ["packages/*"] },
    ),
    "packages/web/package.json": manifest("web", { test: "vitest run", build: "vite build", check: "tsc" }),
    "packages/web/node_modules/.bin/mocha": "",
    "packages/api/package.json": manifest("api", { test: "jest", build: "tsc -b", check: "tsc && npm publish" }),
  },
});
const policy = { builtIn: BUILT_IN.table };
const facts = [EDITS];

test.each([
  ["pnpm test", true],
  ["npm run build", true],
  ["pnpm --filter web check", true],
  ["pnpm --filter api check", false],
  ["pnpm -r check", false],
  ["turbo run check", false],
  ["npm run lint", false],
  ["pnpm --filter web exec mocha", true],
  ["pnpm --filter api exec mocha", false],
  ["pnpm --filter web exec tsc --outDir ../../dist", true],
  ["pnpm --filter web exec tsc --outDir ../../.git", false],
])("%s is allowed: %p", (command, allowed) => {
  const { decision } = judge(policy, world, { command, cwd: IMAGINARY_PROJECT, facts });
  expect(decision === "allow").toBe(allowed);
});

test.each(["npm ci", "pnpm install", "yarn install", "yarn", "bun install"])(
  "%s reads the project's install scripts",
  (command) => {
    const withScript = (postinstall: string) =>
      judgeWith()(command, { facts: [EDITS], files: { "package.json": JSON.stringify({ scripts: { postinstall } }) } })
        .decision;
    expect(["frobnicate", "npm publish", "rm -rf ~/Documents"].map(withScript)).toEqual(["allow", "ask", "deny"]);
  },
);

const DISCARDS = manifest("a", { test: "git reset --hard" });

test.each([
  [
    "a package past the depth of most",
    { "pnpm-workspace.yaml": "packages: ['**']", "a/b/c/d/e/f/package.json": DISCARDS },
    "deny",
  ],
  ["no workspace file", { "a/package.json": DISCARDS }, "deny"],
  ["an excluded package", { "pnpm-workspace.yaml": "packages: ['*', '!a']", "a/package.json": DISCARDS }, "allow"],
  ["a package without the script", { "pnpm-workspace.yaml": "packages: [a]", "a/package.json": "{}" }, "allow"],
  ["a workspace file that does not parse", { "pnpm-workspace.yaml": "packages: [" }, "ask"],
  ["a glob that is not followed", { "pnpm-workspace.yaml": "packages: ['@(a|b)']" }, "ask"],
  ["settings that choose a shell", { ".npmrc": "script-shell=./a" }, "ask"],
])("pnpm -r test with %s", (_, files, decision) => {
  expect(judgeWith()("pnpm -r test", { files }).decision).toBe(decision);
});
