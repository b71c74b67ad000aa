// From a verdict to the narrowest grant that turns it into an allow.
//
// It works by trial: it adds a rule for each outermost part that is not allowed, judges the request again with those
// rules, and repeats until the request is allowed or a round adds nothing.
//
// The invariant: a proposed grant is known to allow the request, holds no secret, and lifts no deny. One that lifts a
// guard's ask covers the very words that were given.
//
// A wide grant is the exception: it covers the parts that it can, and says which it could not widen or had to leave out.
//
// Example: for `git status && frob sync`, only the second call needs a rule, and it is about `frob` with `sync`.

import { secretSpans } from "../base/secrets/redact.ts";
import type { JudgeContext } from "../judge/model/context.ts";
import type { PolicySet, ToolRequest } from "../judge/model/request.ts";
import { settingsOf } from "../judge/model/settings.ts";
import { faults, type Ruling, type Step, type Verdict } from "../judge/model/verdict.ts";
import { quoteString } from "../policy/syntax/print.ts";
import { effect } from "../policy/syntax/write.ts";
import type { Action, Call } from "../shell/state/actions.ts";
import { alikeClause, type Breadth, callClause } from "./calls.ts";
import {
  type Clause,
  checksFor,
  type Fact,
  fileClause,
  Refusal,
  ruleText,
  toolClause,
  toolFileClause,
  variableClause,
} from "./clauses.ts";
import type { GrantParts, GrantScope } from "./file.ts";
import { granting, isApproved, type Part, partsOf, type Scenario, verdictOn } from "./parts.ts";
import { sealedIn } from "./sealed.ts";
import { siteClause } from "./site.ts";
import { wideClause } from "./wide.ts";

export interface Draft extends GrantParts {
  /** Made from the clauses' labels unless given. */
  readonly name?: string;
  readonly clauses: readonly Clause[];
  /** The asks of people's rules that it outvotes. */
  readonly overrides: readonly Ruling[];
  /** Why some parts of a wide grant are word for word, or left out. */
  readonly limits?: readonly string[];
}

export type GrantProposal =
  | { readonly kind: "grant"; readonly verdict: Verdict; readonly draft: Draft }
  | { readonly kind: "needless"; readonly verdict: Verdict }
  | { readonly kind: "refused"; readonly verdict: Verdict; readonly reason: string };

export interface Wishes extends GrantScope {
  readonly anyOperands?: boolean;
  readonly wide?: boolean;
}

const NOTHING: Draft = { rules: [], lifts: [], checks: [], clauses: [], overrides: [] };

const MAX_ROUNDS = 8;
const MAX_RULES = 12;
/** Past this many files, the call is granted in their place. */
const MAX_FILES = 4;

/** No rule objects: it is unmatched, whatever the settings make of that. */
function isUnanswered({ source, rule }: Ruling, policy: PolicySet): boolean {
  const setting = settingsOf(policy).unmatched;
  return source === "unmatched" || (!!setting && rule?.file === setting.file && rule.line === setting.line);
}

const identity = ({ span, words, cwd }: Call): string => JSON.stringify([span, cwd, words.map(({ text }) => text)]);

class Drafter {
  private readonly clauses = new Map<string, Clause>();
  private readonly lifts = new Set<string>();
  private readonly overrides = new Map<string, Ruling>();
  private readonly granted = new Set<string>();
  private readonly widened = new Set<string>();
  private readonly limits = new Set<string>();
  private readonly scenario: Scenario;
  private readonly scope: GrantScope;
  private readonly breadth: Breadth | "wide";

  constructor(scenario: Scenario, scope: GrantScope, breadth: Breadth | "wide") {
    this.scenario = scenario;
    this.scope = scope;
    this.breadth = breadth;
  }

  /** `first` is a call to write a rule for though it is approved. */
  run(first?: { call: Call; context: JudgeContext }): Draft {
    const { scenario, scope } = this;
    const { world, request } = scenario;
    let { policy } = scenario;
    if (first && this.breadth === "wide") this.add(wideClause(first.call, first.context));
    else if (first)
      this.add(
        callClause(
          first.call,
          "operands",
          first.call.runs.some((run) => run.stored),
          first.context,
        ),
      );
    for (let round = 0, before = ""; ; round++) {
      const verdict = verdictOn({ ...scenario, policy });
      const grant = { rules: [...this.clauses.keys()], lifts: [...this.lifts], checks: [] };
      const progress = JSON.stringify(grant);
      if (grant.rules.length > MAX_RULES) throw new Refusal("it would take too many rules. Allow its parts one by one");
      const isStuck = progress === before || round === MAX_ROUNDS;
      const isPartial = isStuck && this.widened.size > 0 && this.limits.size > 0;
      if (isApproved(scenario, verdict) || isPartial) {
        const clauses = [...this.clauses.values()];
        const checks = checksFor(clauses, grant, { scope, policy, expected: "allow" });
        const others = clauses.flatMap((clause) =>
          (clause.otherMarkers ?? []).map((marker) => ruleText({ ...clause, marker }, scope, effect("allow"))),
        );
        const rules = [...new Set([...grant.rules, ...others])];
        return { ...grant, rules, checks, clauses, overrides: [...this.overrides.values()], limits: [...this.limits] };
      }
      if (isStuck || verdict.source === "error")
        throw new Refusal([...this.limits].at(-1) ?? `no rule settles this: ${verdict.reason}`);
      before = progress;
      if ("command" in request) {
        const { parts, context } = partsOf(policy, world, request);
        for (const part of parts) this.noting(() => this.visit(part, undefined, [], context));
      } else this.tool(request, verdict);
      const next = { rules: [...this.clauses.keys()], lifts: [...this.lifts], checks: [] };
      policy = granting(next, policy.builtIn)(scenario.policy);
    }
  }

