// Collects what each rule says about one action, and applies the order of precedence.

import { below } from "../../base/paths.ts";
import { showHoles } from "../../base/text/holes.ts";
import { oneLine } from "../../base/text/printable.ts";
import { MAYBE, NO, type Truth } from "../../base/truth.ts";
import type { Guard, Rule } from "../../policy/model.ts";
import type { Table } from "../../policy/table.ts";
import { isListedAs } from "../match/patterns.ts";
import type { JudgeContext, MatchState } from "../model/context.ts";
import { isPackOff, levelOf } from "../model/settings.ts";
import { type Origin, type Ruling, stops, strictness, weightOf } from "../model/verdict.ts";
import { type Answer, evaluateForm, type Outcomes } from "./forms.ts";

export type Layer = "guard" | "grant" | "user" | "project";

export interface Vote extends Ruling {
  /** Something unknown decides, so no grant or allow can outvote it. */
  readonly unsure?: true;
  /** The rule hands on the ruling of an inner command. */
  readonly recursed?: true;
  readonly matchedWords?: readonly number[];
  readonly lifts?: readonly string[];
  /** It settles only the call's files in the project. */
  readonly confined?: true;
}

/** One rule's outcomes, for each way in which the action can be read. */
export type RuleEvaluator = (rule: Rule, table: Table) => readonly { state: MatchState; outcomes: Outcomes }[];

export const layersOf = ({ policy }: JudgeContext): [Layer, Table | undefined][] => [
  ["guard", policy.builtIn],
  ["grant", policy.grants],
  ["user", policy.user],
  ["project", policy.project],
];

/** The rule's outcomes, given how well its first pattern matches. */
export function tryRule(rule: Rule, matches: Truth, state: MatchState): ReturnType<RuleEvaluator> {
  if (matches === NO) return [];
  const outcomes = evaluateForm(rule.body, state);
  return [{ state, outcomes: matches === MAYBE ? [...outcomes, undefined] : outcomes }];
}

export const unmatched = (reason: string): Ruling => ({
  decision: "ask",
  source: "unmatched",
  reason: reasonLine(reason),
});

export const reasonLine = (text: string): string => oneLine(showHoles(text), 400);

export function strictest<T extends Ruling>(rulings: readonly T[]): T | undefined {
  let best: T | undefined;
  for (const ruling of rulings) if (!best || rank(ruling) > rank(best)) best = ruling;
  return best;
}

/** Among approvals, a person's is the one to tell, and then the default that does most. */
const rank = (ruling: Ruling): number =>
  strictness(ruling) * 8 +
  (ruling.decision !== "allow"
    ? 0
    : ruling.source !== "default"
      ? 4
      : weightOf(ruling.activity) + Number(!!ruling.rule));

const ORDER = ["allow", undefined, "ask", "deny"];
const VERBS = { allow: "allowed by", ask: "held for approval by", deny: "denied by" };
const OWNERS = { guard: "a guard", grant: "a grant", user: "your policy", project: "the project's policy" };

/** The vote of a rule of a person's or a guard's. */
export function voteOf(
  rule: Rule,
  layer: Layer,
  table: Table,
  context: JudgeContext,
  evaluator: RuleEvaluator,
): Vote | undefined {
  const { policy, world } = context;
  // Most guards have nothing to say, and are not worth decoding.
  const mayBeOff = rule.guard !== undefined && (rule.dormant || policy.user?.settings.guards?.[rule.guard]);
  if (mayBeOff && levelOf(policy, world, table.guard(rule.guard) as Guard) === "off") return undefined;
  const results = evaluator(rule, table);
  if (results.every(({ outcomes }) => outcomes.length === 1 && !outcomes[0])) return undefined;
  const guard = rule.guard === undefined ? undefined : table.guard(rule.guard);
  const level = guard && (levelOf(policy, world, guard) as Guard["on"]);
  const mayAllow = layer !== "guard" && !context.defaultsOnly && (layer !== "project" || !!context.policy.trusted);
  const base = {
    source: layer as Origin,
    rule: { file: rule.file, line: rule.line },
    guard: guard?.name,
    advice: guard?.advice,
  };

  const votes = results.map(({ state, outcomes }): Vote | undefined => {
    // An inner command is a step of its own, so a rule that hands on its ruling has no objection.
    const answers = outcomes.map((answer): Answer | undefined => {
      if (!answer?.inner) return answer;
      return !mayAllow && stops(answer.inner) ? answer.inner : { ...answer, decision: "allow" };
    });
    const answer = answers.reduce((a, b) => (ORDER.indexOf(b?.decision) > ORDER.indexOf(a?.decision) ? b : a));
    if (!answer || (answer.decision === "allow" && !mayAllow)) return undefined;
    const reason = reasonLine(
      (answer.reason ?? `${VERBS[answer.decision]} ${OWNERS[layer]}`) + (guard ? lostIn(state) : ""),
    );
    if (answer.decision === "allow") {
      // What was granted here is not granted as root or on another machine.
      if (layer === "grant" && state.readsOnly && !state.sawWrapper) return undefined;
      // A word that may be an option hides which files the call reaches.
      if (rule.confined && (isWrapped(state) || state.reading?.unsure)) return undefined;
      return {
        ...base,
        decision: "allow",
        reason,
        recursed: answer.inner && true,
        matchedWords: state.matchedWords,
        lifts: rule.lifts,
        confined: rule.confined,
      };
    }
    if (state.mixed || answers.every((other) => other?.decision === answer.decision)) {
      return { ...base, decision: level ?? answer.decision, reason };
    }
    if (guard && !state.doubtful) return { ...unmatched("an argument is not known beforehand"), unsure: true };
    return { ...base, decision: "ask", reason: `depends on a value that is not known: ${reason}`, unsure: true };
  });
  const vote = strictest(votes.filter((own) => own !== undefined));
  return vote?.decision === "allow" && votes.includes(undefined) ? undefined : vote;
}

