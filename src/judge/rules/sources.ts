// The words that an effect or a test is given.

import { absolute, baseName, clean, join, realPath, repositoryOf } from "../../base/paths.ts";
import { ANY, BELOW, derivedFrom, isKnown, isListed, isWild, SEGMENT, TOKEN } from "../../base/text/holes.ts";
import { fillWildcards } from "../../base/text/wildcard.ts";
import { NO, YES } from "../../base/truth.ts";
import type { RegexPattern, Source, SourceFunction } from "../../policy/model.ts";
import { namesFound } from "../../readers/find.ts";
import type { Word } from "../../shell/state/actions.ts";
import { isListing, linesOf } from "../../shell/state/scope.ts";
import { isIn, match } from "../match/patterns.ts";
import { captured } from "../match/text.ts";
import type { Subject } from "../model/context.ts";

const MOST_WORDS = 64;

export function wordsOf(source: Source | undefined, subject: Subject): readonly Word[] {
  if (source === undefined) return [];
  if (typeof source === "string") return [{ text: source }];
  switch (source.t) {
    case "binding": {
      const groups = subject.reading?.bindings.get(source.name) ?? [];
      return groups.length > 1 ? groups.flat() : (groups[0] ?? []);
    }
    case "hole":
      return [{ text: source.text }];
    case "capture":
      return wordsOf(source.from, subject).flatMap((word) => capture(source.regex, word, subject));
    case "matching":
      return wordsOf(source.from, subject).filter(({ text }) => match(source.pattern, text, subject) !== NO);
    default:
      return FUNCTIONS[source.t](
        source.items.map((item) => wordsOf(item, subject)),
        subject,
      );
  }
}

/** One list for each occurrence of an option, or for each word. */
export function groupsOf(source: Source | undefined, subject: Subject): (readonly Word[])[] {
  if (typeof source === "object" && source.t === "all") return source.items.flatMap((item) => groupsOf(item, subject));
  if (typeof source === "object" && source.t === "binding") return subject.reading?.bindings.get(source.name) ?? [];
  return wordsOf(source, subject).map((word) => [word]);
}

function capture(regex: RegexPattern, word: Word, { court }: Subject): Word[] {
  const text = captured(regex, word.text, court.budget);
  if (text !== undefined) return [{ ...word, text }];
  return isWild(word.text.slice(0, 1)) ? [{ ...word, text: derivedFrom(word.text) }] : [];
}

const mapped =
  (change: (text: string, subject: Subject) => string) =>
  ([words = []]: Lists, subject: Subject): Word[] =>
    words.map(({ text, many }) => ({ text: change(text, subject), ...(many && { many }) }));

/** A last part that may hold slashes may lie at any depth. */
function folderOf(path: string, subject: Subject): string {
  const name = baseName(path);
  if (isWild(path) || name.includes(TOKEN)) return derivedFrom(path);
  const folder = path.replace(/(?<!\/)(\/+|^)[^/]+\/*$/, "") || (path[0] === "/" ? "/" : ".");
  const root = path.includes(`/${BELOW}`) ? path.slice(0, path.indexOf(`/${BELOW}`)) || "/" : undefined;
  // A listing may name its own root, whose folder lies above it.
  if (root && (name === BELOW || isIn("folder", root, subject) !== YES)) return join(folderOf(root, subject), BELOW);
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

/** What a program takes from its input as arguments. */
function fromInput({ call }: Subject, separator: RegExp): Word[] {
  const stdin = call?.stdin ?? ANY;
  if (isListing(stdin)) return [...new Set(linesOf(stdin))].map((text) => ({ text, many: true }));
  const unknown: Word = { text: derivedFrom(stdin), many: true };
  if (!isKnown(stdin) || stdin.length > 4096) return [unknown];
  // Quotes and delimiter options may split known text in other ways too.
  return [
    ...stdin
      .split(separator)
      .filter(Boolean)
      .slice(0, MOST_WORDS)
      .map((text) => ({ text })),
    unknown,
  ];
}

/** What the folder holds, with all that the line may put there. */
function entriesOf(folder: string, { call, court, cwd, remote }: Subject): Word[] {
  const path = absolute(cwd, folder);
  const disk = call?.disk ?? court.disk;
  const unknown: Word = { text: join(path, SEGMENT), many: true };
  if (remote || !isKnown(path)) return [unknown];
  return disk.resolve(path).flatMap((real) => {
    const words = disk.list(real).map(({ name }) => ({ text: join(path, name) }));
    return disk.isOpen(real) ? [...words, unknown] : words;
  });
}

type Lists = readonly (readonly Word[])[];

const FUNCTIONS: Record<SourceFunction, (lists: Lists, subject: Subject) => readonly Word[]> = {
  or: (lists) => lists.find((words) => words.length > 0) ?? [],
  all: (lists) => lists.flat(),
  text: (lists) =>
    lists.reduce((starts, words) => {
      if (starts.length * words.length > MOST_WORDS ** 2) return [{ text: ANY, many: true }];
      return starts.flatMap((start) => words.map(({ text }) => ({ text: start.text + text })));
    }),
  joined: ([words = []]) => (words.length > 0 ? [{ text: words.map(({ text }) => text).join(" ") }] : []),
  first: ([words = []]) => words.slice(0, 1),
  last: ([words = []]) => words.slice(-1),
  "but-first": ([words = []]) => words.slice(words[0]?.many ? 0 : 1),
  "but-last": ([words = []]) => (words.at(-1)?.many ? words : words.slice(0, -1)),
  "folder-of": mapped(folderOf),
  "name-of": mapped((text) => (isWild(text) ? derivedFrom(text) : baseName(text))),
  "path-of": mapped((text, { cwd, remote, court }) => {
    const path = absolute(cwd, text);
    return isWild(path) ? derivedFrom(path) : remote ? clean(path) : realPath(court.world, path);
  }),
  entries: ([folders = []], subject) => folders.flatMap(({ text }) => entriesOf(text, subject)),
  under: ([roots = [], names]) => under(roots, names?.length ? names.map(({ text }) => text) : undefined),
  found: ([roots = []], { reading }) => under(roots, namesFound(reading?.words.map(({ text }) => text) ?? [])),
  operands: (_, { reading }) => reading?.operands.filter((word) => !reading.path.includes(word)) ?? [],
  input: (_, { call }) => [{ text: call?.stdin ?? ANY }],
  "input-words": (_, subject) => fromInput(subject, /\s+/),
  "input-lines": (_, subject) => fromInput(subject, /\n/),
  repository: (_, { court: { world }, cwd, remote }) => [
    { text: (!remote && isKnown(cwd) && repositoryOf(world, realPath(world, cwd))) || ANY },
  ],
  temp: (_, { court, remote }) => [{ text: (!remote && court.world.temp[0]) || "/tmp" }],
};
