// Turns a reader's table of examples into tests. The examples are only ever read, never run.

import { describe, expect, test } from "bun:test";
import { literalsOf } from "../../../src/policy/compile/patterns.ts";
import { readersWith } from "../../../src/readers/index.ts";
import type { CodeSummary, Reader } from "../../../src/readers/types.ts";
import { BUILT_IN } from "../../support/judge.ts";

const READERS = readersWith((list, word) => !!literalsOf(BUILT_IN.table.place(list) ?? "")?.includes(word));

interface Table {
  /** Harmless, and reads no file. */
  readonly harmless?: readonly string[];
  /** Harmless, and reads these files. */
  readonly reads?: readonly (readonly [string, ...string[]])[];
  /** Harmless, with exactly these findings. */
  readonly edits?: readonly (readonly [string, Omit<CodeSummary, "harmless">])[];
  /** Not harmless. */
  readonly refused?: readonly string[];
  /** Not harmless, with exactly these findings. */
  readonly effects?: readonly (readonly [string, Omit<CodeSummary, "harmless">])[];
}

export const tree = (path: string) => ({ deletes: [{ path, recursive: true }] });
export const file = (path: string) => ({ deletes: [{ path, recursive: false }] });

export function table(language: string, examples: Table): void {
  const { harmless = [], reads = [], edits = [], refused = [], effects = [] } = examples;
  const read = READERS[language] as Reader;
  // Whether code prints is tested by the checks of the guard that asks about it, and its imports with the reasons.
  const check = (code: string, summary: CodeSummary) =>
    test(JSON.stringify(code), () =>
      expect({ ...read(code), printsNothing: undefined, unknownImport: undefined }).toEqual(summary),
    );
  describe(`${language}: harmless`, () => {
    for (const code of harmless) check(code, { harmless: true });
    for (const [code, ...files] of reads) check(code, { harmless: true, reads: files });
    for (const [code, findings] of edits) check(code, { harmless: true, ...findings });
  });
  describe(`${language}: not harmless`, () => {
    for (const code of refused) test(JSON.stringify(code), () => expect(read(code).harmless).toBe(false));
    for (const [code, findings] of effects) check(code, { harmless: false, ...findings });
  });
}
