// Writes the decision log. It runs in every hook, so it loads little, and no failure here reaches the caller.

import type { Audit } from "../../policy/settings.ts";
import { type Environment, homeOf, stateFolder } from "../io/locations.ts";
import { append } from "./journal.ts";
import { decisionRecord, type Judged, type LoggedCall, type LogRecord, promptRecord, ranRecord } from "./record.ts";

/** The file being written. Undefined without a home. */
export function logFile(env: Environment, { file }: Audit): string | undefined {
  if (file && !file.startsWith("~/")) return file;
  const folder = file ? homeOf(env) : stateFolder(env);
  return folder && `${folder}/${file ? file.slice(2) : "log/decisions.jsonl"}`;
}

function write(env: Environment, audit: Audit, record: () => LogRecord): boolean {
  try {
    const file = logFile(env, audit);
    if (file) append(file, audit.keepDays, record());
    return file !== undefined;
  } catch {
    return false;
  }
}

const keepsAsks = ({ threshold }: Audit): boolean => threshold === "all" || threshold === "ask";

/** Redacts and logs a decision that reaches the threshold. Like the two below, it returns whether it wrote. */
export function logDecision(env: Environment, audit: Audit, judged: Judged): boolean {
  const kept = { allow: audit.threshold === "all", ask: keepsAsks(audit), deny: audit.threshold !== "off" };
  return kept[judged.verdict.decision] && write(env, audit, () => decisionRecord(judged));
}

/** The host is showing the user a prompt for this call, which must be described as it was to `logDecision`. */
export const logPrompt = (env: Environment, audit: Audit, call: LoggedCall): boolean =>
  keepsAsks(audit) && write(env, audit, () => promptRecord(call));

/** The call with this tool-use id has run. */
export const logRan = (env: Environment, audit: Audit, call: { session?: string; id: string }): boolean =>
  keepsAsks(audit) && write(env, audit, () => ranRecord(call));
