// Counting a session's runs of a program.
import { afterEach, expect, setSystemTime, test } from "bun:test";
import { appendFileSync } from "node:fs";
import { noteRuns, recentRuns } from "../../../../src/system/state/rate.ts";
import { sandbox } from "../../../support/sandbox.ts";

afterEach(() => setSystemTime());

test("counts by session, program and time", () => {
  using box = sandbox({ git: false });
  const now = Date.now();
  setSystemTime(now - 100_000);
  noteRuns(box.env, "a", ["curl"]);
  appendFileSync(box.path("~/.local/state/may-i/rate/runs.jsonl"), '{"v":1,"session":"a"');
  setSystemTime(now);
  noteRuns(box.env, "a", ["curl", "jq", "curl"]);
  noteRuns(box.env, "b", ["curl"]);
  expect(recentRuns(box.env, "a", "curl", 60)).toBe(2);
  expect(recentRuns(box.env, "a", "curl", 600)).toBe(3);
  expect(recentRuns(box.env, "a", "constructor", 600)).toBe(0);
  expect(recentRuns(box.env, "c", "curl", 600)).toBe(0);
});

test("counts nothing without a state folder", () => {
  using box = sandbox({ git: false, files: { "~/.local": "" } });
  for (const env of [{}, box.env]) {
    noteRuns(env, "a", ["curl"]);
    expect(recentRuns(env, "a", "curl", 60)).toBe(0);
  }
});
