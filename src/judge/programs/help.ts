// Whether a call only asks a program for its help or version.

import { isKnown } from "../../base/text/holes.ts";
import { YES } from "../../base/truth.ts";
import type { Reading } from "../arguments/split.ts";
import { match } from "../match/patterns.ts";
import type { MatchState } from "../model/context.ts";

/** In a parser's `help`, it stands for any declared subcommands, or none. */
const SUBCOMMANDS = "SUB";

/** True for `--version`, for `--help` after declared subcommands, and for the lines that the parser's `help` names. */
export function isHelpOrVersion(reading: Reading, state: MatchState): boolean {
  const { words, options, grammars } = reading;
  const last = lastAfterSubcommands(reading);
  if (options.length === 1 && grammars.length === words.length) {
    if (last === "--help" || (last === "--version" && words.length === 1)) return true;
  }
  const declared = grammars[0]?.help;
  if (declared === undefined || !words.every(({ text }) => isKnown(text) && /^\S+$/.test(text))) return false;
  const texts = words.map(({ text }) => text);
  if (!texts.includes(SUBCOMMANDS) && match(declared, texts.join(" "), state) === YES) return true;
  return last !== undefined && match(declared, `${SUBCOMMANDS} ${last}`, state) === YES;
}

/** The one word that follows the subcommands, unless they may hand it to a task. */
function lastAfterSubcommands({ words, path, grammars }: Reading): string | undefined {
  if (words.length !== path.length + 1 || path.at(-1)?.at === words.length) return undefined;
  const runsTask = path.length > 0 && grammars.at(-1)?.effects?.some(({ verb }) => verb === "runs-task");
  return runsTask ? undefined : words.at(-1)?.text;
}
