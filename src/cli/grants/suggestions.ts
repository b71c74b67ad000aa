// Holds possible grants against the log: what one would have let through, and which would have saved the most.

import { type Draft, proposeGrant } from "../../grants/allow.ts";
import { grantText } from "../../grants/file.ts";
import { type Offer, offersFor, oneOffIn } from "../../grants/offer.ts";
import { granting, isApproved, verdictOn } from "../../grants/parts.ts";
import { type Described, type Recalled, recaller } from "../../hosts/rebuild-call.ts";
import { faults, type Step } from "../../judge/model/verdict.ts";
import type { Environment } from "../../system/io/locations.ts";
import type { LogEntry } from "../../system/log/record.ts";
import { lineFor, loggedSubject, wasHeldUp } from "./subject.ts";

/** How many different calls it judges again, and how many grants it tries. */
const MOST = { calls: 600, candidates: 200 };

/** How many decisions back to read: less where the user is waiting for something else. */
export const DEPTH = { thorough: 20_000, quick: 5000 };

/** One call, however often it was blocked or prompted. */
export interface Repeat {
  readonly entry: LogEntry;
  /** Of the programs, files, variables and tools in it. */
  readonly names: ReadonlySet<string>;
  count: number;
  approved: number;
}

export interface Suggestion {
  /** The line to type. */
  readonly allow: string;
  /** The prompts that it would have saved, by the user's answer. */
  readonly approved: number;
  readonly declined: number;
  readonly covers: readonly string[];
  readonly rule: string;
}

export type Recall = (described: Described) => Recalled;

const namesIn = (steps: readonly Step[]): string[] =>
  steps.flatMap(({ name, steps: inner = [] }) => [...(name ? [name] : []), ...namesIn(inner)]);

const namesOf = ({ verdict }: LogEntry): Set<string> =>
  new Set(namesIn(verdict.trace.filter((step) => step.decision !== "allow" || step.kind === "tool")));

const overlap = (a: ReadonlySet<string>, b: ReadonlySet<string>): boolean => [...a].some((name) => b.has(name));

/** The commonest first. Takes entries newest first. */
export function repeatsIn(
  entries: Iterable<LogEntry>,
  depth: number,
  isWanted: (entry: LogEntry, names: Set<string>) => boolean,
): Repeat[] {
  const repeats = new Map<string, Repeat>();
  let seen = 0;
  for (const entry of entries) {
    if (++seen > depth) break;
    if (entry.redacted || entry.clipped || !wasHeldUp(entry)) continue;
    const names = namesOf(entry);
    if (!isWanted(entry, names)) continue;
    const key = JSON.stringify([entry.tool, entry.command, entry.cwd]);
    const repeat = repeats.get(key) ?? { entry, names, count: 0, approved: 0 };
    repeats.set(key, repeat);
    repeat.count++;
    repeat.approved += Number(entry.approved);
  }
  return [...repeats.values()].sort((a, b) => b.count - a.count).slice(0, MOST.calls);
}

export const subjectsOf = ({ clauses }: Draft): Set<string> =>
  new Set(clauses.flatMap(({ subject }) => [subject, subject.slice(subject.lastIndexOf("/") + 1)]));

/** Those that `recall`'s policy does not approve, and that the grant would let through. */
export function repeatsSavedBy(draft: Draft, repeats: readonly Repeat[], recall: Recall): Repeat[] {
  const subjects = subjectsOf(draft);
  // A call that does not even hold the last word of a rule is not worth judging.
  const hints = draft.clauses.map(
    ({ kind, label }) => (kind === "rule" && !/TEXT|:\/\//.test(label) && /[\w.-]+(?='?$)/.exec(label)?.[0]) || "",
  );
  let grant: ReturnType<typeof granting> | undefined;
  return repeats.filter(({ entry, names }) => {
    if (!overlap(subjects, names) || !hints.some((hint) => entry.command.includes(hint))) return false;
    const scenario = recall(loggedSubject(entry));
    grant ??= granting(draft, scenario.policy.builtIn);
    return (
      isApproved(scenario, verdictOn({ ...scenario, policy: grant(scenario.policy) })) &&
      !isApproved(scenario, verdictOn(scenario))
    );
  });
}

/** The grants that would cover the call and are likely to match again, the narrowest first. */
function candidatesFor(scenario: Recalled, { command }: LogEntry): Offer[] {
  const offers = offersFor(scenario);
  const proposal = offers[0]?.words === "allow" ? undefined : proposeGrant(scenario);
  const isLasting = proposal?.kind === "grant" && proposal.draft.lifts.length === 0 && !oneOffIn(proposal.draft);
  return isLasting ? [{ words: "allow", command, draft: proposal.draft }, ...offers] : offers;
}

export interface Search {
  readonly env: Environment;
  readonly config?: string;
  /** Whether the lines are for Claude Code, as they are unless told. */
  readonly slash?: boolean;
  /** Only grants for these calls. */
  readonly like?: readonly LogEntry[];
}

const isGuarded = ({ verdict }: LogEntry): boolean =>
  !!verdict.guard || faults(verdict.trace).some(({ guard }) => guard);

/** Those that save the most first. No prompt counts twice, and none that a guard raised counts at all. */
export function suggestionsFrom(
  entries: Iterable<LogEntry>,
  { env, config, slash = true, like }: Search,
): Suggestion[] {
  const anySession = recaller(env, config);
  const recall: Recall = (described) => anySession({ ...described, session: undefined });
  const wanted = like && new Set(like.flatMap((entry) => [...namesOf(entry)]));
  const isWanted = (entry: LogEntry, names: Set<string>): boolean =>
    (entry.prompted || entry.verdict.source !== "unmatched") &&
    !isGuarded(entry) &&
    (!wanted || overlap(wanted, names));
  const repeats = repeatsIn(entries, like ? DEPTH.quick : DEPTH.thorough, isWanted);

  const tried = new Map<string, { allow: string; draft: Draft; saved: Repeat[] }>();
  for (const entry of like?.filter((each) => !isGuarded(each)) ??
    repeats.flatMap((each) => (each.approved > 0 ? each.entry : []))) {
    if (tried.size >= MOST.candidates) break;
    for (const { words, command, draft } of candidatesFor(recall(loggedSubject(entry)), entry)) {
      const allow = lineFor({ slash }, words, { tool: entry.tool, command });
      if (allow && !tried.has(allow)) tried.set(allow, { allow, draft, saved: repeatsSavedBy(draft, repeats, recall) });
    }
  }

  const counted = new Set<Repeat>();
  const sum = (saved: readonly Repeat[], field: "count" | "approved"): number =>
    saved.reduce((total, repeat) => total + (counted.has(repeat) ? 0 : repeat[field]), 0);
  // Of two that save as much, the one that was tried first is the narrower.
  const ranked = [...tried.values()].sort((a, b) => sum(b.saved, "approved") - sum(a.saved, "approved"));
  const suggestions = ranked.flatMap(({ allow, draft, saved }): Suggestion[] => {
    const approved = sum(saved, "approved");
    const declined = sum(saved, "count") - approved;
    if (approved < 2 || declined >= approved) return [];
    for (const repeat of saved) counted.add(repeat);
    const rule = grantText(draft.clauses.map(({ label }) => label).join(", "), draft);
    return [{ allow, approved, declined, covers: draft.clauses.map(({ covers }) => covers), rule }];
  });
  return suggestions.sort((a, b) => b.approved - a.approved);
}
