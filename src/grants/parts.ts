// A request's verdict with the action behind each step, and the policy as it would be with one more grant.

import type { World } from "../base/world.ts";
import { judgeActions } from "../judge/actions/index.ts";
import { commandText, shown } from "../judge/actions/steps.ts";
import { frameOf, judge } from "../judge/index.ts";
import type { JudgeContext } from "../judge/model/context.ts";
import type { CommandRequest, PolicySet, Request } from "../judge/model/request.ts";
import type { Step, Verdict } from "../judge/model/verdict.ts";
import { knowledgeFrom } from "../judge/programs/knowledge.ts";
import { compile } from "../policy/compile/index.ts";
import type { Rule, RuleKind } from "../policy/model.ts";
import { PolicyError } from "../policy/syntax/nodes.ts";
import { readNodes } from "../policy/syntax/read.ts";
import { type Entries, Table } from "../policy/table.ts";
import { actionsOf } from "../shell/index.ts";
import type { Action } from "../shell/state/actions.ts";
import { type GrantParts, grantText } from "./file.ts";

export interface Scenario {
  readonly policy: PolicySet;
  readonly world: World;
  readonly request: Request;
}

export interface Part {
  readonly action: Action;
  readonly step: Step;
  readonly inner: readonly Part[];
}

export const verdictOn = ({ policy, world, request }: Scenario): Verdict => judge(policy, world, request);

/** For tools other than the shell, only a person's approval spares a prompt. */
export const isApproved = ({ request }: Scenario, { decision, source }: Verdict): boolean =>
  decision === "allow" && ("command" in request || source === "user" || source === "grant");

function isBehind(step: Step, action: Action): boolean {
  if (String(step.span) !== String(action.span)) return false;
  switch (action.kind) {
    case "call":
      return step.kind === "call" && step.text === commandText(action.words);
    case "file":
      return step.kind === "file" && step.name === shown(action.path) && step.text.startsWith(action.access);
    case "variable":
      return step.kind === "variable" && step.name === shown(action.name);
    case "task":
      return step.kind === "task" && step.name === shown(action.name);
    case "finding":
      return step.kind === "code" && step.text === shown(action.reason);
  }
}

function within(action: Action): readonly Action[] {
  if (action.kind === "call") return [...action.own, ...action.runs.flatMap((run) => run.actions)];
  return action.kind === "task" ? action.actions : [];
}

const pair = (steps: readonly Step[], actions: readonly Action[]): Part[] =>
  steps.flatMap((step) =>
    actions
      .filter((action) => isBehind(step, action))
      .map((action) => ({ action, step, inner: pair(step.steps ?? [], within(action)) })),
  );

/** Only for a request whose verdict is no failure. */
export function partsOf(
  policy: PolicySet,
  world: World,
  request: CommandRequest,
): { parts: Part[]; context: JudgeContext } {
  const frame = frameOf(policy, world, request);
  const actions = actionsOf(request.command, request.cwd, knowledgeFrom(frame.context));
  return { parts: pair(judgeActions(actions, frame), actions), context: frame.context };
}

class Extended extends Table {
  private readonly base: Table;

  constructor(entries: Entries, base: Table) {
    super(entries);
    this.base = base;
  }

  override rules(kind: RuleKind, program?: string): readonly Rule[] {
    return [...this.base.rules(kind, program), ...super.rules(kind, program)];
  }

  override get programs(): readonly string[] {
    return [...this.base.programs, ...super.programs];
  }
}

/** Gives the function that adds the grant to a policy. */
export function granting(grant: GrantParts, builtIn: Table): (policy: PolicySet) => PolicySet {
  const { entries, errors } = compile(readNodes({ file: "grant", text: grantText("new", grant) }), "grants", builtIn);
  if (errors[0]) throw new PolicyError(errors[0]);
  return (policy) => ({ ...policy, grants: new Extended(entries, policy.grants ?? new Table()) });
}
