// What a command line does, as a tree of actions, and what the shell must be told about programs.

import type { Change, World } from "../../base/world.ts";
import type { Verb } from "../../policy/verbs.ts";
import type { Reader, TaskRunner } from "../../readers/types.ts";
import type { DiskOverlay } from "./overlay.ts";

export interface Word {
  /** May have holes. */
  readonly text: string;
  /** Stands for any number of such words, or none. */
  readonly many?: true;
  /** Came from `FOLDER/*`; this is the folder. */
  readonly sweeps?: string;
  /** Came from this glob. */
  readonly glob?: string;
  /** Its index among the call's words. */
  readonly at?: number;
}

export type Span = readonly [number, number];

/** Behind ssh or in a container, paths are not this machine's. */
export type Where = "elevated" | "remote" | "container";

export interface Invocation {
  /** The program, without folder, `.exe` or `@version`. */
  readonly name: string;
  /** The first is the program as written. */
  readonly words: readonly Word[];
  readonly cwd: string;
  readonly stdin: string;
  readonly piped: boolean;
  readonly remote: boolean;
  /** Something earlier in the line may have made uncommitted work. */
  readonly mayHaveEdited: boolean;
  /** The variables that the line has set by now. */
  readonly variables: Iterable<[string, { readonly items: readonly Word[] }]> & {
    has(name: string): boolean;
    get(name: string): { readonly items: readonly Word[]; readonly exported: boolean } | undefined;
  };
  /** Something earlier in the line may have staged or stashed such work. */
  readonly mayHaveStaged: boolean;
  /** Whatever that staged has surely been committed since. */
  readonly hasCommittedIndex?: boolean;
  /** An earlier part of the line may have put all edits to tracked files somewhere safe. */
  readonly mayHaveSaved: boolean;
  readonly branch?: Branch;
  readonly saved?: SavedWork;
  readonly disk: DiskOverlay;
}

/** What the commands that have surely succeeded by now did with the changes that git listed before the line ran. */
export interface SavedWork {
  /** Where they ran, and the variables that were set for the last of them. */
  readonly cwd: string;
  readonly variables: Invocation["variables"];
  /** The changes that are in the index. */
  readonly staged: readonly SavedChanges[];
  /** Those that are in a commit or a stash. */
  readonly kept: readonly SavedChanges[];
  /** The line's count of `stagings` when the index last held nothing that the line had put there. */
  readonly committedAt?: number;
}

/** Every change of one kind, in the whole repository or at and below one path. */
export interface SavedChanges {
  readonly kind: Change["kind"];
  readonly below?: string;
}

/** The branch that an earlier part of the line switched to, and the folder where it did. */
export interface Branch {
  readonly name: string;
  readonly cwd: string;
}

interface Conditional {
  /** It happens like this only if that program fails and prints nothing. */
  readonly ifFails?: string;
}

export interface Call extends Invocation, Conditional {
  readonly kind: "call";
  readonly span?: Span;
  /** "stranger" is a path that only borrows a program's name, "script" one whose text was read. */
  readonly identity: "program" | "stranger" | "script";
  /** A glob that some of its words came from, directly or as the variable of a loop. */
  readonly glob?: string;
  readonly profile?: Profile;
  /** What it does to its own operands. */
  readonly own: Action[];
  readonly runs: Run[];
  /** Takes words as a command, for a wrapper that only a rule knows. One word is read as shell text. */
  follow(words: readonly Word[]): Run;
}

/** Actions that a call starts. */
export interface Run {
  readonly actions: Action[];
  /** The index of the word at which the inner command starts. Absent if it comes from a file or stdin. */
  readonly from?: number;
  readonly where?: Where;
  /** They are the content of a script or task file. */
  readonly stored?: true;
  /** They were spotted in code of this language, and may be incomplete. */
  readonly language?: string;
}

export type Access = "read" | "list" | "write" | "create" | "delete" | "move" | "mode";

/** A path with its links resolved. */
export interface Target {
  /** May have holes. */
  readonly path: string;
  /** The path by the name it was reached, if links made a difference. */
  readonly alias?: string;
  readonly remote?: boolean;
}

