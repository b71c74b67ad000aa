// Short ways to put a call to the hook and read its answer.
import { chmodSync, cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { locate } from "./path.ts";
import { jsonLines, REPOSITORY, type RunOptions, type Sandbox } from "./sandbox.ts";

export const LOG = "~/.local/state/may-i/log/decisions.jsonl";

/** The decision and its reason, as in "deny: …", or "silent". */
export function answerTo(box: Sandbox, call: string | Record<string, unknown>, given: RunOptions = {}): string {
  const output = box.hook(
    typeof call === "string" ? { tool_input: { command: call } } : call,
    given,
  )?.hookSpecificOutput;
  return output ? `${output.permissionDecision}: ${output.permissionDecisionReason}` : "silent";
}

export const decisionOn = (...args: Parameters<typeof answerTo>) => answerTo(...args).split(":")[0];

export const logOf = (box: Sandbox) => jsonLines(readFileSync(box.path(LOG), "utf8"));

/** Copies what the plugin needs to run, and returns its launcher. */
export function copyPlugin(destination: string): string {
  for (const part of ["bin", "dist", "hooks"])
    cpSync(join(REPOSITORY, part), join(destination, part), { recursive: true });
  return join(destination, "bin/may-i");
}

/** Permissions do not bind root, so root runs as `nobody`, who may read the sandbox but owns nothing in it. */
export function withoutPrivileges(box: Sandbox): RunOptions {
  if (process.getuid?.() !== 0) return {};
  chmodSync(box.root, 0o755);
  return { through: [locate("setpriv") ?? "setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] };
}

/** The event for `/may-i ARGUMENTS`, and what the user is then shown. */
export const expansion = (box: Sandbox, command_args: string, more = {}, given: RunOptions = {}) =>
  box.hook({ hook_event_name: "UserPromptExpansion", command_name: "may-i:may-i", command_args, ...more }, given);

export function slash(...args: Parameters<typeof expansion>): string {
  const { systemMessage, reason = "" } = expansion(...args) ?? {};
  return (systemMessage ?? reason).trim();
}

/** The decision and its source, as in "ask guard". */
export function verdictOn(box: Sandbox, command: string, ...flags: string[]): string {
  const { decision, source } = box.evaluate(command, ...flags);
  return `${decision} ${source}`;
}

// The launcher also looks in these, which no sandbox can hide.
export const hasSystemRuntime = ["/usr/local", "/opt/homebrew", "/opt/local", "/home/linuxbrew/.linuxbrew"].some(
  (prefix) => ["node", "bun"].some((name) => existsSync(`${prefix}/bin/${name}`)),
);
