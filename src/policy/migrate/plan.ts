// Works out what takes the place of each version 1 form, across all the files of a policy.

import { itemsOf, list } from "../syntax/build.ts";
import { headOf, type Node, type Source } from "../syntax/nodes.ts";
import { printNode } from "../syntax/print.ts";
import { beside } from "./choices.ts";
import { blockedPaths, entryOf, INNER, isOld, type MigrationEntry, respelt } from "./entries.ts";
import { entryGroups, ruleOf } from "./order.ts";

/** The files that a `(load …)` form includes, in order, as the same `Source` objects that were read. */
export type SourcesOfLoad = (load: Node) => readonly Source[];

export interface Replacement {
  readonly forms: readonly Node[];
  /** The old forms that went into them. Empty for a form that moved into another's replacement. */
  readonly from: readonly Node[];
}

export type MigrationPlan = ReadonlyMap<Node, Replacement>;

export function planOf(files: readonly (readonly Node[])[], loaded?: SourcesOfLoad): MigrationPlan {
  const plan = new Map<Node, Replacement>();
  const forms = inOrder(files, loaded);
  const entries: MigrationEntry[] = [];
  for (const form of forms.filter(isOld)) {
    const entry = entryOf(form);
    if (entry) entries.push(entry);
    else plan.set(form, { forms: headOf(form) === "defcontext" ? [respelt(form)] : blockedPaths(form), from: [form] });
  }

  const position = new Map(forms.map((form, i) => [form, i]));
  for (const group of entryGroups(entries)) {
    const from = group.map(({ form }) => form);
    // The last place, because every name that the members use is defined by then.
    const last = from.reduce((a, b) => ((position.get(a) ?? 0) > (position.get(b) ?? 0) ? a : b));
    for (const form of from) plan.set(form, { forms: [], from: [] });
    plan.set(last, { forms: [...parsersFor(group), ruleOf(group, last)], from });
  }
  return plan;
}

/** Top-level forms as version 1 met them: each loaded file once, where its `load` stands. */
function inOrder(files: readonly (readonly Node[])[], loaded?: SourcesOfLoad): Node[] {
  const unvisited = new Map(files.flatMap((nodes) => (nodes[0] ? [[nodes[0].source, nodes] as const] : [])));
  function visit(source: Source): Node[] {
    const nodes = unvisited.get(source) ?? [];
    unvisited.delete(source);
    return nodes.flatMap((node) => (headOf(node) === "load" && loaded ? loaded(node).flatMap(visit) : node));
  }
  return [...unvisited.keys()].flatMap(visit);
}

/** In the core, only a parser can say that a command starts after a marker. */
function parsersFor(group: readonly MigrationEntry[]): Node[] {
  const byProgram = new Map<string, MigrationEntry[]>();
  for (const entry of group.filter(({ marker }) => marker)) {
    const key = printNode(entry.program);
    byProgram.set(key, [...(byProgram.get(key) ?? []), entry]);
  }
  return [...byProgram.values()].map((entries) => {
    const { program, form } = entries[0] as MigrationEntry;
    const at = beside(form);
    const markers = new Map(entries.map(({ marker = form }) => [printNode(marker), unplaced(marker)]));
    const flags = list(at, "flags", list(at, "until", ...markers.values()));
    return list(at, "parser", unplaced(program), flags, list(at, "rest", INNER));
  });
}

/** A copy that leaves the comments to the original. */
const unplaced = (node: Node): Node =>
  "items" in node ? { ...node, end: node.start, items: itemsOf(node).map(unplaced) } : { ...node, end: node.start };
