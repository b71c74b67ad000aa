// Reads the JSON that a host sends to a hook.

import { type Fields, isFields } from "../base/json.ts";
import { redact } from "../base/secrets/redact.ts";
import { decode } from "../base/text/encoding.ts";
import { oneLine } from "../base/text/printable.ts";
import { currentFolder } from "../system/io/disk.ts";
import type { HookCall } from "./hook-call.ts";

const MAX_INPUT = 64 * 1024 * 1024;

/** Throws, naming the cause, unless the input is one JSON object. */
export function readPayload({ readInput }: HookCall): Fields {
  const input = readInput(MAX_INPUT);
  if (!input) throw new Error("the hook's input is over the limit of 64 MB");
  const text = input[0] === 0x7b && input[1] ? input.toString() : decode(input).text;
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

export function toolInputOf({ tool_input }: Fields): Fields {
  if (!isFields(tool_input)) throw new Error(`the hook's input has no "tool_input" object`);
  return tool_input;
}

/** The folder that the event names, or else the hook's own. */
export function folderOf(payload: Fields): string {
  const given = optionalText(payload, "cwd");
  if (given && !/^(\/|[A-Za-z]:[\\/])/.test(given)) throw new Error(`"cwd" in the hook's input is not absolute`);
  return given || currentFolder();
}

/** What went wrong, in one line and without secrets. */
export const failureText = (error: unknown): string =>
  oneLine(redact(error instanceof Error ? error.message : String(error)), 400);
