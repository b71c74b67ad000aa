// Chooses what to save before a call: its known targets, and in each repository where it may change more than those,
// all that git could not bring back.

import { baseName, isWithin, join, parentOf, repositoryOf, upwards } from "../../../base/paths.ts";
import type { Risk, RiskTarget } from "../../../judge/risk.ts";
import type { Machine } from "../../machine/machine.ts";
import { pathsIn, skipped } from "../files.ts";
import { objectIdOf, Repository, type Status } from "../repository.ts";
import type { RepositoryState, Snapshot } from "../store/format.ts";
import type { Store } from "../store/index.ts";
import { saveUnpushed } from "./commits.ts";
import { Saver } from "./saver.ts";

/** How long git and the search for files may take, besides the copying. */
const PATIENCE_MS = 3000;
const MAX_REPOSITORIES = 3;
/** In a folder with more entries, the clean tracked files are left to git. */
const MAX_COPIED_WHOLE = 300;
/** How far ignored folders are searched for precious files. */
const MAX_SEARCHED = 2000;

export interface Scene {
  readonly machine: Machine;
  /** The project, or outside any the working folder. */
  readonly project: string;
  readonly risk: Risk;
  /** A guard objected to the call, so every ignored file that is not build output is saved too. */
  readonly isThorough: boolean;
}

export type Saved = Pick<Snapshot, "files" | "targets" | "minor" | "listed" | "repositories" | "omitted">;

class Sweep {
  private readonly scene: Scene;
  private readonly saver: Saver;
  private readonly targets = new Set<string>();
  private readonly minor: string[] = [];
  private readonly listed: string[] = [];
  private readonly omitted = new Set<string>();
  /** The repositories to ask, each with the targets in it that were left to git. */
  private readonly roots = new Map<string, RiskTarget[]>();
  private readonly deadline: number;
  private searched = 0;

  constructor(store: Store, scene: Scene) {
    this.scene = scene;
    this.deadline = Date.now() + PATIENCE_MS + store.settings.maxCallMs;
    this.saver = new Saver(store, scene.project);
  }

  run(): Saved {
    const { saver } = this;
    const { risk, project } = this.scene;
    for (const folder of risk.folders) for (const own of [folder || project, project]) this.include(own);
    const folders = risk.targets.filter((target) => !this.isLate() && this.addTarget(target));
    // What git cannot bring back goes first, since a limit may cut the rest short.
    const walked = folders.filter((target) => !this.leaveToGit(target));
    const roots = [...this.roots.keys()];
    if (roots.length > MAX_REPOSITORIES) this.omitted.add(`all but ${MAX_REPOSITORIES} of its repositories`);
    const opened = roots.slice(0, MAX_REPOSITORIES).flatMap((root) => this.addRepository(root) ?? []);
    for (const target of walked) this.addFolder(target.path, target);
    const repositories = opened.map((finish) => finish());
    saver.close();
    if (saver.isTruncated) this.omitted.add(`files past the limit of ${saver.store.settings.maxFiles} for one call`);
    const { targets, minor, listed, omitted } = this;
    return { files: [...saver.files], targets: [...targets], minor, listed, repositories, omitted: [...omitted] };
  }

  private isLate(): boolean {
    const isLate = Date.now() > this.deadline;
    if (isLate) this.omitted.add("the files that were not reached in time");
    return isLate;
  }

  /** Returns the repository around the folder, unless that is the home directory or lies above it. */
  private include(folder: string): string | undefined {
    const { disk, mayBeProject } = this.scene.machine;
    const root = repositoryOf(disk, disk.real(folder));
    if (!root || !mayBeProject(root)) return undefined;
    if (!this.roots.has(root)) this.roots.set(root, []);
    return root;
  }

  /** Returns whether it is a folder whose content is at risk. */
  private addTarget({ path: given, removes, recursive }: RiskTarget): boolean {
    const { risk, machine } = this.scene;
    const path = machine.disk.real(given, "/", false);
    const stats = this.saver.view.stats(path);
    if (stats && !stats.isFile() && !stats.isDirectory() && !stats.isSymbolicLink()) return false;
    const isFolder = recursive && !!stats?.isDirectory();
    const isDisposable = risk.isIn("disposable", path);
    const isMinor = isDisposable || risk.isIn("temp", path);
    if (risk.isIn("self", path) || (isMinor && !removes) || (isDisposable && isFolder)) return false;
    if (isFolder && !machine.mayBeProject(path)) {
      this.omitted.add(`${path}, which is too wide to save`);
      return false;
    }
    this.targets.add(path);
    if (isMinor) this.minor.push(path);
    this.saver.add(path);
    return isFolder;
  }

  /** Asks git about a large folder in a repository. Returns whether git will do for its clean files. */
  private leaveToGit(target: RiskTarget): boolean {
    const { path, removes, reaches } = target;
    const takesGit =
      removes && (baseName(path) === ".git" || (reaches(".git") && !!this.saver.view.stats(join(path, ".git"))));
    if (!takesGit && !this.hasMoreThan(MAX_COPIED_WHOLE, path)) return false;
    const root = this.include(path);
    if (!root || takesGit) return false;
    this.roots.get(root)?.push(target);
    return true;
  }

  private hasMoreThan(count: number, folder: string): boolean {
    const paths = [folder];
    for (const path of paths) {
      if (this.saver.view.stats(path)?.isDirectory()) for (const inner of pathsIn(path) ?? []) paths.push(inner);
      if (paths.length > count) return true;
    }
    return false;
  }

