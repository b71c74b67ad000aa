// PostToolUse and PostToolUseFailure: the call ran.

import { fieldsOf } from "../../../base/json.ts";
import { finishCall } from "../../decide.ts";
import { optionalText } from "../../payload.ts";
import { SHELL_TOOLS } from "../call.ts";
import type { HookEvent } from "../event.ts";

export function postToolUse({ env, engine, payload, session }: HookEvent): undefined {
  const call = {
    session,
    agent: optionalText(payload, "agent_id"),
    id: optionalText(payload, "tool_use_id"),
    isShell: SHELL_TOOLS.includes(String(payload.tool_name)),
    // The host moves a command to the background when it runs too long, or at the user's word.
    background: !!fieldsOf(payload.tool_response).backgroundTaskId,
  };
  finishCall(env, engine, call, { isSequential: true });
}
