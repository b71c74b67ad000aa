// Puts back branches, stashes, staged content and a deleted .git. No hook runs, and no branch loses a commit.

import { writeFileSync } from "node:fs";
import { once } from "../../../base/memo.ts";
import { join } from "../../../base/paths.ts";
import { toUtf8 } from "../../../base/text/encoding.ts";
import { FileView, systemPath } from "../files.ts";
import { gitEntry, objectIdOf, type Refs, type Repository } from "../repository.ts";
import type { GitEntry, RepositoryChange } from "../store/format.ts";
import { loadObject } from "../store/objects.ts";
import type { UndoAction } from "./action.ts";
import type { Sources } from "./files.ts";

const NEEDS_FETCH = "some of its history is only on the remote: run git fetch, then undo again";

export class RepositoryRestorer {
  private readonly sources: Sources;
  private readonly change: RepositoryChange;
  private readonly repository: Repository;
  /** The call's id, for the names of new branches. */
  private readonly id: string;
  private readonly isGone: boolean;
  private readonly refs: Refs | undefined;
  private readonly checkedOut: string | undefined;

  constructor(sources: Sources, change: RepositoryChange, id: string) {
    this.sources = sources;
    this.change = change;
    this.id = id;
    this.repository = sources.repository(change.before.root);
    this.isGone = !this.has(".git");
    this.refs = this.isGone ? undefined : this.repository.refs();
    this.checkedOut = this.repository
      .fields(["symbolic-ref", "--quiet", "HEAD"], "\n")?.[0]
      ?.replace("refs/heads/", "");
  }

  private has(name: string): boolean {
    return !!new FileView().stats(join(this.repository.root, name));
  }

  private must(args: readonly string[], input?: Uint8Array): void {
    if (!this.repository.runUnfiltered(args, { input })) throw new Error(`git ${args[0]} failed`);
  }

  private readonly addPacks = once((): void => {
    for (const hash of this.change.before.packs ?? []) {
      const input = loadObject(this.sources.store, hash);
      if (input) this.repository.run(["index-pack", "--stdin"], { input });
    }
  });

  /** Makes sure that git has the object and all that it refers to, from the saved packs if need be. */
  private need(id: string): void {
    const isWhole = (): boolean => !!this.repository.run(["rev-list", "--quiet", "--objects", id, "--not", "--all"]);
    if (isWhole()) return;
    this.addPacks();
    if (isWhole()) return;
    throw new Error(
      this.change.before.packs ? NEEDS_FETCH : "its commits did not fit in the store, and git no longer has them",
    );
  }

  /** Whether the checked-out branch is, or will be, back where it was. The files that moved with it depend on that. */
  get isHeadMovedBack(): boolean {
    const { before, branches } = this.change;
    const moved = branches.find(({ name }) => name === before.branch);
    const now = moved && this.refs?.branches.get(moved.name);
    return !moved?.after || (this.checkedOut === moved.name && (now === moved.after || now === moved.before));
  }

  /** An empty repository with the old one's settings. If .git's own files were saved, they have come back already. */
  repositoryActions(): UndoAction[] {
    const { root, config, branch, head } = this.change.before;
    if (!this.change.deleted || !this.isGone) return [];
    const apply = (): void => {
      if (this.has(".git")) return;
      const format = head?.length === 64 ? ["--object-format=sha256"] : [];
      if (!this.repository.run(["init", "--quiet", "--template=", ...format])) throw new Error("git init failed");
      const settings = config?.kind === "file" ? loadObject(this.sources.store, config.hash) : undefined;
      if (settings) writeFileSync(systemPath(join(root, ".git/config")), settings);
      if (branch) this.repository.run(["symbolic-ref", "HEAD", `refs/heads/${branch}`]);
    };
    return [{ kind: "repository", name: root, result: "restored", apply }];
  }

