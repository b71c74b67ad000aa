// Turns a call that the log or the user describes back into the call that the hook would see.

import { type Fields, isFields } from "../../base/json.ts";
import { attempt, memoised } from "../../base/memo.ts";
import { absolute, realPath } from "../../base/paths.ts";
import type { Scenario } from "../../grants/parts.ts";
import { openEngine } from "../../system/engine.ts";
import type { Environment } from "../../system/io/locations.ts";
import type { Judged } from "../../system/log/record.ts";
import { SUBJECT_FIELDS, type ToolCall, toolCallOf } from "./call.ts";
import type { HookEvent } from "./event.ts";

export type Described = Pick<Judged, "tool" | "command" | "cwd" | "project" | "session" | "mode" | "agentType">;

export interface Recalled extends Scenario {
  readonly event: HookEvent;
  readonly call: ToolCall;
}

export const needsSubject = (tool: string): boolean => SUBJECT_FIELDS.has(tool) && tool !== "WebSearch";

function inputOf({ tool, command }: Described): Fields {
  const field = SUBJECT_FIELDS.get(tool) ?? (/^https?:\/\/\S+$/.test(command) ? "url" : undefined);
  const whole: unknown = field ? undefined : attempt(() => JSON.parse(command));
  return field ? { [field]: command } : isFields(whole) ? whole : { query: command };
}

/** The function that it gives keeps each project's policies as it first finds them. */
export function recaller(env: Environment, config: string | undefined): (described: Described) => Recalled {
  const engineAt = memoised((key) => openEngine({ env, config, ...JSON.parse(key) }));
  return (described) => {
    const { tool, cwd, project, session, mode, agentType } = described;
    const engine = engineAt(JSON.stringify({ cwd: project ?? cwd, project, session }));
    const payload = { tool_name: tool, tool_input: inputOf(described), agent_type: agentType };
    const event = { name: "PreToolUse", payload, env, config, cwd, session, mode, engine };
    const call = toolCallOf(event);
    const { policy, world } = engine;
    const facts = [...(call.request.facts ?? []), ...(session ? [`:session=${session}`] : [])];
    return {
      event,
      call,
      policy,
      world,
      request: { ...call.request, cwd: realPath(world, absolute("/", cwd)), facts },
    };
  };
}
