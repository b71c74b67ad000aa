// What undo stores. These are released formats, so fields are only ever added; see docs/undo.md.

/** Why something was not saved. */
export type SkipReason =
  "file-size" | "call-size" | "time" | "store-size" | "disk" | "unreadable" | "special" | "repository";

/** What is at a path. A `stamp` is the file's size, times and inode: while it stays the same, so does the content. */
export type FileState =
  | { readonly kind: "missing" }
  | { readonly kind: "folder"; readonly mode: number }
  | { readonly kind: "link"; readonly target: string }
  | { readonly kind: "file"; readonly mode: number; readonly hash: string; readonly stamp?: string }
  | { readonly kind: "committed"; readonly repository: string; readonly entry: GitEntry }
  | { readonly kind: "skipped"; readonly reason: SkipReason; readonly stamp: string };

/** A mode and an object id, as in "100644 3b18e5…", or "" where a tree or the index has none. */
export type GitEntry = string;

export interface Stash {
  readonly id: string;
  readonly message: string;
}

/** A repository before a call. */
export interface RepositoryState {
  readonly root: string;
  /** The commit and branch that are checked out. */
  readonly head?: string;
  readonly branch?: string;
  /** Each branch's commit. */
  readonly branches: readonly (readonly [name: string, id: string])[];
  readonly stashes: readonly Stash[];
  /** By path from the root. */
  readonly staged: readonly (readonly [path: string, entry: GitEntry, committed: GitEntry])[];
  /** The hashes of git packs with the commits that no remote has. Absent if they did not fit. */
  readonly packs?: readonly string[];
  readonly config?: FileState;
}

/** The call, as the list shows it. */
export interface CallHeading {
  readonly v: 1;
  readonly id: string;
  /** ISO 8601, in UTC. */
  readonly time: string;
  /** Redacted. */
  readonly command: string;
  /** The project, or outside any the working folder. */
  readonly project: string;
  readonly session?: string;
  /** It runs code that may-i has not read. */
  readonly runsUnread?: boolean;
  /** For an undo, the call that it reversed, and whether it was meant to reverse all of it. */
  readonly undoes?: { readonly id: string; readonly whole: boolean };
  /** What was left out without a look at each file, in words. */
  readonly omitted: readonly string[];
}

/** What was saved before a call. */
export interface Snapshot extends CallHeading {
  /** The call may go on after the host reports its end. */
  readonly background?: boolean;
  readonly files: readonly (readonly [path: string, state: FileState])[];
  /** The paths that the command names. */
  readonly targets: readonly string[];
  /** Those of them that are temporary files or build output. */
  readonly minor: readonly string[];
  /** The folders whose every entry is in `files`. */
  readonly listed: readonly string[];
  readonly repositories: readonly RepositoryState[];
}

export interface FileChange {
  readonly path: string;
  readonly before: FileState;
  readonly after: FileState;
  /** It changed because the branch was moved, so it comes back only with the branch. */
  readonly withBranch?: boolean;
  /** A temporary file or build output. */
  readonly minor?: boolean;
  /** The command does not name it. */
  readonly unforeseen?: boolean;
}

export interface RepositoryChange {
  readonly before: RepositoryState;
  /** Its .git is gone. */
  readonly deleted?: boolean;
  /** Deleted, or moved to a commit that lacks the old one. */
  readonly branches: readonly { readonly name: string; readonly before: string; readonly after?: string }[];
  /** Dropped. */
  readonly stashes: readonly Stash[];
  readonly staged: readonly { readonly path: string; readonly before: GitEntry; readonly after: GitEntry }[];
}

/** What a call changed. */
export interface CallRecord extends CallHeading {
  readonly files: readonly FileChange[];
  readonly created: readonly string[];
  readonly repositories: readonly RepositoryChange[];
  /** The host never reported its end, so some of these changes may be someone else's. */
  readonly unconfirmed?: boolean;
}
