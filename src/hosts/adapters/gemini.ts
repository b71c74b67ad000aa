// Gemini CLI. It prompts in spite of an allow, and a headless run, which nothing marks, waits for ever on an ask.

import { resolve } from "node:path";
import type { Fields } from "../../base/json.ts";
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

function useOf(payload: Fields, cwd: string): ToolUse {
  const tool = requiredText(payload, "tool_name");
  const input = toolInputOf(payload);
  const text = (key: string): string | undefined => optionalText(input, key);
  switch (tool) {
    case "run_shell_command":
      return {
        ...shellUse(requiredText(input, "command"), resolve(cwd, text("dir_path") ?? "")),
        background: input.is_background === true,
      };
    case "read_file":
      return toolUse("Read", input, cwd, fileRead(requiredText(input, "file_path")));
    case "write_file":
      return toolUse("Write", input, cwd, fileWritten(requiredText(input, "file_path"), text("content")));
    case "replace":
      return toolUse("Edit", input, cwd, fileWritten(requiredText(input, "file_path"), text("new_string")));
    case "grep_search": {
      const files = filesSearched([text("dir_path") || "."], text("pattern"), text("include_pattern"));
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
