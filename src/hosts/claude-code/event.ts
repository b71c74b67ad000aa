// What Claude Code sends to a hook, and what it takes in reply.

import { type Fields, isFields } from "../../base/json.ts";
import { type Engine, openEngine } from "../../system/engine.ts";
import { currentFolder } from "../../system/io/disk.ts";
import type { Environment } from "../../system/io/locations.ts";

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

export function optionalText(fields: Fields, key: string): string | undefined {
  const value = fields[key] ?? undefined;
  if (value === undefined || typeof value === "string") return value;
  throw new Error(`"${key}" in the hook's input is not text`);
}

export function requiredText(fields: Fields, key: string): string {
  const value = optionalText(fields, key);
  if (value === undefined) throw new Error(`the hook's input has no "${key}"`);
  return value;
}

export function parsePayload(text: string): Fields {
  if (text.trim() === "") throw new Error("the hook's input is empty");
  let payload: unknown;
  try {
    payload = JSON.parse(text);
  } catch {
    // The parser's message would quote the input, secrets and all.
    throw new Error("the hook's input is not valid JSON");
  }
  if (!isFields(payload)) throw new Error("the hook's input is not a JSON object");
  return payload;
}

export function eventOf(name: string, payload: Fields, env: Environment, config?: string): HookEvent {
  const given = optionalText(payload, "cwd");
  if (given && !/^(\/|[A-Za-z]:[\\/])/.test(given)) throw new Error(`"cwd" in the hook's input is not absolute`);
  const cwd = given || currentFolder();
  const session = optionalText(payload, "session_id");
  const mode = optionalText(payload, "permission_mode");
  return { name, payload, env, config, cwd, session, mode, engine: openEngine({ env, cwd, config, session }) };
}
