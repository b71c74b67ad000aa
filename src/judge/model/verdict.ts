// What the judge answers. These are also the fields of `may-i eval --json`, so they only ever grow.

import type { Decision } from "../../base/decision.ts";

/** Who decided. An unmatched action is reported as an ask from "unmatched". */
export type Origin = "guard" | "grant" | "user" | "project" | "default" | "unmatched" | "error";

/** What the defaults take an action to be. The permission mode says which are approved. */
export const ACTIVITIES = ["read", "work", "edit"] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** read < work < edit. */
export const weightOf = (activity: Activity = "read"): number => ACTIVITIES.indexOf(activity);

export interface Ruling {
  readonly decision: Decision;
  readonly source: Origin;
  /** One line. */
  readonly reason: string;
  readonly rule?: { readonly file: string; readonly line: number };
  readonly guard?: string;
  /** A safer way, in words and as a command. */
  readonly advice?: { readonly text: string; readonly command?: string };
  readonly activity?: Activity;
  /** The extra that approved it. */
  readonly extra?: string;
}

/** One action, with the strictest ruling on it and on the steps inside it. */
export interface Step extends Ruling {
  readonly kind: "call" | "file" | "variable" | "task" | "code" | "tool";
  /** For people: unknown stretches show as "…". */
  readonly text: string;
  /** Offsets into the command, for actions written there. */
  readonly span?: readonly [number, number];
  /** The program, path, variable, task or tool. */
  readonly name?: string;
  /** The ruling is that of a step inside. */
  readonly inherited?: true;
  /** Those that this step adds for the steps inside it. */
  readonly facts?: Readonly<Record<string, readonly string[]>>;
  readonly steps?: readonly Step[];
}

export interface Verdict extends Ruling {
  /** The text of the step at fault, unless all is allowed. */
  readonly part?: string;
  /** The extras that are off, and that would together approve all of it. */
  readonly needsExtras?: readonly string[];
  readonly trace: readonly Step[];
}

/** From the mildest to the strictest. Of two asks or two denials, a guard's is the one to report. */
const SEVERITIES = ["allow", "unmatched", "error", "ask", "guard's ask", "deny", "guard's deny"] as const;

function severityOf({ decision, source }: Ruling): (typeof SEVERITIES)[number] {
  if (decision === "allow") return "allow";
  if (source === "unmatched") return "unmatched";
  if (decision === "deny") return source === "guard" ? "guard's deny" : "deny";
  if (source === "error") return "error";
  return source === "guard" ? "guard's ask" : "ask";
}

/** A number that is greater for the stricter ruling, and 0 for any allow. */
export const strictness = (ruling: Ruling): number => SEVERITIES.indexOf(severityOf(ruling));

/** From the least to the most worth reporting: a person's approval, else the default that approves most. */
const APPROVALS = ["does nothing", "read", "work", "edit", "extra", "person's"] as const;

function approvalOf({ source, activity = "read", rule, extra }: Ruling): (typeof APPROVALS)[number] {
  if (source !== "default") return "person's";
  if (extra) return "extra";
  return rule ? activity : "does nothing";
}

function outranks(a: Ruling, b: Ruling): boolean {
  if (a.decision !== "allow" || b.decision !== "allow") return strictness(a) > strictness(b);
  return APPROVALS.indexOf(approvalOf(a)) > APPROVALS.indexOf(approvalOf(b));
}

/** The ruling that stands for them all: the first of the strictest. Undefined if there is none. */
export function strictest<T extends Ruling>(rulings: readonly T[]): T | undefined {
  let best: T | undefined;
  for (const ruling of rulings) if (!best || outranks(ruling, best)) best = ruling;
  return best;
}

/** Whether it holds even when the host's permissions are bypassed. */
export const stops = (ruling: Pick<Ruling, "decision" | "source">): boolean =>
  ruling.decision === "deny" || (ruling.decision === "ask" && ruling.source !== "unmatched");

/** The steps that are not allowed on their own account, outermost first. */
export const faults = (steps: readonly Step[]): Step[] =>
  steps.flatMap((step) =>
    step.decision === "allow" ? [] : [...(step.inherited ? [] : [step]), ...faults(step.steps ?? [])],
  );

/** The extras that approved some of the steps, at any depth. */
export const extrasIn = (steps: readonly Step[]): string[] => [
  ...new Set(steps.flatMap(({ extra, steps: inner = [] }) => [...(extra ? [extra] : []), ...extrasIn(inner)])),
];
