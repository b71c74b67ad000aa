// Turns a request, a policy and a world into a verdict, in two passes.
//
// 1. Interpret. shell/ walks the line, and at each call asks programs/ what the program does. The default approval is
//    worked out here, since the walk needs to know whether a call only reads.
// 2. Decide. actions/ lets guards, grants and rules vote on each action. Where none does, that approval applies.
//
// The verdict is the strictest step. Nothing here throws or touches the machine, and a failure is an ask, never an allow.
//
// In `cat README.md > ~/.bashrc`, pass 1 finds a call, a read and a write. Pass 2 approves the first two by default,
// and a guard asks about the write, so the verdict is that ask.

import { Budget, LimitError, pastLimit } from "../base/limits.ts";
import { quote } from "../base/text/quote.ts";
import type { World } from "../base/world.ts";
import { Table } from "../policy/table.ts";
import { actionsOf } from "../shell/index.ts";
import type { Action, FileAccess } from "../shell/state/actions.ts";
import { locate } from "../shell/state/files.ts";
import { DiskOverlay } from "../shell/state/overlay.ts";
import { consult, judgeActions } from "./actions/index.ts";
import { type Frame, frameWith, NEUTRAL, rulingOf, shown, stepOf } from "./actions/steps.ts";
import { fromHome, judgeToolInput } from "./actions/tool-input.ts";
import { saferCommand, withSaferCommand } from "./advice.ts";
import { isIn } from "./match/patterns.ts";
import { type Facts, type JudgeContext, parseFacts } from "./model/context.ts";
import type { CommandRequest, PolicySet, Request, ToolRequest } from "./model/request.ts";
import { availableExtras, enabledExtras, settingsOf } from "./model/settings.ts";
import {
  type Activity,
  extrasIn,
  faults,
  type Ruling,
  type Step,
  stops,
  strictest,
  strictness,
  type Verdict,
} from "./model/verdict.ts";
import { knowledgeFrom } from "./programs/knowledge.ts";
import { extrasHint, withWhereabouts } from "./reasons/verdict.ts";
import { reasonLine, unmatched } from "./rules/votes.ts";

/** The line already asks by then, so an action left out can only miss a denial. */
const MAX_SALVAGED = 10_000;

const EDITING_MODES = ["acceptEdits", "auto", "bypassPermissions"];

/** The most that the permission mode among the facts lets the defaults approve. */
function approvedIn(facts: Facts): Activity {
  const modes = facts[":claude-code/permission-mode"] ?? [];
  if (modes.includes("plan") || facts[":opencode/agent"]?.includes("plan")) return "read";
  // Copilot does not tell its mode, and an approval there overrides the user's own deny rules.
  if (facts[":client/copilot"]) return "read";
  return modes.length > 0 && modes.every((mode) => EDITING_MODES.includes(mode)) ? "edit" : "work";
}

/** The outermost frame for a request, with a budget of its own. */
export function frameOf(
  policy: PolicySet,
  world: World,
  { cwd, facts: given = [], defaultsOnly = false }: Request,
): Frame {
  const facts = parseFacts(given);
  const budget = new Budget();
  const settings = settingsOf(policy);
  const approves = approvedIn(facts);
  const names = approves === "edit" && !defaultsOnly ? enabledExtras(policy, settings, world) : [];
  const context: JudgeContext = {
    policy,
    world,
    settings,
    budget,
    disk: new DiskOverlay(world, budget),
    approves,
    defaultsOnly,
    extras: { names, budget: new Budget() },
    isIn,
  };
  return { context, facts, cwd, remote: false, readsOnly: false, spotted: false };
}

const failure = (reason: string): Ruling => ({ decision: "ask", source: "error", reason: reasonLine(reason) });

function causeOf(error: unknown): string {
  if (error instanceof LimitError) return error.message;
  return error instanceof RangeError ? pastLimit("nesting") : `may-i failed: ${error}`;
}

