// The entry of dist/hook.cjs: Claude Code's hook, joined to the two events that the CLI answers.

import { stop } from "./cli/hooks/stop.ts";
import { userPromptExpansion } from "./cli/hooks/user-prompt-expansion.ts";
import { answerEvent } from "./hosts/claude-code/index.ts";
import type { Environment } from "./system/io/locations.ts";

export { warmUp } from "./hosts/claude-code/warm-up.ts";

export const runHook = (env: Environment, config?: string): Promise<boolean> =>
  answerEvent(env, config, [
    ["Stop", stop],
    ["UserPromptExpansion", userPromptExpansion],
  ]);