  private addFolder(start: string, target: Pick<RiskTarget, "reaches">): void {
    this.addBelow(start, target);
    if (baseName(start) === ".git") this.dropIfPartial(start);
  }

  /** Saves what a target reaches below the folder, nearest first, and any .git last. */
  private addBelow(start: string, { reaches }: Pick<RiskTarget, "reaches">): void {
    const { saver } = this;
    const folders: [string, boolean][] = [[start, false]];
    const gitFolders: string[] = [];
    for (const [folder, isTaken] of folders) {
      const paths = pathsIn(folder);
      let isWhole = paths !== undefined;
      for (const path of paths ?? []) {
        const isReached = isTaken || reaches(baseName(path));
        const isFolder = saver.view.stats(path)?.isDirectory();
        if (isFolder && baseName(path) === ".git") {
          if (isReached) gitFolders.push(path);
          isWhole = false;
        } else if (isFolder ? this.scene.risk.isIn("disposable", path) : !isReached) isWhole = false;
        else if (!saver.add(path)) return;
        else if (isFolder) folders.push([path, isReached]);
        if (this.isLate()) return;
      }
      if (isWhole) this.listed.push(folder);
    }
    for (const folder of gitFolders) if (saver.add(folder)) this.addFolder(folder, { reaches: () => true });
  }

  /** Part of a .git would come back as a corrupt repository. Its commits are saved as packs too. */
  private dropIfPartial(folder: string): void {
    const { files, isTruncated } = this.saver;
    const inside = [...files].filter(([path]) => isWithin(folder, path));
    if (!isTruncated && !this.isLate() && inside.every(([, { kind }]) => kind !== "skipped")) return;
    for (const [path] of inside) files.delete(path);
    this.omitted.add(`the files of ${folder}`);
  }

  /** Saves a file that git reported, with the modes of its folders. */
  private addReported(root: string, path: string): void {
    const { saver } = this;
    if (!saver.add(path)) return;
    for (const folder of upwards(parentOf(path))) {
      if (folder.length <= root.length || saver.files.has(folder)) return;
      saver.add(folder);
    }
  }

  private addIgnored(root: string, start: string, wanted: (path: string) => boolean): void {
    const paths = [start];
    for (const path of paths) {
      if (this.isLate()) return;
      if (this.scene.risk.isIn("disposable-if-ignored", path) || baseName(path) === ".git") continue;
      if (!this.saver.view.stats(path)?.isDirectory()) {
        if (wanted(path)) this.addReported(root, path);
      } else if (this.searched < MAX_SEARCHED) {
        const inner = pathsIn(path) ?? [];
        paths.push(...inner.slice(0, MAX_SEARCHED));
        this.searched += inner.length;
        if (inner.length > MAX_SEARCHED) this.omitted.add(`part of ${start}, which git ignores`);
      } else this.omitted.add(`part of ${start}, which git ignores`);
    }
  }

  private addUnsaved(root: string, { edits, untracked, ignored }: Status): void {
    const { saver } = this;
    const { risk, isThorough } = this.scene;
    const inRoot = (name: string): string => join(root, name.replace(/\/$/, ""));
    const removed = (this.roots.get(root) ?? []).filter(({ removes }) => removes);
    const isRemoved = (path: string): boolean =>
      removed.some(
        (target) => isWithin(target.path, path) && path.slice(target.path.length).split("/").some(target.reaches),
      );
    // Any other tracked file is taken to be as it was committed, so these are never cut short.
    for (const { path } of edits) saver.files.set(inRoot(path), saver.stateOf(inRoot(path)));
    for (const { path } of edits) this.addReported(root, inRoot(path));
    for (const name of ignored)
      this.addIgnored(root, inRoot(name), (path) => isThorough || isRemoved(path) || risk.isIn("precious", path));
    for (const name of untracked) {
      const path = inRoot(name);
      const nested = name.endsWith("/") && saver.view.stats(join(path, ".git"));
      if (nested)
        saver.files.set(
          join(path, ".git"),
          nested.isFile() ? saver.stateOf(join(path, ".git")) : skipped(nested, "repository"),
        );
      else if (saver.isTruncated || this.isLate()) return;
      else if (!risk.isIn("dependency", path)) this.addReported(root, path);
    }
  }

  /** Saves its files. The function that it returns saves its commits, which matter less than other files do. */
  private addRepository(root: string): (() => RepositoryState) | undefined {
    const { saver } = this;
    const repository = new Repository(saver.store, root, this.deadline - Date.now());
    const status = repository.status();
    const refs = status && repository.refs();
    if (!status || !refs) {
      this.omitted.add(`${root}, which git could not describe in time`);
      for (const target of this.roots.get(root) ?? []) this.addFolder(target.path, target);
      return undefined;
    }
    this.addUnsaved(root, status);
    return () => {
      const { head, branch, edits } = status;
      const { branches, stashes, pushed } = refs;
      const staged = edits.flatMap(({ path, index, committed }) =>
        index === undefined || index === committed ? [] : [[path, index, committed] as const],
      );
      const commits = [...(head ? [head] : []), ...branches.values(), ...stashes.map(({ id }) => id)];
      const blobs = staged.flatMap(([, entry]) =>
        entry.startsWith("10") || entry.startsWith("12") ? objectIdOf(entry) : [],
      );
      const packs = saveUnpushed(saver, repository, { commits, blobs, pushed });
      const config = saver.stateOf(join(root, ".git/config"));
      return { root, head, branch, branches: [...branches], stashes, staged, packs, config };
    };
  }
}

/** Stores what the call puts at risk, and returns the list of it. */
export const saveAtRisk = (store: Store, scene: Scene): Saved => new Sweep(store, scene).run();
