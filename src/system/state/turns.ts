// When the user last began a turn in each session. Nothing of the prompt is kept.

import { type Environment, stateFolder } from "../io/locations.ts";
import { append } from "../log/journal.ts";
import { lastRecord } from "../log/lines.ts";

const KEEP_DAYS = 30;

function turnsFile(env: Environment): string | undefined {
  const folder = stateFolder(env);
  return folder && `${folder}/turns/turns.jsonl`;
}

/** Throws if it cannot. */
export function noteTurn(env: Environment, session: string, began: Date): void {
  const file = turnsFile(env);
  const turn = { v: 1, type: "turn", session, time: began.toISOString() };
  if (file) append(file, KEEP_DAYS, turn);
}

/** In ISO 8601. Without a session, it is the last turn of any. */
export const lastTurn = (env: Environment, session?: string): string | undefined =>
  lastRecord(turnsFile(env), session === undefined ? ["type", "turn"] : ["session", session])?.time;
