// Reads awk programs, as gawk, mawk and the BSD awk would.

import { ANY, isInert, NAME, NUMBER } from "../../base/text/holes.ts";
import { CodeFindings, decodeEscapes, find, findUnescaped, matchAt, oneOf, Tokens } from "../tokens.ts";
import type { FilterSummary } from "./sed.ts";

const NUMERAL = new RegExp(`[\\d.${NUMBER}]+(?:[eE][+-]?\\d+)?`, "y");
const WORD_CHARACTER = new RegExp(`[\\w${NUMBER}]`, "y");

const reachesOut = oneOf("ENVIRON ARGV ARGC ARGIND SYMTAB FUNCTAB extension bindtextdomain dcgettext dcngettext");
const precedesValue = oneOf("print printf return else do in exit");
const isLoopOrIf = oneOf("if while for switch");
/** After these, one awk sees a regex in `/` where another sees a division. */
const leavesSlashOpen = oneOf("++ -- $ length getline case <regex>");
const isOperandEnd = oneOf(") ] ++ -- <string> <number> <regex>");
const endsStatement = oneOf("; { }");

export function readAwk(code: string): FilterSummary {
  const tokens = tokenise(code);
  const found = new CodeFindings();
  let proved = tokens.sound && isInert(code);
  let print: number | undefined;
  let getline = false;

  for (const [at, token] of tokens.list.entries()) {
    const word = tokens.word(at);
    if (startsStatement(tokens, at)) {
      if (print !== undefined && token.parent <= print) print = undefined;
      if (token.parent < 0 || tokens.word(token.parent) === "{") getline = false;
    }
    if (word === "print" || word === "printf") print = token.parent;
    else if (word === "getline") getline = true;
    else if (word === "system") found.runs.push(textAt(tokens, at + 2));
    else if (word === "|" || word === "|&") {
      found.runs.push(textAt(tokens, tokens.word(at + 1) === "getline" ? textStart(tokens, at) : at + 1));
    } else if (word === ">>" || (word === ">" && print !== undefined && token.parent <= print)) {
      const path = textAt(tokens, at + 1);
      const alone = startsStatement(tokens, at + 2) && tokens.string(at + 1) !== undefined;
      if (!alone || (path !== "/dev/stderr" && path !== "/dev/stdout")) found.writes.push(path);
    } else if (word === "<" && getline) {
      found.reads.push(tokens.string(at + 1) ?? ANY);
      proved = false;
    } else if (reachesOut(word) && !comparesArgument(tokens, at)) proved = false;
  }
  const summary = found.summary(proved);
  return summary.harmless && !mayPrint(tokens) ? { ...summary, printsNothing: true } : summary;
}

/** A pattern that has no action prints its lines. */
function mayPrint(tokens: Tokens): boolean {
  return tokens.list.some((token, at) => {
    const word = tokens.word(at);
    if (word === "print" || word === "printf") return true;
    const next = tokens.end(at) + 1;
    return (
      token.parent < 0 &&
      !endsStatement(word) &&
      startsStatement(tokens, next) &&
      (tokens.word(next) !== "{" || !!tokens.list[next]?.startsLine)
    );
  });
}

/** `FILENAME == ARGV[1]` only looks. */
const comparesArgument = (tokens: Tokens, at: number): boolean =>
  tokens.follows(at - 1, "==", "ARGV", "[", "<number>", "]") && ["{", ")", "&&"].includes(tokens.word(at + 4));

function startsStatement(tokens: Tokens, at: number): boolean {
  const token = tokens.list[at];
  if (!token || endsStatement(tokens.word(at))) return true;
  // BusyBox passes over a line break wherever the statement cannot end.
  if (/^[)\]]$/.test(tokens.word(at)) || tokens.word(at - 1) === "in") return false;
  return token.startsLine && (tokens.isName(at - 1) || isOperandEnd(tokens.word(at - 1)));
}

