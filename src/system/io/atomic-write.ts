// Replaces a file so that a crash leaves either the old content or the new.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { attempt } from "../../base/memo.ts";

const MAX_LINKS = 40;

/** Writes through symlinks, dangling ones too. An existing file keeps its mode; a new one gets `mode` less the umask. */
export function writeAtomically(path: string, bytes: Uint8Array | string, mode = 0o666): void {
  const target = linkTarget(path);
  const existing = statSync(target, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw new Error(`${path} is not a regular file`);
  // A rename would get past the file's own permissions.
  if (existing) accessSync(target, constants.W_OK);

  const draft = join(dirname(target), `.${basename(target)}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const file = openSync(draft, "wx", existing ? 0o600 : mode);
  try {
    try {
      writeFileSync(file, bytes);
      if (existing) {
        attempt(() => fchownSync(file, existing.uid, existing.gid));
        fchmodSync(file, existing.mode & 0o7777);
      }
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, target);
  } catch (error) {
    attempt(() => unlinkSync(draft));
    throw error;
  }
  attempt(() => syncFolder(dirname(target)));
}

function linkTarget(path: string): string {
  let target = path;
  for (let links = 0; lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); links++) {
    if (links === MAX_LINKS) throw new Error(`${path} is a loop of symbolic links`);
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  }
  return target;
}

function syncFolder(path: string): void {
  const folder = openSync(path, "r");
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}
