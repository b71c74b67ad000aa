// Reads what Turborepo's and Nx's own settings add to a task: the tasks that it depends on, and Nx's commands.
// The packages' scripts of that name are read by the npm runner. Every project counts, whatever the filter.

import { absolute, below, clean, join } from "../../../base/paths.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import type { TaskContext, TaskResult, TaskRunner } from "../../types.ts";
import { ABSENT, asList, field, isTable, keysOf, TaskPlan } from "../plan.ts";
import { parseJsonc } from "./jsonc.ts";

const MAX_FOLDERS = 1500;
const NOT_PROJECTS = /^(\.|(node_modules|dist|coverage)$)/;

interface Settings {
  readonly folder: string;
  readonly name: string;
  readonly data: unknown;
}

/** The files of these names in the root and below it, but not in a package's own sources. */
function settingsBelow(root: string, names: readonly string[], plan: TaskPlan, context: TaskContext): Settings[] {
  const found: Settings[] = [];
  const folders = [root];
  for (const [index, folder] of folders.entries()) {
    plan.require(index < MAX_FOLDERS, "there are too many folders to search for projects");
    if (index >= MAX_FOLDERS) break;
    const entries = context.list(folder);
    const isPackage = folder !== root && entries.some(({ name }) => name === "package.json" || name === "project.json");
    for (const { name, type } of entries) {
      const path = join(folder, name);
      if (type === "directory" && !NOT_PROJECTS.test(name) && !(isPackage && name === "src")) folders.push(path);
      if (!names.includes(name)) continue;
      const data = parseJsonc(context.read(path) ?? "");
      plan.require(isTable(data), `${path} does not parse`);
      found.push({ folder, name, data });
    }
  }
  return found;
}

const inEveryPackage = (name: string): string => `npm run --workspaces --if-present ${quoteIfNeeded(name)}`;

const resultOf = (plan: TaskPlan): TaskResult => (plan.complete && plan.steps.length === 0 ? ABSENT : plan.result);

export const turbo: TaskRunner = {
  files: ["turbo.json", "turbo.jsonc"],
  read({ root, name }, context) {
    const plan = new TaskPlan();
    const withoutPackage = (task: unknown): string => String(task).replace(/^\^|^.*#/, "");
    const tables = settingsBelow(root, turbo.files, plan, context).map(
      ({ data }) => field(data, "tasks") ?? field(data, "pipeline"),
    );
    const wanted = new Set([name]);
    for (const task of wanted) {
      const entries = tables.flatMap((table) =>
        keysOf(table).flatMap((key) => (withoutPackage(key) === task ? [field(table, key)] : [])),
      );
      for (const other of entries.flatMap((entry) =>
        [field(entry, "dependsOn"), field(entry, "with")].flatMap(asList),
      )) {
        if (!String(other).startsWith("$") && plan.enter(String(other))) wanted.add(withoutPackage(other));
      }
      if (task !== name) plan.add(inEveryPackage(task));
    }
    return resultOf(plan);
  },
};

/** Adds the commands that one definition of a target may run, in each of its configurations. */
function addNxCommands(plan: TaskPlan, target: unknown, root: string, projects: readonly string[]): void {
  const configurations = field(target, "configurations");
  for (const own of [{}, ...keysOf(configurations).map((name) => field(configurations, name))]) {
    const options: Record<string, unknown> = Object.assign(
      { command: field(target, "command") },
      field(target, "options"),
      own,
    );
    if (typeof options.script === "string") plan.add(inEveryPackage(options.script));
    const exported = keysOf(options.env).map((name): [string, string] => [name, String(field(options.env, name))]);
    for (const entry of [options.command, options.commands].flatMap(asList)) {
      for (const project of projects) {
        const fill = (text: unknown): string =>
          String(text)
            .replaceAll("{projectRoot}", below(root, project) || ".")
            .replaceAll("{workspaceRoot}", ".");
        const script = fill([field(entry, "command") ?? entry, ...asList(options.args)].join(" "));
        plan.require(!/\{(args|options|projectName)\b/.test(script), "a command's template is not known beforehand");
        plan.run(script, exported, clean(absolute(root, fill(options.cwd ?? "."))));
      }
    }
  }
}

export const nx: TaskRunner = {
  files: ["nx.json"],
  read({ root, name }, context) {
    const plan = new TaskPlan();
    const files = settingsBelow(root, ["nx.json", "project.json", "package.json"], plan, context);
    const projects = [...new Set(files.map(({ folder }) => folder))];
    const wanted = new Set([name]);
    for (const task of wanted) {
      for (const { folder, name: file, data } of files) {
        const targets =
          field(data, "targetDefaults") ?? field(file === "package.json" ? field(data, "nx") : data, "targets");
        const target = field(targets, task);
        if (target === undefined || !plan.afford(projects.length)) continue;
        addNxCommands(plan, target, root, file === "nx.json" ? projects : [folder]);
        for (const dependency of asList(field(target, "dependsOn"))) {
          const other = String(field(dependency, "target") ?? dependency).replace(/^\^/, "");
          plan.require(!other.includes("*"), `it depends on ${other}`);
          // What comes before a colon may be a project.
          if (plan.enter(other)) wanted.add(other).add(other.replace(/^[^:]*:/, ""));
        }
      }
      if (task !== name) plan.add(inEveryPackage(task));
    }
    return resultOf(plan);
  },
};
