// Made-up decisions, and logs of them.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Ruling, Step, Verdict } from "../../src/judge/model/verdict.ts";
import { DEFAULT_AUDIT } from "../../src/policy/settings.ts";
import type { Environment } from "../../src/system/io/locations.ts";
import { decisionRecord, type Judged } from "../../src/system/log/record.ts";
import { logFile } from "../../src/system/log/write.ts";

export const RULINGS = {
  allow: { decision: "allow", source: "default", reason: "Only reads", rule: { file: "policy/files.lisp", line: 12 } },
  unmatched: { decision: "ask", source: "unmatched", reason: "No rule covers this" },
  ask: {
    decision: "ask",
    source: "guard",
    guard: "git-discard",
    reason: "Discards uncommitted changes",
    advice: { text: "Put them aside instead", command: "git stash" },
  },
  deny: { decision: "deny", source: "user", reason: "Live is read-only", rule: { file: "/config.lisp", line: 3 } },
} satisfies Record<string, Ruling>;

export type Outcome = keyof typeof RULINGS;

export const step = (text: string, outcome: Outcome, more: Partial<Step> = {}): Step => ({
  kind: "call",
  text,
  name: text.split(" ")[0],
  ...RULINGS[outcome],
  ...more,
});

export function verdict(text: string, outcome: Outcome, trace: Step[] = [step(text, outcome)]): Verdict {
  return { ...RULINGS[outcome], ...(outcome !== "allow" && { part: text }), trace };
}

export const judged = (command: string, outcome: Outcome = "allow", more: Partial<Judged> = {}): Judged => ({
  session: "session-1",
  tool: "Bash",
  cwd: "/work/shop",
  project: "/work/shop",
  mode: "default",
  command,
  verdict: verdict(command, outcome),
  ms: 2,
  ...more,
});

export interface Event extends Judged {
  /** Now unless told. */
  time?: Date;
  answer?: "approved" | "refused";
}

/** Replaces the log with these decisions, and the prompts and runs that followed. */
export function writeLog(env: Environment, events: Iterable<Event>): string {
  const lines: object[] = [];
  for (const { time, answer, ...event } of events) {
    const record = decisionRecord({ id: `call-${lines.length}`, ...event }, time);
    const { v, session, agent, tool, command, id } = record;
    lines.push(record);
    if (answer) lines.push({ v, type: "prompt", time: record.time, session, agent, tool, command });
    if (answer === "approved") lines.push({ v, type: "ran", time: record.time, session, id });
  }
  const file = logFile(env, DEFAULT_AUDIT) as string;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
  return file;
}
