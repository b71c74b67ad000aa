// Finds the environment variables whose values a PowerShell command prints.

import { oneOf } from "../tokens.ts";
import type { PowerShellCommand } from "./commands.ts";

const prints = oneOf("echo write write-output write-host write-information write-warning write-error");
const showsItems = oneOf("get-childitem gci ls dir get-item gi get-content gc cat type");
const narrows = oneOf("where-object where ? select-string sls findstr");
const keepsValues = oneOf("sort-object sort format-table ft format-list fl out-string out-host");

/** A word that is searched for stands for a variable whose name ends in it. */
const searched = (text: string): string[] =>
  (text.toUpperCase().match(/[A-Z_]{3,}/g) ?? []).map((word) => `ANY_${word}`);

/** The names of the variables whose values are in the command's output. `sought` are the words of the filters after it. */
export function printedBy({ words, input }: PowerShellCommand, sought: readonly string[] = []): string[] {
  const [head, ...args] = words;
  if (!head || words.some(({ text, bare }) => bare && text === ">")) return [];
  const name = head.text.toLowerCase();
  const texts = args.map(({ text }) => text);
  if (!head.bare) return args.every(({ text }) => text[0] !== "-") ? words.flatMap(({ holds = [] }) => holds) : [];
  if (input && narrows(name)) return printedBy(input, [...sought, ...texts]);
  if (input && (keepsValues(name) || prints(name))) return printedBy(input, sought);
  if (prints(name)) return args.flatMap(({ holds = [] }) => holds);
  if (!showsItems(name)) return [];
  return texts.flatMap((text) => {
    const item = /^env:[\\/]?(.*)/i.exec(text)?.[1];
    if (item === undefined) return [];
    return /^\w+$/.test(item) ? [item.toUpperCase()] : [item, ...sought].flatMap(searched);
  });
}
