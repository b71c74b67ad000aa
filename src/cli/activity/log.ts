// `may-i log`: lists logged decisions, and follows new ones.

import { oneLine } from "../../base/text/printable.ts";
import { stops } from "../../judge/model/verdict.ts";
import { terminalHint } from "../../system/install/terminal.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { localTime, skippedLines } from "../common/figures.ts";
import { COLOURS, labelOf, type Paint } from "../common/paint.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { FILTERS, FILTERS_DETAILS, FILTERS_USAGE, type Selection, select } from "./selection.ts";

const USUAL_LIMIT = 20;

function render(entry: LogEntry, paint: Paint): string {
  const { verdict, tool, session = "-", agent } = entry;
  const label = labelOf(verdict);
  const who = oneLine(session.slice(0, 8) + (agent ? `/${agent.slice(0, 4)}` : ""), 13).padEnd(13);
  const head = `${localTime(entry.time)}  ${who}`;
  const what = oneLine(tool === "Bash" ? entry.command : `${tool}: ${entry.command}`, 100);
  const answer = entry.prompted ? paint("dim", entry.approved ? "  (approved)" : "  (prompted)") : "";
  const line = `${paint("dim", head)}  ${paint(COLOURS[label], label.padEnd(9))}  ${what}${answer}`;
  if (!stops(verdict)) return line;
  const origin = verdict.guard ?? (verdict.rule ? `${verdict.rule.file}:${verdict.rule.line}` : verdict.source);
  return `${line}\n${" ".repeat(head.length + 13)}${paint("dim", oneLine(`${verdict.reason} [${origin}]`, 200))}`;
}

/** JSON is for programs, which want it all. */
function limitOf(args: Arguments, { json, slash }: CliContext): number {
  const text = args.values("limit").at(-1) ?? (json && !slash && !args.has("follow") ? "all" : String(USUAL_LIMIT));
  if (!/^(all|\d+)$/.test(text)) throw new UsageError("--limit takes a number, or all.");
  return text === "all" ? Number.POSITIVE_INFINITY : Number(text);
}

/** The last `limit` entries, oldest first, and whether there are earlier ones. */
function latest(selection: Selection, limit: number): { entries: Iterable<LogEntry>; more: boolean } {
  if (limit === Number.POSITIVE_INFINITY) return { entries: selection.oldestFirst(), more: false };
  const entries: LogEntry[] = [];
  for (const entry of selection.newestFirst()) if (entries.push(entry) > limit) break;
  return { entries: entries.slice(0, limit).reverse(), more: entries.length > limit };
}

const identity = ({ time, session, id, command }: LogEntry): string => [time, session, id, command].join("\n");

export const logCommand: Subcommand = {
  usage: `[--follow] [--limit N] ${FILTERS_USAGE}`,
  summary: "List recent decisions",
  options: ["follow", "limit=", ...FILTERS],
  details: { "--follow": "Keep printing new decisions", "--limit N": "Show the last N, or all", ...FILTERS_DETAILS },

  async run(args, context) {
    const { json, slash, paint, print } = context;
    if (slash && args.has("follow"))
      throw new UsageError(
        `--follow needs a terminal: run \`may-i log --follow\` in one.${terminalHint(context.env, true)}`,
      );
    const selection = select(args, context, slash ? context.session : undefined);
    const { log, scope } = selection;
    const show = (entry: LogEntry): void => print(json ? JSON.stringify(entry) : render(entry, paint));

    // Following starts first, so that nothing falls in between. What both readings see is shown once.
    const started = Date.now();
    const followed = args.has("follow") ? log.follow(scope) : undefined;
    const recent = new Set<string>();
    const { entries, more } = latest(selection, limitOf(args, context));
    let shown = 0;
    for (const entry of entries) {
      if (followed && Date.parse(entry.time) > started - 60_000) recent.add(identity(entry));
      show(entry);
      shown++;
    }
    for await (const entry of followed ?? []) if (selection.matches(entry) && !recent.has(identity(entry))) show(entry);

    if (json) return 0;
    if (more) print(paint("dim", `The last ${shown}. For more, use --limit N or --limit all.`));
    else if (shown === 0) print(selection.nothing);
    for (const line of skippedLines(log.skipped, paint)) print(line);
    return 0;
  },
};
