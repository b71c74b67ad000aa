// Files as people save them.

import { expect, test } from "bun:test";
import fc from "fast-check";
import { decode, encode } from "../../../../src/base/text/encoding.ts";
import { readNodes } from "../../../../src/policy/syntax/read.ts";

const TEXT = '; café 😀\r\n(rule "é")';

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16 LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16 LE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16 BE", Buffer.from(TEXT, "utf16le").swap16()],
  ["UTF-16 BE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
])("%s", (_, bytes) => {
  const { text, encoding } = decode(bytes);
  expect(text).toBe(TEXT);
  expect([...encode(text, encoding)]).toEqual([...bytes]);
});

test("a legacy byte is harmless in a comment, and an error in a string", () => {
  const load = (text: string) => readNodes({ file: "p", text: decode(Buffer.from(text, "latin1")).text });
  expect(load('; café\n(rule "x")')).toHaveLength(1);
  expect(() => load('; café\n(rule "é")')).toThrow("line 2");
});

test("any bytes survive a rewrite", () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xe0, 0xed, 0xef, 0xf0, 0xf4, 0x80, 0x90, 0xa0, 0xbb, 0xbd, 0xbf));
  fc.assert(
    fc.property(fc.array(byte), (tail) => {
      const bytes = [59, 32, ...tail];
      const { text, encoding } = decode(Uint8Array.from(bytes));
      expect([...encode(text, encoding)]).toEqual(bytes);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
