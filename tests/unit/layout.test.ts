// The rules of CONTRIBUTING.md about the source's layout.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { REPOSITORY } from "../support/sandbox.ts";

const SOURCES = [...new Bun.Glob("src/**/*.ts").scanSync(REPOSITORY)].map((file) => ({
  file,
  text: readFileSync(join(REPOSITORY, file), "utf8"),
}));

const crowded = (names: string[], most: number) =>
  [...Map.groupBy(names, (name) => name)].filter(([, all]) => all.length > most).map(([name]) => name);

test("no two exports share a name", () => {
  const declaration = /^export (?:async )?(?:function\*?|const|class|type|interface) (\w+)/gm;
  const names = SOURCES.flatMap(({ text }) => [...text.matchAll(declaration)].map(([, name]) => name));
  expect(crowded(names, 1)).toEqual([]);
});

test("no folder has over 15 files, and no file over 400 lines", () => {
  expect(
    crowded(
      SOURCES.map(({ file }) => dirname(file)),
      15,
    ),
  ).toEqual([]);
  expect(SOURCES.filter(({ text }) => text.split("\n").length > 400).map(({ file }) => file)).toEqual([]);
});
