// `may-i doctor`: finds out whether may-i is really guarding this project, and says how to fix what is not.
//
// Each file here examines one thing and returns diagnoses. The hook is tested by running it, not by reading settings.
//
// The invariant: every warning and problem comes with its fix, and only a problem makes the exit status 1.
//
// Example: a policy in version 1 syntax gives a warning whose fix is `may-i migrate`.

import { printable } from "../../base/text/printable.ts";
import { INSTALLED } from "../../system/install/installation.ts";
import { loadPolicies } from "../../system/policy/load-all.ts";
import { exportFinding } from "../activity/export.ts";
import type { Paint } from "../common/paint.ts";
import { type Subcommand, UsageError } from "../common/subcommand.ts";
import { waitingImports } from "../policy/import-sources.ts";
import { undoFinding } from "../undo/health.ts";
import { claudeProgram, clientFinding } from "./client.ts";
import { type Diagnosis, warning } from "./finding.ts";
import { hostFindings, installedPlugin } from "./host.ts";
import { notifierFindings } from "./notifiers.ts";
import { otherHostFindings } from "./other-hosts.ts";
import { policyFindings, stateFinding } from "./own.ts";
import { probeFindings, runtimeFinding } from "./probe.ts";
import { residentFinding } from "./resident.ts";

const COLOURS = { ok: "green", warning: "yellow", problem: "red" } as const;
const COLUMN = 9;

function render({ topic, status, message, fix }: Diagnosis, paint: Paint): string {
  const lines = [...printable(message).split("\n"), ...(fix ? [paint("cyan", `Fix: ${printable(fix)}`)] : [])];
  const label = paint(COLOURS[status], status.padEnd(COLUMN)) + paint("bold", topic.padEnd(COLUMN));
  return label + lines.join(`\n${" ".repeat(2 * COLUMN)}`);
}

export const doctorCommand: Subcommand = {
  usage: "",
  summary: "Check that may-i is installed, enabled and working",
  run({ operands }, context) {
    const { env, cwd, config, json, slash, paint, print } = context;
    if (operands.length > 0) throw new UsageError("doctor takes no arguments.");
    const policies = loadPolicies({ env, cwd, config });
    const project = policies.root ?? cwd;
    const others = otherHostFindings(env, project, cwd);
    const usesOnlyOthers = others.length > 0 && !slash && !installedPlugin(env) && !claudeProgram(env, project);
    const findings = [
      runtimeFinding(),
      ...(usesOnlyOthers ? [] : [clientFinding(env, project)]),
      ...probeFindings((!slash && installedPlugin(env)) || INSTALLED, env, cwd),
      ...(usesOnlyOthers ? [] : hostFindings(env, policies.root, cwd)),
      ...others,
      ...policyFindings(policies),
      ...waitingImports(context).map((file) => warning("policy", `${file} has rules to import`, "Run: may-i import")),
      stateFinding(env),
      residentFinding(env),
      undoFinding(env, policies.policy.user?.settings.undo),
      ...(policies.policy.user?.settings.destinations ?? []).map((destination) => exportFinding(env, destination)),
      ...notifierFindings(env, policies.policy.user?.settings.notifiers ?? []),
    ];
    print(json ? JSON.stringify({ findings }) : findings.map((finding) => render(finding, paint)).join("\n"));
    return findings.some(({ status }) => status === "problem") ? 1 : 0;
  },
};
