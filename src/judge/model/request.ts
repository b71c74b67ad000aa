// What the judge is given: a request, and the policies to hold it against.

import type { Table } from "../../policy/table.ts";

interface Setting {
  /** Absolute, with its links resolved. */
  readonly cwd: string;
  /** As `--fact` takes them: ":ci", ":claude-code/permission-mode=plan". */
  readonly facts?: readonly string[];
  /** Only the defaults may approve: grants and allow rules stay out of the vote. */
  readonly defaultsOnly?: boolean;
}

export interface CommandRequest extends Setting {
  readonly command: string;
  /** Bash if absent. */
  readonly shell?: "powershell";
}

/** The file that a tool such as Read, Write or Grep reaches. */
export interface ToolFile {
  /** Absolute, relative to the working directory, or starting with `~/`. */
  readonly path: string;
  readonly access: "read" | "write";
  readonly recursive?: boolean;
  /** The text that is written. */
  readonly value?: string;
  /** What a search looks for. */
  readonly patterns?: readonly string[];
  /** Wildcards for the names that a search is limited to. */
  readonly only?: readonly string[];
  /** The search passes over what git ignores, unless `only` names it. */
  readonly unignored?: boolean;
}

export interface ToolRequest extends Setting {
  readonly tool: string;
  readonly input: Readonly<Record<string, unknown>>;
  readonly files?: readonly ToolFile[];
}

export type Request = CommandRequest | ToolRequest;

export interface PolicySet {
  readonly builtIn: Table;
  readonly user?: Table;
  readonly grants?: Table;
  readonly project?: Table;
  /** Until it is trusted, the project's policy only adds ask and deny votes. */
  readonly trusted?: boolean;
  /** Why some policy could not be loaded whole, in one line. Then nothing is allowed. */
  readonly broken?: string;
  /** A guard that is on at its usual level, because its own checks are running. */
  readonly testedGuard?: string;
  /** Every extra is on, because checks of extras are running. */
  readonly hasEveryExtra?: boolean;
}
