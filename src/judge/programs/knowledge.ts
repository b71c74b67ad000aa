// Answers the shell's questions about programs, variables and places from the policy.

import { LimitError } from "../../base/limits.ts";
import { ANY, fromOutside, SECRET_VARIABLE } from "../../base/text/holes.ts";
import { NO, type Truth, YES } from "../../base/truth.ts";
import type { Pattern } from "../../policy/model.ts";
import { readersWith } from "../../readers/index.ts";
import { runnerNamed } from "../../readers/tasks/index.ts";
import { npm } from "../../readers/tasks/js/npm.ts";
import type { Knowledge } from "../../shell/state/actions.ts";
import { searchFolder } from "../match/folder-search.ts";
import { isIn, match } from "../match/patterns.ts";
import { freshMatchState, type JudgeContext, type MatchState, type PathExtent } from "../model/context.ts";
import { analyseCall } from "./profile.ts";
import { selectPackages } from "./workspaces.ts";

/** The words of a list that holds only plain texts. */
function textsOf(list: Pattern | undefined): readonly string[] {
  if (typeof list === "string") return [list];
  return list?.t === "set" ? list.texts : [];
}

/** What the interpreter may ask during the first pass. */
export function knowledgeFrom(context: JudgeContext): Knowledge {
  const { policy, world, settings } = context;
  const state: MatchState = { context, cwd: "/", remote: false };
  const isSecret = (target: PathExtent): Truth => isIn("secret", target, state);
  return {
    world,
    readers: readersWith((list, word) => isIn(list, word, state) === YES),
    // Most tasks are npm's, which the hook then reads without loading the other runners.
    taskRunner: (name) => (name === "npm" ? npm : runnerNamed(name)),
    get installFolders() {
      return textsOf(policy.builtIn.place("install-folder"));
    },
    watchesExpansions: [policy.user, policy.project, policy.grants].some((table) => table?.rules("env").length),
    profile: (call) => analyseCall(context, call),
    variable(name, remote) {
      if (name === "HOME") return remote ? "/~" : (world.home ?? ANY);
      if (isIn("secret-variable", name, state) === YES) return SECRET_VARIABLE;
      if (remote || (isIn("known-variable", name, state) !== YES && !settings.safeVariables?.includes(name)))
        return ANY;
      const value = world.env(name);
      // The shell's start-up files may set what the hook's environment lacks.
      return value === undefined ? (name === "TMPDIR" ? undefined : ANY) : fromOutside(value);
    },
    isSecret(target: PathExtent) {
      const takesAll = target.recursive && !target.tracked && !target.patterns;
      if (isSecret(target) === YES) return true;
      const search = freshMatchState(state);
      if (takesAll && searchFolder(target, search, isSecret) === YES) return true;
      // Content that was not checked must not pass for harmless.
      if (search.cutShort) throw new LimitError("folder search");
      return false;
    },
    addCheckout(path) {
      context.newCheckouts = [...(context.newCheckouts ?? []), path];
    },
    mayLoad(language, path, rest) {
      const holds = (list: string, text: string): boolean =>
        !!policy.builtIn.place(`${language}-${list}`) && isIn(`${language}-${list}`, text, state) !== NO;
      return holds("module", path) && (holds("library", path) || holds("loads", rest?.split("/")[0] ?? ""));
    },
    isListed: (list, text) => isIn(list, text, state) === YES,
    isTrusted: (target) => isIn("trusted-program", target, state) === YES,
    isShell: (program) => isIn("script-shell", program, state) === YES,
    runnerSettings: (name) => ({
      files: textsOf(policy.builtIn.place(`${name}-settings-file`)),
      risky: textsOf(policy.builtIn.place(`${name}-risky-setting`)),
    }),
    isRoutine: (task) =>
      policy.builtIn.rules("task").some((rule) => !rule.guard && match(rule.subject, task, state) === YES),
    packages: (cwd, filters) => selectPackages(world, cwd, filters),
  };
}
