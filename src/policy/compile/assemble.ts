// From one policy file to the core nodes of it and of all that it loads.

import { isVersion1, migrateNodes } from "../migrate/index.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node, type Source } from "../syntax/nodes.ts";
import { fail } from "../syntax/problem.ts";
import { readNodes } from "../syntax/read.ts";
import { toCore } from "../syntax/spellings.ts";

/** The files that a pattern names, each always as the same object. Throws an Error that says why not. */
export type Loader = (pattern: string, from: Source) => readonly Source[];

export interface Assembled {
  readonly nodes: readonly Node[];
  /** The root first. */
  readonly sources: readonly Source[];
  /** The files in version 1, which were converted in memory. */
  readonly outdated: readonly string[];
  loaded(load: Node): readonly Source[];
}

/** `others` are taken as if the root loaded them. */
export function assemble(root: Source, loader: Loader, others: readonly Source[] = []): Assembled {
  const files = new Map<Source, Node[]>();
  const loads = new Map<string, readonly Source[]>();
  const keyOf = (node: Node): string => `${node.start}:${node.source.file}`;

  const visit = (source: Source, within: readonly Source[]): void => {
    const nodes = readNodes(source);
    files.set(source, nodes);
    for (const node of nodes.filter((item) => headOf(item) === "load")) {
      const [, pattern, extra] = itemsOf(node);
      if (pattern?.type !== "string" || extra) fail(node, "load takes one path", 'write (load "rules/*.lisp")');
      let found: readonly Source[];
      try {
        found = loader(pattern.text, source);
      } catch (error) {
        fail(pattern, (error as Error).message);
      }
      loads.set(keyOf(node), found);
      const chain = [...within, source];
      for (const next of found) {
        if (chain.includes(next))
          fail(pattern, `loads form a cycle: ${[...chain, next].map(({ file }) => file).join(" → ")}`);
        if (!files.has(next)) visit(next, chain);
      }
    }
  };
  for (const source of [root, ...others]) if (!files.has(source)) visit(source, []);

  const loaded = (load: Node): readonly Source[] => loads.get(keyOf(load)) ?? [];
  const outdated = [...files].filter(([, nodes]) => isVersion1(nodes)).map(([{ file }]) => file);
  const current = outdated.length > 0 ? migrateNodes([...files.values()], loaded) : [...files.values()];
  const nodes = toCore(current.flat().filter((node) => headOf(node) !== "load"));
  return { nodes, sources: [...files.keys()], outdated, loaded };
}
