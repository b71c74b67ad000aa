// A compiled policy from the cache, for as long as its files hold the same bytes and its loads find the same files.

import { attempt } from "../../base/memo.ts";
import { type CacheSlot, readCache, writeCache } from "../install/cache.ts";
import { BUILD_ID, DIST } from "../install/installation.ts";
import { loadCompiler } from "../install/on-demand.ts";
import type { Disk } from "../io/disk.ts";
import type { Machine } from "../machine/machine.ts";
import type { CompiledPolicy } from "./compile.ts";
import { filesLoaded, type Root, readPolicy } from "./files.ts";
import type { LoadedPolicy } from "./gather.ts";

/** The first line. The files' bytes follow, and then the table. */
interface Manifest extends Pick<CompiledPolicy, "files" | "outdated" | "hash" | "loads"> {
  readonly sizes: readonly number[];
  /** Where each file that was found really lay: a file that is reached twice is read once. */
  readonly targets: string;
}

const targetsOf = (disk: Disk, { loads }: Pick<Manifest, "loads">): string =>
  loads.flatMap(([, , found]) => found.map((file) => disk.real(file))).join("\0");

function unpack(disk: Disk, root: Root, stored: Buffer): LoadedPolicy | undefined {
  let at = stored.indexOf(10) + 1;
  const manifest: Manifest = JSON.parse(stored.toString("utf8", 0, at));
  const { files, outdated, hash, loads, sizes } = manifest;
  for (const [pattern, from, found] of loads) {
    if (filesLoaded(disk, root, pattern, from).join("\0") !== found.join("\0")) return undefined;
  }
  if (targetsOf(disk, manifest) !== manifest.targets) return undefined;
  for (const [index, file] of files.entries()) {
    const before = stored.subarray(at, at + (sizes[index] ?? 0));
    if (!before.equals(readPolicy(disk, root, file))) return undefined;
    at += before.length;
  }
  return { text: stored.toString("latin1", at), files, outdated, hash, problems: [] };
}

function pack(disk: Disk, compiled: CompiledPolicy): Uint8Array {
  const { files, outdated, hash, loads, bytes, text } = compiled;
  const sizes = bytes.map(({ length }) => length);
  const manifest: Manifest = { files, outdated, hash, loads, sizes, targets: targetsOf(disk, compiled) };
  return Buffer.concat([Buffer.from(`${JSON.stringify(manifest)}\n`), ...bytes, Buffer.from(text, "latin1")]);
}

export function cachedPolicy({ env, disk }: Machine, root: Root): LoadedPolicy {
  if (BUILD_ID === undefined) return loadCompiler().compilePolicy(disk, root);
  const slot: CacheSlot = {
    name: `${root.owner} policy ${[root.file, root.second ?? []].flat()} for ${DIST}`,
    stamp: BUILD_ID,
  };
  const stored = readCache(env, slot);
  const cached = stored && attempt(() => unpack(disk, root, stored));
  if (cached) return cached;
  const compiled = loadCompiler().compilePolicy(disk, root);
  // A fault may lie in what could not be read, which there is no way to compare.
  if (compiled.problems.length === 0) writeCache(env, slot, () => pack(disk, compiled));
  return compiled;
}
