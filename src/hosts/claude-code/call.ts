// A tool call of Claude Code's, as a request for the judge and as the log describes it.

import { posix } from "node:path";
import type { Fields } from "../../base/json.ts";
import type { ToolFile } from "../../judge/model/request.ts";
import { strictness, type Verdict } from "../../judge/model/verdict.ts";
import { fileRead, filesSearched, fileWritten, type HostCall } from "../calls.ts";
import { optionalText, requiredText, toolInputOf } from "../payload.ts";
import { slashVerdict } from "../slash-guard.ts";
import type { HookEvent } from "./event.ts";

export interface ToolCall extends HostCall {
  readonly input: Fields;
  readonly isShell: boolean;
}

export const SHELL_TOOLS = ["Bash", "Monitor", "PowerShell"];
export const WRITING_TOOLS = ["Write", "Edit", "NotebookEdit"];

/** The field that says what each tool acts on, which is all that the log keeps of its input. */
export const SUBJECT_FIELDS: ReadonlyMap<string, string> = new Map([
  ...SHELL_TOOLS.map((tool) => [tool, "command"] as const),
  ["Read", "file_path"],
  ["Write", "file_path"],
  ["Edit", "file_path"],
  ["NotebookEdit", "notebook_path"],
  ["Grep", "path"],
  ["WebFetch", "url"],
  ["WebSearch", "query"],
  ["Skill", "skill"],
  ["CronCreate", "prompt"],
  ["ScheduleWakeup", "prompt"],
]);

/** The host's other tools mostly plan and talk, so their calls are logged only if a rule or guard answers. */
export const isAlwaysLogged = (tool: string): boolean => SUBJECT_FIELDS.has(tool) || tool.startsWith("mcp__");

/** For any other tool it is the whole input, unless that is just an address or a query. */
function subjectOf(tool: string, input: Fields): string {
  const texts = Object.keys(input).filter((key) => typeof input[key] === "string" || typeof input[key] === "object");
  const field =
    SUBJECT_FIELDS.get(tool) ?? texts.find((key) => texts.length === 1 && (key === "url" || key === "query"));
  const subject = field && input[field];
  return typeof subject === "string" ? subject : JSON.stringify(input);
}

function filesOf(tool: string, input: Fields): ToolFile[] | undefined {
  const writes = (path: string, value: string | undefined): ToolFile[] => fileWritten(requiredText(input, path), value);
  switch (tool) {
    case "Read":
      return fileRead(requiredText(input, "file_path"));
    case "Write":
      return writes("file_path", optionalText(input, "content"));
    case "Edit":
      return writes("file_path", optionalText(input, "new_string"));
    case "NotebookEdit":
      return writes("notebook_path", optionalText(input, "new_source"));
    case "Grep": {
      // This path comes as it was typed, and the host may tidy it before it follows any link.
      const typed = optionalText(input, "path") || ".";
      const paths = new Set([typed, posix.normalize(typed.trim())]);
      return filesSearched([...paths], optionalText(input, "pattern"), optionalText(input, "glob"));
    }
    default:
      return undefined;
  }
}

export const hostFacts = (mode: string | undefined, agentType?: string): string[] => [
  ":client/claude-code",
  ...(mode ? [`:claude-code/permission-mode=${mode}`] : []),
  ...(agentType ? [`:claude-code/agent=${agentType}`] : []),
];

export function toolCallOf({ payload, cwd, session, mode }: HookEvent): ToolCall {
  const tool = requiredText(payload, "tool_name");
  const input = toolInputOf(payload);
  const agentType = optionalText(payload, "agent_type");
  const facts = hostFacts(mode, agentType);
  const isShell = SHELL_TOOLS.includes(tool);
  const call = { session, agent: optionalText(payload, "agent_id"), agentType, tool, input, isShell };

  // A monitor may watch a socket in place of a command.
  if (isShell && !(tool === "Monitor" && input.command === undefined && input.ws !== undefined)) {
    const command = requiredText(input, "command");
    const shell = tool === "PowerShell" ? "powershell" : undefined;
    return { ...call, command, request: { command, shell, cwd, facts } };
  }
  const files = filesOf(tool, input);
  const command = files?.[0]?.path ?? subjectOf(tool, input);
  return { ...call, command, request: { tool, input, files, cwd, facts } };
}

export function judgeToolCall({ engine }: HookEvent, { input, request }: ToolCall, defaultsOnly = false): Verdict {
  const verdict = engine.judge(defaultsOnly ? { ...request, defaultsOnly } : request);
  const slash = "tool" in request && slashVerdict(engine, request);
  if (slash && strictness(slash) >= strictness(verdict)) return slash;
  if (verdict.decision !== "allow" || !input.dangerouslyDisableSandbox) return verdict;
  return { decision: "ask", source: "unmatched", reason: "It would run outside the sandbox", trace: verdict.trace };
}
