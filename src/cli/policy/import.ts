// `may-i import`: turns the rules of Claude Code and cc-safety-net into policy files that the user's config loads.

import { createHash } from "node:crypto";
import { basename, dirname, join, resolve } from "node:path";
import { oneLine } from "../../base/text/printable.ts";
import { scanComments } from "../../policy/format/comments.ts";
import { format } from "../../policy/format/index.ts";
import { fromClaudeCode, holdBack } from "../../policy/import/claude-code.ts";
import { parseJson } from "../../policy/import/json.ts";
import type { ImportOutcome } from "../../policy/import/outcome.ts";
import { fromSafetyNet, replacedIn } from "../../policy/import/safety-net.ts";
import { itemsOf } from "../../policy/syntax/build.ts";
import { headOf } from "../../policy/syntax/nodes.ts";
import { readNodes } from "../../policy/syntax/read.ts";
import { homeOf } from "../../system/io/locations.ts";
import { readText, type TextChange, type TextFile } from "../../system/io/text-files.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { assertSound, projectDefaults, userConfig } from "./policy-files.ts";
import { REVIEW_DETAILS, REVIEW_OPTIONS, REVIEW_USAGE, review } from "./review.ts";

const FOLDER = "imported";
const PATTERN = `${FOLDER}/*.lisp`;

interface Imported {
  readonly from: string;
  readonly to: string;
  readonly outcomes: readonly ImportOutcome[];
}

export const importCommand: Subcommand = {
  usage: REVIEW_USAGE,
  summary: "Turn Claude Code's permissions and cc-safety-net's rules into may-i rules",
  options: REVIEW_OPTIONS,
  details: REVIEW_DETAILS,
  run(args, context) {
    if (args.operands.length > 0) throw new UsageError("import takes no file: it finds the user's and the project's");
    const config = readText(userConfig(context));
    const found = collect(config.file, context);
    const all = found.flatMap(({ outcomes }) => outcomes);
    const imports = found.map((each) => ({ ...each, outcomes: holdBack(each.outcomes, all) }));
    if (!context.json) for (const each of imports) report(each, context);

    const changes = imports.flatMap(changeFor);
    if (changes.length > 0) changes.push(loading(config));
    const idle = imports.length > 0 ? "Nothing new to import." : "Found no Claude Code or cc-safety-net settings.";
    const sources = imports.map(({ from, outcomes }) => ({ file: from, entries: outcomes }));
    return review({ changes, idle, details: { sources } }, args, context);
  },
};

/** Each source has a file of its own, so importing in one project leaves the others' rules alone. */
function collect(config: string, context: CliContext): Imported[] {
  const home = homeOf(context.env);
  const claude = context.env.CLAUDE_CONFIG_DIR
    ? resolve(context.cwd, context.env.CLAUDE_CONFIG_DIR)
    : home && join(home, ".claude");
  const { project, covers } = projectDefaults(context);
  const target = (name: string): string => join(dirname(config), FOLDER, `${name}.lisp`);
  const imports: Imported[] = [];

  function add(from: string, name: string, convert: (json: unknown) => ImportOutcome[]): readonly ImportOutcome[] {
    try {
      const { exists, text } = readText(from);
      const outcomes = exists ? convert(parseJson(text)) : [];
      if (exists) imports.push({ from, to: target(name), outcomes });
      return outcomes;
    } catch (error) {
      // Importing the other files would bring their approvals without this one's limits.
      throw new UsageError(oneLine(`nothing was imported, because of ${from}: ${(error as Error).message}`, 1000));
    }
  }

  const replaced = replacedIn(readNodes(readText(target("cc-safety-net"))));
  if (claude)
    add(join(claude, "settings.json"), "claude-code", (json) => fromClaudeCode(json, { base: claude, home, covers }));
  if (project) {
    const digest = createHash("sha256").update(project).digest("hex").slice(0, 8);
    const name = `${basename(project)
      .replace(/^\.|[^\w.-]/g, "_")
      .slice(0, 60)}-${digest}`;
    const convert = (json: unknown): ImportOutcome[] => fromClaudeCode(json, { project, base: project, home, covers });
    add(join(project, ".claude/settings.json"), `${name}.claude-code`, convert);
    add(join(project, ".claude/settings.local.json"), `${name}.claude-code-local`, convert);
    const own = add(join(project, ".safety-net.json"), `${name}.cc-safety-net`, (json) => fromSafetyNet(json, project));
    replaced.set(
      project,
      own.filter(({ form }) => form).map(({ entry }) => entry.toLowerCase()),
    );
  }
  if (home) add(join(home, ".cc-safety-net/config.json"), "cc-safety-net", (json) => fromSafetyNet(json, replaced));
  return imports;
}

function report({ from, outcomes }: Imported, { print, paint }: CliContext): void {
  const count = outcomes.filter(({ form }) => form).length;
  print(`${paint("bold", oneLine(from, 1000))}: ${count} to import, ${outcomes.length - count} skipped`);
  for (const { entry, decision, form, note, broad } of outcomes) {
    const status = !form ? paint("dim", "skip  ") : broad ? paint("yellow", "broad ") : paint("green", "import");
    print(`  ${status} ${decision.padEnd(5)} ${oneLine(entry, 100)}${note ? `: ${oneLine(note, 300)}` : ""}`);
  }
  const lost = outcomes.some(({ form, decision }) => !form && decision !== "allow");
  if (lost)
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
