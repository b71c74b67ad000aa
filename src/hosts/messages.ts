// What the user and the agent are told about a verdict.

import type { Decision } from "../base/decision.ts";
import { oneLine } from "../base/text/printable.ts";
import type { Ruling } from "../judge/model/verdict.ts";
import { builtInTable } from "../system/install/installation.ts";
import { terminalHint } from "../system/install/terminal.ts";
import type { Environment } from "../system/io/locations.ts";
import { decisionRecord, type Judged } from "../system/log/record.ts";

const sentence = (text: string): string => oneLine(text, 500).replace(/(?<![.?!…:])$/, ".");

function deciderOf({ source, guard, rule }: Ruling): string | undefined {
  if (guard) return `the guard "${guard}"`;
  const owner = source === "project" ? "the project's rule" : source === "user" ? "the user's rule" : "the rule";
  return rule && `${owner} at ${oneLine(rule.file, 300)}:${rule.line}`;
}

/** The reply before a call, as Claude Code, Codex and Copilot read it. */
export const permissionReply = (permissionDecision: Decision, permissionDecisionReason: string) => ({
  hookSpecificOutput: { hookEventName: "PreToolUse", permissionDecision, permissionDecisionReason },
});

/** Only Claude Code has the slash command. */
const worded = (text: string, { client }: Judged): string =>
  client ? text.replace(/(?<=^|\s)\/may-i /g, "may-i ") : text;

/** Nothing approves in advance what a sealed guard asks about. */
const isPermittable = ({ guard }: Ruling): boolean => guard !== undefined && !builtInTable().guard(guard)?.sealed;

function wayOut({ client }: Judged, env: Environment | undefined): string {
  if (!client) return "/may-i why shows them how to permit it.";
  return `\`may-i why\` in a terminal shows them how to permit it.${env ? terminalHint(env, false) : ""}`;
}

/** For an ask or a denial. The user sees all of an ask, but only the first line of a denial. */
export function explain(judged: Judged, env?: Environment): string {
  // The log's record is the verdict with its secrets taken out.
  const { verdict, command } = decisionRecord(judged);
  const { part = command, reason, advice } = verdict;
  const decider = deciderOf(verdict);
  const safer =
    advice && `${sentence(worded(advice.text, judged))}${advice.command ? ` \`${oneLine(advice.command, 200)}\`` : ""}`;
  const lines =
    verdict.decision === "deny"
      ? [
          `may-i stopped \`${oneLine(part, 80)}\`: ${sentence(reason)}`,
          `Nothing in this call ran. The part at fault: ${oneLine(part, 400)}`,
          decider && `Decided by ${decider}.`,
          safer && `Instead: ${safer}`,
          "Do not work around this with another command, script or tool. If it is really needed, tell the user why; " +
            wayOut(judged, env),
        ]
      : [
          `may-i: ${sentence(reason)}`,
          part !== command && part !== reason && `Part: ${oneLine(part, 200)}`,
          decider && `Asked by ${decider}.`,
          safer && `Safer: ${safer}`,
          isPermittable(verdict) &&
            worded("To stop being asked, type /may-i allow afterwards, or see /may-i why first.", judged),
        ];
  return lines.filter(Boolean).join("\n");
}

/** For a call that is refused because a host other than Claude Code did not put the ask to the user. */
export function explainLostAsk(env: Environment, judged: Judged, isPassable: boolean): string {
  const way = isPassable
    ? `run \`may-i allow --once\` in a terminal, and then have you repeat it.${terminalHint(env, false)}`
    : "do it themselves.";
  return `${explain(judged)}\nTell the user that to go on with this very call they can ${way}`;
}
