// PreToolUse: judges a call before it runs. It approves only shell commands; for other tools it only tightens.

import { stops, type Verdict } from "../../../judge/model/verdict.ts";
import type { Judged } from "../../../system/log/record.ts";
import { writeStarter } from "../../../system/policy/starter.ts";
import { closeEarlierCalls } from "../../../system/undo/index.ts";
import { decideCall } from "../../decide.ts";
import { explain, permissionReply } from "../../messages.ts";
import { barToPass } from "../../passes.ts";
import { optionalText } from "../../payload.ts";
import { isAlwaysLogged, judgeToolCall, type ToolCall, toolCallOf, WRITING_TOOLS } from "../call.ts";
import type { HookEvent, Reply } from "../event.ts";
import { inPlaceOfAsk, whyAskIsLost } from "../lost-ask.ts";

/** The user sees only the first line of a denial, so the ways to go on are a message of their own too. */
function refuseLostAsk(event: HookEvent, call: ToolCall, ask: Verdict, judged: Judged): Reply {
  const ways = [
    ...(barToPass(event.engine, call, ask) ? [] : ["type /may-i allow --once"]),
    "change to a permission mode that prompts (Shift+Tab)",
    "do it yourself",
  ].join(", or ");
  return {
    ...permissionReply("deny", `${explain(judged)}\nTell the user: to go on with this very call, ${ways}.`),
    systemMessage: `may-i refused a call that Claude Code would not have asked you about. To go on, ${ways}.`,
  };
}

export function preToolUse(event: HookEvent): Reply | undefined {
  const { env, engine, mode } = event;
  const call = toolCallOf(event);
  const { tool, input } = call;
  const id = optionalText(event.payload, "tool_use_id");
  const background = input.run_in_background === true || tool === "Monitor";
  const { judged, isPassed, lostAsk } = decideCall(
    env,
    engine,
    { ...call, id, mode, background },
    {
      judge: () => judgeToolCall(event, call),
      inPlaceOfAsk(ask) {
        const cause = whyAskIsLost(event, call, ask);
        return cause ? inPlaceOfAsk(ask, mode, cause) : undefined;
      },
      takesNoPass: Boolean(input.dangerouslyDisableSandbox),
      isMinor: !isAlwaysLogged(tool),
      isSequential: true,
    },
  );
  const { verdict } = judged;
  if (WRITING_TOOLS.includes(tool)) closeEarlierCalls(env, call);
  // SessionStart does not fire in the session that installs the plugin.
  if (!engine.policy.user && !event.config) writeStarter(env);

  if (isPassed) return permissionReply("allow", "Passed once by the user");
  if (lostAsk) return refuseLostAsk(event, call, lostAsk, judged);
  if (stops(verdict)) return permissionReply(verdict.decision, explain(judged));
  return verdict.decision === "allow" && "command" in call.request
    ? permissionReply("allow", "Approved by may-i")
    : undefined;
}
