// One run of the hook, in the shape that every host, the resident and a fresh process share.

import type { Environment } from "../system/io/locations.ts";

export interface HookOptions {
  readonly config?: string;
}

/** The process's working directory is the caller's. Nothing else of the process is: not its streams, nor `process.env`. */
export interface HookCall extends HookOptions {
  readonly env: Environment;
  /** The event. Undefined if it has more than `limit` bytes. */
  readInput(limit: number): Buffer | undefined;
}

/** What a host's own code makes of an event. */
export interface HookAnswer extends Pick<HookResult, "isWorthCaching"> {
  /** Written as one line of JSON. Without it, the matter is left to the host. */
  readonly reply?: object;
}

export interface HookResult {
  /** Whole lines, or nothing. */
  readonly stdout: string;
  readonly status: number;
  /** Whether it judged a shell command, the run whose code is worth keeping compiled. */
  readonly isWorthCaching?: boolean;
}

/** The options of `may-i hook`, or of `may-i` with its input piped. Undefined for any other command. */
export function hookOptions(args: readonly string[], isPiped: () => boolean): HookOptions | undefined {
  const rest = args.flatMap((arg) => (arg.startsWith("--config=") ? ["--config", arg.slice("--config=".length)] : arg));
  const at = rest.indexOf("--config");
  const config = at < 0 ? undefined : rest.splice(at, 2)[1];
  if (at >= 0 && !config) return undefined;
  const isHook = rest.length === 0 ? isPiped() : rest.length === 1 && rest[0] === "hook";
  return isHook ? { config } : undefined;
}
