// What the converters' tests share.

import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../../src/judge/checks/imaginary.ts";
import { frameOf } from "../../../../src/judge/index.ts";
import { isListedAs } from "../../../../src/judge/match/patterns.ts";
import { holdBack, type ImportOutcome, type ImportScope } from "../../../../src/policy/import/outcome.ts";
import { judgeWith, policyOf } from "../../../support/judge.ts";

const { context } = frameOf(policyOf(), imaginaryWorld({}), { command: "", cwd: IMAGINARY_PROJECT });

export const SCOPE: ImportScope = {
  home: "/home/user",
  covers: () => false,
  isListed: (list, text) => isListedAs(list, text, context),
};

/** Returns, for each line, what the imported rules decide, or else who does. */
export function rulingsUnder(outcomes: readonly ImportOutcome[], lines: readonly string[]): Record<string, string> {
  const forms = holdBack(outcomes, outcomes).map(({ form = "" }) => form);
  const judge = judgeWith(forms.join("\n"));
  const verdicts = lines.map((line) => [line, judge(line)] as const);
  return Object.fromEntries(
    verdicts.map(([line, { decision, source }]) => [line, source === "user" ? decision : source]),
  );
}
