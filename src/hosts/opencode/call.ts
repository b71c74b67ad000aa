// A tool call of OpenCode's, as a request for the judge. Tools take Claude Code's names, so that one rule serves both.

import { resolve } from "node:path";
import type { Request, ToolFile } from "../../judge/model/request.ts";
import type { LoggedCall } from "../../system/log/record.ts";

type Input = Readonly<Record<string, unknown>>;

const NAMES = new Map([
  ["bash", "Bash"],
  ["read", "Read"],
  ["write", "Write"],
  ["edit", "Edit"],
  ["apply_patch", "Edit"],
  ["grep", "Grep"],
  ["glob", "Glob"],
  ["webfetch", "WebFetch"],
  ["websearch", "WebSearch"],
]);

const PATCHED = /^\s*\*\*\* (?:(?:Add|Update|Delete) File|Move to):(.*)/gm;

function filesOf(tool: string, text: (key: string) => string): ToolFile[] | undefined {
  if (tool === "read") return [{ path: text("filePath"), access: "read" }];
  if (tool === "write" || tool === "edit")
    return [{ path: text("filePath"), access: "write", value: text(tool === "write" ? "content" : "newString") }];
  if (tool === "grep")
    return [
      {
        path: text("path") || ".",
        access: "read",
        recursive: true,
        patterns: [text("pattern")],
        unignored: !text("include"),
      },
    ];
  if (tool !== "apply_patch") return undefined;
  const value = text("patchText");
  return [...value.matchAll(PATCHED)].map(([, path = ""]) => ({ path: path.trim(), access: "write", value }));
}

export function openCodeCallOf(
  name: string,
  input: Input,
  folder: string,
  agent?: string,
): LoggedCall & { request: Request } {
  const text = (key: string): string => (typeof input[key] === "string" ? input[key] : "");
  const tool = NAMES.get(name) ?? name;
  const facts = [":client/opencode", ...(agent ? [`:opencode/agent=${agent}`] : [])];
  if (name === "bash") {
    const { command } = input;
    if (typeof command !== "string") throw new Error('the call has no "command"');
    // On Windows the tool called bash may well be PowerShell, whose text is never approved as Bash.
    const shell = process.platform === "win32" && !/sh(?<!pwsh)(\.exe)?$/i.test(process.env.SHELL ?? "");
    const cwd = resolve(folder, text("workdir"));
    return { tool, command, request: { command, cwd, facts, shell: shell ? "powershell" : undefined } };
  }
  const files = filesOf(name, text);
  const command = files?.[0]?.path ?? (text("url") || text("query") || JSON.stringify(input));
  return { tool, command, request: { tool, input, files, cwd: folder, facts } };
}
