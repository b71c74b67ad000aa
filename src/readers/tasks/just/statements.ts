// Parses a justfile into its statements, each a list of tokens with the indented lines under it.

import { ANY, fromOutside } from "../../../base/text/holes.ts";
import { decodeEscapes, find, findUnescaped, matchAt, Tokens } from "../../tokens.ts";
import { normalise } from "../plan.ts";

export interface Statement {
  readonly tokens: Tokens;
  readonly body: string[];
}

/** Stands before the string that a pair of backticks holds. */
export const BACKTICK = "`";

/** An escape that is not decoded here leaves a hole. */
const decode = (text: string): string =>
  decodeEscapes(
    text.replace(/\\(?:u\{([\da-f]{1,4})\}|[\s\S])/gi, (all, code?: string) =>
      code && !/^0*5c$/i.test(code) ? fromOutside(String.fromCharCode(Number.parseInt(code, 16))) : all,
    ),
    ANY,
  );

/** Without the margin that its lines share, and without a blank first line. */
export function unindent(text: string): string {
  const lines = text.replace(/^[ \t]*\n/, "").split("\n");
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => (line.trim() ? line.slice(margin) : "")).join("\n");
}

/** Reads tokens up to the end of a line outside brackets, or up to `}}`. Returns where it stopped. A string's prefix is `x'` or `f'`. */
export function scanJustfile(text: string, from: number, tokens: Tokens): number {
  let at = from;
  while (at < text.length && !(tokens.open < 0 && (text[at] === "\n" || text.startsWith("}}", at)))) {
    const blank = matchAt(/[ \t]+|\n|\\\n|#[^\n]*/y, text, at);
    const quote = matchAt(/'''|"""|```|['"`]/y, text, at);
    if (blank) at += blank.length;
    else if (quote) {
      const end = (quote[0] === '"' ? findUnescaped : find)(text, quote, at + quote.length);
      const written = text.slice(at + quote.length, end);
      const body = quote.length === 3 ? unindent(written) : written;
      if (end === text.length) tokens.sure = false;
      if (quote[0] === BACKTICK) tokens.ops(BACKTICK);
      tokens.add("string", quote[0] === '"' ? decode(body) : body);
      at = end + quote.length;
    } else {
      const prefix = matchAt(/[xf](?=['"])/y, text, at);
      const name = prefix ? "" : matchAt(/[A-Za-z_][\w-]*/y, text, at);
      const word = prefix || name || matchAt(/:=|::|&&|\|\||\+\+|[=!][=~]|[\s\S]/y, text, at);
      tokens.add(name ? "name" : "op", prefix ? `${prefix}'` : word);
      at += word.length;
    }
  }
  return at;
}

/** The statements in order. One that does not scan has tokens that are not sound. */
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
