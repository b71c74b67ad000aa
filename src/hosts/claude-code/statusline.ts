// One line for Claude Code's status line. It is drawn after every message, so it lives in the hook's small bundle.

import { fstatSync } from "node:fs";
import { type Fields, fieldsOf } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import { openEngine } from "../../system/engine.ts";
import { currentFolder } from "../../system/io/disk.ts";
import type { Environment } from "../../system/io/locations.ts";
import { readInput } from "../../system/io/streams.ts";
import { type Tally, tallyOf } from "../../system/log/tally.ts";
import { logFile } from "../../system/log/write.ts";
import { settingsFiles } from "../../system/machine/host-settings.ts";

const MAX_INPUT = 1024 * 1024;

export interface SessionStatus extends Partial<Tally> {
  /** `off` is when Claude Code's settings disable the plugin. */
  readonly state: "on" | "off" | "broken";
}

const textIn = (value: unknown): string | undefined => (typeof value === "string" && value !== "" ? value : undefined);

/** What the host says of the session on stdin. Empty on a terminal, or if it is not a JSON object. */
export const statusInput = (): Fields =>
  fieldsOf(attempt(() => !fstatSync(0).isCharacterDevice() && JSON.parse(String(readInput(MAX_INPUT)))));

function isDisabled(env: Environment, project: string): boolean {
  const plugins = settingsFiles(env, [project]).flatMap(({ settings }) =>
    Object.entries(fieldsOf(settings?.enabledPlugins)).filter(([name]) => name.startsWith("may-i@")),
  );
  return plugins.length > 0 && [...new Map(plugins).values()].every((isOn) => isOn === false);
}

/** A count is left out if the log does not keep such calls. */
export function sessionStatus(env: Environment, input: Fields, config?: string, usualSession?: string): SessionStatus {
  const session = textIn(input.session_id) ?? usualSession ?? textIn(env.CLAUDE_CODE_SESSION_ID);
  const cwd = textIn(input.cwd) ?? currentFolder();
  const project = textIn(fieldsOf(input.workspace).project_dir);
  if (isDisabled(env, project ?? cwd)) return { state: "off" };
  const { policy, settings } = openEngine({ env, cwd, project, config, session });
  if (policy.broken) return { state: "broken" };
  const { threshold } = settings.audit;
  const log = logFile(env, settings.audit);
  if (!log || threshold === "off") return { state: "on" };
  const { approved, asked, blocked } = tallyOf(env, log, session);
  return { state: "on", ...(threshold === "all" && { approved }), ...(threshold !== "deny" && { asked }), blocked };
}

export function statusText({ state, ...counts }: SessionStatus): string {
  if (state === "off") return "may-i: off, since its plugin is disabled";
  if (state === "broken") return "may-i: the policy has an error, so nothing is approved. Type /may-i check";
  const parts = Object.entries(counts).map(([name, count]) => `${count} ${name}`);
  return `may-i: ${parts.join(" · ") || "on"}`;
}

/** Never throws, because the host shows nothing for a command that fails. */
export function statusLine(env: Environment): string {
  try {
    return statusText(sessionStatus(env, statusInput()));
  } catch (error) {
    return `may-i failed: ${oneLine(redact(error instanceof Error ? error.message : String(error)), 100)}`;
  }
}
