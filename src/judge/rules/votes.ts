// Collects what each rule says about one action, and applies the order of precedence.
//
// forms.ts evaluates a rule in three-valued logic to every outcome that it may have. Here those become one vote:
// an allow or a denial only if all outcomes agree, and otherwise an ask, so nothing unknown is ever taken as false.
// A denial beats everything, a grant lifts the asks that it covers, and the defaults speak only when no rule does.
//
// Under `(rule "tool" (when (flag "f") (effect :deny)))`, `tool -f` is denied, `tool -v` gets no vote, and `tool "$X"` asks.

import { concatenated } from "../../base/lists.ts";
import { below } from "../../base/paths.ts";
import { showHoles } from "../../base/text/holes.ts";
import { oneLine } from "../../base/text/printable.ts";
import { MAYBE, NO, type Truth } from "../../base/truth.ts";
import type { Guard, Rule, Wide } from "../../policy/model.ts";
import type { Table } from "../../policy/table.ts";
import { isListedAs } from "../match/patterns.ts";
import type { JudgeContext, MatchState } from "../model/context.ts";
import { isPackOff, levelOf } from "../model/settings.ts";
import { type Activity, type Ruling, stops, strictest, weightOf } from "../model/verdict.ts";
import { unknownWordReason } from "../reasons/calls.ts";
import { type Answer, type Approval, evaluateForm, type Outcomes, refused } from "./forms.ts";
import { isClear, obstaclesTo } from "./wide.ts";

export type Layer = "guard" | "grant" | "user" | "project";

export interface Vote extends Ruling {
  /** Something unknown decides, so no grant or allow can outvote it. */
  readonly unsure?: true;
  /** A built-in rule withholds its approval, so no extra may give one. */
  readonly objects?: true;
  /** The rule hands on the ruling of an inner command. */
  readonly recursed?: true;
  readonly matchedWords?: readonly number[];
  readonly lifts?: readonly string[];
  /** It settles only the call's files in the project. */
  readonly confined?: true;
  /** It is a wide grant's, which outvotes nothing and settles only files in the project. */
  readonly wide?: Wide;
}

/** One rule's outcomes, for each way in which the action can be read. */
export type RuleEvaluator = (rule: Rule, table: Table) => readonly { state: MatchState; outcomes: Outcomes }[];

/** Each source of votes, with its rules. */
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

/** The ruling that leaves the decision to the host. */
export const unmatched = (reason: string): Ruling => ({
  decision: "ask",
  source: "unmatched",
  reason: reasonLine(reason),
});

/** The text as one printable line. */
export const reasonLine = (text: string): string => oneLine(showHoles(text), 400);

/** No answer outweighs an allow, since the rule then may not allow. */
const ORDER = ["allow", undefined, "ask", "deny"];
const VERBS = { allow: "allowed by", ask: "held for approval by", deny: "denied by" };
const OWNERS = { guard: "a guard", grant: "a grant", user: "your policy", project: "the project's policy" };

/** A rule, with what its place in the policy lets it say. */
interface Voter {
  readonly rule: Rule;
  readonly layer: Layer;
  readonly guard?: Guard;
  /** What the guard is set to. */
  readonly level?: Guard["on"];
  readonly mayAllow: boolean;
}

/** What a guard's or a person's rule says about the action: its strictest vote on any reading, or undefined. */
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
  const mayAllow = layer !== "guard" && !context.defaultsOnly && (layer !== "project" || !!policy.trusted);
  const votes = results.map(({ state, outcomes }) =>
    voteOnReading({ rule, layer, guard, level, mayAllow }, outcomes, state),
  );
  const vote = strictest(votes.filter((own) => own !== undefined));
  // An allow must hold in every reading.
  return vote?.decision === "allow" && votes.includes(undefined) ? undefined : vote;
}

function voteOnReading(voter: Voter, outcomes: Outcomes, state: MatchState): Vote | undefined {
  const { guard, level, mayAllow } = voter;
  // An inner command is a step of its own, so a rule that hands on its ruling has no objection.
  const answers = outcomes.map((answer): Answer | undefined => {
    if (!answer?.inner) return answer;
    return !mayAllow && stops(answer.inner) ? answer.inner : { ...answer, decision: "allow" };
  });
  const answer = answers.reduce((a, b) => (ORDER.indexOf(b?.decision) > ORDER.indexOf(a?.decision) ? b : a));
  if (!answer) return undefined;
  if (answer.decision === "allow") return allowingVote(voter, answer, state);

  const ruling = rulingFrom(voter, answer, state);
  const isCertain = state.mixed || answers.every((other) => other?.decision === answer.decision);
  if (isCertain) return { ...ruling, decision: level ?? answer.decision };
  const cutShort = state.cutShort ?? (state.reading?.cutShort && "too many ways to read the options");
  if (cutShort)
    return { ...ruling, decision: "ask", reason: `could not check (${cutShort}): ${ruling.reason}`, unsure: true };
  if (guard && !state.doubtful) return { ...unmatched(unknownWordReason(state)), unsure: true };
  return { ...ruling, decision: "ask", reason: `depends on a value that is not known: ${ruling.reason}`, unsure: true };
}

