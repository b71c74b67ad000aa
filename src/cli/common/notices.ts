// What is wrong with the policies, for people.

import { describeProblem } from "../../policy/syntax/describe.ts";
import type { Problem } from "../../policy/syntax/nodes.ts";
import type { Engine } from "../../system/engine.ts";
import type { CliContext } from "./subcommand.ts";
import { shortPath } from "./trace.ts";

export const problemLines = (
  kind: "error" | "warning",
  problems: readonly Problem[],
  { paint }: CliContext,
): string[] =>
  problems.map((problem) => `${paint(kind === "error" ? "red" : "yellow", `${kind}:`)} ${describeProblem(problem)}`);

export const outdatedLines = (files: readonly string[], { paint, env }: CliContext): string[] =>
  files.map(
    (file) =>
      `${paint("yellow", "notice:")} ${shortPath(file, env)} is a version 1 policy. \`may-i migrate\` converts it.`,
  );

/** Lines to end a result with, if the policies behind it need attention. */
export function noticesOf({ problems, outdated }: Engine, context: CliContext): string[] {
  const lines = [...problemLines("error", problems, context), ...outdatedLines(outdated, context)];
  return lines.length > 0 ? ["", ...lines] : [];
}
