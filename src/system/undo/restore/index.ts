// Reverses a call's record. An undo is a call like any other: it is saved first, so it can be undone too.

import { attempt, memoised } from "../../../base/memo.ts";
import { isWithin } from "../../../base/paths.ts";
import { errorCode } from "../../io/read.ts";
import { openMachine } from "../../machine/machine.ts";
import { FileView, isSameState } from "../files.ts";
import type { PastChange } from "../history.ts";
import { closeSnapshot, snapshotName, takeSnapshot } from "../index.ts";
import { Repository } from "../repository.ts";
import type { FileState, Snapshot } from "../store/format.ts";
import { readRecord, type Store, writeRecord } from "../store/index.ts";
import { isSettled, type UndoAction, type UndoItem } from "./action.ts";
import { type FileAction, fileAction, finishFolder, type Sources } from "./files.ts";
import { RepositoryRestorer } from "./git.ts";

const GIT_PATIENCE_MS = 600_000;
/** Only the floor of free disk limits what an undo saves first. */
const UNLIMITED = {
  maxFileMb: 2000,
  maxCallMb: Infinity,
  maxCallMs: GIT_PATIENCE_MS,
  maxFiles: Infinity,
  maxTotalMb: Infinity,
  minFreeMb: 0,
};

export interface UndoRequest {
  readonly call: PastChange;
  /** Absolute. Without any, all of the call is undone. */
  readonly paths: readonly string[];
  readonly force: boolean;
}

export interface UndoPlan extends UndoRequest {
  readonly sources: Sources;
  readonly files: readonly FileAction[];
  /** In the order in which they are carried out, after the files. */
  readonly others: readonly UndoAction[];
}

/** What an undo would do. It changes nothing. */
export function planUndo(store: Store, request: UndoRequest): UndoPlan {
  const { call, paths, force } = request;
  const packsOf = (root: string): readonly string[] | undefined =>
    call.repositories.find(({ before }) => before.root === root)?.before.packs;
  const sources: Sources = {
    store,
    repository: memoised((root) => new Repository(store, root, GIT_PATIENCE_MS, packsOf(root))),
  };
  const isWhole = paths.length === 0;
  const isWanted = (path: string): boolean => isWhole || paths.some((own) => isWithin(own, path));
  const restorers = call.repositories.map((change) => ({
    root: change.before.root,
    restorer: new RepositoryRestorer(sources, change, call.id),
  }));
  const isLeftWithBranch = (path: string): boolean =>
    isWhole && restorers.some(({ root, restorer }) => isWithin(root, path) && !restorer.isHeadMovedBack);

  const view = new FileView();
  const files = call.files
    .filter(
      ({ path, before }) => isWanted(path) || (before.kind === "folder" && paths.some((own) => isWithin(path, own))),
    )
    .filter(({ path, withBranch }) => !(withBranch && isLeftWithBranch(path)))
    .map((change) => fileAction(sources, view, change, force));
  const others = restorers.flatMap(({ root, restorer }) => [
    ...(isWhole
      ? [
          ...restorer.repositoryActions(),
          ...restorer.branchActions(),
          ...restorer.stashActions(),
          ...restorer.checkoutActions(),
        ]
      : []),
    ...(isLeftWithBranch(root) ? [] : restorer.stagedActions(isWanted, force)),
  ]);
  return { ...request, sources, files, others };
}

/** The item as it is reported, without what only carrying it out needs. */
export const itemOf = ({ kind, name, result, detail }: UndoItem): UndoItem => ({
  kind,
  name,
  result,
  ...(detail && { detail }),
});

function carryOut(action: UndoAction, check: () => void = () => {}): UndoItem {
  try {
    if (action.apply) check();
    action.apply?.();
    return itemOf(action);
  } catch (error) {
    const detail = errorCode(error) ? `it could not be written (${errorCode(error)})` : (error as Error).message;
    return itemOf({ ...action, result: "failed", detail });
  }
}

/** Saves all that the plan would replace. Throws if the store cannot be written. */
function saveFirst(
  { sources: { store }, call, paths, files, others }: UndoPlan,
  name: string,
  session?: string,
): Snapshot | undefined {
  const targets = files
    .filter(({ apply }) => apply)
    .map(({ name: path }) => ({ path, removes: true, recursive: false, reaches: () => true }));
  const folders = new Set(others.some(({ apply }) => apply) ? call.repositories.map(({ before }) => before.root) : []);
  const risk = { targets, folders, runsUnread: false, isIn: (place: string) => place === "disposable-if-ignored" };
  const machine = openMachine(store.env);
  // The paths were resolved when they were saved, and a link that has appeared on the way must not be followed.
  const scene = {
    machine: { ...machine, disk: { ...machine.disk, real: (path: string) => path } },
    project: call.project,
    risk,
    isThorough: false,
  };
  const heading = {
    command: `may-i undo ${call.id}${paths.length > 0 ? " (in part)" : ""}`,
    session,
    undoes: { id: call.id, whole: false },
  };
  return takeSnapshot({ ...store, settings: { ...store.settings, ...UNLIMITED } }, name, scene, heading);
}

export interface UndoOutcome {
  readonly items: readonly UndoItem[];
  /** The id by which this undo can be undone. Absent if it had nothing to do. */
  readonly id?: string;
}

/** Carries out the plan. A file that could not be saved first is left as it is. */
export function applyUndo(plan: UndoPlan, session?: string): UndoOutcome {
  const { sources, call, paths, files, others } = plan;
  const { store } = sources;
  if (![...files, ...others].some(({ apply }) => apply)) return { items: [...files, ...others].map(itemOf) };
  if (call.open) closeSnapshot(store, call.open, false);
  const name = snapshotName({ session, agent: "undo" });
  const snapshot = saveFirst(plan, name, session);
  const saved = new Map<string, FileState>(snapshot?.files);
  const checkSaved = ({ name: path, now }: FileAction): void => {
    const state = saved.get(path);
    if (!state || state.kind === "skipped") throw new Error("what is there now could not be saved first");
    if (now.kind !== "skipped" && !isSameState(state, now)) throw new Error("it has just changed");
  };

  // A folder is made before its files, and removed after them.
  const isRemoval = ({ change }: FileAction): boolean => change.before.kind === "missing";
  const ordered = [...files.filter(isRemoval).reverse(), ...files.filter((file) => !isRemoval(file))];
  const items = ordered.map((file) => carryOut(file, () => checkSaved(file)));
  for (const { change, apply } of files.toReversed()) if (apply) attempt(() => finishFolder(change));
  for (const action of others) items.push(carryOut(action));

  const isDone = (item: UndoItem): boolean =>
    isSettled(item) || item.result === "not-saved" || item.result === "damaged";
  const written = readRecord<Snapshot>(store, name);
  if (written && paths.length === 0 && items.every(isDone))
    attempt(() => writeRecord(store, name, { ...written, undoes: { id: call.id, whole: true } } as Snapshot));
  closeSnapshot(store, name, true);
  return { items, id: snapshot?.id };
}
