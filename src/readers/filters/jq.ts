// Reads jq filters, and the expressions of both programs named yq.

import { isInert, NUMBER } from "../../base/text/holes.ts";
import { find, kindOf, matchAt, oneOf, TEMPLATE, Tokens } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";

const isPure = oneOf(`if then elif else end as def reduce foreach try catch label break and or not true false null
  length utf8bytelength keys keys_unsorted values has in inside contains map map_values select empty error add any all
  range floor ceil round sqrt pow log log2 log10 exp abs fabs trunc min max min_by max_by sort sort_by group_by unique
  unique_by reverse flatten first last nth limit skip until while repeat recurse walk transpose combinations type
  tostring tonumber toboolean tojson fromjson tostream fromstream truncate_stream to_entries from_entries with_entries
  path paths leaf_paths getpath setpath delpaths del pick index rindex indices startswith endswith ltrimstr rtrimstr
  trimstr trim ltrim rtrim split splits join test match capture scan sub gsub explode implode ascii_downcase
  ascii_upcase arrays objects iterables booleans numbers strings nulls scalars isempty isnan infinite nan now todate
  fromdate todateiso8601 fromdateiso8601 strftime strflocaltime strptime mktime gmtime localtime input inputs
  input_line_number debug stderr halt halt_error bsearch IN INDEX JOIN`);
const isPureInYq = oneOf(`tag kind key parent style anchor alias line column document_index documentIndex di
  file_index fileIndex fi sort_keys sortKeys to_json from_json to_yaml from_yaml to_props to_string to_number upcase
  downcase any_c all_c omit filter ireduce comments head_comment line_comment foot_comment`);
const NUMERAL = new RegExp(`[\\d${NUMBER}][\\d.${NUMBER}]*(?:[eE][+-]?\\d+)?`, "y");
const REACHES_OUT = /^(?:env|ENV|import|include|input_filename|modulemeta|get_\w+|_\w+)$/;
const YQ_REACHES_OUT = /env|load|eval|system|split_?(?:exp|doc)/i;

export const readJq = (code: string): CodeSummary => ({ harmless: isPureFilter(code, false) });

export function readYq(code: string): CodeSummary {
  // The Go yq has its own ideas of where comments, field names and interpolations end.
  const disputed = /[\\#]/.test(code) || code.split(/[ ;}{:[\],|()=\n!]/).some(hasQuoteInField);
  return { harmless: !(disputed && YQ_REACHES_OUT.test(code)) && isPureFilter(code, true) };
}

/** A bare field name runs on over a quote, which turns the strings after it inside out. */
function hasQuoteInField(word: string): boolean {
  const field = word.search(/\.[^".]/);
  return field >= 0 && word.includes('"', field);
}

function isPureFilter(code: string, yq: boolean): boolean {
  const tokens = tokenise(code, yq);
  const defined = new Set<string>();
  if (!tokens.sound || !isInert(code)) return false;
  return tokens.list.every(({ kind, text, parent }, at) => {
    if (kind !== "name") return true;
    const before = tokens.word(at - 1);
    const isKey = tokens.word(parent) === "{" && (before === "{" || before === ",");
    if (isKey && tokens.word(at + 1) === ":") return true;
    if (REACHES_OUT.test(text) || (yq && YQ_REACHES_OUT.test(text))) return false;
    if (before === "def" || (tokens.word(parent) === "(" && tokens.word(parent - 2) === "def")) defined.add(text);
    return isKey || before === "$" || before === "@" || isPure(text) || defined.has(text) || (yq && isPureInYq(text));
  });
}

function tokenise(code: string, yq: boolean): Tokens {
  const tokens = new Tokens();
  for (let at = 0; at < code.length && tokens.sure; ) {
    const char = code[at] ?? "";
    const resumes = char === ")" && tokens.word(tokens.open) === TEMPLATE;
    if (char === '"' || resumes) {
      if (resumes) tokens.ops(")");
      for (at++; at < code.length && code[at] !== '"' && !code.startsWith("\\(", at); at++) if (code[at] === "\\") at++;
      if (at >= code.length) tokens.sure = false;
      tokens.add("string", "");
      if (code[at] !== '"') tokens.ops(TEMPLATE);
      at += code[at] === '"' ? 1 : 2;
    } else if (char === "#") {
      const end = find(code, "\n", at);
      // Versions differ on whether a backslash continues a comment and a carriage return ends it.
      if (/[\\\r]/.test(code.slice(at, end))) tokens.sure = false;
      at = end;
    } else if (" \t\r\n".includes(char)) at++;
    else {
      const field = matchAt(yq ? /\.[A-Za-z_][\w-]*/y : /\.[A-Za-z_]\w*/y, code, at);
      const name = matchAt(/[A-Za-z_]\w*/y, code, at);
      const number = matchAt(NUMERAL, code, at);
      const text = field || name || number || matchAt(/\.\.|[-+*/%<>=!|,.:;?$@(){}[\]]/y, code, at);
      at += text.length;
      // To the jq wrapper, `.a-env` is a subtraction.
      if (!text || /-(?:env|input_filename|modulemeta|get_)/.test(field)) tokens.sure = false;
      tokens.add(kindOf(name, field || number), text);
    }
  }
  return tokens;
}
