// The parsers that task files are read with.

import { expect, test } from "bun:test";
import { toml, yaml } from "../../src/parsers.ts";

test("YAML's scalars stay as they were written, and merge keys are followed", () => {
  expect(yaml("a: &a {x: 1.10, y: no}\nb: {<<: *a, y: true}\n...\n")).toEqual({
    a: { x: "1.10", y: "no" },
    b: { x: "1.10", y: "true" },
  });
});

test("YAML that is broken, encoded, in two documents or multiplied by aliases gives nothing", () => {
  const levels = Array.from({ length: 30 }, (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`);
  const texts = ["a: [", "a: !!binary bHM=", "a: b\n---\na: c", ["a0: &a0 [x]", ...levels].join("\n")];
  expect(texts.map(yaml)).toEqual([undefined, undefined, undefined, undefined]);
});

test("TOML's escapes are read, and broken TOML gives nothing", () => {
  expect(toml('\uFEFFa = "\\u2713"')).toEqual({ a: "✓" });
  expect(toml("a = ")).toBeUndefined();
});
