// Reads Perl: plain substitutions and line filters are harmless; for the rest, it reports what is seen.

import { isKnown } from "../../base/text/holes.ts";
import type { FilterSummary } from "../filters/sed.ts";
import { CodeFindings, findUnescaped, matchAt, oneOf } from "../tokens.ts";
import { type CodeCall, collect, type Language } from "./effects.ts";
import { type Lexicon, tokeniseLoosely } from "./loose.ts";
import { Values } from "./values.ts";

const LEXICON: Lexicon = {
  name: /[$@]?[A-Za-z_][\w:]*|\$[^\s{]/y,
  quote: /(?:q[qwxr]?|m|s|tr|y)(?:[^\w\s,;=)}]| [({[/])/y,
  field: /(?<!\\)[$@](?:\w+(?:\{\w*\})?|\{\w*\})/g,
};

const fetches = oneOf("LWP::Simple LWP::UserAgent HTTP::Tiny decode_base64 MIME::Base64::decode_base64");

function open(call: CodeCall): void {
  const { found } = call;
  const [, mode = "", ...rest] = call.texts;
  const target =
    rest[0] ??
    mode
      .replace(/^[\s+<>|]+/, "")
      .replace(/\|$/, "")
      .trim();
  if (/^\s*\||\|$/.test(mode) && rest.length > 1) call.start(rest);
  else if (/^\s*\||\|$/.test(mode)) found.runs.push(target);
  else (/^\s*[+>]/.test(mode) ? found.writes : found.reads).push(target);
}

function record(word: string, call: CodeCall): "evaluates" | undefined {
  const { tokens } = call.values;
  const name = word.slice(word.lastIndexOf(":") + 1);
  const after = tokens.word(call.at + 1);
  if (after === "=>" || tokens.word(call.at - 1) === "sub") return;
  if (name === "eval" && after !== "{") return "evaluates";
  if (name === "rmtree" || name === "remove_tree") call.delete(call.texts, true);
  else if (name === "unlink" || name === "rmdir") call.delete(call.texts, false);
  else if (name === "system" || name === "exec" || name === "readpipe") call.system();
  else if (name === "open") open(call);
  else if (name === "truncate") call.found.writes.push(call.text(0));
  else if (name === "rename") call.found.writes.push(call.text(0), call.text(1));
  else if (name === "do" && tokens.word(call.at - 1) === "->") call.query();
}

const PERL: Language = { values: (code) => new Values(tokeniseLoosely(code, LEXICON), "."), call: record, fetches };

/** Whether a pattern or replacement interpolates only captures: a subscript or a `(?{…})` group is code. */
function isPlainText(text: string, isPattern: boolean): boolean {
  const variable = isPattern ? /\\[^cNpP]|\$(?=[)|]|$)/g : /\\[^cN]|\$(?:\d+|&|\{\d+\})(?![\d[{:']|->)/g;
  return !/[$@\\]|[?*]\{/.test(text.replace(variable, "_"));
}

/** Undefined unless every statement is `s/…/…/`, or prints or skips lines by a pattern or their number. */
function readFilter(code: string): { prints: boolean } | undefined {
  let at = 0;
  let prints = false;
  const take = (pattern: RegExp): string => {
    const text = matchAt(pattern, code, at);
    at += text.length;
    return text;
  };
  const part = (delimiter: string, isPattern: boolean): boolean => {
    const start = at;
    at = findUnescaped(code, delimiter, at) + 1;
    return at <= code.length && isPlainText(code.slice(start, at - 1), isPattern);
  };
  const test = (): boolean => {
    if (take(/\$\. *(?:[=!<>]=|[<>]) *\d+|\d+/y)) return true;
    if (!take(/!?\//y) || !part("/", true)) return false;
    take(/[gimsx]*/y);
    return true;
  };

  for (take(/[\s;]*/y); at < code.length; take(/[\s;]*/y)) {
    const delimiter = take(/s[/|#!,~]/y)[1];
    if (delimiter && !(part(delimiter, true) && part(delimiter, false))) return undefined;
    prints ||= code.startsWith("print", at) || code.startsWith("say", at);
    if (delimiter) take(/[gimsx]*/y);
    else if (!take(/(?:print|say)(?: +(?:\$[\d_&]|"(?:\$[\d_&.]|\\[nt]|[ ,=])*"))?|next|chomp/y)) return undefined;
    if (take(/ +(?:if|unless) +/y)) {
      do if (!test()) return undefined;
      while (take(/ *(?:\.\.|&&|\|\|) */y));
    }
    take(/\s*/y);
    if (at < code.length && code[at] !== ";") return undefined;
  }
  return { prints };
}

export function readPerl(code: string): FilterSummary {
  const filter = isKnown(code) ? readFilter(code) : undefined;
  if (filter) return filter.prints ? { harmless: true } : { harmless: true, printsNothing: true };
  const found = new CodeFindings();
  collect(PERL, PERL.values(code), found);
  const summary = found.summary(false);
  return isKnown(code) && !/print|say|write|eval|do|require/.test(code) ? { ...summary, printsNothing: true } : summary;
}
