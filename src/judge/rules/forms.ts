// Evaluates a rule's body to every outcome that it may have.

import type { Decision } from "../../base/decision.ts";
import { MAYBE, NO, type Truth, YES } from "../../base/truth.ts";
import type { Form } from "../../policy/model.ts";
import type { Word } from "../../shell/state/actions.ts";
import { type Facts, type MatchState, withFacts } from "../model/context.ts";
import { type Activity, type Ruling, strictness } from "../model/verdict.ts";
import { failsAtOnce, isWhole, waysThrough } from "./positional.ts";
import { isNamed, testPredicate } from "./predicates.ts";

export interface Answer {
  readonly decision: Decision;
  readonly reason?: string;
  /** With the place of the approval that gave it. */
  readonly activity?: Activity;
  readonly file?: string;
  readonly line?: number;
  /** The ruling on the inner command that is handed on. */
  readonly inner?: Ruling;
}

/** What the defaults say of an action, before the permission mode is considered. */
export type Approval =
  | { readonly kind: "approved"; readonly answer: Answer; readonly pack?: string }
  | { readonly kind: "refused"; readonly reason: string };

export const refused = (reason: string): Approval => ({ kind: "refused", reason });

/** Undefined stands for no answer. More than one outcome means that something unknown decides. */
export type Outcomes = readonly (Answer | undefined)[];

const ALLOW: Answer = { decision: "allow" };
const BY_TRUTH: Readonly<Record<Truth, Outcomes>> = { [NO]: [undefined], [MAYBE]: [ALLOW, undefined], [YES]: [ALLOW] };
const NONE = BY_TRUTH[NO];

const union = (a: Outcomes, b: Outcomes): Outcomes => (a.length === 0 ? b : [...new Set([...a, ...b])]);

/** The outcomes taken as a test: YES if all allow, NO if none does. */
export function truthOf(outcomes: Outcomes): Truth {
  if (outcomes.length === 1) return outcomes[0]?.decision === "allow" ? YES : NO;
  const allowing = outcomes.filter((answer) => answer?.decision === "allow").length;
  if (allowing === 0) return NO;
  return allowing === outcomes.length ? YES : MAYBE;
}

/** Every outcome that the form may have. `left` are the operands that an enclosing `positional` has left. */
export function evaluateForm(form: Form, state: MatchState, left?: readonly Word[]): Outcomes {
  const { matchedWords } = state;
  const outcomes = outcomesOf(form, state, left);
  // A form that gives no answer has matched no word.
  if (state.matchedWords !== matchedWords && !outcomes.some(Boolean)) state.matchedWords = matchedWords;
  return outcomes;
}

/** An allow and no answer swap places. An ask or a denial stays. */
function negated(answer: Answer | undefined): Answer | undefined {
  if (!answer) return ALLOW;
  return answer.decision === "allow" ? undefined : answer;
}

function outcomesOf(form: Form, state: MatchState, left?: readonly Word[]): Outcomes {
  state.context.budget.spend(0.25);
  switch (form.t) {
    case "effect":
      return [form];
    case "approve":
      return [{ decision: "allow", activity: form.activity, line: form.line, ...(form.file && { file: form.file }) }];
    case "and": {
      let outcomes = BY_TRUTH[YES];
      let mayFail = false;
      for (const item of form.items) {
        outcomes = evaluateForm(item, state, left);
        if (outcomes === NONE || outcomes.every((answer) => !answer)) return NONE;
        mayFail ||= outcomes.includes(undefined);
      }
      return mayFail ? union(outcomes, NONE) : outcomes;
    }
    case "or": {
      let answers: Outcomes = [];
      for (const item of form.items) {
        const outcomes = evaluateForm(item, state, left);
        if (!outcomes.includes(undefined)) return union(answers, outcomes);
        if (outcomes.length > 1) answers = union(answers, outcomes.filter(Boolean));
      }
      return union(answers, NONE);
    }
    case "not":
      return evaluateForm(form.item, state, left).map(negated);
    case "surely":
      return truthOf(evaluateForm(form.item, state, left)) === YES ? BY_TRUTH[YES] : NONE;
    case "cond": {
      let outcomes: Outcomes = [];
      for (const [condition, branch] of form.branches) {
        const holds = truthOf(evaluateForm(condition, state, left));
        if (holds !== NO) outcomes = union(outcomes, evaluateForm(branch, state, left));
        if (holds === YES) return outcomes;
      }
      return union(outcomes, form.otherwise ? evaluateForm(form.otherwise, state, left) : NONE);
    }
    case "positional":
      return positional(form, state, left ?? state.reading?.operands ?? []);
    case "words":
      return positional({ ...form, t: "positional", exact: true }, state, state.reading?.words ?? []);
    case "may-i":
      return recurse(form, state, left);
    default:
      return BY_TRUTH[testPredicate(form, state)];
  }
}

function positional(form: Form & { t: "positional" }, state: MatchState, operands: readonly Word[]): Outcomes {
  if (failsAtOnce(form.items[0], operands[0])) return NONE;
  const ways = waysThrough(form.items, operands, state)
    .map((way) => (form.exact ? { ...way, truth: isWhole(way, operands, state) } : way))
    .filter((way) => way.truth !== NO);
  const sure = ways.find((way) => way.truth === YES);
  let outcomes: Outcomes = sure ? [] : NONE;
  let bound: Facts | undefined;
  // A longer way that may match would be taken in place of the sure one.
  for (const way of sure ? ways.slice(0, ways.indexOf(sure) + 1) : ways) {
    state.bound = way.bound;
    state.matchedWords = [...(state.matchedWords ?? []), ...way.matchedWords];
    outcomes = union(outcomes, form.next ? evaluateForm(form.next, state, operands.slice(way.at)) : [ALLOW]);
    if (bound) state.bound = withFacts(bound, state.bound);
    bound = state.bound;
  }
  return outcomes;
}

function recurse({ binding, parameter }: Form & { t: "may-i" }, state: MatchState, left?: readonly Word[]): Outcomes {
  const { reading } = state;
  if (!reading || !state.recurse) return NONE;
  let groups: (readonly Word[])[] = [left ?? reading.operands];
  if (binding) groups = reading.bindings.get(binding) ?? [];
  if (parameter) groups = reading.options.filter((option) => isNamed(option, parameter)).map((option) => option.values);
  const onward = binding ? reading.grammars.some((grammar) => grammar.rest === binding) : !parameter;
  let inner: Ruling | undefined;
  for (const words of groups) {
    const ruling = words.length > 0 ? state.recurse(words, onward, state.bound ?? {}) : undefined;
    if (ruling && (!inner || strictness(ruling) > strictness(inner))) inner = ruling;
  }
  return inner ? [{ decision: inner.decision, inner }] : NONE;
}
