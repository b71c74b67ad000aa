// The call that `why`, `allow` and `deny` are about: the one typed, or the last that was blocked or prompted.

import { REDACTED, redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import type { GrantScope } from "../../grants/file.ts";
import { SHELL_TOOLS } from "../../hosts/claude-code/call.ts";
import { type Described, needsSubject } from "../../hosts/rebuild-call.ts";
import { stops } from "../../judge/model/verdict.ts";
import { type Engine, openEngine } from "../../system/engine.ts";
import { fileNameFor } from "../../system/install/cache.ts";
import { type Log, openLog } from "../../system/log/read.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { unknown } from "../common/arguments.ts";
import { commandOf } from "../common/requests.ts";
import { type Arguments, type CliContext, UsageError } from "../common/subcommand.ts";
import { ONE_TOOL, readWildcards, refuseExpandedStar, type Typed } from "./wildcards.ts";

export const SCOPES = ["project", "session", "once"];
export const TOOL_DETAILS = { "--tool NAME": "The call is of another tool, and COMMAND is its path or address" };

export const CLIENT_DETAILS = { "--client HOST": "Judge COMMAND as it is judged in that host, such as copilot" };

const CLIENTS = ["claude-code", "codex", "copilot", "gemini", "opencode"];

/** Undefined for Claude Code. */
function clientOf(args: Arguments): string | undefined {
  const name = args.values("client").at(-1);
  if (name !== undefined && !CLIENTS.includes(name)) throw unknown("host", name, CLIENTS, "see may-i install --help");
  return name === "claude-code" ? undefined : name;
}

export interface GrantSubject extends Described {
  /** The logged decision, unless the call was typed. */
  readonly entry?: LogEntry;
  /** The user named no call, so it is the last that was blocked or prompted. */
  readonly isImplied?: true;
}

/** The host tells its own shell which session it is. */
export const sessionOf = ({ session, env }: CliContext): string | undefined =>
  session ?? (env.CLAUDE_CODE_SESSION_ID || undefined);

export const verb = ({ slash }: Pick<CliContext, "slash">, words: string): string =>
  `${slash ? "/" : ""}may-i ${words}`;

export function here(context: CliContext): { engine: Engine; log: Log } {
  const { env, cwd, config } = context;
  const engine = openEngine({ env, cwd, config, session: sessionOf(context) });
  return { engine, log: openLog(env, engine.settings.audit) };
}

/** The host may refuse an unmatched command without a prompt, or run it without one. */
export const wasHeldUp = ({ verdict, prompted, ran, tool }: LogEntry): boolean =>
  prompted || stops(verdict) || (verdict.decision === "ask" && !ran && SHELL_TOOLS.includes(tool));

export function lastHeldUp(context: CliContext, log: Log): LogEntry | undefined {
  const session = sessionOf(context);
  for (const entry of log.newestFirst({ session }))
    if ((!session || entry.session === session) && wasHeldUp(entry)) return entry;
  return undefined;
}

export const nothingHeldUp = (context: CliContext, { settings }: Engine): string =>
  settings.audit.threshold === "off"
    ? "Nothing is logged: your policy has (audit (threshold :off))."
    : `Nothing has been blocked or prompted for ${sessionOf(context) ? "in this session" : "yet"}.`;

/** `may-i allow git push --project` ends in an option of ours. */
export function withLastScopes(args: Arguments): Arguments {
  const operands = [...args.operands];
  const last: string[] = [];
  while (operands.length > 1 && SCOPES.some((name) => operands.at(-1) === `--${name}`)) last.push(`${operands.pop()}`);
  return { ...args, operands, has: (option) => args.has(option) || last.includes(`--${option}`) };
}

export async function typedSubject(
  args: Arguments,
  context: CliContext,
  engine: Engine,
  keepsStars = false,
): Promise<GrantSubject | undefined> {
  const tool = args.values("tool").at(-1);
  if (args.operands.length === 0 && !tool) return undefined;
  const command = args.operands.length > 0 ? await commandOf(args, context, keepsStars) : "";
  if (command.trim() === "" && needsSubject(tool ?? "Bash"))
    throw new UsageError(tool ? `--tool ${oneLine(tool, 60)} needs what it acts on` : "the command is empty");
  // Plan mode approves so little that what it prompts for says nothing about what needs a grant.
  const mode = context.mode === "plan" ? undefined : context.mode;
  return {
    tool: tool ?? "Bash",
    command,
    cwd: context.cwd,
    project: engine.project,
    session: sessionOf(context),
    mode,
    client: clientOf(args),
  };
}

export const loggedSubject = (entry: LogEntry): GrantSubject => ({
  ...entry,
  mode: entry.mode === "plan" ? undefined : entry.mode,
  entry,
});

/** A short name for a call in the log, which `--call` takes. */
export const callId = ({ time, id, command }: LogEntry): string =>
  fileNameFor(`${time} ${id} ${command}`).slice(0, 7).replace(/-.*/, "");

function namedCall(id: string, log: Log): LogEntry {
  for (const entry of log.newestFirst()) if (callId(entry) === id) return entry;
  throw new UsageError(`the log has no call with the id ${oneLine(id, 40)}`);
}

/** For a subcommand that changes something, which needs the call exactly as it was. */
export async function subjectOf(args: Arguments, context: CliContext): Promise<GrantSubject> {
  const { engine, log } = here(context);
  refuseExpandedStar(args.operands, context.cwd);
  const typed = await typedSubject(args, context, engine, true);
  const id = args.values("call").at(-1);
  if (typed && id) throw new UsageError("give either --call or a command");
  const entry = id ? namedCall(id, log) : lastHeldUp(context, log);
  // It may have run in another folder than the one that the user is in. Only Claude Code's users need no terminal.
  const isSame = entry?.tool === typed?.tool && entry?.command === typed?.command && !args.has("client");
  if (typed) return entry && isSame && (context.slash || entry.client) ? loggedSubject(entry) : typed;
  if (!entry) throw new UsageError(`${nothingHeldUp(context, engine)} Name a command, such as: git push`);
  if (entry.redacted || entry.clipped)
    throw new UsageError(`the log has that command without its ${entry.redacted ? "secrets" : "end"}, so type it out`);
  return { ...loggedSubject(entry), ...(!id && { isImplied: true }) };
}

/** What a typed subject says in Claude Code's spelling of rules. A call from the log is taken as the agent wrote it. */
export function wildcardsIn({ tool, command, entry }: GrantSubject): Typed {
  if (entry) return { command };
  if (tool === "Bash") return readWildcards(command);
  if (tool.includes("*") || (needsSubject(tool) && command.includes("*"))) throw new UsageError(ONE_TOOL);
  return { command };
}

export function scopeOf(args: Arguments, { project, session }: GrantSubject): GrantScope {
  if (args.has("project") && !project) throw new UsageError("--project works only inside a project");
  if (args.has("session") && !session) throw new UsageError("--session works only inside a session: use /may-i there");
  return { project: args.has("project") ? project : undefined, session: args.has("session") ? session : undefined };
}

export const titleOf = ({ tool, command }: Pick<GrantSubject, "tool" | "command">, most = 120): string =>
  oneLine(redact(tool === "Bash" ? command : `${tool} ${command}`), most);

/** The line to type for the call, if it can be typed back as it was. */
export function lineFor(
  context: Pick<CliContext, "slash">,
  words: string,
  { tool, command, client, entry }: Pick<GrantSubject, "tool" | "command" | "client" | "entry">,
): string | undefined {
  const isExact = oneLine(redact(command), 200) === command && !command.includes(REDACTED);
  if (!isExact || !/^[\w-]+$/.test(tool)) return undefined;
  const isMistakable = /^[-'"`]/.test(command) || SCOPES.some((name) => command.endsWith(` --${name}`));
  const text = context.slash ? command : quoteIfNeeded(command);
  // A logged call is found again by its text.
  const host = client && !entry && `--client ${client}`;
  const parts = [words, host, tool !== "Bash" && `--tool ${tool}`, isMistakable && "--", command && text];
  return verb(context, parts.filter(Boolean).join(" "));
}
