// Packs log entries for the report page. Gzip keeps the file small, and in base64 no command can pass for markup.

import { gzipSync } from "node:zlib";
import { printable } from "../../base/text/printable.ts";
import type { Table } from "../../policy/table.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { Causes, countsAsPrompt, type Judge, type PromptCause } from "../common/causes.ts";
import { LABELS } from "../common/figures.ts";
import { labelOf } from "../common/paint.ts";

/** The page unpacks whole entries this many at a time, when a row is opened. */
const BATCH = 250;
/** How much of a command its row shows, and the filter searches. */
const ROW_TEXT = 400;
export const TOP_PROMPTS = 10;

export type Lane = readonly [session: string, agent: string, agentType: string, project: string];

/** `answer` is 0 without a prompt, 1 after one, and 2 if it was approved. */
export type Row = readonly [time: number, lane: number, label: number, answer: number, command: string, reason: number];

interface Overview {
  readonly skipped: number;
  readonly batch: number;
  readonly lanes: readonly Lane[];
  readonly reasons: readonly string[];
  readonly rows: readonly Row[];
  readonly causes: readonly PromptCause[];
}

export interface Packed {
  readonly count: number;
  readonly overview: string;
  readonly batches: readonly string[];
}

/** JSON in whose strings control characters are spelt out. */
export const inertJson = (value: unknown): string =>
  JSON.stringify(value, (_, part) => (typeof part === "string" ? printable(part) : part));

const pack = (value: unknown): string => gzipSync(inertJson(value)).toString("base64");

/** Numbers values by their keys, in order of appearance. */
function numbering<T>(): { values: T[]; of(key: string, value: T): number } {
  const numbers = new Map<string, number>();
  const values: T[] = [];
  function of(key: string, value: T): number {
    if (!numbers.has(key)) numbers.set(key, values.push(value) - 1);
    return numbers.get(key) as number;
  }
  return { values, of };
}

export const answerOf = ({ prompted, approved }: LogEntry): number => Number(prompted) + Number(approved);

/** Decisions cut down to what a table shows. A row names its lane and its reason by number. */
export class Rows {
  private readonly laneNumbers = numbering<Lane>();
  private readonly reasonNumbers = numbering<string>();
  readonly lanes: readonly Lane[] = this.laneNumbers.values;
  readonly reasons: readonly string[] = this.reasonNumbers.values;
  readonly rows: Row[] = [];

  add(entry: LogEntry): Row {
    const { session = "", agent = "", agentType = "", verdict, tool, command } = entry;
    const row: Row = [
      Date.parse(entry.time),
      this.laneNumbers.of(`${session}\n${agent}`, [session, agent, agentType, entry.project ?? entry.cwd]),
      LABELS.indexOf(labelOf(verdict)),
      answerOf(entry),
      (tool === "Bash" ? command : `${tool}: ${command}`).slice(0, ROW_TEXT),
      this.reasonNumbers.of(verdict.reason, verdict.reason),
    ];
    this.rows.push(row);
    return row;
  }
}

export function packEntries(
  entries: Iterable<LogEntry>,
  log: { readonly skipped: number },
  builtIn: Table,
  judge?: Judge,
): Packed {
  const table = new Rows();
  const causes = new Causes(builtIn);
  const batches: string[] = [];
  const batch: LogEntry[] = [];
  for (const entry of entries) {
    table.add(entry);
    if (countsAsPrompt(entry)) causes.add(entry.verdict, entry.approved);
    if (batch.push(entry) === BATCH) batches.push(pack(batch.splice(0)));
  }
  if (batch.length > 0) batches.push(pack(batch));
  const overview: Overview = {
    skipped: log.skipped,
    batch: BATCH,
    lanes: table.lanes,
    reasons: table.reasons,
    rows: table.rows,
    causes: causes.commonest(TOP_PROMPTS, judge),
  };
  return { count: table.rows.length, overview: pack(overview), batches };
}
