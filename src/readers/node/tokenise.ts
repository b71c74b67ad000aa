// Splits JavaScript into tokens. Whatever TypeScript or JSX would read another way makes them unsure.

import { ANY } from "../../base/text/holes.ts";
import {
  continuesWord,
  decodeEscapes,
  find,
  findUnescaped,
  kindOf,
  matchAt,
  numeral,
  oneOf,
  TEMPLATE,
  Tokens,
} from "../tokens.ts";

const OPERATOR = /\.\.\.|=>|\?\.(?!\d)|\+\+|--|[=!]==?|(?:&&|\|\||\?\?|\*\*|[-+*/%&|^<>])=?|[=!~?:.,;()[\]{}]/y;
const NUMERAL = numeral("0[xob][\\da-f_]+n?", "n?");
const precedesValue = oneOf("return typeof instanceof in void delete throw new else do case const");
/** These may be variables or keywords, or end a value or a statement. */
const isAmbiguous = oneOf("of await yield let async break continue debugger } ++ -- >");
const endsOperand = oneOf(") ] } ++ -- <string> <number> <regex>");
const hasHead = oneOf("if for while with await");

/** Whether the token at `at` may be the last of a value. */
export function mayEndValue(tokens: Tokens, at: number): boolean {
  if (!tokens.isName(at)) return endsOperand(tokens.word(at));
  return tokens.word(at - 1) === "." || !precedesValue(tokens.word(at));
}

function regexEnd(code: string, from: number): number {
  let inClass = false;
  let at = from;
  for (; at < code.length && code[at] !== "\n" && (inClass || code[at] !== "/"); at++) {
    if (code[at] === "\\") at++;
    else if (code[at] === "[" || code[at] === "]") inClass = code[at] === "[";
  }
  return at;
}

export function tokeniseJavaScript(code: string): Tokens {
  const tokens = new Tokens();
  let at = 0;
  if (/[\r\u2028\u2029\0]/.test(code)) tokens.sure = false;

  /** Reads a template's text up to its next field or its end. */
  function template(): void {
    const start = ++at;
    while (at < code.length && code[at] !== "`" && !code.startsWith("${", at)) at += code[at] === "\\" ? 2 : 1;
    if (at >= code.length) tokens.sure = false;
    tokens.add("string", decodeEscapes(code.slice(start, at), ANY));
    if (code[at] === "$") tokens.ops("+", TEMPLATE);
    else tokens.ops(")");
    at += code[at] === "$" ? 2 : 1;
  }

  while (at < code.length) {
    const char = code[at] ?? "";
    const last = tokens.list.length - 1;
    const before = tokens.word(last);
    const afterValue = mayEndValue(tokens, last);
    if (" \t\r\n".includes(char)) {
      tokens.lineBreak ||= char === "\n";
      at++;
    } else if (code.startsWith("//", at) || code.startsWith("/*", at)) {
      const end = code[at + 1] === "/" ? find(code, "\n", at) : find(code, "*/", at + 2) + 2;
      // Bun takes instructions from comments.
      if (end > code.length || /@(?:bun|jsx)/.test(code.slice(at, end))) tokens.sure = false;
      at = end;
    } else if (char === "'" || char === '"') {
      const end = findUnescaped(code, char, at + 1);
      const body = code.slice(at + 1, end);
      if (end === code.length || body.includes("\n")) tokens.sure = false;
      tokens.add("string", decodeEscapes(body, ANY));
      at = end + 1;
    } else if (char === "`") {
      // A tag receives the fields as values.
      if (afterValue) tokens.sure = false;
      tokens.ops(TEMPLATE);
      template();
    } else if (char === "}" && tokens.word(tokens.open) === TEMPLATE) {
      tokens.ops(")", "+");
      template();
    } else {
      if (char === "/") {
        const afterHead = before === ")" && hasHead(tokens.word((tokens.list[last]?.partner ?? 0) - 1));
        // After `let x` or `break x`, a slash on the next line starts a regex.
        if (afterHead || isAmbiguous(before) || (afterValue && tokens.lineBreak)) tokens.sure = false;
        if (!afterValue || afterHead) {
          const start = at;
          at = regexEnd(code, at + 1);
          if (code[at] !== "/") tokens.sure = false;
          const flags = matchAt(/[a-z]*/y, code, ++at);
          if (flags.includes("v")) tokens.sure = false;
          at += flags.length;
          tokens.add("regex", code.slice(start, at));
          continue;
        }
      }
      const name = matchAt(/[A-Za-z_$][\w$]*/y, code, at);
      const number = matchAt(NUMERAL, code, at);
      const op = matchAt(OPERATOR, code, at);
      const text = name || number || op;
      const isOldComment = code.startsWith("<!--", at) || code.startsWith("-->", at);
      const isTypeScript = op === "!" ? afterValue : op === "<" && (!afterValue || isAmbiguous(before));
      at += text.length || 1;
      if (!text || isOldComment || isTypeScript || (!op && continuesWord(code, at))) tokens.sure = false;
      tokens.add(kindOf(name, number), op === "?." ? "." : text || "#");
    }
  }
  return tokens;
}
