// What the user and the agent are told about a verdict.

import { oneLine } from "../base/text/printable.ts";
import type { Ruling } from "../judge/model/verdict.ts";
import { decisionRecord, type Judged } from "../system/log/record.ts";

const sentence = (text: string): string => oneLine(text, 500).replace(/(?<![.?!…:])$/, ".");

function deciderOf({ source, guard, rule }: Ruling): string | undefined {
  if (guard) return `the guard "${guard}"`;
  const owner = source === "project" ? "the project's rule" : source === "user" ? "the user's rule" : "the rule";
  return rule && `${owner} at ${oneLine(rule.file, 300)}:${rule.line}`;
}

/** For an ask or a denial. The user sees all of an ask, but only the first line of a denial. */
export function explain(judged: Judged, why = "/may-i why"): string {
  // The log's record is the verdict with its secrets taken out.
  const { verdict, command } = decisionRecord(judged);
  const { part = command, reason, advice } = verdict;
  const decider = deciderOf(verdict);
  const safer = advice && `${sentence(advice.text)}${advice.command ? ` \`${oneLine(advice.command, 200)}\`` : ""}`;
  const lines =
    verdict.decision === "deny"
      ? [
          `may-i stopped \`${oneLine(part, 80)}\`: ${sentence(reason)}`,
          `Nothing in this call ran. The part at fault: ${oneLine(part, 400)}`,
          decider && `Decided by ${decider}.`,
          safer && `Instead: ${safer}`,
          "Do not work around this with another command, script or tool. If it is really needed, tell the user why; " +
            `${why} shows them how to permit it.`,
        ]
      : [
          `may-i: ${sentence(reason)}`,
          part !== command && part !== reason && `Part: ${oneLine(part, 200)}`,
          decider && `Asked by ${decider}.`,
          safer && `Safer: ${safer}`,
        ];
  return lines.filter(Boolean).join("\n");
}
