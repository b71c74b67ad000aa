// Regexes for policies: they cannot hang, and they understand holes.
//
// A regex is parsed, compiled to a machine of states, and run on all its paths at once, so the time is linear in the text
// and charged to the budget. Where the text has a hole, the answer is YES or NO only if no filling could change it.
//
// `^git ` matches `git $X`, does not match `npm $X`, and may match `$X`.

export { matchRegex } from "./match.ts";
export type { Regex } from "./parse.ts";
export { translateRegex } from "./translate.ts";
