// Loads every policy afresh, with its checks, warnings and sources, for the subcommands that examine or change one.

import { readFileSync } from "node:fs";
import { absolute, clean } from "../../base/paths.ts";
import type { PolicySet } from "../../judge/model/request.ts";
import type { Check } from "../../policy/compile/checks.ts";
import type { Problem } from "../../policy/syntax/nodes.ts";
import { DIST } from "../install/installation.ts";
import { openMachine } from "../machine/machine.ts";
import { projectsFolders } from "./added-folders.ts";
import { type CompiledPolicy, compilePolicy, type Substitutes } from "./compile.ts";
import {
  configOf,
  type Loading,
  type Parts,
  personalParts,
  policyOf,
  presentLayers,
  projectOf,
  projectPart,
  startIn,
  type Whereabouts,
} from "./gather.ts";

export interface LoadOptions extends Whereabouts {
  /** Text to try in place of a file, which need not exist, by its path. */
  readonly substitute?: Substitutes;
  /** Loads the project's policy as it would be once trusted, with what it loads from outside the project. */
  readonly trusting?: boolean;
}

/** `user`, `grants` and `project` each have their own `sources`, `outdated`, `checks`, `problems` and `hash`. */
export interface Policies extends Parts<CompiledPolicy> {
  readonly policy: PolicySet;
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly checks: readonly Check[];
  readonly outdated: readonly string[];
  /** The user's policy file, whether or not it exists. */
  readonly config: string | undefined;
  /** The project's folder. */
  readonly root: string | undefined;
  /** The folders that the project's settings add, trusted or not. */
  readonly folders: readonly string[];
}

export function loadPolicies(options: LoadOptions): Policies {
  const machine = openMachine(options.env);
  const given = Object.entries(options.substitute ?? {});
  const substitutes = Object.fromEntries(given.map(([file, text]) => [clean(absolute(options.cwd, file)), text]));
  const loading: Loading<CompiledPolicy> = {
    load: (root) => compilePolicy(machine.disk, root, substitutes),
    expected: Object.keys(substitutes),
    trusting: options.trusting,
  };
  const root = projectOf(machine, options);
  const start = startIn(machine, options, root);
  const parts = { ...personalParts(machine, options, loading), ...projectPart(machine, options, start, loading) };
  const all = presentLayers(parts);
  return {
    user: parts.user,
    grants: parts.grants,
    project: parts.project,
    policy: policyOf(parts),
    problems: all.flatMap(({ problems }) => problems),
    warnings: all.flatMap(({ warnings }) => warnings),
    checks: all.flatMap(({ checks }) => checks),
    outdated: all.flatMap(({ outdated }) => outdated),
    config: configOf(options),
    root,
    folders: projectsFolders(machine, start),
  };
}

export const builtInChecks = (): Check[] => JSON.parse(readFileSync(`${DIST}/checks.json`, "utf8")).checks;
