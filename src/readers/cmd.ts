// Reports what a command line for Windows' cmd is seen to do. None of it counts as harmless.

import { ANY } from "../base/text/holes.ts";
import { quoteIfNeeded } from "../base/text/quote.ts";
import { CodeFindings, find, matchAt, oneOf } from "./tokens.ts";
import type { CodeSummary } from "./types.ts";

const MAX_DEPTH = 4;
const isQuiet = oneOf(`echo set setlocal endlocal cd chdir pushd popd dir cls title color ver vol pause exit goto shift
  md mkdir path prompt date time`);

const expand = (text: string): string =>
  text
    .replace(/%(?:USERPROFILE|HOMEDRIVE%%HOMEPATH|HOME)%/gi, "~")
    .replace(/%SystemDrive%/gi, "C:")
    .replace(/%(?:SystemRoot|windir)%/gi, "C:\\Windows")
    .replace(/%CD%/gi, ".")
    .replace(/%\w+%|!\w+!|%%?~?\w+/g, ANY);

/** The words of each command, without its redirections. */
function* commands(code: string, found: CodeFindings): Generator<string[]> {
  let words: string[] = [];
  let redirect = "";
  for (let at = 0; at < code.length; ) {
    const blank = matchAt(/[ \t\r,;]+|\^\n|\d?>&\d/y, code, at);
    const mark = matchAt(/\d?>>?|[<&|()\n]/y, code, at);
    if (blank) at += blank.length;
    else if (words.length === 0 && matchAt(/@?rem\s|::/iy, code, at)) at = find(code, "\n", at);
    else if (mark) {
      at += mark.length;
      if (/[<>]/.test(mark)) redirect = mark;
      else if (mark !== "(" || !/^@?echo$/i.test(words[0] ?? "")) {
        yield words;
        words = [];
      }
    } else {
      let word = "";
      for (let piece = "?"; piece; at += piece.length) {
        piece = matchAt(/"[^"\n]*"?|\^[\s\S]?|[^ \t\r\n,;&|()<>"^]+/y, code, at);
        word += piece[0] === "^" ? piece.slice(1) : piece.replaceAll('"', "");
      }
      word = expand(word);
      if (!redirect) words.push(word);
      else if (!/^nul$/i.test(word)) (redirect === "<" ? found.reads : found.writes).push(word);
      redirect = "";
    }
  }
  yield words;
}

/** Where the command proper starts, after `if …`, `do`, `call` and the like. */
function commandStart(words: readonly string[]): number {
  for (let at = 0; ; ) {
    const word = (words[at] ?? "").toLowerCase().replace(/^@/, "");
    if (word === "if") {
      for (at++; /^(?:not|\/i)$/i.test(words[at] ?? ""); ) at++;
      if (/^(?:exist|defined|errorlevel)$/i.test(words[at] ?? "")) at += 2;
      else at += /^(?:==|equ|neq|lss|leq|gtr|geq)$/i.test(words[at + 1] ?? "") ? 3 : 1;
    } else if (/^(?:do|else|call|start)$/.test(word) || (at > 0 && at < words.length && /^(?:\/\w+)?$/.test(word)))
      at++;
    else return at;
  }
}

/** Adds what the line does to `found`. */
export function scanCmd(code: string, found: CodeFindings, depth = 0): void {
  let inSet = false;
  let isRecursiveLoop = false;
  for (const [, text = ""] of code.matchAll(/(?:^|[&(\n])\s*@?echo\b([^&|>\n]*)(?=[&\n]|$)/gi)) {
    for (const [, name = ""] of text.matchAll(/%(\w+)%/g)) found.printsVariables.push(name.toUpperCase());
  }
  for (const all of commands(code, found)) {
    const [head = "", ...rest] = all.slice(commandStart(all));
    // Switches need no space before them: `rd/s/q`.
    const [, builtin, attached] = /^@?(rd|rmdir|del|erase)(\/.*)$/i.exec(head) ?? [];
    const program = head.replace(/^@/, "");
    const name = (builtin ?? program).toLowerCase().replace(/\.(?:exe|com)$/, "");
    const isSwitch = (word: string): boolean =>
      /^(?:\/{1,2}[a-z?](?::?-?[a-z]{1,6})?){1,6}$/i.test(word) && !/^\/\w{3}/.test(word);
    const operands = rest.filter((word) => !isSwitch(word));
    const switches = [attached ?? "", ...rest.filter(isSwitch)].join("").toLowerCase();
    const skipped: boolean = inSet;
    inSet = name === "for";

    // With no value, `set` prints the variables whose names start so.
    if (name === "set" && rest.length === 1 && /^\w+$/.test(rest[0] ?? ""))
      found.printsVariables.push(`${rest[0]}`.toUpperCase());
    if (name === "for") isRecursiveLoop = /\/r/.test(switches);
    if (!name || skipped || inSet || isQuiet(name) || /^echo[.:]/.test(name)) continue;
    if (/^(?:rd|rmdir|del|erase)$/.test(name)) {
      for (const path of operands)
        found.deletes.push({ path, recursive: switches.includes("/s") || (isRecursiveLoop && path === ANY) });
    } else if (name === "format") found.wipes ??= `format ${rest.find((word) => word[0] !== "/") ?? ""}`.trim();
    else if (name === "type") for (const path of operands) found.reads.push(path);
    else if (name === "copy" || name === "move") {
      (name === "copy" ? found.reads : found.writes).push(operands[0] ?? ANY);
      found.writes.push(operands[1] ?? ".");
    } else if (name === "cmd" && depth < MAX_DEPTH) scanCmd(innerLine(rest), found, depth + 1);
    else found.runs.push([program, ...rest].map(quoteIfNeeded).join(" "));
  }
}

/** The line that `cmd` runs, given its arguments. */
export function innerLine(args: readonly string[]): string {
  const words = args.slice(args.findIndex((word) => /^\/+[ckr]$/i.test(word)) + 1);
  return words.length === 1
    ? (words[0] ?? "")
    : words.map((word) => (word.includes(" ") ? `"${word}"` : word)).join(" ");
}

export function readCmd(code: string): CodeSummary {
  const found = new CodeFindings();
  scanCmd(code, found);
  return found.summary(false);
}
