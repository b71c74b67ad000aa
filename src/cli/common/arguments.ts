// Splits a command line into a subcommand's options and operands.

import { didYouMean } from "../../policy/syntax/problem.ts";
import { type Arguments, type Subcommand, UsageError } from "./subcommand.ts";

const COMMON = ["json", "config=", "help", "version"];
const SHORT: Readonly<Record<string, string>> = { "-h": "--help", "-V": "--version" };

/** `--name` and `--name=value` as their parts, or undefined for an operand. */
function optionIn(word: string, subcommand?: Subcommand): { name: string; value?: string } | undefined {
  const [, name, value] = /^(-[^=]+)(?:=(.*))?$/s.exec(word) ?? [];
  return name === undefined ? undefined : { name: subcommand?.short?.[name] ?? SHORT[name] ?? name, value };
}

/** Whether the words after a command's first are ours, as in `eval 'git status' --json` but not `eval ls -l`. */
function areOurs(first: string, rest: readonly string[], known: readonly string[]): boolean {
  if (/\s/.test(first)) return true;
  for (let index = 0; index < rest.length; index++) {
    const { name = "", value } = optionIn(rest[index] as string) ?? {};
    if (name === "--help" || name === "--version") return false;
    if (known.includes(`${name}=`)) index += value === undefined ? 1 : 0;
    else if (!known.includes(name)) return false;
  }
  return true;
}

/** Without a subcommand, only the common options are known, and they end at the first operand. */
export function parseArguments(words: readonly string[], subcommand?: Subcommand): Arguments {
  const known = [...COMMON, ...(subcommand?.options ?? [])].map((name) => `--${name}`);
  const given = new Map<string, string[]>();
  const operands: string[] = [];
  let isOpen = true;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as string;
    const option = isOpen ? optionIn(word, subcommand) : undefined;
    if (isOpen && word === "--") isOpen = false;
    else if (!option) {
      if (!subcommand) isOpen = false;
      else if (subcommand.takesCommand && operands.length === 0)
        isOpen &&= areOurs(word, words.slice(index + 1), known);
      operands.push(word);
    } else {
      const { name } = option;
      const values = given.get(name) ?? [];
      given.set(name, values);
      if (known.includes(`${name}=`)) {
        const value = option.value ?? words[++index];
        if (!value) throw new UsageError(`${name} needs a value`);
        values.push(value);
      } else if (!known.includes(name)) {
        const names = known.map((each) => each.replace("=", ""));
        throw unknown("option", name, names, "see --help");
      } else if (option.value !== undefined) throw new UsageError(`${name} takes no value`);
    }
  }
  return { operands, has: (name) => given.has(`--${name}`), values: (name) => given.get(`--${name}`) ?? [] };
}

export const unknown = (what: string, name: string, names: Iterable<string>, otherwise: string): UsageError =>
  new UsageError(`there is no ${what} "${name}": ${didYouMean(name, names) ?? otherwise}`);
