// The entry of dist/hook.cjs: Claude Code's hook, joined to the two events that the CLI answers.

import { answerEvent } from "./hosts/claude-code/index.ts";
import { loadFull } from "./system/install/on-demand.ts";
import type { Environment } from "./system/io/locations.ts";

export { warmUp } from "./hosts/claude-code/warm-up.ts";

/** Answers the event on stdin. Resolves to whether it judged a Bash command. */
export const runHook = (env: Environment, config?: string): Promise<boolean> =>
  answerEvent(env, config, [
    ["Stop", (event) => loadFull().stop(event)],
    ["UserPromptExpansion", (event) => loadFull().userPromptExpansion(event)],
  ]);
