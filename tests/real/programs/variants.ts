// Makes command lines from the policy's own checks and option lists: options are moved, abbreviated and paired.
import type { BuiltIn } from "../../../scripts/built-in.ts";
import { literalsOf } from "../../../src/policy/compile/patterns.ts";
import type { Grammar } from "../../../src/policy/model.ts";

/** A program, or one subcommand of it. */
export interface Target {
  pack: string;
  /** The program's name, then those of the subcommands. */
  words: string[];
  /** Its own and those it inherits, in the notation of `(options …)`. */
  options: string[];
  /** The arguments that its checks give it. */
  examples: string[][];
}

export type Random = () => number;

const PATHS = [
  ...["README.md", "src", ".", "src/new.ts", "src/edited.ts", "out.txt", "a.tar", ".env"],
  ...["../Documents/notes.txt", "../out.txt", "../.bashrc", "documents"],
];
const VALUES = [...PATHS, "1", "10", "total", "HEAD", "main"];
const WORD = /(?:[^\s'"]|'[^']*'|"[^"]*")+/g;

/** Returns a repeatable source of numbers from 0 up to 1. */
export function seeded(seed: string): Random {
  let count = 0;
  return () => Number(BigInt(Bun.hash(`${seed}:${count++}`)) >> 11n) / 2 ** 53;
}

const namesOf = (grammar: Grammar): readonly string[] => (grammar.name && literalsOf(grammar.name)) || [];

/** Returns a target for each name of each program and subcommand that has an approval. */
export function targetsOf({ text, table, checks }: BuiltIn): Target[] {
  const commands = checks
    .flatMap(({ command }) => command.split(/ (?:\||&&) |; /))
    .map((command): string[] => command.match(WORD) ?? []);
  const byParser = Map.groupBy(commands, ([program = ""]) => table.parser(program));

  function walk(grammar: Grammar, pack: string, words: string[], inherited: string[], examples: string[][]): Target[] {
    const options = [...inherited, ...(grammar.options?.split(" ") ?? [])].filter(Boolean);
    const passedOn = grammar.optionsUntil === undefined ? options : [];
    const inner = (grammar.subcommands ?? []).flatMap((sub) => {
      const names = namesOf(sub);
      const own = examples.filter(([name = ""]) => names.includes(name)).map((example) => example.slice(1));
      return names.flatMap((name) => walk(sub, pack, [...words, name], passedOn, own));
    });
    return grammar.approvals?.length ? [{ pack, words, options, examples }, ...inner] : inner;
  }

  return [...text.matchAll(/\nparser:([^\t]+)\t/g)].flatMap(([, name = ""]) => {
    const parser = table.parser(name);
    const examples = (byParser.get(parser) ?? []).map((words) => words.slice(1));
    return parser ? walk(parser, parser.pack ?? "", [name], [], examples) : [];
  });
}

/** Returns one line for the target. Most such lines are not approved, and the caller drops those. */
export function variantOf(target: Target, random: Random): string {
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)] as T;
  // An option whose value is bound has an effect, so it matters most if another option hides it.
  const effective = target.options.filter((notation) => /^!|=#/.test(notation));

  function option(from: string[], mayPair: boolean): string[] {
    const notation = pick(from);
    let name = pick((/^!?(-#|[^=[#]+)/.exec(notation)?.[1] ?? "").split(","))
      .replace("-#", "-2")
      .replace("*", "");
    if (name.length > 5 && random() < 0.1) name = name.slice(0, 3 + Math.floor(random() * (name.length - 3)));
    if (!notation.includes("=")) return [name];
    const roll = random();
    if (roll < 0.3 && mayPair) return [name, ...option(effective.length > 0 ? effective : from, false)];
    if (roll < 0.6) return [`${name}${name.startsWith("--") ? "=" : ""}${pick(VALUES)}`];
    return roll < 0.95 ? [name, pick(VALUES)] : [name];
  }

  const fromCheck = target.examples.length > 0 && random() < 0.6;
  const words = fromCheck ? [...pick(target.examples)] : Array.from({ length: pick([0, 1, 1, 2]) }, () => pick(VALUES));
  const anywhere = () => Math.floor(random() * (words.length + 1));
  if (random() < 0.25) words.splice(anywhere(), 1, pick(PATHS));
  if (random() < 0.25) words.push(...words.splice(anywhere(), 1));
  for (let left = target.options.length > 0 ? pick([0, 1, 1, 2, 2, 3]) : 0; left > 0; left--) {
    words.splice(pick([0, words.length, anywhere()]), 0, ...option(target.options, true));
  }
  const line = [...target.words, ...words].join(" ");
  return random() < 0.3 ? line.replace(/( -[A-Za-z]+) -([A-Za-z])/, "$1$2") : line;
}
