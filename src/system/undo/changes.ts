// Compares a snapshot with the disk and git as they are now, to find what the call changed.

import { attempt } from "../../base/memo.ts";
import { join, parentOf, upwards } from "../../base/paths.ts";
import { toUtf8 } from "../../base/text/encoding.ts";
import { hashOf } from "../io/hash.ts";
import { FileView, isSameState, pathsIn, readContent } from "./files.ts";
import { objectIdOf, Repository, type Status } from "./repository.ts";
import type {
  CallRecord,
  FileChange,
  FileState,
  GitEntry,
  RepositoryChange,
  RepositoryState,
  Snapshot,
} from "./store/format.ts";
import type { Store } from "./store/index.ts";

/** For git, and again for reading files. The next call may be waiting. */
const PATIENCE_MS = 3000;
const MAX_CREATED = 1000;

type Differences = ReadonlyMap<string, readonly [before: GitEntry, after: GitEntry]>;

/** Whether what is at the path is what git has as this entry. */
function matchesEntry(path: string, state: FileState, entry: GitEntry): boolean {
  if (state.kind !== "file" && state.kind !== "link") return false;
  const fileMode = state.kind === "file" && state.mode & 0o100 ? "100755" : "100644";
  const bytes = state.kind === "link" ? toUtf8(state.target) : attempt(() => readContent(path));
  if (!bytes) return false;
  const object = Buffer.concat([Buffer.from(`blob ${bytes.length}\0`), bytes]);
  const id = hashOf(object, objectIdOf(entry).length === 40 ? "sha1" : "sha256");
  return entry === `${state.kind === "link" ? "120000" : fileMode} ${id}`;
}

class Comparison {
  private readonly store: Store;
  private readonly snapshot: Snapshot;
  private readonly saved: ReadonlyMap<string, FileState>;
  private readonly view = new FileView(PATIENCE_MS);
  private gitMsLeft = PATIENCE_MS;
  private readonly changes = new Map<string, FileChange>();
  private readonly created = new Set<string>();

  constructor(store: Store, snapshot: Snapshot) {
    this.store = store;
    this.snapshot = snapshot;
    this.saved = new Map(snapshot.files);
  }

  run(): CallRecord {
    const { files: _, targets, minor, listed, repositories: before, background, ...heading } = this.snapshot;
    for (const [path, state] of this.saved) this.compareSaved(path, state);
    for (const folder of listed) {
      if (this.view.stats(folder)?.isDirectory()) for (const path of pathsIn(folder) ?? []) this.noteIfNew(path);
    }
    const repositories = before.flatMap((state) => {
      const started = Date.now();
      const change = this.compareRepository(state);
      this.gitMsLeft -= Date.now() - started;
      return change ?? [];
    });
    for (const { path } of [...this.changes.values()]) this.noteObstacle(path);

    const [named, lesser] = [new Set(targets), new Set(minor)];
    const files = [...this.changes.values()].map((change) => {
      const around = upwards(change.path);
      const flags = {
        minor: around.some((path) => lesser.has(path)),
        unforeseen: !around.some((path) => named.has(path)),
      };
      return { ...change, ...(flags.minor && { minor: true }), ...(flags.unforeseen && { unforeseen: true }) };
    });
    const created = [...this.created].filter((path) => !this.changes.has(path)).slice(0, MAX_CREATED);
    return { ...heading, files: files.sort((a, b) => (a.path < b.path ? -1 : 1)), created, repositories };
  }

  private compareSaved(path: string, before: FileState): void {
    const after = this.view.state(path, before);
    // Another repository's own folder changes all the time. Only its loss matters.
    const isNested = before.kind === "skipped" && before.reason === "repository";
    if (isSameState(before, after) || (isNested && after.kind !== "missing")) return;
    // What an undo brings back must go again if the undo is undone.
    if (before.kind === "missing" && !this.snapshot.undoes) this.created.add(path);
    else this.changes.set(path, { path, before, after });
  }

  private noteIfNew(path: string): void {
    if (!this.saved.has(path)) this.created.add(path);
  }

  /** A link or file that now stands where a folder on the way was. */
  private noteObstacle(path: string): void {
    for (const folder of upwards(parentOf(path))) {
      if (this.saved.has(folder) || this.changes.has(folder) || parentOf(folder) === "/") continue;
      const stats = this.view.stats(folder);
      if (stats?.isDirectory() || this.changes.get(path)?.before.kind === "missing") return;
      if (stats)
        this.changes.set(folder, {
          path: folder,
          before: { kind: "folder", mode: 0o755 },
          after: this.view.state(folder),
        });
    }
  }