/** Undefined where the rule's allow does not count. */
function allowingVote(voter: Voter, answer: Answer, state: MatchState): Vote | undefined {
  const { rule, layer, mayAllow } = voter;
  if (!mayAllow) return undefined;
  // What was granted here is not granted as root or on another machine.
  if (layer === "grant" && state.readsOnly && !state.sawWrapper) return undefined;
  // A word that may be an option hides which files the call reaches.
  if (rule.confined && (isWrapped(state) || state.reading?.unsure)) return undefined;
  if (rule.wide && !isClear(obstaclesTo(rule.wide, state))) return undefined;
  return {
    ...rulingFrom(voter, answer, state),
    recursed: answer.inner && true,
    matchedWords: state.matchedWords,
    lifts: rule.lifts,
    confined: rule.confined,
    wide: rule.wide,
  };
}

function rulingFrom({ rule, layer, guard }: Voter, { decision, reason }: Answer, state: MatchState): Ruling {
  return {
    source: layer,
    rule: { file: rule.file, line: rule.line },
    guard: guard?.name,
    advice: guard?.advice,
    decision,
    reason: reasonLine((reason ?? `${VERBS[decision]} ${OWNERS[layer]}`) + (guard ? lostIn(state) : "")),
  };
}

/** Whether the call stands in a script, a task, or a wrapper that may change what it does. */
const isWrapped = ({ facts, context }: MatchState): boolean =>
  !!facts?.[":stored"] || !!facts?.[":via"]?.some((name) => !isListedAs("plain-wrapper", name, context));

function lostIn({ lost, context }: MatchState): string {
  const names = [...new Set(lost)].map((path) => below(context.world.projects[0] ?? "", path) || path);
  if (names.length === 0) return "";
  return `: ${names.slice(0, 5).join(", ")}${names.length > 5 ? " and more" : ""}`;
}

/** The vote that counts, or undefined if none is left. `lifted` are the guards that a grant for the enclosing call names. */
export function applyPrecedence(
  votes: readonly Vote[],
  context: JudgeContext,
  lifted: readonly string[] = [],
): Vote | undefined {
  if (votes.length === 0) return undefined;
  const grants = votes.filter((vote) => vote.source === "grant" && vote.decision === "allow" && !vote.wide);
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
  const widest = outright.find((own) => !own.confined && !own.wide) ?? outright[0] ?? vote;
  return { ...widest, lifts, matchedWords: outright.flatMap((own) => own.matchedWords ?? []) };
}

/** The first objection among the built-in rules, else their mildest approval. Undefined if none speaks. */
export function byDefault(
  rules: readonly Rule[],
  context: JudgeContext,
  evaluator: RuleEvaluator,
): Approval | undefined {
  let best: (Approval & { kind: "approved" }) | undefined;
  for (const rule of rules) {
    if (rule.guard !== undefined) continue;
    const answers = concatenated(evaluator(rule, context.policy.builtIn).map(({ outcomes }) => outcomes));
    const objection = answers.find((answer) => answer && answer.decision !== "allow");
    if (objection) return refused(objection.reason ?? "the defaults do not approve this");
    if (answers.length === 0 || answers.includes(undefined) || isPackOff(context.settings, rule.pack)) continue;
    const answer = answers.reduce((a, b) => (weightOf(b?.activity) > weightOf(a?.activity) ? b : a)) as Answer;
    if (!best || weightOf(answer.activity) < weightOf(best.answer.activity))
      best = { kind: "approved", answer: { file: rule.file, line: rule.line, ...answer }, pack: rule.pack };
  }
  return best;
}

const DOINGS = { read: "only reads", work: "routine work", edit: "an edit in the project" };

function modeReason(subject: string, activity: Activity, { approves }: JudgeContext): string {
  const doing = activity === "edit" ? "changes the project" : "does more than read";
  const limit = approves === "read" ? "plan mode approves only reading" : "this mode leaves edits to you";
  return `${subject} ${doing}, and ${limit}; ${activity === "edit" ? "acceptEdits" : "any other"} mode would approve that`;
}

/** An allow if the defaults approve, their pack is on, and the mode and the place admit it. Otherwise unmatched. */
export function approveIfModeAllows(
  approval: Approval,
  context: JudgeContext,
  readsOnly: boolean,
  subject: () => string,
): Ruling {
  if (approval.kind === "refused") return unmatched(approval.reason);
  const { answer, pack } = approval;
  const { activity = "read", file = "", line: at = 0 } = answer;
  const doing = DOINGS[activity];
  if (isPackOff(context.settings, pack))
    return unmatched(`your policy switches off the defaults for ${pack}, which would approve it`);
  if (readsOnly && activity !== "read")
    return {
      ...unmatched(
        `${subject()} does more than read, and does it as another user, in a container or on another machine`,
      ),
      activity,
    };
  if (weightOf(activity) > weightOf(context.approves)) {
    return { ...unmatched(modeReason(subject(), activity, context)), activity };
  }
  return { decision: "allow", source: "default", reason: doing, rule: { file, line: at }, activity };
}
