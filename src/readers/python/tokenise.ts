// Splits Python into tokens. The fields of f-strings are code, so they become tokens too.

import { ANY } from "../../base/text/holes.ts";
import {
  continuesWord,
  decodeEscapes,
  find,
  findUnescaped,
  kindOf,
  matchAt,
  numeral,
  TEMPLATE,
  Tokens,
} from "../tokens.ts";

const MAX_NESTING = 8;
const OPERATOR = /\*\*=?|\/\/=?|<<=?|>>=?|->|[-+*/%&|^<>=!:]=|[-+*/%&|^~<>=.,:;()[\]{}]/y;
const NUMERAL = numeral("0[xob][\\da-f_]+");

export function tokenisePython(code: string): Tokens {
  const tokens = new Tokens();
  let at = 0;
  // A declared encoding changes how the rest is read, and a carriage return ends a comment.
  const declaresEncoding = code
    .split("\n", 2)
    .some((line) => line.includes("#") && /coding[:=](?! ?utf-8\s*(?:-\*-)?$)/.test(line));
  if (declaresEncoding || /[\r\f\0]/.test(code)) tokens.sure = false;

  /** Reads code to the end of the text or, in a field, to the mark that ends its expression. */
  function expression(nesting: number): void {
    const field = nesting > 0 ? tokens.open : undefined;
    while (at < code.length) {
      const char = code[at] ?? "";
      if (tokens.open === field && matchAt(/[}:]|![^=]/y, code, at)) return;
      const blank = matchAt(/[ \t\r]+|\\\n/y, code, at);
      const opening = matchAt(/(?:[rbfu]|[bf]r|r[bf])?(?:'''|"""|'|")/iy, code, at);
      if (blank) at += blank.length;
      else if (char === "\n") {
        tokens.lineBreak = true;
        at++;
      } else if (char === "#") {
        if (nesting > 0) tokens.sure = false;
        at = find(code, "\n", at);
      } else if (opening) {
        at += opening.length;
        const quote = opening.replace(/^\w+/, "");
        if (/f/i.test(opening) && nesting < MAX_NESTING) formatted(quote, nesting);
        else plain(quote, opening);
      } else {
        const name = matchAt(/[A-Za-z_]\w*/y, code, at);
        const number = matchAt(NUMERAL, code, at);
        const op = matchAt(OPERATOR, code, at);
        const text = name || number || op;
        at += text.length || 1;
        if (!text || (!op && continuesWord(code, at))) tokens.sure = false;
        tokens.add(kindOf(name, number), text || "?");
      }
    }
  }

  function plain(quote: string, opening: string): void {
    const end = findUnescaped(code, quote, at);
    const body = code.slice(at, end);
    if (end === code.length || /f/i.test(opening) || (quote.length === 1 && body.includes("\n"))) tokens.sure = false;
    tokens.add("string", /r/i.test(opening) ? body : decodeEscapes(body, ANY));
    at = end + quote.length;
  }

  // This is the grammar of 3.12. Where older versions would end the string sooner, they refuse the program.
  function formatted(quote: string, nesting: number): void {
    let text = "";
    tokens.ops(TEMPLATE);
    while (at < code.length && !code.startsWith(quote, at)) {
      const pair = matchAt(/\{\{|\}\}|\\[^{}]/y, code, at);
      if (pair === "\\N" || (code[at] === "\n" && quote.length === 1)) tokens.sure = false;
      if (pair || code[at] !== "{") {
        text += pair[0] === "\\" ? pair : code[at];
        at += pair.length || 1;
        continue;
      }
      tokens.add("string", decodeEscapes(text, ANY));
      text = "";
      replacement(nesting + 1);
      tokens.ops("+");
    }
    if (at >= code.length) tokens.sure = false;
    at += quote.length;
    tokens.add("string", decodeEscapes(text, ANY));
    tokens.ops(")");
  }

  function replacement(nesting: number): void {
    at++;
    tokens.ops("+", TEMPLATE);
    expression(nesting);
    tokens.ops(")");
    // A conversion or a format changes the field's text.
    if (code[at] !== "}") {
      tokens.ops("+");
      tokens.add("string", ANY);
    }
    at += matchAt(/![rsa]/y, code, at).length;
    while (code[at] !== "}") {
      const format = matchAt(/[^{}'"\\\n]+/y, code, at);
      at += format.length;
      if (format) continue;
      if (code[at] !== "{" || code[at + 1] === "{" || nesting >= MAX_NESTING) {
        tokens.sure = false;
        return;
      }
      replacement(nesting + 1);
    }
    at++;
  }

  expression(0);
  return tokens;
}
