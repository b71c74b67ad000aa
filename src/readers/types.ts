// What a reader reports about a piece of code in some small language.

/** In paths, `~` also stands for the home directory however the code asked for it. */
export interface CodeSummary {
  /** The whole text lies in a subset that provably only computes, prints, and reads the files in `reads`. */
  readonly harmless: boolean;
  /** Files that it reads, as written. For code that is not harmless, those that could be recognised. */
  readonly reads?: readonly string[];
  /** Those among `reads` that it loads as modules: they are data only if the name leads to a plain file of its kind. */
  readonly loads?: readonly string[];
  /** Files that it was seen to write, as written. */
  readonly writes?: readonly string[];
  /** Files that it was seen to delete, as written; the ANY hole for a target that is computed. */
  readonly deletes?: readonly { readonly path: string; readonly recursive: boolean }[];
  /** Bash command lines that it was seen to start. */
  readonly runs?: readonly string[];
  /** A statement that wipes stored data, in a few words: "DROP TABLE orders". */
  readonly wipes?: string;
  /** Whether it was seen to run downloaded or decoded text as code. */
  readonly runsDownloaded?: boolean;
}

/** The text may hold holes. It is harmless only if they are inert. */
export type Reader = (code: string) => CodeSummary;

export interface TaskBody {
  /** Bash texts in the order they run, each in a shell of its own, with those of the tasks it depends on. */
  readonly steps: readonly { readonly script: string; readonly directory?: string }[];
  /** False if the task may run more than `steps` shows. */
  readonly complete: boolean;
}

export interface TaskRunner {
  /** The names of its task file, in the order the runner looks for them. */
  readonly files: readonly string[];
  /** Files beside it that can make a task run other code, and the settings in them that do. */
  readonly settings?: { readonly files: readonly string[]; readonly risky: RegExp };
  /**
   * The task's body, or undefined if the file has no such task. `name` is "" for the default task.
   * `args` are the words that follow it, already quoted for Bash.
   */
  read(text: string, name: string, args: readonly string[]): TaskBody | undefined;
}
