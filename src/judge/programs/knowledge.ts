// Answers the shell's questions about programs, variables and places from the policy.

import { ANY, fromOutside, SECRET_VARIABLE } from "../../base/text/holes.ts";
import { type Truth, YES } from "../../base/truth.ts";
import { READERS } from "../../readers/index.ts";
import { TASK_RUNNERS } from "../../readers/tasks/index.ts";
import type { Host } from "../../shell/state/actions.ts";
import { holds } from "../match/folder-search.ts";
import { isIn, match } from "../match/patterns.ts";
import type { Court, Reach, Subject } from "../model/context.ts";
import { understand } from "./profile.ts";
import { selectPackages } from "./workspaces.ts";

export function hostOf(court: Court): Host {
  const { policy, world, settings } = court;
  const subject: Subject = { court, cwd: "/", remote: false };
  const isSecret = (target: Reach): Truth => isIn("secret", target, subject);
  return {
    world,
    readers: READERS,
    taskRunners: TASK_RUNNERS,
    watchesExpansions: [policy.user, policy.project, policy.grants].some((table) => table?.rules("env").length),
    profile: (call) => understand(court, call),
    variable(name, remote) {
      if (name === "HOME") return remote ? "/~" : (world.home ?? ANY);
      if (isIn("secret-variable", name, subject) === YES) return SECRET_VARIABLE;
      if (remote || (isIn("known-variable", name, subject) !== YES && !settings.safeVariables?.includes(name)))
        return ANY;
      const value = world.env(name);
      // The shell's start-up files may set what the hook's environment lacks.
      return value === undefined ? (name === "TMPDIR" ? undefined : ANY) : fromOutside(value);
    },
    isSecret(target: Reach) {
      const takesAll = target.recursive && !target.tracked && !target.patterns;
      return isSecret(target) === YES || (!!takesAll && holds(target, subject, isSecret) === YES);
    },
    isTrusted: (target) => isIn("trusted-program", target, subject) === YES,
    isRoutine: (task) =>
      policy.builtIn.rules("task").some((rule) => !rule.guard && match(rule.subject, task, subject) === YES),
    packages: (cwd, filters) => selectPackages(world, cwd, filters),
  };
}
