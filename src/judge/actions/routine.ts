// What a task's routine name approves beyond unknown programs, which it would be odd to trust more than these.

import { isKnown } from "../../base/text/holes.ts";
import { YES } from "../../base/truth.ts";
import type { Call, VariableUse } from "../../shell/state/actions.ts";
import type { Reading } from "../arguments/split.ts";
import { isIn } from "../match/patterns.ts";
import { freshMatchState, type MatchState } from "../model/context.ts";
import { approvalOfReadings, type CallAnalysis } from "../programs/profile.ts";
import type { Approval } from "../rules/forms.ts";

/** Whether the value of PATH adds only the project's folders, and those that programs are installed in. */
export function isRoutinePath({ name, value }: VariableUse, state: MatchState): boolean {
  if (name !== "PATH" || !isKnown(value) || state.remote) return false;
  const inherited = state.context.world.env("PATH")?.split(":") ?? [];
  const isPlain = (folder: string): boolean =>
    /^[^~]/.test(folder) &&
    (isIn("project", folder, state) === YES || isIn("installed-program", `${folder}/program`, state) === YES);
  return value.split(":").every((folder) => inherited.includes(folder) || isPlain(folder));
}

/** The reading without the harmless-looking options that a checking tool's parser does not list. */
function withoutUnlisted(reading: Reading, program: string, state: MatchState): Reading {
  const command = [program, ...reading.path.map(({ text }) => text)].join(" ");
  if (isIn("routine-tool", command, state) !== YES) return reading;
  const isPlain = (at: number): boolean =>
    isIn("routine-option", reading.words.find((word) => word.at === at)?.text ?? "", state) === YES;
  return {
    ...reading,
    options: reading.options.filter(({ declared, risky, at }) => declared || risky || !isPlain(at)),
  };
}

/** What the program's parser says of the call inside a routine task, where the fact `:routine` holds. */
export function routineApproval(call: Call, analysis: CallAnalysis, { context }: MatchState): Approval {
  if (analysis.approval.kind === "approved") return analysis.approval;
  const state = freshMatchState({ context, cwd: call.cwd, remote: call.remote, call, facts: { ":routine": [] } });
  const readings = (analysis.readings ?? []).map((reading) => withoutUnlisted(reading, call.name, state));
  return approvalOfReadings(readings, state, call, analysis.parser?.pack);
}
