// Turns the `permissions` of a Claude Code settings file into rules that approve no more than the host does.

import type { Decision } from "../../base/decision.ts";
import { isFields } from "../../base/json.ts";
import { quoteString } from "../syntax/print.ts";
import { escapeRegex, joined, regex } from "../syntax/write.ts";
import { commandPatternOf } from "./command.ts";
import { type Conversion, ImportError, type ImportOutcome, type ImportScope, NOT_UTF8, UNDECODED } from "./outcome.ts";
import { commandRule, type ImportedEntry, importedAnswer, OUTSIDE_SCRIPTS } from "./rules.ts";

interface SettingsScope extends ImportScope {
  /** The folder that a path with one leading slash starts from. */
  readonly base: string;
}

interface Permission extends ImportedEntry {
  readonly tool: string;
  /** What stands in the brackets. */
  readonly detail: string | undefined;
  /** The entry's answer, given these tests too. */
  answer(...tests: string[]): string;
}

const FILE_TOOLS = ["Read", "Edit", "Write", "MultiEdit", "NotebookEdit", "Grep", "Glob"];

export function fromClaudeCode(settings: unknown, setting: SettingsScope): ImportOutcome[] {
  const permissions = isFields(settings) ? (settings.permissions ?? {}) : undefined;
  if (!isFields(permissions)) throw new ImportError('expected an object, with "permissions" an object too');
  return (["deny", "ask", "allow"] as const).flatMap((decision) => {
    const entries = permissions[decision] ?? [];
    if (!Array.isArray(entries)) throw new ImportError(`"permissions.${decision}" is not a list`);
    return [...new Set<unknown>(entries)].map((entry) =>
      typeof entry === "string"
        ? { entry, decision, ...convert(entry, decision, setting) }
        : { entry: JSON.stringify(entry), decision, note: "it is not a string" },
    );
  });
}

function convert(entry: string, decision: Decision, setting: SettingsScope): Conversion {
  const program = /^\s*Bash\(\s*([^\s:*)]+).*\)\s*$/s.exec(entry)?.[1];
  const conversion = UNDECODED.test(entry) ? { note: NOT_UTF8 } : convertText(entry, decision, setting);
  return program && !conversion.form ? { ...conversion, program } : conversion;
}

function convertText(entry: string, decision: Decision, setting: SettingsScope): Conversion {
  const [, tool, inside] = /^([\w*-]+)(?:\((.*)\))?$/s.exec(entry.trim()) ?? [];
  if (!tool || inside === "") return { note: "it is malformed: expected Tool or Tool(…)" };
  const reason = `Imported from Claude Code: ${entry}`;
  const permission: Permission = {
    decision,
    reason,
    tool,
    detail: inside === "*" ? undefined : inside?.replace(/\\([()\\])/g, "$1"),
    answer: (...tests) => importedAnswer({ decision, reason }, setting.project, tests),
  };
  if (tool === "Bash") return shell(permission, setting);
  if (FILE_TOOLS.includes(tool)) return files(permission, setting);
  if (tool === "WebFetch") return fetching(permission);
  if (permission.detail === undefined && (tool === "WebSearch" || tool.startsWith("mcp__"))) return named(permission);
  return { note: "may-i has no rule of this kind" };
}

function shell(permission: Permission, setting: SettingsScope): Conversion {
  const { decision, detail, answer } = permission;
  if (detail === undefined) {
    return decision === "allow" ? { note: "it approves every command", broad: true } : { form: `(rule * ${answer()})` };
  }
  // To the host, what stands before `:*` is plain text that the command starts with, followed by a space or the end.
  const prefix = /^(.+):\*$/s.exec(detail)?.[1] ?? "";
  if (/\s$/.test(prefix)) return { note: "with a space before :*, Claude Code matches no command", inert: true };
  if (prefix.includes("*")) return { note: "before :*, Claude Code takes a star for a plain character" };
  const command = commandPatternOf(detail, decision, setting.home);
  return typeof command === "string" ? { note: command } : commandRule(command, permission, setting);
}

function files({ decision, tool, detail, answer }: Permission, { base }: SettingsScope): Conversion {
  if (decision === "allow") return { note: "as a path rule it would approve shell commands too" };
  if (detail === undefined) return { note: "as a path rule it would stop shell commands too" };
  if (detail.startsWith("!")) return { note: "may-i has no exceptions to an ask or deny" };
  const glob = globOf(detail, base);
  // As in .gitignore, a pattern that names a folder covers what is in it.
  const globs = (glob.endsWith("/**") ? [glob] : [glob, `${glob}/**`]).map((each) => `(glob ${quoteString(each)})`);
  const access = ["Read", "Grep", "Glob"].includes(tool) ? "(access :read)" : "(not (access :read))";
  return { form: `(path ${joined("or", globs)} ${answer(access, OUTSIDE_SCRIPTS)})` };
}

function globOf(pattern: string, base: string): string {
  // These are plain characters in .gitignore.
  const glob = pattern.replace(/\/+$/, "").replace(/\\.|[{}()|]/g, (found) => (found[1] ? found : `\\${found}`));
  if (pattern.startsWith("//")) return glob.slice(1) || "/**";
  if (pattern.startsWith("/")) return base.replace(/[\\*?[\]{}()|]/g, "\\$&") + glob;
  if (pattern.startsWith("~/")) return glob === "~" ? "~/**" : glob;
  const relative = glob.replace(/^\.(\/|$)/, "") || "**";
  return relative.includes("/") || relative === "**" ? `./${relative}` : `./**/${relative}`;
}

function fetching({ decision, detail, answer }: Permission): Conversion {
  if (detail === undefined || detail === "domain:*") {
    const form = `(tool "WebFetch" ${answer()})`;
    return decision === "allow" ? { form, note: "a URL can carry data to any host", broad: true } : { form };
  }
  const [, wildcard, domain] = /^domain:(\*\.)?([\w.-]+)$/.exec(detail) ?? [];
  if (!domain) return { note: "expected domain: and a host name" };
  const host = (wildcard ? "([\\w-]+\\.)+" : "") + escapeRegex(domain);
  // An approval takes only the plain spelling of a URL; an ask or deny takes a user name and a final dot too.
  const url =
    decision === "allow" ? `^https?://${host}(:\\d+)?([/?#]|$)` : `^\\w+://([^/?#]*@)?${host}\\.?([:/?#\\\\]|$)`;
  return { form: `(tool "WebFetch" ${answer(`(input "url" ${regex(`(?i)${url}`)})`)})` };
}

function named({ decision, tool, answer }: Permission): Conversion {
  const prefix = /^mcp__(?:(?!__|\*).)+$/.test(tool) ? `${tool}__` : /^([^*]*)\*$/.exec(tool)?.[1];
  if (prefix === undefined) {
    return tool.includes("*")
      ? { note: "it has a wildcard inside" }
      : { form: `(tool ${quoteString(tool)} ${answer()})` };
  }
  const form = `(tool ${regex(`^${escapeRegex(prefix)}`)} ${answer()})`;
  if (decision !== "allow") return { form };
  if (!/^mcp__.+__/.test(prefix)) return { note: "it names no one server", broad: true };
  return { form, note: "it also approves tools that the server adds later", broad: true };
}
