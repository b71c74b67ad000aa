// What a just recipe runs.
//
// The justfile is loaded with its imports and modules, and its expressions are evaluated as just evaluates them.
// A command in backticks is judged, and its output may be a hole. A condition that cannot be decided takes both
// branches, so a line may give several steps.
// Invariant: whatever just may run is among the steps, or the result is partial.
//
//   test: (run "unit")                 `just test` gives the steps
//   run kind:                          `cargo test unit -q` and `cargo test unit`.
//     cargo test {{kind}} {{ if os() == "linux" { "-q" } else { "" } }}

import { absolute, clean, join, parentOf, upwards } from "../../../base/paths.ts";
import type { TaskContext, TaskRequest, TaskResult, TaskRunner } from "../../types.ts";
import { Choices } from "../choices.ts";
import { ABSENT, TaskPlan, unquote } from "../plan.ts";
import { isJustfileName, JustModule } from "./module.ts";
import { JustRecipes } from "./recipes.ts";

/** Variables that stand for options which choose other files or commands. */
const STEERING = ["JUSTFILE", "WORKING_DIRECTORY", "DOTENV_COMMAND", "DOTENV_PATH", "DOTENV_FILENAME", "SHELL"];

/** Reads the nearest justfile at or above the folder. */
function readFrom(folder: string, request: TaskRequest, context: TaskContext): TaskResult {
  for (const root of upwards(folder)) {
    const entry = context.list(root).find(({ name }) => isJustfileName(name));
    if (!entry) continue;
    const path = join(root, entry.name);
    return read({ ...request, root, path, text: context.read(path) ?? "" }, context);
  }
  return ABSENT;
}

function read(request: TaskRequest, context: TaskContext): TaskResult {
  const { name, args, path, text, cwd } = request;
  // `just docs/build` looks for the justfile in docs.
  const folder = name.slice(0, name.lastIndexOf("/") + 1);
  if (folder) return readFrom(clean(absolute(cwd, folder)), { ...request, name: name.slice(folder.length) }, context);

  const plan = new TaskPlan();
  for (const option of STEERING) plan.require(context.env(`JUST_${option}`) === undefined, `JUST_${option} is set`);
  const root = new JustModule(clean(path), text, context, plan);
  const [first = root.defaults[0] ?? ""] = name.split("::").filter(Boolean);
  if (plan.complete && ![root.recipes, root.aliases, root.modules].some((table) => table.has(first))) {
    const fallsBack = root.has("fallback") && parentOf(root.path) !== "/";
    return fallsBack ? readFrom(parentOf(parentOf(root.path)), request, context) : ABSENT;
  }

  const systems = context.env("OS") === "Windows_NT" ? ["windows"] : ["linux", "macos"];
  const recipes = new JustRecipes(root, { plan, choices: new Choices(plan), context, cwd, systems });
  // Words that a recipe does not take name further recipes.
  let words = recipes.invoke(root, name ? [name, ...args.map(unquote)] : []);
  while (words.length > 0 && plan.afford(words.length)) words = recipes.invoke(root, words);
  return plan.result;
}

export const just: TaskRunner = {
  files: ["justfile", ".justfile"],
  ignoresCase: true,
  read,
  runsWithoutFile: (_name, _cwd, context) => context.env("JUST_JUSTFILE") !== undefined,
};
