// Reads text files and rewrites several together, in the encoding that each one had.

import { existsSync, mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { LIMITS } from "../../base/limits.ts";
import { decode, type Encoding, encode, UTF8 } from "../../base/text/encoding.ts";
import type { Source } from "../../policy/syntax/nodes.ts";
import { writeAtomically } from "./atomic-write.ts";
import { errorCode, readBounded } from "./read.ts";

export interface TextFile extends Source {
  readonly encoding: Encoding;
  /** If not, its text is empty. */
  readonly exists: boolean;
}

export interface TextChange {
  readonly old: TextFile;
  readonly text: string;
}

export function readText(file: string): TextFile {
  if (!existsSync(file)) return { file, text: "", encoding: UTF8, exists: false };
  return { file, ...decode(readBounded(file, LIMITS["policy size"])), exists: true };
}

/** Makes every change or none. */
export function applyChanges(changes: readonly TextChange[]): void {
  const stale = changes.find(({ old }) => readText(old.file).text !== old.text);
  if (stale) throw new Error(`${stale.old.file} changed in the meantime, so nothing was written`);
  const done: TextFile[] = [];
  try {
    for (const { old, text } of changes) {
      mkdirSync(dirname(old.file), { recursive: true });
      writeAtomically(old.file, encode(text, old.encoding));
      done.push(old);
    }
  } catch (error) {
    // A migration moves rules between files, so half of one could lose some.
    for (const { file, text, encoding, exists } of done) {
      if (exists) writeAtomically(file, encode(text, encoding));
      else rmSync(file, { force: true });
    }
    throw error;
  }
}

/** Saves a copy beside the file, never over an earlier one, and returns its path. */
export function backUp({ file, text, encoding }: TextFile, hidden: boolean): string {
  for (let n = 1; ; n++) {
    const backup = join(dirname(file), `${hidden ? "." : ""}${basename(file)}.bak${n > 1 ? `.${n}` : ""}`);
    try {
      writeFileSync(backup, encode(text, encoding), { flag: "wx", mode: statSync(file).mode & 0o666, flush: true });
      return backup;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
}
