// What the dashboard's page can ask. No query changes anything: a change is a line for the user to copy.

import { setTimeout as sleep } from "node:timers/promises";
import * as v from "valibot";
import { attempt } from "../../base/memo.ts";
import { verdictOn } from "../../grants/parts.ts";
import { recaller } from "../../hosts/rebuild-call.ts";
import { openEngine } from "../../system/engine.ts";
import { builtInTable } from "../../system/install/installation.ts";
import { decisionRecord } from "../../system/log/record.ts";
import { Causes, countsAsPrompt } from "../common/causes.ts";
import { type CliContext, UsageError } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";
import { proposalFor, type Remedies, remediesFor } from "../grants/remedy.ts";
import { type GrantSubject, loggedSubject } from "../grants/subject.ts";
import { TOP_PROMPTS } from "../report/data.ts";
import type { History } from "./history.ts";
import type { Query } from "./server.ts";
import { policyView, undoView } from "./views.ts";

const POLL_INTERVAL = 250;
/** The page then asks again, and so learns of calls that have stopped waiting. */
const LONGEST_POLL = 4000;
const MAX_PROJECTS = 30;

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const Seen = v.object({ rows: Count, lanes: Count, reasons: Count, answers: Count, waits: v.boolean() });
const Typed = v.object({
  command: v.string(),
  project: v.string(),
  mode: v.picklist(["default", "acceptEdits", "auto", "plan", "dontAsk", "bypassPermissions"]),
});

function checked<Schema extends v.GenericSchema>(schema: Schema, input: unknown): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, input);
  if (!success) throw new UsageError(`${v.getDotPath(issues[0]) ?? "the request"}: ${issues[0].message}`);
  return output;
}

/** The lines that would permit the call, under the policy as it is now. */
function remediesOf(subject: GrantSubject, context: CliContext): Remedies | undefined {
  return attempt(() => {
    const scenario = recaller(context.env, context.config)(subject);
    return remediesFor(scenario, subject, proposalFor(scenario), { ...context, slash: !subject.client });
  });
}

export function queriesOver(history: History, given: CliContext): Record<string, Query> {
  // The lines to copy are spelt for typing in the agent.
  const context = { ...given, slash: true, session: undefined };
  const { env, cwd, config } = context;
  const start = openEngine({ env, cwd, config }).project ?? cwd;
  const projects = (): string[] => [...new Set([start, ...history.projects()])];

  function known(project: string): string {
    if (projects().includes(project)) return project;
    throw new UsageError("no agent has worked in that folder");
  }

  return {
    /** Waits until there is any, or for a few seconds. */
    async news(input, signal) {
      const seen = checked(Seen, input);
      const until = seen.waits ? Date.now() + LONGEST_POLL : 0;
      await history.update();
      while (!history.hasNews(seen) && Date.now() < until && !signal.aborted) {
        await sleep(POLL_INTERVAL);
        await history.update();
      }
      const { policy, settings } = openEngine({ env, cwd, config });
      const folders = projects().slice(0, MAX_PROJECTS);
      return {
        ...history.newsSince(seen),
        projects: folders.map((path) => ({ path, name: shortPath(path, env) })),
        isBroken: !!policy.broken,
        threshold: settings.audit.threshold,
      };
    },

    entry(input) {
      const entry = history.entry(checked(v.object({ row: Count }), input).row);
      if (!entry) throw new UsageError("The log no longer has this call.");
      return { ...entry, remedies: remediesOf(loggedSubject(entry), context) };
    },

    causes() {
      const causes = new Causes(builtInTable());
      for (const entry of history.recentlyHeld()) if (countsAsPrompt(entry)) causes.add(entry.verdict, entry.approved);
      const engine = openEngine({ env, cwd, config });
      return causes.commonest(TOP_PROMPTS, (command) => engine.judge({ command, cwd }));
    },

    /** As the hook would, but it is not logged, saved for undo or run. */
    judge(input) {
      const { command, project, mode } = checked(Typed, input);
      const subject = { tool: "Bash", command, cwd: known(project), project, mode };
      const began = performance.now();
      const verdict = verdictOn(recaller(env, config)(subject));
      const record = decisionRecord({ ...subject, verdict, ms: performance.now() - began });
      return { ...record, remedies: remediesOf(subject, context) };
    },

    policy: (input) => policyView(known(checked(v.object({ project: v.string() }), input).project), context),

    undo: () => undoView(context),
  };
}
