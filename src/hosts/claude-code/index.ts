// Claude Code's hook: turns one event into its reply, which is one line of JSON or nothing.

import type { Decision } from "../../base/decision.ts";
import type { Fields } from "../../base/json.ts";
import { redact } from "../../base/secrets/redact.ts";
import { decode } from "../../base/text/encoding.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { HookCall, HookResult } from "../hook-call.ts";
import { SHELL_TOOLS, WRITING_TOOLS } from "./call.ts";
import { eventOf, type Handler, optionalText, parsePayload, type Reply } from "./event.ts";
import { permissionRequest } from "./events/permission-request.ts";
import { postToolUse } from "./events/post-tool-use.ts";
import { permissionReply, preToolUse } from "./events/pre-tool-use.ts";
import { sessionStart } from "./events/session-start.ts";
import { userPromptSubmit } from "./events/user-prompt-submit.ts";
import { mayLoseAsks } from "./lost-ask.ts";

const MAX_INPUT = 64 * 1024 * 1024;

type Handlers = readonly (readonly [event: string, handler: Handler])[];

const HANDLERS: Handlers = [
  ["PreToolUse", preToolUse],
  ["PermissionRequest", permissionRequest],
  ["PostToolUse", postToolUse],
  ["PostToolUseFailure", postToolUse],
  ["SessionStart", sessionStart],
  ["UserPromptSubmit", userPromptSubmit],
];

/** Nothing is known of the call, so where an ask may be lost, one that can write is refused. */
const decisionAfterFailure = ({ permission_mode, tool_name }: Fields): Decision =>
  mayLoseAsks(permission_mode) && [...SHELL_TOOLS, ...WRITING_TOOLS].includes(String(tool_name)) ? "deny" : "ask";

function failure(name: string, payload: Fields, error: unknown): Reply {
  const cause = oneLine(redact(error instanceof Error ? error.message : String(error)), 400);
  if (name === "PreToolUse")
    return permissionReply(decisionAfterFailure(payload), `may-i could not judge this call: ${cause}`);
  const message = `may-i failed: ${cause}`;
  return name === "UserPromptExpansion" ? { decision: "block", reason: message } : { systemMessage: message };
}

/** Never rejects: a failure is a reply too. */
export async function answerEvent({ env, config, readInput }: HookCall, more: Handlers): Promise<HookResult> {
  // Until the input says otherwise, a call may be waiting on the answer.
  let name = "PreToolUse";
  let isTypical = false;
  let payload: Fields = {};
  let reply: Reply | undefined;
  try {
    const input = readInput(MAX_INPUT);
    if (!input) throw new Error("the hook's input is over the limit of 64 MB");
    payload = parsePayload(input[0] === 0x7b && input[1] ? input.toString() : decode(input).text);
    name = optionalText(payload, "hook_event_name") ?? name;
    reply = await new Map([...HANDLERS, ...more]).get(name)?.(eventOf(name, payload, env, config));
    isTypical = name === "PreToolUse" && payload.tool_name === "Bash";
  } catch (error) {
    reply = failure(name, payload, error);
  }
  return { stdout: reply ? `${JSON.stringify(reply)}\n` : "", status: 0, isTypical };
}
