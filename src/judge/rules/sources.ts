// The words that an effect or a test is given.

import { concatenated } from "../../base/lists.ts";
import { absolute, baseName, clean, join, realPath, repositoryOf } from "../../base/paths.ts";
import {
  ANY,
  BELOW,
  derivedFrom,
  fromOutside,
  isDigitsOrEmpty,
  isKnown,
  isListed,
  mayBeAnyText,
  NAME,
  NUMBER,
  SEGMENT,
  TOKEN,
} from "../../base/text/holes.ts";
import { fillWildcards } from "../../base/text/wildcard.ts";
import { NO, YES } from "../../base/truth.ts";
import type { RegexPattern, SourceFunction, WordSource } from "../../policy/model.ts";
import { namesFound } from "../../readers/filters/find.ts";
import type { Word } from "../../shell/state/actions.ts";
import { isList, linesOf } from "../../shell/state/scope.ts";
import { isIn, match } from "../match/patterns.ts";
import { allCaptured, captured } from "../match/text.ts";
import type { MatchState } from "../model/context.ts";
import { MACHINE_FUNCTIONS } from "./machine-sources.ts";

/** The source's words in the state's reading. None for no source. */
export function wordsOf(source: WordSource | undefined, state: MatchState): readonly Word[] {
  if (source === undefined) return [];
  if (typeof source === "string") return [{ text: source }];
  switch (source.t) {
    case "binding": {
      const groups = state.reading?.bindings.get(source.name) ?? [];
      return groups.length > 1 ? concatenated(groups) : (groups[0] ?? []);
    }
    case "hole":
      return [{ text: source.text }];
    case "capture":
      return concatenated(wordsOf(source.from, state).map((word) => capture(source.regex, word, state)));
    case "captures":
      return wordsOf(source.from, state).flatMap(({ text }) =>
        allCaptured(source.regex, text, state.context.budget).map((found) => ({ text: found })),
      );
    case "matching":
      return wordsOf(source.from, state).filter(({ text }) => match(source.pattern, text, state) !== NO);
    default:
      return FUNCTIONS[source.t](
        source.items.map((item) => wordsOf(item, state)),
        state,
      );
  }
}

/** One list for each occurrence of an option, or for each word. */
export function groupsOf(source: WordSource | undefined, state: MatchState): (readonly Word[])[] {
  if (typeof source === "object" && source.t === "all") return source.items.flatMap((item) => groupsOf(item, state));
  if (typeof source === "object" && source.t === "binding") return state.reading?.bindings.get(source.name) ?? [];
  return wordsOf(source, state).map((word) => [word]);
}

function capture(regex: RegexPattern, word: Word, { context }: MatchState): Word[] {
  const text = captured(regex, word.text, context.budget);
  if (text !== undefined) return [{ ...word, text }];
  return mayBeAnyText(word.text.slice(0, 1)) ? [{ ...word, text: derivedFrom(word.text) }] : [];
}

const mapped =
  (change: (text: string, state: MatchState) => string) =>
  ([words = []]: Lists, state: MatchState): Word[] =>
    words.map(({ text, many }) => ({ text: change(text, state), ...(many && { many }) }));

