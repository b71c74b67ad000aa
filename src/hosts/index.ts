// The hook: tells which host sent an event, and has that host's code answer it.
//
// A host's own code only translates. It turns the host's description of a call into a `HostCall` (calls.ts), hands that
// to `decideCall` (decide.ts), and puts the verdict in the form that the host reads. Claude Code, which has the most
// events, and OpenCode, which loads a plugin, have a folder each. Any other host is one file in adapters/.
//
// The invariant: only a host that is recognised gets an approval, and a failure never lets a write run silently.
//
// Example: Gemini's `run_shell_command {command: "rm -rf ~"}` is judged as Bash, and answered `{"decision":"deny"}`.

import type { Fields } from "../base/json.ts";
import { answerThrough } from "./adapters/adapter.ts";
import { codex } from "./adapters/codex.ts";
import { copilot } from "./adapters/copilot.ts";
import { gemini } from "./adapters/gemini.ts";
import { unknownHost } from "./adapters/unknown.ts";
import { answerClaudeCode, type Handlers, replyToFailure } from "./claude-code/index.ts";
import type { HookCall, HookResult } from "./hook-call.ts";
import { failureText, readPayload } from "./payload.ts";

/** The first that recognises an event answers it. What none does is Claude Code's. */
const ADAPTERS = [codex, gemini, copilot, unknownHost];

/** Nothing says who sent the input. Codex and Copilot stop at Claude Code's reply, but Gemini ignores it. */
const replyToUnreadable = ({ env }: HookCall, error: unknown): object | undefined =>
  env.GEMINI_SESSION_ID
    ? unknownHost.reply("deny", `may-i could not judge this call: ${failureText(error)}`)
    : replyToFailure("PreToolUse", {}, error, env);

const resultOf = (reply: object | undefined, isWorthCaching = false): HookResult => ({
  stdout: reply ? `${JSON.stringify(reply)}\n` : "",
  status: 0,
  isWorthCaching,
});

/** Never rejects: a failure is a reply too. `more` answers further events of Claude Code's. */
export async function answerEvent(call: HookCall, more: Handlers): Promise<HookResult> {
  let payload: Fields;
  try {
    payload = readPayload(call);
  } catch (error) {
    return resultOf(replyToUnreadable(call, error));
  }
  const adapter = ADAPTERS.find(({ recognises }) => recognises(payload, call.env));
  const { reply, isWorthCaching } = adapter
    ? answerThrough(adapter, payload, call)
    : await answerClaudeCode(payload, call, more);
  return resultOf(reply, isWorthCaching);
}