  private compareRepository(before: RepositoryState): RepositoryChange | undefined {
    const { root, head, branch } = before;
    if (!this.view.stats(join(root, ".git"))) return deletedRepository(before);
    const repository = new Repository(this.store, root, this.gitMsLeft, before.packs);
    const status = repository.status();
    const refs = status && repository.refs();
    if (!status || !refs) return undefined;

    const branches = before.branches.flatMap(([name, id]) => {
      const after = refs.branches.get(name);
      const isKept = after === id || (after && !this.snapshot.undoes && repository.isAncestor(id, after));
      return isKept ? [] : { name, before: id, after };
    });
    const stashes = before.stashes.filter(({ id }) => !refs.stashes.some((stash) => stash.id === id));
    const isRewound = status.branch === branch && branches.some(({ name, after }) => name === branch && after);
    const hasMoved = status.head !== head;
    const differences = hasMoved && head && status.head ? repository.differences(head, status.head) : new Map();
    // Without the old commit, nothing can be said of the files that were clean.
    if (differences && head) this.compareClean(root, status, differences, isRewound);
    if (this.snapshot.omitted.length === 0) {
      for (const name of status.untracked) if (!name.endsWith("/")) this.noteUntracked(root, name);
    }
    const staged = differences && (isRewound || !hasMoved) ? this.compareIndex(before, status, differences) : [];
    return branches.length + stashes.length + staged.length > 0 ? { before, branches, stashes, staged } : undefined;
  }

  /** Dependencies are not in the snapshot, so a file counts as new only if it changed after the call began. */
  private noteUntracked(root: string, name: string): void {
    const path = join(root, name);
    if (this.saved.has(path) || this.created.size >= MAX_CREATED) return;
    if ((this.view.stats(path)?.ctimeMs ?? 0) >= Date.parse(this.snapshot.time) - 25) this.created.add(path);
  }

  /** The tracked files that were as committed, and no longer are. */
  private compareClean(root: string, { edits }: Status, differences: Differences, isRewound: boolean): void {
    const entries = new Map(edits.map(({ path, committed }) => [path, differences.get(path)?.[0] ?? committed]));
    if (isRewound) for (const [name, [entry]] of differences) entries.set(name, entry);
    for (const [name, entry] of entries) {
      const path = join(root, name);
      if (this.saved.has(path) || entry.startsWith("16")) continue;
      const after = this.view.state(path);
      if (entry === "" && after.kind !== "missing") this.created.add(path);
      if (entry === "" || matchesEntry(path, after, entry)) continue;
      const withBranch = isRewound && differences.has(name) ? { withBranch: true } : {};
      this.changes.set(path, { path, before: { kind: "committed", repository: root, entry }, after, ...withBranch });
    }
  }

  /** Staging newer content loses nothing, so a change counts only with that of its file or branch, or as an unstaging. */
  private compareIndex(
    { root, staged }: RepositoryState,
    { edits }: Status,
    differences: Differences,
  ): RepositoryChange["staged"] {
    const earlier = new Map(staged.map(([path, index, committed]) => [path, { index, committed }]));
    const later = new Map(edits.map((edit) => [edit.path, edit]));
    return [...new Set([...earlier.keys(), ...later.keys(), ...differences.keys()])].flatMap((path) => {
      const [then, now] = [earlier.get(path), later.get(path)];
      if (now && now.index === undefined) return [];
      const committed = then?.committed ?? now?.committed ?? "";
      const [oldHead, newHead] = differences.get(path) ?? [committed, committed];
      const [before, after] = [then?.index ?? oldHead, now?.index ?? newHead];
      const isLoss = after === newHead || after === "" || differences.has(path) || this.changes.has(join(root, path));
      return before !== after && isLoss ? { path, before, after } : [];
    });
  }
}

const deletedRepository = (before: RepositoryState): RepositoryChange => ({
  before,
  deleted: true,
  branches: before.branches.map(([name, id]) => ({ name, before: id })),
  stashes: before.stashes,
  staged: before.staged.map(([path, entry, committed]) => ({ path, before: entry, after: committed })),
});

/** What differs from the snapshot now. */
export const changesSince = (store: Store, snapshot: Snapshot): CallRecord => new Comparison(store, snapshot).run();

/** Whether the call changed or removed anything. Making new files does not count. */
export const hasChanges = ({ files, repositories }: CallRecord): boolean => files.length + repositories.length > 0;
