// Reads the decision log, and folds the prompts and runs that followed into their decisions.

import { closeSync } from "node:fs";
import { stops } from "../../judge/model/verdict.ts";
import type { Audit } from "../../policy/settings.ts";
import type { Environment } from "../io/locations.ts";
import { type Opened, openToRead } from "./journal.ts";
import { filesOf, linesBackward, linesForward } from "./lines.ts";
import { type DecisionRecord, type LogEntry, type LogRecord, PROMPT_KEY_LENGTH, type PromptRecord } from "./record.ts";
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

const entryOf = (record: DecisionRecord): LogEntry => Object.assign(record, { prompted: false, approved: false });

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

function* foldForward(records: Iterable<LogRecord>): Generator<LogEntry> {
  const generation = () => ({
    entries: [] as LogEntry[],
    byId: new Map<string, LogEntry>(),
    byKey: new Map<string, LogEntry[]>(),
  });
  let [older, newer] = [generation(), generation()];
  for (const record of records) {
    if (record.type === "decision") {
      const entry = entryOf(record);
      newer.entries.push(entry);
      newer.byId.set(idOf(entry), entry);
      push(newer.byKey, keyOf(entry), entry);
      if (newer.entries.length < WINDOW) continue;
      yield* older.entries;
      [older, newer] = [newer, generation()];
    } else if (record.type === "prompt") {
      const entry = newer.byKey.get(keyOf(record))?.pop() ?? older.byKey.get(keyOf(record))?.pop();
      if (entry && follows(record, entry)) entry.prompted = true;
    } else {
      const entry = newer.byId.get(idOf(record)) ?? older.byId.get(idOf(record));
      if (entry) markRan(entry);
    }
  }
  yield* older.entries;
  yield* newer.entries;
}

function* foldBackward(records: Iterable<LogRecord>): Generator<LogEntry> {
  const prompts = new Map<string, PromptRecord[]>();
  const ran = new Set<string>();
  for (const record of records) {
    if (record.type === "prompt") push(prompts, keyOf(record), record);
    else if (record.type === "ran") ran.add(idOf(record));
    else {
      const entry = entryOf(record);
      const prompt = prompts.get(keyOf(entry))?.pop();
      entry.prompted = prompt !== undefined && follows(prompt, entry);
      if (ran.delete(idOf(entry))) markRan(entry);
      yield entry;
    }
  }
}

/** `added` gives the whole lines written since it was last called, across renames of the file. */
function tail(file: string): { added(): string[]; close(): void } {
  const open = new Map<number, Opened & { position: number }>();
  const first = openToRead(file);
  if (first) open.set(first.stats.ino, { ...first, position: first.stats.size });
  function added(): string[] {
    const current = openToRead(file);
    if (current && open.has(current.stats.ino)) closeSync(current.fd);
    else if (current) open.set(current.stats.ino, { ...current, position: 0 });
    const lines: string[] = [];
    for (const [inode, source] of open) {
      for (const { bytes, end, whole } of linesForward(source.fd, source.position)) {
        if (!whole) break;
        source.position = end;
        lines.push(bytes.toString());
      }
      // The previous file stays open, because a hook may yet write to it.
      if (open.size > 2 && open.delete(inode)) closeSync(source.fd);
    }
    return lines;
  }
  function close(): void {
    for (const { fd } of open.values()) closeSync(fd);
  }
  return { added, close };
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

  async function* poll(source: ReturnType<typeof tail> | undefined, scope: LogScope, signal?: AbortSignal) {
    try {
      while (source && !signal?.aborted) {
        for (const record of parse(source.added(), scope)) if (record.type === "decision") yield entryOf(record);
        await new Promise((resume) => setTimeout(resume, POLL_INTERVAL));
      }
    } finally {
      source?.close();
    }
  }

  return {
    file,
    get skipped() {
      return skipped;
    },
    oldestFirst: (scope = {}) => foldForward(parse(forward(scope), scope)),
    newestFirst: (scope = {}) => foldBackward(parse(backward(scope), scope, true)),
    follow: (scope = {}, signal) => poll(file ? tail(file) : undefined, scope, signal),
  };
}
