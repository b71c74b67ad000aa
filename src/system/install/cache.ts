// Results kept in the state folder to save time. Anything wrong with one makes it a miss.
//
// A file holds its content twice. Comparing the halves finds damage far sooner than loading a hash function would.

import {
  appendFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  type Stats,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { attempt } from "../../base/memo.ts";
import { parentOf } from "../../base/paths.ts";
import { type Environment, stateFolder } from "../io/locations.ts";
import { readInto, withBounded } from "../io/read.ts";

const MAX_BYTES = 128 * 1024 * 1024;
const PIECE = 128 * 1024;
const KEEP_MS = 30 * 86_400_000;
const RETRY_MS = 10 * 60_000;

export interface CacheSlot {
  /** Which result this is. */
  readonly name: string;
  /** What it was made with. A new stamp replaces the result. */
  readonly stamp: string;
}

/** A short file name for any text. Two texts may share one, so the file must say whose it is. */
export function fileNameFor(text: string): string {
  let a = 0x811c9dc5;
  let b = text.length;
  for (let at = 0; at < text.length; at++) {
    a = Math.imul(a ^ text.charCodeAt(at), 0x01000193);
    b = (Math.imul(b, 31) + text.charCodeAt(at)) | 0;
  }
  return `${(a >>> 0).toString(36)}-${(b >>> 0).toString(36)}`;
}

const headerOf = ({ name, stamp }: CacheSlot): Buffer => Buffer.from(`${JSON.stringify({ v: 1, name, stamp })}\n`);

/** What is cached decides verdicts, so nobody else may have written it. */
const isPrivate = ({ uid, mode }: Stats): boolean => !process.getuid || (uid === process.getuid() && !(mode & 0o22));

/** Undefined without a state folder. */
export function cacheFile(env: Environment, { name }: CacheSlot): string | undefined {
  const state = stateFolder(env);
  return state && `${state}/cache/${fileNameFor(name)}`;
}

function withPrivate<T>(path: string, use: (file: number, size: number) => T): T {
  return withBounded(path, MAX_BYTES, (file, stats) => {
    if (!isPrivate(stats)) throw new Error(`${path} is not private`);
    return use(file, stats.size);
  });
}

/** The file a piece at a time, each in the same memory: touching new memory costs more than reading does. */
function* piecesOf(file: number, start: number, end: number): Generator<Buffer> {
  const scratch = Buffer.allocUnsafe(Math.min(PIECE, end - start));
  for (let at = start; at < end; at += PIECE) yield readInto(file, scratch, at);
}

/** Throws unless it is a file of the user's alone. */
export const digestOfFile = (path: string, digest: (piece: Buffer) => unknown): string =>
  withPrivate(path, (file, size) => Array.from(piecesOf(file, 0, size), digest).join());

function contentOf(file: number, size: number, header: Buffer): Buffer | undefined {
  const middle = (header.length + size) / 2;
  if (!Number.isInteger(middle) || middle <= header.length) return undefined;
  const bytes = readInto(file, Buffer.allocUnsafe(middle));
  if (!header.equals(bytes.subarray(0, header.length))) return undefined;
  let at = header.length;
  for (const piece of piecesOf(file, middle, size)) {
    if (!piece.equals(bytes.subarray(at, at + piece.length))) return undefined;
    at += piece.length;
  }
  return at === middle ? bytes.subarray(header.length) : undefined;
}

export function readCache(env: Environment, slot: CacheSlot): Buffer | undefined {
  const path = cacheFile(env, slot);
  return path ? attempt(() => withPrivate(path, (file, size) => contentOf(file, size, headerOf(slot)))) : undefined;
}

/** Returns whether it wrote, and never throws. The content is made only once there is somewhere to put it. */
export function writePrivate(file: string, make: () => Uint8Array): boolean {
  const folder = parentOf(file);
  const draft = `${file}.${process.pid}.tmp`;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(draft, "", { flag: "wx", mode: 0o600 });
    appendFileSync(draft, make());
    renameSync(draft, file);
  } catch {
    attempt(() => unlinkSync(draft));
    return false;
  }
  attempt(() => {
    for (const name of readdirSync(folder)) {
      if (lstatSync(`${folder}/${name}`).mtimeMs < Date.now() - KEEP_MS) unlinkSync(`${folder}/${name}`);
    }
  });
  return true;
}

export function writeCache(env: Environment, slot: CacheSlot, make: () => Uint8Array): boolean {
  const file = cacheFile(env, slot);
  const doubled = (content: Uint8Array): Buffer => Buffer.concat([headerOf(slot), content, content]);
  return !!file && writePrivate(file, () => doubled(make()));
}

/** Makes a costly result, unless another process is at it, lately failed to, or it could not be stored. Never throws. */
export async function withBuildClaim(
  env: Environment,
  slot: CacheSlot,
  make: () => Promise<boolean>,
): Promise<boolean> {
  const file = cacheFile(env, slot);
  if (!file) return false;
  const claim = `${file}.claim`;
  try {
    mkdirSync(parentOf(file), { recursive: true, mode: 0o700 });
    const earlier = lstatSync(claim, { throwIfNoEntry: false });
    if (earlier && Math.abs(Date.now() - earlier.mtimeMs) > RETRY_MS) unlinkSync(claim);
    writeFileSync(claim, "", { flag: "wx", mode: 0o600 });
    if (!(await make())) return false;
    unlinkSync(claim);
    return true;
  } catch {
    return false;
  }
}
