// Judges each kind of action other than a call.

import { isKnown } from "../../base/text/holes.ts";
import { NO, YES } from "../../base/truth.ts";
import type { RuleKind } from "../../policy/model.ts";
import type { Action, Cause, FileAccess, Finding, Task, VariableUse } from "../../shell/state/actions.ts";
import { blankReading } from "../arguments/split.ts";
import { isIn, match, type Value } from "../match/patterns.ts";
import { freshSubject, type Subject } from "../model/context.ts";
import type { Ruling, Step } from "../model/verdict.ts";
import { hasAccess, reaches } from "../rules/predicates.ts";
import {
  admit,
  byDefault,
  decide,
  layersOf,
  line,
  type Trial,
  tryRule,
  unmatched,
  type Vote,
  voteOf,
} from "../rules/votes.ts";
import { judgeCall } from "./calls.ts";
import { commandText, DOINGS, type Frame, NEUTRAL, settle, shown, stepOf } from "./steps.ts";

export function judgeActions(actions: readonly Action[], frame: Frame): Step[] {
  const steps: Step[] = [];
  const seen = new Set<string>();
  for (const action of actions) {
    const step = judgeAction(action, frame);
    if (!step) continue;
    // A loop or an uncertain directory may give the same step many times.
    const key = actions.length > 1 ? `${step.text}\n${step.span}\n${step.decision}${step.source}${step.reason}` : "";
    if (!seen.has(key)) steps.push(step);
    seen.add(key);
  }
  return steps;
}

function judgeAction(action: Action, frame: Frame): Step | undefined {
  frame.court.budget.spend(1);
  switch (action.kind) {
    case "call":
      return judgeCall(action, frame);
    case "file":
      return judgeFile(action, frame);
    case "variable":
      return judgeVariable(action, frame);
    case "task":
      return judgeTask(action, frame);
    case "finding":
      return judgeFinding(action, frame);
  }
}

const subjectIn = ({ court, cwd, remote, readsOnly, facts, call }: Frame): Subject =>
  freshSubject({ court, cwd, remote, readsOnly, facts, call });

/** What the rules of one kind say about a name or a path: a vote, else the default if there is one. */
export function consult(
  kind: RuleKind,
  value: Value,
  frame: Frame,
  details: Partial<Subject>,
): { vote?: Vote; standard(): Ruling | undefined } {
  const { court } = frame;
  const base = Object.assign(subjectIn(frame), details);
  const trial: Trial = (rule) => {
    const subject = freshSubject(base);
    return tryRule(rule, match(rule.subject, value, subject), subject);
  };
  const builtIn = court.policy.builtIn.rules(kind, details.file?.access);
  const votes: Vote[] = [];
  for (const [layer, table] of layersOf(court)) {
    for (const rule of layer === "guard" ? builtIn : (table?.rules(kind) ?? [])) {
      const vote = table && (layer !== "guard" || rule.guard) ? voteOf(rule, layer, table, court, trial) : undefined;
      if (vote) votes.push(vote);
    }
  }
  return {
    vote: decide(votes, court, frame.settled?.lifts),
    standard() {
      const answer = byDefault(builtIn, court, trial);
      return typeof answer === "string"
        ? unmatched(answer)
        : answer && admit(answer, answer.pack, court, frame.readsOnly);
    },
  };
}

function judgeFile(file: FileAccess, frame: Frame): Step {
  const { access, path, span } = file;
  // Where the target of a recursive delete is in doubt, a guard asks.
  const doubtful = (access === "delete" || access === "mode") && hasAccess(file, "recursive", subjectIn(frame));
  const { vote, standard } = consult("path", file, frame, {
    file,
    target: file,
    value: file.value,
    remote: !!file.remote,
    doubtful,
  });
  // A rule that only hands on an inner verdict says nothing of what the wrapper itself changes.
  const isSettled = !frame.settled?.recursed || access === "read" || access === "list";
  const ruling =
    vote ??
    (isSettled ? frame.settled : undefined) ??
    standard() ??
    unmatched(`no default approves ${DOINGS[access]} ${isKnown(path) ? path : "a path that is not known"}`);
  return stepOf({ kind: "file", text: shown(`${access} ${file.written}`), span, name: path }, settle(ruling, frame));
}

function judgeVariable(variable: VariableUse, frame: Frame): Step | undefined {
  const { name, scope, value, span } = variable;
  const subject = subjectIn(frame);
  const { vote, standard } = consult("env", name, frame, { variable, value });
  const heading = {
    kind: "variable",
    text: shown(scope === "expansion" ? `$${name}` : `${name}=${value}`),
    span,
    name,
  } as const;
  if (!reaches(variable, subject))
    return vote && vote.decision !== "allow" ? stepOf(heading, settle(vote, frame)) : undefined;
  const isPlain = isIn("changes-what-runs", name, subject) === NO;
  const { safeVariables } = frame.court.settings;
  const listed: Ruling | undefined =
    isPlain && !frame.court.defaultsOnly && safeVariables?.includes(name)
      ? { decision: "allow", source: "user", reason: "listed in safe-env-vars" }
      : undefined;
  const ruling =
    vote ??
    listed ??
    standard() ??
    unmatched(isPlain ? `no default approves setting ${name}` : `${name} changes what runs`);
  return stepOf(heading, settle(ruling, frame, isPlain));
}

/** What a rule that allows the call answers for, once no guard objects. */
const SETTLED: readonly Cause[] = [
  "unread",
  "not-installed",
  "wipe",
  "secret-variable-printed",
  "secret-variable-sent",
];

function judgeFinding({ cause, reason, path, span }: Finding, frame: Frame): Step {
  const target = path === undefined ? undefined : { path, remote: frame.remote };
  const { vote, standard } = consult("finding", cause, frame, { target, value: reason });
  const heading = { kind: "code", text: shown(reason), span, name: cause } as const;
  if (!vote && (cause === "syntax" || cause === "limit"))
    return stepOf(heading, { decision: "ask", source: "error", reason: line(reason) });
  const settled = SETTLED.includes(cause) ? frame.settled : undefined;
  const isRoutine = cause === "unread" && !!target && isIn("project", target, subjectIn(frame)) === YES;
  return stepOf(heading, settle(vote ?? settled ?? standard() ?? unmatched(reason), frame, isRoutine));
}

/** A task's name is no approval by itself: it only vouches for what cannot be seen in its body. */
function judgeTask({ name, args, cwd, span, actions }: Task, frame: Frame): Step {
  const reading = { ...blankReading(args, []), operands: [...args] };
  const here = { ...frame, cwd };
  const { vote, standard } = consult("task", name, here, { reading, value: name });
  const routine =
    frame.excuse?.covers !== "all" && isIn("project", ".", subjectIn(here)) === YES ? standard() : undefined;
  const excuse = routine?.decision === "allow" ? ({ ruling: routine, covers: "routine" } as const) : frame.excuse;
  const steps = judgeActions(actions, { ...here, excuse });
  return stepOf(
    { kind: "task", text: commandText([{ text: name || "(default)" }, ...args]), span, name },
    vote ? settle(vote, frame) : NEUTRAL,
    steps,
  );
}
