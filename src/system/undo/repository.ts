// Reads a repository's status, branches and stashes. Nothing here writes, or runs a hook or filter.

import { once } from "../../base/memo.ts";
import { fromUtf8 } from "../../base/text/encoding.ts";
import { openDisk } from "../io/disk.ts";
import { type GitOptions, runGit, withoutFilters } from "../machine/git-process.ts";
import type { GitEntry, Stash } from "./store/format.ts";
import type { Store } from "./store/index.ts";
import { indexedPacks } from "./store/packs.ts";

const STATUS =
  "status --porcelain=v2 -z --branch --no-ahead-behind --no-renames --untracked-files=all --ignored=matching --ignore-submodules=all";

/** A tracked file that differs from the last commit. Its path is from the root. */
export interface Edit {
  readonly path: string;
  readonly committed: GitEntry;
  /** Undefined in a conflict. */
  readonly index?: GitEntry;
}

export interface Status {
  head?: string;
  branch?: string;
  readonly edits: Edit[];
  /** A folder among these ends in a slash. */
  readonly untracked: string[];
  readonly ignored: string[];
}

export interface Refs {
  readonly branches: Map<string, string>;
  /** The commits that the remotes' branches were last seen at. */
  readonly pushed: string[];
  readonly stashes: Stash[];
}

export const gitEntry = (mode = "", id = ""): GitEntry => (/^0+$/.test(mode) ? "" : `${mode} ${id}`);

export const objectIdOf = (entry: GitEntry): string => entry.slice(entry.indexOf(" ") + 1);

function addToStatus(status: Status, line: string): void {
  const words = line.split(" ");
  const from = (index: number): string => words.slice(index).join(" ");
  const [kind, key, value] = words;
  if (kind === "?") status.untracked.push(from(1));
  else if (kind === "!") status.ignored.push(from(1));
  else if (kind === "1")
    status.edits.push({ path: from(8), committed: gitEntry(words[3], words[6]), index: gitEntry(words[4], words[7]) });
  else if (kind === "u") status.edits.push({ path: from(10), committed: gitEntry(words[4], words[8]) });
  else if (key === "branch.oid" && value !== "(initial)") status.head = value;
  else if (key === "branch.head" && value !== "(detached)") status.branch = value;
}

/** Each question gives undefined if git fails, or once the time is used up. */
export class Repository {
  private readonly store: Store;
  private readonly packs: readonly string[];
  readonly root: string;
  private readonly deadline: number;
  private readonly filtersOff = once(() => withoutFilters((...args) => this.fields(args), openDisk(), this.root));

  /** `packs` are those that were saved of it. */
  constructor(store: Store, root: string, patienceMs: number, packs: readonly string[] = []) {
    this.store = store;
    this.packs = packs;
    this.root = root;
    this.deadline = Date.now() + patienceMs;
  }

  /** What git printed, if it succeeded. */
  run(args: readonly string[], options: GitOptions = {}): Buffer | undefined {
    const result = runGit(this.store.env, this.root, args, { timeout: this.deadline - Date.now(), ...options });
    return result.kind === "found" ? result.output : undefined;
  }

  /** `run`, for a command that would start filters. */
  runUnfiltered(args: readonly string[], options?: GitOptions): Buffer | undefined {
    const off = this.filtersOff();
    return off && this.run([...off, ...args], options);
  }

  /** `runUnfiltered`, for a command that reads objects which by now may be only in the saved packs. */
  readObjects(args: readonly string[]): Buffer | undefined {
    const options = { maxOutput: 2 ** 30 };
    const output = this.runUnfiltered(args, options);
    if (output || this.packs.length === 0) return output;
    return this.runUnfiltered(args, { ...options, alternate: indexedPacks(this.store, this.root, this.packs) });
  }

  /** The fields that git printed between NULs, also if it found nothing. */
  fields(args: readonly string[], separator = "\0"): string[] | undefined {
    const result = runGit(this.store.env, this.root, args, { timeout: this.deadline - Date.now() });
    return "output" in result ? fromUtf8(result.output).split(separator).filter(Boolean) : undefined;
  }

  status(): Status | undefined {
    const output = this.runUnfiltered(STATUS.split(" "));
    if (!output) return undefined;
    const status: Status = { edits: [], untracked: [], ignored: [] };
    for (const line of fromUtf8(output).split("\0")) addToStatus(status, line);
    return status;
  }

  refs(): Refs | undefined {
    const lines = this.fields(
      ["for-each-ref", "--format=%(objectname) %(refname)", "refs/heads", "refs/remotes", "refs/stash"],
      "\n",
    );
    if (!lines) return undefined;
    const refs: Refs = { branches: new Map(), pushed: [], stashes: [] };
    for (const [id = "", name = ""] of lines.map((line) => line.split(" "))) {
      if (name.startsWith("refs/heads/")) refs.branches.set(name.slice("refs/heads/".length), id);
      else if (name !== "refs/stash") refs.pushed.push(id);
      else {
        const stashes = this.fields([
          "log",
          "--walk-reflogs",
          "--no-show-signature",
          "-z",
          "--format=%H %gs",
          name,
          "--",
        ]);
        if (!stashes) return undefined;
        for (const line of stashes)
          refs.stashes.push({ id: line.split(" ", 1)[0] ?? "", message: line.replace(/^\S* /, "") });
      }
    }
    return refs;
  }

  isAncestor(commit: string, of: string): boolean {
    return this.run(["merge-base", "--is-ancestor", commit, of]) !== undefined;
  }

  /** For each path that differs between two commits, its entry in both. */
  differences(from: string, to: string): Map<string, readonly [GitEntry, GitEntry]> | undefined {
    const output = this.readObjects(["diff-tree", "-r", "-z", "--no-renames", from, to, "--"]);
    if (!output) return undefined;
    const fields = fromUtf8(output).split("\0");
    const found = new Map<string, readonly [GitEntry, GitEntry]>();
    for (let at = 0; at + 1 < fields.length; at += 2) {
      const [oldMode, newMode, oldId, newId] = (fields[at] as string).slice(1).split(" ");
      found.set(fields[at + 1] as string, [gitEntry(oldMode, oldId), gitEntry(newMode, newId)]);
    }
    return found;
  }
}