export interface FileAccess extends Target, Conditional {
  readonly kind: "file";
  readonly span?: Span;
  readonly written: string;
  readonly access: Access;
  readonly recursive?: boolean;
  /** Reaches all that the folder holds, but not the folder. */
  readonly contents?: boolean;
  /** Reaches only names that match one of these wildcard patterns. */
  readonly only?: readonly string[];
  /** Skips names that start with a dot. */
  readonly visible?: boolean;
  /** Reaches only files that git tracks. */
  readonly tracked?: boolean;
  /** Skips what git ignores. */
  readonly unignored?: boolean;
  /** Skips the folders whose names match one of these wildcard patterns. */
  readonly except?: readonly string[];
  readonly append?: boolean;
  /** A write that leaves an existing file alone. */
  readonly exclusive?: boolean;
  /** A write that puts nothing, another file or an old version in the file's place, with no copy kept. */
  readonly replace?: boolean;
  readonly redirect?: boolean;
  /** The program that a redirect stands beside, as written. */
  readonly program?: string;
  /** An earlier part of the line may have put something else there. */
  readonly unsettled?: boolean;
  /** What a search looks for. */
  readonly patterns?: readonly string[];
  /** Where a move takes it. */
  readonly onto?: Target;
  /** What a file tool writes. */
  readonly value?: string;
}

export interface VariableUse {
  readonly kind: "variable";
  readonly span?: Span;
  readonly name: string;
  readonly scope: "prefix" | "export" | "bare" | "expansion";
  readonly value: string;
  readonly exported: boolean;
}

export interface Task {
  readonly kind: "task";
  readonly span?: Span;
  readonly name: string;
  readonly args: readonly Word[];
  readonly cwd: string;
  readonly actions: Action[];
}

export type Cause =
  | "unread"
  | "unknown-code"
  | "unfollowed"
  | "not-installed"
  | "downloaded-code"
  | "fork-bomb"
  | "network"
  | "wipe"
  | "empties-input"
  | "moves-onto-one-name"
  | "secret-sent"
  | "secret-variable-sent"
  | "secret-variable-printed"
  | "syntax"
  | "limit";

/** Something that the shell cannot follow, or that only it can see. Never allowed by itself. */
export interface Finding extends Conditional {
  readonly kind: "finding";
  readonly span?: Span;
  readonly cause: Cause;
  readonly reason: string;
  /** The file of unread code. */
  readonly path?: string;
  readonly code?: UnreadCode;
}

/** Code that is known to run, though what it does is not followed. */
export type UnreadCode =
  | { readonly kind: "file"; readonly path: string; readonly written: string }
  | { readonly kind: "inline"; readonly language: string; readonly text: string };

export type Action = Call | FileAccess | VariableUse | Task | Finding;

/** One thing that a program does, as its parser declares. docs/packs.md lists the verbs. */
export interface Effect {
  readonly verb: Verb;
  /** The language or task runner. */
  readonly kind?: string;
  readonly words: readonly Word[];
  readonly options: Readonly<Record<string, readonly Word[] | undefined>>;
}

export interface Profile {
  readonly effects: readonly Effect[];
  /** After options such as `git -C`. */
  readonly cwd: string;
  /** Does nothing beyond its effects but read. */
  readonly reads: boolean;
}

export interface Knowledge {
  readonly world: World;
  readonly readers: Readonly<Record<string, Reader>>;
  taskRunner(name: string): TaskRunner | undefined;
  /** Where package managers put the programs that they install, from a package's folder. */
  readonly installFolders: readonly string[];
  /** Whether any rule cares which variables are expanded. */
  readonly watchesExpansions: boolean;
  profile(invocation: Invocation): Profile | undefined;
  /** A variable that the line has not set: its text, with holes if unknown, or undefined if it is unset. */
  variable(name: string, remote: boolean): string | undefined;
  /** Counts a worktree that the line makes as part of the project. */
  addCheckout(path: string): void;
  /** Whether an interpreter may load the file unasked. `rest` is its path from the working directory, if it lies there. */
  mayLoad(language: string, path: string, rest: string | undefined): boolean;
  /** Whether the text is in one of the built-in policy's word lists. */
  isListed(list: string, text: string): boolean;
  isSecret(target: Target): boolean;
  /** Whether a program at this path is what its name says. */
  isTrusted(target: Target): boolean;
  /** Whether a program of this name reads scripts as Bash would. */
  isShell(program: string): boolean;
  /** The word lists `:NAME-settings-file` and `:NAME-risky-setting`. */
  runnerSettings(name: string): { readonly files: readonly string[]; readonly risky: readonly string[] };
  /** Whether the defaults go by this task's name. */
  isRoutine(task: string): boolean;
  /** The folders of the workspace packages that the filters select. */
  packages(cwd: string, filters: readonly string[]): string[];
}
