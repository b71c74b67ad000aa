// Standard input and output without the stream classes, which take longer to load than a verdict takes.

import { readSync, writeSync } from "node:fs";
import { errorCode } from "./read.ts";

/** The other end may have left the pipe non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) === "EOF") return 0;
      if (errorCode(error) !== "EAGAIN" && errorCode(error) !== "EINTR") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Undefined if there is more than `limit` bytes. */
export function readInput(limit: number): Buffer | undefined {
  let bytes = Buffer.allocUnsafe(65_536);
  for (let length = 0; length <= limit; ) {
    if (length === bytes.length) bytes = Buffer.concat([bytes], Math.min(length * 4, limit + 1));
    const count = whenReady(() => readSync(0, bytes, length, bytes.length - length, null));
    if (count === 0) return bytes.subarray(0, length);
    length += count;
  }
  return undefined;
}

/** Waits for a slow reader, so that output never piles up in memory or is lost at exit. */
export function writeOutput(text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(1, bytes, done));
}