/** Whether the call stands in a script, a task, or a wrapper that may change what it does. */
const isWrapped = ({ facts, context }: MatchState): boolean =>
  !!facts?.[":stored"] || !!facts?.[":via"]?.some((name) => !isListedAs("plain-wrapper", name, context));

function lostIn({ lost, context }: MatchState): string {
  const names = [...new Set(lost)].map((path) => below(context.world.projects[0] ?? "", path) || path);
  if (names.length === 0) return "";
  return `: ${names.slice(0, 5).join(", ")}${names.length > 5 ? " and more" : ""}`;
}

/** Steps 1 to 3 of the precedence. `lifted` are the guards that a grant for the enclosing call names. */
export function applyPrecedence(
  votes: readonly Vote[],
  context: JudgeContext,
  lifted: readonly string[] = [],
): Vote | undefined {
  if (votes.length === 0) return undefined;
  const grants = votes.filter((vote) => vote.source === "grant" && vote.decision === "allow");
  const lifts = [...lifted, ...grants.flatMap((grant) => grant.lifts ?? [])];
  const stands = ({ decision, source, guard, unsure }: Vote): boolean => {
    if (decision === "deny") return true;
    if (guard !== undefined) return !lifts.includes(guard) || !!context.policy.builtIn.guard(guard)?.sealed;
    return grants.length === 0 || source === "grant" || !!unsure;
  };
  const standing = votes.filter(stands);
  const vote = strictest(standing);
  if (vote?.decision !== "allow") return vote;
  // Of several rules that allow, the one that settles most counts, wherever it stands.
  const outright = standing.filter((own) => !own.recursed);
  const widest = outright.find((own) => !own.confined) ?? outright[0] ?? vote;
  return { ...widest, lifts, matchedWords: outright.flatMap((own) => own.matchedWords ?? []) };
}

/** Step 4: the mildest approval among the built-in rules, unless one of them objects. */
export function byDefault(
  rules: readonly Rule[],
  context: JudgeContext,
  evaluator: RuleEvaluator,
): (Answer & { pack?: string }) | string | undefined {
  let best: (Answer & { pack?: string }) | undefined;
  for (const rule of rules) {
    if (rule.guard !== undefined) continue;
    const answers = evaluator(rule, context.policy.builtIn).flatMap(({ outcomes }) => outcomes);
    const objection = answers.find((answer) => answer && answer.decision !== "allow");
    if (objection) return objection.reason ?? "the defaults do not approve this";
    if (answers.length === 0 || answers.includes(undefined) || isPackOff(context.settings, rule.pack)) continue;
    const answer = answers.reduce((a, b) => (weightOf(b?.activity) > weightOf(a?.activity) ? b : a)) as Answer;
    if (!best || weightOf(answer.activity) < weightOf(best.activity))
      best = { file: rule.file, line: rule.line, ...answer, pack: rule.pack };
  }
  return best;
}

const DOINGS = { read: "only reads", work: "routine work", edit: "an edit in the project" };

/** An approval as a ruling, if the permission mode and the place admit it. */
export function approveIfModeAllows(
  answer: Answer,
  pack: string | undefined,
  context: JudgeContext,
  readsOnly: boolean,
): Ruling {
  const { activity = "read", file = "", line: at = 0 } = answer;
  const doing = DOINGS[activity];
  if (isPackOff(context.settings, pack)) return unmatched(`the defaults for ${pack} are off`);
  if (readsOnly && activity !== "read")
    return { ...unmatched("only reading is approved as another user or on another machine"), activity };
  if (weightOf(activity) > weightOf(context.approves)) {
    return { ...unmatched(`${doing}, which this permission mode does not approve`), activity };
  }
  return { decision: "allow", source: "default", reason: doing, rule: { file, line: at }, activity };
}
