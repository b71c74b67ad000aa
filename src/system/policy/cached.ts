// A compiled policy from the cache, for as long as its files hold the same bytes and its loads find the same files.

import { attempt } from "../../base/memo.ts";
import { type CacheSlot, cacheFile, readCache, writeCache } from "../install/cache.ts";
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

interface Unpacked {
  readonly manifest: Manifest;
  /** What each of the manifest's files held. */
  readonly contents: readonly Buffer[];
  readonly policy: LoadedPolicy;
}

const MAX_REMEMBERED = 16;

/** For a process that judges many calls. Each is checked like the cache's own, at every use. */
const remembered = new Map<string, Unpacked>();

function unpack(stored: Buffer): Unpacked {
  let at = stored.indexOf(10) + 1;
  const manifest: Manifest = JSON.parse(stored.toString("utf8", 0, at));
  const { files, outdated, hash, sizes } = manifest;
  const contents = sizes.map((size) => {
    at += size;
    return stored.subarray(at - size, at);
  });
  return { manifest, contents, policy: { text: stored.toString("latin1", at), files, outdated, hash, problems: [] } };
}

const isCurrent = (disk: Disk, root: Root, { manifest, contents }: Unpacked): boolean =>
  manifest.loads.every(
    ([pattern, from, found]) => filesLoaded(disk, root, pattern, from).join("\0") === found.join("\0"),
  ) &&
  targetsOf(disk, manifest) === manifest.targets &&
  manifest.files.every((file, index) => contents[index]?.equals(readPolicy(disk, root, file)));

/** From memory, else from the cache's file. Undefined if neither is current. */
function storedPolicy({ env, disk }: Machine, root: Root, slot: CacheSlot): LoadedPolicy | undefined {
  const key = `${cacheFile(env, slot)} ${slot.name}`;
  const known = remembered.get(key);
  if (known && attempt(() => isCurrent(disk, root, known))) return known.policy;
  const stored = readCache(env, slot);
  const unpacked = stored && attempt(() => unpack(stored));
  if (!unpacked || !attempt(() => isCurrent(disk, root, unpacked))) return undefined;
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  remembered.set(key, unpacked);
  return unpacked.policy;
}

function pack(disk: Disk, compiled: CompiledPolicy): Uint8Array {
  const { files, outdated, hash, loads, bytes, text } = compiled;
  const sizes = bytes.map(({ length }) => length);
  const manifest: Manifest = { files, outdated, hash, loads, sizes, targets: targetsOf(disk, compiled) };
  return Buffer.concat([Buffer.from(`${JSON.stringify(manifest)}\n`), ...bytes, Buffer.from(text, "latin1")]);
}

export function cachedPolicy(machine: Machine, root: Root): LoadedPolicy {
  const { env, disk } = machine;
  if (BUILD_ID === undefined) return loadCompiler().compilePolicy(disk, root);
  const slot: CacheSlot = {
    name: `${root.owner} policy ${[root.file, root.second ?? []].flat()} for ${DIST}`,
    stamp: BUILD_ID,
  };
  const cached = storedPolicy(machine, root, slot);
  if (cached) return cached;
  const compiled = loadCompiler().compilePolicy(disk, root);
  // A fault may lie in what could not be read, which there is no way to compare.
  if (compiled.problems.length === 0) writeCache(env, slot, () => pack(disk, compiled));
  return compiled;
}
