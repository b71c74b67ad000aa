// What a replay has found so far, in memory that does not grow with the transcripts, and how it is shown.

import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import { stops, type Verdict } from "../../judge/model/verdict.ts";
import { builtInTable } from "../../system/install/installation.ts";
import { Causes, type Judge, type PromptCause } from "../common/causes.ts";
import { type ExtraSaving, ExtraSavings, savingLines } from "../common/extra-savings.ts";
import {
  type Counts,
  counted,
  countLines,
  grouped,
  noCounts,
  type Ranked,
  rankingLines,
  totalOf,
} from "../common/figures.ts";
import { COLOURS, type Label, labelOf, type Paint } from "../common/paint.ts";

/** Calls of one kind, with the first few as examples. */
interface Kind {
  readonly decision: Label;
  /** For a change, the decision under the user's own policy. */
  readonly was?: Label;
  readonly reason: string;
  readonly guard?: string;
  readonly examples: string[];
  count: number;
}

/** Also what `--json` prints. */
export interface ReplaySummary {
  readonly calls: number;
  readonly decisions: Counts;
  readonly stopped: readonly Kind[];
  readonly proposals: readonly PromptCause[];
  readonly extras: readonly ExtraSaving[];
  readonly against?: { readonly decisions: Counts; readonly changed: number; readonly changes: readonly Kind[] };
}

const EXAMPLES = 3;
const PROPOSALS = 10;
const KINDS_SHOWN = 12;
const KINDS_KEPT = 1000;

const shown = (text: string, max: number): string => oneLine(redact(text.slice(0, 2000)), max);

const ORDER: readonly Label[] = ["deny", "ask", "unmatched", "allow"];

class Kinds {
  total = 0;
  private readonly kinds = new Map<string, Kind>();

  add(example: string, verdict: Verdict, was?: Label): void {
    this.total++;
    const { guard, rule, source, reason } = verdict;
    const decision = labelOf(verdict);
    const origin = source === "error" ? reason.slice(0, 20) : source;
    const cause = guard ?? (rule ? `${rule.file}:${rule.line}` : origin);
    const key = `${was} ${decision} ${cause}`;
    const kind = this.kinds.get(key) ?? { decision, was, reason: shown(reason, 160), guard, examples: [], count: 0 };
    if (this.kinds.size < KINDS_KEPT) this.kinds.set(key, kind);
    kind.count++;
    const text = kind.examples.length < EXAMPLES && shown(example, 100);
    if (text && !kind.examples.includes(text)) kind.examples.push(text);
  }

  /** The strictest first, then the commonest. */
  sorted(): Kind[] {
    const rank = (kind: Kind): number => ORDER.indexOf(kind.decision);
    return [...this.kinds.values()].sort((a, b) => rank(a) - rank(b) || b.count - a.count);
  }
}

export class ReplayFindings {
  private readonly decisions = noCounts();
  private readonly otherDecisions = noCounts();
  private readonly stopped = new Kinds();
  private readonly changes = new Kinds();
  private readonly extras = new ExtraSavings();
  private readonly causes = new Causes(builtInTable());

  get calls(): number {
    return totalOf(this.decisions);
  }

  /** `other` is the verdict under the policy given with `--against`. */
  add(command: string, verdict: Verdict, other?: Verdict): void {
    const label = labelOf(verdict);
    this.decisions[label]++;
    if (stops(verdict)) this.stopped.add(verdict.part ?? command, verdict);
    else this.causes.add(verdict);
    this.extras.add(verdict);
    if (!other) return;
    this.otherDecisions[labelOf(other)]++;
    if (labelOf(other) !== label) this.changes.add(other.part ?? verdict.part ?? command, other, label);
  }

  summary(judge: Judge, compared: boolean): ReplaySummary {
    const against = { decisions: this.otherDecisions, changed: this.changes.total, changes: this.changes.sorted() };
    return {
      calls: this.calls,
      decisions: this.decisions,
      stopped: this.stopped.sorted(),
      proposals: this.causes.proposals(PROPOSALS, judge),
      extras: this.extras.ranked(),
      against: compared ? against : undefined,
    };
  }
}

function kindLines(heading: string, kinds: readonly Kind[], paint: Paint): string[] {
  const lines = kinds.slice(0, KINDS_SHOWN).flatMap(({ count, decision, was, reason, guard, examples }) => {
    const outcome = [was, decision].flatMap((label) => (label ? [paint(COLOURS[label], label)] : [])).join(" → ");
    return [
      `${grouped(count).padStart(9)}  ${outcome}: ${reason}${guard ? paint("dim", ` [${guard}]`) : ""}`,
      ...examples.map((example) => `${" ".repeat(13)}${paint("dim", example)}`),
    ];
  });
  const rest = kinds.length - KINDS_SHOWN;
  if (rest > 0) lines.push(paint("dim", `${" ".repeat(11)}and ${counted(rest, "more kind")}; --json lists them all`));
  return lines.length > 0 ? ["", paint("bold", heading), ...lines] : [];
}

export function summaryLines(
  { decisions, stopped, proposals, extras, against }: ReplaySummary,
  paint: Paint,
): string[] {
  if (against) {
    const { changed, changes } = against;
    return [
      ...["", paint("bold", "With your policy"), ...countLines(decisions, paint)],
      ...["", paint("bold", "With the other policy"), ...countLines(against.decisions, paint)],
      ...kindLines(`${counted(changed, "verdict")} would change`, changes, paint),
      ...(changed === 0 ? ["", "No verdict would change."] : []),
    ];
  }
  const rules = proposals.map(({ saves, allow = "" }): Ranked => [saves, allow, ""]);
  return [
    ...countLines(decisions, paint),
    ...kindLines("Would have been stopped", stopped, paint),
    ...savingLines(extras, paint),
    ...rankingLines("Rules that would save the most prompts", rules, paint),
  ];
}
