// Reads the tasks of deno.json.

import { find, findUnescaped } from "../tokens.ts";
import type { TaskRunner } from "../types.ts";
import {
  ABSENT,
  chosenIn,
  field,
  hasOnly,
  isTable,
  listOf,
  parseTaskJson,
  TaskPlan,
  UNPARSED,
  withArguments,
} from "./plan.ts";

/** Drops comments and trailing commas. */
function toJson(text: string): string {
  const parts: string[] = [];
  for (let at = 0, end = 0; at < text.length; at = end) {
    const char = text[at] ?? "";
    if (text.startsWith("//", at)) end = find(text, "\n", at);
    else if (text.startsWith("/*", at)) end = find(text, "*/", at + 2) + 2;
    else {
      end = (char === '"' ? findUnescaped(text, '"', at + 1) : at) + 1;
      if ((char === "}" || char === "]") && parts.at(-1) === ",") parts.pop();
      if (char.trim()) parts.push(text.slice(at, end));
    }
  }
  return parts.join("");
}

export const deno: TaskRunner = {
  files: ["deno.json", "deno.jsonc"],
  read({ text, name, args }) {
    const config = parseTaskJson(toJson(text));
    if (!isTable(config)) return UNPARSED;
    const tasks = field(config, "tasks");
    const plan = new TaskPlan();

    function visit(key: string, words: readonly string[]): void {
      if (!plan.enter(key)) return;
      const task = field(tasks, key);
      plan.require(task !== undefined && hasOnly(task, (key) => /^(?:command|dependencies|description)$/.test(key)));
      for (const dependency of listOf(field(task, "dependencies"))) visit(String(dependency), []);
      const command = isTable(task) ? (field(task, "command") ?? "") : task;
      plan.add(typeof command === "string" && command ? withArguments(command, words) : command);
    }

    const chosen = chosenIn(tasks, name);
    for (const key of chosen) visit(key, args);
    return chosen.length > 0 ? plan.result : ABSENT;
  },
};
