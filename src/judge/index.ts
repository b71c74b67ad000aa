// A request, a policy and a world to a verdict.

import { Budget, LimitError, pastLimit } from "../base/limits.ts";
import { quote } from "../base/text/quote.ts";
import type { World } from "../base/world.ts";
import { Table } from "../policy/table.ts";
import { actionsOf } from "../shell/index.ts";
import type { Action, FileAccess } from "../shell/state/actions.ts";
import { locate } from "../shell/state/files.ts";
import { DiskOverlay } from "../shell/state/overlay.ts";
import { consult, judgeActions } from "./actions/index.ts";
import { type Frame, NEUTRAL, rulingOf, shown, stepOf } from "./actions/steps.ts";
import { fromHome, judgeToolInput } from "./actions/tool-input.ts";
import { saferCommand } from "./advice.ts";
import { isIn } from "./match/patterns.ts";
import { type Facts, type JudgeContext, parseFacts } from "./model/context.ts";
import type { CommandRequest, PolicySet, Request, ToolRequest } from "./model/request.ts";
import { settingsOf } from "./model/settings.ts";
import { type Activity, faults, type Ruling, type Step, stops, strictness, type Verdict } from "./model/verdict.ts";
import { knowledgeFrom } from "./programs/knowledge.ts";
import { reasonLine, strictest, unmatched } from "./rules/votes.ts";

const EDITING_MODES = ["acceptEdits", "auto", "bypassPermissions"];

function approvedIn(facts: Facts): Activity {
  const modes = facts[":claude-code/permission-mode"] ?? [];
  if (modes.includes("plan") || facts[":opencode/agent"]?.includes("plan")) return "read";
  return modes.length > 0 && modes.every((mode) => EDITING_MODES.includes(mode)) ? "edit" : "work";
}

export function frameOf(
  policy: PolicySet,
  world: World,
  { cwd, facts: given = [], defaultsOnly = false }: Request,
): Frame {
  const facts = parseFacts(given);
  const budget = new Budget();
  const context: JudgeContext = {
    policy,
    world,
    settings: settingsOf(policy),
    budget,
    disk: new DiskOverlay(world, budget),
    approves: approvedIn(facts),
    defaultsOnly,
    isIn,
  };
  return { context, facts, cwd, remote: false, readsOnly: false, spotted: false };
}

const failure = (reason: string): Ruling => ({ decision: "ask", source: "error", reason: reasonLine(reason) });

/** Whatever goes wrong in one part becomes a step that asks, and the other parts are still judged. */
function guarded(judgePart: () => readonly Step[]): readonly Step[] {
  try {
    return judgePart();
  } catch (error) {
    const isTooDeep = error instanceof RangeError;
    const reason =
      error instanceof LimitError ? error.message : isTooDeep ? pastLimit("nesting") : `may-i failed: ${error}`;
    return [stepOf({ kind: "code", text: shown(reason) }, failure(reason))];
  }
}

/** Never throws. */
export function judge(policy: PolicySet, world: World, request: Request): Verdict {
  const trace = guarded(() => {
    const frame = frameOf(policy, world, request);
    return "command" in request ? judgeCommand(request, frame) : [judgeTool(request, frame)];
  });
  const ruling = strictest<Ruling>(policy.broken ? [...trace, failure(policy.broken)] : trace) ?? {
    ...NEUTRAL,
    reason: "runs nothing",
  };
  // An untrusted project only tightens, so its ask does not stand in for the user's (unmatched :deny).
  if (
    ruling.decision === "ask" &&
    policy.project &&
    !policy.trusted &&
    policy.user?.settings.unmatched?.decision === "deny"
  ) {
    const without = judge({ ...policy, project: undefined }, world, request);
    if (without.decision === "deny") return without;
  }
  const part = faults(trace).find(
    (step) => strictness(step) === strictness(ruling) && step.reason === ruling.reason,
  )?.text;
  const verdict = { ...rulingOf(ruling), ...(part !== undefined && { part }), trace };
  if (!verdict.advice || !("command" in request)) return verdict;
  const command = saferCommand(request.command, verdict, policy.builtIn);
  const fits = command !== undefined && !stops(judge(policy, world, { ...request, command }));
  return fits ? { ...verdict, advice: { ...verdict.advice, command } } : verdict;
}

function judgeCommand({ command, cwd, shell }: CommandRequest, frame: Frame): readonly Step[] {
  const actions = actionsOf(shell ? `pwsh -Command ${quote(command)}` : command, cwd, knowledgeFrom(frame.context));
  const whole = guarded(() => judgeActions(actions, frame));
  const failed = whole.length === 1 && whole[0]?.source === "error" && whole[0].name === undefined;
  const steps = failed ? [...whole, ...salvage(actions, frame)] : whole;
  if (!shell) return steps;
  // Only a person's rule can approve text that is not Bash.
  const own = strictest(steps)?.source === "default" ? unmatched("the defaults do not approve PowerShell") : NEUTRAL;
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

/** Among those actions that can be judged alone, within one more budget. */
function denialsIn(actions: readonly Action[], frame: Frame, policy: PolicySet): Step[] {
  const budget = new Budget();
  const fresh = {
    ...frame,
    context: { ...frame.context, policy, budget, disk: new DiskOverlay(frame.context.world, budget) },
  };
  const size = (action: Action): number => (action.kind === "call" ? action.words.length + action.own.length : 0);
  const smallFirst = [...actions].sort((a, b) => size(a) - size(b)).slice(0, 10_000);
  return smallFirst
    .flatMap((action) => guarded(() => judgeActions([action], fresh)))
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
  const own = vote ?? (steps.length > 0 ? NEUTRAL : unmatched(`no rule is about ${tool}`));
  const guessed = request.files ? [] : guarded(() => judgeToolInput(request, frame));
  const detail = files[0]?.path ?? Object.values(input).find((value) => typeof value === "string") ?? "";
  return stepOf({ kind: "tool", text: shown(`${tool} ${detail}`), name: tool }, own, [...steps, ...guessed]);
}
