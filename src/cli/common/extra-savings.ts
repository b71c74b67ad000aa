// Counts the prompts that each extra would have saved, for `replay` and `suggest`.

import type { Verdict } from "../../judge/model/verdict.ts";
import { type Ranked, rankingLines } from "./figures.ts";
import type { Paint } from "./paint.ts";

export interface ExtraSaving {
  /** An extra's name, or "all". */
  readonly extra: string;
  readonly saves: number;
}

export class ExtraSavings {
  private readonly alone = new Map<string, number>();
  private total = 0;

  /** A call that needs several extras counts only towards all of them together. */
  add({ needsExtras: [first, second] = [] }: Pick<Verdict, "needsExtras">, prompts = 1): void {
    if (first === undefined || prompts === 0) return;
    this.total += prompts;
    if (second === undefined) this.alone.set(first, (this.alone.get(first) ?? 0) + prompts);
  }

  /** Those that save the most first, and then "all" if that saves more than any one. */
  ranked(): ExtraSaving[] {
    const each = [...this.alone].map(([extra, saves]) => ({ extra, saves })).sort((a, b) => b.saves - a.saves);
    return this.total > (each[0]?.saves ?? 0) ? [...each, { extra: "all", saves: this.total }] : each;
  }
}

/** The section that lists them, or no lines. */
export function savingLines(savings: readonly ExtraSaving[], paint: Paint): string[] {
  const rows = savings.map(({ extra, saves }): Ranked => [saves, `/may-i enable ${extra}`, ""]);
  return rankingLines("Prompts that each extra would have saved", rows, paint);
}
