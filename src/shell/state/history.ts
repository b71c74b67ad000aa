// What the line has done to files so far, as far as it tells a loss from an edit.

import { isWithin } from "../../base/paths.ts";
import type { FileAccess } from "./actions.ts";

/** One branch of an `if`, a `case` or an `||`. No run takes two branches of one choice. */
export interface Arm {
  readonly choice: object;
  readonly index: number;
}

export interface Read extends Pick<FileAccess, "path" | "written" | "tracked"> {
  /** It is only an operand, which the program may or may not read. */
  readonly guessed?: true;
}

interface Arrival {
  /** As written, so that one move from an uncertain folder does not count as two. */
  readonly source: string;
  readonly arms: readonly Arm[];
}

/** The only copy of `from` now lies at `to`. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

export class FileHistory {
  /** Every read so far, in order. */
  readonly reads: Read[] = [];
  /** Paths whose content has been copied or moved to another place. */
  readonly kept = new Set<string>();
  /** Paths of which an old version has been printed. */
  readonly recalled = new Set<string>();
  /** What has been moved to each path, and has not been used or taken away since. */
  readonly arrivals = new Map<string, Arrival[]>();
  /** Writes that have left a file empty, until something is appended. */
  readonly emptied = new Map<string, { replace?: boolean }[]>();
  /** The moves whose result has not been read or moved on since. */
  moves: Move[] = [];
  /** The programs so far whose output was taken up, and that may well have failed and printed nothing. */
  readonly fallible: string[] = [];
  /** Output has been taken up that may be made of text or code in the command itself. */
  mayHaveTyped = false;
  /** A program has run that may have made files which it does not name. */
  mayHaveMadeFiles = false;
  /** A program with no parser has run, or code that was not read. It may have made a task file. */
  ranUnknownCode = false;
  /** The files that nothing has written but a compiler inside a task. */
  readonly built = new Set<string>();
  /** The output of a program that does more than read has been taken up, and may be new work. */
  mayHaveGenerated = false;
  /** A program has printed a value that may be the same each time that it runs, such as the time. */
  mayRepeatNames = false;

  note(file: FileAccess): void {
    const { access, path } = file;
    if (file.remote) return;
    if (access === "read") this.reads.push(file);
    if (access === "read" && this.moves.length > 0) this.moves = this.moves.filter(({ to }) => !isWithin(path, to));
    if (access === "read" || access === "move" || access === "delete") this.arrivals.delete(path);
    // To empty a file and then append to it is to write it.
    if (file.append) for (const write of this.emptied.get(path) ?? []) write.replace = false;
  }
}
