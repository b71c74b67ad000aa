// `may-i parse`: shows how each call's words are split, for writing rules and parsers.

import { fromWindows, realPath } from "../../base/paths.ts";
import { oneLine } from "../../base/text/printable.ts";
import { explainParse, type ParsedCall } from "../../judge/explain-parse.ts";
import { noticesOf } from "../common/notices.ts";
import { commandOf, REQUEST_DETAILS, REQUEST_OPTIONS, sceneOf } from "../common/requests.ts";
import type { CliContext, Subcommand } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";

const word = (text: string): string => oneLine(/^[^\s"]+$/.test(text) ? text : JSON.stringify(text), 200);
const words = (texts: readonly string[]): string => texts.map(word).join(" ");

function render(call: ParsedCall, { paint, env }: CliContext): string {
  const { program, parser, subcommands, options, operands, bindings, effects } = call;
  const rows: [string, string][] = [
    ["subcommand", words(subcommands)],
    ...options.map(({ name, values, declared }): [string, string] => [
      "option",
      words([name, ...values]) + (declared ? "" : `  ${paint("yellow", "undeclared")}`),
    ]),
    ["operands", words(operands)],
    ...Object.entries(bindings).map(([name, values]): [string, string] => [`#${name}`, words(values)]),
    ...effects.map((effect): [string, string] => ["effect", `${effect.verb} ${words(effect.words)}`.trimEnd()]),
  ];
  const shown = rows.filter(([, text]) => text !== "");
  const width = shown.reduce((most, [label]) => Math.max(most, label.length), 0);
  const origin = parser ? `${shortPath(parser.file, env)}:${parser.line}` : "no parser: split in the gnu style";
  return [
    `${paint("bold", words([program]))}  ${paint("dim", origin)}`,
    ...shown.map(([label, text]) => `  ${paint("cyan", label.padEnd(width))}  ${text}`),
  ].join("\n");
}

export const parseCommand: Subcommand = {
  usage: "[--fact FACT]… [--cwd DIR] COMMAND",
  summary: "Show how a command's words are split into options, operands and bindings",
  options: REQUEST_OPTIONS,
  details: REQUEST_DETAILS,
  takesCommand: true,
  async run(args, context) {
    const { engine, cwd, facts } = sceneOf(args, context);
    const request = { command: await commandOf(args, context), cwd: realPath(engine.world, fromWindows(cwd)), facts };
    const calls = explainParse(engine.policy, engine.world, request);
    const text = calls.map((call) => render(call, context)).join("\n\n") || "This runs no program.";
    if (context.json) context.print(JSON.stringify({ calls }));
    else context.print([text, ...noticesOf(engine, context)].join("\n"));
    return 0;
  },
};
