// What the code that answers a hook event may ask about the run that it is in.
//
// An event is answered by the resident or by a fresh process. If the resident dies on one, a fresh process answers it
// again. The facts travel with the environment, which every writer of state is given.

import type { Environment } from "./locations.ts";

export interface HookRun {
  /** When the launcher handed the event over, in milliseconds since 1970. For a repeat, when it first did. */
  readonly began: number;
  /** The resident began this event and did not answer, so some of its records may be written. */
  readonly isRepeat?: boolean;
  /** Only the resident has it. Throws, and has a fresh process answer the event in its place. */
  readonly decline?: () => never;
}

/** A symbol, so that no project can set it as a variable. Every bundle gets the same one. */
const HOOK_RUN = Symbol.for("may-i.run");

export const withHookRun = (env: Environment, run: HookRun): Environment => ({ ...env, [HOOK_RUN]: run });

/** Undefined outside a hook. */
export const hookRunOf = (env: Environment): HookRun | undefined => (env as { [HOOK_RUN]?: HookRun })[HOOK_RUN];

/** Goes before work that a repeat would do twice, or that needs the caller's own process. In the resident it throws. */
export function requireFreshProcess(env: Environment): void {
  hookRunOf(env)?.decline?.();
}
