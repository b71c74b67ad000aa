// Reads the tasks of mise.toml.

import { ANY } from "../../base/text/holes.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { oneOf } from "../tokens.ts";
import type { TaskRunner } from "../types.ts";
import {
  ABSENT,
  aliasesIn,
  field,
  hasOnly,
  isShellRecipe,
  isTable,
  keysOf,
  listOf,
  matching,
  TaskPlan,
  UNPARSED,
  withArguments,
} from "./plan.ts";
import { parseToml } from "./toml.ts";

const isPlainSection = oneOf("tasks tools env vars settings min_version");
const isPlainSetting = oneOf("experimental lockfile jobs task_output idiomatic_version_file_enable_tools");
const isPlainKey = oneOf(`run run_windows file depends depends_post wait_for env dir alias description hide sources
  outputs quiet silent raw confirm tools timeout`);

/** Templates can run commands, so their text is unknown. */
const render = (text: string): string => text.replace(/\{\{[^{}]*\}\}|\{[{%#]/g, ANY);

function variables(table: unknown, plan: TaskPlan): [string, string][] {
  // `_` loads files, sources scripts and extends PATH.
  plan.require(table === undefined || (isTable(table) && !("_" in table)));
  return Object.entries(isTable(table) ? table : {})
    .filter(([name]) => name !== "_")
    .map(([name, value]) => {
      const text = typeof value === "string" ? render(value) : ANY;
      plan.require(!text.includes(ANY));
      return [name, text];
    });
}

export const mise: TaskRunner = {
  files: ["mise.toml", ".mise.toml"],
  read({ text, name, args }, context) {
    const config = parseToml(text);
    if (!config) return UNPARSED;
    const tasks = field(config, "tasks");
    const names = keysOf(tasks);
    const aliases = aliasesIn(tasks, "alias");
    const plan = new TaskPlan();
    const shared = variables(field(config, "env"), plan);
    plan.require(hasOnly(config, isPlainSection) && hasOnly(field(config, "settings"), isPlainSetting));
    plan.require(!/\bexec\s*\(|postinstall/.test(text));

    function call(line: unknown, words: readonly string[] = []): void {
      if (typeof line !== "string" || !plan.afford(line.includes("*") ? text.length : 0)) plan.require(false);
      else {
        const [pattern = "", ...rest] = line.trim().split(/\s+/);
        // A pattern also matches tasks that are files of their own.
        plan.require(!/[*?{['"]/.test(line));
        for (const key of matching(pattern, names)) visit(key, [...rest.map(quoteIfNeeded), ...words]);
      }
    }

    function visit(wanted: string, words: readonly string[]): void {
      const key = field(tasks, wanted) === undefined ? (aliases.get(wanted) ?? wanted) : wanted;
      if (!plan.enter(JSON.stringify([key, words]))) return;
      const task = field(tasks, key);
      plan.require(task !== undefined && hasOnly(task, isPlainKey) && field(task, "run_windows") === undefined);
      const exported = [...shared, ...variables(field(task, "env"), plan)];
      const dir = field(task, "dir");
      const file = field(task, "file");
      const entries = listOf(isTable(task) ? field(task, "run") : task);
      if (!plan.afford(exported.length + entries.length)) return;
      if (typeof file === "string") entries.push(quoteIfNeeded(file.startsWith("/") ? file : `./${file}`));

      for (const dependency of listOf(field(task, "depends"))) call(dependency);
      for (const [index, entry] of entries.entries()) {
        if (typeof entry !== "string") {
          plan.require(isTable(entry) && hasOnly(entry, (key) => key === "task" || key === "tasks"));
          for (const other of listOf(field(entry, "task") ?? field(entry, "tasks"))) call(other);
        } else if (!isShellRecipe(entry.trimStart(), context)) plan.require(false);
        else {
          const isScript = entry.trimStart().startsWith("#!");
          const script = isScript || index < entries.length - 1 ? render(entry) : withArguments(render(entry), words);
          plan.require(!isScript || words.length === 0);
          plan.run(
            script,
            exported,
            typeof dir === "string" ? render(dir.replace(/^\{\{ ?config_root ?\}\}/, ".")) : undefined,
          );
        }
      }
      for (const dependency of listOf(field(task, "depends_post"))) call(dependency);
    }

    const wanted = name || "default";
    if (!matching(wanted, names).some((key) => field(tasks, key) !== undefined || aliases.has(key))) return ABSENT;
    // `:::` starts another task.
    plan.require(!args.some((word) => word.includes(":::")));
    call(wanted, args[0] === "--" ? args.slice(1) : args);
    return plan.result;
  },
};
