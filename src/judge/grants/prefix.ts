// The widest safe grant for a command "and anything after": plain names, and the everyday forms that start with it.
//
// Other options stay out, since one may run code or write elsewhere. No guard is lifted.

import { literalsOf } from "../../policy/compile/patterns.ts";
import type { Scope } from "../../policy/grants.ts";
import { effect } from "../../policy/import/outcome.ts";
import type { Grammar } from "../../policy/model.ts";
import { quoteString } from "../../policy/print.ts";
import type { Call } from "../../shell/actions.ts";
import { actionsOf } from "../../shell/index.ts";
import type { Court } from "../court.ts";
import { hostOf } from "../host.ts";
import { frameOf } from "../index.ts";
import { usualReading } from "../parse.ts";
import { faults } from "../verdict.ts";
import { type Draft, type Proposal, proposing } from "./allow.ts";
import { callClause, everydayClause, runsAnything, runsOperands, textsOf } from "./calls.ts";
import { type Clause, checksFor, Refusal, ruleText } from "./clauses.ts";
import { everydayHeadsAfter } from "./everyday.ts";
import { type Case, granting, isApproved, verdictOn } from "./parts.ts";

/** Enough to reach the command in `docker compose exec SERVICE COMMAND`. */
const OPERANDS = 3;

/** The subcommands, as their words after the call's own, that run what they are given. */
function runnersBelow(call: Call, grammar: Grammar | undefined, court: Court): string[][] {
  return (grammar?.subcommands ?? []).flatMap((inner) =>
    (literalsOf(inner.name ?? { t: "any" }) ?? []).flatMap((text) => {
      const longer = { ...call, words: [...call.words, { text }] };
      if (runsAnything(longer, court) || runsOperands(longer, court, OPERANDS)) return [[text]];
      return runnersBelow(longer, inner, court).map((rest) => [text, ...rest]);
    }),
  );
}

/** Plain names after the words, unless they lead to something that runs its operands. */
function namesClause(call: Call, isLocal: boolean, court: Court): Clause {
  const clause = callClause(call, "operands", isLocal, court);
  if (runsOperands(call, court, OPERANDS))
    throw new Refusal(`\`${clause.label}\` would run those operands, so they cannot be left open`);
  const runners = runnersBelow(call, usualReading(call, court).reading.grammars.at(-1), court);
  if (runners.length === 0) return clause;
  const own = textsOf(call).slice(1);
  const tests = runners.map((words) => `(not (words ${[...own, ...words].map(quoteString).join(" ")} (* *)))`);
  const covers = `${clause.covers}, except what runs its operands: ${runners.map((words) => words.join(" ")).join(", ")}`;
  return { ...clause, tests: [...clause.tests, ...tests], covers };
}

function clausesFor(call: Call, court: Court): Clause[] {
  const isLocal = call.runs.some((run) => run.stored) || call.own.some((own) => own.kind === "finding");
  const names = namesClause(call, isLocal, court);
  if (call.identity !== "program" || isLocal) return [names];
  const texts = textsOf(call);
  const heads = [texts, ...everydayHeadsAfter(court.policy.builtIn, texts)];
  const everyday = heads.flatMap((head) => everydayClause(head, court) ?? []);
  return everyday[0]?.everyday === names.label ? everyday : [names, ...everyday];
}

function draftFor(held: Case, scope: Scope): Draft {
  const { policy, world, request } = held;
  const { court } = frameOf(policy, world, request);
  const [call, ...others] = "command" in request ? actionsOf(request.command, request.cwd, hostOf(court)) : [];
  if (call?.kind !== "call" || others.length > 0)
    throw new Refusal("* can follow only one program and its words, with no variable, redirect or second command");
  const clauses = clausesFor(call, court);
  const grant = { rules: clauses.map((clause) => ruleText(clause, scope, effect("allow"))), lifts: [], checks: [] };
  const granted = granting(grant, policy.builtIn)(policy);
  const after = verdictOn({ ...held, policy: granted });
  if (!isApproved(held, after)) throw new Refusal(`no rule settles this: ${after.reason}`);
  const checks = checksFor(clauses, grant, { scope, policy: granted, expected: "allow" });
  const overrides = faults(verdictOn(held).trace).filter(({ source }) => source === "user" || source === "project");
  return { ...grant, name: `${clauses[0]?.label} *`, checks, clauses, overrides };
}

/** The case's command is the prefix. That it is allowed by itself does not make the grant needless. */
export function proposePrefixGrant(held: Case, scope: Scope): Proposal {
  const verdict = verdictOn(held);
  return proposing(held, verdict, () => {
    const guard = faults(verdict.trace).find((step) => step.guard)?.guard;
    if (guard)
      throw new Refusal(`the guard ${guard} asks about it, and is lifted only for an exact command, with no *`);
    return draftFor(held, scope);
  });
}
