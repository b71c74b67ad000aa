// PostToolUse and PostToolUseFailure: the call ran, which after a prompt is the only sign that it was approved.
// Undo notes what it changed.

import { fieldsOf } from "../../../base/json.ts";
import { logRan } from "../../../system/log/write.ts";
import { endCall } from "../../../system/undo/index.ts";
import { SHELL_TOOLS } from "../call.ts";
import { type HookEvent, optionalText } from "../event.ts";

export function postToolUse({ env, engine, payload, session }: HookEvent): undefined {
  const id = optionalText(payload, "tool_use_id");
  if (!id) return;
  // The host moves a command to the background when it runs too long, or at the user's word.
  const background = !!fieldsOf(payload.tool_response).backgroundTaskId;
  if (SHELL_TOOLS.includes(String(payload.tool_name)))
    endCall(env, engine, { session, agent: optionalText(payload, "agent_id"), id, background });
  logRan(env, engine.settings.audit, { session, id });
}
