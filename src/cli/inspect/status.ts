// `may-i status`, and bare `/may-i`: what is in force here, and the verbs that change it.

import { existsSync } from "node:fs";
import { version } from "../../../package.json";
import { attempt } from "../../base/memo.ts";
import { baseName } from "../../base/paths.ts";
import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import { grantsIn } from "../../grants/file.ts";
import { isUnattended } from "../../hosts/unattended.ts";
import { levelOf } from "../../judge/model/settings.ts";
import { PROJECT_POLICY } from "../../system/io/locations.ts";
import { readText } from "../../system/io/text-files.ts";
import { DAY } from "../../system/log/journal.ts";
import { configOf } from "../../system/policy/gather.ts";
import { grantsPath } from "../../system/policy/grants.ts";
import { pendingPasses } from "../../system/state/passes.ts";
import { localTime } from "../common/figures.ts";
import { noticesOf } from "../common/notices.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";
import { describeResident, residentStatus } from "../doctor/resident.ts";
import { pruned } from "../grants/expiry.ts";
import { here, sessionOf, verb } from "../grants/subject.ts";
import { waitingImports } from "../policy/import-sources.ts";
import { describeUndo, undoStatus } from "../undo/health.ts";

const MAX_GRANTS = 8;

const VERBS = [
  ["why [COMMAND]", "explain the last block or prompt, or any command"],
  ["undo", "bring back what the last shell command deleted or overwrote"],
  ["allow [COMMAND]", "stop being asked; --project, --session or --once limits it"],
  ["deny [COMMAND]", "refuse it from now on"],
  ["revoke [NAME]", "take back the last grant, or a named one"],
  ["suggest", "grants for the prompts that you keep approving"],
  ["trust", `show and trust the project's ${PROJECT_POLICY}`],
  ["guards, guard", "list the guards; make one deny, ask or stay silent"],
  ["log, stats", "what was decided"],
  ["dashboard", "watch the calls live in a browser"],
  ["--help", "everything else"],
] as const;

function gather(context: CliContext) {
  const { engine, log } = here(context);
  const { policy, world } = engine;
  const session = sessionOf(context);
  const calls = { allowed: 0, prompted: 0, blocked: 0 };
  for (const { verdict, prompted } of log.newestFirst(session ? { session } : { since: Date.now() - DAY })) {
    if (verdict.decision === "deny") calls.blocked++;
    else if (prompted) calls.prompted++;
    else if (verdict.decision === "allow") calls.allowed++;
  }
  const guards = policy.builtIn.index.guards.flatMap((name) => policy.builtIn.guard(name) ?? []);
  const file = grantsPath(context);
  const grants = (file && attempt(() => grantsIn(pruned(readText(file))))) || [];
  return {
    engine,
    status: {
      version,
      config: configOf(context),
      project: engine.project,
      addedFolders: world.projects.slice(world.checkouts.length),
      projectPolicy: policy.project ? (policy.trusted ? "trusted" : "untrusted") : "none",
      broken: policy.broken && redact(policy.broken),
      guards: guards.filter((guard) => levelOf(policy, world, guard) !== "off").length,
      unattended: isUnattended(engine),
      calls,
      undo: undoStatus(context.env, engine.settings.undo),
      resident: residentStatus(context.env),
      grants: grants.map(({ name, line, project, session: only, until }) => ({
        name,
        line,
        project,
        session: only,
        until,
      })),
      passes: pendingPasses(context.env).map(({ label }) => label),
      waitingImports: waitingImports(context),
    },
  };
}

export const statusCommand: Subcommand = {
  usage: "[--all]",
  summary: "Show the policies and grants in force",
  options: ["all"],
  details: { "--all": "List every grant" },
  run(args, context) {
    const { env, json, paint, print } = context;
    if (args.operands.length > 0) throw new UsageError("status takes no operand");
    const { engine, status } = gather(context);
    if (json) {
      print(JSON.stringify(status));
      return 0;
    }
    const { config, project, projectPolicy, guards, calls, grants, passes } = status;
    const session = sessionOf(context);
    const names = grants.toReversed().map((grant) => {
      const during = grant.session && (grant.session === session ? "this session" : "another session");
      const place = during ?? (grant.project && `in ${shortPath(grant.project, env)}`);
      const limit = [place, grant.until && `until ${localTime(grant.until).slice(0, 16)}`].filter(Boolean).join(", ");
      return oneLine(grant.name, 100) + (limit ? paint("dim", ` (${limit})`) : "");
    });
    const hidden = args.has("all") ? 0 : Math.max(0, names.length - MAX_GRANTS);
    const listed = [
      ...passes.map((label) => oneLine(label, 100) + paint("dim", " (once)")),
      ...names.slice(0, names.length - hidden),
      ...(hidden > 0 ? [paint("dim", `and ${hidden} more: ${verb(context, "status --all")}`)] : []),
    ];
    const file = oneLine(baseName(engine.projectPolicy ?? PROJECT_POLICY), 100);
    const own = { none: "", trusted: `, with a trusted ${file}` }[projectPolicy];
    const untrusted = paint("yellow", `, whose ${file} only asks and denies until ${verb(context, "trust")}`);
    const personal = config && config !== "/dev/null" && existsSync(config) ? `, and ${shortPath(config, env)}` : "";
    const rows = [
      ["Policy", `the defaults, ${guards} guards${personal}`],
      ...(status.unattended ? [["", "unattended: whatever would ask is denied"]] : []),
      ["Project", project ? shortPath(project, env) + (own ?? untrusted) : "none"],
      ...status.addedFolders.map((folder) => ["", `and ${shortPath(folder, env)}`]),
      ...engine
        .untrustedFolders()
        .map((folder) => ["", paint("yellow", `not ${shortPath(folder, env)}, until ${verb(context, "trust")}`)]),
      [
        session ? "Session" : "Last day",
        `${calls.allowed} allowed, ${calls.prompted} prompted, ${calls.blocked} blocked`,
      ],
      ["Undo", describeUndo(status.undo)],
      ["Resident", describeResident(status.resident)],
      ...(listed.length > 0 ? listed : ["none"]).map((text, index) => [index === 0 ? "Grants" : "", text]),
    ];
    const lines = [
      paint("bold", `may-i ${version}${status.broken ? ": your policy has an error, so nothing is allowed" : ""}`),
      ...rows.map(([name = "", text]) => `  ${paint("dim", name.padEnd(8))}  ${text}`),
      ...status.waitingImports.map(
        (from) =>
          `${paint("yellow", "notice:")} ${shortPath(from, env)} has rules to import: ${verb(context, "import")}`,
      ),
      ...noticesOf(engine, context),
      "",
      ...VERBS.map(([words, meaning]) => `${paint("cyan", verb(context, words).padEnd(22))}  ${meaning}`),
    ];
    print(lines.join("\n"));
    return 0;
  },
};
