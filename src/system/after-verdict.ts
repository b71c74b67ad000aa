// What every host does with a verdict besides answering: it logs it, notifies, exports, and counts the runs.

import type { Engine } from "./engine.ts";
import { exportDecision } from "./export/index.ts";
import type { Environment } from "./io/locations.ts";
import { type Judged, programsOf } from "./log/record.ts";
import { isDecisionLogged, logDecision } from "./log/write.ts";
import { notify } from "./notify.ts";
import { noteRuns } from "./state/rate.ts";

export function afterVerdict(env: Environment, { settings, config }: Engine, judged: Judged): void {
  const { audit, notifiers = [], destinations = [], countsRuns } = settings;
  const { session, verdict } = judged;
  if (isDecisionLogged(env, audit, judged)) return;
  logDecision(env, audit, judged);
  notify(env, notifiers, judged);
  exportDecision(env, destinations, judged, config);
  if (countsRuns && session && verdict.decision !== "deny") noteRuns(env, session, programsOf(verdict.trace));
}
