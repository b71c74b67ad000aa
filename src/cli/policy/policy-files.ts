// The policy files that `fmt`, `migrate` and `import` work on.

import { memoised } from "../../base/memo.ts";
import { frameOf, judge } from "../../judge/index.ts";
import { isListedAs } from "../../judge/match/patterns.ts";
import { type Assembled, assemble } from "../../policy/compile/assemble.ts";
import { compile } from "../../policy/compile/index.ts";
import { PolicyError } from "../../policy/syntax/nodes.ts";
import { openEngine } from "../../system/engine.ts";
import { builtInTable } from "../../system/install/installation.ts";
import { native } from "../../system/io/disk.ts";
import { readText, type TextFile } from "../../system/io/text-files.ts";
import { openMachine } from "../../system/machine/machine.ts";
import { filesLoaded } from "../../system/policy/files.ts";
import { configOf } from "../../system/policy/gather.ts";
import { type CliContext, UsageError } from "../common/subcommand.ts";

export interface PolicyFiles extends Assembled {
  /** The root first. */
  readonly files: readonly TextFile[];
}

/** Whether or not it exists. */
export function userConfig(context: CliContext): string {
  const file = configOf(context);
  if (!file) throw new UsageError("HOME is not set, so name your policy with --config");
  return native(file);
}

/** A policy with all that it loads. Throws at the first fault in their syntax. */
export function policyFiles(file: string, { env }: CliContext): PolicyFiles {
  const { disk, home } = openMachine(env);
  const names = new Map<string, string>();
  const textAt = memoised((real) => readText(names.get(real) ?? real));
  function open(name: string): TextFile {
    const real = disk.real(name);
    names.set(real, native(name));
    const text = textAt(real);
    if (!text.exists) throw new Error(`${name}: no such file`);
    return text;
  }
  const root = { owner: "user", file, home } as const;
  const policy = assemble(open(file), (pattern, from) => filesLoaded(disk, root, pattern, from.file).map(open));
  return { ...policy, files: policy.sources as readonly TextFile[] };
}

/** Throws the policy's first error. */
export function assertSound(nodes: Assembled["nodes"]): void {
  const [error] = compile(nodes, "user", builtInTable()).errors;
  if (error) throw new PolicyError(error);
}

/** Returns the project, a test for what the defaults approve there in the default mode, and one for the word lists. */
export function projectDefaults({ env, cwd, config }: CliContext) {
  const { project, policy, world } = openEngine({ env, cwd, config });
  // A policy that is broken for now says nothing about what the defaults cover.
  const sound = { ...policy, broken: undefined };
  const covers = (command: string): boolean =>
    judge(sound, world, { command, cwd: project ?? cwd, defaultsOnly: true }).decision === "allow";
  // Each look gets a fresh work budget.
  const isListed = (list: string, text: string): boolean =>
    isListedAs(list, text, frameOf(sound, world, { command: "", cwd }).context);
  return { project: project && native(project), covers, isListed };
}
