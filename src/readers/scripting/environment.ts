// Finds the environment variables whose values a piece of Python, JavaScript, Ruby or Perl prints.

import { oneOf, type Tokens } from "../tokens.ts";

const prints = oneOf("print pprint log info warn error debug dir table write puts p pp say");
const isEnvironment = oneOf("env environ getenv ENV $ENV");
/** Any other function is taken to use a value, or to measure it, and not to hand it on. */
const keepsValue = oneOf("str repr format String stringify dumps");
const testsBefore = oneOf("! !! not if typeof == != === !==");
const testsAfter = oneOf("? && and is == != === !==");
const listsValues = oneOf("items values entries each select");

interface Use {
  readonly name: string;
  /** The first and last tokens of an expression such as `process.env.NAME`. */
  readonly start: number;
  readonly end: number;
}

/** The variable that is looked up in the environment named at `at`, if its name is written out. */
function useAt(tokens: Tokens, at: number): Use | undefined {
  let start = at;
  while (tokens.word(start - 1) === ".") start -= 2;
  const isMethod = tokens.word(at + 1) === "." && tokens.word(at + 3) === "(";
  const open = isMethod ? at + 3 : at + 1;
  if (tokens.word(open) === ".") return { name: tokens.word(open + 1), start, end: open + 1 };
  if (tokens.word(open) === "{") return { name: tokens.list[open + 1]?.text ?? "", start, end: tokens.end(open) };
  const name = /^[([]$/.test(tokens.word(open)) ? tokens.string(open + 1) : undefined;
  return name === undefined ? undefined : { name, start, end: tokens.end(open) };
}

/** Whether the value of the expression reaches the output: it stands in a call that prints, and is not just tested. */
function isPrinted(tokens: Tokens, { start, end }: Omit<Use, "name">): boolean {
  const member = /^\??\.$/.test(tokens.word(end + 1)) ? tokens.word(end + 2) : "";
  if (testsBefore(tokens.word(start - 1)) || testsAfter(tokens.word(end + 1))) return false;
  if (/^(?:length|size|starts[wW]ith|ends[wW]ith|includes)$/.test(member)) return false;
  const parentOf = (at: number): number => tokens.list[at]?.parent ?? -1;
  for (let open = parentOf(start), depth = 0; open >= 0 && depth < 8; open = parentOf(open), depth++) {
    const callee = tokens.word(open) === "(" && tokens.isName(open - 1) ? tokens.word(open - 1) : undefined;
    if (callee && !keepsValue(callee)) return prints(callee);
  }
  // Ruby and Perl need no brackets, and `node -p` prints its whole text.
  return prints(tokens.word(start - 1)) || (start === 0 && tokens.word(end + 1).replace(";", "") === "");
}

/** Whether the code goes through the values of the environment named at `at`, and not only its names. */
const listsAt = (tokens: Tokens, at: number): boolean =>
  (tokens.word(at + 1) === "." && listsValues(tokens.word(at + 2))) ||
  (tokens.word(at + 1) === ")" && listsValues(tokens.word((tokens.list[at]?.parent ?? 0) - 1)));

/** A word that the code searches for stands for a variable whose name ends in it. */
const searchedNames = ({ list }: Tokens): string[] =>
  list
    .filter(({ kind, text }) => (kind === "string" || kind === "regex") && text.length < 80 && !text.includes(" "))
    .flatMap(({ text }) => text.toUpperCase().match(/[A-Z_]{3,}/g) ?? [])
    .map((word) => `ANY_${word}`);

/** The names of the variables that the code is seen to print, directly or through one assignment. */
export function printedVariables(tokens: Tokens): string[] {
  const names: string[] = [];
  const assigned = new Map<string, string>();
  let searches = false;
  for (const [at, { kind, text }] of tokens.list.entries()) {
    if (kind !== "name") continue;
    const held = assigned.get(text);
    if (held && tokens.word(at - 1) !== "." && isPrinted(tokens, { start: at, end: at })) names.push(held);
    if (!isEnvironment(text)) continue;
    searches ||= listsAt(tokens, at);
    const use = useAt(tokens, at);
    if (!use) continue;
    if (isPrinted(tokens, use)) names.push(use.name);
    else if (tokens.word(use.start - 1) === "=" && tokens.isName(use.start - 2))
      assigned.set(tokens.word(use.start - 2), use.name);
  }
  const printsAnything = searches && tokens.list.some(({ kind, text }) => kind === "name" && prints(text));
  return printsAnything ? [...names, ...searchedNames(tokens)] : names;
}
