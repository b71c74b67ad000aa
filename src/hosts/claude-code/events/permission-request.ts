// PermissionRequest: the host is about to prompt. An allow here overrides everything, so very little gets one.

import type { Verdict } from "../../../judge/model/verdict.ts";
import { logPrompt } from "../../../system/log/write.ts";
import { judgeToolCall, type ToolCall, toolCallOf } from "../call.ts";
import type { HookEvent, Reply } from "../event.ts";
import { hostMayAsk, isProtected } from "../host-rules.ts";

/** Their prompt is a question for the person, not a permission. */
const DIALOGUES = ["AskUserQuestion", "EnterPlanMode", "ExitPlanMode"];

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

export function permissionRequest(event: HookEvent): Reply | undefined {
  const call = toolCallOf(event);
  if (approves(event, call)) {
    return { hookSpecificOutput: { hookEventName: "PermissionRequest", decision: { behavior: "allow" } } };
  }
  logPrompt(event.env, event.engine.settings.audit, call);
  return undefined;
}
