// Atomic writes.

import { expect, test } from "bun:test";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { writeAtomically } from "../../../../src/system/io/atomic-write.ts";
import { sandbox } from "../../../support/sandbox.ts";

test("writes through a link, keeps the mode and leaves nothing behind", () => {
  using box = sandbox({ git: false, files: { "real/a": "old" } });
  chmodSync(box.path("real/a"), 0o640);
  symlinkSync("real/a", box.path("link"));
  writeAtomically(box.path("link"), "new");
  expect(lstatSync(box.path("link")).isSymbolicLink()).toBe(true);
  expect(readFileSync(box.path("real/a"), "utf8")).toBe("new");
  expect(statSync(box.path("real/a")).mode & 0o777).toBe(0o640);
  expect(readdirSync(box.path("real"))).toEqual(["a"]);
});

test("creates what a dangling link points to", () => {
  using box = sandbox({ git: false });
  symlinkSync("a", box.path("link"));
  writeAtomically(box.path("link"), "new", 0o600);
  expect(statSync(box.path("a")).mode & 0o777).toBe(0o600);
});

test("refuses a folder and a loop of links", () => {
  using box = sandbox({ git: false });
  symlinkSync("loop", box.path("loop"));
  expect(() => writeAtomically(box.path("loop"), "")).toThrow("loop");
  expect(() => writeAtomically(box.project, "")).toThrow("not a regular file");
});
