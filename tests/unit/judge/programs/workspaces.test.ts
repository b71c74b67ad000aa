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
