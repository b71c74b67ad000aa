// `may-i check`: reports the errors and warnings in the policies, and runs their checks.

import { oneLine } from "../../base/text/printable.ts";
import { checkerFor } from "../../grants/checks.ts";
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

interface Outcomes {
  readonly passes: readonly Check[];
  readonly failures: readonly Failure[];
}

function outcomesOf(runs: readonly (readonly [PolicySet, readonly Check[]])[]): Outcomes {
  const passes: Check[] = [];
  const failures: Failure[] = [];
  for (const [policy, checks] of runs) {
    const run = checkerFor(policy);
    for (const check of checks) {
      const { met, found, verdict } = run(check);
      const { file, line, command, facts, expected } = check;
      if (met) passes.push(check);
      else failures.push({ file, line, command, facts, expected, found, verdict });
    }
  }
  return { passes, failures };
}

const describePass = ({ file, line, expected, command }: Check, { env, paint }: CliContext): string =>
  `${paint("green", "passed:")} ${shortPath(file, env)}:${line}: ${expected}: ${oneLine(command, 100)}`;

function describeFailure(failure: Failure, isTraced: boolean, context: CliContext): string {
  const { file, line, command, facts, expected, found, verdict } = failure;
  const given = facts.length > 0 ? ` with ${oneLine(facts.join(" "), 200)}` : "";
  const head = `${context.paint("red", "failed:")} ${shortPath(file, context.env)}:${line}: expected ${expected}${given}, found ${found}`;
  if (!isTraced) return `${head}: ${oneLine(command, 100)}`;
  return `${head}\n${renderTrace(command, verdict, context).replace(/^(?=.)/gm, "  ")}\n`;
}

/** A project's checks describe its policy in full force, so that they give the same result in CI as on a desk. */
function checksByPolicy(policies: Policies, context: CliContext): [PolicySet, readonly Check[]][] {
  const { policy, user, grants, project } = policies;
  if (policies.problems.length > 0) return [];
  const own = presentLayers({ user, grants }).flatMap(({ checks }) => checks);
  const trusted = project && !policy.trusted ? loadPolicies({ ...context, trusting: true }).policy : policy;
  return [
    [policy, own],
    [trusted, project?.checks ?? []],
  ];
}

export const checkCommand: Subcommand = {
  usage: "[--built-in] [--verbose]",
  summary: "Find errors in your and the project's policies, and run their checks",
  options: ["built-in", "verbose"],
  short: { "-v": "--verbose" },
  details: {
    "--built-in": "Also run the checks of the built-in policy, on that policy alone",
    "-v, --verbose": "Also list the checks that pass",
  },
  run(args, context) {
    const { env, json, paint, print } = context;
    if (args.operands.length > 0) throw new UsageError("check takes no operand: name a policy with --config FILE");
    const policies = loadPolicies(context);
    const { policy, problems: errors, warnings, outdated, project } = policies;
    const builtIn = args.has("built-in") ? builtInChecks() : [];
    const { passes, failures } = outcomesOf([
      ...checksByPolicy(policies, context),
      [{ builtIn: policy.builtIn }, builtIn],
    ]);
    const passed = passes.length;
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
      ...(args.has("verbose") ? passes.map((check) => describePass(check, context)) : []),
      ...failures.map((failure, index) => describeFailure(failure, index < MAX_TRACES, context)),
      ...outdatedLines(outdated, context),
      ...(project && !policy.trusted
        ? [`${paint("yellow", "notice:")} until you run \`may-i trust\`, the project's policy only asks and denies.`]
        : []),
      `${paint(ok ? "green" : "red", counts.filter(Boolean).join(", "))}${scope && paint("dim", ` (${scope})`)}`,
    ];
    const result = {
      ok,
      files,
      passed,
      failed: failures.length,
      failures,
      errors,
      warnings,
      outdated,
      ...(args.has("verbose") && { passes }),
    };
    print(json ? JSON.stringify(result) : lines.join("\n"));
    return ok ? 0 : 1;
  },
};