/** A last part that may hold slashes may lie at any depth. */
function folderOf(path: string, state: MatchState): string {
  const name = baseName(path);
  if (mayBeAnyText(path) || name.includes(TOKEN)) return derivedFrom(path);
  const folder = path.replace(/(?<!\/)(\/+|^)[^/]+\/*$/, "") || (path[0] === "/" ? "/" : ".");
  const root = path.includes(`/${BELOW}`) ? path.slice(0, path.indexOf(`/${BELOW}`)) || "/" : undefined;
  // A listing may name its own root, whose folder lies above it.
  if (root && (name === BELOW || isIn("folder", root, state) !== YES)) return join(folderOf(root, state), BELOW);
  return isListed(name) ? join(folder, BELOW) : folder;
}

/** Paths below each root, whose names match one of the wildcards. */
function under(roots: readonly Word[], names: readonly string[] | undefined): Word[] {
  const tails = names?.map((name) =>
    isKnown(name) && !/[{/]/.test(name)
      ? `/${fillWildcards(name.replace(/\[([a-z])[A-Z]\]/g, "$1"), SEGMENT)}`
      : `/${SEGMENT}`,
  );
  return roots.flatMap(({ text }) =>
    (tails ?? [""]).map((tail): Word => ({ text: join(text, BELOW) + tail, many: true })),
  );
}

/** Whether the text is only numbers, with the mark that the parser of lsof puts before them or without. */
const isIds = (text: string): boolean => isDigitsOrEmpty(text.replace(/^processes-at-port:\d+:|\n$/g, ""));

/** What a program takes from its input as arguments. */
function fromInput({ call, context }: MatchState, separator: RegExp): Word[] {
  const stdin = call?.stdin ?? ANY;
  if (isList(stdin)) return [...new Set(linesOf(stdin))].map((text) => ({ text, many: true }));
  const unknown: Word = { text: derivedFrom(stdin), many: true };
  // Ids, as lsof and pgrep print them, stay words that are no options.
  if (!isKnown(stdin)) return isIds(stdin) ? [{ text: NUMBER, many: true }] : [unknown];
  const texts = [...new Set(stdin.split(separator))].filter(Boolean);
  context.budget.spend(texts.length + stdin.length / 256);
  // Quotes and delimiter options may split known text in other ways too.
  return [...texts.map((text) => ({ text })), unknown];
}

/** What the folder holds, with all that the line may put there. */
function entriesOf(folder: string, { call, context, cwd, remote }: MatchState): Word[] {
  const path = absolute(cwd, folder);
  const disk = call?.disk ?? context.disk;
  const unknown: Word = { text: join(path, SEGMENT), many: true };
  if (remote || !isKnown(path)) return [unknown];
  return disk.resolve(path).flatMap((real) => {
    const words = disk.list(real).map(({ name }) => ({ text: join(path, name) }));
    return disk.isOpen(real) ? [...words, unknown] : words;
  });
}

/** The value of a git alias. `settings` are those of the call, which come first, and then those that the line has stored. */
function aliasValue(
  name: string,
  settings: readonly Word[],
  { context: { world }, call, cwd, remote }: MatchState,
): string {
  const key = `alias.${name}=`.toLowerCase();
  const stored = remote ? [] : (call?.disk.gitSettings ?? []);
  const given = [...stored, ...settings.map(({ text }) => text)].findLast((text) => text.toLowerCase().startsWith(key));
  if (given || remote) return given?.slice(key.length) ?? "";
  const repository = isKnown(cwd) ? repositoryOf(world, realPath(world, cwd)) : undefined;
  return fromOutside(world.gitAlias(repository ?? "/", name) ?? "");
}

/**
 * The shell text that git runs for an unknown subcommand, after a "!" if the alias has one. It keeps the subcommand's
 * place among the words, so that a rule that allows the alias by name covers what it runs.
 */
function gitAlias(settings: readonly Word[], state: MatchState): Word[] {
  const name = state.reading?.path.length === 0 ? state.reading.operands[0] : undefined;
  const value = name && isKnown(name.text) ? aliasValue(name.text, settings, state).trimEnd() : "";
  return value ? [{ text: `${value[0] === "!" ? "" : "git "}${value} "$@"`, at: name?.at }] : [];
}

const NAME_RUNS = new RegExp(`${NAME}+`, "g");
const UNIQUE_NAMES = [1, 2, 3, 4, 5, 6].map((length) => NAME.repeat(length));

/** Holes are compared as text, so a new name is told from those that variables hold by having more of them. */
function uniqueName({ call, context }: MatchState): Word[] {
  const held = [...(call?.variables ?? [])].flatMap(([, { items }]) => items);
  context.budget.spend(held.length);
  const taken = new Set(held.flatMap(({ text }) => text.match(NAME_RUNS) ?? []));
  return [{ text: UNIQUE_NAMES.find((name) => !taken.has(name)) ?? NAME }];
}

type Lists = readonly (readonly Word[])[];

const FUNCTIONS: Record<SourceFunction, (lists: Lists, state: MatchState) => readonly Word[]> = {
  ...MACHINE_FUNCTIONS,
  or: (lists) => lists.find((words) => words.length > 0) ?? [],
  all: concatenated,
  text: (lists, { context }) =>
    lists.reduce((starts, words) => {
      context.budget.spend(starts.length * words.length);
      return starts.flatMap((start) => words.map(({ text }) => ({ text: start.text + text })));
    }),
  joined: ([words = []]) => (words.length > 0 ? [{ text: words.map(({ text }) => text).join(" ") }] : []),
  first: ([words = []]) => words.slice(0, 1),
  last: ([words = []]) => words.slice(-1),
  "but-first": ([words = []]) => words.slice(words[0]?.many ? 0 : 1),
  "but-last": ([words = []]) => (words.at(-1)?.many ? words : words.slice(0, -1)),
  "folder-of": mapped(folderOf),
  "name-of": mapped((text) => (mayBeAnyText(text) ? derivedFrom(text) : baseName(text))),
  "path-of": mapped((text, { cwd, remote, context }) => {
    const path = absolute(cwd, text);
    if (mayBeAnyText(path)) return derivedFrom(path);
    return remote ? clean(path) : realPath(context.world, path);
  }),
  entries: ([folders = []], state) => folders.flatMap(({ text }) => entriesOf(text, state)),
  under: ([roots = [], names]) => under(roots, names?.length ? names.map(({ text }) => text) : undefined),
  found: ([roots = []], { reading }) => under(roots, namesFound(reading?.words.map(({ text }) => text) ?? [])),
  operands: (_, { reading }) => reading?.operands.filter((word) => !reading.path.includes(word)) ?? [],
  input: (_, { call }) => [{ text: call?.stdin ?? ANY }],
  "input-words": (_, state) => fromInput(state, /\s+/),
  "input-lines": (_, state) => fromInput(state, /\n/),
  "git-alias": ([settings = []], state) => gitAlias(settings, state),
  exported: ([names = []], { call }) =>
    names.flatMap(({ text }) => {
      const variable = call?.variables.get(text);
      return variable?.exported ? variable.items.slice(0, 1) : [];
    }),
  repository: (_, { context: { world }, cwd, remote }) => [
    { text: (!remote && isKnown(cwd) && repositoryOf(world, realPath(world, cwd))) || ANY },
  ],
  temp: (_, { context, remote }) => [{ text: (!remote && context.world.temp[0]) || "/tmp" }],
  "unique-name": (_, state) => uniqueName(state),
};
