// Counts a session's calls for the status line. It keeps its place in the log, so each look reads only new lines.

import { mkdirSync, readdirSync, statSync, unlinkSync } from "node:fs";
import { fieldsOf } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { fileNameFor } from "../install/cache.ts";
import { writeAtomically } from "../io/atomic-write.ts";
import { type Environment, stateFolder } from "../io/locations.ts";
import { readBounded } from "../io/read.ts";
import { cursorAt, type LogCursor, linesAfter } from "./cursor.ts";
import { DAY } from "./journal.ts";
import { parseLine } from "./lines.ts";
import { VERSION } from "./record.ts";

const KEEP_DAYS = 30;
const MAX_BYTES = 1024 * 1024;

export interface Tally {
  approved: number;
  /** The prompts that the user was shown. */
  asked: number;
  blocked: number;
}

interface Kept {
  readonly v: 1;
  readonly session: string | undefined;
  readonly tally: Tally;
  readonly cursor: LogCursor;
}

function readKept(file: string, session: string | undefined): Kept | undefined {
  const kept = fieldsOf(attempt(() => JSON.parse(Buffer.from(readBounded(file, MAX_BYTES)).toString())));
  const { approved, asked, blocked } = fieldsOf(kept.tally);
  const numbers = [approved, asked, blocked, ...Object.values(fieldsOf(kept.cursor))];
  const isCount = (number: unknown): boolean => Number.isSafeInteger(number) && Number(number) >= 0;
  if (kept.v !== 1 || kept.session !== session || !numbers.every(isCount)) return undefined;
  return { v: 1, session, tally: { approved, asked, blocked } as Tally, cursor: fieldsOf(kept.cursor) as LogCursor };
}

/** Makes the folder, and removes the counts of sessions that are long over. */
function prepare(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const name of readdirSync(folder))
    if (statSync(`${folder}/${name}`).mtimeMs < Date.now() - KEEP_DAYS * DAY) unlinkSync(`${folder}/${name}`);
}

/** Counts the lines after the cursor, and returns whether there were any. Without a session, those of the last day. */
function advance(log: string, { session, tally, cursor }: Kept): boolean {
  const needle = Buffer.from(session === undefined ? "{" : JSON.stringify(session));
  const dayAgo = session === undefined ? new Date(Date.now() - DAY).toISOString() : "";
  let hasMoved = false;
  for (const { bytes } of linesAfter(log, cursor)) {
    hasMoved = true;
    if (!bytes.includes(needle)) continue;
    const record = fieldsOf(parseLine(bytes.toString()));
    const isWanted = session === undefined ? String(record.time) >= dayAgo : record.session === session;
    if (record.v !== VERSION || !isWanted) continue;
    const { decision } = fieldsOf(record.verdict);
    if (record.type === "prompt") tally.asked++;
    else if (decision === "allow") tally.approved++;
    else if (decision === "deny") tally.blocked++;
  }
  return hasMoved;
}

/** The first look at a session goes back a day. Counts that cannot be stored are made afresh each time. */
export function tallyOf(env: Environment, log: string, session: string | undefined): Tally {
  const state = stateFolder(env);
  const folder = `${state}/statusline`;
  const file = state && session !== undefined ? `${folder}/${fileNameFor(`${log} ${session}`)}.json` : undefined;
  const old = file ? readKept(file, session) : undefined;
  const tally = { approved: 0, asked: 0, blocked: 0 };
  const kept: Kept = old ?? { v: 1, session, tally, cursor: cursorAt(log, Date.now() - DAY) };
  const hasMoved = advance(log, kept);
  if (file && !old) attempt(() => prepare(folder));
  if (file && (hasMoved || !old)) attempt(() => writeAtomically(file, JSON.stringify(kept), 0o600));
  return kept.tally;
}
