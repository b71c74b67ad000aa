// Puts files, links and folders back. It never writes through a link, and replaces each file in one step.

import { chmodSync, mkdirSync, renameSync, rmdirSync, symlinkSync, unlinkSync, writeFileSync } from "node:fs";
import { attempt } from "../../../base/memo.ts";
import { below, join, parentOf, upwards } from "../../../base/paths.ts";
import { fromUtf8, toUtf8 } from "../../../base/text/encoding.ts";
import { hashOf } from "../../io/hash.ts";
import { FileView, isSameState, pathsIn, systemPath } from "../files.ts";
import { objectIdOf, type Repository } from "../repository.ts";
import type { FileChange, FileState, SkipReason } from "../store/format.ts";
import { randomName, type Store } from "../store/index.ts";
import { loadObject } from "../store/objects.ts";
import type { UndoAction } from "./action.ts";

export const SKIP_REASONS: Readonly<Record<SkipReason, string>> = {
  "file-size": "it is over the limit for one file",
  "call-size": "the call reached its limit of bytes",
  time: "the call reached its limit of time",
  "store-size": "the store was full",
  disk: "the disk was nearly full",
  unreadable: "it could not be read",
  special: "it is not a regular file",
  repository: "it is another repository",
};

export interface Sources {
  readonly store: Store;
  repository(root: string): Repository;
}

/** The bytes of a file or link that was saved or committed. Undefined if they are damaged or gone. */
export function savedContent(sources: Sources, path: string, state: FileState): Buffer | undefined {
  if (state.kind === "file") return loadObject(sources.store, state.hash);
  if (state.kind === "link") return Buffer.from(toUtf8(state.target));
  if (state.kind !== "committed") return undefined;
  const repository = sources.repository(state.repository);
  const id = objectIdOf(state.entry);
  const name = below(state.repository, path) ?? "";
  // With its path, git gives it the line ends that a checkout would. A name that is not UTF-8 cannot be passed.
  const isConverted = !state.entry.startsWith("12") && typeof systemPath(name) === "string";
  return repository.readObjects(["cat-file", ...(isConverted ? ["--filters", `--path=${name}`] : ["blob"]), id]);
}

/** A committed file as a plain state, given its content. */
function stateOfCommitted(entry: string, bytes: Buffer, now: FileState): FileState {
  if (entry.startsWith("12")) return { kind: "link", target: fromUtf8(bytes) };
  const isExecutable = entry.startsWith("100755");
  // Git keeps only whether it may be run.
  const kept = now.kind === "file" && !!(now.mode & 0o100) === isExecutable ? now.mode : undefined;
  return { kind: "file", mode: kept ?? (isExecutable ? 0o777 : 0o666) & ~process.umask(), hash: hashOf(bytes) };
}

function makeFoldersTo(path: string): void {
  for (const folder of upwards(parentOf(path)).reverse()) {
    const stats = parentOf(folder) === "/" ? undefined : new FileView().stats(folder);
    if (stats && !stats.isDirectory())
      throw new Error(`${folder} is now a ${stats.isSymbolicLink() ? "link" : "file"}`);
    if (!stats && parentOf(folder) !== "/") mkdirSync(systemPath(folder));
  }
}

function put(path: string, wanted: FileState, now: FileState, content: () => Buffer | undefined): void {
  makeFoldersTo(path);
  const target = systemPath(path);
  if (wanted.kind === "folder") {
    if (now.kind !== "folder" && now.kind !== "missing") unlinkSync(target);
    if (now.kind !== "folder") mkdirSync(target, 0o700);
    // It must stay writable until its files are back; `finishFolder` sets the mode.
    chmodSync(target, wanted.mode | 0o700);
    return;
  }
  if (wanted.kind === "missing") {
    (now.kind === "folder" ? rmdirSync : unlinkSync)(target);
    return;
  }
  const bytes = content();
  if (!bytes) throw new Error("its saved copy is damaged");
  const draft = systemPath(join(parentOf(path), `.may-i-${randomName()}.tmp`));
  try {
    if (wanted.kind === "file") {
      writeFileSync(draft, bytes, { flag: "wx", mode: 0o600 });
      chmodSync(draft, wanted.mode);
    } else symlinkSync(bytes, draft);
    if (now.kind === "folder") rmdirSync(target);
    renameSync(draft, target);
  } catch (error) {
    attempt(() => unlinkSync(draft));
    throw error;
  }
}

/** Gives a restored folder its exact mode. */
export function finishFolder({ path, before }: FileChange): void {
  if (before.kind === "folder" && new FileView().stats(path)?.isDirectory()) chmodSync(systemPath(path), before.mode);
}

export interface FileAction extends UndoAction {
  readonly change: FileChange;
  /** What is there as the undo begins. */
  readonly now: FileState;
}

/** What would become of one changed path. With `force`, a later change to it does not stand in the way. */
export function fileAction(sources: Sources, view: FileView, change: FileChange, force: boolean): FileAction {
  const { path, before, after } = change;
  const now = view.state(path, after.kind === "skipped" ? after : undefined);
  const isFolder = before.kind === "folder" || (before.kind === "missing" && after.kind === "folder");
  const item = { kind: isFolder ? "folder" : "file", name: path, change, now } as const;
  if (before.kind === "skipped") return { ...item, result: "not-saved", detail: SKIP_REASONS[before.reason] };
  if (isSameState(before, now)) return { ...item, result: "unchanged" };

  const content = (): Buffer | undefined => savedContent(sources, path, before);
  const bytes = before.kind === "file" || before.kind === "committed" ? content() : undefined;
  if (before.kind === "file" && !bytes)
    return { ...item, result: "damaged", detail: "its saved copy is damaged or gone" };
  if (before.kind === "committed" && !bytes) return { ...item, result: "damaged", detail: "git no longer has it" };
  const wanted = before.kind === "committed" && bytes ? stateOfCommitted(before.entry, bytes, now) : before;
  if (isSameState(wanted, now)) return { ...item, result: "unchanged" };

  // An empty place, or a folder that is only made again, holds nothing to overwrite.
  const isFree = now.kind === "missing" || (now.kind === "folder" && wanted.kind === "folder");
  if (!isFree && !isSameState(after, now) && !force) return { ...item, result: "changed-since" };
  if (now.kind === "folder" && (wanted.kind === "file" || wanted.kind === "link") && pathsIn(path)?.length !== 0)
    return { ...item, result: "failed", detail: "a folder with files in it has its name" };
  return { ...item, result: "restored", apply: () => put(path, wanted, now, content) };
}