const isTextPart = (tokens: Tokens, at: number): boolean =>
  tokens.word(at) === "$" || (at >= 0 && tokens.list[at]?.kind !== "op" && tokens.word(at) !== "getline");

function textStart(tokens: Tokens, end: number): number {
  let at = end;
  while (isTextPart(tokens, at - 1) && !tokens.list[at]?.startsLine) at--;
  return at;
}

/** The concatenation that starts at `from`, with a hole for each computed stretch. */
function textAt(tokens: Tokens, from: number): string {
  let text = "";
  let known = true;
  for (let at = from; at === from || !startsStatement(tokens, at); at = tokens.end(at) + 1) {
    if (/^[|)>,]/.test(tokens.word(at)) || tokens.word(at) === "system") break;
    const literal = tokens.string(at);
    text += literal ?? (known ? ANY : "");
    known = literal !== undefined;
  }
  return text || ANY;
}

/** The index of the slash that ends a regex, or -1 where awks disagree on how its brackets pair up. */
function regexEnd(code: string, from: number): number {
  let inBracket = false;
  for (let at = from; at < code.length && code[at] !== "\n"; at++) {
    const char = code[at];
    if (char === "\\") {
      at++;
      if (inBracket && code[at] === "]") return -1;
    } else if (char === "[" && inBracket) {
      const named = matchAt(/\[:[a-z]+:\]/y, code, at);
      if (!named) return -1;
      at += named.length - 1;
    } else if (char === "[") {
      if (matchAt(/\[\^?\]/y, code, at)) return -1;
      inBracket = true;
    } else if (char === "]") inBracket = false;
    else if (char === NAME && inBracket) return -1;
    // An awk that ends the regex at a slash inside brackets refuses the program for the unclosed bracket.
    else if (char === "/" && !inBracket) return at;
  }
  return -1;
}

function tokenise(code: string): Tokens {
  const tokens = new Tokens();
  for (let at = 0; at < code.length; ) {
    const char = code[at];
    const last = tokens.list.length - 1;
    const before = tokens.word(last);
    const blank = matchAt(/[ \t]+|\\\n/y, code, at);
    if (blank) at += blank.length;
    else if (char === "\n") {
      tokens.lineBreak = true;
      at++;
    } else if (char === "#") at = find(code, "\n", at);
    else if (char === '"') {
      const end = findUnescaped(code, '"', at + 1);
      const body = code.slice(at + 1, end);
      if (end === code.length || body.includes("\n")) tokens.sure = false;
      tokens.add("string", decodeEscapes(body, ANY));
      at = end + 1;
    } else if (char === "/") {
      const afterHead = before === ")" && isLoopOrIf(tokens.word((tokens.list[last]?.partner ?? 0) - 1));
      if (!tokens.lineBreak && (afterHead || leavesSlashOpen(before))) tokens.sure = false;
      const divides = !tokens.lineBreak && (isOperandEnd(before) || (tokens.isName(last) && !precedesValue(before)));
      const end = divides ? at : regexEnd(code, at + 1);
      if (end < 0 || (tokens.lineBreak && tokens.word(tokens.open) === "(" && isOperandEnd(before))) {
        tokens.sure = false;
      }
      tokens.add(divides ? "op" : "regex", "/");
      at = end < 0 ? find(code, "\n", at) : end + 1;
    } else {
      const name = matchAt(/[A-Za-z_]\w*/y, code, at);
      const number = matchAt(NUMERAL, code, at);
      const op = matchAt(/\|[|&]?|&&|>>|\+\+|--|[<>=!]=|[-+*%^<>=!~?:,;$(){}[\]]/y, code, at);
      const text = name || number || op;
      at += text.length || 1;
      if (!text || (!op && matchAt(WORD_CHARACTER, code, at))) tokens.sure = false;
      tokens.add(name ? "name" : number ? "number" : "op", text || "?");
    }
  }
  return tokens;
}
