// Runs a check: the whole policy against one command, in the imaginary world.
//
// A check goes through the same `judge` as a real request. Only the world differs: it is fixed, so a check gives the
// same result on every machine and touches none.
//
// `(check :edit "rm src/main.ts")` is met when the defaults approve that command as an edit, in acceptEdits.

import type { Check } from "../../policy/compile/checks.ts";
import { judge } from "../index.ts";
import type { PolicySet } from "../model/request.ts";
import { extrasIn, stops, type Verdict } from "../model/verdict.ts";
import { IMAGINARY_PROJECT, imaginaryWorld } from "./imaginary.ts";

export interface CheckResult {
  readonly met: boolean;
  readonly verdict: Verdict;
  /** What the command got, in the words that a check expects it in. */
  readonly found: string;
}

const MODE = ":claude-code/permission-mode";

/** Whether the check is met, and what the command got. */
export function runCheck(policy: PolicySet, { command, expected, facts, env, guard, extra }: Check): CheckResult {
  const world = imaginaryWorld({ env: Object.fromEntries(env.map((name) => [name, "1"])) });
  // These ask what the defaults take the command to be, so they run in a mode that approves it all.
  const classifies = /^(read|work|edit|unmatched|extra)$/.test(expected);
  const mode = (classifies || extra) && !facts.some((fact) => fact.startsWith(MODE)) ? [`${MODE}=acceptEdits`] : [];
  const request = { command, cwd: IMAGINARY_PROJECT, facts: [...facts, ...mode] };
  const verdict = judge(
    { ...policy, testedGuard: guard, hasEveryExtra: policy.hasEveryExtra || !!extra },
    world,
    request,
  );
  const { decision, source, activity } = verdict;
  const needsExtra = extra ? extrasIn(verdict.trace).includes(extra) : verdict.extra !== undefined;
  const approval = needsExtra ? "extra" : (activity ?? decision);
  const answer = classifies && decision === "allow" ? approval : decision;
  const found = source === "unmatched" ? source : answer;
  if (expected === "pass") return { met: !stops(verdict), verdict, found };
  const isOwn = !guard || source === "guard" || !/^(ask|deny|stop)$/.test(expected);
  const met = expected === "stop" ? stops(verdict) : expected === (classifies ? found : decision);
  return { met: met && isOwn, verdict, found };
}
