// A tool call in terms that every host shares. Tools take Claude Code's names, so that one rule serves all hosts.

import type { Fields } from "../base/json.ts";
import type { Request, ToolFile } from "../judge/model/request.ts";
import type { LoggedCall } from "../system/log/record.ts";

export interface HostCall extends LoggedCall {
  /** As in the fact `:client/codex`. Absent for Claude Code. */
  readonly client?: string;
  readonly agentType?: string;
  /** The same before and after the call runs. */
  readonly id?: string;
  /** Claude Code's permission mode. */
  readonly mode?: string;
  readonly request: Request;
  /** The command goes on after the call has ended. */
  readonly background?: boolean;
}

/** What an adapter reads from a host's own description of a call. */
export type ToolUse = Pick<HostCall, "tool" | "command" | "request" | "background">;

/** The facts of a host other than Claude Code. Only OpenCode names its agent. */
export const clientFacts = (client: string, agentType?: string): string[] => [
  `:client/${client}`,
  ...(agentType ? [`:${client}/agent=${agentType}`] : []),
];

/** On Windows a host's shell may well be PowerShell, whose text is never approved as Bash. */
export const shellUse = (command: string, cwd: string, isBash = process.platform !== "win32"): ToolUse => ({
  tool: "Bash",
  command,
  request: { command, cwd, shell: isBash ? undefined : "powershell" },
});

/** The log names it by its paths, one to a line, or else by its address, its query or all of its input. */
export function toolUse(tool: string, input: Fields, cwd: string, files?: readonly ToolFile[]): ToolUse {
  const paths = [...new Set(files?.map(({ path }) => path))].join("\n");
  const [subject] = [paths, input.url, input.query].filter((text) => typeof text === "string" && text !== "");
  return { tool, command: (subject as string) ?? JSON.stringify(input), request: { tool, input, files, cwd } };
}

export const fileRead = (path: string): ToolFile[] => [{ path, access: "read" }];

export const fileWritten = (path: string, value?: string): ToolFile[] => [{ path, access: "write", value }];

/** A glob is a list, parted by spaces or commas. What it leaves out can only narrow the search further. */
function wildcardsIn(glob: string): string[] | undefined {
  const all = glob.split(/\s+/).flatMap((word) => (word.includes("{") ? word : word.split(",")));
  const wanted = all.filter((word) => word !== "" && !word.startsWith("!"));
  // All that is in a folder, as in `src/**`, singles out no name.
  return wanted.some((word) => !/(^|\/)\**$/.test(word)) ? wanted : undefined;
}

/** What a search tool reads under these paths. */
export function filesSearched(paths: readonly string[], pattern = "", glob = ""): ToolFile[] {
  const only = wildcardsIn(glob);
  // A glob brings back the ignored files that it matches.
  const unignored = only !== undefined || !/(^|[\s,])[^!\s,]/.test(glob);
  return paths.map((path) => ({ path, access: "read", recursive: true, patterns: [pattern], only, unignored }));
}

/** Rust, in which Codex reads a patch, takes U+0085 for a space too. */
const trimmed = (text: string): string => text.replaceAll("\u0085", " ").trim();

/** Each file that a patch in the format of `apply_patch` adds, changes, moves or deletes. */
export const filesPatched = (patch: string): ToolFile[] =>
  patch.split("\n").flatMap((line) => {
    const path = /^\*\*\* (?:(?:Add|Update|Delete) File|Move to):(.*)/s.exec(trimmed(line))?.[1];
    return path === undefined ? [] : fileWritten(path.trim(), patch);
  });
