// A host that may-i does not know, such as one that imports Claude Code's hooks. It is never given an approval.

import { type Fields, fieldsOf } from "../../base/json.ts";
import { shellUse, toolUse } from "../calls.ts";
import { permissionReply } from "../messages.ts";
import type { Adapter } from "./adapter.ts";

/** Claude Code sends none of these. */
const FOREIGN = [
  "timestamp",
  "cursor_version",
  "conversation_id",
  "hookName",
  "hookEventName",
  "sessionId",
  "toolName",
];

/** Claude Code names its transcript. A script that stands in for it need not, if it keeps to these. */
const USUAL = [
  ...["session_id", "cwd", "hook_event_name", "permission_mode", "prompt_id", "effort", "agent_id", "agent_type"],
  ...["tool_name", "tool_input", "tool_use_id", "tool_response", "permission_suggestions"],
];

const isForeign = (payload: Fields): boolean =>
  FOREIGN.some((key) => key in payload) ||
  ("tool_name" in payload &&
    !("transcript_path" in payload) &&
    Object.keys(payload).some((key) => !USUAL.includes(key)));

function isBeforeCall(payload: Fields): boolean {
  const event = payload.hook_event_name ?? payload.hookEventName ?? payload.hookName;
  if (event === undefined) return ("tool_name" in payload || "toolName" in payload) && !("toolResult" in payload);
  return /^(pre_?tool|before_?(tool|shell))/i.test(String(event));
}

export const unknownHost: Adapter = {
  client: "unknown",
  title: "a host that it does not know",
  obeys: [],
  recognises: isForeign,
  momentOf: (payload) => (isBeforeCall(payload) ? "before call" : undefined),
  startOf: (env) => env.CLAUDE_PROJECT_DIR,
  useOf(payload, cwd) {
    const tool = String(payload.tool_name ?? payload.toolName ?? "Bash");
    const given = payload.tool_input ?? payload.toolInput ?? payload.toolArgs ?? { command: payload.command };
    if (typeof given === "string") throw new Error("it comes from a host that may-i does not know");
    const input = fieldsOf(given);
    // The judge finds commands and paths in any other tool's input by the names of its fields.
    const { command } = input;
    return /^(bash|shell)$/i.test(tool) && typeof command === "string"
      ? shellUse(command, cwd)
      : toolUse(tool, input, cwd);
  },
  // A refusal in each of the forms that hosts are known to read.
  reply: (_, reason) => ({
    ...permissionReply("deny", reason),
    decision: "block",
    reason,
    permission: "deny",
    agent_message: reason,
  }),
};
