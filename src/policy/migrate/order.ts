// Keeps the order of version 1, in which the first matching rule decided, now that the strictest one does.

import { Budget } from "../../base/limits.ts";
import { matchRegex, translateRegex } from "../../base/regex/index.ts";
import { NO } from "../../base/truth.ts";
import { atom, isAtom, itemsOf, list } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { printNode } from "../syntax/print.ts";
import { beside, bodyOf, type Choice, decisionOf, joinedNode } from "./choices.ts";
import type { MigrationEntry } from "./entries.ts";

const gives = ({ choices }: MigrationEntry, decision: string): boolean =>
  choices.some((each) => decisionOf(each) === decision);

/** Whether `later` could now outvote `earlier`. Only a deny beat a wrapper that applied. */
function outvotes(later: MigrationEntry, earlier: MigrationEntry): boolean {
  if (earlier.wrapper) return later.wrapper || gives(later, "ask") || gives(later, "allow");
  return gives(earlier, "allow") && gives(later, "ask");
}

/** Sorts entries into groups that must each become one rule, with the members in the order in which they were tried. */
export function entryGroups(entries: readonly MigrationEntry[]): MigrationEntry[][] {
  const tried = [...entries.filter(({ wrapper }) => wrapper), ...entries.filter(({ wrapper }) => !wrapper)];
  const names = tried.map(({ program }) => namesIn(program));
  const leader = tried.map((_, i) => i);
  const leaderOf = (i: number): number => {
    let at = i;
    while (leader[at] !== at) at = leader[at] ?? at;
    leader[i] = at;
    return at;
  };
  tried.forEach((later, j) => {
    for (let i = 0; i < j; i++) {
      const earlier = tried[i] as MigrationEntry;
      if (!outvotes(later, earlier)) continue;
      const shared =
        names[i]?.some((name) => mayMatch(later.program, name)) ??
        names[j]?.some((name) => mayMatch(earlier.program, name));
      if (shared !== false) leader[leaderOf(j)] = leaderOf(i);
    }
  });
  const groups: MigrationEntry[][] = tried.map(() => []);
  for (const [i, entry] of tried.entries()) groups[leaderOf(i)]?.push(entry);
  return groups.filter((group) => group.length > 0);
}

const alternatives = (pattern: Node): readonly Node[] =>
  headOf(pattern) === "or" ? itemsOf(pattern).slice(1).flatMap(alternatives) : [pattern];

/** Undefined unless the pattern is a plain list of names. */
function namesIn(pattern: Node): string[] | undefined {
  const all = alternatives(pattern);
  return all.every((node) => node.type === "string") ? all.map(({ text }) => text) : undefined;
}

function mayMatch(pattern: Node, name: string): boolean {
  // A rule for "git" also judges /usr/bin/git.
  const base = (text: string): string => text.slice(text.lastIndexOf("/") + 1);
  if (pattern.type === "string") return base(pattern.text) === base(name);
  if (headOf(pattern) === "or") return alternatives(pattern).some((each) => mayMatch(each, name));
  const source = itemsOf(pattern)[1];
  if (headOf(pattern) !== "regex" || source?.type !== "string" || name.includes("/")) return true;
  try {
    return matchRegex(translateRegex(source.text), name, new Budget()) !== NO;
  } catch {
    // The compiler reports the broken regex.
    return true;
  }
}

/** One rule that answers as the group did, placed at `at`. */
export function ruleOf(group: readonly MigrationEntry[], at: Node): Node {
  const programs = new Map(
    group.flatMap(({ program }) => alternatives(program)).map((each) => [printNode(each), each]),
  );
  const [one = at, ...more] = programs.values();
  const everything = [one, ...more].find((each) => isAtom(each, "*"));
  const guardsOf = ({ program, guards: own, applies }: MigrationEntry): Node[] => {
    const guards = applies && group.length > 1 ? [applies, ...own] : [...own];
    const whole = new Set(alternatives(program).map(printNode)).size === programs.size || isAtom(program, "*");
    return whole ? guards : [list(beside(program), "program", program), ...guards];
  };

  // Any deny won, wherever it stood, so those that an earlier branch could hide go first.
  const denies = (choice: Choice): boolean => decisionOf(choice) === "deny";
  const first = group.slice(1).flatMap((entry) => {
    const only = entry.choices.map((choice) => (denies(choice) ? choice : { tests: choice.tests }));
    return bodyOf(guardsOf(entry), only) ?? [];
  });
  const branches = group.flatMap((entry, i) => {
    const body = bodyOf(guardsOf(entry), i === 0 ? entry.choices : entry.choices.filter((choice) => !denies(choice)));
    const { source, start, end } = entry.form;
    return body ? [group.length > 1 ? { ...body, source, start, end } : body] : [];
  });
  const program =
    group.length === 1 ? (group[0] as MigrationEntry).program : (everything ?? joinedNode("or", one, ...more));
  return list(at, atom(beside(at), "rule"), program, ...first, ...branches, ...group.flatMap(({ checks }) => checks));
}
