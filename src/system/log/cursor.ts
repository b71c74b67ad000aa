// Reads what has been added to a journal since the last look, however often its file was renamed meanwhile.

import { readSync } from "node:fs";
import type { Opened } from "./journal.ts";
import { filesOf, linesForward } from "./lines.ts";

/** How far each file has been read, by its identity. It is plain data, so it can be stored. */
export type LogCursor = Record<string, number>;

/** Where a line starts. It stays true when the file is renamed. */
export interface LinePlace {
  readonly identity: string;
  readonly start: number;
}

/** Reaches to the end of the first record's time. */
const HEAD = 57;

/** A new file may get the inode of a deleted one, but not its first line. Undefined until it has one. */
function identityOf({ fd, stats }: Opened): string | undefined {
  const head = Buffer.allocUnsafe(HEAD);
  return readSync(fd, head, 0, HEAD, 0) === HEAD ? `${stats.ino} ${head.toString("latin1")}` : undefined;
}

/** A cursor that is past every file that was last written before this time. */
export function cursorAt(file: string, time: number): LogCursor {
  const cursor: LogCursor = {};
  for (const opened of filesOf(file, "oldest")) {
    const identity = identityOf(opened);
    if (identity && opened.stats.mtimeMs < time) cursor[identity] = opened.stats.size;
  }
  return cursor;
}

/** The whole lines after the cursor, oldest first, which it moves past. `bytes` is valid until the next is asked for. */
export function* linesAfter(file: string, cursor: LogCursor): Generator<LinePlace & { readonly bytes: Buffer }> {
  for (const opened of filesOf(file, "oldest")) {
    const identity = identityOf(opened);
    if (!identity || cursor[identity] === opened.stats.size) continue;
    let start = cursor[identity] ?? 0;
    for (const { bytes, end, whole } of linesForward(opened.fd, start)) {
      if (!whole) break;
      cursor[identity] = end;
      yield { bytes, identity, start };
      start = end;
    }
  }
}

/** Undefined once its file has been deleted. */
export function lineAt(file: string, { identity, start }: LinePlace): string | undefined {
  for (const opened of filesOf(file, "newest")) {
    if (identityOf(opened) !== identity) continue;
    const [line] = linesForward(opened.fd, start);
    return line?.bytes.toString();
  }
  return undefined;
}
