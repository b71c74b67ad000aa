// Splits Ruby or Perl into tokens, well enough to tell calls from strings and comments. Never a basis for approval.

import { ANY } from "../../base/text/holes.ts";
import { decodeEscapes, find, findUnescaped, kindOf, matchAt, oneOf, Tokens } from "../tokens.ts";

export interface Lexicon {
  readonly name: RegExp;
  /** Opens a quote with a delimiter of choice, which is the last character matched: `%w(`, `qx{`. */
  readonly quote: RegExp;
  /** A variable or expression inside double quotes. */
  readonly field: RegExp;
}

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const precedesRegex = oneOf("if unless while until and or not split grep when return");

/** The index of the delimiter that closes the one at `open`. */
function closing(code: string, open: number): number {
  const opener = code[open] ?? "";
  const closer = CLOSERS[opener];
  if (!closer) return findUnescaped(code, opener, open + 1);
  let at = open + 1;
  for (let depth = 1; at < code.length; at++) {
    if (code[at] === "\\") at++;
    else if (code[at] === opener) depth++;
    else if (code[at] === closer && --depth === 0) break;
  }
  return at;
}

export function tokeniseLoosely(code: string, lexicon: Lexicon): Tokens {
  const tokens = new Tokens();
  const interpolate = (body: string): string =>
    decodeEscapes(
      body.replace(lexicon.field, (field) => (/\bHOME\b|Dir\.home/.test(field) ? "~" : ANY)),
      ANY,
    );

  for (let at = 0; at < code.length; ) {
    const char = code[at] ?? "";
    const last = tokens.list.length - 1;
    const before = tokens.word(last);
    const afterValue = tokens.isName(last) ? !precedesRegex(before) : /^(?:[)\]}]|<\w+>)$/.test(before);
    const opening = matchAt(lexicon.quote, code, at) || matchAt(afterValue ? /["'`]/y : /["'`/]/y, code, at);
    if (/\s/.test(char)) {
      tokens.lineBreak ||= char === "\n";
      at++;
    } else if (char === "#") at = find(code, "\n", at);
    else if (opening) {
      const open = at + opening.length - 1;
      const style = opening.slice(0, -1).trim() || opening;
      let end = closing(code, open);
      const body = code.slice(open + 1, end);
      if (/^(?:s|tr|y)$/.test(style)) end = closing(code, CLOSERS[code[open] ?? ""] ? end + 1 : end);
      at = end + 1;
      if (/^(?:`|qx|%x)$/.test(style)) {
        tokens.add("name", "system");
        tokens.ops("(");
        tokens.add("string", interpolate(body));
        tokens.ops(")");
      } else if (/^(?:qw|%w|%W)$/.test(style)) {
        tokens.ops("[");
        for (const word of body.match(/\S+/g) ?? []) {
          tokens.add("string", word);
          tokens.ops(",");
        }
        tokens.ops("]");
      } else if (/^(?:"|qq|%Q)$/.test(style)) tokens.add("string", interpolate(body));
      else if (/^(?:'|q|%q)$/.test(style)) tokens.add("string", body.replace(/\\(['\\])/g, "$1"));
      else {
        at += matchAt(/[a-z]*/y, code, at).length;
        tokens.add("regex", "/");
      }
    } else {
      const name = matchAt(lexicon.name, code, at);
      const number = matchAt(/\d+/y, code, at);
      const text = name || number || matchAt(/=>|->|[=!]~|[=!<>+.]=|&&|\|\||::/y, code, at) || char;
      at += text.length;
      tokens.add(kindOf(name, number), text === "::" ? "." : text);
    }
  }
  return tokens;
}
