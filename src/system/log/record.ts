// The lines of the decision log. People keep and ship them, so fields are only ever added; see docs/activity.md.

import { REDACTED, redact, secretSpans } from "../../base/secrets/redact.ts";
import type { Ruling, Step, Verdict } from "../../judge/model/verdict.ts";

export const VERSION = 1;

/** A call of a tool, as the host describes it. */
export interface LoggedCall {
  readonly session?: string;
  /** The subagent's id. Absent for the main agent. */
  readonly agent?: string;
  readonly tool: string;
  /** For a tool other than the shell, what it acts on: a path, a URL. */
  readonly command: string;
}

/** A call and its verdict, as the hook has them: whole and unredacted. */
export interface Judged extends LoggedCall {
  /** The host, as in the fact `:client/codex`. Absent for Claude Code. */
  readonly client?: string;
  readonly agentType?: string;
  /** The host's tool-use id. */
  readonly id?: string;
  readonly cwd: string;
  readonly project?: string;
  /** The host's permission mode. */
  readonly mode?: string;
  /** Those of the trace, unless given. */
  readonly programs?: readonly string[];
  readonly verdict: Verdict;
  /** How long the decision took. */
  readonly ms: number;
}

interface Line<Type extends string> {
  readonly v: typeof VERSION;
  readonly type: Type;
  /** ISO 8601, in UTC. */
  readonly time: string;
}

export interface DecisionRecord extends Line<"decision">, Judged {
  readonly programs: readonly string[];
  /** Secrets were taken out of the command, so it is not the one that was judged. */
  readonly redacted?: true;
  /** The command lost its end. */
  readonly clipped?: true;
  /** The trace lost steps, allowed ones first. */
  readonly traceClipped?: true;
}

/** The user was prompted. The host gives no id here, so the start of the command stands in for one. */
export interface PromptRecord extends Line<"prompt">, LoggedCall {}

/** The call with this id ran, whether or not it succeeded. */
export interface RanRecord extends Line<"ran"> {
  readonly session?: string;
  readonly id: string;
}

export type LogRecord = DecisionRecord | PromptRecord | RanRecord;

/** A decision with what became of it. */
export interface LogEntry extends DecisionRecord {
  prompted: boolean;
  /** It was prompted for and then ran. */
  approved: boolean;
  /** With or without a prompt. */
  ran?: true;
}

const MAX = { command: 8000, text: 400, name: 1000, steps: 60, programs: 50, facts: 8, secrets: 20 };

export const PROMPT_KEY_LENGTH = 200;

/** Looks this far past a cut, so that a secret which straddles it is still recognised. */
const OVERHANG = 1000;

function cut(text: string, max: number): string {
  if (text.length <= max) return text;
  const splitsPair = (text.charCodeAt(max - 1) & 0xfc00) === 0xd800;
  return `${text.slice(0, splitsPair ? max - 1 : max)}…`;
}

/** Redacts and cuts a command, and offers the same for texts that derive from it. */
function scrubber(command: string) {
  const spans = secretSpans(command.slice(0, MAX.command + OVERHANG));
  // In `TOKEN=abc; curl "x/$TOKEN"` the trace has the value where nothing marks it as a secret.
  const known = spans
    .slice(0, MAX.secrets)
    .map((span) => command.slice(...span))
    .filter((secret) => secret.length >= 5)
    .sort((a, b) => b.length - a.length);
  // A verdict repeats its texts from step to step.
  const done = new Map<string, string>();
  function scrub(text: string): string {
    let result = done.get(text);
    if (result !== undefined) return result;
    result = text.slice(0, MAX.text + OVERHANG);
    for (const secret of known) result = result.replaceAll(secret, REDACTED);
    result = redact(cut(result, MAX.text), secretSpans(result));
    done.set(text, result);
    return result;
  }
  const kept = cut(command, MAX.command);
  const stored = redact(kept, spans);
  return { stored, redacted: stored !== kept, clipped: kept !== command, scrub };
}

type Scrub = (text: string) => string;

function storedRuling({ decision, source, reason, rule, guard, advice, activity }: Ruling, scrub: Scrub): Ruling {
  const safer = advice && { text: scrub(advice.text), command: advice.command && scrub(advice.command) };
  return { decision, source, reason: scrub(reason), rule, guard, advice: safer, activity };
}

