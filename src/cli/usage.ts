// What `--help` and a bare `help` print.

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

const FIRST_STEPS: readonly Row[] = [
  ["why", "Explain the last prompt or block"],
  ["allow COMMAND", "Stop being asked about it; revoke takes that back"],
  ["deny COMMAND", "Refuse it from now on"],
  ["enable", "List the ready-made groups of approvals"],
  ["undo", "Bring back what the last command destroyed"],
  ["dashboard", "Watch your agents' calls in a browser"],
  ["doctor", "Check the installation"],
];

/** Returns one screen: the subcommands that a newcomer needs, and where to find the rest. */
export function guide(topics: readonly string[], context: CliContext): string {
  const more: Row[] = [
    ["help TOPIC", topics.join(", ")],
    ["help FORM", "A part of the policy language, such as rules or only-flags"],
    ["help allow", "The options of allow, or of any other subcommand"],
    ["--help", "Every subcommand"],
  ];
  return [
    "may-i approves an agent's everyday commands, stops disasters, and can undo lost files.",
    "",
    `${context.paint("bold", "Usage:")} ${programOf(context)} SUBCOMMAND [OPTION…]`,
    ...section("To start with", FIRST_STEPS, context),
    ...section("More", more, context),
  ].join("\n");
}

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
