// The second pass: turns the interpreter's tree of actions into a tree of steps.
//
// Every action is put to the guards, the grants and the user's and project's rules. If none votes, it gets the approval
// of the call or task around it, or else its default. A step is as strict as the strictest step inside it, so approving
// a call never hides a guard's objection to a file that it touches. calls.ts judges calls, and this file the other kinds.
//
// With a rule that allows `cp`, `cp a ~/.bashrc` still asks: a guard votes on the write.

import { NO, YES } from "../../base/truth.ts";
import type { RuleKind } from "../../policy/model.ts";
import type { Action, Cause, FileAccess, Finding, Task, VariableUse } from "../../shell/state/actions.ts";
import { blankReading } from "../arguments/split.ts";
import { extraForFile, extraForFinding, extraForVariable } from "../extras/index.ts";
import { isIn, match, type Value } from "../match/patterns.ts";
import { freshMatchState, type MatchState } from "../model/context.ts";
import type { Ruling, Step } from "../model/verdict.ts";
import { fileReason } from "../reasons/files.ts";
import { pathText } from "../reasons/words.ts";
import { hasAccess, reaches } from "../rules/predicates.ts";
import {
  applyPrecedence,
  approveIfModeAllows,
  byDefault,
  layersOf,
  type RuleEvaluator,
  reasonLine,
  tryRule,
  unmatched,
  type Vote,
  voteOf,
} from "../rules/votes.ts";
import { judgeCall } from "./calls.ts";
import { isRoutinePath } from "./routine.ts";
import {
  applyInheritance,
  commandText,
  DOINGS,
  type Frame,
  frameWith,
  NEUTRAL,
  shown,
  stepOf,
  withCaller,
} from "./steps.ts";

/** Among fewer, looking for repeats costs more than it saves. */
const MANY_ACTIONS = 32;

/** One step for each action that matters, without repeats. */
export function judgeActions(actions: readonly Action[], frame: Frame): Step[] {
  const steps: Step[] = [];
  const seen = new Set<string>();
  for (const action of withoutRepeatedVariables(actions)) {
    const step = judgeAction(action, frame);
    if (!step) continue;
    // A loop or an uncertain directory may give the same step many times.
    const key = actions.length > 1 ? `${step.text}\n${step.span}\n${step.decision}${step.source}${step.reason}` : "";
    if (!seen.has(key)) steps.push("ifFails" in action && action.ifFails ? afterFailure(step, action.ifFails) : step);
    seen.add(key);
  }
  return steps;
}

/** Nested loops set the same variables to the same values thousands of times. */
function withoutRepeatedVariables(actions: readonly Action[]): readonly Action[] {
  if (actions.length < MANY_ACTIONS) return actions;
  const seen = new Set<string>();
  return actions.filter((action) => {
    if (action.kind !== "variable") return true;
    const key = JSON.stringify(action);
    return !seen.has(key) && seen.add(key);
  });
}

/** A step that is taken only if the program fails is a maybe, so a guard asks rather than denies. */
function afterFailure(step: Step, program: string): Step {
  if (step.decision === "allow") return step;
  const cause = `if ${shown(program)} fails and prints nothing, `;
  const reason = step.reason.replace(/^(if \S+ fails and prints nothing, )?/, () => cause);
  const steps = step.steps && { steps: step.steps.map((inner) => afterFailure(inner, program)) };
  if (step.source !== "guard") return { ...step, ...steps, reason };
  const advice = { text: "Check the value before it is used: join the commands with &&, or write ${NAME:?}" };
  return { ...step, ...steps, reason, advice, decision: "ask" };
}