/** Whatever goes wrong in one part becomes a step that asks, and the other parts are still judged. */
function askOnFailure(judgePart: () => readonly Step[]): readonly Step[] {
  try {
    return judgePart();
  } catch (error) {
    const reason = causeOf(error);
    return [stepOf({ kind: "code", text: shown(reason) }, failure(reason))];
  }
}

/** The verdict on a request, with its trace. Never throws. */
export function judge(policy: PolicySet, world: World, request: Request): Verdict {
  const verdict = verdictOn(policy, world, request);
  return denialWithoutProject(verdict, policy, world, request) ?? withCheckedAdvice(verdict, policy, world, request);
}

/** An untrusted project only tightens, so its ask does not stand in for the user's (unmatched :deny). */
function denialWithoutProject(
  verdict: Verdict,
  policy: PolicySet,
  world: World,
  request: Request,
): Verdict | undefined {
  const deniesUnmatched = policy.user?.settings.unmatched?.decision === "deny";
  if (verdict.decision !== "ask" || !policy.project || policy.trusted || !deniesUnmatched) return undefined;
  const without = judge({ ...policy, project: undefined }, world, request);
  return without.decision === "deny" ? without : undefined;
}

/** The verdict with the safer command that its advice names, unless that one would be stopped too. */
function withCheckedAdvice(verdict: Verdict, policy: PolicySet, world: World, request: Request): Verdict {
  if (!verdict.advice || !("command" in request)) return verdict;
  const command = saferCommand(request.command, verdict, policy.builtIn);
  const fits = command !== undefined && !stops(judge(policy, world, { ...request, command }));
  return fits ? withSaferCommand(verdict, command) : verdict;
}

function verdictOn(policy: PolicySet, world: World, request: Request): Verdict {
  let needsExtras: readonly string[] = [];
  const trace = askOnFailure(() => {
    const frame = frameOf(policy, world, request);
    if (!("command" in request)) return [judgeTool(request, frame)];
    const actions = commandActions(request, frame.context);
    const steps = judgeCommand(request, actions, frame);
    if (!request.shell && !policy.broken) needsExtras = missingExtras(actions, steps, frame);
    return steps;
  });
  const rulings: readonly Ruling[] = policy.broken ? [...trace, failure(policy.broken)] : trace;
  const ruling = strictest(rulings) ?? { ...NEUTRAL, reason: "runs nothing" };
  const isAtFault = (step: Step): boolean => strictness(step) === strictness(ruling) && step.reason === ruling.reason;
  const fault = faults(trace).find(isAtFault);
  return {
    ...rulingOf(ruling),
    reason: withWhereabouts(ruling.reason, trace, fault) + extrasHint(needsExtras),
    ...(fault && { part: fault.text }),
    ...(needsExtras.length > 0 && { needsExtras }),
    trace,
  };
}

/** The extras that are off and would approve all that `steps` leave unanswered. It repeats only the second pass. */
function missingExtras(actions: readonly Action[], steps: readonly Step[], frame: Frame): string[] {
  const { context } = frame;
  const worst = strictest(steps);
  const isUnanswered =
    worst?.source === "unmatched" || (worst?.rule && worst.rule.line === context.settings.unmatched?.line);
  if (!isUnanswered || context.approves !== "edit" || context.defaultsOnly) return [];
  const names = availableExtras(context.policy, context.settings);
  if (names.length === context.extras.names.length) return [];
  const generous = { ...context, budget: new Budget(), extras: { names, budget: new Budget() } };
  const again = frameWith(frame, { context: generous });
  // One action that no extra approves settles it, so those that were left unanswered go first.
  const open = new Set(steps.filter((step) => step.decision !== "allow").map(({ span }) => span));
  const tried: Step[] = [];
  for (const action of actions.toSorted((a, b) => Number(open.has(b.span)) - Number(open.has(a.span)))) {
    const [step] = askOnFailure(() => judgeActions([action], again));
    if (step && step.decision !== "allow") return [];
    if (step) tried.push(step);
  }
  const used = extrasIn(tried);
  return names.filter((name) => used.includes(name) && !context.extras.names.includes(name));
}

