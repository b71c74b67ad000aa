// Just's functions that only compute text from text.

import { baseName, clean } from "../../../base/paths.ts";
import { ANY, derivedFrom, isKnown, NAME, NUMBER } from "../../../base/text/holes.ts";
import { quote } from "../../../base/text/quote.ts";

type Compute = (...args: string[]) => string;

const eachWord = (text: string, change: (word: string) => string): string =>
  (text.match(/\S+/g) ?? []).map(change).join(" ");
const withoutExtension = (path: string): string => path.replace(/(?<=[^/])\.[^./]*$/, "");
const trimEnd: Compute = (text, end) => (end && text.endsWith(end) ? text.slice(0, -end.length) : text);
const trimStart: Compute = (text, start) => (text.startsWith(start) ? text.slice(start.length) : text);

/** These are right for text with holes too. */
const JOINING: Readonly<Record<string, Compute>> = {
  quote,
  append: (suffix, text) => eachWord(text, (word) => word + suffix),
  prepend: (prefix, text) => eachWord(text, (word) => prefix + word),
  join: (...parts) =>
    parts.reduce((path, part) => (part.startsWith("/") || !path ? part : `${path.replace(/\/$/, "")}/${part}`)),
  trim: (text) => text.trim(),
  trim_start: (text) => text.trimStart(),
  trim_end: (text) => text.trimEnd(),
  // The text for a terminal's colours changes no command.
  style: () => "",
  error: () => "",
  assert: () => "",
  num_cpus: () => NUMBER,
  just_pid: () => NUMBER,
  just_executable: () => "just",
  ...Object.fromEntries(
    ["arch", "uuid", "sha256", "blake3", "sha256_file", "blake3_file"].map((name) => [name, () => NAME]),
  ),
};

const EXACT: Readonly<Record<string, Compute>> = {
  replace: (text, from, to) => (from ? text.split(from).join(to) : ANY),
  trim_end_match: trimEnd,
  trim_start_match: trimStart,
  lowercase: (text) => text.toLowerCase(),
  uppercase: (text) => text.toUpperCase(),
  capitalize: (text) => text.slice(0, 1).toUpperCase() + text.slice(1).toLowerCase(),
  file_name: baseName,
  file_stem: (path) => withoutExtension(baseName(path)),
  extension: (path) => path.slice(withoutExtension(path).length + 1),
  without_extension: withoutExtension,
  parent_directory: (path) => path.replace(/\/*[^/]+\/*$/, "") || (path.startsWith("/") ? "/" : "."),
  clean: (path) => (path.startsWith("/") ? clean(path) : path),
};

/** The function's result, or undefined if it is not one of these. */
export function computeJustFunction(name: string, args: readonly string[]): string | undefined {
  const isExact = Object.hasOwn(EXACT, name);
  const compute = isExact ? EXACT[name] : Object.hasOwn(JOINING, name) && JOINING[name];
  if (!compute || args.length < compute.length || (name === "join" && args.length === 0)) return undefined;
  return !isExact || args.every(isKnown) ? compute(...args) : derivedFrom(...args);
}

/** The value of a constant that just defines, or undefined if there is none of this name. */
export function justConstant(name: string): string | undefined {
  if (/^HEX(?:LOWER|UPPER)?$/.test(name)) return name === "HEXUPPER" ? "0123456789ABCDEF" : "0123456789abcdef";
  if (name === "PATH_SEP") return "/";
  if (name === "PATH_VAR_SEP") return ":";
  const isStyle =
    /^(?:CLEAR|NORMAL|BOLD|ITALIC|UNDERLINE|INVERT|HIDE|STRIKETHROUGH|(?:BG_)?(?:BLACK|RED|GREEN|YELLOW|BLUE|MAGENTA|CYAN|WHITE))$/;
  return isStyle.test(name) ? "" : undefined;
}
