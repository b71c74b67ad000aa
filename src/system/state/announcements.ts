// What the user has been told unasked, so that nothing is told twice.

import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { type Environment, stateFolder } from "../io/locations.ts";
import { append } from "../log/journal.ts";
import { lastRecord } from "../log/lines.ts";

const KEEP_DAYS = 365;

function toldFile(env: Environment): string | undefined {
  const folder = stateFolder(env);
  return folder && `${folder}/news/told.jsonl`;
}

/** When the newest item about the topic happened, if any was told. */
export const lastTold = (env: Environment, topic: string): string | undefined =>
  lastRecord(toldFile(env), ["topic", topic])?.time;

/** Throws if it cannot, and then nothing should be told. */
export function noteTold(env: Environment, topic: string, time: string): void {
  const file = toldFile(env);
  if (!file) throw new Error("there is no state folder");
  const told = { v: 1, type: "told", topic, time };
  append(file, KEEP_DAYS, told);
}

/** True once for each user, even if sessions start together. False if that could not be remembered. */
export function isFirstGreeting(env: Environment): boolean {
  const folder = stateFolder(env);
  if (!folder || existsSync(`${folder}/news/greeted.json`)) return false;
  const isNoted = attempt(() => {
    mkdirSync(`${folder}/news`, { recursive: true, mode: 0o700 });
    writeFileSync(`${folder}/news/greeted.json`, '{"v":1}\n', { flag: "wx", mode: 0o600 });
    return true;
  });
  return isNoted ?? false;
}
