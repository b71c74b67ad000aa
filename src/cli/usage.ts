// What `--help` prints.

import type { CliContext, Subcommand } from "./common/subcommand.ts";

const COMMON = [
  ["--json", "Print JSON"],
  ["--config FILE", "Use this policy in place of yours"],
  ["-h, --help", "Show how to use a subcommand"],
  ["-V, --version", "Show the version"],
] as const;

type Row = readonly [term: string, meaning: string];

function section(heading: string, rows: readonly Row[], { paint }: CliContext): string[] {
  const width = Math.max(...[...rows, ...COMMON].map(([term]) => term.length));
  const lines = rows.map(([term, meaning]) => `  ${paint("cyan", term.padEnd(width))}  ${meaning}`);
  return ["", paint("bold", heading), ...lines];
}

const programOf = ({ slash }: CliContext): string => (slash ? "/may-i" : "may-i");

export function overview(subcommands: Readonly<Record<string, Subcommand>>, context: CliContext): string {
  const rows = Object.entries(subcommands).map(([name, { summary }]): Row => [name, summary]);
  return [
    "may-i judges each command that a coding agent wants to run: allow, ask or deny.",
    "",
    `${context.paint("bold", "Usage:")} ${programOf(context)} SUBCOMMAND [OPTION…]`,
    ...section("Subcommands", rows, context),
    ...section("Options", COMMON, context),
    ...(context.slash ? [] : ["", "`may-i hook`, or may-i alone, answers a Claude Code hook payload on stdin."]),
  ].join("\n");
}

export const usageOf = (name: string, { usage, summary, details = {} }: Subcommand, context: CliContext): string =>
  [
    `${summary}.`,
    "",
    `${context.paint("bold", "Usage:")} ${programOf(context)} ${name} ${usage}`.trimEnd(),
    ...section("Options", [...Object.entries(details), ...COMMON.slice(0, 2)], context),
  ].join("\n");