  /** Gives what `step` gives. Under a wide grant, its refusal is noted in place of being thrown. */
  private noting<T>(step: () => T, prefix = ""): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Refusal) || this.breadth !== "wide") throw error;
      this.limits.add(prefix + error.message);
      return undefined;
    }
  }

  private add(clause: Clause, within: readonly Fact[] = []): void {
    const placed = within.length > 0 ? { ...clause, facts: [...(clause.facts ?? []), ...within] } : clause;
    this.clauses.set(ruleText(placed, this.scope, effect("allow")), placed);
  }

  private answer(step: Step): void {
    if (step.inherited || step.decision === "allow" || isUnanswered(step, this.scenario.policy)) return;
    if (step.guard) this.lifts.add(step.guard);
    else this.overrides.set(JSON.stringify(step.rule), step);
  }

  private tool(request: ToolRequest, { trace: [step] }: Verdict): void {
    const { builtIn } = this.scenario.policy;
    const [file] = request.files ?? [];
    const inner = step?.steps ?? [];
    for (const each of step ? [step, ...inner] : []) this.answer(each);
    if (!file) this.add(toolClause(request, builtIn));
    else for (const { name = "" } of inner) this.add(toolFileClause(file, name));
    if (!file || !step || step.inherited || step.decision === "allow") return;
    const field = Object.keys(request.input).find((key) => request.input[key] === file.path) ?? "";
    const label = `${request.tool} ${file.path}`;
    const tests = [`(input ${quoteString(field)} ${quoteString(file.path)})`];
    this.add({ kind: "tool", subject: request.tool, tests, label, covers: label });
  }

  /** `within` are the facts that tie a rule to the wrappers around its action. */
  private visit(part: Part, owner: Call | undefined, within: readonly Fact[], context: JudgeContext): void {
    const { action, step, inner } = part;
    if (step.decision === "allow") return;
    if (action.kind === "call") {
      this.call(part, action, within, context);
      return;
    }
    this.answer(step);
    // A grant for the call lifts the guards on its own operands.
    const isLifted = !!step.guard && !!owner && this.granted.has(identity(owner));
    if (action.kind === "file" && !isLifted) this.add(fileClause(action, owner, context), within);
    if (action.kind === "variable")
      this.add(variableClause(action, this.scenario.request.cwd, context, this.breadth === "wide"), within);
    for (const each of inner) this.visit(each, undefined, within, context);
  }

  /** Returns whether it could add a wide rule for the call. */
  private widen(call: Call, step: Step, within: readonly Fact[], context: JudgeContext): boolean {
    if (!isUnanswered(step, context.policy) || call.remote) return false;
    const clause =
      alikeClause(call, context) ??
      siteClause(call, context) ??
      this.noting(() => wideClause(call, context), `\`${call.name}\` is not widened: `);
    if (!clause) return false;
    this.add(clause, within);
    this.widened.add(identity(call));
    return true;
  }

  private call({ step, inner }: Part, call: Call, within: readonly Fact[], context: JudgeContext): void {
    const isOwn = (action: Action): boolean => call.own.includes(action);
    const own = inner.filter((part) => isOwn(part.action) && part.step.decision !== "allow");
    const files = own.flatMap(({ action }) => (action.kind === "file" ? action : []));
    const findings = own.flatMap(({ action }) => (action.kind === "finding" ? action : []));
    // What a script, a task or another machine runs is granted as that one thing, not command by command.
    const wholes = call.runs.filter((run) => run.stored || run.where || run.language);
    const inWhole = inner.filter(({ action }) => wholes.some((run) => run.actions.includes(action)));
    const isWanting = faults(inWhole.map((part) => part.step)).some((each) => isUnanswered(each, context.policy));

    const isAtFault = !step.inherited || findings.length > 0 || files.length > MAX_FILES || isWanting;
    this.answer(step);
    const key = identity(call);
    const isWide = this.widened.has(key);
    if (
      isAtFault &&
      this.breadth === "wide" &&
      !isWide &&
      !this.granted.has(key) &&
      this.widen(call, step, within, context)
    )
      return;
    // Nobody who asks for a wide grant means the program's bare name.
    if (
      isAtFault &&
      this.breadth === "wide" &&
      !isWide &&
      call.identity === "program" &&
      call.words.length === 1 &&
      !call.piped
    )
      return;
    // A wide rule that has not settled the call is followed by one for its very words.
    if (isAtFault && !this.granted.has(key)) {
      const isLocal =
        call.runs.some((run) => run.stored) ||
        findings.some(({ path }) => path && !call.words.some(({ text }) => text === path)) ||
        files.some(({ written }) => !written.startsWith("/"));
      this.granted.add(key);
      this.add(callClause(call, this.breadth === "wide" ? "everyday" : this.breadth, isLocal, context), within);
      return;
    }
    const facts = Object.entries(step.facts ?? {}).flatMap(([key, values]) =>
      values.map((value): Fact => [key, value]),
    );
    for (const part of inner) {
      const around = inWhole.includes(part) ? [...within, ...facts] : within;
      this.visit(part, isOwn(part.action) ? call : undefined, around, context);
    }
  }
}

