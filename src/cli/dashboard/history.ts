// The log as the dashboard holds it: a short row for each decision, and where in the log the rest of it lies.

import { setImmediate as pause } from "node:timers/promises";
import type { Environment } from "../../system/io/locations.ts";
import { type LinePlace, type LogCursor, lineAt, linesAfter } from "../../system/log/cursor.ts";
import { LoggedOutcomes, logEntryOf } from "../../system/log/read.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { parseRecord } from "../../system/log/schema.ts";
import { lastTurn } from "../../system/state/turns.ts";
import { answerOf, type Lane, type Row, Rows } from "../report/data.ts";

/** A call that was left this long is taken to belong to a session that has been closed. */
const MAX_WAIT = 4 * 3_600_000;
/** Calls that an agent makes together are judged within this time of each other. */
const TOGETHER = 2000;
/** The top prompts are worked out from this many of the latest calls that were not simply allowed. */
const RECENT_HELD = 2000;
/** How many lines are read before other requests get their turn. */
const SLICE = 2000;

/** How many of each the page has. */
export interface Seen {
  readonly rows: number;
  readonly lanes: number;
  readonly reasons: number;
  readonly answers: number;
}

export interface News {
  readonly rows: readonly Row[];
  readonly lanes: readonly Lane[];
  readonly reasons: readonly string[];
  /** The rows whose prompt was shown or approved, each with its answer. */
  readonly answers: readonly (readonly [row: number, answer: number])[];
  /** The rows that seem to wait for a person, oldest first. */
  readonly waiting: readonly number[];
  readonly skipped: number;
}

interface Prompted {
  readonly time: number;
  readonly lane: number;
  readonly session: string | undefined;
}

export class History {
  private readonly env: Environment;
  private readonly file: string | undefined;
  private readonly cursor: LogCursor = {};
  private readonly table = new Rows();
  private readonly places: LinePlace[] = [];
  private readonly outcomes = new LoggedOutcomes();
  private readonly rowOf = new WeakMap<LogEntry, number>();
  private readonly answers: [row: number, answer: number][] = [];
  private readonly unanswered = new Map<number, Prompted>();
  private readonly latestInLane: number[] = [];
  private readonly held = new Set<LogEntry>();
  private skipped = 0;
  private reading: Promise<void> | undefined;

  constructor(env: Environment, file: string | undefined) {
    this.env = env;
    this.file = file;
  }

  /** Reads what is new in the log. Callers that overlap share one reading. */
  update(): Promise<void> {
    this.reading ??= this.read().finally(() => {
      this.reading = undefined;
    });
    return this.reading;
  }

  hasNews(seen: Seen): boolean {
    return this.table.rows.length > seen.rows || this.answers.length > seen.answers;
  }

  newsSince(seen: Seen): News {
    const { rows, lanes, reasons } = this.table;
    return {
      rows: rows.slice(seen.rows),
      lanes: lanes.slice(seen.lanes),
      reasons: reasons.slice(seen.reasons),
      answers: this.answers.slice(seen.answers),
      waiting: this.waiting(),
      skipped: this.skipped,
    };
  }

  /** The whole of a row's decision. Undefined if there is no such row, or the log no longer has it. */
  entry(row: number): LogEntry | undefined {
    const place = this.places[row];
    const record = place && this.file ? parseRecord(lineAt(this.file, place) ?? "") : undefined;
    if (record?.type !== "decision") return undefined;
    const answer = this.answers.findLast(([own]) => own === row)?.[1] ?? 0;
    return { ...record, prompted: answer > 0, approved: answer > 1 };
  }

  /** The latest calls that were prompted for or not allowed. */
  recentlyHeld(): Iterable<LogEntry> {
    return this.held;
  }

  /** The folders that agents have worked in, the latest first. */
  projects(): string[] {
    const lanes = this.table.lanes.map(([, , , project], lane) => ({ project, time: this.latestInLane[lane] ?? 0 }));
    return [...new Set(lanes.sort((a, b) => b.time - a.time).map(({ project }) => project))];
  }

  /** No host reports a refusal. The signs of one are that the agent makes another call, or the user writes again. */
  private waiting(): number[] {
    for (const [row, { time, lane, session }] of this.unanswered) {
      const isOver =
        time < Date.now() - MAX_WAIT ||
        time < (this.latestInLane[lane] ?? 0) - TOGETHER ||
        (session !== undefined && time < Date.parse(lastTurn(this.env, session) ?? ""));
      if (isOver) this.unanswered.delete(row);
    }
    return [...this.unanswered.keys()];
  }

  private async read(): Promise<void> {
    let count = 0;
    for (const { bytes, identity, start } of this.file ? linesAfter(this.file, this.cursor) : []) {
      const line = bytes.toString();
      const record = parseRecord(line);
      if (record?.type === "decision") this.addDecision(logEntryOf(record), { identity, start });
      else if (record) this.addOutcome(this.outcomes.apply(record));
      else if (line.trim() !== "") this.skipped++;
      if (++count % SLICE === 0) await pause();
    }
  }

  private addDecision(entry: LogEntry, place: LinePlace): void {
    const [time, lane] = this.table.add(entry);
    this.rowOf.set(entry, this.places.push(place) - 1);
    this.latestInLane[lane] = time;
    this.outcomes.add(entry);
    if (entry.verdict.decision !== "allow") this.hold(entry);
  }

  private addOutcome(entry: LogEntry | undefined): void {
    const row = entry && this.rowOf.get(entry);
    if (!entry?.prompted || row === undefined) return;
    const [time, lane] = this.table.rows[row] as Row;
    this.answers.push([row, answerOf(entry)]);
    this.hold(entry);
    if (entry.ran) this.unanswered.delete(row);
    else this.unanswered.set(row, { time, lane, session: entry.session });
  }

  private hold(entry: LogEntry): void {
    if (this.held.add(entry).size <= RECENT_HELD) return;
    const [oldest] = this.held;
    this.held.delete(oldest as LogEntry);
  }
}
