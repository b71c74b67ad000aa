// What Claude Code sends to a hook, and what it takes in reply.

import type { Fields } from "../../base/json.ts";
import { type Engine, openEngine } from "../../system/engine.ts";
import type { Environment } from "../../system/io/locations.ts";
import { folderOf, optionalText } from "../payload.ts";

export interface HookEvent {
  readonly name: string;
  /** As it came, for the fields that only one event has. */
  readonly payload: Fields;
  readonly env: Environment;
  /** `--config`. */
  readonly config?: string;
  readonly cwd: string;
  readonly session?: string;
  readonly mode?: string;
  /** Loads nothing until it is used. */
  readonly engine: Engine;
}

export interface Reply {
  readonly systemMessage?: string;
  readonly decision?: "block";
  readonly reason?: string;
  readonly hookSpecificOutput?: { readonly hookEventName: string } & Fields;
}

/** Undefined leaves the matter to the host. */
export type Handler = (event: HookEvent) => Reply | undefined | Promise<Reply | undefined>;

export function eventOf(name: string, payload: Fields, env: Environment, config?: string): HookEvent {
  const cwd = folderOf(payload);
  const session = optionalText(payload, "session_id");
  const mode = optionalText(payload, "permission_mode");
  return { name, payload, env, config, cwd, session, mode, engine: openEngine({ env, cwd, config, session }) };
}
