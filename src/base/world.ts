// All that the pure core may ask about the machine. Paths are absolute, with forward slashes.
//
// `base/` is what every layer shares: paths as text, text with holes, three-valued truth, limits, and this interface.
// The core never touches the machine. It asks a World, lazily, so a check can run in an imaginary one.
//
// Invariant: a World gives the same answer for as long as it lives, and "cannot say" is undefined, never a guess.
//
// Example: to judge `rm notes.md`, the core asks `type` for the path and `changes` for its repository.

export type EntryType = "file" | "directory" | "link" | "other";

export interface Entry {
  readonly name: string;
  readonly type: EntryType;
}

/** A path that differs from the last commit. An untracked or ignored folder stands for all that it holds. */
export interface Change {
  readonly path: string;
  /** A path is also "resolved" if it holds work done by hand in an unfinished merge or rebase. */
  readonly kind: "staged" | "unstaged" | "conflicts" | "resolved" | "untracked" | "ignored" | "submodule";
}

/** Each gives a document's data, or undefined if it does not parse. YAML's scalars stay text. */
export interface Parsers {
  yaml(text: string): unknown;
  toml(text: string): unknown;
}

export interface RunningProcess {
  /** Its working directory. */
  readonly folder: string;
  /** Its program and arguments, joined by spaces. */
  readonly command: string;
}

export interface World {
  /** The folders from here to `own` have their links resolved. */
  readonly home: string | undefined;
  /** The project, then its repository's other worktrees. */
  readonly checkouts: readonly string[];
  /** The checkouts, then the folders that the host's settings add. */
  readonly projects: readonly string[];
  /** Folders that the policy knows by a usual path, and that lie elsewhere on this machine. */
  readonly moved: readonly { readonly folder: string; readonly usual: string }[];
  readonly temp: readonly string[];
  /** may-i's own policy, state and installed files. */
  readonly own: readonly string[];
  readonly ignoresCase: boolean;
  /** They are large, so the real world loads them when they are first asked for. */
  readonly parsers: Parsers;
  env(name: string): string | undefined;
  /** Does not follow a final link. */
  type(path: string): EntryType | undefined;
  linkTarget(path: string): string;
  list(folder: string): readonly Entry[];
  /** Undefined unless it is a readable, regular file. Throws a LimitError past the script size. */
  read(path: string): string | undefined;
  /** These three give undefined when git cannot say in time. */
  changes(repository: string): readonly Change[] | undefined;
  isIgnored(repository: string, path: string): boolean | undefined;
  hasStashes(repository: string): boolean | undefined;
  branch(repository: string): string | undefined;
  /** What a git alias stands for, in the repository's settings or the user's. */
  gitAlias(repository: string, name: string): string | undefined;
  /** The settings that say where a push goes, each as `key=value`. Undefined when git cannot say. */
  gitSettings(repository: string): readonly string[] | undefined;
  /** The reference that the name leads to, "" if there is none, and undefined when git cannot say. */
  fullRefName(repository: string, name: string): string | undefined;
  /** Undefined if there is none with that id, or it cannot be looked at. */
  process(id: number): RunningProcess | undefined;
  /** The ids of those that listen on the port or are connected to it. Undefined unless all are known. */
  portProcesses(port: number): readonly number[] | undefined;
  /** In milliseconds since 1970. */
  now(): number;
  /** How often this session has run the program lately. */
  recentRuns(program: string, seconds: number): number;
}
