// What a make goal runs.
//
// The makefiles are evaluated as GNU make evaluates them, with the environment that it would have. `$(shell …)` is
// judged as a command, and its output may be a hole. A condition on a hole takes both branches, so a variable may
// have several definitions, and a recipe line gives one step for each. Every target counts as out of date.
// Invariant: whatever make may run is among the steps, or the result is partial.
//
//   ifeq ($(shell uname),Darwin)       `make test` judges `uname`,
//   FLAGS = -x                         then gives the steps `pytest -x` and `pytest`.
//   endif
//   test: ; pytest $(FLAGS)

import { below } from "../../../base/paths.ts";
import type { TaskContext, TaskRequest, TaskRunner } from "../../types.ts";
import { ABSENT, TaskPlan, unquote } from "../plan.ts";
import { arePlainFlags, assignVariable, parseAssignment } from "./assign.ts";
import { MakeBuild } from "./build.ts";
import { Expander, GLOBAL } from "./expand.ts";
import { MakeFolder } from "./files.ts";
import { Makefile } from "./makefile.ts";
import { makeWords, targetName } from "./text.ts";

/** Carries the command line's variables to each make that a recipe starts. */
const OVERRIDES = "MAKEOVERRIDES";

/** Sets the variables that make has before it reads a makefile. */
function start(expander: Expander, { args, names, root }: TaskRequest, context: TaskContext): void {
  const { plan, variables } = expander;
  const set = (name: string, text: string, exported?: boolean): void =>
    variables.update(name, undefined, () => ({ text, lazy: false, origin: "default", exported }));
  set("CURDIR", context.realPath(root));
  if (names.some(Boolean)) set("MAKECMDGOALS", names.join(" "));
  plan.require(!context.env("MAKEFILES"), "MAKEFILES is set");
  for (const name of ["MAKEFLAGS", "GNUMAKEFLAGS"])
    plan.require(arePlainFlags(context.env(name) ?? ""), `${name} is set`);

  const passed = context.env(OVERRIDES)?.match(/(?:\\.|\S)+/gs) ?? [];
  const words = [...new Set([...passed.map((word) => word.replace(/\\(.)/gs, "$1")), ...args.map(unquote)])];
  for (const word of words) {
    const assignment = parseAssignment(word);
    plan.require(assignment !== undefined, `${word} is not a variable`);
    if (!assignment) continue;
    assignVariable(expander, { ...assignment, modifiers: ["override", "export"] }, GLOBAL);
    variables.update(assignment.name, undefined, (own) => own && { ...own, origin: "command line" });
  }
  if (words.length > 0) set(OVERRIDES, words.map((word) => word.replace(/[\s\\]/g, "\\$&")).join(" "), true);
}

export const makeRunner: TaskRunner = {
  files: ["GNUmakefile", "makefile", "Makefile"],
  // Its built-in rules make `test` from `test.c` or `test.sh`, and fetch a makefile from version control.
  runsWithoutFile: (name, cwd, context) =>
    ["MAKEFILES", "MAKEFLAGS", "GNUMAKEFLAGS"].some((variable) => context.env(variable)) ||
    context.list(cwd).some((entry) => entry.name.startsWith(`${name}.`) || /^(RCS|SCCS)$|makefile/i.test(entry.name)),
  read(request, context) {
    const { name, path, root, text } = request;
    const plan = new TaskPlan();
    const expander = new Expander(new MakeFolder(root, context), context, plan);
    start(expander, request, context);
    const file = new Makefile(expander);
    file.read(targetName(below(root, path) ?? path), text);
    const build = new MakeBuild(file);

    // Make first brings the makefiles up to date, and then reads them again.
    for (const makefile of [...file.names]) plan.require(!build.remake(makefile), `make may first rewrite ${makefile}`);
    const goals = (name ? [name] : expander.expansions("$(.DEFAULT_GOAL)", GLOBAL).flatMap(makeWords)).map(targetName);
    if (plan.complete && !goals.some((goal) => build.knows(goal))) return ABSENT;
    for (const goal of goals) build.visit(goal);
    return plan.result;
  },
};