/** Pass 1 alone: what the command would do. */
export const commandActions = ({ command, cwd, shell }: CommandRequest, context: JudgeContext): Action[] =>
  actionsOf(shell ? `pwsh -Command ${quote(command)}` : command, cwd, knowledgeFrom(context));

function judgeCommand({ command, shell }: CommandRequest, actions: readonly Action[], frame: Frame): readonly Step[] {
  const whole = askOnFailure(() => judgeActions(actions, frame));
  const failed = whole.length === 1 && whole[0]?.source === "error" && whole[0].name === undefined;
  const steps = failed ? [...whole, ...salvage(actions, frame)] : whole;
  if (!shell) return steps;
  // Only a person's rule can approve text that is not Bash.
  const own =
    strictest(steps)?.source === "default"
      ? unmatched("is PowerShell, which may-i reads only well enough to stop a call, never to approve one")
      : NEUTRAL;
  const withoutSpans = ({ span: _, ...step }: Step): Step => ({
    ...step,
    ...(step.steps && { steps: step.steps.map(withoutSpans) }),
  });
  return [stepOf({ kind: "tool", text: shown(command), name: "PowerShell" }, own, steps.map(withoutSpans))];
}

/** After a failure, the denials that can still be found. A person's rule may be its cause, so the guards go first. */
function salvage(actions: readonly Action[], frame: Frame): Step[] {
  const { policy } = frame.context;
  const user = new Table(new Map([["settings", { guards: policy.user?.settings.guards }]]));
  const byGuards = denialsIn(unwrapped(actions), frame, { builtIn: policy.builtIn, user });
  return byGuards.length > 0 || actions.length === 1 ? byGuards : denialsIn(actions, frame, policy);
}

/** Each call apart from the commands that it plainly runs, so that one of them cannot hide another. */
const unwrapped = (actions: readonly Action[]): Action[] =>
  actions.flatMap((action) => {
    if (action.kind !== "call") return action.kind === "task" ? unwrapped(action.actions) : action;
    const inner = action.runs.flatMap((run) => (run.where || run.language ? [] : run.actions));
    return [{ ...action, runs: action.runs.filter((run) => run.where) }, ...unwrapped(inner)];
  });

/** The denials among the actions, each judged alone and the smallest first, within one more budget. */
function denialsIn(actions: readonly Action[], frame: Frame, policy: PolicySet): Step[] {
  const budget = new Budget();
  const fresh = {
    ...frame,
    context: { ...frame.context, policy, budget, disk: new DiskOverlay(frame.context.world, budget) },
  };
  const size = (action: Action): number => (action.kind === "call" ? action.words.length + action.own.length : 0);
  const smallFirst = [...actions].sort((a, b) => size(a) - size(b)).slice(0, MAX_SALVAGED);
  return smallFirst
    .flatMap((action) => askOnFailure(() => judgeActions([action], fresh)))
    .filter((step) => step.decision === "deny");
}

function judgeTool(request: ToolRequest, outer: Frame): Step {
  const { tool, input, files = [], cwd } = request;
  const frame = {
    ...outer,
    context: { ...outer.context, settings: { ...outer.context.settings, unmatched: undefined } },
  };
  const { context } = frame;
  const { vote } = consult("tool", tool, frame, { input });
  const accesses = files.flatMap(({ path, ...details }) => {
    const written = fromHome(path, context);
    return locate(context.disk, cwd, written, false).map(
      (target): FileAccess => ({ kind: "file", written, ...details, ...target }),
    );
  });
  const steps = judgeActions(accesses, { ...frame, callApproval: vote?.decision === "allow" ? vote : undefined });
  const own = vote ?? (steps.length > 0 ? NEUTRAL : unmatched(`${tool} is no shell command, and no rule is about it`));
  const guessed = request.files ? [] : askOnFailure(() => judgeToolInput(request, frame));
  const detail = files[0]?.path ?? Object.values(input).find((value) => typeof value === "string") ?? "";
  return stepOf({ kind: "tool", text: shown(`${tool} ${detail}`), name: tool }, own, [...steps, ...guessed]);
}
