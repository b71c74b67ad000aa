// What a reader reports about a piece of code in some small language.

import type { Entry, EntryType, Parsers } from "../base/world.ts";

/** In paths, `~` also stands for the home directory however the code asked for it. */
export interface CodeSummary {
  /** The whole text lies in a subset that provably only computes, prints, and reaches the files named here. */
  readonly harmless: boolean;
  /** Files that it reads, as written. For code that is not harmless, those that could be recognised. */
  readonly reads?: readonly string[];
  /** Those among `reads` that it loads as modules: they are data only if the name leads to a plain file of its kind. */
  readonly loads?: readonly string[];
  /** Files that it was seen to write, as written. */
  readonly writes?: readonly string[];
  /** Those among `writes` that harmless code leaves empty. */
  readonly empties?: readonly string[];
  /** Harmless code opens a file for writing before it has read it. */
  readonly emptiesInput?: boolean;
  /** Folders that harmless code makes, and lists. */
  readonly creates?: readonly string[];
  readonly lists?: readonly string[];
  /** It writes nothing to its output. Only the readers of filters say. */
  readonly printsNothing?: boolean;
  /** Files that it was seen to delete, as written; the ANY hole for a target that is computed. */
  readonly deletes?: readonly { readonly path: string; readonly recursive: boolean }[];
  /** For code that is not harmless: the first module that it imports, and that the reader knows nothing of. */
  readonly unknownImport?: string;
  /** Bash command lines that it was seen to start. */
  readonly runs?: readonly string[];
  /** Environment variables whose values it was seen to print. */
  readonly printsVariables?: readonly string[];
  /** A statement that wipes stored data, in a few words: "DROP TABLE orders". */
  readonly wipes?: string;
  /** Whether it was seen to run downloaded or decoded text as code. */
  readonly runsDownloaded?: boolean;
}

/** The text may hold holes. It is harmless only if they are inert. */
export type Reader = (code: string) => CodeSummary;

/** A Bash text that runs in a shell of its own. */
export interface TaskStep {
  readonly script: string;
  /** Absolute, or relative to the request's `root`. */
  readonly directory?: string;
  /** Its holes are values that the runner pasted in, such as a command's output, and not code that went unread. */
  readonly pasted?: true;
  /** It only installs tools by name, as the runner does by itself. Rules and guards see it, but it needs no approval. */
  readonly addsTools?: true;
}

/** Only a "complete" task can be approved by default. The guards see the steps of a "partial" one too. */
export type TaskResult =
  /** The steps in the order they run, with those of the tasks that it depends on. */
  | { readonly kind: "complete"; readonly steps: readonly TaskStep[] }
  /** It may run more than the steps. `reason` says what was not followed: "it includes a file that is missing". */
  | { readonly kind: "partial"; readonly steps: readonly TaskStep[]; readonly reason?: string }
  /** The files were read in full, and hold no such task. */
  | { readonly kind: "absent" }
  /** A task file does not parse. `path` is the request's file, unless given. */
  | { readonly kind: "unparsed"; readonly path?: string };

export interface TaskRequest {
  /** "" for the default task. */
  readonly name: string;
  /** All the tasks that the same call names. */
  readonly names: readonly string[];
  /** The words that follow the name, already quoted for Bash. */
  readonly args: readonly string[];
  /** The task file that was given or found. */
  readonly path: string;
  /** Its text, or "" if it is a folder. */
  readonly text: string;
  /** Where tasks run: the folder in which one of the runner's `files` was found, or that holds the given file. */
  readonly root: string;
  /** Where the runner was started. */
  readonly cwd: string;
}

/** What a runner may ask, as the earlier parts of the line leave things. Paths are absolute. */
export interface TaskContext {
  readonly home: string | undefined;
  readonly parsers: Parsers;
  /**
   * The file's text, or undefined if there is none. Where a file may have several texts, the runner is asked again
   * for each. A text that cannot be known comes as undefined, and keeps the task from being approved.
   */
  read(path: string): string | undefined;
  /** Empty for a missing folder. One whose names cannot be known keeps the task from being approved. */
  list(folder: string): readonly Entry[];
  /** Follows links. */
  type(path: string): EntryType | undefined;
  /** The path with its links resolved. */
  realPath(path: string): string;
  /** The value that a file gives a variable, or a hole in its place if the file is secret. */
  conceal(path: string, name: string, value: string): string;
  /** The variable as the runner inherits it: undefined if unset, with holes if it is secret or not known. */
  env(name: string): string | undefined;
  /** Whether a command line such as "/usr/bin/env -S bash -eu" starts a shell that reads its script as Bash would. */
  isShell(command: string): boolean;
  /** Judges a command that the runner starts while it reads its files. Returns the output, which may have holes. */
  output(step: TaskStep): string;
}

export interface TaskRunner {
  /** Its task files or folders, in the order the runner looks for them. They may lie in a subfolder. */
  readonly files: readonly string[];
  /** Whether it finds them in any letter case. */
  readonly ignoresCase?: true;
  /** Names the policy's lists of its settings files, and of the settings that can make a task run other code. */
  readonly settings?: string;
  /** Whether it may run something for that name where it finds none of its `files`. */
  runsWithoutFile?(name: string, cwd: string, context: TaskContext): boolean;
  read(request: TaskRequest, context: TaskContext): TaskResult;
}
