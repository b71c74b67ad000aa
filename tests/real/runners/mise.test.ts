// mise runs what may-i foresaw.

import { expect } from "bun:test";
import { testWith } from "../support/isolate.ts";
import { expectForeseen, expectRefused, expectSound, type Layout, mark } from "./support.ts";

const test = testWith("mise");

const ENV = { MISE_TRUSTED_CONFIG_PATHS: "/", MISE_OFFLINE: "1" };
const layout = (files: Record<string, string>, { env, ...more }: Partial<Layout> = {}): Layout => ({
  files,
  command: "mise run test",
  env: { ...ENV, ...env },
  ...more,
});
const inline = (marker: string, name = "test"): string => `[tasks."${name}"]\nrun = "${mark(marker)}"\n`;
const script = (marker: string, header = ""): string => `#!/bin/sh\n${header}\n${mark(marker)}\n`;

/** Each overrides those before it. */
const CONFIGS = `.config/mise/conf.d/a.toml .config/mise/config.toml .config/mise.toml
  .mise/config.toml mise/config.toml mise.toml .mise.toml .config/mise/config.local.toml .config/mise.local.toml
  .mise/config.local.toml mise.local.toml .mise.local.toml .config/mise.ci.toml mise.ci.toml .mise.ci.toml
  mise.ci.local.toml`.split(/\s+/);

for (const [index, name] of CONFIGS.entries()) {
  const files = Object.fromEntries(CONFIGS.slice(0, index + 1).map((config, at) => [config, inline(`m${at}`)]));
  test(`${name} overrides the configs before it`, () =>
    expectForeseen(layout(files, { env: { MISE_ENV: "ci" } }), [`m${index}`]));
}

for (const folder of ["mise-tasks", ".mise-tasks", ".mise/tasks", "mise/tasks", ".config/mise/tasks"]) {
  test(`a file in ${folder}`, () => expectForeseen(layout({ [`${folder}/test`]: script("a") }), ["a"]));
}

const FORESEEN: Record<string, [Layout, string[]]> = {
  "a parent's task, from a folder with its own config": [
    layout({ "mise.toml": inline("a"), "sub/mise.toml": inline("b", "other") }, { cwd: "sub" }),
    ["a"],
  ],
  "a nearer task": [
    layout({ "mise.local.toml": inline("a"), "sub/mise.toml": inline("b") }, { cwd: "sub" }),
    ["sub/b"],
  ],
  "an environment that .miserc.toml chooses": [
    layout({ ".miserc.toml": 'env = ["ci"]', "mise.toml": inline("a"), "mise.ci.toml": inline("b") }),
    ["b"],
  ],
  "file tasks with headers, groups and extensions": [
    layout({
      "mise-tasks/test/_default": script("a", '#MISE depends=["lint:*", "f"]'),
      "mise-tasks/lint/one.sh": script("b", '# [MISE] dir="sub"'),
      "mise-tasks/format": script("c", '#MISE alias="f"'),
      "sub/keep": "",
    }),
    ["a", "sub/b", "c"],
  ],
  "task_config's includes and folder": [
    layout({
      "mise.toml": '[task_config]\nincludes = ["tasks.toml", "more"]',
      "tasks.toml": `[test]\ndepends = ["other"]\nrun = "${mark("a")}"`,
      "more/other": script("b"),
    }),
    ["a", "b"],
  ],
  "dependencies, calls and variables": [
    layout({
      "mise.toml": `[vars]\nname = "v"\n[env]\nNAME = "e"\n${inline("before", "x")}${inline("after", "y")}${inline("called", "z")}
[tasks.test]
description = "\\u2713"
depends = ["x"]
depends_post = ["y"]
run = ["${mark("{{vars.name}}")}", { task = "z" }, "${mark("$NAME")}"]`,
    }),
    ["before", "after", "called", "v", "e"],
  ],
  "a program that _.path puts first": [
    layout({ "mise.toml": '[env]\n_.path = "bin"\n[tasks]\ntest = "ls"', "bin/ls": script("a") }),
    ["a"],
  ],
};

for (const [name, [given, ran]] of Object.entries(FORESEEN)) test(name, () => expectForeseen(given, ran));

test("either of two fragments", async () => {
  const files = { ".config/mise/conf.d/a.toml": inline("a"), ".config/mise/conf.d/b.toml": inline("b") };
  const { ran, foreseen } = await expectSound(layout(files));
  expect({ ran: ran.length, foreseen }).toEqual({ ran: 1, foreseen: ["a", "b"] });
});

test("a file task in another language", () =>
  expectRefused(layout({ "mise-tasks/test": '#!/usr/bin/env node\nrequire("fs").writeFileSync("a.ran", "")' }), ["a"]));

test("a script that the environment sources", () =>
  expectRefused(layout({ "mise.toml": '[env]\n_.source = "a.sh"\n[tasks]\ntest = "true"', "a.sh": mark("a") }), ["a"]));
