// `may-i enable` and `may-i disable`: switch extras on and off. Each extra that is on is one grant in grants.lisp.

import { freeName, grantsIn, grantText, withGrant, withoutGrants } from "../../grants/file.ts";
import { runCheck } from "../../judge/checks/index.ts";
import { availableExtras, enabledExtras } from "../../judge/model/settings.ts";
import { PolicyError, type Source } from "../../policy/syntax/nodes.ts";
import { quoteString } from "../../policy/syntax/print.ts";
import { builtInTable } from "../../system/install/installation.ts";
import { editGrants } from "../../system/policy/grants.ts";
import { loadPolicies } from "../../system/policy/load-all.ts";
import { unknown } from "../common/arguments.ts";
import { localTime } from "../common/figures.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { breach, reachOf } from "../grants/store.ts";
import { here, verb } from "../grants/subject.ts";

interface ExtraState {
  readonly name: string;
  readonly summary: string;
  /** In the project that the user is in. "ruled out" is by `(defaults :off …)`. */
  readonly state: "on" | "off" | "ruled out";
}

function statesOf(context: CliContext): ExtraState[] {
  const { policy, settings, world } = here(context).engine;
  const [on, available] = [enabledExtras(policy, settings, world), availableExtras(policy, settings)];
  return Object.entries(policy.builtIn.index.extras).map(([name, summary]) => {
    if (!available.includes(name)) return { name, summary, state: "ruled out" };
    return { name, summary, state: on.includes(name) ? "on" : "off" };
  });
}

function namesIn({ operands }: Arguments): string[] {
  const known = Object.keys(builtInTable().index.extras);
  const stranger = operands.find((name) => name !== "all" && !known.includes(name));
  if (stranger !== undefined) throw unknown("extra", stranger, [...known, "all"], `the extras are ${known.join(", ")}`);
  return operands.includes("all") ? known : [...new Set(operands)];
}

/** With `--project`, the project and then its other worktrees. */
function checkoutsFor(args: Arguments, context: CliContext): readonly string[] | undefined {
  if (!args.has("project")) return undefined;
  const { checkouts } = here(context).engine.world;
  if (checkouts.length === 0) throw new UsageError("--project works only inside a project");
  return checkouts;
}

function withExtra(source: Source, extra: string, project: string | undefined): string {
  const scope = project === undefined ? "" : ` (fact? [:project ${quoteString(project)}])`;
  const parts = { rules: [`(extra ${quoteString(extra)}${scope})`], lifts: [], checks: [] };
  const name = freeName(`extra ${extra}`, grantsIn(source));
  return withGrant(source, grantText(name, parts), localTime(Date.now()).slice(0, 10));
}

/** Throws if the text has an error, or if a check that passes now would fail with it. */
function verify({ file, text }: Source, context: CliContext): void {
  const { env, cwd, config } = context;
  const after = loadPolicies({ env, cwd, config, substitute: { [file]: text } });
  if (after.problems[0]) throw new PolicyError(after.problems[0]);
  const before = loadPolicies({ env, cwd, config });
  // A grant's checks show how far that grant reaches, which an extra does not change.
  const own = after.checks.filter(({ grant }) => grant === undefined);
  const broken = own.find((check) => !runCheck(after.policy, check).met && runCheck(before.policy, check).met);
  if (broken) throw new Error(`nothing was enabled: ${breach(broken, context).message}`);
}

function tableOf(states: readonly ExtraState[], { paint }: CliContext): string[] {
  const width = (field: "name" | "state"): number => Math.max(...states.map((extra) => extra[field].length));
  return states.map(({ name, summary, state }) => {
    const mark = paint(state === "on" ? "green" : "dim", state.padEnd(width("state")));
    return `  ${paint("cyan", name.padEnd(width("name")))}  ${mark}  ${summary}`;
  });
}

/** Prints how the extras stand now, and returns them. */
function show(
  names: readonly string[],
  changed: readonly string[],
  heading: string,
  context: CliContext,
): ExtraState[] {
  const extras = statesOf(context).filter(({ name }) => names.includes(name));
  context.print(context.json ? JSON.stringify({ changed, extras }) : [heading, ...tableOf(extras, context)].join("\n"));
  return extras;
}

function note(text: string, { json, print }: CliContext): void {
  if (!json) print(`\n${text}`);
}

export const enableCommand: Subcommand = {
  usage: "[--project] [NAME…|all]",
  summary: "Switch on extras, such as pushes or the project's own code; alone, list them",
  options: ["project"],
  details: { "--project": "Only in this project and its worktrees" },
  async run(args, context) {
    const names = namesIn(args);
    if (names.length === 0) {
      show(Object.keys(builtInTable().index.extras), [], context.paint("bold", "Extras"), context);
      note(`To switch some on: ${context.paint("cyan", verb(context, "enable NAME…"))}, or all`, context);
      return 0;
    }
    const checkouts = checkoutsFor(args, context);
    const project = checkouts?.[0];
    const changed = await editGrants(context, (old, save) => {
      const stored = grantsIn(old).filter((grant) => !grant.project || checkouts?.includes(grant.project));
      const missing = names.filter((name) => !stored.some(({ extra }) => extra === name));
      if (missing.length === 0) return missing;
      const text = missing.reduce((all, name) => withExtra({ file: old.file, text: all }, name, project), old.text);
      verify({ file: old.file, text }, context);
      save(text);
      return missing;
    });
    const heading =
      changed.length > 0 ? `Enabled ${reachOf({ project }, context)}, from the next call:` : "Nothing was changed:";
    const ruledOut = show(names, changed, heading, context).filter(({ state }) => state !== "on");
    const undo = context.paint(
      "cyan",
      verb(context, `disable ${project ? "--project " : ""}${args.operands.join(" ")}`),
    );
    note(
      `Extras apply in acceptEdits, auto and bypassPermissions. Guards and rules still come first.\nTo undo: ${undo}`,
      context,
    );
    if (ruledOut.length > 0)
      note("What is ruled out stays off here, because a policy has (defaults :off …) for it.", context);
    return Number(ruledOut.length > 0);
  },
};

export const disableCommand: Subcommand = {
  usage: "[--project] NAME…|all",
  summary: "Switch extras off again",
  options: ["project"],
  details: { "--project": "Only take back what was enabled for this project" },
  async run(args, context) {
    const names = namesIn(args);
    if (names.length === 0)
      throw new UsageError(`name the extras to switch off, or all: ${verb(context, "enable")} lists them`);
    const checkouts = checkoutsFor(args, context);
    const changed = await editGrants(context, (old, save) => {
      const grants = grantsIn(old).filter(
        ({ extra = "", project = "" }) => names.includes(extra) && (!checkouts || checkouts.includes(project)),
      );
      if (grants.length > 0) save(withoutGrants(old, grants));
      return names.filter((name) => grants.some(({ extra }) => extra === name));
    });
    const heading = changed.length > 0 ? "Disabled, from the next call:" : "Nothing was changed:";
    const isStillOn = show(names, changed, heading, context).some(({ state }) => state === "on");
    const everywhere = checkouts ? "was enabled for every project, or " : "";
    if (isStillOn)
      note(`What is still on ${everywhere}is named by (defaults :on …) in your policy or the project's.`, context);
    return Number(isStillOn);
  },
};
