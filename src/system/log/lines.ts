// Reads the lines of big files a piece at a time, in either direction.

import { closeSync, readSync } from "node:fs";
import { type Opened, olderFiles, openToRead } from "./journal.ts";

const CHUNK = 64 * 1024;
const NEWLINE = 10;

/** A longer line loses its middle rather than fill the memory. */
const LONGEST = 16 * 1024 * 1024;

function read(fd: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, readSync(fd, buffer, 0, length, position));
}

export interface LogLine {
  /** Without the newline. Valid only until the next line is asked for, because the buffer is used again. */
  readonly bytes: Buffer;
  /** The offset in the file after it. */
  readonly end: number;
  /** Only the last line can lack its newline. */
  readonly whole: boolean;
}

/** The buffer of the last reading that finished. Big ones are slow to be collected, and would pile up. */
let spare: Buffer | undefined;

export function* linesForward(fd: number, start = 0): Generator<LogLine> {
  let buffer = spare ?? Buffer.allocUnsafe(2 * CHUNK);
  spare = undefined;
  let position = start;
  // How much of an unfinished line is at the start of the buffer.
  let held = 0;
  for (;;) {
    if (buffer.length < held + CHUNK) buffer = Buffer.concat([buffer], Math.min(8 * buffer.length, LONGEST + CHUNK));
    const count = readSync(fd, buffer, held, CHUNK, position);
    if (count === 0) break;
    const filled = buffer.subarray(0, held + count);
    let from = 0;
    for (let to = filled.indexOf(NEWLINE, held); to >= 0; to = filled.indexOf(NEWLINE, from)) {
      yield { bytes: filled.subarray(from, to), end: position - held + to + 1, whole: true };
      from = to + 1;
    }
    if (from > 0) buffer.copyWithin(0, from, filled.length);
    held = Math.min(filled.length - from, LONGEST);
    position += count;
  }
  if (held > 0) yield { bytes: buffer.subarray(0, held), end: position, whole: false };
  spare = buffer;
}

/** The lines that contain `needle`, last first. Only pieces that have it are decoded. */
export function* linesBackward({ fd, stats }: Opened, needle = ""): Generator<string> {
  let pieces: Buffer[] = [];
  for (let end = stats.size; end > 0; end -= CHUNK) {
    const start = Math.max(0, end - CHUNK);
    const chunk = read(fd, start, end - start);
    const first = start === 0 ? -1 : chunk.indexOf(NEWLINE);
    if (start > 0 && first < 0) {
      if (pieces.length * CHUNK < LONGEST) pieces.unshift(chunk);
      continue;
    }
    const block = Buffer.concat([chunk.subarray(first + 1), ...pieces]);
    pieces = [chunk.subarray(0, Math.max(0, first))];
    if (needle && !block.includes(needle)) continue;
    for (const line of block.toString().split("\n").reverse()) if (line !== "" && line.includes(needle)) yield line;
  }
}

/** Opens in turn those of a journal's files that were written to since that time. */
export function* filesOf(file: string, order: "oldest" | "newest", since = 0): Generator<Opened> {
  // Opened before the others are listed, so that it is read exactly once even if it is renamed meanwhile.
  const current = openToRead(file);
  const isRecent = (opened: Opened): boolean => opened.stats.mtimeMs >= since - 2000;
  try {
    if (current && order === "newest" && isRecent(current)) yield current;
    const paths = olderFiles(file);
    for (const path of order === "newest" ? paths.reverse() : paths) {
      const opened = openToRead(path);
      if (!opened) continue;
      try {
        if (opened.stats.ino !== current?.stats.ino && isRecent(opened)) yield opened;
      } finally {
        closeSync(opened.fd);
      }
    }
    if (current && order === "oldest" && isRecent(current)) yield current;
  } finally {
    if (current) closeSync(current.fd);
  }
}

/** Undefined for what is not JSON. */
export function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** The newest record of version 1 in a journal that has a time, and this value in this field. */
export function lastRecord(
  file: string | undefined,
  [field, value]: readonly [string, string],
): { readonly time: string } | undefined {
  for (const opened of file ? filesOf(file, "newest") : []) {
    for (const line of linesBackward(opened, JSON.stringify(value))) {
      const record = parseLine(line) as Record<string, unknown> | null | undefined;
      if (record?.v === 1 && record[field] === value && typeof record.time === "string") return { time: record.time };
    }
  }
  return undefined;
}
