// Arguments and paths as a reason shows them.

import { below } from "../../base/paths.ts";
import { showHoles } from "../../base/text/holes.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Word } from "../../shell/state/actions.ts";
import type { MatchState } from "../model/context.ts";

const MAX_WORD = 70;
const MAX_LISTED = 3;

export const wordText = ({ text }: Word): string => oneLine(showHoles(text.slice(0, 4 * MAX_WORD)), MAX_WORD) || '""';

export const listOf = (words: readonly Word[]): string =>
  words.slice(0, MAX_LISTED).map(wordText).join(", ") + (words.length > MAX_LISTED ? " and more" : "");

/** The option at this index among the call's words, without a value after `=`. */
export const optionText = ({ reading }: MatchState, at: number): string =>
  wordText({ text: (reading?.words[at - 1]?.text ?? "").replace(/(?<=^-[^=]*)=.*/s, "") });

/** From the project's folder if it lies there, else from `~`, else whole. */
export function pathText(path: string, { context: { world }, remote }: MatchState): string {
  if (remote) return path.replace(/^\/~/, "~");
  if (path === world.home) return "~";
  const inHome = world.home && below(world.home, path);
  return (world.projects[0] && below(world.projects[0], path)) || (inHome ? `~/${inHome}` : path);
}
