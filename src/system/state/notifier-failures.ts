// Keeps each notifier's last failure for `doctor`. The hook has ended by then, so a small shell does the writing.
//
// A record is a line `v1 STATUS`, then the start of what the program wrote to stderr. Its time is the file's.

import { mkdirSync, statSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { parentOf } from "../../base/paths.ts";
import { fileNameFor } from "../install/cache.ts";
import { writeAtomically } from "../io/atomic-write.ts";
import { type Environment, stateFolder } from "../io/locations.ts";
import { readBounded } from "../io/read.ts";

/** `$0` is the record. The program and its arguments are `$@`, and are never read as shell text. */
const WATCHER = `
errors=$("$@" 2>&1 >/dev/null)
status=$?
umask 077
if [ "$status" -ne 0 ]; then printf 'v1 %s\\n%.2000s' "$status" "$errors" >"$0"
elif [ -f "$0" ]; then echo >"$0.worked"; fi`;

export interface NotifierFailure {
  /** In milliseconds since 1970. */
  readonly time: number;
  readonly status: number;
  readonly message: string;
  readonly hasWorkedSince: boolean;
}

function recordFile(env: Environment, command: readonly string[]): string | undefined {
  const state = stateFolder(env);
  return state && `${state}/notify/${fileNameFor(JSON.stringify(command))}`;
}

/** Undefined if there is nowhere to keep it. */
function prepared(env: Environment, command: readonly string[]): string | undefined {
  const file = recordFile(env, command);
  return attempt(() => {
    if (file) mkdirSync(parentOf(file), { recursive: true, mode: 0o700 });
    return file;
  });
}

/** The words that run `words` and record how it ends, as the notifier `command`. */
export function watched(env: Environment, command: readonly string[], words: readonly string[]): readonly string[] {
  const file = process.platform === "win32" ? undefined : prepared(env, command);
  return file ? ["/bin/sh", "-c", WATCHER, file, ...words] : words;
}

/** For a notifier that could not be started, to which a shell would give the status 127. */
export function noteNotStarted(env: Environment, command: readonly string[], message: string): void {
  const file = prepared(env, command);
  if (file) writeAtomically(file, `v1 127\n${message}`, 0o600);
}

/** A damaged record, or one from a later may-i, tells of no failure. */
export function lastFailure(env: Environment, command: readonly string[]): NotifierFailure | undefined {
  const file = recordFile(env, command);
  const text = file && attempt(() => readBounded(file, 65_536).toString());
  const [, status, message = ""] = /^v1 (\d+)\n(.*)/s.exec(text ?? "") ?? [];
  if (!file || !status) return undefined;
  const timeOf = (path: string): number => attempt(() => statSync(path).mtimeMs) ?? 0;
  const time = timeOf(file);
  return { time, status: Number(status), message, hasWorkedSince: timeOf(`${file}.worked`) > time };
}
