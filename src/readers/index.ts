// The readers, by the name that policies use for their language.
//
// A reader summarises code that a command carries, such as a sed script or an SQL query. It splits the text into
// tokens and accepts only a listed subset of the language, so it needs no full parser.
//
// The invariant: `harmless` is a proof. Whatever is unlisted, holds a hole that may be code, or could be split another
// way by the real program is not harmless. The other findings are what it happened to recognise, and may be
// incomplete.
//
// Example: `select 1` is harmless, and `drop table orders` gives `{ harmless: false, wipes: "DROP TABLE orders" }`.
//
// The hook loads the larger readers on demand; DEFERRED in scripts/bundles.ts says which, and what they must not do.

import { readCmd } from "./cmd.ts";
import { readAwk } from "./filters/awk.ts";
import { readJq, readYq } from "./filters/jq.ts";
import { readSed } from "./filters/sed.ts";
import { readNode } from "./node/index.ts";
import { readEncodedPowershell, readPowershell } from "./powershell/index.ts";
import { readPython } from "./python/index.ts";
import { readGraphql } from "./queries/graphql.ts";
import { readSql, type WordLists } from "./queries/sql.ts";
import { readPerl } from "./scripting/perl.ts";
import { readRuby } from "./scripting/ruby.ts";
import type { Reader } from "./types.ts";

export const READERS: Record<string, Reader> = {
  sed: readSed,
  awk: readAwk,
  jq: readJq,
  yq: readYq,
  sql: readSql,
  graphql: readGraphql,
  python: readPython,
  node: readNode,
  ruby: readRuby,
  perl: readPerl,
  powershell: readPowershell,
  "powershell-encoded": readEncodedPowershell,
  cmd: readCmd,
};

/** Returns the readers, given the names that the built-in policy lists as safe. */
export const readersWith = (isListed: WordLists): Record<string, Reader> => ({
  ...READERS,
  sql: (code) => readSql(code, isListed),
});
