// Shows changes to policy files, asks, and writes them with backups.

import { createInterface } from "node:readline";
import { printable } from "../../base/text/printable.ts";
import { applyChanges, backUp, type TextChange } from "../../system/io/text-files.ts";
import { unifiedDiff } from "../common/diff.ts";
import type { Paint } from "../common/paint.ts";
import { type Arguments, type CliContext, UsageError } from "../common/subcommand.ts";

export const REVIEW_OPTIONS = ["dry-run", "diff", "yes"];
export const REVIEW_USAGE = "[--dry-run] [--diff] [--yes]";

export const REVIEW_DETAILS = {
  "--dry-run": "Show the diff and never write",
  "--diff": "Show the diff, and write only with --yes",
  "--yes": "Write without asking",
};

export interface FileProposal {
  readonly changes: readonly TextChange[];
  /** What to say when nothing would change. */
  readonly idle: string;
  /** Backups must be dot files, or a `load` would take them for rules. */
  readonly hideBackups?: boolean;
  /** More fields for `--json`. */
  readonly details?: object;
}

/** `--dry-run` never writes, and `--diff` only with `--yes`. Returns the exit status. */
export async function review(proposal: FileProposal, args: Arguments, context: CliContext): Promise<number> {
  const say = context.json ? () => {} : context.print;
  const changes = proposal.changes.filter(({ old, text }) => text !== old.text);
  const yes = args.has("yes") && !args.has("dry-run");
  const preview = !yes && (args.has("dry-run") || args.has("diff"));

  if (changes.length === 0) say(proposal.idle);
  else if (!yes || args.has("diff")) for (const change of changes) say(diffOf(change, context.paint));
  const written = changes.length > 0 && !preview && (yes || (await confirm(context)));
  const backups = changes.map(({ old }) =>
    written && old.exists ? backUp(old, proposal.hideBackups ?? false) : undefined,
  );
  if (written) applyChanges(changes);
  else if (changes.length > 0) say("Nothing was written.");

  const files = changes.map((change, i) => ({ file: change.old.file, backup: backups[i] }));
  if (context.json) {
    const diffs = files.map((file, i) => ({ ...file, diff: diffOf(changes[i] as TextChange, (_, text) => text) }));
    context.print(JSON.stringify({ ...proposal.details, written, files: diffs }));
  } else if (written) {
    for (const { file, backup } of files) say(printable(`Wrote ${file}${backup ? ` (backup: ${backup})` : ""}`));
  }
  return written || preview || changes.length === 0 ? 0 : 1;
}

async function confirm({ slash, json }: CliContext): Promise<boolean> {
  if (slash || json || !process.stdin.isTTY || !process.stdout.isTTY) {
    throw new UsageError("nothing was written: without a terminal to ask on, add --yes");
  }
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await new Promise<string>((done) => {
    terminal.on("close", () => done("")).question("Write these changes? [y/N] ", done);
  });
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

const diffOf = ({ old, text }: TextChange, paint: Paint): string =>
  unifiedDiff([old.exists ? old.file : "/dev/null", old.file], old.text, text, paint);
