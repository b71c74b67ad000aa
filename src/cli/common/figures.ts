// Numbers, times and small tables for what `log`, `stats` and `replay` print.

import { COLOURS, type Label, type Paint } from "./paint.ts";

/** From the mildest to the strictest. */
export const LABELS: readonly Label[] = ["allow", "unmatched", "ask", "deny"];

export type Counts = Record<Label, number>;

export const noCounts = (): Counts => ({ allow: 0, unmatched: 0, ask: 0, deny: 0 });

export const totalOf = (counts: Counts): number => LABELS.reduce((sum, label) => sum + counts[label], 0);

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

const NAMES: Record<Label, string> = { allow: "allowed", unmatched: "unmatched", ask: "asked", deny: "denied" };
const BAR = 30;

/** A line for each decision, with its share and a bar. */
export function countLines(counts: Counts, paint: Paint): string[] {
  const total = totalOf(counts);
  return LABELS.map((label) => {
    const share = counts[label] / (total || 1);
    const figures = `${grouped(counts[label]).padStart(9)} ${(100 * share).toFixed(1).padStart(5)}%`;
    const bar = "█".repeat(Math.round(share * BAR)) || (share > 0 ? "▏" : "");
    return `${figures}  ${NAMES[label].padEnd(11)}${paint(COLOURS[label], bar)}`.trimEnd();
  });
}

export type Ranked = readonly [count: number, text: string, note: string];

/** A blank line, a heading and aligned rows; nothing if there are no rows. */
export function rankingLines(heading: string, rows: readonly Ranked[], paint: Paint): string[] {
  if (rows.length === 0) return [];
  const width = Math.min(44, Math.max(...rows.map(([, text]) => text.length)));
  const line = ([count, text, note]: Ranked): string =>
    `${grouped(count).padStart(9)}  ${text.padEnd(width)}  ${paint("dim", note)}`.trimEnd();
  return ["", paint("bold", heading), ...rows.map(line)];
}

export const skippedLines = (skipped: number, paint: Paint): string[] =>
  skipped > 0 ? ["", paint("dim", `Skipped ${counted(skipped, "unreadable line")}.`)] : [];

/** `2026-03-01 14:05:09`, in local time. */
export function localTime(time: string | number): string {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace("T", " ");
}
