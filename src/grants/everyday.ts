// The subcommands that one grant covers in their everyday forms, as policy/core/grants.lisp lists them.

import { literalsOf } from "../policy/compile/patterns.ts";
import type { Grammar } from "../policy/model.ts";
import type { Table } from "../policy/table.ts";
import { listedIn } from "./clauses.ts";

export interface Everyday {
  /** The program and its subcommand. */
  readonly head: readonly string[];
  readonly flags: readonly string[];
  readonly valued: readonly string[];
  readonly takesNames: boolean;
  /** The indexes of the words that are none of these options. */
  readonly others: readonly number[];
}

const headIn = (form: string): string[] => form.split(" ").filter((token) => /^\w/.test(token));

export function everydayForm(builtIn: Table, words: readonly string[], list = "everyday-form"): Everyday | undefined {
  for (const form of listedIn(builtIn, list)) {
    const tokens = form.split(" ");
    const head = headIn(form);
    if (!head.every((token, index) => token.split("|").includes(words[index] ?? ""))) continue;
    const flags = tokens.filter((token) => /^-.*[^=]$/.test(token));
    const valued = tokens.filter((token) => token.endsWith("=")).map((token) => token.slice(0, -1));
    const others: number[] = [];
    for (let at = head.length; at < words.length; at++) {
      if (valued.includes(words[at] as string)) at++;
      else if (!flags.includes(words[at] as string)) others.push(at);
    }
    return { head: words.slice(0, head.length), flags, valued, takesNames: tokens.includes("..."), others };
  }
  return undefined;
}

/** Each program and subcommand with an everyday form that starts with these words, and has more. */
export function everydayHeadsAfter(builtIn: Table, words: readonly string[]): string[][] {
  return listedIn(builtIn, "everyday-form").flatMap((form) => {
    const head = headIn(form).map((token) => token.split("|"));
    if (head.length <= words.length || !words.every((word, index) => head[index]?.includes(word))) return [];
    return head
      .slice(words.length)
      .reduce<string[][]>(
        (starts, names) => starts.flatMap((start) => names.map((name) => [...start, name])),
        [[...words]],
      );
  });
}

/** The program with the subcommands that directly follow it, and whether a grant for those words covers the call. */
export function everydayHead(builtIn: Table, words: readonly string[]): { head: string; covers: boolean } {
  const form = everydayForm(builtIn, words);
  if (form) {
    const covers = form.others.every((at) => form.takesNames && /^\w[\w./@-]*$/.test(words[at] as string));
    return { head: form.head.join(" "), covers };
  }
  let length = 1;
  let grammar: Grammar | undefined = builtIn.parser(words[0] ?? "");
  while (grammar?.subcommands && /^[a-z][\w:-]*$/.test(words[length] ?? "")) {
    const word = words[length++] as string;
    grammar = grammar.subcommands.find(({ name }) => name !== undefined && literalsOf(name)?.includes(word));
  }
  return { head: words.slice(0, length).join(" "), covers: false };
}
