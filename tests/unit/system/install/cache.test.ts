// The cache returns what was put in it, or nothing.
import { expect, test } from "bun:test";
import { chmodSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { readCache, writeCache } from "../../../../src/system/install/cache.ts";
import { sandbox } from "../../../support/sandbox.ts";

const slot = { name: "a result", stamp: "1" };

function filled(box) {
  writeCache(box.env, slot, () => Buffer.from("content"));
  const folder = box.path("~/.local/state/may-i/cache");
  return `${folder}/${readdirSync(folder)[0]}`;
}

test("a result is found only under its own name and stamp", () => {
  using box = sandbox({ git: false });
  filled(box);
  expect(readCache(box.env, slot).toString()).toBe("content");
  expect(readCache(box.env, { ...slot, stamp: "2" })).toBeUndefined();
  expect(readCache(box.env, { ...slot, name: "another" })).toBeUndefined();
});

test("any changed byte, and any cut, is a miss", () => {
  using box = sandbox({ git: false });
  const file = filled(box);
  const whole = readFileSync(file);
  for (let at = 0; at < whole.length; at++) {
    for (const damaged of [whole.with(at, whole[at] ^ 1), whole.subarray(0, at)]) {
      writeFileSync(file, damaged);
      expect(readCache(box.env, slot)).toBeUndefined();
    }
  }
});

test("a file that others could have written is a miss", () => {
  using box = sandbox({ git: false });
  chmodSync(filled(box), 0o666);
  expect(readCache(box.env, slot)).toBeUndefined();
});

test("old results are cleared out", () => {
  using box = sandbox({ git: false });
  utimesSync(filled(box), 1, 1);
  writeCache(box.env, { name: "another", stamp: "1" }, () => Buffer.from("x"));
  expect(readCache(box.env, slot)).toBeUndefined();
});
