// Reads sed scripts, as GNU and BSD sed would.

import { ANY, isInert, isKnown, NAME, NUMBER } from "../../base/text/holes.ts";
import { CodeFindings, find, findUnescaped, matchAt } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";

const LINE_ADDRESS = new RegExp(`[\\d${NUMBER}$~+ \\t]*`, "y");
const SUBSTITUTION_FLAGS = new RegExp(`[gpiImMe\\d${NUMBER} \\t]*`, "y");
const COUNT = new RegExp(`[ \\t\\d${NUMBER}]*`, "y");

export interface FilterSummary extends CodeSummary {
  /** It surely has no statement that prints. */
  readonly printsNothing?: boolean;
}

export function readSed(code: string): FilterSummary {
  const found = new CodeFindings();
  const commands = new Set<string>();
  const understood = parse(code, true, found, commands);
  // Not every sed lets a bracket expression hide the delimiter, so the other reading must do nothing either.
  if (understood && code.includes("[")) parse(code, false, found, commands);
  const summary = found.summary(understood && isInert(code));
  return summary.harmless && ![..."pPaicrRlF="].some((name) => commands.has(name))
    ? { ...summary, printsNothing: true }
    : summary;
}

/** The index of the `]` that ends the bracket expression at `open`, or -1. */
function bracketEnd(code: string, open: number): number {
  let at = open + matchAt(/\[\^?\]?/y, code, open).length;
  while (code[at] !== "]") {
    if (at >= code.length || code[at] === "\n" || code[at] === NAME) return -1;
    const length = /^\[[:.=]/.test(code.slice(at, at + 2)) ? matchAt(/\[:[a-z]+:\]/y, code, at).length : 1;
    if (length === 0) return -1;
    at += length;
  }
  return at;
}

/** Returns whether all of it was understood. The letters of its commands are added to `commands`. */
function parse(code: string, brackets: boolean, found: CodeFindings, commands: Set<string>): boolean {
  const hasHoles = !isKnown(code);
  let at = 0;
  let sure = true;
  // BSD sed reads a label to the end of its line, so nothing after one may reach into the next line.
  let afterLabel = false;

  const take = (pattern: RegExp): string => {
    const text = matchAt(pattern, code, at);
    at += text.length;
    return text;
  };
  const restOfLine = (): string => take(/[^\n]*/y).replace(/^[ \t]+/, "");
  const part = (delimiter: string, isRegex: boolean): boolean => {
    if (!/^[ -Z^-~]$/.test(delimiter) || (hasHoles && /[\w.:+-]/.test(delimiter))) return false;
    for (; code[at] !== delimiter; at++) {
      if (at >= code.length || code[at] === "\n") return false;
      if (code[at] === "\\") at++;
      else if (code[at] === "[" && isRegex && brackets) at = bracketEnd(code, at);
      if (at < 0) return false;
    }
    at++;
    return true;
  };
  const address = (): boolean => {
    const opening = take(/\/|\\./y);
    if (opening && !part(opening.slice(-1), true)) return false;
    take(opening ? /[IM \t]*/y : LINE_ADDRESS);
    return true;
  };

  for (;;) {
    if (take(/[ \t\n;]*/y).includes("\n")) afterLabel = false;
    if (at >= code.length) return sure;
    const start = at;
    if (!address() || (take(/,[ \t]*/y) && !address())) return false;
    take(/[! \t]*/y);
    const command = code[at++] ?? "\n";
    commands.add(command);
    if (command === "{") continue;
    if (command === "s" || command === "y") {
      const delimiter = code[at++] ?? "";
      if (!part(delimiter, command === "s") || !part(delimiter, false)) return false;
      // Older BSD seds look for bracket expressions in `y` too.
      if (command === "y" && code.slice(start, at).includes("[")) sure = false;
      const flags = take(SUBSTITUTION_FLAGS);
      if (flags.includes("e")) found.runs.push(ANY);
      if (flags.includes("p")) commands.add("p");
      if (take(/w/y)) found.writes.push(restOfLine());
    } else if ("aic".includes(command)) at = findUnescaped(code, "\n", at);
    else if (":btT".includes(command)) {
      take(/[ \t]*[\w.-]*/y);
      afterLabel = true;
      // To some seds this starts a comment, and to others it is part of the label.
      if (code[at] === "#") return false;
    } else if (command === "#") at = find(code, "\n", at);
    else if ("rR".includes(command)) found.reads.push(restOfLine());
    else if ("wW".includes(command)) found.writes.push(restOfLine());
    else if (command === "e") found.runs.push(restOfLine() || ANY);
    else if ("qQl".includes(command)) take(COUNT);
    else if (!"}pPdDnNgGhHxzF=".includes(command)) return false;
    if (afterLabel && code.slice(start, at).includes("\n")) sure = false;
    take(/[ \t]*/y);
    if (!";\n}#".includes(code[at] ?? ";")) return false;
  }
}
