// Turns a ruling and the steps inside it into a step of the trace.

import { showHoles } from "../../base/text/holes.ts";
import { oneLine } from "../../base/text/printable.ts";
import { quote } from "../../base/text/quote.ts";
import type { Access, Invocation, Word } from "../../shell/state/actions.ts";
import type { Facts, JudgeContext } from "../model/context.ts";
import { type Ruling, type Step, strictest } from "../model/verdict.ts";
import type { Vote } from "../rules/votes.ts";

/** What approves the actions inside a call or task that nothing else answers for. */
export interface InheritedApproval {
  readonly ruling: Ruling;
  /** "all" is for what a person allowed whole, and "routine" for the unknown programs and project code in a task such as "test". */
  readonly covers: "all" | "routine";
  /** What a wide grant let the script or task be given. If there is any, "all" holds only for what stays ordinary. */
  readonly given?: readonly string[];
}

/** A task has its name for its only word. */
type Caller = Pick<Invocation, "words"> & Partial<Pick<Invocation, "stdin">>;

/** Where an action stands. */
export interface Frame {
  readonly context: JudgeContext;
  readonly facts: Facts;
  readonly cwd: string;
  readonly remote: boolean;
  /** Behind sudo, ssh or a container. */
  readonly readsOnly: boolean;
  /** Spotted in another language's code, so not certain enough to deny. */
  readonly spotted: boolean;
  readonly inherited?: InheritedApproval;
  /** The calls and tasks around it, outermost first. Only extras ask, so it is kept only for them. */
  readonly callers?: readonly Caller[];
  /** The call whose own action this is, and the vote that allowed it. */
  readonly call?: Invocation;
  readonly callApproval?: Vote;
}

/** A changed copy. As in `scopeWith`, listing the fields is quicker than a spread. */
export function frameWith(from: Frame, changes: Partial<Frame>): Frame {
  const copy = {
    context: from.context,
    facts: from.facts,
    cwd: from.cwd,
    remote: from.remote,
    readsOnly: from.readsOnly,
    spotted: from.spotted,
    inherited: from.inherited,
    callers: from.callers,
    call: from.call,
    callApproval: from.callApproval,
  } satisfies Record<keyof Frame, unknown>;
  return Object.assign(copy, changes);
}

export const NEUTRAL: Ruling = {
  decision: "allow",
  source: "default",
  reason: "does nothing by itself",
  activity: "read",
};

export const DOINGS: Readonly<Record<Access, string>> = {
  read: "reading",
  list: "listing",
  write: "writing",
  create: "creating",
  delete: "deleting",
  move: "moving",
  mode: "changing the mode of",
};

const MAX_TEXT = 300;

/** The text for people: one short line, with "…" for what is not known. */
export const shown = (text: string): string => oneLine(showHoles(text.slice(0, 2 * MAX_TEXT)), MAX_TEXT);

/** The words as one short line, quoted where a shell would need it. */
export const commandText = (words: readonly Word[]): string =>
  shown(
    words
      .slice(0, MAX_TEXT)
      .map(({ text }) => (/^[^\s'"\\;&|<>()$`]+$/.test(text) ? text : quote(text.slice(0, MAX_TEXT))))
      .join(" "),
  );

type Draft<T> = { -readonly [Key in keyof T]?: T[Key] };

/** Only the fields of a ruling, and none that is undefined. They are added to `into`, if that is given. */
export function rulingOf(ruling: Ruling, into: Draft<Ruling> = {}): Ruling {
  into.decision = ruling.decision;
  into.source = ruling.source;
  into.reason = ruling.reason;
  if (ruling.rule) into.rule = ruling.rule;
  if (ruling.guard) into.guard = ruling.guard;
  if (ruling.advice) into.advice = ruling.advice;
  if (ruling.activity) into.activity = ruling.activity;
  if (ruling.extra) into.extra = ruling.extra;
  return into as Ruling;
}

/** The frame's callers, with one more. */
export const withCaller = ({ context, callers = [] }: Frame, caller: Caller): Caller[] | undefined =>
  context.extras.names.length > 0 ? [...callers, caller] : undefined;

/** The action's ruling, once an inherited approval, an extra or the `unmatched` setting has filled in for no answer. */
export function applyInheritance(
  vote: Vote,
  { context, inherited, spotted }: Frame,
  isRoutine = false,
  byExtra?: () => Ruling | undefined,
): Ruling {
  if (vote.source === "guard" && spotted) return { ...vote, decision: "ask" };
  if (vote.source !== "unmatched") return vote;
  if (inherited && (inherited.covers === "all" || (isRoutine && !vote.unsure))) return inherited.ruling;
  const extra = vote.unsure || vote.objects ? undefined : byExtra?.();
  if (extra) return extra;
  const setting = context.settings.unmatched;
  if (!setting) return vote;
  const source = setting === context.policy.user?.settings.unmatched ? "user" : "project";
  return { decision: setting.decision, source, reason: vote.reason, rule: { file: setting.file, line: setting.line } };
}

type Heading = Pick<Step, "kind" | "text" | "span" | "name" | "facts">;

/** The step, ruled by the strictest of its own ruling and those inside it. */
export function stepOf({ kind, text, span, name, facts }: Heading, own: Ruling, steps: readonly Step[] = []): Step {
  const ruling = steps.length === 0 ? own : (strictest<Ruling>([own, ...steps]) as Ruling);
  const step: Draft<Step> = { kind, text };
  if (span) step.span = span;
  if (name !== undefined) step.name = shown(name);
  rulingOf(ruling, step);
  if (ruling !== own) step.inherited = true;
  if (facts) step.facts = Object.fromEntries(Object.entries(facts).map(([key, values]) => [key, values.map(shown)]));
  if (steps.length > 0) step.steps = steps;
  return step as Step;
}
