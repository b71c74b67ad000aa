// Ranks what keeps calls from being allowed, and proposes the `/may-i allow` lines that would save the most prompts.

import { REDACTED, redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import { ONE_OFF } from "../../grants/calls.ts";
import { everydayHead } from "../../grants/everyday.ts";
import { wideCommandBy } from "../../grants/offer.ts";
import { faults, type Ruling, type Step, stops, type Verdict } from "../../judge/model/verdict.ts";
import type { Table } from "../../policy/table.ts";
import type { LogEntry } from "../../system/log/record.ts";

export interface PromptCause {
  /** A program with its subcommand, or else a step's text. Like `reason` and `allow`, redacted and printable. */
  readonly name: string;
  /** The calls that it kept from being approved. */
  readonly count: number;
  /** Those of them that the user then approved. */
  readonly approved: number;
  readonly reason: string;
  readonly guard?: string;
  /** The line to type. Only for what no guard or rule has an opinion on. */
  readonly allow?: string;
  /** The calls that this line alone would have let through. */
  readonly saves: number;
}

/** The ruling on a command now, which may differ from the one that was logged. */
export type Judge = (command: string) => Ruling;

const MAX = { name: 60, line: 160, reason: 160, groups: 4000, examples: 20, shapes: 4000 };

/** Whether the text can be typed back as the command that it was. */
const isExact = (text: string): boolean =>
  text.length <= MAX.line && !text.includes("…") && !text.includes(REDACTED) && oneLine(text, MAX.line) === text;

interface Group {
  readonly name: string;
  readonly reason: string;
  readonly guard?: string;
  count: number;
  approved: number;
  /** For each command that could be allowed, the calls that it alone kept from being approved. */
  readonly candidates: Map<string, number>;
}

const WIDE = "--wide ";

/** The words without what only names or describes, so that calls which one wide grant treats alike are one text. */
const shapeOf = (words: readonly string[]): string =>
  words
    .map((word) => (/'.* /.test(word) ? word.replace(/'.*/, "'some text'") : word.replaceAll("…", '"$WORD"')))
    .join(" ")
    .replace(/(?<= )\d+(?= |$)/g, "1234");

interface Description {
  readonly key: string;
  readonly name: string;
  /** What could follow `allow`, the narrowest first. */
  readonly candidates: readonly string[];
}

function describe(step: Step, builtIn: Table, widen: (shape: string) => string | undefined): Description {
  const text = redact(step.text.slice(0, 4 * MAX.line));
  const isCall = step.kind === "call";
  const words = text.match(/(?:'[^']*(?:'|$)|\\.|[^ '\\])+/g) ?? [];
  const { head, covers } = everydayHead(builtIn, words);
  const other = step.kind === "tool" && step.name ? redact(step.name) : text;
  const name = isCall ? head : other;
  const command = covers ? head : text;
  const key = `${step.source} ${step.guard} ${name}`;
  if (!isCall || step.source !== "unmatched") return { key, name, candidates: [] };
  const isLasting = isExact(command) && (covers || !words.some((word) => ONE_OFF.test(word)));
  const wide = covers ? undefined : widen(shapeOf(words));
  const isWide = wide !== undefined && isExact(wide) && !/1234|some text/.test(wide);
  return { key, name, candidates: [...(isLasting ? [command] : []), ...(isWide ? [WIDE + wide] : [])] };
}

/** An unmatched file tool is nearly always one that the host allows without a word. */
export const countsAsPrompt = ({ verdict, prompted, programs }: LogEntry): boolean =>
  prompted || (verdict.decision === "ask" && (stops(verdict) || programs.length > 0));

export class Causes {
  private readonly groups = new Map<string, Group>();
  private readonly builtIn: Table;
  private readonly shapes = new Map<string, string | undefined>();

  constructor(builtIn: Table) {
    this.builtIn = builtIn;
  }

