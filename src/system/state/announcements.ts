// What the user has been told at the end of a turn, so that nothing is told twice.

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
