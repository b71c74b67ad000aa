// The folder in which undo keeps everything. Only its owner can read it.
//
//   objects/HASH       content, stored once, named by its SHA-256
//   open/*.json        a Snapshot for each call whose changes are not yet noted
//   calls/*.json       a CallRecord for each call that changed something
//   known/*.json       what earlier calls have saved, so that it is not read again
//   pack/              saved packs, laid out for git while it needs to read them
//   usage              bytes added since the store was last measured
//
// No process takes a lock to save. Each file is written under a name of its own and then renamed or linked into
// place, so a reader sees a whole file or none.

import {
  appendFileSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { attempt } from "../../../base/memo.ts";
import { parentOf } from "../../../base/paths.ts";
import { DEFAULT_UNDO, type UndoSettings } from "../../../policy/settings.ts";
import { type Environment, stateFolder } from "../../io/locations.ts";
import { errorCode, readBounded } from "../../io/read.ts";

export const MEGABYTE = 1024 * 1024;

export interface Store {
  readonly env: Environment;
  /** Each version of the format has its own, so that no release prunes what it cannot read. */
  readonly folder: string;
  readonly settings: UndoSettings;
}

/** Undefined without a state folder. It touches no disk. */
export function storeOf(env: Environment, settings: UndoSettings = DEFAULT_UNDO): Store | undefined {
  const state = stateFolder(env);
  return state ? { env, folder: `${state}/undo/v1`, settings } : undefined;
}

export const randomName = (): string => Math.random().toString(16).slice(2, 8).padEnd(6, "0");

/** Has `write` make a draft beside the file, and `place` put it there. No draft is left behind. */
export function withDraft<T>(file: string, write: (draft: string) => void, place: (draft: string) => T): T {
  const draft = `${parentOf(file)}/${process.pid}-${randomName()}.tmp`;
  try {
    try {
      write(draft);
    } catch (error) {
      if (errorCode(error) !== "ENOENT") throw error;
      mkdirSync(parentOf(file), { recursive: true, mode: 0o700 });
      write(draft);
    }
    return place(draft);
  } catch (error) {
    attempt(() => unlinkSync(draft));
    throw error;
  }
}

/** Throws if it cannot, or if `exclusive` is set and the file exists. */
export function writeRecord(store: Store, name: string, record: { readonly v: 1 }, exclusive = false): number {
  const file = `${store.folder}/${name}`;
  const text = JSON.stringify(record);
  withDraft(
    file,
    (draft) => writeFileSync(draft, text, { flag: "wx", mode: 0o600 }),
    (draft) => {
      if (!exclusive) return renameSync(draft, file);
      linkSync(draft, file);
      unlinkSync(draft);
    },
  );
  return text.length;
}

/** Undefined if it is missing or damaged. */
export function readRecord<T extends { readonly v: 1 }>(store: Store, name: string): T | undefined {
  const record = attempt(() => JSON.parse(readBounded(`${store.folder}/${name}`, 256 * MEGABYTE).toString()));
  return record?.v === 1 ? record : undefined;
}

export const removeFromStore = (store: Store, name: string): void =>
  void attempt(() => unlinkSync(`${store.folder}/${name}`));

/** The names in one of its folders, each with that folder before it. */
export const namesIn = (store: Store, folder: string): string[] =>
  (attempt(() => readdirSync(`${store.folder}/${folder}`)) ?? []).map((name) => `${folder}/${name}`);

export function noteAdded(store: Store, bytes: number): void {
  if (bytes > 0) attempt(() => appendFileSync(`${store.folder}/usage`, `${bytes}\n`, { mode: 0o600 }));
}

/** The store's size in bytes, without measuring it. Pruning corrects it. */
export function estimatedSize(store: Store): number {
  const lines = attempt(() => readFileSync(`${store.folder}/usage`, "latin1").split("\n")) ?? [];
  return lines.reduce((sum, line) => sum + (Number(line) || 0), 0);
}
