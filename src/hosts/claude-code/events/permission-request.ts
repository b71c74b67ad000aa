// PermissionRequest: the host is about to prompt. An allow here overrides everything, so very little gets one.

import type { Verdict } from "../../../judge/model/verdict.ts";
import { logPrompt } from "../../../system/log/write.ts";
import { explain } from "../../messages.ts";
import { inPlaceOfPrompt, isUnattended } from "../../unattended.ts";
import { judgeToolCall, type ToolCall, toolCallOf } from "../call.ts";
import type { HookEvent, Reply } from "../event.ts";
import { hostMayAsk, isProtected } from "../host-rules.ts";

/** Their prompt is a question for the person, not a permission. */
const DIALOGUES = ["AskUserQuestion", "EnterPlanMode", "ExitPlanMode"];

const HOSTS_OWN = { decision: "ask", source: "unmatched", reason: "Claude Code's own rules ask about it" } as const;

function approves(event: HookEvent, call: ToolCall): boolean {
  const isPlanning = event.mode === "plan";
  if (DIALOGUES.includes(call.tool) || (call.isShell && !isPlanning)) return false;
  const verdict = judgeToolCall(event, call);
  if (verdict.decision !== "allow") return false;
  const isReading = ({ decision, activity }: Verdict): boolean => decision === "allow" && activity === "read";
  const isWithinBounds = isPlanning
    ? isReading(judgeToolCall(event, call, true))
    : verdict.source === "user" || verdict.source === "grant";
  return isWithinBounds && !isProtected(event, call) && !hostMayAsk(event, call, verdict);
}

/** Nobody would answer the prompt. */
function refusal(event: HookEvent, call: ToolCall): Reply {
  const own = judgeToolCall(event, call);
  const cause: Verdict = own.decision === "allow" ? { ...HOSTS_OWN, trace: own.trace } : own;
  const message = explain({ ...call, cwd: event.cwd, verdict: inPlaceOfPrompt(cause), ms: 0 });
  return { hookSpecificOutput: { hookEventName: "PermissionRequest", decision: { behavior: "deny", message } } };
}

export function permissionRequest(event: HookEvent): Reply | undefined {
  const call = toolCallOf(event);
  if (approves(event, call)) {
    return { hookSpecificOutput: { hookEventName: "PermissionRequest", decision: { behavior: "allow" } } };
  }
  logPrompt(event.env, event.engine.settings.audit, call);
  return isUnattended(event.engine) && !DIALOGUES.includes(call.tool) ? refusal(event, call) : undefined;
}
