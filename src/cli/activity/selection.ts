// The options with which `log`, `stats` and `report` choose decisions from the log.

import { resolve, sep } from "node:path";
import { oneLine } from "../../base/text/printable.ts";
import { openEngine } from "../../system/engine.ts";
import { type Log, type LogScope, openLog } from "../../system/log/read.ts";
import type { LogEntry } from "../../system/log/record.ts";
import type { Judge } from "../common/causes.ts";
import { LABELS } from "../common/figures.ts";
import { labelOf } from "../common/paint.ts";
import { type Arguments, type CliContext, UsageError } from "../common/subcommand.ts";

export const FILTERS = ["session=", "agent=", "project=", "decision=", "since=", "until="];
export const FILTERS_USAGE = "[--session ID] [--agent NAME] [--project DIR] [--decision D] [--since T] [--until T]";

export const FILTERS_DETAILS = {
  "--session ID": "A session, by the start of its id; or this, or all",
  "--agent NAME": "A subagent, by its type or id; or main",
  "--project DIR": "What ran in this folder or below it",
  "--decision D": `${LABELS.join(", ")}, or several with commas between`,
  "--since T": "From an age such as 2h or 7d, or a date such as 2026-03-01T14:00",
  "--until T": "Up to such a time",
};

export interface Selection {
  readonly log: Log;
  readonly scope: LogScope;
  readonly judge: Judge;
  /** What to say when nothing is found. */
  readonly nothing: string;
  matches(entry: LogEntry): boolean;
  oldestFirst(): Generator<LogEntry>;
  newestFirst(): Generator<LogEntry>;
}

const UNITS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** A time given as an age, such as `2h`, or as a date, which is local unless it names a zone. */
export function timeOption(args: Arguments, option: string): number | undefined {
  const text = args.values(option).at(-1);
  if (text === undefined) return undefined;
  const [, count, unit] = /^(\d+(?:\.\d+)?)([smhdw])$/.exec(text) ?? [];
  if (unit) return Date.now() - Number(count) * UNITS[unit as keyof typeof UNITS];
  const [, day, clock = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[T ](.+))?$/.exec(text) ?? [];
  const time = day ? Date.parse(`${day}T${clock}`) : Number.NaN;
  if (!Number.isNaN(time)) return time;
  throw new UsageError(`--${option} takes an age such as 30m, 2h or 7d, or a date such as 2026-03-01T14:00.`);
}

function labelsOf(args: Arguments): string[] {
  const labels = args.values("decision").flatMap((value) => value.split(","));
  if (labels.every((label) => LABELS.some((known) => known === label))) return labels;
  throw new UsageError(`--decision takes ${LABELS.join(", ")}, or several with commas between.`);
}

function sessionOf(given: string | undefined, context: CliContext): string | undefined {
  if (given === "this" && !context.session) throw new UsageError("--session this works only inside a session.");
  if (given === "all") return undefined;
  return given === "this" ? context.session : given;
}

const isAgent = ({ agent, agentType }: LogEntry, name: string): boolean =>
  agent === undefined ? name === "main" : agentType === name || agent.startsWith(name);

export function select(args: Arguments, context: CliContext, usualSession?: string): Selection {
  const [extra] = args.operands;
  if (extra !== undefined) throw new UsageError(`Unexpected argument: ${oneLine(extra, 60)}`);
  const session = sessionOf(args.values("session").at(-1) ?? usualSession, context);
  const scope = { session, since: timeOption(args, "since") };
  const until = timeOption(args, "until");
  const labels = labelsOf(args);
  const agents = args.values("agent");
  const folders = args.values("project").map((folder) => resolve(context.cwd, folder).replace(/[\\/]?$/, sep));
  const inFolder = ({ project, cwd }: LogEntry): boolean =>
    folders.some((folder) => [project, cwd].some((path) => `${path}${sep}`.startsWith(folder)));
  const matches = (entry: LogEntry): boolean =>
    (until === undefined || Date.parse(entry.time) < until) &&
    (labels.length === 0 || labels.includes(labelOf(entry.verdict))) &&
    (agents.length === 0 || agents.some((name) => isAgent(entry, name))) &&
    (folders.length === 0 || inFolder(entry));

  const { env, cwd, config } = context;
  const engine = openEngine({ env, cwd, config });
  const log = openLog(env, engine.settings.audit);
  let nothing = "No decisions are logged yet. `may-i replay` judges the sessions that you have already had.";
  if (session || FILTERS.some((option) => args.has(option.slice(0, -1)))) nothing = "No logged decision matches.";
  if (engine.settings.audit.threshold === "off")
    nothing = "Nothing is logged: your policy has (audit (threshold :off)).";
  return {
    log,
    scope,
    judge: (command) => engine.judge({ command, cwd }),
    nothing,
    matches,
    *oldestFirst() {
      for (const entry of log.oldestFirst(scope)) if (matches(entry)) yield entry;
    },
    *newestFirst() {
      for (const entry of log.newestFirst(scope)) if (matches(entry)) yield entry;
    },
  };
}
