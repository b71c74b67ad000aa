// Patterns over a command's words, and reading one from a `Bash(…)` entry of Claude Code's permissions.

import type { Decision } from "../../base/decision.ts";
import { quote } from "../../base/text/quote.ts";
import { quoteString } from "../syntax/print.ts";
import { escapeRegex, regex } from "../syntax/write.ts";

/** The text between a word's wildcards: a word without any has one piece. */
export type WordPattern = readonly string[];

export interface CommandPattern {
  readonly program: WordPattern;
  readonly args: readonly WordPattern[];
  /** More words may follow. */
  readonly open: boolean;
}

const KEYWORDS = new Set("if then elif else fi for while until do done case esac select function ! [[".split(" "));
const PIECE = /[ \t]+|'[^']*'|"(?:[^"\\]|\\.)*"|\\.|./gsu;

/** The command, or why the text is not one. */
export function commandPatternOf(text: string, decision: Decision, home: string | undefined): CommandPattern | string {
  const body = text.trim().replace(/(:| +)\*$/, "");
  const words: string[][] = [];
  let word: string[] | undefined;
  for (const { 0: piece, index } of body.matchAll(PIECE)) {
    if (/^[ \t]/.test(piece)) {
      word = undefined;
      continue;
    }
    if (/^[|&;<>()\r\n]/.test(piece)) return "it is not one simple command; may-i judges each part by itself";
    if (/^['"\\]$/.test(piece)) return "it ends inside a quote";
    const tilde = piece === "~" && !word;
    const expands = /^[$`?[{]|^"(?:[^\\]|\\.)*[$`]/s.test(piece) && !body.startsWith("{}", index);
    if (expands || (piece === "#" && !word) || (tilde && !(home && /^~(\/|\s|$)/.test(body.slice(index))))) {
      return "the shell expands part of it, so its words are not known";
    }
    if (!word) {
      word = [""];
      words.push(word);
    }
    // The host reads a quoted star as a wildcard too. An approval is the narrower for taking it as written.
    const wild = piece === "*" || (decision !== "allow" && /^['"]/.test(piece));
    const plain = tilde ? (home ?? "") : unquoted(piece);
    const [first, ...more] = wild ? plain.split("*") : [plain];
    word.push(`${word.pop()}${first}`, ...more);
  }

  const [program, ...args] = words;
  const name = program?.[0];
  if (!program || !name) return "it names no program";
  if (KEYWORDS.has(name)) return "it is a fragment of shell syntax, not a program";
  if (/^\w+=/.test(name)) return "it starts by setting a variable; approve that with an env rule";
  if (program.slice(1).some(Boolean)) return "it has a wildcard inside the program's name";
  return { program, args, open: body !== text.trim() || (program.length > 1 && args.length === 0) };
}

function unquoted(piece: string): string {
  if (piece[0] === "\\") return piece.slice(1);
  if (piece[0] === '"') return piece.slice(1, -1).replace(/\\(["\\$`])/g, "$1");
  return piece[0] === "'" ? piece.slice(1, -1) : piece;
}

export const isLiteral = (word: WordPattern): boolean => word.length === 1;

/** For an approval, `ls*` is only `ls`, though the host takes it for `lsof` too. */
export const programPattern = ({ program }: CommandPattern, decision: Decision): string =>
  isLiteral(program) || decision === "allow"
    ? quoteString(program[0] ?? "")
    : regex(`^${escapeRegex(program[0] ?? "")}`);

/** Returns the test on the arguments, if there is anything to test. Like the other tools, it looks past no option. */
export function argumentTests({ args, open }: CommandPattern, decision: Decision): string[] {
  if (open && args.length === 0) return [];
  const spread = decision === "allow" ? patternsOf : acrossWords;
  const patterns = [...args.flatMap(spread), ...(open ? [MORE] : [])];
  return [`(${["words", ...patterns.filter((each, i) => each !== MORE || patterns[i - 1] !== MORE)].join(" ")})`];
}

const MORE = "(* *)";

/** The host's wildcard runs across spaces, so at either end of a word it stands for more words as well. */
function patternsOf(word: WordPattern): string[] {
  if (isLiteral(word)) return [quoteString(word[0] ?? "")];
  if (!word.some(Boolean)) return ["(+ *)"];
  const source = `^${word.map(escapeRegex).join(".*")}$`.replace(/^\^(\.\*)+/, "");
  const last = word.at(-1);
  return [...(word[0] ? [] : [MORE]), regex(last ? source : source.slice(0, -".*$".length)), ...(last ? [] : [MORE])];
}

/** A wildcard inside a word may span several too. An ask or deny must cover that, so its pieces may stand apart. */
function acrossWords(word: WordPattern): string[] {
  const pieces = word.filter(Boolean);
  if (pieces.length < 2) return patternsOf(word);
  const start = word[0] ? [`(? ${regex(`^${escapeRegex(word[0])}`)} ${MORE})`] : [];
  return [...start, ...patternsOf(["", ...word.slice(word.at(-1) ? -1 : -2)]).slice(start.length)];
}

/** A command line that the entry matches, to try on the defaults. */
export function sampleOf({ program, args, open }: CommandPattern): string | undefined {
  if (![program, ...args].every(isLiteral)) return undefined;
  const quoted = (text: string): string => (/^[\w./:=@%+,-]+$/.test(text) ? text : quote(text));
  return [...[program, ...args].flat().map(quoted), ...(open ? ["example"] : [])].join(" ");
}
