// Reads devbox.json: the variables and the init hook, which come before whatever `devbox run` runs, and the scripts.

import { absolute } from "../../base/paths.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import type { TaskRunner } from "../types.ts";
import { parseJsonc } from "./js/jsonc.ts";
import { asList, field, isTable, keysOf, TaskPlan, UNPARSED, withArguments } from "./plan.ts";
import { envFileExports, runWith } from "./steps.ts";

export const devbox: TaskRunner = {
  files: ["devbox.json"],
  read({ text, root, name, args }, context) {
    const config = parseJsonc(text);
    if (!isTable(config)) return UNPARSED;
    const plan = new TaskPlan();
    plan.require(asList(field(config, "include")).length === 0, "it includes plugins, which have hooks of their own");

    const exported = new Map<string, string | undefined>();
    for (const file of asList(field(config, "env_from")).map(String)) {
      plan.require(file.endsWith(".env"), `it loads variables from ${file}`);
      for (const [key] of envFileExports(plan, context, absolute(root, file))) exported.set(key, undefined);
    }
    const env = field(config, "env");
    for (const key of keysOf(env)) {
      const value = String(field(env, key)).replace(/\$(?:\{(PWD|PATH)\}|(PWD|PATH)\b)/g, (_, braced, bare) =>
        (braced ?? bare) === "PWD" ? root : (context.env("PATH") ?? ""),
      );
      exported.set(key, value.includes("$") ? undefined : value);
    }

    const shell = field(config, "shell");
    const script = field(field(shell, "scripts"), name);
    // A name that is no script is a command.
    const command = name ? withArguments(quoteIfNeeded(name), args) : "";
    const body = script === undefined ? [command] : [withArguments("set --", args), ...asList(script)];
    const lines = [`DEVBOX_PROJECT_ROOT=${quoteIfNeeded(root)}`, ...asList(field(shell, "init_hook")), ...body];
    plan.require(lines.every((line) => typeof line === "string"));
    runWith(plan, lines.join("\n"), exported);
    return plan.result;
  },
};
