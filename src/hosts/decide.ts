// The path that a call takes in every host: judge it, use a pass, log it, notify, and save what it could lose.

import { stops, type Verdict } from "../judge/model/verdict.ts";
import { afterVerdict } from "../system/after-verdict.ts";
import type { Engine } from "../system/engine.ts";
import type { Environment } from "../system/io/locations.ts";
import type { Judged } from "../system/log/record.ts";
import { logRan } from "../system/log/write.ts";
import { withSecondOpinion } from "../system/second-opinion.ts";
import { beginCall, type CallName, endCall } from "../system/undo/index.ts";
import type { HostCall } from "./calls.ts";
import { passOnce } from "./passes.ts";
import { unlessUnattended } from "./unattended.ts";

/** Where a host departs from the common path. */
export interface HostTraits {
  /** Takes the place of the engine's verdict. */
  judge?(): Verdict;
  /** The denial that stands in for an ask, if the host would not put that to the user. */
  inPlaceOfAsk?(ask: Verdict): Verdict | undefined;
  readonly takesNoPass?: boolean;
  /** The call is logged only if a rule or guard answers. */
  readonly isMinor?: boolean;
  /** An agent's call ends before its next one is judged. */
  readonly isSequential?: boolean;
}

export interface CallOutcome {
  /** As it was logged. Its verdict is the one to give the host. */
  readonly judged: Judged;
  readonly isPassed: boolean;
  /** The ask that the verdict, a denial, stands in for. */
  readonly lostAsk?: Verdict;
}

/** Undo takes an agent's next call for the end of its last. So where calls overlap, each is an agent of its own. */
function undoName({ session, agent, id, background }: HostCall | EndedCall, { isSequential }: HostTraits): CallName {
  if (isSequential) return { session, agent, id };
  // Where the id is made from the command, a second run would replace what was saved for one that is still going.
  return { session, agent: id, id: background ? undefined : id };
}

/** Does all that comes before a call runs, except answering the host. */
export function decideCall(env: Environment, engine: Engine, call: HostCall, traits: HostTraits = {}): CallOutcome {
  const started = process.uptime();
  const { request, background } = call;
  const first = traits.judge?.() ?? engine.judge(request);
  const passed = traits.takesNoPass ? undefined : passOnce(env, engine, call, first);
  const own = passed ? first : unlessUnattended(withSecondOpinion(env, engine, request, first), engine);
  const refusal = !passed && own.decision === "ask" && stops(own) ? traits.inPlaceOfAsk?.(own) : undefined;
  const verdict = passed ?? refusal ?? own;
  const ms = (process.uptime() - started) * 1000;

  const judged: Judged = { ...call, cwd: request.cwd, project: engine.project, verdict, ms };
  if (verdict.source !== "unmatched" || !traits.isMinor) afterVerdict(env, engine, judged);
  if ("command" in request) beginCall(env, engine, { ...undoName(call, traits), request, verdict, background });
  return { judged, isPassed: passed !== undefined, lostAsk: refusal && own };
}

export interface EndedCall extends CallName {
  readonly isShell: boolean;
  /** The command itself goes on. */
  readonly background?: boolean;
}

/** The call ran, which after a prompt is the only sign that it was approved. Undo notes what it changed. */
export function finishCall(env: Environment, engine: Engine, call: EndedCall, traits: HostTraits = {}): void {
  const { session, id, isShell, background } = call;
  if (!id) return;
  if (isShell) endCall(env, engine, { ...undoName(call, traits), background });
  logRan(env, engine.settings.audit, { session, id });
}
