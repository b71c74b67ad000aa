// Turns cc-safety-net's policy.json into guard settings and path rules. What loosens a protection is only reported.

import { isFields } from "../../base/json.ts";
import { quoteString } from "../syntax/print.ts";
import { ImportError, type ImportOutcome, NOT_UTF8, UNDECODED } from "./outcome.ts";
import { importedAnswer, OUTSIDE_SCRIPTS } from "./rules.ts";

/** The guard that does the work of each of its capabilities, and the levels that switch it on. */
const CAPABILITIES = [
  { name: "fail_closed", guard: "unparseable", levels: ["strict", "paranoid"] },
  { name: "paranoid_rm", guard: "delete-any-tree", levels: ["paranoid"] },
  { name: "paranoid_interpreters", guard: "one-liners", levels: ["paranoid"] },
];

/** The values that it writes when nothing was chosen. */
const UNCHANGED: Readonly<Record<string, unknown>> = {
  version: 1,
  "safety.level": "standard",
  "workflow.worktree_mode": false,
  "destructive_command_protection.enabled": true,
  "secret_protection.enabled": true,
};

type Setting = readonly [key: string, value: unknown];

/** Returns each plain value under its dotted key. */
function settingsIn(value: unknown, key: string): Setting[] {
  if (Array.isArray(value)) return value.map((item) => [key, item]);
  if (!isFields(value) || key.split(".").length > 3) return [[key, value]];
  return Object.entries(value).flatMap(([name, inner]) => settingsIn(inner, key ? `${key}.${name}` : name));
}

/** `project` is the one that the file belongs to, if any. */
export function fromSafetyNetPolicy(policy: unknown, project?: string): ImportOutcome[] {
  if (!isFields(policy) || (policy.version ?? 1) !== 1) throw new ImportError('expected an object with "version": 1');
  const settings = settingsIn(policy, "").filter(([key, value]) => key !== "$schema" && UNCHANGED[key] !== value);
  const overridden = new Set(settings.map(([key]) => key));
  return settings.flatMap(([key, value]): ImportOutcome | ImportOutcome[] => {
    const entry = `${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`;
    if (key === "secret_protection.deny_paths") return deniedPath(entry, value, project);
    const switchedOn = CAPABILITIES.filter(({ name, levels }) => {
      const own = `safety.overrides.${name}`;
      return overridden.has(own)
        ? key === own && value === true
        : key === "safety.level" && levels.includes(`${value}`);
    });
    if (switchedOn.length > 0) return switchedOn.map(({ guard }) => guardSetting(entry, guard, project));
    if (key.startsWith("audit.")) return { entry, note: "(audit …) sets how may-i logs" };
    if (value === "on") return { entry, decision: "deny", note: "may-i has other guards: `may-i guards` lists them" };
    const loosens = value === "off" || value === false || /\.(allow_paths|worktree_mode)$/.test(key);
    if (loosens) return { entry, decision: "allow", note: "an import lifts no guard: see `may-i guards`" };
    return { entry, note: "may-i has no such setting" };
  });
}

function guardSetting(entry: string, guard: string, project: string | undefined): ImportOutcome {
  const form = `(guard ${quoteString(guard)} :deny)`;
  if (project) return { entry, decision: "deny", note: `a guard is set for all projects: add ${form} to your policy` };
  return { entry, decision: "deny", form, note: `switches on the guard ${guard}` };
}

/** The path is literal, and covers all below it. A relative one starts from the project. */
function deniedPath(entry: string, value: unknown, project: string | undefined): ImportOutcome {
  const skip = (note: string): ImportOutcome => ({ entry, decision: "deny", note });
  if (typeof value !== "string" || value.trim() === "") return skip("it is not a path");
  if (UNDECODED.test(value)) return skip(NOT_UTF8);
  const path = value
    .trim()
    .replace(/^\$(HOME|\{HOME\})(?=\/|$)/, "~")
    .replaceAll("\\", "/")
    .replace(/\/+$/, "");
  if (path === "" || path === "~") return skip("it covers the whole home directory");
  if (path.split("/").includes("..")) return skip("write it without ..");
  const glob = (/^(\/|~\/|\.(\/|$)|\w:\/)/.test(path) ? path : `./${path}`).replace(/[*?[\]{}()|]/g, "\\$&");
  const answer = importedAnswer({ decision: "deny", reason: `Imported from cc-safety-net: ${value}` }, project, [
    OUTSIDE_SCRIPTS,
  ]);
  return { entry, decision: "deny", form: `(path (glob ${quoteString(glob)} ${quoteString(`${glob}/**`)}) ${answer})` };
}

const HONOURED = /^(CC_)?SAFETY_NET_(STRICT|PARANOID(_RM|_INTERPRETERS)?)$|^CC_SAFETY_NET_LEVEL$/;

/** Says what becomes of each of its environment variables. None needs a rule. */
export function safetyNetVariables(env: Readonly<Record<string, string | undefined>>): ImportOutcome[] {
  return Object.keys(env)
    .filter((name) => /^(CC_)?SAFETY_NET_/.test(name) && name !== "CC_SAFETY_NET_HOME" && env[name])
    .sort()
    .map((name) => ({
      entry: `${name}=${env[name]}`,
      note: HONOURED.test(name) ? "may-i reads this variable itself, so keep it set" : "may-i has no such setting",
    }));
}
