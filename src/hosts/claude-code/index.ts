// Claude Code's hook: turns one event into its reply, which is one line of JSON or nothing.

import type { Decision } from "../../base/decision.ts";
import type { Fields } from "../../base/json.ts";
import type { Environment } from "../../system/io/locations.ts";
import type { HookAnswer, HookCall } from "../hook-call.ts";
import { permissionReply } from "../messages.ts";
import { failureText, optionalText } from "../payload.ts";
import { isUnattendedBy } from "../unattended.ts";
import { SHELL_TOOLS, WRITING_TOOLS } from "./call.ts";
import { eventOf, type Handler, type Reply } from "./event.ts";
import { permissionRequest } from "./events/permission-request.ts";
import { postToolUse } from "./events/post-tool-use.ts";
import { preToolUse } from "./events/pre-tool-use.ts";
import { sessionStart } from "./events/session-start.ts";
import { userPromptSubmit } from "./events/user-prompt-submit.ts";
import { mayLoseAsks } from "./lost-ask.ts";

export type Handlers = readonly (readonly [event: string, handler: Handler])[];

const HANDLERS: Handlers = [
  ["PreToolUse", preToolUse],
  ["PermissionRequest", permissionRequest],
  ["PostToolUse", postToolUse],
  ["PostToolUseFailure", postToolUse],
  ["SessionStart", sessionStart],
  ["UserPromptSubmit", userPromptSubmit],
];

/** Nothing is known of the call, so where an ask may be lost, one that can write is refused. */
const decisionAfterFailure = ({ permission_mode, tool_name }: Fields, env: Environment): Decision =>
  isUnattendedBy(env) ||
  (mayLoseAsks(permission_mode) && [...SHELL_TOOLS, ...WRITING_TOOLS].includes(String(tool_name)))
    ? "deny"
    : "ask";

/** The reply to an event that could not be answered. */
export function replyToFailure(name: string, payload: Fields, error: unknown, env: Environment): Reply {
  const cause = failureText(error);
  if (name === "PreToolUse")
    return permissionReply(decisionAfterFailure(payload, env), `may-i could not judge this call: ${cause}`);
  const message = `may-i failed: ${cause}`;
  return name === "UserPromptExpansion" ? { decision: "block", reason: message } : { systemMessage: message };
}

/** Never rejects: a failure is a reply too. */
export async function answerClaudeCode(
  payload: Fields,
  { env, config }: HookCall,
  more: Handlers,
): Promise<HookAnswer> {
  // Until the input says otherwise, a call may be waiting on the answer.
  let name = "PreToolUse";
  try {
    name = optionalText(payload, "hook_event_name") ?? name;
    const reply = await new Map([...HANDLERS, ...more]).get(name)?.(eventOf(name, payload, env, config));
    return { reply, isWorthCaching: name === "PreToolUse" && payload.tool_name === "Bash" };
  } catch (error) {
    return { reply: replyToFailure(name, payload, error, env) };
  }
}
