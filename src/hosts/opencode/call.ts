// A tool call of OpenCode's, as a request for the judge.

import { resolve } from "node:path";
import type { Fields } from "../../base/json.ts";
import type { ToolFile } from "../../judge/model/request.ts";
import { fileRead, filesPatched, filesSearched, fileWritten, shellUse, type ToolUse, toolUse } from "../calls.ts";

const NAMES = new Map([
  ["read", "Read"],
  ["write", "Write"],
  ["edit", "Edit"],
  ["apply_patch", "Edit"],
  ["grep", "Grep"],
  ["glob", "Glob"],
  ["webfetch", "WebFetch"],
  ["websearch", "WebSearch"],
]);

function filesOf(tool: string, text: (key: string) => string): ToolFile[] | undefined {
  if (tool === "read") return fileRead(text("filePath"));
  if (tool === "write") return fileWritten(text("filePath"), text("content"));
  if (tool === "edit") return fileWritten(text("filePath"), text("newString"));
  if (tool === "grep") return filesSearched([text("path") || "."], text("pattern"), text("include"));
  return tool === "apply_patch" ? filesPatched(text("patchText")) : undefined;
}

export function openCodeUseOf(name: string, input: Fields, folder: string): ToolUse {
  const text = (key: string): string => (typeof input[key] === "string" ? input[key] : "");
  if (name !== "bash") return toolUse(NAMES.get(name) ?? name, input, folder, filesOf(name, text));
  const { command } = input;
  if (typeof command !== "string") throw new Error('the call has no "command"');
  const isBash = process.platform !== "win32" || /sh(?<!pwsh)(\.exe)?$/i.test(process.env.SHELL ?? "");
  return shellUse(command, resolve(folder, text("workdir")), isBash);
}