const storedFacts = (facts: NonNullable<Step["facts"]>, scrub: Scrub): Step["facts"] =>
  Object.fromEntries(
    Object.entries(facts)
      .slice(0, MAX.facts)
      .map(([key, values]) => [key, values.slice(0, MAX.facts).map(scrub)]),
  );

function storedTrace(verdict: Verdict, scrub: Scrub, keepSpans: boolean): { trace: Step[]; lost: boolean } {
  let room = MAX.steps;
  let lost = false;
  // The further a long trace goes, the more a step must matter, so the one that decided always finds room.
  const reserve = (step: Step): number => {
    if (step.decision === "allow") return MAX.steps / 2;
    return step.decision === verdict.decision && step.source === verdict.source ? 0 : MAX.steps / 4;
  };
  function keep(steps: readonly Step[]): Step[] {
    const kept: Step[] = [];
    for (const step of steps) {
      if (room <= reserve(step)) {
        lost = true;
        continue;
      }
      room--;
      kept.push({
        kind: step.kind,
        text: scrub(step.text),
        name: step.name && scrub(step.name),
        span: keepSpans ? step.span : undefined,
        ...storedRuling(step, scrub),
        inherited: step.inherited,
        facts: step.facts && storedFacts(step.facts, scrub),
        steps: step.steps?.length ? keep(step.steps) : undefined,
      });
    }
    return kept;
  }
  const trace = keep(verdict.trace);
  return { trace, lost };
}

/** The program of every call in a trace, wrappers included, with repeats. */
export const programsOf = (steps: readonly Step[]): string[] =>
  steps.flatMap((step) => [...(step.kind === "call" && step.name ? [step.name] : []), ...programsOf(step.steps ?? [])]);

/** `toISOString`, without the 0.7 ms that Node spends on loading time zones for it. */
function isoTime(date: Date): string {
  const pad = (part: number, width = 2): string => String(part).padStart(width, "0");
  const day = `${pad(date.getUTCFullYear(), 4)}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`;
  const clock = `${pad(date.getUTCHours())}:${pad(date.getUTCMinutes())}:${pad(date.getUTCSeconds())}`;
  return `${day}T${clock}.${pad(date.getUTCMilliseconds(), 3)}Z`;
}

const name = (text: string | undefined): string | undefined => text && cut(text, MAX.name);

/** What may be stored or sent of a decision: redacted, and of bounded size. */
export function decisionRecord(judged: Judged, time: Date = new Date()): DecisionRecord {
  const { verdict } = judged;
  const { stored, redacted, clipped, scrub } = scrubber(judged.command);
  const { trace, lost } = storedTrace(verdict, scrub, !redacted && !clipped);
  return {
    v: VERSION,
    type: "decision",
    time: isoTime(time),
    client: judged.client,
    session: name(judged.session),
    agent: name(judged.agent),
    agentType: name(judged.agentType),
    tool: cut(judged.tool, MAX.name),
    id: name(judged.id),
    cwd: cut(judged.cwd, MAX.name),
    project: name(judged.project),
    mode: name(judged.mode),
    command: stored,
    redacted: redacted || undefined,
    clipped: clipped || undefined,
    programs: [...new Set(judged.programs ?? programsOf(verdict.trace))].slice(0, MAX.programs).map(scrub),
    verdict: { ...storedRuling(verdict, scrub), part: verdict.part && scrub(verdict.part), trace },
    traceClipped: lost || undefined,
    ms: Math.round(judged.ms * 100) / 100,
  };
}

export const promptRecord = (call: LoggedCall): PromptRecord => ({
  v: VERSION,
  type: "prompt",
  time: isoTime(new Date()),
  session: name(call.session),
  agent: name(call.agent),
  tool: cut(call.tool, MAX.name),
  command: scrubber(call.command).stored.slice(0, PROMPT_KEY_LENGTH),
});

export const ranRecord = (call: Pick<RanRecord, "session" | "id">): RanRecord => ({
  v: VERSION,
  type: "ran",
  time: isoTime(new Date()),
  session: name(call.session),
  id: cut(call.id, MAX.name),
});