  branchActions(): UndoAction[] {
    const elsewhere = this.repository.fields(["worktree", "list", "--porcelain"], "\n") ?? [];
    return this.change.branches.map(({ name, before, after }): UndoAction => {
      const now = this.refs?.branches.get(name);
      const point = (branch: string, from: string): void => {
        this.need(before);
        if (this.repository.refs()?.branches.get(branch) === before) return;
        this.must(["update-ref", "-m", "may-i undo", `refs/heads/${branch}`, before, from]);
      };
      if (now === before) return { kind: "branch", name, result: "unchanged" };
      // Moving a branch under a checkout would leave its files behind, unless this undo brings them too.
      const isInUse =
        elsewhere.includes(`branch refs/heads/${name}`) &&
        !(name === this.change.before.branch && name === this.checkedOut);
      if (now === undefined || (now === after && !isInUse))
        return { kind: "branch", name, result: "restored", apply: () => point(name, now ?? "") };
      const detail = `${name}-before-${this.id}`;
      return { kind: "branch", name, result: "renamed", detail, apply: () => point(detail, "") };
    });
  }

  stashActions(): UndoAction[] {
    const isThere = (id: string, refs: Refs | undefined): boolean => !!refs?.stashes.some((stash) => stash.id === id);
    // Oldest first, since each goes on top.
    return this.change.stashes.toReversed().map(({ id, message }): UndoAction => {
      if (isThere(id, this.refs)) return { kind: "stash", name: message, result: "unchanged" };
      const apply = (): void => {
        this.need(id);
        if (!isThere(id, this.repository.refs()))
          this.must(["update-ref", "--create-reflog", "-m", message || "stash", "refs/stash", id]);
      };
      return { kind: "stash", name: message, result: "restored", apply };
    });
  }

  /** A new repository has no index, and may lack the files that were clean. */
  checkoutActions(): UndoAction[] {
    const { deleted, before } = this.change;
    if (!deleted || !before.head || this.has(".git/index")) return [];
    const { head, root, branch } = before;
    const apply = (): void => {
      if (this.has(".git/index")) return;
      this.need(head);
      if (!branch) this.must(["update-ref", "--no-deref", "HEAD", head]);
      this.must(["read-tree", head]);
      // It leaves each file that exists as it is.
      this.repository.runUnfiltered(["checkout-index", "--all", "--quiet"]);
    };
    return [{ kind: "repository", name: `${root}: its index and committed files`, result: "restored", apply }];
  }

  stagedActions(isWanted: (path: string) => boolean, force: boolean): UndoAction[] {
    const { root } = this.repository;
    const wanted = this.change.staged.filter(({ path }) => isWanted(join(root, path)));
    const index = new Map<string, GitEntry>();
    for (const line of (wanted.length > 0 && this.repository.fields(["ls-files", "--stage", "-z"])) || []) {
      const [mode, id, stage] = line.split(/[ \t]/, 3);
      index.set(line.slice(line.indexOf("\t") + 1), stage === "0" ? gitEntry(mode, id) : "conflict");
    }
    const isNewIndex = this.change.deleted && !this.has(".git/index");
    const results = wanted.map(({ path, before, after }) => {
      const now = isNewIndex ? after : (index.get(path) ?? "");
      if (now === before) return "unchanged";
      return now === after || force ? "restored" : "changed-since";
    });
    const due = wanted.filter((_, at) => results[at] === "restored");
    // One run of git does for all.
    const apply = once((): void => {
      if (isNewIndex && this.change.before.head && !this.has(".git/index"))
        throw new Error("the index could not be made");
      const blobs = due.flatMap(({ before }) => (/^1[02]/.test(before) ? objectIdOf(before) : []));
      const areThere = (): boolean =>
        this.repository
          .run(["cat-file", "--batch-check"], { input: blobs.map((id) => `${id}\n`).join("") })
          ?.includes("missing") === false;
      if (!areThere()) this.addPacks();
      if (!areThere()) throw new Error("git no longer has its content");
      const removal = `0 ${"0".repeat(this.change.before.head?.length ?? 40)}`;
      this.must(
        ["update-index", "-z", "--index-info"],
        toUtf8(due.map(({ path, before }) => `${before || removal}\t${path}\0`).join("")),
      );
    });
    return wanted.map(({ path }, at) => {
      const result = results[at] as UndoAction["result"];
      return { kind: "staged", name: join(root, path), result, ...(result === "restored" && { apply }) };
    });
  }
}
