// Gemini CLI. It prompts in spite of an allow, and a headless run, which nothing marks, waits for ever on an ask.

import { existsSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import type { Fields } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { withoutProjectDotenv } from "../../system/machine/dotenv.ts";
import { fileRead, filesSearched, fileWritten, shellUse, type ToolUse, toolUse } from "../calls.ts";
import { optionalText, requiredText, toolInputOf } from "../payload.ts";
import type { Adapter, Moment } from "./adapter.ts";

const MOMENTS: ReadonlyMap<unknown, Moment> = new Map([
  ["BeforeTool", "before call"],
  ["AfterTool", "after call"],
  ["AfterAgent", "end of turn"],
]);

const NAMES = new Map([
  ["glob", "Glob"],
  ["google_web_search", "WebSearch"],
]);

/** The path as typed, and as Gemini may take it: without NULs, a leading `@` or `file://`, and with `%2e` decoded. */
function readingsOf(typed: string): string[] {
  const clean = typed.replaceAll("\0", "");
  const paths = [clean, clean.replace(/^@[\\/]*(?=.)|^file:\/\//, "")];
  return [...new Set([...paths, ...paths.map((path) => attempt(() => decodeURIComponent(path)) ?? path)])];
}

/** Throws where `replace` would search the workspace for a file whose path ends so. */
function requireFound(paths: readonly string[], cwd: string): void {
  if (!paths.some((path) => isAbsolute(path) || existsSync(resolve(cwd, path))))
    throw new Error("there is no such file from the working directory: give its absolute path");
}

function useOf(payload: Fields, cwd: string): ToolUse {
  const tool = requiredText(payload, "tool_name");
  const input = toolInputOf(payload);
  const text = (key: string): string | undefined => optionalText(input, key);
  const paths = (): string[] => readingsOf(requiredText(input, "file_path"));
  const written = (key: string) => paths().flatMap((path) => fileWritten(path, text(key)));
  switch (tool) {
    case "run_shell_command":
      return {
        ...shellUse(requiredText(input, "command"), resolve(cwd, text("dir_path") ?? "")),
        background: input.is_background === true,
      };
    case "read_file":
      return toolUse("Read", input, cwd, paths().flatMap(fileRead));
    case "write_file":
      return toolUse("Write", input, cwd, written("content"));
    case "replace":
      requireFound(paths(), cwd);
      return toolUse("Edit", input, cwd, written("new_string"));
    case "grep_search": {
      const files = filesSearched(readingsOf(text("dir_path") || "."), text("pattern"), text("include_pattern"));
      return toolUse(
        "Grep",
        input,
        cwd,
        input.no_ignore ? files.map((file) => ({ ...file, unignored: false })) : files,
      );
    }
    case "web_fetch":
      return toolUse("WebFetch", { url: /https?:\/\/\S+/.exec(text("prompt") ?? "")?.[0], ...input }, cwd);
    default:
      return toolUse(NAMES.get(tool) ?? tool, input, cwd);
  }
}

export const gemini: Adapter = {
  client: "gemini",
  title: "Gemini CLI",
  obeys: [],
  recognises: (payload) => MOMENTS.has(payload.hook_event_name),
  momentOf: (payload) => MOMENTS.get(payload.hook_event_name),
  startOf: (env) => env.GEMINI_PROJECT_DIR,
  restore: (env) => withoutProjectDotenv(env, env.GEMINI_PROJECT_DIR, [".gemini/.env", ".env"]),
  useOf,
  reply: (decision, reason) => ({ decision, reason }),
};
