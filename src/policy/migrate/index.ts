// Converts version 1 policies to the canonical syntax.
//
// In version 1 the first matching rule decided unless some rule denied, and now the strictest does. So rules whose
// order mattered are merged into one rule, and the rest are rewritten where they stand.
//
// The invariant: the user's rules decide every command as before, and text that is no version 1 form stays as it is.
//
// Example: `(rule (command "ls") (effect :allow))` becomes a rule whose subject is just `"ls"`.

import type { Node, Source } from "../syntax/nodes.ts";
import { readNodes } from "../syntax/read.ts";
import { isOld } from "./entries.ts";
import { planOf, type SourcesOfLoad } from "./plan.ts";
import { rewriteTexts } from "./text.ts";

export type { SourcesOfLoad };

export const isVersion1 = (nodes: readonly Node[]): boolean => nodes.some(isOld);

/** The files are those of one policy, its main file first. A rule may move to another of them. */
export function migrateNodes(files: readonly (readonly Node[])[], loaded?: SourcesOfLoad): Node[][] {
  const plan = planOf(files, loaded);
  return files.map((nodes) => nodes.flatMap((node) => plan.get(node)?.forms ?? node));
}

/** As `migrateNodes`, with comments. Text outside the forms of version 1 stays as it is. */
export function migrateTexts(sources: readonly Source[], loaded?: SourcesOfLoad): string[] {
  const files = sources.map(readNodes);
  return rewriteTexts(sources, files, planOf(files, loaded));
}
