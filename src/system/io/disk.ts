// The real disk, each question asked once. Paths are spelt as in Git Bash on every system.

import { type Dirent, lstatSync, readdirSync, readlinkSync, type Stats } from "node:fs";
import { LIMITS, LimitError } from "../../base/limits.ts";
import { attempt, memoised } from "../../base/memo.ts";
import { absolute, baseName, fromWindows, join, parentOf, realPath } from "../../base/paths.ts";
import type { Entry, EntryType } from "../../base/world.ts";
import { errorCode, readBounded } from "./read.ts";

const WINDOWS = process.platform === "win32";

/** The spelling that the system's own calls take. */
export const native = (path: string): string => (WINDOWS ? path.replace(/^\/([a-z])(\/|$)/i, "$1:/") : path);

/** The process's working directory, which may have been deleted. */
export const currentFolder = (): string => attempt(() => process.cwd()) ?? "/";

const typeOf = (entry: Stats | Dirent): EntryType =>
  entry.isFile() ? "file" : entry.isDirectory() ? "directory" : entry.isSymbolicLink() ? "link" : "other";

const lookAt = (path: string): Stats | undefined => attempt(() => lstatSync(native(path), { throwIfNoEntry: false }));

function readScript(path: string): string | LimitError | undefined {
  // These look like files, but hold something else for the process that will read them.
  if (/^\/(proc|sys|dev(?!\/shm\/))\//.test(path)) return undefined;
  try {
    return (readBounded(native(path), LIMITS["script size"]) as Buffer).toString();
  } catch (error) {
    return errorCode(error) === "EFBIG" ? new LimitError("script size") : undefined;
  }
}

export type Disk = ReturnType<typeof openDisk>;

export function openDisk() {
  const type = memoised((path): EntryType | undefined => {
    const stats = lookAt(path);
    return stats && typeOf(stats);
  });
  const linkTarget = memoised((path) => attempt(() => readlinkSync(native(path))) ?? path);
  const list = memoised((folder): readonly Entry[] =>
    (attempt(() => readdirSync(native(folder), { withFileTypes: true })) ?? [])
      .map((entry) => ({ name: entry.name, type: typeOf(entry) }))
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
  );
  const scripts = memoised(readScript);

  return {
    type,
    linkTarget,
    list,
    read(path: string): string | undefined {
      const text = scripts(path);
      if (text instanceof LimitError) throw text;
      return text;
    },
    /** The first line of a small file, such as git keeps. */
    line: (path: string): string | undefined => {
      const text = type(path) && scripts(path);
      return typeof text === "string" ? text.split(/\r?\n/, 1)[0] : undefined;
    },
    /** Where a path leads. A relative one starts at `from`. */
    real: (path: string, from = "/", followLast = true): string =>
      realPath({ type, linkTarget }, absolute(fromWindows(from), path), followLast),
  };
}

/** Whether the folder also answers to its name in another case. */
export function ignoresCase(folder: string | undefined): boolean {
  const name = baseName(folder ?? "");
  const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  if (!folder || other === name || !lookAt(folder)) return WINDOWS || process.platform === "darwin";
  const twin = lookAt(join(parentOf(folder), other));
  return twin !== undefined && twin.ino === lookAt(folder)?.ino;
}
