// The entry of dist/hook.cjs: every host's hook, joined to the two events of Claude Code's that the CLI answers.

import type { HookCall, HookResult } from "./hosts/hook-call.ts";
import { answerEvent } from "./hosts/index.ts";
import { loadFull } from "./system/install/on-demand.ts";
import { requireFreshProcess } from "./system/io/hook-run.ts";
import type { Environment } from "./system/io/locations.ts";

export { statusLine } from "./hosts/claude-code/statusline.ts";
export { warmUp } from "./hosts/claude-code/warm-up.ts";

/** The CLI takes the process for its own, and what it writes must not be written twice. */
function cli(env: Environment): ReturnType<typeof loadFull> {
  requireFreshProcess(env);
  return loadFull();
}

/** Answers one event, in a fresh process or in the resident. */
export const answerHook = (call: HookCall): Promise<HookResult> =>
  answerEvent(call, [
    ["Stop", (event) => cli(event.env).stop(event)],
    ["UserPromptExpansion", (event) => cli(event.env).userPromptExpansion(event)],
  ]);
