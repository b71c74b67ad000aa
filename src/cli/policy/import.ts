// `may-i import`: turns the rules of other tools into policy files that the user's config loads.

import { oneLine } from "../../base/text/printable.ts";
import { scanComments } from "../../policy/format/comments.ts";
import { format } from "../../policy/format/index.ts";
import { type ImportOutcome, isLost } from "../../policy/import/outcome.ts";
import { safetyNetVariables } from "../../policy/import/safety-net-policy.ts";
import { itemsOf } from "../../policy/syntax/build.ts";
import { headOf } from "../../policy/syntax/nodes.ts";
import { readNodes } from "../../policy/syntax/read.ts";
import { readText, type TextChange, type TextFile } from "../../system/io/text-files.ts";
import type { Paint } from "../common/paint.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { IMPORTED_FOLDER, type Imported, importsFor } from "./import-sources.ts";
import { assertSound, userConfig } from "./policy-files.ts";
import { REVIEW_DETAILS, REVIEW_OPTIONS, REVIEW_USAGE, review } from "./review.ts";

const PATTERN = `${IMPORTED_FOLDER}/*.lisp`;
const TOOLS = "Claude Code, cc-safety-net, Dippy or Codex";

export const importCommand: Subcommand = {
  usage: REVIEW_USAGE,
  summary: `Turn the rules of ${TOOLS} into may-i rules`,
  options: REVIEW_OPTIONS,
  details: REVIEW_DETAILS,
  run(args, context) {
    if (args.operands.length > 0) throw new UsageError("import takes no file: it finds the user's and the project's");
    const config = readText(userConfig(context));
    const imports = importsFor(context);
    const variables = safetyNetVariables(context.env);
    if (!context.json) {
      for (const { from, outcomes } of imports) report(from, outcomes, context);
      if (variables.length > 0) report("The environment", variables, context);
    }

    const changes = imports.flatMap(changeFor);
    if (changes.length > 0) changes.push(loading(config));
    const idle = imports.length > 0 ? "Nothing new to import." : `Found no rules of ${TOOLS}.`;
    const sources = imports.map(({ from, outcomes }) => ({ file: from, entries: outcomes }));
    return review({ changes, idle, details: { sources, variables } }, args, context);
  },
};

function statusOf({ form, broad }: ImportOutcome, paint: Paint): string {
  if (!form) return paint("dim", "skip  ");
  return broad ? paint("yellow", "broad ") : paint("green", "import");
}

function report(from: string, outcomes: readonly ImportOutcome[], { print, paint }: CliContext): void {
  const count = outcomes.filter(({ form }) => form).length;
  print(`${paint("bold", oneLine(from, 1000))}: ${count} to import, ${outcomes.length - count} skipped`);
  for (const outcome of outcomes) {
    const { entry, decision = "", note } = outcome;
    const remark = note ? `: ${oneLine(note, 300)}` : "";
    print(`  ${statusOf(outcome, paint)} ${decision.padEnd(5)} ${oneLine(entry, 100)}${remark}`);
  }
  if (outcomes.some(isLost))
    print(paint("yellow", "  Keep the skipped ask and deny entries in that file: may-i does not enforce them."));
  print("");
}

function changeFor({ from, to, outcomes }: Imported): TextChange[] {
  const old = readText(to);
  const rules = outcomes.flatMap(({ form, broad, note }) =>
    form ? `${broad ? `;; Broad: ${note}.\n` : ""}${form}` : [],
  );
  if (rules.length === 0 && !old.exists) return [];
  const header = `;; Written by \`may-i import\` from ${oneLine(from, 1000)}.\n;; The next import replaces this file.\n`;
  const text = format({ file: to, text: [header, ...new Set(rules)].join("\n") });
  // A rule with an error would stop the whole policy from approving anything.
  assertSound(readNodes({ file: to, text }));
  return [{ old, text: text.replaceAll("\n", scanComments(old).lineEnd) }];
}

function loading(config: TextFile): TextChange {
  const loads = readNodes(config).filter((node) => headOf(node) === "load");
  if (loads.flatMap(itemsOf).some((item) => item.type === "string" && item.text.replace(/^\.\//, "") === PATTERN)) {
    return { old: config, text: config.text };
  }
  const { lineEnd } = scanComments(config);
  const gap = config.text === "" ? "" : lineEnd.repeat(/[\r\n]$/.test(config.text) ? 1 : 2);
  return { old: config, text: `${config.text}${gap}(load "${PATTERN}")${lineEnd}` };
}
