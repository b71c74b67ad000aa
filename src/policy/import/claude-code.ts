// Turns the `permissions` of a Claude Code settings file into rules that approve no more than the host does.

import type { Decision } from "../../base/decision.ts";
import { isFields } from "../../base/json.ts";
import { quoteString } from "../syntax/print.ts";
import { effect, escapeRegex, inProject, regex, when } from "../syntax/write.ts";
import { breadthOf } from "./breadth.ts";
import { argumentTests, commandPatternOf, programPattern, sampleOf } from "./command.ts";
import { type Conversion, ImportError, type ImportOutcome, NOT_UTF8, UNDECODED } from "./outcome.ts";

export interface PermissionEntry {
  /** The project that the file belongs to. None for the user's file. */
  readonly project?: string | undefined;
  /** The folder that a path with one leading slash starts from. */
  readonly base: string;
  readonly home?: string | undefined;
  /** Whether the built-in defaults approve the command. */
  covers(command: string): boolean;
}

interface Permission {
  readonly decision: Decision;
  readonly tool: string;
  /** What stands in the brackets. */
  readonly detail: string | undefined;
  /** The entry's answer, given these tests too. */
  answer(...tests: string[]): string;
}

const FILE_TOOLS = ["Read", "Edit", "Write", "MultiEdit", "NotebookEdit", "Grep", "Glob"];
/** The host sets its broadest approvals aside in this mode, and an approval from a hook would bring them back. */
const UNLESS_AUTO = '(not (fact? [:claude-code/permission-mode "auto"]))';

export function fromClaudeCode(settings: unknown, setting: PermissionEntry): ImportOutcome[] {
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

/** An ask or deny that no rule carries would leave the approvals of its program wider than they were. */
export function holdBack(outcomes: readonly ImportOutcome[], all: readonly ImportOutcome[]): ImportOutcome[] {
  const programOf = ({ entry }: ImportOutcome): string | undefined => /^Bash\(\s*([^\s:*)]+).*\)$/s.exec(entry)?.[1];
  const lost = all.filter((each) => each.decision !== "allow" && !each.form && programOf(each));
  return outcomes.map((outcome) => {
    const { entry, decision, form } = outcome;
    const limit = decision === "allow" && form && lost.find((each) => programOf(each) === programOf(outcome));
    return limit ? { entry, decision, note: `${limit.entry} limits it, and could not be imported` } : outcome;
  });
}

function convert(entry: string, decision: Decision, setting: PermissionEntry): Conversion {
  if (UNDECODED.test(entry)) return { note: NOT_UTF8 };
  const [, tool, inside] = /^([\w*-]+)(?:\((.*)\))?$/s.exec(entry.trim()) ?? [];
  if (!tool || inside === "") return { note: "it is malformed: expected Tool or Tool(…)" };
  const scope = setting.project ? [inProject(setting.project)] : [];
  const reason = decision === "allow" ? undefined : `Imported from Claude Code: ${entry}`;
  const permission: Permission = {
    decision,
    tool,
    detail: inside === "*" ? undefined : inside?.replace(/\\([()\\])/g, "$1"),
    answer: (...tests) => when([...scope, ...tests], effect(decision, reason)),
  };
  if (tool === "Bash") return shell(permission, setting);
  if (FILE_TOOLS.includes(tool)) return files(permission, setting);
  if (tool === "WebFetch") return fetching(permission);
  if (permission.detail === undefined && (tool === "WebSearch" || tool.startsWith("mcp__"))) return named(permission);
  return { note: "may-i has no rule of this kind" };
}

function shell({ decision, detail, answer }: Permission, { home, covers }: PermissionEntry): Conversion {
  if (detail === undefined) {
    return decision === "allow" ? { note: "it approves every command", broad: true } : { form: `(rule * ${answer()})` };
  }
  const command = commandPatternOf(detail, decision, home);
  if (typeof command === "string") return { note: command };
  const breadth = decision === "allow" ? breadthOf(command) : undefined;
  const sample = decision === "allow" ? sampleOf(command) : undefined;
  if (sample && covers(sample)) {
    if (breadth) return { note: `${breadth}, and the defaults already approve its safe uses`, broad: true };
    return { note: `the defaults already approve ${command.open ? "its safe uses" : "it"}` };
  }
  const tests = [...argumentTests(command, decision), ...(breadth ? [UNLESS_AUTO] : [])];
  const form = `(rule ${programPattern(command, decision)} ${answer(...tests)})`;
  return breadth ? { form, note: breadth, broad: true } : { form };
}

function files({ decision, tool, detail, answer }: Permission, { base }: PermissionEntry): Conversion {
  if (decision === "allow") return { note: "as a path rule it would approve shell commands too" };
  if (detail === undefined) return { note: "as a path rule it would stop shell commands too" };
  if (detail.startsWith("!")) return { note: "may-i has no exceptions to an ask or deny" };
  const glob = globOf(detail, base);
  // As in .gitignore, a pattern that names a folder covers what is in it.
  const globs = (glob.endsWith("/**") ? [glob] : [glob, `${glob}/**`]).map((each) => `(glob ${quoteString(each)})`);
  const access = ["Read", "Grep", "Glob"].includes(tool) ? "(access :read)" : "(not (access :read))";
  return { form: `(path ${globs.length > 1 ? `(or ${globs.join(" ")})` : globs[0]} ${answer(access)})` };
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
