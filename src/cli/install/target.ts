// Something that `may-i install` can set up. A target only plans its changes; index.ts makes them.

import type { TextFile } from "../../system/io/text-files.ts";
import type { CliContext } from "../common/subcommand.ts";

export interface FileEdit {
  readonly old: TextFile;
  /** Undefined removes the file. */
  readonly text: string | undefined;
  readonly isProgram?: true;
}

export interface Plan {
  /** Those that change nothing are passed over. */
  readonly edits: readonly FileEdit[];
  /** What the user should know or do next, a line each. */
  readonly notes?: readonly string[];
}

/** Both throw, naming the cause, if a file is not theirs to change or cannot be understood. */
export interface InstallTarget {
  /** For `--help`. */
  readonly summary: string;
  install(context: CliContext): Plan;
  uninstall(context: CliContext): Plan;
}
