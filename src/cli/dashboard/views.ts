// The policy in force and the undo history, as the dashboard shows them.

import { attempt } from "../../base/memo.ts";
import { redact } from "../../base/secrets/redact.ts";
import { grantsIn } from "../../grants/file.ts";
import { availableExtras, enabledExtras, levelOf } from "../../judge/model/settings.ts";
import { describeProblem } from "../../policy/syntax/describe.ts";
import { type Engine, openEngine } from "../../system/engine.ts";
import { readText } from "../../system/io/text-files.ts";
import { configOf } from "../../system/policy/gather.ts";
import { grantsPath } from "../../system/policy/grants.ts";
import { pendingPasses } from "../../system/state/passes.ts";
import { type PastChange, pastChanges } from "../../system/undo/history.ts";
import { storeOf } from "../../system/undo/store/index.ts";
import { localTime } from "../common/figures.ts";
import type { CliContext } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";
import { pruned } from "../grants/expiry.ts";
import { verb } from "../grants/subject.ts";
import { describeUndo, undoStatus } from "../undo/health.ts";
import { changesOf } from "../undo/render.ts";

const MAX_CALLS = 100;

function grantsOf(context: CliContext) {
  const { env } = context;
  const file = grantsPath(context);
  const stored = (file && attempt(() => grantsIn(pruned(readText(file))))) || [];
  const grants = stored
    .filter(({ extra }) => !extra)
    .toReversed()
    .map(({ name, project, session, until }) => {
      const place = project ? `in ${shortPath(project, env)}` : "everywhere";
      const end = until ? `, until ${localTime(until).slice(0, 16)}` : "";
      return { name, reach: (session ? `in session ${session.slice(0, 8)}` : place) + end };
    });
  const passes = pendingPasses(env).map(({ label }) => ({ name: label, reach: "once" }));
  return [...passes, ...grants].map(({ name, reach }) => ({
    name: redact(name),
    reach,
    line: redact(verb(context, `revoke ${name.startsWith("-") ? "-- " : ""}${name}`)),
  }));
}

function extrasOf({ policy, settings, world }: Engine, context: CliContext) {
  const on = enabledExtras(policy, settings, world);
  return availableExtras(policy, settings).map((name) => {
    const isOn = on.includes(name);
    const line = verb(context, `${isOn ? "disable" : "enable"} ${name}`);
    return { name, summary: policy.builtIn.index.extras[name], isOn, line };
  });
}

export function policyView(project: string, context: CliContext) {
  const { env, config } = context;
  const engine = openEngine({ env, cwd: project, project, config });
  const { policy, world, problems, projectPolicy } = engine;
  const own = configOf(context);
  const guards = policy.builtIn.index.guards.flatMap((name) => policy.builtIn.guard(name) ?? []);
  return {
    config: own && shortPath(own, env),
    projectPolicy: policy.project && projectPolicy && shortPath(projectPolicy, env),
    isTrusted: !!policy.trusted,
    problems: problems.map((problem) => redact(describeProblem(problem))),
    grants: grantsOf(context),
    extras: extrasOf(engine, context),
    guards: guards.map((guard) => {
      const { name, summary, level: usual } = guard;
      return { name, summary, usual, level: levelOf(policy, world, guard) };
    }),
  };
}

function callView(call: PastChange, context: CliContext) {
  const { id, time, command, project, undone, unconfirmed } = call;
  return {
    id,
    time,
    command,
    project: shortPath(project, context.env),
    undone,
    hasEnded: !unconfirmed,
    changes: changesOf(call, context),
    line: verb(context, `undo ${id}`),
  };
}

/** The latest calls of every project. */
export function undoView(context: CliContext) {
  const { env, cwd, config } = context;
  const { undo } = openEngine({ env, cwd, config }).settings;
  const store = storeOf(env, undo);
  const calls = store ? pastChanges(store, () => true) : [];
  return {
    status: describeUndo(undoStatus(env, undo)),
    older: Math.max(0, calls.length - MAX_CALLS),
    calls: calls.slice(0, MAX_CALLS).map((call) => callView(call, context)),
  };
}
