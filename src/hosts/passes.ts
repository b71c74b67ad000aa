// Lets a call through on a pass from `may-i allow --once`, and uses the pass up.

import { absolute, realPath } from "../base/paths.ts";
import { sealedIn } from "../grants/sealed.ts";
import { faults, type Ruling, type Verdict } from "../judge/model/verdict.ts";
import type { Engine } from "../system/engine.ts";
import type { Environment } from "../system/io/locations.ts";
import { type ExactCall, passFor, spendPass } from "../system/state/passes.ts";
import type { HostCall } from "./calls.ts";
import { slashVerdict } from "./slash-guard.ts";

const PASSED: Ruling = { decision: "allow", source: "grant", reason: "passed once by the user" };

export const exactCall = (engine: Engine, { tool, command, request, session }: HostCall): ExactCall => ({
  tool,
  command,
  cwd: realPath(engine.world, absolute("/", request.cwd)),
  session,
});

/** Why no pass can let the call through, if none can. */
export function barToPass(engine: Engine, call: HostCall, verdict: Verdict): string | undefined {
  const { policy, world } = engine;
  const request = { ...call.request, cwd: exactCall(engine, call).cwd };
  if (("tool" in request && slashVerdict(engine, request)) || sealedIn(policy, world, request, verdict))
    return "it could change may-i itself, which nothing approves in advance";
  // What was not judged whole may hide such a change.
  const failure = policy.broken ?? [verdict, ...faults(verdict.trace)].find(({ source }) => source === "error")?.reason;
  return failure && `may-i cannot judge it: ${failure}`;
}

/** The verdict that a pass gives, if there is one for the call. */
export function passOnce(env: Environment, engine: Engine, call: HostCall, verdict: Verdict): Verdict | undefined {
  if ("command" in call.request && verdict.decision === "allow") return undefined;
  const pass = passFor(env, () => exactCall(engine, call));
  return pass && !barToPass(engine, call, verdict) && spendPass(pass) ? { ...PASSED, trace: verdict.trace } : undefined;
}
