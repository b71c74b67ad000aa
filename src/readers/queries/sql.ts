// Reads SQL for PostgreSQL, MySQL, SQLite, DuckDB and ClickHouse at once, with their clients' own commands.

import { HOLE_RANGE, isInert, isKnown, NUMBER, showHoles } from "../../base/text/holes.ts";
import { CodeFindings, find, kindOf, matchAt, oneOf, Tokens } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";

/** Whether the word is in the built-in word list of that name. */
export type WordLists = (list: string, word: string) => boolean;

const NUMERAL = new RegExp(`[\\d${NUMBER}][\\d.${NUMBER}]*(?:e[+-]?\\d+)?(?!\\w)`, "iy");
const IDENTIFIER = new RegExp(`[\\w${HOLE_RANGE}]+`, "y");

const startsQuery = oneOf("select with values table (");
const isExplainOption = oneOf("analyze verbose query plan extended format = json tree");
const isForbidden = oneOf(`insert update delete merge into create drop alter truncate copy call execute exec grant
  grants revoke attach set lock procedure uescape apply pivot unpivot pivot_wider pivot_longer summarize nextval setval
  ts_stat ts_rewrite current_setting fsdir zipfile global_priv authentication_string user_mapping_options
  foreign_server_options duckdb_secrets duckdb_settings named_collections secrets`);
/** Keywords that a parenthesis may follow. */
const takesParenthesis = oneOf(`select from join on using where and or not in exists any all some as by having when
  then else case over filter group values union intersect except distinct between like
  ilike is lateral materialized limit offset explain array row cast rollup cube`);
const precedesTable = oneOf("from join describe desc show table");
const endsTables = oneOf("select where having");
const isDataFile = oneOf("csv tsv json jsonl ndjson parquet xlsx gz zst db duckdb ddb sqlite txt avro arrow");
const holdsData = oneOf("table tables database schema keyspace owned tablespace");

