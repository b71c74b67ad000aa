// Turns a call that the log or the user describes back into the call that the hook would see.

import { type Fields, isFields } from "../base/json.ts";
import { attempt, memoised } from "../base/memo.ts";
import { absolute, realPath } from "../base/paths.ts";
import type { Scenario } from "../grants/parts.ts";
import { openEngine } from "../system/engine.ts";
import type { Environment } from "../system/io/locations.ts";
import type { Judged } from "../system/log/record.ts";
import { clientFacts } from "./calls.ts";
import { SUBJECT_FIELDS, type ToolCall, toolCallOf } from "./claude-code/call.ts";
import type { HookEvent } from "./claude-code/event.ts";

export type Described = Pick<
  Judged,
  "tool" | "command" | "cwd" | "project" | "session" | "mode" | "agentType" | "client"
>;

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

/** Another host's call has that host's facts, and may name several files, one to a line. */
function asFrom(client: string, call: ToolCall): ToolCall {
  const request = { ...call.request, facts: clientFacts(client, call.agentType) };
  const [file] = ("tool" in request && request.files) || [];
  const files = file && call.command.split("\n").map((path) => ({ ...file, path }));
  return { ...call, client, request: files ? { ...request, files } : request };
}

/** The function that it gives keeps each project's policies as it first finds them. */
export function recaller(env: Environment, config: string | undefined): (described: Described) => Recalled {
  const engineAt = memoised((key) => openEngine({ env, config, ...JSON.parse(key) }));
  return (described) => {
    const { tool, cwd, project, session, mode, agentType, client } = described;
    const engine = engineAt(JSON.stringify({ cwd: project ?? cwd, project, session, client }));
    const payload = { tool_name: tool, tool_input: inputOf(described), agent_type: agentType };
    const event = { name: "PreToolUse", payload, env, config, cwd, session, mode, engine };
    const call = client ? asFrom(client, toolCallOf(event)) : toolCallOf(event);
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
