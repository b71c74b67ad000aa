// Reads GraphQL documents: only queries and their fragments are harmless.

import { isInert, NUMBER } from "../../base/text/holes.ts";
import { findUnescaped, matchAt, Tokens } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";

const TOKEN = new RegExp(`[\\w${NUMBER}]+|[-+.!$&:=@|(){}[\\]]`, "y");

export function readGraphql(code: string): CodeSummary {
  const tokens = new Tokens();
  for (let at = 0; at < code.length && tokens.sure; ) {
    if (code[at] === '"') {
      const quote = code.startsWith('"""', at) ? '"""' : '"';
      const end = findUnescaped(code, quote, at + quote.length);
      // Servers differ on escapes in block strings and on line breaks in plain ones.
      const disputed = quote === '"' ? /[\r\n]/ : /\\/;
      if (end === code.length || disputed.test(code.slice(at, end))) tokens.sure = false;
      tokens.add("string", "");
      at = end + quote.length;
      continue;
    }
    const blank = matchAt(/[ \t\r\n,]+|#[\t -~]*(?![^\n])/y, code, at);
    const text = blank || matchAt(TOKEN, code, at);
    if (!text) tokens.sure = false;
    else if (!blank) tokens.add(/\w/.test(text) ? "name" : "op", text);
    at += text.length;
  }
  const onlyQueries = tokens.list.every(({ parent }, at) => {
    if (parent >= 0) return true;
    const word = tokens.word(at);
    const startsDefinition = at === 0 || (tokens.word(at - 1) === "}" && tokens.list[at - 1]?.parent === -1);
    return startsDefinition ? ["{", "query", "fragment"].includes(word) : !/^(?:mutation|subscription)$/.test(word);
  });
  return { harmless: tokens.sound && tokens.list.length > 0 && onlyQueries && isInert(code) };
}
