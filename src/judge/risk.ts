// What a command could destroy, so that undo can save it first.

import { isKnown, mayBeAnyPath } from "../base/text/holes.ts";
import { YES } from "../base/truth.ts";
import type { World } from "../base/world.ts";
import type { Action, Call, FileAccess } from "../shell/state/actions.ts";
import { commandActions, frameOf } from "./index.ts";
import { filterOf } from "./match/folder-search.ts";
import { isIn, isListedAs } from "./match/patterns.ts";
import type { JudgeContext } from "./model/context.ts";
import type { CommandRequest, PolicySet } from "./model/request.ts";

/** A path that the command names, and may change or remove. */
export interface RiskTarget {
  readonly path: string;
  readonly removes: boolean;
  readonly recursive: boolean;
  /** Whether the command reaches a file of this name below the path. */
  reaches(name: string): boolean;
}

export interface Risk {
  readonly targets: RiskTarget[];
  /** The working folders of the calls that may change files without naming them. "" stands for one that is not known. */
  readonly folders: Set<string>;
  /** Some of those calls run code that may-i has not read. */
  runsUnread: boolean;
  /** Whether a path is in one of the built-in policy's places. */
  isIn(place: string, path: string): boolean;
}

function noteFolder(risk: Risk, cwd: string, isUnread: boolean): void {
  risk.folders.add(isKnown(cwd) ? cwd : "");
  risk.runsUnread ||= isUnread;
}

function noteFile(risk: Risk, file: FileAccess, cwd: string): void {
  const { access, path, alias, remote } = file;
  if (remote || access === "read" || access === "list" || access === "create") return;
  if (mayBeAnyPath(path) || file.unsettled) noteFolder(risk, cwd, false);
  const details = { removes: access === "delete" || access === "move", reaches: filterOf(file) };
  // A write may go through a link, or replace it.
  for (const own of new Set([path, alias ?? path])) {
    if (isKnown(own)) risk.targets.push({ ...details, path: own, recursive: own === path && !!file.recursive });
  }
}

function noteCall(risk: Risk, call: Call, context: JudgeContext): void {
  const { profile, name } = call;
  if (call.remote) return;
  const cwd = profile?.cwd ?? call.cwd;
  const has = (verb: string): boolean => !!profile?.effects.some((effect) => effect.verb === verb);
  const isAccountedFor = call.identity === "script" || (profile?.reads && !has("changes-tree"));
  if (!isAccountedFor) {
    const isRepositoryTool = isKnown(name) && isListedAs("repository-tool", name, context);
    if (isRepositoryTool || !has("tidy") || has("changes-tree")) noteFolder(risk, cwd, !isRepositoryTool);
  }
  noteActions(risk, [...call.own, ...call.runs.flatMap((run) => run.actions)], cwd, context);
}

function noteActions(risk: Risk, actions: readonly Action[], cwd: string, context: JudgeContext): void {
  for (const action of actions) {
    if (action.kind === "call") noteCall(risk, action, context);
    else if (action.kind === "file") noteFile(risk, action, cwd);
    else if (action.kind === "task") noteActions(risk, action.actions, action.cwd, context);
    else if (action.kind === "finding") noteFolder(risk, cwd, true);
  }
}

/** The targets that the command names, and the folders in which it may change more. */
export function riskOf(policy: PolicySet, world: World, request: CommandRequest): Risk {
  const fresh = (): JudgeContext => frameOf(policy, world, request).context;
  let context = fresh();
  let asked = 0;
  const risk: Risk = {
    targets: [],
    folders: new Set(),
    runsUnread: false,
    isIn(place, path) {
      // One context's budget is for one command, not for a whole folder.
      if (++asked % 1000 === 0) context = fresh();
      return isIn(place, { path }, { context, cwd: "/", remote: false }) === YES;
    },
  };
  noteActions(risk, commandActions(request, fresh()), request.cwd, context);
  return risk;
}
