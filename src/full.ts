// The entry of dist/full.cjs, which src/system/install/on-demand.ts loads for the command line and two hook events.

export { stop } from "./cli/hooks/stop.ts";
export { userPromptExpansion } from "./cli/hooks/user-prompt-expansion.ts";
export { main } from "./cli/main.ts";
