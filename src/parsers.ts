// The entry of dist/parsers.cjs, which src/system/install/on-demand.ts loads when a task file is YAML or TOML.

import { parse } from "smol-toml";
import { parseDocument } from "yaml";
import { attempt } from "./base/memo.ts";

/** Aliases of aliases double a document at every level. */
const MAX_ALIASES = 2000;

const YAML_OPTIONS = {
  schema: "failsafe",
  resolveKnownTags: false,
  merge: true,
  // The search for repeated keys takes quadratic time. The last one counts.
  uniqueKeys: false,
  logLevel: "error",
} as const;

/** One document's data, with every scalar as the text that was written. Undefined if it does not parse. */
export const yaml = (text: string): unknown =>
  attempt(() => {
    const document = parseDocument(text, YAML_OPTIONS);
    // A tag such as `!!binary` would make a value mean something other than its text.
    const hasUnknownTag = document.warnings.some(({ code }) => code === "TAG_RESOLVE_FAILED");
    return document.errors.length > 0 || hasUnknownTag ? undefined : document.toJS({ maxAliasCount: MAX_ALIASES });
  });

/** The document's table, or undefined if it does not parse. */
export const toml = (text: string): unknown =>
  attempt(() => parse(text.replace(/^\uFEFF/, ""), { integersAsBigInt: "asNeeded" }));
