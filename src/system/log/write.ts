// Writes the decision log. It runs in every hook, so it loads little, and no failure here reaches the caller.

import { type Fields, fieldsOf } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import type { Audit } from "../../policy/settings.ts";
import { hookRunOf } from "../io/hook-run.ts";
import { type Environment, homeOf, stateFolder } from "../io/locations.ts";
import { append } from "./journal.ts";
import { filesOf, linesBackward, parseLine } from "./lines.ts";
import { decisionRecord, type Judged, type LoggedCall, type LogRecord, promptRecord, ranRecord } from "./record.ts";

/** The file being written. Undefined without a home. */
export function logFile(env: Environment, { file }: Audit): string | undefined {
  if (file && !file.startsWith("~/")) return file;
  const folder = file ? homeOf(env) : stateFolder(env);
  return folder && `${folder}/${file ? file.slice(2) : "log/decisions.jsonl"}`;
}

/** The fields that tell one call's record from another's. */
const keyOf = ({ type, session, agent, id, tool, cwd, command }: Fields): string =>
  JSON.stringify([type, session, agent, id, tool, cwd, command]);

/** Parallel hooks write slightly out of order. */
const DISORDER_MS = 5000;

/** Whether a resident wrote this record before it failed to answer. */
function isLoggedAlready(env: Environment, file: string, record: () => LogRecord): boolean {
  const { isRepeat, began = 0 } = hookRunOf(env) ?? {};
  if (!isRepeat) return false;
  const key = keyOf({ ...record() });
  for (const opened of filesOf(file, "newest", began)) {
    for (const line of linesBackward(opened)) {
      const logged = fieldsOf(parseLine(line));
      const time = Date.parse(String(logged.time));
      if (time < began - DISORDER_MS) return false;
      if (time >= began && keyOf(logged) === key) return true;
    }
  }
  return false;
}

/** Whether this is a repeat of a call whose decision is in the log. Never throws. */
export function isDecisionLogged(env: Environment, audit: Audit, judged: Judged): boolean {
  const file = logFile(env, audit);
  return !!file && !!attempt(() => isLoggedAlready(env, file, () => decisionRecord(judged)));
}

function write(env: Environment, audit: Audit, record: () => LogRecord): boolean {
  try {
    const file = logFile(env, audit);
    if (file && !isLoggedAlready(env, file, record)) append(file, audit.keepDays, record());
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