const PSQL_LISTING = /^\\(?:d[tivsmnfxugpTy]*S?|l|list|x|conninfo|timing)\+?(?: +[\w.*"]+)? *;?$/;
const SQLITE_LISTING = /^\.(?:tables?|schema|fullschema|indexes|indices|databases|headers?|mode|width)(?: [\w %-]*)?$/;
/** A name in double quotes or backticks is a token that starts with this. */
const QUOTED = '"';

/** `isListed` knows the safe names, which policy/core/sql.lisp lists. Without it, no call is harmless. */
export function readSql(code: string, isListed: WordLists = () => false): CodeSummary {
  const found = new CodeFindings();
  let proved = isInert(code);
  for (const tokens of statements(code, found)) {
    found.wipes ??= wipeIn(tokens);
    proved &&= tokens.sound && (tokens.list.length === 0 || isQuery(tokens, isListed));
  }
  return found.summary(proved);
}

const bare = (word: string): string => (word[0] === QUOTED ? word.slice(1) : word);

/** Whether the statement only reads tables. */
function isQuery(tokens: Tokens, isListed: WordLists): boolean {
  const first = tokens.word(0);
  if (first === "pragma") {
    const { length } = tokens.list;
    const describes = isListed("sql-describing-pragma", tokens.word(1));
    if (length === 2) return describes || isListed("sql-showing-pragma", tokens.word(1));
    return length === 5 && describes && tokens.word(2) === "(";
  }
  let at = 0;
  if (first === "explain" || first === "describe" || first === "desc") {
    at = first === "explain" && tokens.word(1) === "(" ? tokens.end(1) + 1 : 1;
    while (isExplainOption(tokens.word(at))) at++;
    const namesTable = at === 1 && (tokens.list.length === 2 || (tokens.list.length === 4 && tokens.word(2) === "."));
    if (!namesTable && !startsQuery(tokens.word(at))) return false;
  } else if (tokens.follows(0, "show", "create", "table")) at = 2;
  else if (first !== "show" && !startsQuery(first)) return false;
  return namesNoFile(tokens) && tokens.list.every((_, i) => i < at || isPlain(tokens, i, isListed));
}

/** Whether the token neither changes anything, nor calls an unknown function, nor names a table of secrets. */
function isPlain(tokens: Tokens, at: number, isListed: WordLists): boolean {
  const isCallable = (text: string): boolean => takesParenthesis(text) || isListed("sql-function", text);
  const word = tokens.word(at);
  const name = bare(word);
  const before = tokens.word(at - 1);
  const after = tokens.word(at + 1);
  if (!tokens.isName(at)) return after !== "(" || (word !== "]" && word !== "<string>");
  if (word === "next" ? after === "value" : word === "settings" && tokens.word(at + 2) === "=") return false;
  if (isForbidden(name) || (word === "user" && precedesTable(before)) || name === "primary_conninfo") return false;
  if (after === "." && name === "mysql") return false;
  if (after === "." && name === "system") return /^(?:tables|columns|databases|parts)$/.test(tokens.word(at + 2));
  // PostgreSQL calls a function written as a column: `t.pg_read_file`.
  if (/^(?:_?pg_|lo_|dblink|pragma_|http_|crosstab)/.test(name) && !isCallable(name))
    return isListed("sql-catalogue", name);
  if (before === "." && tokens.word(at - 2) === ")") return false;
  if (after !== "(") return true;
  if (before === ".") return tokens.word(at - 2) === "pg_catalog" && isCallable(word);
  return isCallable(word) || before === "as" || tokens.follows(at - 2, "with", "recursive");
}

/** DuckDB reads a file or URL that stands where a table would. */
function namesNoFile(tokens: Tokens): boolean {
  const listsTables = new Set<number>();
  let atTable = false;
  return tokens.list.every(({ kind, text, parent }, at) => {
    const word = tokens.word(at);
    const before = tokens.word(at - 1);
    if (atTable && (kind === "string" || (kind === "name" && /[./:*?~]/.test(text)))) return false;
    if (atTable && before === "." && isDataFile(bare(word))) return false;
    const isKeyword = before !== "." && before !== "as";
    if (isKeyword && precedesTable(word) && (word !== "desc" || at === 0 || before === "(")) {
      listsTables.add(parent);
      atTable = true;
    } else if (isKeyword && endsTables(word)) {
      listsTables.delete(parent);
      atTable = false;
    } else if (word === ",") atTable = listsTables.has(parent);
    else if (word === "(" && atTable) listsTables.add(at);
    else if (word === "(" || word === ")") atTable = false;
    else if (word !== "." && tokens.word(at + 1) !== ".") {
      // A string may carry a prefix, and a table may follow these.
      atTable &&= /^(?:[enbx]|only|lateral)$/.test(word);
    }
    return true;
  });
}

/** Returns what the statement wipes, in a few words, if it wipes anything. */
function wipeIn(tokens: Tokens): string | undefined {
  const first = tokens.word(0);
  if (/^(?:create|grant|revoke|show)$/.test(first) || (first === "explain" && tokens.word(1) !== "analyze")) return;
  const named = (what: string, from: number): string => {
    let at = from;
    while (/^(?:if|exists|only|table|column|from)$/.test(tokens.word(at))) at++;
    if (tokens.word(at + 1) === ".") at += 2;
    return tokens.isName(at) ? `${what} ${showHoles(bare(tokens.word(at))).slice(0, 60)}` : what;
  };
  for (let at = 0; at < tokens.list.length; at++) {
    const word = tokens.word(at);
    const next = tokens.word(at + 1);
    const leads = at === 0 || /^(?:begin|then|loop|analyze|[()])$/.test(tokens.word(at - 1));
    if (word === "drop" && leads && holdsData(next)) return named(`DROP ${next.toUpperCase()}`, at + 2);
    if (word === "truncate" && leads && tokens.isName(at + 1)) return named("TRUNCATE", at + 1);
    if (word === "drop" && tokens.follows(0, "alter", "table")) {
      if (next === "partition") return "DROP PARTITION";
      const keepsData = /^(?:constraint|index|key|primary|foreign|check|default|not|identity|expression)$/;
      if (!keepsData.test(next)) return named("DROP COLUMN", at + 1);
    }
    if (word === "delete" && leads && next === "from") {
      const start = at;
      const rest: string[] = [];
      for (; at < tokens.list.length && tokens.word(at) !== ")"; at = tokens.end(at) + 1) {
        const { kind, text } = tokens.list[at] ?? {};
        const wrapped = text === "(" && tokens.end(at) - at <= 4 ? tokens.list.slice(at + 1, tokens.end(at)) : [];
        rest.push(wrapped.map((token) => token.text).join(" ") || (kind === "string" ? `'${text}` : (text ?? "")));
      }
      if (!isNarrowed(rest)) return `${named("DELETE FROM", start + 2)} without a condition`;
    }
  }
}

/** Whether a DELETE's words hold a limit, or a condition that is not always true. */
function isNarrowed(words: string[]): boolean {
  const where = words.indexOf("where");
  if (where < 0) return words.includes("limit");
  const condition = words.slice(where + 1).join(" ");
  return !(condition.split(" returning ")[0] ?? "").split(" or ").some((part) => {
    const [left, op, right, more] = part.split(" ");
    if (op === undefined) return /^(?:true|[1-9]\d*)$/.test(part);
    return more === undefined && op === "=" && left === right && isKnown(part);
  });
}

/** Splits the text at semicolons. Whatever the dialects would split differently makes its statement unsure. */
function* statements(code: string, found: CodeFindings): Generator<Tokens> {
  let tokens = new Tokens();
  let brackets = 0;
  let afterPsql = false;
  let inBlock = false;
  // SQLite also ends a statement at a line that holds only `go` or a slash.
  tokens.sure = !code.split("\n").some((line) => /^(?:go\b|\/(?!\*))/i.test(line.trimStart()));

  for (let at = 0, lineStart = true; at < code.length; ) {
    const char = code[at] ?? "";
    let end = at + 1;
    let disputed = false;
    if (char === ";" || code.startsWith("\\G", at)) {
      if (char !== ";") end++;
      yield tokens;
      tokens = new Tokens();
    } else if (char === "\\" || (char === "." && (lineStart || tokens.list.length === 0))) {
      end = find(code, "\n", at);
      const line = code.slice(at, end).trimEnd();
      const shell = matchAt(/\\!|\.(?:shell|system)\s/y, line, 0);
      if (shell) found.runs.push(line.slice(shell.length).trim());
      const listing = line.length < 200 && (PSQL_LISTING.test(line) || SQLITE_LISTING.test(line));
      disputed = !listing || tokens.list.length > 0 || /shutdown|restart/i.test(line);
      // To mysql, `\d` sets the delimiter, which would cut any later statement elsewhere.
      afterPsql ||= line.startsWith("\\d");
    } else if (code.startsWith("--", at) || (char === "#" && lineStart)) {
      end = find(code, "\n", at);
      disputed = !matchAt(/--(?:[ \t\n]|$)/y, code, at) || /\r./.test(code.slice(at, end));
    } else if (code.startsWith("/*", at)) {
      end = find(code, "*/", at + 2) + 2;
      disputed = end > code.length || /^M?[!+]|\/\*|\\/.test(code.slice(at + 2, end - 1));
    } else if ("'\"`".includes(char)) {
      end = find(code, char, at + 1);
      while (code[end - 1] === "\\" && matchAt(/.[\w ]/y, code, end)) end = find(code, char, end + 1);
      const body = code.slice(at + 1, end++);
      disputed = end > code.length || body.includes("\\") || (char === "`" && !/^\w+$/.test(body));
      if (char === "'") tokens.add("string", body);
      else {
        disputed ||= !isKnown(body);
        tokens.add("name", QUOTED + body.toLowerCase());
      }
    } else if (matchAt(/\$\w{0,64}\$/y, code, at)) {
      const tag = matchAt(/\$\w*\$/y, code, at);
      disputed = true;
      // The body of a DO block runs; any other is a string.
      const isBlock: boolean = inBlock || tokens.word(0) === "do";
      end = (isBlock ? at : find(code, tag, at + tag.length)) + tag.length;
      if (isBlock) {
        inBlock = !inBlock;
        tokens = new Tokens();
      } else tokens.add("string", tag);
    } else if (!" \t\r\n".includes(char)) {
      const number = matchAt(NUMERAL, code.slice(at, at + 64), 0);
      const name = number ? "" : matchAt(IDENTIFIER, code, at);
      const op = matchAt(/::|@>|<@|@@|\/(?!\/)|[-+*%<>=!~|&^,.()[\]]/y, code, at);
      const text = number || name || op || char;
      end = at + text.length;
      disputed = !(number || op || (/^[a-z_]/i.test(name) && isKnown(name)));
      if (char === "[") brackets++;
      else if (char === "]" && brackets > 0) brackets--;
      tokens.add(kindOf(name, number), text.toLowerCase());
    }
    // SQLite quotes names in square brackets, and sees no strings or comments inside them.
    if (brackets > 0 && end > at + 1 && code.slice(at, end).includes("]")) disputed = true;
    if (disputed || (afterPsql && tokens.list.length > 0)) tokens.sure = false;
    lineStart = char === "\n" || (lineStart && (char === " " || char === "\t"));
    at = end;
  }
  yield tokens;
}
