// The shell's wildcard patterns: `*`, `?` and `[…]`, with backslash as the escape.

const CLASSES: Record<string, string> = {
  alnum: "\\p{L}\\d",
  alpha: "\\p{L}",
  blank: " \\t",
  digit: "\\d",
  lower: "\\p{Ll}",
  punct: "!-\\/:-@\\[-`\\{-~",
  space: "\\s",
  upper: "\\p{Lu}",
  xdigit: "\\da-fA-F",
};

const TOKEN = /\\.|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]]){0,256}\]|./gsu;
const MAX_BRACKET = 256;

/** The pattern's escapes, brackets and characters. From a bracket too long to read, the rest is a star, which matches more. */
function partsOf(pattern: string): string[] {
  const parts: string[] = pattern.match(TOKEN) ?? [];
  if (pattern.length <= MAX_BRACKET) return parts;
  const [start, end] = [parts.indexOf("["), parts.findLastIndex((part) => part.endsWith("]"))];
  return start >= 0 && end > start ? [...parts.slice(0, start), "*"] : parts;
}

/** A star, or the test for one character. */
type Token = "*" | ((char: string) => boolean);

export const escapeWildcards = (text: string): string => text.replace(/[\\*?[\]]/g, "\\$&");
export const unescapeWildcards = (pattern: string): string => pattern.replace(/\\(.)/gs, "$1");

const isBracket = (token: string): boolean => token[0] === "[" && !/^\[[!^]?\]?$/.test(token);
const isWildcard = (token: string): boolean => token === "*" || token === "?" || isBracket(token);

export const hasWildcards = (pattern: string): boolean => /[*?[]/.test(pattern) && partsOf(pattern).some(isWildcard);

/** The pattern as plain text, with `filler` for each wildcard. */
export const fillWildcards = (pattern: string, filler: string): string =>
  partsOf(pattern)
    .map((token) => (isWildcard(token) ? filler : unescapeWildcards(token)))
    .join("");

function bracket(token: string): Token {
  const negated = token[1] === "!" || token[1] === "^";
  const literal = (char: string): string => `\\u{${char.codePointAt(0)?.toString(16)}}`;
  const members = token
    .slice(negated ? 2 : 1, -1)
    .replace(/\[:(\w+):\]|\\?(.)(?:-\\?(.))?/gsu, (_, name?: string, from = "", to = from) => {
      if (name) return CLASSES[name] ?? "\\s\\S";
      return from > to ? "" : `${literal(from)}-${literal(to)}`;
    });
  const regex = new RegExp(`[${members}]`, "u");
  return (char) => regex.test(char) !== negated;
}

function tokensOf(pattern: string): Token[] {
  return partsOf(pattern).flatMap((token): Token[] => {
    if (token === "*") return ["*"];
    if (token === "?") return [() => true];
    if (isBracket(token)) return [bracket(token)];
    return [...unescapeWildcards(token)].map((own) => (char: string) => char === own);
  });
}

/** A test of whole strings. It only ever returns to the last star, so no pattern can hang it. */
export function wildcard(pattern: string): (text: string) => boolean {
  // Most filters are a name or an extension, and may be tried on every file of a large folder.
  if (/^[\w.-]+$/.test(pattern)) return (text) => text === pattern;
  if (/^\*[\w.-]*$/.test(pattern)) return (text) => text.endsWith(pattern.slice(1));
  const tokens = tokensOf(pattern);
  return (text) => {
    const chars = [...text];
    let [next, star, resume] = [0, -1, 0];
    for (let at = 0; at < chars.length; ) {
      const token = tokens[next];
      if (token === "*") [star, resume] = [next++, at];
      else if (token?.(chars[at] as string)) [next, at] = [next + 1, at + 1];
      else if (star < 0) return false;
      else [next, at] = [star + 1, ++resume];
    }
    return tokens.slice(next).every((token) => token === "*");
  };
}
