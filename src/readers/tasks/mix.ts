// Reads the aliases of mix.exs, which may give a task such as `test` another body.

import { join } from "../../base/paths.ts";
import type { TaskContext, TaskRequest, TaskRunner } from "../types.ts";
import { ABSENT, normalise, TaskPlan, withArguments } from "./plan.ts";

const TOKEN = /"""[\s\S]*?"""|"(?:[^"\\]|\\[\s\S])*":?|#.*|[:@]?[\w.]+[?!]?:?|\n[ \t]*|\S/g;
const PLAIN_STRING = /^"((?:[^"\\#]|#(?!\{)|\\["\\])*)"$/;
/** Under `mix test`, these prepare the database that the tests write to anyway. */
const PREPARES_TESTS = /^(ecto\.(create|migrate|load)|ash\.setup)( --quiet| --skip-if-loaded)*$/;

const depthChange = (token: string): number => Number(/^[[({]$/.test(token)) - Number(/^[\])}]$/.test(token));

/** The tokens from `start` up to the comma or bracket that ends the value there, without line breaks. */
function valueAt(tokens: readonly string[], start: number): string[] {
  const value: string[] = [];
  for (let at = start, depth = 0; at < tokens.length; at++) {
    const token = tokens[at] as string;
    depth += depthChange(token);
    if (depth < 0 || (depth === 0 && (token === "," || token === "end"))) break;
    if (token[0] !== "\n") value.push(token);
  }
  return value;
}

/** The tokens of each function or attribute of that name: all up to the next line that is indented no further. */
function definitionsOf(tokens: readonly string[], name: string): string[][] {
  return [...tokens.keys()].flatMap((at) => {
    const indent = tokens[at] as string;
    const isFunction = /^defp?$/.test(tokens[at + 1] ?? "") && tokens[at + 2] === name;
    if (indent[0] !== "\n" || !(isFunction || (name[0] === "@" && tokens[at + 1] === name))) return [];
    const ends = (token: string, i: number): boolean =>
      i > at && token[0] === "\n" && token.length <= indent.length && tokens[i + 1]?.[0] !== "\n";
    const end = tokens.findIndex(ends);
    return [tokens.slice(at + 2, end < 0 ? undefined : end)];
  });
}

/** The code that makes the project's aliases: the setting's value, and what that names in the file. */
function aliasCode(tokens: readonly string[], plan: TaskPlan): string[][] {
  const code = [...tokens.keys()]
    .filter((at) => /^(aliases:|:aliases)$/.test(tokens[at] ?? ""))
    .map((at) => valueAt(tokens, tokens[at + 1] === "," ? at + 2 : at + 1));
  const seen = new Set<string>();
  for (const part of code) {
    if (!plan.afford(part.length)) break;
    for (const [at, token] of part.entries()) {
      if (seen.has(token) || part[at - 1] === "&" || !/^@?[\w.]+$/.test(token)) continue;
      seen.add(token);
      plan.require(!/^[A-Z].*([Aa]lias|eval_)/.test(token), "its aliases come from another file");
      if (plan.afford(tokens.length)) code.push(...definitionsOf(tokens, token));
    }
  }
  return code;
}

/** The entries of each definition of the alias. Undefined stands for one that is no plain string. */
function definitionsOfAlias(code: readonly string[][], name: string): (string | undefined)[][] {
  return code.flatMap((part) =>
    [...part.keys()].flatMap((at) => {
      const isKey = part[at] === `${name}:` || part[at] === `"${name}":`;
      const isInTuple =
        (part[at] === `:${name}` || (part[at] === `"${name}"` && part[at - 1] === ":")) && part[at + 1] === ",";
      if (!isKey && !isInTuple) return [];
      const entries = valueAt(part, at + (isKey ? 1 : 2)).filter((token) => !/^[[\],]$/.test(token));
      return [entries.map((entry) => PLAIN_STRING.exec(entry)?.[1]?.replace(/\\(.)/g, "$1"))];
    }),
  );
}

/** Adds the steps of the alias in the folder's mix.exs. Returns whether it has one of that name. */
function addAlias(plan: TaskPlan, text: string, folder: string, request: TaskRequest, isTest: boolean): boolean {
  const tokens = (`\n${normalise(text)}`.match(TOKEN) ?? []).filter((token) => token[0] !== "#");
  const code = aliasCode(tokens, plan);

  /** Inside an alias, its own name stands for the original task. */
  function expand(name: string, args: readonly string[], around: readonly string[]): boolean {
    const isOpen = !around.includes(name) && plan.afford(tokens.length * (around.length + 1));
    const definitions = isOpen ? definitionsOfAlias(code, name) : [];
    for (const entries of definitions)
      for (const [at, line] of entries.entries()) run(line, at === entries.length - 1 ? args : [], [...around, name]);
    return definitions.length > 0;
  }

  function run(line: string | undefined, args: readonly string[], around: readonly string[]): void {
    plan.require(line !== undefined, "its alias runs a function, or a task that is computed");
    // The call itself is judged as the original task.
    if (line === undefined || line === request.name) return;
    const [task = "", ...words] = line.split(" ");
    if (expand(task, [...words, ...args], around) || (isTest && PREPARES_TESTS.test(line))) return;
    const command = /^cmd [^-]/.test(line) ? words.join(" ") : `mix ${line}`;
    plan.run(withArguments(command, task === request.name ? [] : args), [], folder);
  }

  return expand(request.name, request.args, []);
}

/** The folders of an umbrella's applications, in each of which Mix runs the task again. */
function applications(text: string, root: string, context: TaskContext): string[] {
  const apps = /\bapps_path:\s*"([^"]*)"/.exec(text)?.[1];
  return apps === undefined ? [] : context.list(join(root, apps)).map(({ name }) => join(root, `${apps}/${name}`));
}

export const mix: TaskRunner = {
  files: ["mix.exs"],
  read(request, context) {
    const { text, root, name } = request;
    const plan = new TaskPlan();
    const isTest = name === "test" && (context.env("MIX_ENV") ?? "test") === "test";
    const textIn = (folder: string): string => (folder === root ? text : (context.read(join(folder, "mix.exs")) ?? ""));
    const folders = [root, ...applications(text, root, context)];
    const found = folders.map((folder) => addAlias(plan, textIn(folder), folder, request, isTest));
    return found.includes(true) || !plan.complete ? plan.result : ABSENT;
  },
};
