// Whether a `/may-i allow` has freed a call that the agent is waiting to make. Only then is it worth a model turn.

import { attempt } from "../../base/memo.ts";
import { isApproved, verdictOn } from "../../grants/parts.ts";
import { exactCall } from "../../hosts/passes.ts";
import { recaller } from "../../hosts/rebuild-call.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { passFor } from "../../system/state/passes.ts";
import type { CliContext } from "../common/subcommand.ts";
import { here, loggedSubject, wasHeldUp } from "../grants/subject.ts";

const MAX_CALLS = 10;

/** The session's latest calls that were blocked or declined, and have not run since. */
function callsNotMade(context: CliContext): LogEntry[] {
  const { session } = context;
  const found: LogEntry[] = [];
  const seen = new Set<string>();
  for (const entry of session ? here(context).log.newestFirst({ session }) : []) {
    const key = `${entry.tool} ${entry.command}`;
    if (entry.session !== session || seen.has(key)) continue;
    seen.add(key);
    if (wasHeldUp(entry) && !entry.ran && found.push(entry) === MAX_CALLS) break;
  }
  return found;
}

function stillHeld(entries: readonly LogEntry[], { env, config }: CliContext): LogEntry[] {
  const recall = recaller(env, config);
  function isFree(entry: LogEntry): boolean {
    const scenario = recall(loggedSubject(entry));
    return (
      isApproved(scenario, verdictOn(scenario)) || !!passFor(env, () => exactCall(scenario.event.engine, scenario.call))
    );
  }
  return entries.filter((entry) => !attempt(() => isFree(entry)));
}

/** Call it before a change. The function that it returns says whether the agent has a call to make again after it. */
export function watchHeldCalls(context: CliContext): () => boolean {
  const held = stillHeld(attempt(() => callsNotMade(context)) ?? [], context);
  // The log lacks part of such a command, so it cannot be judged again.
  const mayBeFreed = held.slice(0, 1).some(({ redacted, clipped }) => redacted || clipped);
  return () => mayBeFreed || stillHeld(held, context).length < held.length;
}
