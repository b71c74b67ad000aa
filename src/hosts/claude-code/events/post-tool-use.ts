// PostToolUse and PostToolUseFailure: the call ran, which after a prompt is the only sign that it was approved.

import { logRan } from "../../../system/log/write.ts";
import { type HookEvent, optionalText } from "../event.ts";

export function postToolUse({ env, engine, payload, session }: HookEvent): undefined {
  const id = optionalText(payload, "tool_use_id");
  if (id) logRan(env, engine.settings.audit, { session, id });
}
