// Reads the manual's pages for their examples and links.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY } from "./sandbox.ts";

export const PAGES = [
  "README.md",
  "CLAUDE.md",
  "CONTRIBUTING.md",
  "SECURITY.md",
  ...readdirSync(join(REPOSITORY, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const FENCE = /^```(\w*)\n(.*?)^```$/gms;

export const textOf = (page: string): string => readFileSync(join(REPOSITORY, page), "utf8");

export const blocksOf = (page: string) =>
  [...textOf(page).matchAll(FENCE)].map(([, language, text]) => ({ language, text }));

const proseOf = (page: string): string => textOf(page).replace(FENCE, "");

export const codeIn = (text: string): string[] => [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);

export const inlineCodeOf = (page: string): string[] => codeIn(proseOf(page));

export const linksOf = (page: string): string[] =>
  [
    ...proseOf(page)
      .replace(/`[^`]+`/g, "")
      .matchAll(/\]\(([^)\s]+)\)/g),
  ].map(([, link]) => link);

/** As GitHub derives them from the headings. */
export const anchorsOf = (page: string): string[] =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

export interface Example {
  line: string;
  args: string[];
  input?: string;
  /** What the page shows it printing, unless that went through another program. */
  output?: string;
}

/** The may-i commands in a line. No shell sees it: quotes, operators and comments are all that the manual needs. */
function examplesIn(line: string, output?: string): Example[] {
  const commands: string[][] = [[]];
  for (const word of line.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g) ?? []) {
    if (word.startsWith("#")) break;
    if (/^(\||&&|<|>)$/.test(word)) commands.push([]);
    else commands.at(-1).push(word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
  }
  return commands.flatMap((words, index) => {
    const start = words.findIndex((word) => /^(bin\/)?may-i$/.test(word));
    if (start < 0 || words.slice(0, start).some((word) => word !== "sh")) return [];
    const before = commands[index - 1];
    const input = before?.[0] === "echo" ? `${before.slice(1).join(" ")}\n` : undefined;
    return { line, args: words.slice(start + 1), input, output: index === commands.length - 1 ? output : undefined };
  });
}

export function examplesOf({ language, text }): Example[] {
  if (language === "sh") return text.split("\n").flatMap((line) => examplesIn(line));
  if (language !== "console") return [];
  // A trace starts with a prompt of its own, so only a line that names may-i begins an example.
  return text.split(/^\$ (?=.*may-i )/m).flatMap((part) => {
    const [line, ...output] = part.split("\n");
    return examplesIn(line, output.join("\n"));
  });
}
