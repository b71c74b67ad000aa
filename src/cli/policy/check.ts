// `may-i check`: reports the errors and warnings in the policies, and runs their checks.

import { oneLine } from "../../base/text/printable.ts";
import { runCheck } from "../../judge/checks/index.ts";
import type { PolicySet } from "../../judge/model/request.ts";
import type { Verdict } from "../../judge/model/verdict.ts";
import type { Check } from "../../policy/compile/checks.ts";
import { presentLayers } from "../../system/policy/gather.ts";
import { builtInChecks, loadPolicies, type Policies } from "../../system/policy/load-all.ts";
import { counted, grouped } from "../common/figures.ts";
import { outdatedLines, problemLines } from "../common/notices.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { renderTrace, shortPath } from "../common/trace.ts";

interface Failure extends Pick<Check, "file" | "line" | "command" | "facts" | "expected"> {
  readonly found: string;
  readonly verdict: Verdict;
}

/** Past these, a failure is one line. */
const MAX_TRACES = 10;

function failuresOf(policy: PolicySet, checks: readonly Check[]): Failure[] {
  return checks.flatMap((check) => {
    const { met, found, verdict } = runCheck(policy, check);
    const { file, line, command, facts, expected } = check;
    return met ? [] : { file, line, command, facts, expected, found, verdict };
  });
}

function describeFailure(failure: Failure, isTraced: boolean, context: CliContext): string {
  const { file, line, command, facts, expected, found, verdict } = failure;
  const given = facts.length > 0 ? ` with ${oneLine(facts.join(" "), 200)}` : "";
  const head = `${context.paint("red", "failed:")} ${shortPath(file, context.env)}:${line}: expected ${expected}${given}, found ${found}`;
  if (!isTraced) return `${head}: ${oneLine(command, 100)}`;
  return `${head}\n${renderTrace(command, verdict, context).replace(/^(?=.)/gm, "  ")}\n`;
}

/** A project's checks describe its policy in full force, so that they give the same result in CI as on a desk. */
function runChecks(policies: Policies, context: CliContext): { count: number; failures: Failure[] } {
  const { policy, user, grants, project } = policies;
  if (policies.problems.length > 0) return { count: 0, failures: [] };
  const own = presentLayers({ user, grants }).flatMap(({ checks }) => checks);
  const trusted = project && !policy.trusted ? loadPolicies({ ...context, trusting: true }).policy : policy;
  return {
    count: policies.checks.length,
    failures: [...failuresOf(policy, own), ...failuresOf(trusted, project?.checks ?? [])],
  };
}

export const checkCommand: Subcommand = {
  usage: "[--built-in]",
  summary: "Find errors in your and the project's policies, and run their checks",
  options: ["built-in"],
  details: { "--built-in": "Also run the checks of the built-in policy, on that policy alone" },
  run(args, context) {
    const { env, json, paint, print } = context;
    if (args.operands.length > 0) throw new UsageError("check takes no operand: name a policy with --config FILE");
    const policies = loadPolicies(context);
    const { policy, problems: errors, warnings, outdated, project } = policies;
    const own = runChecks(policies, context);
    const builtIn = args.has("built-in") ? builtInChecks() : [];
    const failures = [...own.failures, ...failuresOf({ builtIn: policy.builtIn }, builtIn)];
    const passed = own.count + builtIn.length - failures.length;
    const ok = errors.length === 0 && failures.length === 0;
    const files = presentLayers(policies).flatMap((part) => part.files);

    const counts = [
      errors.length > 0 && `${counted(errors.length, "error")}, so nothing is allowed`,
      (errors.length === 0 || builtIn.length > 0) && `${counted(passed, "check")} passed`,
      failures.length > 0 && `${grouped(failures.length)} failed`,
      warnings.length > 0 && counted(warnings.length, "warning"),
    ];
    const roots = presentLayers(policies).flatMap((part) => part.files.slice(0, 1).map((file) => shortPath(file, env)));
    const scope = roots.join(", ") || (errors.length > 0 ? "" : "only the built-in policy applies");
    const lines = [
      ...problemLines("error", errors, context),
      ...problemLines("warning", warnings, context),
      ...failures.map((failure, index) => describeFailure(failure, index < MAX_TRACES, context)),
      ...outdatedLines(outdated, context),
      ...(project && !policy.trusted
        ? [`${paint("yellow", "notice:")} until you run \`may-i trust\`, the project's policy only asks and denies.`]
        : []),
      `${paint(ok ? "green" : "red", counts.filter(Boolean).join(", "))}${scope && paint("dim", ` (${scope})`)}`,
    ];
    const result = { ok, files, passed, failed: failures.length, failures, errors, warnings, outdated };
    print(json ? JSON.stringify(result) : lines.join("\n"));
    return ok ? 0 : 1;
  },
};
