// Extras: approvals that the user switches on by name, for actions that nothing else answers for.
//
// They come last. An action reaches them only if no guard, grant or rule has voted on it and the defaults neither approve
// nor object. An extra approves that one action, as an edit, so whatever the action reads, writes or runs is still judged
// by itself. None applies behind sudo, ssh or a container. policy/extras/ holds what each one approves.
//
// With `forge` on, `gh pr comment 12 -F .env` is still denied: the extra approves the call, and a guard stops the read.

import { LimitError } from "../../base/limits.ts";
import { below } from "../../base/paths.ts";
import { YES } from "../../base/truth.ts";
import type { ExtraApproval } from "../../policy/model.ts";
import type { Call, FileAccess, Finding, VariableUse, Word } from "../../shell/state/actions.ts";
import type { Frame } from "../actions/steps.ts";
import { blankReading, type Reading } from "../arguments/split.ts";
import { isIn, match, type Value } from "../match/patterns.ts";
import { freshMatchState, type MatchState } from "../model/context.ts";
import { isPackOff } from "../model/settings.ts";
import type { Ruling } from "../model/verdict.ts";
import { approvalBy, type CallAnalysis, readingsOf } from "../programs/profile.ts";
import { type Answer, evaluateForm, truthOf } from "../rules/forms.ts";

/** Words by the name of the binding under which an extra's tests find them. */
type Given = Readonly<Record<string, readonly string[]>>;

const textsOf = (words: readonly Word[] = []): string[] => words.map(({ text }) => text);

const surroundings = ({ call, callers = [] }: Frame): Given => ({
  program: textsOf(call?.words.slice(0, 1)),
  arguments: textsOf(call?.words.slice(1)),
  callers: callers.flatMap(({ words }) => textsOf(words)),
  caller: textsOf(callers.at(-1)?.words),
  "caller-input": [callers.at(-1)?.stdin ?? ""],
});

function withBindings(reading: Reading, given: Given): Reading {
  const bindings = new Map(reading.bindings);
  for (const [name, texts] of Object.entries(given)) bindings.set(name, [texts.map((text) => ({ text }))]);
  return { ...reading, bindings };
}

/** Whether the approval holds in one reading. Only `(approve :read)` holds outside the project. */
function holdsIn(reading: Reading, { grammar, body }: ExtraApproval, outer: MatchState): boolean {
  const state = freshMatchState(outer, reading);
  if (grammar) return !!outer.call && approvalBy(reading, state, outer.call).kind === "approved";
  const outcomes = body ? evaluateForm(body, state) : [];
  if (truthOf(outcomes) !== YES || outcomes.length === 0) return false;
  const { activity } = outcomes[0] as Answer;
  return activity === "read" || (activity !== undefined && isIn("project", ".", state) === YES);
}

/** The first of the approvals that is on and holds in every reading. */
function firstApproval(
  approvals: readonly ExtraApproval[],
  subject: Value,
  frame: Frame,
  given: Given,
  details: Partial<MatchState> = {},
): ExtraApproval | undefined {
  const { cwd, remote, facts, call } = frame;
  const { names, budget } = frame.context.extras;
  const analysis = (call as Call | undefined)?.profile as CallAnalysis | undefined;
  if (isPackOff(frame.context.settings, analysis?.parser?.pack)) return undefined;
  const state = freshMatchState({ context: { ...frame.context, budget }, cwd, remote, facts, call, ...details });
  const args = call?.words.slice(1) ?? [];
  const words = { ...surroundings(frame), ...given };
  return approvals.find((approval) => {
    if (!names.includes(approval.extra) || match(approval.subject, subject, state) !== YES) return false;
    const own = approval.grammar && call ? readingsOf(approval.grammar, call, state) : analysis?.readings;
    const readings = own ?? [{ ...blankReading(args, []), operands: args }];
    return readings.every((reading) => holdsIn(withBindings(reading, words), approval, state));
  });
}

function rulingBy(frame: Frame, find: () => ExtraApproval | undefined): Ruling | undefined {
  if (frame.context.extras.names.length === 0 || frame.readsOnly || frame.remote) return undefined;
  try {
    const approval = find();
    if (!approval) return undefined;
    const { extra, file, line } = approval;
    const reason = `approved by the extra ${extra}`;
    return { decision: "allow", source: "default", reason, rule: { file, line }, activity: "edit", extra };
  } catch (error) {
    // Extras have a budget of their own, so that one that gives up leaves the verdict as it would be without them.
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The approval of the frame's own call. A path that only borrows a program's name gets none that goes by that name. */
export const extraForCall = ({ name, identity }: Call, frame: Frame): Ruling | undefined =>
  rulingBy(frame, () => {
    const { builtIn } = frame.context.policy;
    const named = identity === "program" ? builtIn.extras(`call:${name}`) : [];
    return firstApproval([...named, ...builtIn.extras("call")], name, frame, {});
  });

export const extraForFile = (file: FileAccess, frame: Frame): Ruling | undefined =>
  rulingBy(frame, () =>
    firstApproval(frame.context.policy.builtIn.extras("path"), file, frame, {}, { file, target: file }),
  );

export const extraForVariable = ({ name, value }: VariableUse, frame: Frame): Ruling | undefined =>
  rulingBy(frame, () =>
    firstApproval(frame.context.policy.builtIn.extras("env"), name, frame, { variable: [name] }, { value }),
  );

/** The bindings that say which code went unread. The word that gives it is then none of the `arguments`. */
function codeOf({ code }: Finding, { context: { world }, call }: Frame): Given {
  if (!code) return {};
  const others = (text: string): string[] =>
    (call?.words ?? []).slice(1).flatMap((word) => (word.text === text ? [] : word.text));
  if (code.kind === "inline")
    return { language: [code.language], "code-lines": code.text.split("\n"), arguments: others(code.text) };
  // Its place in the project says more than the word does, as in `cd deploy && node run.js`.
  const inProjects = world.projects.flatMap((project) => below(project, code.path) ?? []);
  const [name = code.path] = inProjects.sort((a, b) => a.length - b.length);
  return {
    "code-file": [code.path],
    "code-word": [code.written],
    "code-name": [name],
    arguments: others(code.written),
  };
}

export const extraForFinding = (finding: Finding, frame: Frame): Ruling | undefined =>
  rulingBy(frame, () =>
    firstApproval(frame.context.policy.builtIn.extras("finding"), finding.cause, frame, codeOf(finding, frame)),
  );
