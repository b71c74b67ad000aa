// The list of subcommands, and running one of them from its arguments.

import { resolve } from "node:path";
import { version } from "../../package.json";
import { printable } from "../base/text/printable.ts";
import { describeProblem } from "../policy/syntax/describe.ts";
import { PolicyError } from "../policy/syntax/nodes.ts";
import { command as log } from "./activity/log.ts";
import { command as replay } from "./activity/replay.ts";
import { command as stats } from "./activity/stats.ts";
import { parseArguments, unknown } from "./common/arguments.ts";
import type { Context, Subcommand } from "./common/subcommand.ts";
import { command as doctor } from "./doctor/index.ts";
import { command as allow } from "./grants/allow.ts";
import { command as deny } from "./grants/deny.ts";
import { command as revoke } from "./grants/revoke.ts";
import { command as suggest } from "./grants/suggest.ts";
import { command as why } from "./grants/why.ts";
import { command as help } from "./help.ts";
import { command as evaluate } from "./inspect/eval.ts";
import { command as parse } from "./inspect/parse.ts";
import { command as status } from "./inspect/status.ts";
import { command as check } from "./policy/check.ts";
import { command as fmt } from "./policy/fmt.ts";
import { command as guards } from "./policy/guards.ts";
import { command as importRules } from "./policy/import.ts";
import { command as migrate } from "./policy/migrate.ts";
import { command as trust } from "./policy/trust.ts";
import { command as report } from "./report/index.ts";
import { overview, usageOf } from "./usage.ts";

export type Subcommands = Readonly<Record<string, Subcommand>>;

/** In the order that `--help` lists them. */
export const SUBCOMMANDS: Subcommands = {
  status,
  why,
  allow,
  deny,
  revoke,
  suggest,
  trust,
  eval: evaluate,
  replay,
  log,
  stats,
  report,
  check,
  parse,
  guards,
  doctor,
  fmt,
  import: importRules,
  migrate,
  help,
};

/** Returns the exit status. `--json` and `--config` are laid over the context. Throws what the subcommand throws. */
export async function runArguments(
  words: readonly string[],
  base: Context,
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
