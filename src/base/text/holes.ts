// Partly known text: an ordinary string in which each unknown stretch is one Unicode noncharacter.
// Holes survive concatenation, splitting and re-parsing, and say what may fill them.

/** Any text at all. */
export const ANY = "\uFDD0";
/** Any text that came from the network or out of a decoder. */
export const DOWNLOADED = "\uFDD1";
/** Any text that came from a secret file or a dump of the environment. */
export const SECRET = "\uFDD2";
/** The value of a variable that is named like a secret. */
export const SECRET_VARIABLE = "\uFDD3";
/** Digits. */
export const NUMBER = "\uFDD4";
/** `$!` once the line has started a job. It is three or more digits to all that does not compare it whole. */
export const LAST_JOB = NUMBER.repeat(3);
/** One or more letters, digits and inner `_.:+-`: a hash, a timestamp, mktemp's suffix. */
export const NAME = "\uFDD5";
/** One word that is no option, though it may hold slashes and punctuation: a branch name. */
export const TOKEN = "\uFDD6";
/** Part of one file name: what a `*` matched. */
export const SEGMENT = "\uFDD7";
/** A relative path that never climbs out of the folder before it. */
export const BELOW = "\uFDD8";
/** The relative path of a file that git tracks. */
export const TRACKED = "\uFDD9";
/** A credential that a program hands out, such as an access token. */
export const CREDENTIAL = "\uFDDA";
/** Any text, standing for a file that is read only if the text turns out to be code. */
export const FILE_HOLES: readonly string[] = Array.from({ length: 16 }, (_, i) => String.fromCharCode(0xfde0 + i));

/** Every hole, for use inside the square brackets of a regex. */
export const HOLE_RANGE = "\uFDD0-\uFDEF";

const HOLE = /[\uFDD0-\uFDEF]/;
const HOLES = /[\uFDD0-\uFDEF]/g;
const WILD = /[\uFDD0-\uFDD3\uFDDA-\uFDEF]/;
const NOT_WILD = /[^\n\uFDD0-\uFDD3\uFDDA-\uFDEF]/;
const LISTED = /[\uFDD8\uFDD9]/;
const SEVERAL = /[\uFDD7-\uFDD9]/;
const UNSAFE_IN_CODE = /[\uFDD0-\uFDD3\uFDD6-\uFDEF]/;

export const isKnown = (text: string): boolean => !HOLE.test(text);
/** Whether some hole may be filled with anything: spaces, options, `..`. */
export const mayBeAnyText = (text: string): boolean => WILD.test(text);
/** Whether nothing at all is known of the text, not even that it is not empty. Line breaks aside. */
export const isWhollyUnknown = (text: string): boolean => WILD.test(text) && !NOT_WILD.test(text);
/** Whether a path may hold any number of names that are not known. */
export const mayBeAnyPath = (path: string): boolean => mayBeAnyText(path) || path.includes(TOKEN);
/** Whether the text stands for each path of a listing. */
export const isListed = (text: string): boolean => LISTED.test(text);
/** Whether the holes, if any, cannot add syntax when the text is parsed as code. */
export const isInert = (text: string): boolean => !UNSAFE_IN_CODE.test(text);

/** Whether the text stands for several files: those of a glob or a listing. */
export const isSeveral = (text: string): boolean => SEVERAL.test(text);
/** Whether a `..` follows a name from a glob or a listing, so that the path may lead anywhere. */
export const climbsFromSeveral = (path: string): boolean => /[\uFDD7-\uFDD9].*\.\./.test(path);
/** Whether shell code expands a variable whose name is partly unknown. */
export const hasComputedName = (code: string): boolean => /\$\{?\w*[\uFDD4\uFDD5]/.test(code);
export const isDigitsOrEmpty = (text: string): boolean => /^[\d\uFDD4]*$/.test(text);
export const isIntegerOrEmpty = (text: string): boolean => /^[-\d\uFDD4]*$/.test(text);

/** The index of the first hole that may be more than digits or a plain name, or -1. */
export const firstOpenHole = (text: string): number => text.search(UNSAFE_IN_CODE);
/** The text with each run of holes replaced. */
export const replaceHoles = (text: string, by: string): string => text.replace(/[\uFDD0-\uFDEF]+/g, () => by);
/** The text with each of the FILE_HOLES replaced, given its index among them. */
export const replaceFileHoles = (text: string, by: (index: number) => string): string =>
  text.replace(/[\uFDE0-\uFDEF]/g, (hole) => by(FILE_HOLES.indexOf(hole)));

/** The known stretches, in order; one more than there are holes. */
export const fragments = (text: string): string[] => text.split(HOLE);

/** Text from outside may not pose as a harmless kind of hole. */
export const fromOutside = (text: string): string => (isKnown(text) ? text : text.replace(HOLES, ANY));

/** A timestamp or mktemp's suffix is not going to spell a name that a pattern looks for in a path. */
export const withPlainNames = (path: string): string => (isKnown(path) ? path : path.replace(/[\uFDD4\uFDD5]/g, "0"));

/** Text for people. */
export const showHoles = (text: string): string =>
  isKnown(text) ? text : text.replace(/\uFDD5+|[\uFDD0-\uFDEF]/g, "…");

/** Unknown text computed from `sources`. It remembers downloads and secrets among them. */
export function derivedFrom(...sources: (string | undefined)[]): string {
  let text = "";
  for (const taint of [DOWNLOADED, SECRET, SECRET_VARIABLE, CREDENTIAL]) {
    if (sources.some((source) => source?.includes(taint))) text += taint;
  }
  return text || ANY;
}

const isNumeric = (text: string): boolean => /^[\d\uFDD4]+$/.test(text);
const isName = (text: string): boolean => /^[\w\uFDD4\uFDD5][\w.:+\uFDD4\uFDD5-]*$/.test(text);

/** One text that covers all of `texts`. */
export function either(texts: readonly string[]): string {
  const first = texts[0] ?? "";
  if (texts.every((text) => text === first)) return first;
  if (texts.every(isNumeric)) return NUMBER;
  if (texts.some((text) => mayBeAnyText(text) || /(^|\/)\.\.(\/|$)/.test(text))) return derivedFrom(...texts);

  let folder = first.slice(0, first.lastIndexOf("/") + 1);
  while (folder && !texts.every((text) => text.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  if (!folder) return texts.every(isName) ? TOKEN : ANY;
  if (texts.some((text) => /\s/.test(text) || text === folder)) return folder + ANY;
  const extension = /\.\w+$/.exec(first)?.[0] ?? "";
  return folder + BELOW + (texts.every((text) => text.endsWith(extension)) ? extension : "");
}
