// Makes untrusted text inert on a terminal or in a prompt.

// Controls other than tab and newline, bidi marks, invisible spaces, line separators and lone surrogates.
const HIDDEN =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
  /[\0-\x08\x0b-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060\u2066-\u2069\ufeff\ud800-\udfff]/gu;

/** Shows control, escape and bidi characters as the escapes of a policy string. Newlines and tabs stay. */
export const printable = (text: string): string =>
  text.replace(HIDDEN, (char) => (char === "\r" ? "\\r" : `\\u{${char.charCodeAt(0).toString(16)}}`));

/** Printable text on one line, at most `max` characters long. */
export function oneLine(text: string, max: number): string {
  if (text.length <= max && !/[^ -~]/.test(text)) return text.trim();
  const pieces: string[] = [];
  let length = 0;
  // Plain text that is well short of the cut is taken in one piece.
  const stretches = /(?:[!-~] ?){0,31}[!-~]/y;
  const units = /[ \t\r\n]+|./suy;
  const trimmed = text.trim();
  // Piece by piece, so that a cut splits no escape or surrogate pair, and huge text costs no more than its start.
  for (let at = 0; at < trimmed.length; ) {
    stretches.lastIndex = units.lastIndex = at;
    const plain = length + 64 < max ? stretches.exec(trimmed)?.[0] : undefined;
    const match = plain ?? (units.exec(trimmed)?.[0] as string);
    const piece = plain ?? (match.includes("\n") ? " " : printable(match.slice(0, max + 1).replaceAll("\t", " ")));
    at += match.length;
    pieces.push(piece);
    length += piece.length;
    if (length <= max) continue;
    while (length >= max && pieces.length > 0) length -= pieces.pop()?.length ?? 0;
    return max > 0 ? `${pieces.join("")}…` : "";
  }
  return pieces.join("");
}
