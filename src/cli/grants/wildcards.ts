// Claude Code's spellings of "and anything after", which people type to `allow` and `deny`: `X *`, `X:*`, `Bash(X:*)`.

import { readdirSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { oneLine } from "../../base/text/printable.ts";
import { SUBJECT_FIELDS } from "../../hosts/claude-code/call.ts";
import { UsageError } from "../common/subcommand.ts";

export interface Typed {
  /** The command without `Bash(…)` around it. */
  readonly command: string;
  /** The command without its last `*`, if that means "and anything after". */
  readonly prefix?: string;
  /** That `*` is part of a word, as in `python*` or `npm run deploy:*`, so it may stand for the rest of that word too. */
  readonly extendsWord?: boolean;
}

/** In `build/*` and `.env*`, the star is a glob for files. */
const LAST_STAR = /^(.*\S)\s+:?\*$|^(.*[^\s\\]):\*$|^((?:.*\s)?[\w=-]*\w)\*$/s;

export const ONE_TOOL = "--tool takes one name and one path or address. For a pattern, see `may-i help tool`";

const isToolName = (text: string): boolean => SUBJECT_FIELDS.has(text) || /^(Agent|Glob|mcp__\S+)$/.test(text);

export function readWildcards(text: string): Typed {
  const [, tool, inside = ""] = /^([A-Z]\w+|mcp__[\w-]+)\((.*\S.*)\)$/s.exec(text.trim()) ?? [];
  const name = tool ?? (isToolName(text.trim()) ? text.trim() : "Bash");
  if (name.includes("*")) throw new UsageError(ONE_TOOL);
  if (name !== "Bash")
    throw new UsageError(`for a tool other than Bash, write --tool ${oneLine(name, 60)} and then any path or address`);
  const command = tool ? inside.trim().replace(/\\([()])/g, "$1") : text;
  if (/^(:?\*+|Bash)$/.test(command.trim())) throw new UsageError("name a program: * alone would be every command");
  const [, apart, afterColon, attached] = LAST_STAR.exec(command.trim()) ?? [];
  const extendsWord = attached !== undefined || /\s[^\s-]\S*$/.test(afterColon ?? "");
  return { command, prefix: apart ?? afterColon ?? attached, extendsWord };
}

/** In a terminal, `deny terraform *` arrives with the folder's names in place of the star. */
export function refuseExpandedStar(operands: readonly string[], cwd: string): void {
  const names = (attempt(() => readdirSync(cwd)) ?? []).filter((name) => !name.startsWith("."));
  const last = new Set(operands.slice(1).slice(-names.length));
  if (names.length > 1 && names.every((name) => last.has(name)))
    throw new UsageError(
      "your shell has put this folder's names in place of *. Quote the command, as in 'terraform *'",
    );
}
