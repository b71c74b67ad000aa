// Reads the decision log, and folds the prompts and runs that followed into their decisions.

import { stops } from "../../judge/model/verdict.ts";
import type { Audit } from "../../policy/settings.ts";
import type { Environment } from "../io/locations.ts";
import { cursorAt, type LogCursor, linesAfter } from "./cursor.ts";
import { filesOf, linesBackward, linesForward } from "./lines.ts";
import {
  type DecisionRecord,
  type LogEntry,
  type LogRecord,
  PROMPT_KEY_LENGTH,
  type PromptRecord,
  type RanRecord,
} from "./record.ts";
import { parseRecord } from "./schema.ts";
import { logFile } from "./write.ts";

/** Either one spares most of the reading. */
export interface LogScope {
  /** A session's id, or its start. */
  readonly session?: string;
  /** In milliseconds since 1970. */
  readonly since?: number;
}

export interface Log {
  readonly file: string | undefined;
  /** How many torn or unknown lines have been passed over so far. */
  readonly skipped: number;
  oldestFirst(scope?: LogScope): Generator<LogEntry>;
  /** Reads no further back than the caller goes. */
  newestFirst(scope?: LogScope): Generator<LogEntry>;
  /** Decisions from this call on, as they are made and so before any prompt. Ends when the signal aborts. */
  follow(scope?: LogScope, signal?: AbortSignal): AsyncGenerator<LogEntry>;
}

/** How many later decisions one waits for its outcome, when reading forward. */
const WINDOW = 5000;
/** A prompt that comes later than this after a decision belongs to another call. */
const PROMPT_DELAY = 30 * 60_000;
/** Parallel hooks write slightly out of order. */
const DISORDER = 60_000;
const POLL_INTERVAL = 200;

/** A decision before anything has come of it. */
export const logEntryOf = (record: DecisionRecord): LogEntry =>
  Object.assign(record, { prompted: false, approved: false });

const keyOf = ({ session, agent, tool, command }: DecisionRecord | PromptRecord): string =>
  JSON.stringify([session, agent, tool, command.slice(0, PROMPT_KEY_LENGTH)]);

const idOf = ({ session, id }: { session?: string; id?: string }): string => `${session} ${id}`;

const follows = (prompt: PromptRecord, entry: LogEntry): boolean =>
  entry.verdict.decision !== "deny" && Date.parse(prompt.time) - Date.parse(entry.time) < PROMPT_DELAY;

function markRan(entry: LogEntry): void {
  entry.ran = true;
  // An ask that we sent always prompts, though not every host says so.
  entry.prompted ||= entry.verdict.decision === "ask" && stops(entry.verdict);
  entry.approved = entry.prompted;
}

function push<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

const generation = () => ({
  entries: [] as LogEntry[],
  byId: new Map<string, LogEntry>(),
  byKey: new Map<string, LogEntry[]>(),
});

/** Joins prompts and runs to the decisions before them, of which it keeps only the latest. */
export class LoggedOutcomes {
  private older = generation();
  private newer = generation();

  /** Returns the entries that are now too old to change, oldest first. */
  add(entry: LogEntry): readonly LogEntry[] {
    const { older, newer } = this;
    newer.entries.push(entry);
    newer.byId.set(idOf(entry), entry);
    push(newer.byKey, keyOf(entry), entry);
    if (newer.entries.length < WINDOW) return [];
    [this.older, this.newer] = [newer, generation()];
    return older.entries;
  }

  /** Marks the entry that the record is about, and returns it. */
  apply(record: PromptRecord | RanRecord): LogEntry | undefined {
    const { older, newer } = this;
    if (record.type === "ran") {
      const entry = newer.byId.get(idOf(record)) ?? older.byId.get(idOf(record));
      if (entry) markRan(entry);
      return entry;
    }
    const entry = newer.byKey.get(keyOf(record))?.pop() ?? older.byKey.get(keyOf(record))?.pop();
    if (!entry || !follows(record, entry)) return undefined;
    entry.prompted = true;
    return entry;
  }

  /** The entries that it still keeps, oldest first. */
  kept(): LogEntry[] {
    return [...this.older.entries, ...this.newer.entries];
  }
}

function* foldForward(records: Iterable<LogRecord>): Generator<LogEntry> {
  const outcomes = new LoggedOutcomes();
  for (const record of records) {
    if (record.type === "decision") yield* outcomes.add(logEntryOf(record));
    else outcomes.apply(record);
  }
  yield* outcomes.kept();
}

function* foldBackward(records: Iterable<LogRecord>): Generator<LogEntry> {
  const prompts = new Map<string, PromptRecord[]>();
  const ran = new Set<string>();
  for (const record of records) {
    if (record.type === "prompt") push(prompts, keyOf(record), record);
    else if (record.type === "ran") ran.add(idOf(record));
    else {
      const entry = logEntryOf(record);
      const prompt = prompts.get(keyOf(entry))?.pop();
      entry.prompted = prompt !== undefined && follows(prompt, entry);
      if (ran.delete(idOf(entry))) markRan(entry);
      yield entry;
    }
  }
}

export function openLog(env: Environment, audit: Audit): Log {
  const file = logFile(env, audit);
  let skipped = 0;

  function* parse(
    lines: Iterable<string>,
    { session = "", since = 0 }: LogScope,
    backward = false,
  ): Generator<LogRecord> {
    for (const line of lines) {
      if (line.trim() === "") continue;
      const record = parseRecord(line);
      const time = record ? Date.parse(record.time) : since;
      if (!record) skipped++;
      else if (backward && time < since - DISORDER) return;
      else if (time >= since && (record.session ?? "").startsWith(session)) yield record;
    }
  }

  const needleOf = ({ session }: LogScope): string => (session ? JSON.stringify(session).slice(0, -1) : "");

  function* forward(scope: LogScope): Generator<string> {
    const needle = needleOf(scope);
    for (const { fd } of file ? filesOf(file, "oldest", scope.since) : [])
      for (const { bytes } of linesForward(fd)) if (!needle || bytes.includes(needle)) yield bytes.toString();
  }

  function* backward(scope: LogScope): Generator<string> {
    for (const opened of file ? filesOf(file, "newest", scope.since) : [])
      yield* linesBackward(opened, needleOf(scope));
  }

  async function* poll(cursor: LogCursor, scope: LogScope, signal?: AbortSignal) {
    while (file && !signal?.aborted) {
      const lines = Array.from(linesAfter(file, cursor), ({ bytes }) => bytes.toString());
      for (const record of parse(lines, scope)) if (record.type === "decision") yield logEntryOf(record);
      await new Promise((resume) => setTimeout(resume, POLL_INTERVAL));
    }
  }

  return {
    file,
    get skipped() {
      return skipped;
    },
    oldestFirst: (scope = {}) => foldForward(parse(forward(scope), scope)),
    newestFirst: (scope = {}) => foldBackward(parse(backward(scope), scope, true)),
    follow: (scope = {}, signal) => poll(file ? cursorAt(file, Number.POSITIVE_INFINITY) : {}, scope, signal),
  };
}
