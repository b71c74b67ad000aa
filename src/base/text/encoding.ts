// Bytes to text and back, so that rewriting a file changes only what was meant to change.
//
// A legacy code page cannot be told from its bytes, so it is never guessed. Each byte that is not UTF-8 decodes to
// a lone surrogate, U+DC80 to U+DCFF, which `encode` turns back into that byte and the policy reader rejects
// anywhere but in a comment.

export interface Encoding {
  readonly form: "utf-8" | "utf-16le" | "utf-16be";
  readonly bom: boolean;
}

export const UTF8: Encoding = { form: "utf-8", bom: false };

const LEGACY_BASE = 0xdc00;

/** The text has no byte order mark, and its line ends are as they were. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const form = formOf(bytes);
  const text = form === "utf-8" ? fromUtf8(bytes) : fromUtf16(bytes, form === "utf-16le");
  const bom = text.charCodeAt(0) === 0xfeff;
  return { text: bom ? text.slice(1) : text, encoding: { form, bom } };
}

export function encode(text: string, { form, bom }: Encoding): Uint8Array {
  const whole = bom ? `\ufeff${text}` : text;
  if (form === "utf-8") return toUtf8(whole);
  const view = new DataView(new ArrayBuffer(whole.length * 2));
  for (let i = 0; i < whole.length; i++) view.setUint16(i * 2, whole.charCodeAt(i), form === "utf-16le");
  return new Uint8Array(view.buffer);
}

/** Policies and JSON open with an ASCII character, so without a mark its zero byte gives UTF-16 away. */
function formOf(bytes: Uint8Array): Encoding["form"] {
  const first = bytes[0];
  const second = bytes[1];
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** Each byte that is not UTF-8 becomes a lone surrogate. */
export function fromUtf8(bytes: Uint8Array): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const clean = decoder.decode(bytes);
  if (!clean.includes("\ufffd")) return clean;

  let text = "";
  let from = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = sequenceLength(bytes, at);
    if (length === 0) {
      if (from < at) text += decoder.decode(bytes.subarray(from, at));
      text += String.fromCharCode(LEGACY_BASE + (bytes[at] ?? 0));
      from = at + 1;
    }
    at += length || 1;
  }
  return text + decoder.decode(bytes.subarray(from));
}

/** The length of the well-formed UTF-8 sequence at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at] ?? 0;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let point = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    const byte = bytes[at + i] ?? 0;
    if (byte >> 6 !== 2) return 0;
    point = (point << 6) | (byte & 0x3f);
  }
  const overlong = (length === 3 && point < 0x800) || (length === 4 && point < 0x10000);
  return overlong || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? 0 : length;
}

/** The bytes that `fromUtf8` was given. */
export function toUtf8(text: string): Uint8Array {
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  text.split(/([\udc80-\udcff])/u).forEach((piece, i) => {
    if (i % 2) bytes[length++] = piece.charCodeAt(0) - LEGACY_BASE;
    else length += encoder.encodeInto(piece, bytes.subarray(length)).written;
  });
  return bytes.slice(0, length);
}

// TextDecoder would replace lone surrogates, and lacks big-endian in some builds of Node.
function fromUtf16(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at + 1 < bytes.length; at += 2) text += String.fromCharCode(view.getUint16(at, littleEndian));
  return bytes.length % 2 ? `${text}\ufffd` : text;
}
