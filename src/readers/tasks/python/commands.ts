// Turns the commands of Python's runners into Bash. Most split a command into words and start no shell.

import { absolute, clean } from "../../../base/paths.ts";
import { ANY } from "../../../base/text/holes.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import type { TaskContext } from "../../types.ts";
import { asList, field, keysOf, type TaskPlan } from "../plan.ts";
import { type Exports, envFileExports } from "../steps.ts";

const WORD = /(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s'"\\])+|\S/gs;
const PART = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/gs;

/** The words of a command, as Python's shlex splits them. A list is words already. A lone quote becomes a hole. */
export function commandWords(command: unknown): string[] {
  if (Array.isArray(command)) return command.map((word) => (typeof word === "object" ? ANY : String(word)));
  if (typeof command !== "string") return [ANY];
  return (command.match(WORD) ?? []).map((word) =>
    /^['"\\]$/.test(word)
      ? ANY
      : word.replace(PART, (_, single, double, escaped) => single ?? escaped ?? double.replace(/\\(["\\])/g, "$1")),
  );
}

/** Some runners expand variables, patterns and `~` in a word, so those are left for the shell to expand. */
export function wordAsBash(word: string): string {
  if (/^[\w./*?~:@%+,-]+$/.test(word)) return word;
  return (
    word.replace(/\$\{\w+\}|\$\w+|\$|[^$]+/g, (part) => (/^\$./.test(part) ? `"${part}"` : quoteIfNeeded(part))) || "''"
  );
}

/** The command as Bash text in which no word is an operator. */
export const commandAsBash = (command: unknown): string => commandWords(command).map(wordAsBash).join(" ");

/** The table at a dotted path. */
export const tableAt = (table: unknown, path: string): unknown => path.split(".").reduce(field, table);

/** The variables of some env files and a table, on top of those that a caller has set. */
export function exportsFrom(
  { plan, context, root }: { plan: TaskPlan; context: TaskContext; root: string },
  inherited: Exports,
  table: unknown,
  files?: unknown,
): Exports {
  const paths = asList(files).map((file) => clean(absolute(root, String(field(file, "override") ?? file))));
  return new Map([
    ...inherited,
    ...paths.flatMap((path) => envFileExports(plan, context, path)),
    ...keysOf(table).map((name): [string, string] => {
      const value = field(table, name);
      return [name, typeof value === "object" || /[${]/.test(String(value)) ? ANY : String(value)];
    }),
  ]);
}
