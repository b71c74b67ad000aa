// The agent can reach `/may-i` through a skill or a scheduled prompt. That is judged as running `may-i` would be.

import { oneLine } from "../base/text/printable.ts";
import type { ToolRequest } from "../judge/model/request.ts";
import { stops, type Verdict } from "../judge/model/verdict.ts";
import type { Engine } from "../system/engine.ts";

const SLASH_COMMAND = /(?<![\w./~-])\/may-i(?::may-i)?(?=\s+(\S+))/gi;

/** The verdict on the `/may-i` commands that the call carries, if it stops them. */
export function slashVerdict(engine: Engine, { tool, input, cwd, facts }: ToolRequest): Verdict | undefined {
  if (tool !== "Skill" && tool !== "CronCreate" && tool !== "ScheduleWakeup") return undefined;
  const { skill, args, prompt } = input;
  const text = tool === "Skill" ? `/${String(skill).trim().replace(/^\//, "")} ${args ?? ""}` : String(prompt);
  // Anything but a plain verb, an option for one, may be followed by any verb.
  const verbs = [...text.matchAll(SLASH_COMMAND)].map(([, verb = ""]) => (/^[a-z]+$/.test(verb) ? verb : '"$verb"'));
  if (verbs.length === 0) return undefined;
  const verdict = engine.judge({ command: [...new Set(verbs)].map((verb) => `may-i ${verb}`).join("\n"), cwd, facts });
  if (!stops(verdict)) return undefined;
  const { trace: _, part: __, ...ruling } = verdict;
  const part = oneLine(text.slice(text.search(SLASH_COMMAND)), 200);
  return { ...ruling, part, trace: [{ ...ruling, kind: "tool", name: tool, text: part }] };
}
