// Parses a justfile into its statements, each a list of tokens with the indented lines under it.

import { ANY } from "../../../base/text/holes.ts";
import { decodeEscapes, find, findUnescaped, matchAt, Tokens } from "../../tokens.ts";
import { normalise } from "../plan.ts";

export interface Statement {
  readonly tokens: Tokens;
  readonly body: string[];
}

/** Stands before the string that a pair of backticks holds. */
export const BACKTICK = "`";

/** Reads tokens up to the end of a line outside brackets, or up to `}}`. Returns where it stopped. */
export function scanJustfile(text: string, from: number, tokens: Tokens): number {
  let at = from;
  while (at < text.length && !(tokens.open < 0 && (text[at] === "\n" || text.startsWith("}}", at)))) {
    const blank = matchAt(/[ \t]+|\n|\\\n|#[^\n]*/y, text, at);
    const quote = matchAt(/'''|"""|```|['"`]/y, text, at);
    if (blank) at += blank.length;
    else if (quote) {
      const end = (quote[0] === '"' ? findUnescaped : find)(text, quote, at + quote.length);
      const body = text.slice(at + quote.length, end);
      // A prefix makes a string expand variables or hold expressions.
      if (end === text.length || /\w/.test(text[at - 1] ?? "")) tokens.sure = false;
      if (quote[0] === BACKTICK) tokens.ops(BACKTICK);
      tokens.add("string", quote[0] === '"' ? decodeEscapes(body, ANY) : body);
      at = end + quote.length;
    } else {
      const name = matchAt(/[A-Za-z_][\w-]*/y, text, at);
      const word = name || matchAt(/:=|::|&&|[=!][=~]|[\s\S]/y, text, at);
      tokens.add(name ? "name" : "op", word);
      at += word.length;
    }
  }
  return at;
}

export function statementsOf(source: string): Statement[] {
  const text = normalise(source);
  const statements: Statement[] = [];
  for (let at = 0; at < text.length; at++) {
    const last = statements.at(-1);
    if (last && /[ \t]/.test(text[at] ?? "")) {
      const end = find(text, "\n", at);
      last.body.push(text.slice(at, end));
      at = end;
    } else if (text[at] === "\n") last?.body.push("");
    else {
      const tokens = new Tokens();
      at = scanJustfile(text, at, tokens);
      if (text[at] === "}") tokens.sure = false;
      if (tokens.list.length > 0 || !tokens.sure) statements.push({ tokens, body: [] });
    }
  }
  return statements;
}
