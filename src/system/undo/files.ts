// Looks at files without following any link. A name that is not UTF-8 keeps its bytes, as lone surrogates.

import {
  closeSync,
  constants,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  type Stats,
} from "node:fs";
import { attempt, memoised } from "../../base/memo.ts";
import { join, parentOf } from "../../base/paths.ts";
import { fromUtf8, toUtf8 } from "../../base/text/encoding.ts";
import { native } from "../io/disk.ts";
import { hashOf } from "../io/hash.ts";
import type { FileState, SkipReason } from "./store/format.ts";

const MISSING: FileState = { kind: "missing" };

/** The path as the system's calls take it. */
export const systemPath = (path: string): string | Buffer =>
  /[\udc80-\udcff]/u.test(path) ? Buffer.from(toUtf8(path)) : native(path);

export const stampOf = ({ size, mtimeMs, ctimeMs, ino }: Stats): string => `${size} ${mtimeMs} ${ctimeMs} ${ino}`;

/** A file that changed within this tick of the disk's clock could change again and keep its stamp. */
export const hasSettled = ({ ctimeMs }: Stats): boolean => Date.now() - ctimeMs > (ctimeMs % 1000 === 0 ? 2500 : 25);

export const permissionsOf = ({ mode }: Stats): number => mode & 0o7777;

export const skipped = (stats: Stats, reason: SkipReason): FileState => ({
  kind: "skipped",
  reason,
  stamp: stampOf(stats),
});

/** Throws if it cannot. A link or a FIFO that has just taken the file's place is not followed or waited for. */
export function readContent(path: string): Buffer {
  const file = openSync(
    systemPath(path),
    constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0),
  );
  try {
    return readFileSync(file);
  } finally {
    closeSync(file);
  }
}

/** The paths in a folder. Undefined if it cannot be read. */
export const pathsIn = (folder: string): string[] | undefined =>
  attempt(() => readdirSync(systemPath(folder), { encoding: "buffer" }).map((name) => join(folder, fromUtf8(name))));

/** Whether two states have the same kind, mode and content. */
export function isSameState(a: FileState, b: FileState): boolean {
  if (a.kind === "file" && b.kind === "file") return a.hash === b.hash && a.mode === b.mode;
  if (a.kind === "skipped" && b.kind === "skipped") return a.stamp === b.stamp;
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Larger files are compared by their stamp alone. */
const MAX_HASHED = 256 * 1024 * 1024;

/** The disk at one moment. It remembers which folders are real, so make another to see changes. */
export class FileView {
  private readonly deadline: number;

  /** After `patienceMs` it reads no more files, and gives their stamps alone. */
  constructor(patienceMs = Infinity) {
    this.deadline = Date.now() + patienceMs;
  }

  private readonly isRealFolder: (path: string) => boolean = memoised(
    (path) => parentOf(path) === "/" || !!this.stats(path)?.isDirectory(),
  );

  /** Undefined if nothing is there, or only by way of a link. */
  stats(path: string): Stats | undefined {
    if (!this.isRealFolder(parentOf(path))) return undefined;
    return attempt(() => lstatSync(systemPath(path), { throwIfNoEntry: false }));
  }

  /** What is at the path. `ofFile` gives the state of a regular file. */
  stateBy(path: string, ofFile: (stats: Stats) => FileState): FileState {
    const stats = this.stats(path);
    if (!stats) return MISSING;
    if (stats.isDirectory()) return { kind: "folder", mode: permissionsOf(stats) };
    if (stats.isFile()) return ofFile(stats);
    const target = stats.isSymbolicLink() && attempt(() => readlinkSync(systemPath(path), { encoding: "buffer" }));
    return target ? { kind: "link", target: fromUtf8(target) } : skipped(stats, "special");
  }

  /** What is at the path. A file that still has the stamp of `earlier` is not read. */
  state(path: string, earlier: FileState = MISSING): FileState {
    return this.stateBy(path, (stats) => {
      if ("stamp" in earlier && earlier.stamp === stampOf(stats)) return earlier;
      if (earlier.kind === "skipped" || stats.size > MAX_HASHED) return skipped(stats, "file-size");
      if (Date.now() > this.deadline) return skipped(stats, "time");
      const hash = attempt(() => hashOf(readContent(path)));
      return hash ? { kind: "file", mode: permissionsOf(stats), hash } : skipped(stats, "unreadable");
    });
  }
}