/** Why no grant at all can be written for the case, if none can. */
function objectionTo(scenario: Scenario, verdict: Verdict): string | undefined {
  const { policy, world, request } = scenario;
  if (policy.broken) return `your policy has an error, and nothing is allowed until it is fixed: ${policy.broken}`;
  const steps = faults(verdict.trace);
  const denial = steps.find((step) => step.decision === "deny" && !isUnanswered(step, policy));
  if (denial) return `it is denied (${denial.reason}), and no grant lifts a deny`;
  if (sealedIn(policy, world, request, verdict))
    return "it could change may-i itself, which nothing approves in advance";
  const failure = [verdict, ...steps].find(({ source }) => source === "error");
  if (failure) return `may-i cannot judge it: ${failure.reason}`;
  return "shell" in request && request.shell ? "may-i writes no rules for PowerShell" : undefined;
}

function holdsSecret({ rules, checks }: Draft, { request }: Scenario): boolean {
  const text = "command" in request ? request.command : JSON.stringify(request.input);
  const written = [...rules, ...checks].join("\n");
  return secretSpans(text).some((span) => written.includes(quoteString(text.slice(...span)).slice(1, -1)));
}

/** Proposes what `draftOf` gives, unless there is an objection to any grant or it throws a Refusal. */
export function proposing(scenario: Scenario, verdict: Verdict, draftOf: () => Draft): GrantProposal {
  try {
    const objection = objectionTo(scenario, verdict);
    if (objection) throw new Refusal(objection);
    const draft = draftOf();
    if (holdsSecret(draft, scenario)) throw new Refusal("the rule would hold a secret, and may-i stores none");
    return { kind: "grant", verdict, draft };
  } catch (error) {
    if (error instanceof Refusal) return { kind: "refused", verdict, reason: error.message };
    throw error;
  }
}

/** The draft that widens what is approved already: by an earlier grant, or by default for these very words. */
function widening(scenario: Scenario, scope: GrantScope, breadth: "operands" | "wide"): Draft | undefined {
  const ungranted = { ...scenario, policy: { ...scenario.policy, grants: undefined } };
  const drafter = new Drafter(ungranted, scope, breadth);
  if (!isApproved(ungranted, verdictOn(ungranted))) return drafter.run();
  const { policy, world, request } = ungranted;
  if (!("command" in request)) return undefined;
  const { parts, context } = partsOf(policy, world, request);
  const call = parts.length === 1 ? parts[0]?.action : undefined;
  return call?.kind === "call" ? drafter.run({ call, context }) : undefined;
}

const guardedWidth = ([guard]: readonly string[]): Refusal =>
  new Refusal(`the guard ${guard} asks about it, and is lifted only for an exact command, so it cannot be widened`);

export function proposeGrant(scenario: Scenario, { anyOperands, wide, ...scope }: Wishes = {}): GrantProposal {
  const verdict = verdictOn(scenario);
  const breadth = (wide && "wide") || (anyOperands && "operands") || "everyday";
  const isNeeded = !isApproved(scenario, verdict);
  if (!isNeeded && breadth === "everyday") return { kind: "needless", verdict };
  const proposal = proposing(scenario, verdict, () => {
    const draft =
      isNeeded || breadth === "everyday"
        ? new Drafter(scenario, scope, breadth).run()
        : widening(scenario, scope, breadth);
    if (!draft || draft.lifts.length === 0) return draft ?? NOTHING;
    if (wide || !isNeeded) throw guardedWidth(draft.lifts);
    // A guard is lifted for these very words, and no others.
    return new Drafter(scenario, scope, "exact").run();
  });
  return proposal.kind === "grant" && proposal.draft === NOTHING ? { kind: "needless", verdict } : proposal;
}
