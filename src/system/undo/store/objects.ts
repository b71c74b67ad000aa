// Content, stored once under its hash.

import { chmodSync, constants, copyFileSync, readFileSync, renameSync, utimesSync, writeFileSync } from "node:fs";
import { attempt } from "../../../base/memo.ts";
import { hashOf } from "../../io/hash.ts";
import { removeFromStore, type Store, withDraft } from "./index.ts";

const objectFile = (store: Store, hash: string): string => `${store.folder}/objects/${hash}`;

/** Whether the store has it. Its time is renewed, so that pruning leaves it until a snapshot names it. */
export function keepObject(store: Store, hash: string): boolean {
  const now = new Date();
  return attempt(() => utimesSync(objectFile(store, hash), now, now) ?? true) ?? false;
}

export interface Stored {
  readonly hash: string;
  /** The bytes by which the store grew. */
  readonly added: number;
}

/** An object that is there already is replaced, which repairs it if it was damaged. */
function place(store: Store, draft: string, bytes: Uint8Array): Stored {
  const hash = hashOf(bytes);
  const isNew = !keepObject(store, hash);
  renameSync(draft, objectFile(store, hash));
  return { hash, added: isNew ? bytes.length : 0 };
}

/** Throws if it cannot. */
export const storeBytes = (store: Store, bytes: Uint8Array): Stored =>
  withDraft(
    objectFile(store, "new"),
    (draft) => writeFileSync(draft, bytes, { flag: "wx", mode: 0o600 }),
    (draft) => place(store, draft, bytes),
  );

/** Shares the file's blocks where the disk can. The copy is what is hashed, since the file may change. Throws if it cannot. */
export const storeCopy = (store: Store, file: string | Buffer): Stored =>
  withDraft(
    objectFile(store, "new"),
    (draft) => copyFileSync(file, draft, constants.COPYFILE_FICLONE | constants.COPYFILE_EXCL),
    (draft) => {
      chmodSync(draft, 0o600);
      // A clone may carry the file's own time, by which pruning would take it for old.
      utimesSync(draft, new Date(), new Date());
      return place(store, draft, readFileSync(draft));
    },
  );

/** Undefined if it is missing or damaged. A damaged one is removed, so that the next call saves it anew. */
export function loadObject(store: Store, hash: string): Buffer | undefined {
  const bytes = /^[\da-f]{64}$/.test(hash) ? attempt(() => readFileSync(objectFile(store, hash))) : undefined;
  if (!bytes || hashOf(bytes) === hash) return bytes;
  removeFromStore(store, `objects/${hash}`);
  return undefined;
}
