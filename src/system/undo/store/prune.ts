// Keeps the store within its limits of age and size.

import { lstatSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { attempt } from "../../../base/memo.ts";
import { baseName, parentOf } from "../../../base/paths.ts";
import { DAY } from "../../log/journal.ts";
import { estimatedSize, MEGABYTE, namesIn, randomName, removeFromStore, type Store } from "./index.ts";

/** An object this new may belong to a snapshot that is not written yet. No hook runs as long. */
const GRACE_MS = 60_000;

interface Item {
  readonly name: string;
  readonly size: number;
  readonly time: number;
}

function itemOf(store: Store, name: string): Item[] {
  const stats = lstatSync(`${store.folder}/${name}`, { throwIfNoEntry: false });
  return stats ? [{ name, size: stats.size, time: stats.mtimeMs }] : [];
}

const itemsIn = (store: Store, ...folders: string[]): Item[] =>
  folders.flatMap((folder) => namesIn(store, folder)).flatMap((name) => itemOf(store, name));

const sizeOf = (items: readonly Item[]): number => items.reduce((sum, { size }) => sum + size, 0);

/** The store's size in bytes, measured. */
export const measuredSize = (store: Store): number =>
  sizeOf(itemsIn(store, "objects", "open", "calls", "known", "pack"));

/** Whether it was removed. A save may renew the object just before, so it is moved aside and looked at again. */
function removeObject(store: Store, { name }: Item, limit: number): boolean {
  const aside = `objects/${randomName()}.tmp`;
  renameSync(`${store.folder}/${name}`, `${store.folder}/${aside}`);
  const isOld = itemOf(store, aside).every(({ time }) => time < limit);
  if (isOld) removeFromStore(store, aside);
  else renameSync(`${store.folder}/${aside}`, `${store.folder}/${name}`);
  return isOld;
}

/** Keeps the newest calls that fit in half of the store, and the objects that they name. */
function prune(store: Store): void {
  const { keepDays, maxTotalMb } = store.settings;
  const now = Date.now();
  const objects = itemsIn(store, "objects");
  const sizes = new Map(objects.map(({ name, size }) => [baseName(name), size]));
  const kept = new Set<string>();
  let total = 0;
  let isFull = false;
  // Open snapshots are listed first, since one may turn into a call's record meanwhile.
  for (const { name, size, time } of itemsIn(store, "open", "calls", "known", "pack").sort((a, b) => b.time - a.time)) {
    const isRecord = name.endsWith(".json") && !name.startsWith("known/");
    const text = (isRecord && attempt(() => readFileSync(`${store.folder}/${name}`, "latin1"))) || "";
    const hashes = [...new Set(text.match(/\b[\da-f]{64}\b/g))].filter((hash) => !kept.has(hash));
    const needed = hashes.reduce((sum, hash) => sum + (sizes.get(hash) ?? 0), size);
    isFull ||= kept.size > 0 && total + needed > (maxTotalMb * MEGABYTE) / 2;
    const isExpired = time < now - (name.endsWith(".tmp") || name.startsWith("pack/") ? GRACE_MS : keepDays * DAY);
    if (isExpired || (isFull && isRecord && (name.startsWith("calls/") || time < now - DAY)))
      removeFromStore(store, name);
    else {
      total += needed;
      for (const hash of hashes) kept.add(hash);
    }
  }
  for (const item of objects.filter(({ name }) => !kept.has(baseName(name)))) {
    const isGone = item.time < now - GRACE_MS && attempt(() => removeObject(store, item, now - GRACE_MS));
    if (!isGone) total += item.size;
  }
  writeFileSync(`${store.folder}/usage`, `${total}\n`, { mode: 0o600 });
}

/** Whether the store is three quarters full. */
export const isCrowded = (store: Store): boolean => estimatedSize(store) > 0.75 * store.settings.maxTotalMb * MEGABYTE;

/** Prunes once a day, and when the store is crowded. */
export function pruneIfDue(store: Store): void {
  const since = Date.now() - (itemOf(store, "pruned")[0]?.time ?? 0);
  if (since < DAY && !(since > 1000 && isCrowded(store))) return;
  writeFileSync(`${store.folder}/pruned`, "\n", { mode: 0o600 });
  prune(store);
}

/** Removes all that any release has saved. */
export const emptyStore = (store: Store): void =>
  rmSync(parentOf(store.folder), { recursive: true, force: true, maxRetries: 3 });
