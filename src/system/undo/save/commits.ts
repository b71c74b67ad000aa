// Saves the commits, stashes and staged content that no remote has, as git packs. Each pack adds to those before it.

import { attempt } from "../../../base/memo.ts";
import { fileNameFor } from "../../install/cache.ts";
import type { Repository } from "../repository.ts";
import { MEGABYTE, readRecord, writeRecord } from "../store/index.ts";
import { keepObject, storeBytes } from "../store/objects.ts";
import type { Saver } from "./saver.ts";

const MAX_PACKS = 50;
/** Commits that did not fit are not tried again on every call. */
const RETRY_MS = 3_600_000;

export interface Unpushed {
  readonly commits: readonly string[];
  readonly blobs: readonly string[];
  /** What the remotes have. */
  readonly pushed: readonly string[];
}

/** What the packs that were last made for a repository hold. */
interface Packed {
  readonly v: 1;
  readonly root: string;
  readonly commits: readonly string[];
  readonly blobs: readonly string[];
  readonly packs: readonly string[];
  /** When packing last failed, in milliseconds since 1970. */
  readonly failed?: number;
}

/** The earlier packs and a new one with what they lack. Undefined if it does not fit. */
function extend(saver: Saver, repository: Repository, wanted: Unpushed, earlier: Packed): string[] | undefined {
  const maxOutput = Math.floor(Math.min(saver.bytesLeft, saver.store.settings.maxFileMb * MEGABYTE));
  if (maxOutput <= 0 || saver.msLeft <= 0) return undefined;
  const blobs = wanted.blobs.filter((id) => !earlier.blobs.includes(id));
  const input = `${[...wanted.commits, ...blobs, "--not", ...wanted.pushed, ...earlier.commits].join("\n")}\n`;
  const hash = attempt(() =>
    saver.counted(() => {
      const pack = repository.run(["pack-objects", "--quiet", "--revs", "--stdout"], {
        input,
        maxOutput,
        timeout: saver.msLeft,
      });
      if (!pack) throw new Error("git made no pack");
      return storeBytes(saver.store, pack);
    }),
  );
  return hash === undefined ? undefined : [...earlier.packs, hash];
}

/** The hashes of the packs that hold them all. Undefined if they do not fit. */
export function saveUnpushed(saver: Saver, repository: Repository, all: Unpushed): readonly string[] | undefined {
  const { store } = saver;
  const { root } = repository;
  const pushed = new Set(all.pushed);
  const wanted = { ...all, commits: [...new Set(all.commits)].filter((id) => !pushed.has(id)) };
  if (wanted.commits.length + wanted.blobs.length === 0) return [];

  const name = `known/packs-${fileNameFor(root)}.json`;
  const none: Packed = { v: 1, root, commits: [], blobs: [], packs: [] };
  const stored = readRecord<Packed>(store, name);
  const earlier = stored?.root === root && stored.packs.every((hash) => keepObject(store, hash)) ? stored : none;
  if (Date.now() - (earlier.failed ?? 0) < RETRY_MS) return undefined;
  const packed = new Set([...earlier.commits, ...earlier.blobs]);
  if ([...wanted.commits, ...wanted.blobs].every((id) => packed.has(id))) return earlier.packs;

  // Extending fails if git has since pruned a commit that the earlier packs hold.
  const mayExtend = earlier !== none && earlier.packs.length < MAX_PACKS;
  const packs = (mayExtend && extend(saver, repository, wanted, earlier)) || extend(saver, repository, wanted, none);
  const { commits, blobs } = wanted;
  const record: Packed = packs ? { ...none, commits, blobs, packs } : { ...none, failed: Date.now() };
  attempt(() => writeRecord(store, name, record));
  return packs;
}
