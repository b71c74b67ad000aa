// `may-i install` and `uninstall`: set may-i up in a host or in the terminal, and take it out again.
//
// A target reads the files as they are and plans their new text. Only then is anything written, each file atomically.
// Settings are edited as text (json-edit.ts), so their layout and comments stay.
//
// The invariant: a second run changes nothing, and a file that cannot be understood stops the run before any change.
//
// Example: `may-i install gemini` writes ~/.gemini/may-i-hook.sh, and adds three hooks to ~/.gemini/settings.json.

import { chmodSync, rmSync } from "node:fs";
import { applyChanges } from "../../system/io/text-files.ts";
import { unknown } from "../common/arguments.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";
import { hookTarget } from "./hooks.ts";
import { CODEX, COPILOT, GEMINI } from "./hosts.ts";
import { openCodeTarget } from "./opencode.ts";
import { statusLineTarget } from "./statusline.ts";
import type { FileEdit, InstallTarget } from "./target.ts";
import { terminalTarget } from "./terminal.ts";

const TARGETS: Readonly<Record<string, InstallTarget>> = {
  terminal: terminalTarget,
  statusline: statusLineTarget,
  codex: hookTarget(CODEX),
  copilot: hookTarget(COPILOT),
  gemini: hookTarget(GEMINI),
  opencode: openCodeTarget,
};

const NAMES = Object.keys(TARGETS);

const isChange = ({ old, text }: FileEdit): boolean => (text === undefined ? old.exists : text !== old.text);

/** Removals come last, so that no settings name a file that is gone. */
function apply(edits: readonly FileEdit[]): void {
  applyChanges(edits.filter(isChange).flatMap(({ old, text }) => (text === undefined ? [] : { old, text })));
  for (const { old, text, isProgram } of edits) {
    if (text === undefined) rmSync(old.file, { force: true });
    else if (isProgram) chmodSync(old.file, 0o755);
  }
}

function run(verb: "install" | "uninstall", args: Arguments, context: CliContext): number {
  const { env, json, print } = context;
  const [name, extra] = args.operands;
  const choices = `name one of ${NAMES.join(", ")}`;
  if (name === undefined || extra !== undefined) throw new UsageError(`${verb} takes one target: ${choices}`);
  const target = Object.hasOwn(TARGETS, name) ? TARGETS[name] : undefined;
  if (!target) throw unknown("target", name, NAMES, choices);

  const { edits, notes = [] } = target[verb](context);
  const applied = !args.has("dry-run");
  if (applied) apply(edits);
  const changes = edits.filter(isChange).map(({ old, text }) => ({ file: old.file, removed: text === undefined }));
  const [wrote, removes] = applied ? ["Wrote", "Removed"] : ["Would write", "Would remove"];
  const lines = changes.map(({ file, removed }) => `${removed ? removes : wrote} ${shortPath(file, env)}`);
  if (json) print(JSON.stringify({ target: name, applied, changes, notes }));
  else print([...(lines.length > 0 ? lines : ["Nothing needed changing."]), ...notes].join("\n"));
  return 0;
}

const commandFor = (verb: "install" | "uninstall", summary: string): Subcommand => ({
  usage: `[--dry-run] ${NAMES.join("|")}`,
  summary,
  options: ["dry-run"],
  details: {
    ...Object.fromEntries(Object.entries(TARGETS).map(([name, target]) => [name, target.summary])),
    "--dry-run": "Name the files that would change",
  },
  run: (args, context) => run(verb, args, context),
});

export const installCommand = commandFor("install", "Set may-i up in another host, or in the terminal");
export const uninstallCommand = commandFor("uninstall", "Take out what install put in");