  /** Past so many shapes, the rarer ones go without a wide grant, so that a long history takes no longer for them. */
  private widen(shape: string): string | undefined {
    if (!this.shapes.has(shape) && this.shapes.size < MAX.shapes)
      this.shapes.set(shape, wideCommandBy(this.builtIn)(shape));
    return this.shapes.get(shape);
  }

  /** Counts a call once for each of its causes. */
  add(verdict: Verdict, approved = false): void {
    if (verdict.decision === "allow") return;
    const found = faults(verdict.trace).filter((step) => step.decision === verdict.decision);
    const steps: Step[] = found.length > 0 ? found : [{ ...verdict, kind: "code", text: verdict.reason }];
    const described = steps.map((step) => ({ step, ...describe(step, this.builtIn, (shape) => this.widen(shape)) }));
    const isEnough = (candidate: string): boolean =>
      !stops(verdict) && described.every(({ candidates }) => candidates.includes(candidate));
    for (const { step, key, name, candidates } of new Map(described.map((each) => [each.key, each])).values()) {
      const group = this.groups.get(key) ?? this.start(key, name, step);
      group.count++;
      if (approved) group.approved++;
      for (const candidate of candidates) bump(group.candidates, candidate, Number(isEnough(candidate)));
    }
  }

  /** The causes of the most calls. */
  commonest(limit: number, judge?: Judge): PromptCause[] {
    const groups = [...this.groups.values()].sort((a, b) => b.count - a.count);
    return groups.slice(0, limit).map((group) => causeOf(group, judge));
  }

  /** The causes whose `allow` line saves the most. */
  proposals(limit: number, judge?: Judge): PromptCause[] {
    const saving = [...this.groups.values()].map((group) => ({ group, saves: best(group)?.[1] ?? 0 }));
    const proposals: PromptCause[] = [];
    for (const { group, saves } of saving.sort((a, b) => b.saves - a.saves || b.group.count - a.group.count)) {
      if (saves === 0 || proposals.length === limit) break;
      const cause = causeOf(group, judge);
      if (cause.allow) proposals.push(cause);
    }
    return proposals;
  }

  private start(key: string, name: string, { reason, guard }: Step): Group {
    makeRoom(this.groups, MAX.groups, (group) => group.count);
    const texts = { name: oneLine(name, MAX.name), reason: oneLine(redact(reason), MAX.reason) };
    const group = { ...texts, guard: guard && oneLine(guard, MAX.name), count: 0, approved: 0, candidates: new Map() };
    this.groups.set(key, group);
    return group;
  }
}

/** Forgets the rarer half of a full map, so that memory does not grow with the history. */
function makeRoom<T>(map: Map<string, T>, max: number, weight: (value: T) => number): void {
  if (map.size < max) return;
  const rarest = [...map].sort(([, a], [, b]) => weight(a) - weight(b));
  for (const [key] of rarest.slice(0, max / 2)) map.delete(key);
}

function bump(counts: Map<string, number>, key: string, by: number): void {
  if (!counts.has(key)) makeRoom(counts, MAX.examples, (count) => count);
  counts.set(key, (counts.get(key) ?? 0) + by);
}

/** Of two that save as much, the narrower. */
const best = ({ candidates }: Group): [string, number] | undefined =>
  [...candidates].sort((a, b) => b[1] - a[1] || Number(a[0].startsWith(WIDE)) - Number(b[0].startsWith(WIDE)))[0];

function causeOf(group: Group, judge?: Judge): PromptCause {
  const { name, count, approved, reason, guard } = group;
  const [command, saves = 0] = best(group) ?? [];
  // Cut down to its subcommand, a harmless call may become one that a guard stops.
  const isOffered = command !== undefined && !(judge && stops(judge(command.replace(/^--wide /, ""))));
  const cause = { name, count, approved, reason, guard };
  return isOffered ? { ...cause, allow: `/may-i allow ${command}`, saves } : { ...cause, saves: 0 };
}
