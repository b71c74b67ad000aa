// From a verdict to the narrowest grant that turns it into an allow.
//
// It works by trial: it adds a rule for each outermost part that is not allowed, judges the request again with those
// rules, and repeats until the request is allowed or a round adds nothing.
//
// The invariant: a proposed grant is known to allow the request, holds no secret, and lifts no deny. One that lifts a
// guard's ask covers the very words that were given.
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
import { type Breadth, callClause } from "./calls.ts";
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

export interface Draft extends GrantParts {
  /** Made from the clauses' labels unless given. */
  readonly name?: string;
  readonly clauses: readonly Clause[];
  /** The asks of people's rules that it outvotes. */
  readonly overrides: readonly Ruling[];
}

export type GrantProposal =
  | { readonly kind: "grant"; readonly verdict: Verdict; readonly draft: Draft }
  | { readonly kind: "needless"; readonly verdict: Verdict }
  | { readonly kind: "refused"; readonly verdict: Verdict; readonly reason: string };

export interface Wishes extends GrantScope {
  readonly anyOperands?: boolean;
}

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
  private readonly scenario: Scenario;
  private readonly scope: GrantScope;
  private readonly breadth: Breadth;

  constructor(scenario: Scenario, scope: GrantScope, breadth: Breadth) {
    this.scenario = scenario;
    this.scope = scope;
    this.breadth = breadth;
  }

  run(): Draft {
    const { scenario, scope } = this;
    const { world, request } = scenario;
    let { policy } = scenario;
    for (let round = 0, before = -1; ; round++) {
      const verdict = verdictOn({ ...scenario, policy });
      const grant = { rules: [...this.clauses.keys()], lifts: [...this.lifts], checks: [] };
      const size = grant.rules.length + grant.lifts.length;
      if (grant.rules.length > MAX_RULES) throw new Refusal("it would take too many rules. Allow its parts one by one");
      if (isApproved(scenario, verdict)) {
        const clauses = [...this.clauses.values()];
        const checks = checksFor(clauses, grant, { scope, policy, expected: "allow" });
        return { ...grant, checks, clauses, overrides: [...this.overrides.values()] };
      }
      if (size === before || round === MAX_ROUNDS || verdict.source === "error")
        throw new Refusal(`no rule settles this: ${verdict.reason}`);
      before = size;
      if ("command" in request) {
        const { parts, context } = partsOf(policy, world, request);
        for (const part of parts) this.visit(part, undefined, [], context);
      } else this.tool(request, verdict);
      const next = { rules: [...this.clauses.keys()], lifts: [...this.lifts], checks: [] };
      policy = granting(next, policy.builtIn)(scenario.policy);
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
    if (action.kind === "variable") this.add(variableClause(action, this.scenario.request.cwd, context), within);
    for (const each of inner) this.visit(each, undefined, within, context);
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
    if (isAtFault && !this.granted.has(identity(call))) {
      const isLocal =
        call.runs.some((run) => run.stored) ||
        findings.some(({ path }) => path && !call.words.some(({ text }) => text === path)) ||
        files.some(({ written }) => !written.startsWith("/"));
      this.granted.add(identity(call));
      this.add(callClause(call, this.breadth, isLocal, context), within);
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

export function proposeGrant(scenario: Scenario, { anyOperands, ...scope }: Wishes = {}): GrantProposal {
  const verdict = verdictOn(scenario);
  if (isApproved(scenario, verdict)) return { kind: "needless", verdict };
  return proposing(scenario, verdict, () => {
    const draft = new Drafter(scenario, scope, anyOperands ? "operands" : "everyday").run();
    // A guard is lifted for these very words, and no others.
    return draft.lifts.length > 0 ? new Drafter(scenario, scope, "exact").run() : draft;
  });
}
