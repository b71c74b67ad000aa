// The calls that can be undone, as the list and the end of a turn need them.

import { attempt } from "../../base/memo.ts";
import { changesSince, hasChanges } from "./changes.ts";
import { recordNames, snapshotNames } from "./index.ts";
import type { CallHeading, CallRecord, FileChange, Snapshot } from "./store/format.ts";
import { readRecord, type Store } from "./store/index.ts";

export interface PastChange extends CallRecord {
  /** The name of its snapshot, if that is still open. Its changes are then those up to this moment. */
  readonly open?: string;
  /** An undo has reversed all of it, and has not been undone itself. */
  readonly undone: boolean;
}

const isRecord = (record: Partial<CallRecord> | undefined): record is CallRecord =>
  typeof record?.id === "string" &&
  [record.files, record.created, record.repositories, record.omitted].every(Array.isArray);

/**
 * The calls that changed something, newest first. Damaged records are left out.
 * With `closedIn`, only the finished calls of that session are read, which is much quicker.
 */
export function pastChanges(
  store: Store,
  isWanted: (call: CallHeading) => boolean,
  closedIn?: { readonly session: string },
): PastChange[] {
  const found = new Map<string, CallRecord & { open?: string }>();
  // A snapshot may be closed meanwhile, so the open ones are read first.
  for (const open of closedIn ? [] : snapshotNames(store)) {
    const snapshot = readRecord<Snapshot>(store, open);
    const record = snapshot && attempt(() => isWanted(snapshot) && changesSince(store, snapshot));
    if (record && hasChanges(record)) found.set(record.id, { ...record, open, unconfirmed: true });
  }
  for (const name of recordNames(store, closedIn?.session)) {
    const record = readRecord<CallRecord>(store, name);
    if (isRecord(record) && attempt(() => isWanted(record))) found.set(record.id, record);
  }
  const undone = new Set<string>();
  return [...found.values()]
    .sort((a, b) => (a.time < b.time ? 1 : -1))
    .map((record) => {
      if (record.undoes?.whole && !undone.has(record.id)) undone.add(record.undoes.id);
      return { ...record, undone: undone.has(record.id) };
    });
}

/** Whether the file is gone, or something else has its name. */
export const isDeletion = ({ before, after }: FileChange): boolean =>
  before.kind !== "missing" && before.kind !== "folder" && (after.kind === "missing" || after.kind === "folder");

/** Whether the call changed more than temporary files and build output. */
export const lostSomething = ({ files, repositories }: CallRecord): boolean =>
  repositories.length > 0 || files.some(({ minor }) => !minor);

/** The files that only unread code can have deleted, and that git never had. */
export const unforeseenDeletions = ({ files, runsUnread }: CallRecord): FileChange[] =>
  runsUnread ? files.filter((file) => file.unforeseen && isDeletion(file) && file.before.kind !== "committed") : [];
