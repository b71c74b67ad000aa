// The files that make sees from its working folder.

import { absolute, baseName, clean, expandHome, parentOf } from "../../../base/paths.ts";
import { isKnown } from "../../../base/text/holes.ts";
import { hasWildcards, wildcard } from "../../../base/text/wildcard.ts";
import type { TaskContext } from "../../types.ts";

export class MakeFolder {
  readonly path: string;
  private readonly context: TaskContext;
  private readonly listings = new Map<string, Set<string>>();

  constructor(path: string, context: TaskContext) {
    this.path = path;
    this.context = context;
  }

  pathOf(name: string): string {
    return absolute(this.path, expandHome(name, this.context.home));
  }

  private namesIn(folder: string): Set<string> {
    const names = this.listings.get(folder) ?? new Set(this.context.list(folder).map((entry) => entry.name));
    this.listings.set(folder, names);
    return names;
  }

  /** Asks by the folder's listing, since the search for an implicit rule tries many names that are not there. */
  has(name: string): boolean {
    const path = clean(this.pathOf(name));
    return isKnown(path) && this.namesIn(parentOf(path)).has(baseName(path));
  }

  /** The existing files that a known pattern matches, sorted. */
  glob(pattern: string): string[] {
    let found = [""];
    for (const [index, part] of expandHome(pattern, this.context.home).split("/").entries()) {
      const folders = found.map((path) => (index > 0 ? `${path}/` : ""));
      found = folders.flatMap((folder) => this.matchesIn(folder, part).map((name) => folder + name));
    }
    return found.filter((name) => {
      const type = this.context.type(this.pathOf(name));
      return name.endsWith("/") ? type === "directory" : type !== undefined;
    });
  }

  private matchesIn(folder: string, part: string): string[] {
    if (!hasWildcards(part)) return [part];
    const matches = wildcard(part);
    const names = [...this.namesIn(clean(this.pathOf(folder)))];
    return names.filter((name) => (part.startsWith(".") || !name.startsWith(".")) && matches(name)).sort();
  }

  /** What a word names in a rule or an include: a pattern that matches nothing stands for itself. */
  namedBy(word: string): string[] {
    const matches = isKnown(word) && hasWildcards(word) && !word.includes("%") ? this.glob(word) : [];
    return matches.length > 0 ? matches : [expandHome(word, this.context.home)];
  }
}
