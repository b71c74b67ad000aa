// What a verdict's reason adds to that of the step at fault.

import type { Step } from "../model/verdict.ts";

/** The outermost task or script that the step stands in, as "the task lint". */
function enclosing(steps: readonly Step[], fault: Step): string | undefined {
  const holds = (step: Step): boolean => step === fault || !!step.steps?.some(holds);
  const outer = steps.find(holds);
  if (!outer?.steps || outer === fault) return undefined;
  if (outer.steps.includes(fault) && fault.kind !== "call" && fault.span) return undefined;
  if (outer.kind === "task") return outer.name ? `the task ${outer.name}` : "the default task";
  const isScript = outer.facts?.[":stored"] && !outer.steps.some(({ kind }) => kind === "task");
  return isScript ? `the script that \`${outer.text.slice(0, 60)}\` runs` : enclosing(outer.steps, fault);
}

/** The reason, led by the task or script at fault, since the command itself does not show what that runs. */
export function withWhereabouts(reason: string, trace: readonly Step[], fault: Step | undefined): string {
  const place = fault?.source === "unmatched" && enclosing(trace, fault);
  return place && !reason.includes(place.replace(/^the /, "")) ? `in ${place}: ${reason}` : reason;
}

/** What follows the reason if these extras would approve the call. */
export const extrasHint = (names: readonly string[]): string =>
  names.length > 0 ? `; \`may-i enable ${names.join(" ")}\` would approve it` : "";
