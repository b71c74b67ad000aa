// The list of subcommands, and running one of them from its arguments.

import { resolve } from "node:path";
import { version } from "../../package.json";
import { printable } from "../base/text/printable.ts";
import { describeProblem } from "../policy/syntax/describe.ts";
import { PolicyError } from "../policy/syntax/nodes.ts";
import { exportCommand } from "./activity/export.ts";
import { logCommand } from "./activity/log.ts";
import { replayCommand } from "./activity/replay.ts";
import { statsCommand } from "./activity/stats.ts";
import { statuslineCommand } from "./activity/statusline.ts";
import { parseArguments, unknown } from "./common/arguments.ts";
import type { CliContext, Subcommand } from "./common/subcommand.ts";
import { dashboardCommand } from "./dashboard/index.ts";
import { doctorCommand } from "./doctor/index.ts";
import { allowCommand } from "./grants/allow.ts";
import { denyCommand } from "./grants/deny.ts";
import { revokeCommand } from "./grants/revoke.ts";
import { suggestCommand } from "./grants/suggest.ts";
import { whyCommand } from "./grants/why.ts";
import { helpCommand, referenceCommand } from "./help.ts";
import { evalCommand } from "./inspect/eval.ts";
import { parseCommand } from "./inspect/parse.ts";
import { statusCommand } from "./inspect/status.ts";
import { installCommand, uninstallCommand } from "./install/index.ts";
import { checkCommand } from "./policy/check.ts";
import { disableCommand, enableCommand } from "./policy/enable.ts";
import { fmtCommand } from "./policy/fmt.ts";
import { guardCommand } from "./policy/guard.ts";
import { guardsCommand } from "./policy/guards.ts";
import { importCommand } from "./policy/import.ts";
import { migrateCommand } from "./policy/migrate.ts";
import { trustCommand } from "./policy/trust.ts";
import { reportCommand } from "./report/index.ts";
import { undoCommand } from "./undo/index.ts";
import { overview, usageOf } from "./usage.ts";

export type Subcommands = Readonly<Record<string, Subcommand>>;

/** In the order that `--help` lists them. */
export const SUBCOMMANDS: Subcommands = {
  status: statusCommand,
  why: whyCommand,
  undo: undoCommand,
  allow: allowCommand,
  deny: denyCommand,
  revoke: revokeCommand,
  enable: enableCommand,
  disable: disableCommand,
  suggest: suggestCommand,
  trust: trustCommand,
  eval: evalCommand,
  replay: replayCommand,
  log: logCommand,
  stats: statsCommand,
  report: reportCommand,
  dashboard: dashboardCommand,
  statusline: statuslineCommand,
  export: exportCommand,
  check: checkCommand,
  parse: parseCommand,
  guards: guardsCommand,
  guard: guardCommand,
  doctor: doctorCommand,
  install: installCommand,
  uninstall: uninstallCommand,
  fmt: fmtCommand,
  import: importCommand,
  migrate: migrateCommand,
  help: helpCommand,
  reference: referenceCommand,
};

/** Returns the exit status. `--json` and `--config` are laid over the context. Throws what the subcommand throws. */
export async function runArguments(
  words: readonly string[],
  base: CliContext,
  subcommands: Subcommands = SUBCOMMANDS,
): Promise<number> {
  const { operands } = parseArguments(words);
  const [name, ...rest] = operands;
  const subcommand = name !== undefined && Object.hasOwn(subcommands, name) ? subcommands[name] : undefined;
  if (name !== undefined && !subcommand) throw unknown("subcommand", name, Object.keys(subcommands), "see --help");

  const before = words.slice(0, words.length - operands.length).filter((word) => word !== "--");
  const args = parseArguments([...before, ...rest], subcommand);
  const config = args.values("config").at(-1);
  const json = base.json || args.has("json");
  const context = { ...base, json, ...(config !== undefined && { config: resolve(base.cwd, config) }) };

  const topic = name === "help" ? args.operands[0] : undefined;
  if (args.has("version")) context.print(json ? JSON.stringify({ version }) : `may-i ${version}`);
  else if (name === undefined || !subcommand) context.print(overview(subcommands, context));
  else if (args.has("help")) context.print(usageOf(name, subcommand, context));
  else if (topic !== undefined && Object.hasOwn(subcommands, topic))
    context.print(usageOf(topic, subcommands[topic] as Subcommand, context));
  else return subcommand.run(args, context);
  return 0;
}

/** What to tell the user about an error that a subcommand threw. */
export function describeError(error: unknown): string {
  if (error instanceof PolicyError) return describeProblem(error.problem);
  return printable(error instanceof Error ? error.message : String(error));
}
