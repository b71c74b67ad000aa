// The package's entry for other hosts: loads a policy and judges commands. It neither logs nor notifies.

import { resolve } from "node:path";
import { FACT } from "./base/facts.ts";
import { unlessUnattended } from "./hosts/unattended.ts";
import type { Verdict } from "./judge/model/verdict.ts";
import type { Problem } from "./policy/syntax/nodes.ts";
import { openEngine } from "./system/engine.ts";

export interface PolicyOptions {
  /** Where the agent works, which decides the project. The process's own folder if absent. */
  readonly cwd?: string;
  /** A policy file to use in place of the user's. */
  readonly config?: string;
  /** `process.env` if absent. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

export interface CommandOptions {
  /** Where this command runs, if not in the policy's `cwd`. It does not change the project. */
  readonly cwd?: string;
  /** As `may-i eval --fact` takes them: ":ci", ":client/my-host", ":env=prod". */
  readonly facts?: readonly string[];
}

export interface Policy {
  /** Judges Bash text against the files and policies as they are now. It runs nothing, and never throws. */
  evaluate(command: string, options?: CommandOptions): Verdict;
  /** The errors in the policy files when they were last read. While there are any, nothing is allowed. */
  readonly problems: readonly Problem[];
}

/** The built-in policy, with the user's, their grants and the project's. */
export function loadPolicy(options?: PolicyOptions): Policy {
  const { env = process.env, config } = options ?? {};
  const project = resolve(options?.cwd ?? ".");
  const engine = openEngine({ env, cwd: process.cwd(), config, project });
  return {
    evaluate(command, given) {
      try {
        const { cwd = ".", facts = [] } = given ?? {};
        if (typeof command !== "string") throw new Error("the command is not a string");
        if (!facts.every((fact) => FACT.test(fact))) throw new Error("a fact is :key or :key=value");
        engine.forget();
        return unlessUnattended(engine.judge({ command, cwd: resolve(project, cwd), facts }), engine);
      } catch (error) {
        const reason = `Cannot judge: ${(error as Error).message}`;
        return unlessUnattended({ decision: "ask", source: "error", reason, trace: [] }, engine);
      }
    },
    get problems() {
      return engine.problems;
    },
  };
}
