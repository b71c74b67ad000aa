// SessionStart: tells the agent how to work with may-i, greets a new user, and names what needs attention.

import { baseName } from "../../../base/paths.ts";
import { redact } from "../../../base/secrets/redact.ts";
import { oneLine } from "../../../base/text/printable.ts";
import { PROJECT_POLICY } from "../../../system/io/locations.ts";
import { writeStarter } from "../../../system/policy/starter.ts";
import { isFirstGreeting } from "../../../system/state/announcements.ts";
import type { HookEvent, Reply } from "../event.ts";

const CONTEXT = [
  "The may-i plugin judges each shell command before it runs: allow, ask or deny. Plain commands with literal arguments are approved most often.",
  "If it denies one, follow the advice in the denial. Never work around a denial with another command, script or tool.",
  "`may-i why` explains the last block, and `may-i eval 'COMMAND'` tries a command without running it.",
  "If a command of yours destroys work, say so at once, and offer /may-i undo.",
  "Only the user can loosen the policy, by typing /may-i allow. The skill may-i:policy shows how to propose a change.",
].join("\n");

const GREETING = [
  "may-i is on: it approves harmless commands, stops dangerous ones, and saves files so that /may-i undo can bring them back.",
  "Try /may-i replay to see what it would have done in your past sessions.",
].join("\n");

/** Nobody would read it in a session that a script runs. */
const greeting = ({ env, engine }: HookEvent): string[] =>
  env.CLAUDE_CODE_SESSION_ATTENDED !== "0" && !engine.policy.broken && isFirstGreeting(env) ? [GREETING] : [];

function attention({ engine }: HookEvent): string[] {
  const { broken, project, trusted } = engine.policy;
  const file = oneLine(baseName(engine.projectPolicy ?? PROJECT_POLICY), 100);
  const folders = oneLine(engine.untrustedFolders().join(", "), 300);
  const lines = [
    broken && `may-i allows nothing until this is fixed: ${redact(broken)}. /may-i check has the details.`,
    project &&
      !trusted &&
      `may-i: this project's ${file} is not trusted, so it only asks and denies. /may-i trust shows and trusts it.`,
    folders && `may-i: this project's settings add ${folders}, which counts as outside the project until /may-i trust.`,
  ];
  return lines.filter((line) => typeof line === "string" && line !== "") as string[];
}

export function sessionStart(event: HookEvent): Reply {
  if (!event.config) writeStarter(event.env);
  // Compacting loses the agent's context, but the user has already been told.
  const lines = event.payload.source === "compact" ? [] : [...greeting(event), ...attention(event)];
  return {
    ...(lines.length > 0 && { systemMessage: lines.join("\n") }),
    hookSpecificOutput: { hookEventName: "SessionStart", additionalContext: CONTEXT },
  };
}
