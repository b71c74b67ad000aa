// Parses a settings file, naming the characters that editors slip in.

import { lineOf } from "../syntax/problem.ts";
import { ImportError, NOT_UTF8, UNDECODED } from "./outcome.ts";

/** An empty file is an empty object, as it is to the host. */
export function parseJson(text: string): unknown {
  try {
    return text.trim() ? JSON.parse(text) : {};
  } catch (error) {
    throw new ImportError(oddity(text) ?? `it is not valid JSON: ${(error as Error).message}`);
  }
}

function oddity(text: string): string | undefined {
  const outside = text.replace(/"(?:[^"\\\r\n]|\\.)*"/g, (string) => "_".repeat(string.length));
  const found = /[^\t\r\n -~]|`|\/[/*]|,(?=\s*[\]}])/.exec(outside);
  // In some code pages a character may end in the byte of a backslash, which breaks its string.
  if (!found || UNDECODED.test(found[0])) return UNDECODED.test(text) ? NOT_UTF8 : undefined;
  const [char] = found;
  const code = `U+${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  const line = `line ${lineOf({ source: { file: "", text }, start: found.index })} has`;
  if (char === ",") return `${line} a comma after the last item; delete it`;
  if (char[0] === "/") return `${line} a comment, which JSON does not allow`;
  if (/[\u2018-\u201f\xab\xbb]/.test(char)) return `${line} a curly quote ${char} (${code}); use a straight one`;
  if (/[\xa0\u2007\u202f]/.test(char)) return `${line} a non-breaking space (${code}); use an ordinary one`;
  return `${line} a stray character (${code}); delete it`;
}
