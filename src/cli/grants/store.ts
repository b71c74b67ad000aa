// Adds a grant to grants.lisp once every check has been run with it, and shows what was added.

import { once } from "../../base/memo.ts";
import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Draft } from "../../grants/allow.ts";
import { Refusal } from "../../grants/clauses.ts";
import { freeName, type GrantScope, grantsIn, grantText, type StoredGrant, withGrant } from "../../grants/file.ts";
import { granting, verdictOn } from "../../grants/parts.ts";
import { recaller } from "../../hosts/rebuild-call.ts";
import { rulingOf } from "../../judge/actions/steps.ts";
import { runCheck } from "../../judge/checks/index.ts";
import type { PolicySet } from "../../judge/model/request.ts";
import type { Ruling } from "../../judge/model/verdict.ts";
import type { Check } from "../../policy/compile/checks.ts";
import { PolicyError, type Source } from "../../policy/syntax/nodes.ts";
import { loadPolicies } from "../../system/policy/load-all.ts";
import { localTime } from "../common/figures.ts";
import { labelOf } from "../common/paint.ts";
import type { Arguments, CliContext } from "../common/subcommand.ts";
import { deciderOf, shortPath } from "../common/trace.ts";
import { type GrantSubject, titleOf } from "./subject.ts";

export interface Added {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  /** As it stands in the file. */
  readonly text: string;
}

/**
 * Returns the checks that pass as the policy is, and would fail with this text for the grants, which adds `draft`.
 * Each grant has a check, and each check tries every grant of its program. So only those that the draft touches are run.
 */
export function checksBrokenBy(
  grants: Source,
  draft: Draft,
  { cwd, project }: GrantSubject,
  { env, config }: CliContext,
): Check[] {
  const where = { env, cwd, project, config };
  const { policy, checks, problems } = loadPolicies({ ...where, substitute: { [grants.file]: grants.text } });
  if (problems[0]) throw new PolicyError(problems[0]);
  const without = { ...policy, grants: undefined };
  const alone = granting(draft, policy.builtIn)(without);
  const before = once(() => loadPolicies(where).policy);
  const traceOf = (under: PolicySet, check: Check): string => JSON.stringify(runCheck(under, check).verdict.trace);
  function isBroken(check: Check): boolean {
    const tried = runCheck(alone, check);
    // An approval that the draft gives by itself, it also gives beside other grants.
    if (check.expected === "allow" && tried.met) return false;
    if (JSON.stringify(tried.verdict.trace) === traceOf(without, check)) return false;
    return !runCheck(policy, check).met && runCheck(before(), check).met;
  }
  const known = new Map<string, boolean>();
  return checks.filter((check) => {
    const key = JSON.stringify([check.command, check.expected, check.facts, check.env]);
    if (!known.has(key)) known.set(key, isBroken(check));
    return known.get(key);
  });
}

export function breach({ file, line, command, expected }: Check, { env }: CliContext): Refusal {
  const place = `${shortPath(file, env)}:${line}`;
  return new Refusal(
    `the check at ${place} expects ${expected} for \`${oneLine(redact(command), 100)}\`, and would fail`,
  );
}

/** The file's text with the grant at its end. */
export function appended(old: Source, draft: Draft, prefix = ""): { text: string; added: Added } {
  const labels = draft.clauses.map(({ label, marker }) => (marker ? `${label} (wide)` : label));
  const label = oneLine(prefix + (draft.name ?? labels.join(", ")), 70);
  const name = freeName(label, grantsIn(old));
  const text = withGrant(old, grantText(name, draft), localTime(Date.now()).slice(0, 10));
  const last = grantsIn({ file: old.file, text }).at(-1) as StoredGrant;
  return { text, added: { name, file: old.file, line: last.line, text: last.text } };
}

const squeezed = (text: string): string => text.replace(/\s+/g, " ");

/** Whether one of the grants in the file has all of the draft's rules. */
export const isStored = (old: Source, { rules }: Draft): boolean =>
  grantsIn(old).some(({ text }) => rules.every((rule) => squeezed(text).includes(squeezed(rule))));

/** How the call is decided by the policies as they are on disk now, for `--json` and as a line. */
export function resultFor(subject: GrantSubject, { env, config }: CliContext): { verdict: Ruling; line: string } {
  const verdict = rulingOf(verdictOn(recaller(env, config)(subject)));
  const reason = oneLine(redact(verdict.reason), 200);
  const decider = deciderOf(verdict, env);
  const outcome = {
    allow: `allowed by ${decider}`,
    unmatched: `unmatched: ${reason}`,
    ask: `asked about by ${decider}: ${reason}`,
    deny: `denied by ${decider}`,
  }[labelOf(verdict)];
  return { verdict: { ...verdict, reason }, line: `\`${titleOf(subject)}\` is now ${outcome}.` };
}

/** Returns where a grant holds, in words. */
export function reachOf({ project, session }: GrantScope, { env }: CliContext): string {
  if (session) return "in this session";
  return project ? `in ${shortPath(project, env)}` : "everywhere";
}

export const LISP_DETAILS = { "--lisp": "Also print the rule as it is written in grants.lisp" };

/** The grant as it stands in the file, if `--lisp` asks for it. */
export const grantLines = (text: string, args: Arguments, { paint }: CliContext): string[] =>
  args.has("lisp") ? ["", ...text.split(/\r?\n/).map((line) => `  ${paint("cyan", line)}`), ""] : [];
