// Evaluates a rule's body to every outcome that it may have.

import { MAYBE, NO, type Truth, YES } from "../../base/truth.ts";
import type { Form } from "../../policy/model.ts";
import type { Word } from "../../shell/state/actions.ts";
import { type Facts, type Subject, withFacts } from "../model/context.ts";
import { type Activity, type Decision, type Ruling, strictness } from "../model/verdict.ts";
import { failsAtOnce, isWhole, waysThrough } from "./positional.ts";
import { isNamed, test } from "./predicates.ts";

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

/** Undefined stands for no answer. More than one outcome means that something unknown decides. */
export type Outcomes = readonly (Answer | undefined)[];

const ALLOW: Answer = { decision: "allow" };
const BY_TRUTH: Readonly<Record<Truth, Outcomes>> = { [NO]: [undefined], [MAYBE]: [ALLOW, undefined], [YES]: [ALLOW] };
const NONE = BY_TRUTH[NO];

const union = (a: Outcomes, b: Outcomes): Outcomes => (a.length === 0 ? b : [...new Set([...a, ...b])]);

export function truthOf(outcomes: Outcomes): Truth {
  if (outcomes.length === 1) return outcomes[0]?.decision === "allow" ? YES : NO;
  const allowing = outcomes.filter((answer) => answer?.decision === "allow").length;
  return allowing === 0 ? NO : allowing === outcomes.length ? YES : MAYBE;
}

/** `left` are the operands that an enclosing `positional` has left. */
export function evaluate(form: Form, subject: Subject, left?: readonly Word[]): Outcomes {
  const { spelt } = subject;
  const outcomes = outcomesOf(form, subject, left);
  // A form that gives no answer vouches for no word.
  if (subject.spelt !== spelt && !outcomes.some(Boolean)) subject.spelt = spelt;
  return outcomes;
}

function outcomesOf(form: Form, subject: Subject, left?: readonly Word[]): Outcomes {
  subject.court.budget.spend(0.25);
  switch (form.t) {
    case "effect":
      return [form];
    case "approve":
      return [{ decision: "allow", activity: form.activity, line: form.line, ...(form.file && { file: form.file }) }];
    case "and": {
      let outcomes = BY_TRUTH[YES];
      let mayFail = false;
      for (const item of form.items) {
        outcomes = evaluate(item, subject, left);
        if (outcomes === NONE || outcomes.every((answer) => !answer)) return NONE;
        mayFail ||= outcomes.includes(undefined);
      }
      return mayFail ? union(outcomes, NONE) : outcomes;
    }
    case "or": {
      let answers: Outcomes = [];
      for (const item of form.items) {
        const outcomes = evaluate(item, subject, left);
        if (!outcomes.includes(undefined)) return union(answers, outcomes);
        if (outcomes.length > 1) answers = union(answers, outcomes.filter(Boolean));
      }
      return union(answers, NONE);
    }
    case "not":
      return evaluate(form.item, subject, left).map((answer) =>
        answer ? (answer.decision === "allow" ? undefined : answer) : ALLOW,
      );
    case "surely":
      return truthOf(evaluate(form.item, subject, left)) === YES ? BY_TRUTH[YES] : NONE;
    case "cond": {
      let outcomes: Outcomes = [];
      for (const [condition, branch] of form.branches) {
        const holds = truthOf(evaluate(condition, subject, left));
        if (holds !== NO) outcomes = union(outcomes, evaluate(branch, subject, left));
        if (holds === YES) return outcomes;
      }
      return union(outcomes, form.otherwise ? evaluate(form.otherwise, subject, left) : NONE);
    }
    case "positional":
      return positional(form, subject, left ?? subject.reading?.operands ?? []);
    case "words":
      return positional({ ...form, t: "positional", exact: true }, subject, subject.reading?.words ?? []);
    case "may-i":
      return recurse(form, subject, left);
    default:
      return BY_TRUTH[test(form, subject)];
  }
}

function positional(form: Form & { t: "positional" }, subject: Subject, operands: readonly Word[]): Outcomes {
  if (failsAtOnce(form.items[0], operands[0])) return NONE;
  const ways = waysThrough(form.items, operands, subject)
    .map((way) => (form.exact ? { ...way, truth: isWhole(way, operands, subject) } : way))
    .filter((way) => way.truth !== NO);
  const sure = ways.find((way) => way.truth === YES);
  let outcomes: Outcomes = sure ? [] : NONE;
  let bound: Facts | undefined;
  // A longer way that may match would be taken in place of the sure one.
  for (const way of sure ? ways.slice(0, ways.indexOf(sure) + 1) : ways) {
    subject.bound = way.bound;
    subject.spelt = [...(subject.spelt ?? []), ...way.spelt];
    outcomes = union(outcomes, form.next ? evaluate(form.next, subject, operands.slice(way.at)) : [ALLOW]);
    if (bound) subject.bound = withFacts(bound, subject.bound);
    bound = subject.bound;
  }
  return outcomes;
}

function recurse({ binding, parameter }: Form & { t: "may-i" }, subject: Subject, left?: readonly Word[]): Outcomes {
  const { reading } = subject;
  if (!reading || !subject.recurse) return NONE;
  let groups: (readonly Word[])[] = [left ?? reading.operands];
  if (binding) groups = reading.bindings.get(binding) ?? [];
  if (parameter) groups = reading.options.filter((option) => isNamed(option, parameter)).map((option) => option.values);
  const onward = binding ? reading.grammars.some((grammar) => grammar.rest === binding) : !parameter;
  let inner: Ruling | undefined;
  for (const words of groups) {
    const ruling = words.length > 0 ? subject.recurse(words, onward, subject.bound ?? {}) : undefined;
    if (ruling && (!inner || strictness(ruling) > strictness(inner))) inner = ruling;
  }
  return inner ? [{ decision: inner.decision, inner }] : NONE;
}
