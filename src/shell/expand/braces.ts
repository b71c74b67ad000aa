// Brace expansion, which bash does on a word's text before anything else.

import { parse, type Word as Syntax } from "unbash";
import { LIMITS, LimitError } from "../../base/limits.ts";

const RANGE = /^(?:(-?\d+)\.\.(-?\d+)|([A-Za-z])\.\.([A-Za-z]))(?:\.\.(-?\d+))?$/;
const QUOTED = /\\.|\$'(?:\\.|[^'\\])*'|'[^']*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`|\$\{[^}]*\}|[$<>]\([^)]*\)/gs;

/** The words that this one becomes. Undefined stands for one that could not be parsed again. */
export function expandBraces(word: Syntax): (Syntax | undefined)[] {
  // The end of such a substitution cannot be found without parsing it.
  if (hasNestedSubstitution(word.text))
    return word.parts?.some((part) => part.type === "BraceExpansion") ? [undefined] : [word];
  const texts = expand(word.text, 0);
  if (texts.length === 1 && texts[0] === word.text) return [word];
  return texts.filter(Boolean).map((text) => {
    if (/^[\w./:@%+,=~-]*$/.test(text)) return { type: "Word", text, value: text, pos: word.pos, end: word.end };
    const script = parse(`: ${text.startsWith("#") ? "\\" : ""}${text}`);
    const command = script.commands[0]?.command;
    const [only, extra] = command?.type === "Command" && !script.errors?.length ? command.suffix : [];
    return only?.type === "Word" && !extra && script.commands.length === 1 ? only : undefined;
  });
}

/** Whether a substitution holds a quote or a parenthesis. */
const hasNestedSubstitution = (text: string): boolean =>
  text.split(")").some((part) => {
    const start = part.search(/[$<>]\((?!\()/);
    return start >= 0 && /[("'`\\]/.test(part.slice(start + 2));
  });

function expand(text: string, depth: number): string[] {
  if (depth > LIMITS.nesting) throw new LimitError("nesting");
  const masked = text.replace(QUOTED, (quoted) => "_".repeat(quoted.length));
  const group = firstGroup(masked);
  if (!group) return [text];
  const [open, close] = [group[0] as number, group.at(-1) as number];
  const choices =
    group.length > 2
      ? group.slice(1).flatMap((end, index) => expand(text.slice((group[index] as number) + 1, end), depth + 1))
      : range(text.slice(open + 1, close));
  const tails = expand(text.slice(close + 1), depth + 1);
  if (choices.length * tails.length > LIMITS["brace expansion"]) throw new LimitError("brace expansion");
  return choices.flatMap((choice) => tails.map((tail) => text.slice(0, open) + choice + tail));
}

/** The offsets of the leftmost group's opening brace, its commas and its closing brace. */
function firstGroup(masked: string): number[] | undefined {
  const open: number[][] = [];
  let first: number[] | undefined;
  let lastOpen = -1;
  for (const { 0: mark, index } of masked.matchAll(/[{,}]/g)) {
    if (mark === "{") lastOpen = index;
    if (mark === "{") open.push([index]);
    else open.at(-1)?.push(index);
    const group = mark === "}" ? open.pop() : undefined;
    const start = group?.[0];
    if (!group || start === undefined || start > (first?.[0] ?? start)) continue;
    if (group.length > 2 || (start === lastOpen && RANGE.test(masked.slice(start + 1, index)))) first = group;
  }
  return first;
}

function range(text: string): string[] {
  const [, first = "", last = "", fromLetter, toLetter, by] = RANGE.exec(text) ?? [];
  const from = fromLetter?.charCodeAt(0) ?? Number(first);
  const to = toLetter?.charCodeAt(0) ?? Number(last);
  const step = (Math.abs(Number(by ?? 1)) || 1) * (to < from ? -1 : 1);
  const length = Math.floor((to - from) / step) + 1;
  if (!(length <= LIMITS["brace expansion"])) throw new LimitError("brace expansion");
  const width = /^-?0\d/.test(first) || /^-?0\d/.test(last) ? Math.max(first.length, last.length) : 0;
  return Array.from({ length }, (_, index) => {
    const value = from + index * step;
    if (fromLetter) return String.fromCharCode(value);
    return value < 0 ? `-${`${-value}`.padStart(width - 1, "0")}` : `${value}`.padStart(width, "0");
  });
}
