// Reads files that anyone may have put there: a FIFO, a device or a huge file never blocks.

import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";

/** Throws if the path is no regular file, or (with code EFBIG) holds more than `limit` bytes. */
export function withBounded<T>(path: string, limit: number, use: (file: number, stats: Stats) => T): T {
  const file = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0) | (constants.O_NOCTTY ?? 0));
  try {
    const stats = fstatSync(file);
    if (!stats.isFile()) throw new Error(`${path} is not a regular file`);
    if (stats.size > limit) throw Object.assign(new Error(`${path} is larger than ${limit} bytes`), { code: "EFBIG" });
    return use(file, stats);
  } finally {
    closeSync(file);
  }
}

/** Fills `bytes` from `start` on, and returns as much of it as the file had. */
export function readInto(file: number, bytes: Buffer, start = 0): Buffer {
  let length = 0;
  while (length < bytes.length) {
    const count = readSync(file, bytes, length, bytes.length - length, start + length);
    if (count === 0) break;
    length += count;
  }
  return bytes.subarray(0, length);
}

/** Throws as `withBounded` does. */
export const readBounded = (path: string, limit: number): Uint8Array =>
  withBounded(path, limit, (file, { size }) => readInto(file, Buffer.allocUnsafe(size)));

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export const isMissing = (error: unknown): boolean => errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR";
