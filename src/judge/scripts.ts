// The files that a command would run as code, for whoever judges it further.

import { isKnown } from "../base/text/holes.ts";
import type { World } from "../base/world.ts";
import type { Action } from "../shell/state/actions.ts";
import { locate } from "../shell/state/files.ts";
import { commandActions, frameOf } from "./index.ts";
import type { CommandRequest, PolicySet } from "./model/request.ts";

function pathsIn(actions: readonly Action[]): string[] {
  return actions.flatMap((action) => {
    if (action.kind === "finding") return action.cause === "unread" && action.path ? action.path : [];
    if (action.kind === "task") return pathsIn(action.actions);
    if (action.kind !== "call" || action.remote) return [];
    const { identity, profile, words, disk, cwd } = action;
    const effects =
      profile?.effects.filter(({ verb, options }) => verb === "runs-script" || (verb === "code" && options.file)) ?? [];
    const named = [
      ...(identity === "script" ? words.slice(0, 1) : []),
      ...effects.flatMap((effect) => effect.words.slice(0, 1)),
    ];
    const own = named.flatMap(({ text }) => locate(disk, profile?.cwd ?? cwd, text, false).map(({ path }) => path));
    return [...own, ...pathsIn([...action.own, ...action.runs.flatMap((run) => run.actions)])];
  });
}

/** Their paths, outermost first. */
export function scriptsRunBy(policy: PolicySet, world: World, request: CommandRequest): string[] {
  const paths = pathsIn(commandActions(request, frameOf(policy, world, request).context));
  return [...new Set(paths)].filter((path) => isKnown(path) && world.type(path) === "file");
}
