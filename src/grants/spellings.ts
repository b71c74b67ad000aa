// The other ways to name the script or task of a wide grant: `./a.py` for `a.py`, and `pnpm run dev` for `pnpm dev`.

import { absolute, below, clean } from "../base/paths.ts";
import { isKnown } from "../base/text/holes.ts";
import type { JudgeContext } from "../judge/model/context.ts";
import { analyseCall } from "../judge/programs/profile.ts";
import { wordsRun } from "../judge/rules/wide.ts";
import type { Call, Effect } from "../shell/state/actions.ts";

const runningAt = (effects: readonly Effect[] = [], place: number): Effect | undefined =>
  effects.find((effect) => wordsRun(effect).some(({ at }) => at === place));

function taskSpellings(before: readonly string[], name: string): string[][] {
  return [before.at(-1) === "run" ? [...before.slice(0, -1), name] : [...before, "run", name]];
}

function fileSpellings(before: readonly string[], name: string, cwd: string, { world }: JudgeContext): string[][] {
  // With `..`, a link on the way decides which file is meant.
  if (!isKnown(cwd) || name.split("/").includes("..")) return [];
  const path = clean(absolute(cwd, name));
  const relative = below(cwd, path);
  if (!relative || world.type(path) !== "file") return [];
  return [relative, `./${relative}`, path].filter((own) => own !== name).map((own) => [...before, own]);
}

/** Returns the words that may stand in place of `head`, which ends in a script or task. The program's parser confirms each. */
export function otherSpellings(call: Call, head: readonly string[], context: JudgeContext): string[][] {
  const effect = runningAt(call.profile?.effects, head.length);
  if (!effect || effect.verb === "runs") return [];
  const [before, name] = [head.slice(0, -1), head.at(-1) as string];
  const candidates =
    effect.verb === "runs-task"
      ? taskSpellings(before, name)
      : fileSpellings(before, name, call.profile?.cwd ?? call.cwd, context);
  return candidates.filter((texts) => {
    const words = [call.name, ...texts].map((text) => ({ text }));
    const other = runningAt(analyseCall(context, { ...call, words })?.effects, texts.length);
    return other?.verb === effect.verb && other.kind === effect.kind;
  });
}