function judgeAction(action: Action, frame: Frame): Step | undefined {
  frame.context.budget.spend(1);
  switch (action.kind) {
    case "call":
      return judgeCall(action, frame, judgeActions);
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

const matchStateIn = ({ context, cwd, remote, readsOnly, facts, call }: Frame): MatchState =>
  freshMatchState({ context, cwd, remote, readsOnly, facts, call });

/** What the rules of one kind say about a name or a path: a vote, else the default if there is one. */
export function consult(
  kind: RuleKind,
  value: Value,
  frame: Frame,
  details: Partial<MatchState>,
): { vote?: Vote; defaultRuling(): Vote | undefined } {
  const { context } = frame;
  const base = Object.assign(matchStateIn(frame), details);
  const evaluator: RuleEvaluator = (rule) => {
    const state = freshMatchState(base);
    return tryRule(rule, match(rule.subject, value, state), state);
  };
  const builtIn = context.policy.builtIn.rules(kind, details.file?.access);
  const votes: Vote[] = [];
  for (const [layer, table] of layersOf(context)) {
    for (const rule of layer === "guard" ? builtIn : (table?.rules(kind) ?? [])) {
      const vote =
        table && (layer !== "guard" || rule.guard) ? voteOf(rule, layer, table, context, evaluator) : undefined;
      if (vote) votes.push(vote);
    }
  }
  return {
    vote: applyPrecedence(votes, context, frame.callApproval?.lifts),
    defaultRuling() {
      const approval = byDefault(builtIn, context, evaluator);
      const { file, variable } = details;
      const subject = (): string =>
        file
          ? `${DOINGS[file.access]} ${pathText(file.path, base)}`
          : (variable?.name ?? `the ${kind} ${details.value}`);
      if (approval?.kind === "refused") return { ...unmatched(`${subject()}: ${approval.reason}`), objects: true };
      return approval && approveIfModeAllows(approval, context, frame.readsOnly, subject);
    },
  };
}

function isPlainProjectFile(file: FileAccess, frame: Frame): boolean {
  const state = matchStateIn(frame);
  return isIn("project", file, state) === YES && isIn("protected", file, state) === NO && !file.unsettled;
}

/** What a script is given under a wide grant may decide any of its actions, so only the ordinary ones inherit. */
const inheritingIf = (frame: Frame, isOrdinary: () => boolean): Frame =>
  frame.inherited?.given && !isOrdinary() ? frameWith(frame, { inherited: undefined }) : frame;

/** Whether the rule that allowed the call also answers for this file of the call's. */
function isSettledByCall(file: FileAccess, frame: Frame): boolean {
  // The defaults approve every read in the project that shows no secret.
  if (frame.callApproval?.wide && file.access === "read") return false;
  if (frame.callApproval?.confined || frame.callApproval?.wide) return isPlainProjectFile(file, frame);
  // A rule that only hands on an inner verdict says nothing of what the wrapper itself changes.
  return !frame.callApproval?.recursed || file.access === "read" || file.access === "list";
}

function judgeFile(file: FileAccess, frame: Frame): Step {
  const { access, path, span } = file;
  // Where the target of a recursive delete is in doubt, a guard asks.
  const doubtful = (access === "delete" || access === "mode") && hasAccess(file, "recursive", matchStateIn(frame));
  const { vote, defaultRuling } = consult("path", file, frame, {
    file,
    target: file,
    value: file.value,
    remote: !!file.remote,
    doubtful,
  });
  const ruling =
    vote ??
    (isSettledByCall(file, frame) ? frame.callApproval : undefined) ??
    defaultRuling() ??
    unmatched(fileReason(file, { ...matchStateIn(frame), remote: !!file.remote }));
  return stepOf(
    { kind: "file", text: shown(`${access} ${file.written}`), span, name: path },
    applyInheritance(
      ruling,
      inheritingIf(frame, () => isPlainProjectFile(file, frame)),
      false,
      () => extraForFile(file, frame),
    ),
  );
}

const UNLISTED_VARIABLE = "a variable that may change what a program does, to a value that is not known to be safe";

function judgeVariable(variable: VariableUse, frame: Frame): Step | undefined {
  const { name, scope, value, span } = variable;
  const state = matchStateIn(frame);
  const { vote, defaultRuling } = consult("env", name, frame, { variable, value });
  const heading = {
    kind: "variable",
    text: shown(scope === "expansion" ? `$${name}` : `${name}=${value}`),
    span,
    name,
  } as const;
  if (!reaches(variable, state))
    return vote && vote.decision !== "allow" ? stepOf(heading, applyInheritance(vote, frame)) : undefined;
  const isPlain = isIn("changes-what-runs", name, state) === NO;
  const { safeVariables } = frame.context.settings;
  const listed: Ruling | undefined =
    isPlain && !frame.context.defaultsOnly && safeVariables?.includes(name)
      ? { decision: "allow", source: "user", reason: "listed in safe-env-vars" }
      : undefined;
  const ruling =
    vote ??
    listed ??
    defaultRuling() ??
    unmatched(`sets ${name}, ${isPlain ? UNLISTED_VARIABLE : "a variable that changes what runs"}`);
  return stepOf(
    heading,
    applyInheritance(
      ruling,
      inheritingIf(frame, () => isPlain),
      isPlain || isRoutinePath(variable, state),
      () => extraForVariable(variable, frame),
    ),
  );
}

/** What a rule that allows the call answers for, once no guard objects. */
const COVERED_BY_CALL: readonly Cause[] = [
  "unread",
  "not-installed",
  "wipe",
  "secret-variable-printed",
  "secret-variable-sent",
];

function judgeFinding(finding: Finding, frame: Frame): Step {
  const { cause, reason, path, span } = finding;
  const target = path === undefined ? undefined : { path, remote: frame.remote };
  const { vote, defaultRuling } = consult("finding", cause, frame, { target, value: reason });
  const heading = { kind: "code", text: shown(reason), span, name: cause } as const;
  if (!vote && (cause === "syntax" || cause === "limit"))
    return stepOf(heading, { decision: "ask", source: "error", reason: reasonLine(reason) });
  // A wide grant names the file or the package that runs, and nothing of code that stands in the command.
  const isNamed = cause === "not-installed" || (cause === "unread" && !!target);
  const isCovered = frame.callApproval?.wide ? isNamed : COVERED_BY_CALL.includes(cause);
  const callApproval = isCovered ? frame.callApproval : undefined;
  const isRoutine = cause === "unread" && !!target && isIn("project", target, matchStateIn(frame)) === YES;
  return stepOf(
    heading,
    applyInheritance(
      vote ?? callApproval ?? defaultRuling() ?? unmatched(reason),
      inheritingIf(frame, () => isNamed),
      isRoutine,
      () => extraForFinding(finding, frame),
    ),
  );
}

/** Judges each command in the task. A routine name such as "test" also approves unknown programs and project code in it. */
function judgeTask({ name, args, cwd, span, actions }: Task, frame: Frame): Step {
  const reading = { ...blankReading(args, []), operands: [...args] };
  const here = frameWith(frame, { cwd });
  const { vote, defaultRuling } = consult("task", name, here, { reading, value: name });
  const routine =
    frame.inherited?.covers !== "all" && isIn("project", ".", matchStateIn(here)) === YES ? defaultRuling() : undefined;
  const inherited = routine?.decision === "allow" ? ({ ruling: routine, covers: "routine" } as const) : frame.inherited;
  const steps = judgeActions(
    actions,
    frameWith(here, { inherited, callers: withCaller(frame, { words: [{ text: name }] }) }),
  );
  return stepOf(
    { kind: "task", text: commandText([{ text: name || "(default)" }, ...args]), span, name },
    vote ? applyInheritance(vote, frame) : NEUTRAL,
    steps,
  );
}
