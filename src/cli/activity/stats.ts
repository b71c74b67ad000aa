// `may-i stats`: sums up the log.

import { builtInTable } from "../../system/install/installation.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { Causes, countsAsPrompt, type Judge, type PromptCause } from "../common/causes.ts";
import {
  type Counts,
  counted,
  countLines,
  grouped,
  localTime,
  noCounts,
  type Ranked,
  rankingLines,
  skippedLines,
  totalOf,
} from "../common/figures.ts";
import { labelOf, type Paint } from "../common/paint.ts";
import type { Subcommand } from "../common/subcommand.ts";
import { FILTERS, FILTERS_DETAILS, FILTERS_USAGE, select } from "./selection.ts";

const TOP = 8;

/** Also what `--json` prints. */
interface Stats {
  readonly calls: number;
  readonly sessions: number;
  readonly from?: string;
  readonly to?: string;
  readonly decisions: Counts;
  readonly prompts: { readonly shown: number; readonly approved: number };
  readonly ms: { readonly median: number; readonly p95: number; readonly max: number };
  readonly topPrompts: readonly PromptCause[];
  readonly topBlocks: readonly PromptCause[];
}

function gather(entries: Iterable<LogEntry>, judge: Judge): Stats {
  const decisions = noCounts();
  const prompts = { shown: 0, approved: 0 };
  const sessions = new Set<string | undefined>();
  const [asks, blocks] = [new Causes(builtInTable()), new Causes(builtInTable())];
  const durations: number[] = [];
  let from: string | undefined;
  let to: string | undefined;
  for (const entry of entries) {
    from ??= entry.time;
    to = entry.time;
    decisions[labelOf(entry.verdict)]++;
    prompts.shown += Number(entry.prompted);
    prompts.approved += Number(entry.approved);
    sessions.add(entry.session);
    durations.push(entry.ms);
    if (entry.verdict.decision === "deny") blocks.add(entry.verdict);
    else if (countsAsPrompt(entry)) asks.add(entry.verdict, entry.approved);
  }
  durations.sort((a, b) => a - b);
  const quantile = (share: number): number => durations[Math.ceil(share * durations.length) - 1] ?? 0;
  return {
    calls: totalOf(decisions),
    sessions: sessions.size,
    from,
    to,
    decisions,
    prompts,
    ms: { median: quantile(0.5), p95: quantile(0.95), max: quantile(1) },
    topPrompts: asks.commonest(TOP, judge),
    topBlocks: blocks.commonest(TOP),
  };
}

const ranked = ({ count, name, allow, guard, reason }: PromptCause): Ranked => [
  count,
  name,
  allow ?? (guard ? `${reason} [${guard}]` : reason),
];

function render({ calls, sessions, from = "", to = "", prompts, ms, ...stats }: Stats, paint: Paint): string[] {
  const period = [from, to].map((time) => localTime(time).slice(0, 16)).join(" to ");
  const [median, p95, max] = [ms.median, ms.p95, ms.max].map((value) => `${value.toFixed(1)} ms`);
  return [
    `${paint("bold", `${counted(calls, "call")} in ${counted(sessions, "session")}`)}, ${period}`,
    ...countLines(stats.decisions, paint),
    "",
    `${paint("bold", "Prompts")}  ${grouped(prompts.shown)} shown, ${grouped(prompts.approved)} approved`,
    `${paint("bold", "Latency")}  median ${median}, 95th percentile ${p95}, slowest ${max}`,
    ...rankingLines("Top causes of prompts", stats.topPrompts.map(ranked), paint),
    ...rankingLines("Top causes of blocks", stats.topBlocks.map(ranked), paint),
  ];
}

export const statsCommand: Subcommand = {
  usage: FILTERS_USAGE,
  summary: "Count approvals, prompts and blocks, and name their top causes",
  options: FILTERS,
  details: FILTERS_DETAILS,

  run(args, context) {
    const { json, paint, print } = context;
    const selection = select(args, context);
    const stats = gather(selection.oldestFirst(), selection.judge);
    const { skipped } = selection.log;
    const lines = stats.calls > 0 ? render(stats, paint) : [selection.nothing];
    print(json ? JSON.stringify({ ...stats, skipped }) : [...lines, ...skippedLines(skipped, paint)].join("\n"));
    return 0;
  },
};
