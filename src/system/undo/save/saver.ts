// Puts files in the store, within the limits of one call.

import { existsSync, mkdirSync, type Stats, statfsSync } from "node:fs";
import { attempt } from "../../../base/memo.ts";
import { upwards } from "../../../base/paths.ts";
import { fileNameFor } from "../../install/cache.ts";
import { errorCode } from "../../io/read.ts";
import { FileView, hasSettled, permissionsOf, readContent, skipped, stampOf, systemPath } from "../files.ts";
import type { FileState, SkipReason } from "../store/format.ts";
import { estimatedSize, MEGABYTE, noteAdded, readRecord, type Store, writeRecord } from "../store/index.ts";
import { keepObject, type Stored, storeBytes, storeCopy } from "../store/objects.ts";

/** Below this, reading a file is quicker than cloning it. */
const SMALL = 64 * 1024;
/** How many files that this call did not save are still remembered. */
const MAX_REMEMBERED = 500;

/** The hash that each path had when it had this stamp. */
interface KnownFiles {
  readonly v: 1;
  readonly files: readonly (readonly [path: string, stamp: string, hash: string])[];
}

type Room = readonly [bytes: number, limit: SkipReason];

/** The bytes that one call may add, and the limit that says so. */
export function roomIn(store: Store): Room {
  const { maxCallMb, maxTotalMb, minFreeMb } = store.settings;
  const disk = attempt(() => statfsSync(upwards(store.folder).find((folder) => existsSync(folder)) ?? "/"));
  const rooms: Room[] = [
    [maxCallMb * MEGABYTE, "call-size"],
    [maxTotalMb * MEGABYTE - estimatedSize(store), "store-size"],
    [disk && disk.blocks > 0 ? disk.bavail * disk.bsize - minFreeMb * MEGABYTE : Infinity, "disk"],
  ];
  return rooms.reduce((least, room) => (room[0] < least[0] ? room : least));
}

export class Saver {
  readonly store: Store;
  readonly view = new FileView();
  readonly files = new Map<string, FileState>();
  /** Some file was left out because the call has too many. */
  isTruncated = false;
  private readonly knownName: string;
  private readonly known: Map<string, readonly [stamp: string, hash: string]>;
  private readonly room: Room;
  private added = 0;
  private spentMs = 0;
  private hasLearnt = false;

  constructor(store: Store, project: string) {
    mkdirSync(store.folder, { recursive: true, mode: 0o700 });
    this.store = store;
    this.knownName = `known/${fileNameFor(project)}.json`;
    const files = readRecord<KnownFiles>(store, this.knownName)?.files ?? [];
    this.known = attempt(() => new Map(files.map(([path, ...rest]) => [path, rest]))) ?? new Map();
    this.room = roomIn(store);
  }

  get bytesLeft(): number {
    return this.room[0] - this.added;
  }

  get msLeft(): number {
    return this.store.settings.maxCallMs - this.spentMs;
  }

  /** Notes what is at the path, and stores a file's content. Undefined once the call has too many files. */
  add(path: string): FileState | undefined {
    const noted = this.files.get(path);
    if (noted) return noted;
    this.isTruncated ||= this.files.size >= this.store.settings.maxFiles;
    if (this.isTruncated) return undefined;
    const state = this.stateOf(path);
    this.files.set(path, state);
    return state;
  }

  /** `add`, for a file that is not among the call's own. */
  stateOf(path: string): FileState {
    return this.view.stateBy(path, (stats) => this.saveFile(path, stats));
  }

  private saveFile(path: string, stats: Stats): FileState {
    const [stamp, mode] = [stampOf(stats), permissionsOf(stats)];
    const [knownStamp, knownHash = ""] = this.known.get(path) ?? [];
    if (knownStamp === stamp && keepObject(this.store, knownHash))
      return { kind: "file", mode, hash: knownHash, stamp };
    if (stats.size > this.store.settings.maxFileMb * MEGABYTE) return skipped(stats, "file-size");
    if (stats.size > this.bytesLeft) return skipped(stats, this.room[1]);
    if (this.msLeft <= 0) return skipped(stats, "time");
    const isSettled = hasSettled(stats);
    try {
      const hash = this.counted(() =>
        stats.size < SMALL ? storeBytes(this.store, readContent(path)) : storeCopy(this.store, systemPath(path)),
      );
      if (!isSettled) return { kind: "file", mode, hash };
      this.known.set(path, [stamp, hash]);
      this.hasLearnt = true;
      return { kind: "file", mode, hash, stamp };
    } catch (error) {
      return skipped(stats, errorCode(error) === "ENOSPC" || errorCode(error) === "EDQUOT" ? "disk" : "unreadable");
    }
  }

  /** The hash of what `save` stored, whose size and time count against the call's limits. */
  counted(save: () => Stored): string {
    // Node would have to load a module for `performance`.
    const started = process.uptime();
    try {
      const { hash, added } = save();
      this.added += added;
      return hash;
    } finally {
      this.spentMs += (process.uptime() - started) * 1000;
    }
  }

  /** Records what later calls need to know. */
  close(): void {
    noteAdded(this.store, this.added);
    if (!this.hasLearnt) return;
    const all = [...this.known].map(([path, rest]) => [path, ...rest] as const);
    const others = all.filter(([path]) => !this.files.has(path)).slice(-MAX_REMEMBERED);
    const record: KnownFiles = { v: 1, files: [...others, ...all.filter(([path]) => this.files.has(path))] };
    attempt(() => writeRecord(this.store, this.knownName, record));
  }
}
