// Lets a call through on a pass from `/may-i allow --once`, and uses the pass up.

import { absolute, realPath } from "../../base/paths.ts";
import { sealedIn } from "../../grants/sealed.ts";
import { faults, type Ruling, type Verdict } from "../../judge/model/verdict.ts";
import { type ExactCall, passFor, spendPass } from "../../system/state/passes.ts";
import type { ToolCall } from "./call.ts";
import type { HookEvent } from "./event.ts";
import { slashVerdict } from "./slash-guard.ts";

const PASSED: Ruling = { decision: "allow", source: "grant", reason: "passed once by the user" };

export const exactCall = ({ engine, cwd, session }: HookEvent, { tool, command }: ToolCall): ExactCall => ({
  tool,
  command,
  cwd: realPath(engine.world, absolute("/", cwd)),
  session,
});

/** Why no pass can let the call through, if none can. */
export function barToPass(event: HookEvent, call: ToolCall, verdict: Verdict): string | undefined {
  const { policy, world } = event.engine;
  const request = { ...call.request, cwd: exactCall(event, call).cwd };
  if (("tool" in request && slashVerdict(event.engine, request)) || sealedIn(policy, world, request, verdict))
    return "it could change may-i itself, which nothing approves in advance";
  // What was not judged whole may hide such a change.
  const failure = policy.broken ?? [verdict, ...faults(verdict.trace)].find(({ source }) => source === "error")?.reason;
  return failure && `may-i cannot judge it: ${failure}`;
}

/** The verdict that a pass gives, if there is one for the call. */
export function passOnce(event: HookEvent, call: ToolCall, verdict: Verdict): Verdict | undefined {
  if ((call.isShell && verdict.decision === "allow") || call.input.dangerouslyDisableSandbox) return undefined;
  const pass = passFor(event.env, () => exactCall(event, call));
  return pass && !barToPass(event, call, verdict) && spendPass(pass) ? { ...PASSED, trace: verdict.trace } : undefined;
}
