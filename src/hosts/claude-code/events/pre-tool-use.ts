// PreToolUse: judges a call before it runs. It approves only shell commands; for other tools it only tightens.

import type { Decision } from "../../../base/decision.ts";
import { stops, type Verdict } from "../../../judge/model/verdict.ts";
import { afterVerdict } from "../../../system/after-verdict.ts";
import type { Judged } from "../../../system/log/record.ts";
import { writeStarter } from "../../../system/policy/starter.ts";
import { beginCall, closeEarlierCalls } from "../../../system/undo/index.ts";
import { explain } from "../../messages.ts";
import { isAlwaysLogged, judgeToolCall, type ToolCall, toolCallOf, WRITING_TOOLS } from "../call.ts";
import { type HookEvent, optionalText, type Reply } from "../event.ts";
import { inPlaceOfAsk, whyAskIsLost } from "../lost-ask.ts";
import { barToPass, passOnce } from "../passes.ts";

export const permissionReply = (permissionDecision: Decision, permissionDecisionReason: string): Reply => ({
  hookSpecificOutput: { hookEventName: "PreToolUse", permissionDecision, permissionDecisionReason },
});

/** The user sees only the first line of a denial, so the ways to go on are a message of their own too. */
function refuseLostAsk(event: HookEvent, call: ToolCall, ask: Verdict, judged: Judged): Reply {
  const ways = [
    ...(barToPass(event, call, ask) ? [] : ["type /may-i allow --once"]),
    "change to a permission mode that prompts (Shift+Tab)",
    "do it yourself",
  ].join(", or ");
  return {
    ...permissionReply("deny", `${explain(judged)}\nTell the user: to go on with this very call, ${ways}.`),
    systemMessage: `may-i refused a call that Claude Code would not have asked you about. To go on, ${ways}.`,
  };
}

export function preToolUse(event: HookEvent): Reply | undefined {
  const { env, engine, cwd, mode } = event;
  const started = process.uptime();
  const call = toolCallOf(event);
  const id = optionalText(event.payload, "tool_use_id");
  const own = judgeToolCall(event, call);
  const passed = passOnce(event, call, own);
  const lost = passed ? undefined : whyAskIsLost(event, call, own);
  const verdict = passed ?? (lost ? inPlaceOfAsk(own, mode, lost) : own);
  const ms = (process.uptime() - started) * 1000;

  const judged: Judged = { ...call, id, cwd, project: engine.project, mode, verdict, ms };
  if (verdict.source !== "unmatched" || isAlwaysLogged(call.tool)) afterVerdict(env, engine.settings, judged);
  const { request, input, session, agent } = call;
  if ("command" in request)
    beginCall(env, engine, {
      session,
      agent,
      id,
      request,
      verdict,
      background: input.run_in_background === true || call.tool === "Monitor",
    });
  else if (WRITING_TOOLS.includes(call.tool)) closeEarlierCalls(env, call);
  // SessionStart does not fire in the session that installs the plugin.
  if (!engine.policy.user && !event.config) writeStarter(env);

  if (passed) return permissionReply("allow", "Passed once by the user");
  if (lost) return refuseLostAsk(event, call, own, judged);
  if (stops(verdict)) return permissionReply(verdict.decision, explain(judged));
  return verdict.decision === "allow" && "command" in call.request
    ? permissionReply("allow", "Approved by may-i")
    : undefined;
}
