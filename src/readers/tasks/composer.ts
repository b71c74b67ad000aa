// Reads the scripts of composer.json.

import type { TaskRunner } from "../types.ts";
import { ABSENT, asList, field, isTable, parseTaskJson, TaskPlan, UNPARSED, unquote, withArguments } from "./plan.ts";

export const composer: TaskRunner = {
  files: ["composer.json"],
  read({ text, name, args }) {
    const manifest = parseTaskJson(text);
    if (!isTable(manifest)) return UNPARSED;
    const scripts = field(manifest, "scripts");
    if (field(scripts, name) === undefined) return ABSENT;
    const plan = new TaskPlan();
    const exported = new Map<string, string>();

    function visit(key: string, words: readonly string[]): void {
      // What `@putenv` set in between may change what a second call does.
      if (!plan.enter(JSON.stringify([key, words, exported.size]))) return;
      plan.require(field(scripts, key) !== undefined);
      for (const entry of asList(field(scripts, key))) {
        if (!plan.afford(String(entry).length + words.join(" ").length)) return;
        if (typeof entry === "string")
          run(entry.replace(" @no_additional_args", ""), entry.includes("@no_additional_args") ? [] : words);
        else plan.require(false);
      }
    }

    function run(entry: string, words: readonly string[]): void {
      const line = entry.includes("@additional_args")
        ? entry.split("@additional_args", 2).join(words.join(" "))
        : withArguments(entry, words);
      plan.require(entry.split("@additional_args").length <= 2);
      const [head = "", ...rest] = line.split(" ");
      if (entry === "Composer\\Config::disableProcessTimeout") return;
      if (head === "@putenv") {
        const [variable = "", ...value] = entry.slice(head.length + 1).split("=");
        plan.require(!exported.has(variable));
        exported.set(variable, value.join("="));
      } else if (head === "@php" || head === "@composer") plan.run(line.slice(1), exported);
      else if (head.startsWith("@")) visit(head.slice(1), rest);
      // A static method or a command class is PHP code.
      else if (!entry.includes(" ") && /::|\\/.test(entry)) plan.require(false);
      else plan.run(line, exported);
    }

    for (const event of ["init", "command", "pre-command-run"])
      if (field(scripts, event) !== undefined) visit(event, []);
    visit(name, unquote(args[0] ?? "") === "--" ? args.slice(1) : args);
    return plan.result;
  },
};
