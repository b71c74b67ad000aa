// Writes the rule for one entry about a command, whichever tool it came from.

import type { Decision } from "../../base/decision.ts";
import { effect, inProject, when } from "../syntax/write.ts";
import { breadthOf } from "./breadth.ts";
import { argumentTests, type CommandPattern, programPattern, sampleOf } from "./command.ts";
import { type Conversion, type ImportScope, readableReason } from "./outcome.ts";

/** The other tools see only the line itself. */
export const OUTSIDE_SCRIPTS = "(not (fact? :stored))";

/** Claude Code sets its broadest approvals aside in this mode, and an approval from a hook would bring them back. */
const UNLESS_AUTO = '(not (fact? [:claude-code/permission-mode "auto"]))';

export interface ImportedEntry {
  readonly decision: Decision;
  /** Shown with an ask or deny. */
  readonly reason: string;
}

/** Returns the form that gives the entry's decision where the tests hold, and only in its project if it has one. */
export function importedAnswer(
  { decision, reason }: ImportedEntry,
  project: string | undefined,
  tests: readonly string[],
): string {
  const answer = effect(decision, decision === "allow" ? undefined : readableReason(reason));
  return when([...(project ? [inProject(project)] : []), ...tests], answer);
}

/** `exceptions` are more tests that an ask or deny must pass. */
export function commandRule(
  command: CommandPattern,
  entry: ImportedEntry,
  scope: ImportScope,
  exceptions: readonly string[] = [],
): Conversion {
  const { decision } = entry;
  const subject = programPattern(command, decision);
  const tests = argumentTests(command, decision);
  if (decision !== "allow")
    return {
      form: `(rule ${subject} ${importedAnswer(entry, scope.project, [...tests, ...exceptions, OUTSIDE_SCRIPTS])})`,
    };

  const breadth = breadthOf(command, scope);
  const sample = sampleOf(command);
  // With one operand, a program such as cp does nothing, which the defaults approve.
  if (sample && scope.covers(sample) && (!command.open || scope.covers(`${sample} other`))) {
    if (breadth) return { note: `${breadth}, and the defaults already approve its safe uses`, broad: true };
    return { note: `the defaults already approve ${command.open ? "its safe uses" : "it"}` };
  }
  const answer = importedAnswer(entry, scope.project, breadth ? [...tests, UNLESS_AUTO] : tests);
  const conversion = { form: `(rule ${subject} (confined) ${answer})`, program: command.program[0] ?? "" };
  return breadth ? { ...conversion, note: breadth, broad: true } : conversion;
}
