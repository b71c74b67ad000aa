export interface PolicyOptions {
  /** Where the agent works, which decides the project. The process's own folder if absent. */
  readonly cwd?: string;
  /** A policy file to use in place of the user's. */
  readonly config?: string;
  /** `process.env` if absent. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

export interface CommandOptions {
  /** Where this command runs, if not in the policy's `cwd`. It does not change the project. */
  readonly cwd?: string;
  /** As `may-i eval --fact` takes them: ":ci", ":client/my-host", ":env=prod". */
  readonly facts?: readonly string[];
}

export interface Policy {
  /** Judges Bash text against the files and policies as they are now. It runs nothing, and never throws. */
  evaluate(command: string, options?: CommandOptions): Verdict;
  /** The errors in the policy files when they were last read. While there are any, nothing is allowed. */
  readonly problems: readonly Problem[];
}

/** The built-in policy, with the user's, their grants and the project's. */
export function loadPolicy(options?: PolicyOptions): Policy;

export type Decision = "allow" | "ask" | "deny";

/** Who decided. An unmatched action is reported as an ask from "unmatched". */
export type Origin = "guard" | "grant" | "user" | "project" | "default" | "unmatched" | "error";

/** What the defaults take an action to be. The permission mode says which are approved. */
declare const ACTIVITIES: readonly ["read", "work", "edit"];

export type Activity = (typeof ACTIVITIES)[number];

export interface Ruling {
  readonly decision: Decision;
  readonly source: Origin;
  /** One line. */
  readonly reason: string;
  readonly rule?: { readonly file: string; readonly line: number };
  readonly guard?: string;
  /** A safer way, in words and as a command. */
  readonly advice?: { readonly text: string; readonly command?: string };
  readonly activity?: Activity;
  /** The extra that approved it. */
  readonly extra?: string;
}

/** One action, with the strictest ruling on it and on the steps inside it. */
export interface Step extends Ruling {
  readonly kind: "call" | "file" | "variable" | "task" | "code" | "tool";
  /** For people: unknown stretches show as "…". */
  readonly text: string;
  /** Offsets into the command, for actions written there. */
  readonly span?: readonly [number, number];
  /** The program, path, variable, task or tool. */
  readonly name?: string;
  /** The ruling is that of a step inside. */
  readonly inherited?: true;
  /** Those that this step adds for the steps inside it. */
  readonly facts?: Readonly<Record<string, readonly string[]>>;
  readonly steps?: readonly Step[];
}

export interface Verdict extends Ruling {
  /** The text of the step at fault, unless all is allowed. */
  readonly part?: string;
  /** The extras that are off, and that would together approve all of it. */
  readonly needsExtras?: readonly string[];
  readonly trace: readonly Step[];
}

/** A fault or warning as plain data. Lines and columns count from 1. */
export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
  /** The source line and a caret under the place. */
  readonly excerpt: string;
  readonly hint?: string;
}

export {};
