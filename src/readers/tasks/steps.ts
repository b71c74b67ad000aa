// Helps runners to list steps: the variables that they export, as Bash text for the policy to judge, and repeats.

import { ANY, derivedFrom, isInert, SEGMENT, TOKEN } from "../../base/text/holes.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import type { TaskContext, TaskResult, TaskStep } from "../types.ts";
import type { TaskPlan } from "./plan.ts";

/** A value of undefined comes from an env file, and is kept out of the text because it may be a secret. */
export type Exports = ReadonlyMap<string, string | undefined>;

/** A project's ordinary env files, as opposed to those of a deployment. */
const ORDINARY_ENV_FILE = /(^|\/)\.env(\.(test|testing|ci|dev|development|example|defaults?))?(\.local)?$/;

/** Stands for a command's unknown output, which unlike a template that was not understood hides no part of the task. */
export const UNKNOWN_OUTPUT = TOKEN + SEGMENT + TOKEN;

/** The step, marked as one whose holes are pasted values if it has such output in it. */
export const withOutputPasted = (step: TaskStep): TaskStep =>
  step.script.includes(UNKNOWN_OUTPUT)
    ? { ...step, script: step.script.replaceAll(UNKNOWN_OUTPUT, ANY), pasted: true }
    : step;

function valueText(name: string, value: string | undefined): string {
  if (value === undefined) return `"$${name}"`;
  // An unknown value is still only a value, while a hole in the text could be any code.
  return !isInert(value) && derivedFrom(value) === ANY ? '"$unknown_value"' : quoteIfNeeded(value);
}

/** Adds the script to the plan, after a line for each variable. */
export function runWith(plan: TaskPlan, script: string, exported: Exports, directory?: string): void {
  if (!script.trim()) return;
  const valid = [...exported].filter(([name]) => /^[A-Za-z_]\w*$/.test(name));
  plan.require(valid.length === exported.size, "it sets a variable with an unusual name");
  const lines = valid.map(([name, value]) => `export ${name}=${valueText(name, value)}\n`);
  const before = plan.steps.length;
  plan.run(lines.join("") + script, [], directory);
  const step = plan.steps[before];
  if (step) plan.steps[before] = withOutputPasted(step);
}

/** The variables that an env file sets, without their values. None if the file is missing. */
export function envFileExports(plan: TaskPlan, context: TaskContext, path: string): [string, undefined][] {
  const text = context.read(path);
  if (text === undefined) return [];
  plan.require(ORDINARY_ENV_FILE.test(path), `it loads variables from ${path}`);
  return [...text.matchAll(/^[^\S\n]*(?:export[ \t]+)?([A-Za-z_]\w*)[ \t]*[=:]/gm)].map(([, name = ""]) => [
    name,
    undefined,
  ]);
}

/** The result with each step only once, for a runner that lists several ways in which a task may run. */
export function withoutRepeats(result: TaskResult): TaskResult {
  if (!("steps" in result)) return result;
  return { ...result, steps: [...new Map(result.steps.map((step) => [JSON.stringify(step), step])).values()] };
}
