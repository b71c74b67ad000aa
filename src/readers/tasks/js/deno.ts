// Reads the tasks of deno.json, and the scripts of the package.json beside it, which Deno falls back on.

import { join } from "../../../base/paths.ts";
import { oneOf } from "../../tokens.ts";
import type { TaskRunner } from "../../types.ts";
import { ABSENT, asList, chosenIn, field, hasOnly, isTable, TaskPlan, UNPARSED, withArguments } from "../plan.ts";
import { parseJsonc } from "./jsonc.ts";
import { PackageScripts } from "./npm.ts";

const isPlainKey = oneOf("command dependencies description");

export const deno: TaskRunner = {
  files: ["deno.json", "deno.jsonc", "package.json"],
  read({ path, text, root, name, args }, context) {
    const config = path.endsWith("/package.json") ? {} : parseJsonc(text);
    if (!isTable(config)) return UNPARSED;
    const manifestPath = join(root, "package.json");
    const manifest = parseJsonc(context.read(manifestPath) ?? "{}");
    if (!isTable(manifest)) return { kind: "unparsed", path: manifestPath };
    const tasks = field(config, "tasks");
    const plan = new TaskPlan();

    function visit(key: string, words: readonly string[]): void {
      if (!plan.enter(key)) return;
      const task = field(tasks, key);
      if (task === undefined) {
        plan.require(field(field(manifest, "scripts"), key) !== undefined, `the task ${key} is not found`);
        new PackageScripts(plan, context).add(manifest, root, key, words);
        return;
      }
      plan.require(hasOnly(task, isPlainKey), `${key} has a setting that is not understood`);
      for (const dependency of asList(field(task, "dependencies"))) visit(String(dependency), []);
      const command = isTable(task) ? (field(task, "command") ?? "") : task;
      plan.add(typeof command === "string" && command ? withArguments(command, words) : command);
    }

    const chosen = [tasks, field(manifest, "scripts")].flatMap((table) => chosenIn(table, name));
    for (const key of chosen) visit(key, args);
    return chosen.length > 0 ? plan.result : ABSENT;
  },
};
