// Reads the tasks of a Taskfile.

import { ANY } from "../../base/text/holes.ts";
import { oneOf } from "../tokens.ts";
import type { TaskRunner } from "../types.ts";
import { ABSENT, aliasesIn, field, hasOnly, isTable, keysOf, listOf, TaskPlan, UNPARSED, unquote } from "./plan.ts";
import { parseYaml } from "./yaml.ts";

type Variables = Map<string, string>;

const isPlainSection = oneOf("version tasks vars env output method silent run interval set shopt");
const isPlainKey = oneOf(`cmds cmd deps desc summary label aliases dir vars env sources generates status preconditions
  method silent internal interactive prefix ignore_error run platforms prompt requires set shopt`);
const isPlainStep = oneOf("cmd task vars defer silent ignore_error platforms set shopt");

export const task: TaskRunner = {
  files: ["", ".dist"].flatMap((dist) =>
    ["Taskfile", "taskfile"].flatMap((stem) => [`${stem}${dist}.yml`, `${stem}${dist}.yaml`]),
  ),
  read({ text, name, args }) {
    const file = parseYaml(text);
    if (!isTable(file)) return UNPARSED;
    const tasks = field(file, "tasks");
    const names = keysOf(tasks);
    const aliases = aliasesIn(tasks, "aliases");
    const plan = new TaskPlan();
    plan.require(hasOnly(file, isPlainSection));

    const render = (template: string, scope: Variables): string =>
      template.replace(/\{\{ *\.(\w+) *\}\}|\{\{[^{}]*\}\}|\{\{/g, (_, variable?: string) => {
        const value = scope.get(variable ?? "") ?? ANY;
        return plan.afford(value.length) ? value : ANY;
      });

    /** Adds a table's variables to `scope`, and returns them. Those given by `sh` run a command. */
    function define(table: unknown, scope: Variables, directory?: string): Variables {
      const defined: Variables = new Map();
      for (const [key, value] of Object.entries(isTable(table) ? table : {})) {
        const command = field(value, "sh");
        if (!plan.afford(typeof value === "string" ? value.length : 0)) break;
        if (command !== undefined)
          plan.run(typeof command === "string" ? render(command, scope) : command, environment, directory);
        defined.set(key, typeof value === "string" ? render(value, scope) : ANY);
        scope.set(key, defined.get(key) ?? ANY);
      }
      return defined;
    }

    function visit(wanted: string, given: Variables): void {
      const key = field(tasks, wanted) === undefined ? (aliases.get(wanted) ?? wanted) : wanted;
      if (!plan.afford(globals.size + environment.size + JSON.stringify([...given]).length)) return;
      if (!plan.enter(JSON.stringify([key, ...given]))) return;
      const body = field(tasks, key);
      plan.require(body !== undefined && hasOnly(body, isPlainKey));
      const scope: Variables = new Map([...globals, ["TASK", key], ...given]);
      const dir = field(body, "dir");
      const directory = typeof dir === "string" ? render(dir, scope) : undefined;
      define(field(body, "vars"), scope, directory);
      plan.require(typeof dir !== "string" || render(dir, scope) === directory);
      const exported = new Map([...environment, ...define(field(body, "env"), new Map(scope), directory)]);

      const run = (script: unknown): void => {
        const fits = typeof script === "string" && plan.afford(script.length);
        plan.run(fits ? render(script, scope) : undefined, exported, directory);
      };
      const step = (entry: unknown): void => {
        const other = field(entry, "task");
        plan.require(hasOnly(entry, isPlainStep));
        if (field(entry, "defer") !== undefined) step(field(entry, "defer"));
        if (typeof other === "string" && plan.afford(scope.size)) {
          visit(render(other, scope), define(field(entry, "vars"), new Map(scope), directory));
        }
        if (!isTable(entry) || field(entry, "cmd") !== undefined) run(field(entry, "cmd") ?? entry);
      };

      for (const dependency of listOf(field(body, "deps")))
        step(isTable(dependency) ? dependency : { task: dependency });
      for (const check of listOf(field(body, "preconditions"))) run(field(check, "sh") ?? check);
      for (const check of listOf(field(body, "status"))) run(check);
      for (const entry of isTable(body) ? [...listOf(body.cmds), ...listOf(body.cmd)] : listOf(body)) step(entry);
    }

    const wanted = name || "default";
    if (field(tasks, wanted) === undefined && !aliases.has(wanted)) {
      return field(file, "includes") !== undefined || names.some((key) => key.includes("*"))
        ? { kind: "partial", steps: [] }
        : ABSENT;
    }
    const dashes = args.includes("--") ? args.indexOf("--") : args.length;
    const words = args.slice(0, dashes).map(unquote);
    const globals: Variables = new Map([["CLI_ARGS", args.slice(dashes + 1).join(" ")]]);
    const environment: Variables = new Map();
    for (const [key, value] of define(field(file, "env"), globals)) environment.set(key, value);
    define(field(file, "vars"), globals);
    // A variable from the command line also changes those that are built from it.
    plan.require(!words.some((word) => word.includes("=") || word.startsWith("-")));
    for (const key of [wanted, ...words.filter((word) => !word.includes("="))]) visit(key, new Map());
    return plan.result;
  },
};
