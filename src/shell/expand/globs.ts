// Matches a glob against the disk.

import { LIMITS, pastLimit } from "../../base/limits.ts";
import { absolute, realPath } from "../../base/paths.ts";
import { BELOW, isKnown, SEGMENT } from "../../base/text/holes.ts";
import { fillWildcards, hasWildcards, unescapeWildcards, wildcard } from "../../base/text/wildcard.ts";
import type { Word } from "../state/actions.ts";
import { type Cursor, report } from "../state/scope.ts";

/** `written` is what stays if nothing matches. */
export function expandGlob(cursor: Cursor, pattern: string, written: string): Word[] {
  const { scope, state } = cursor;
  cursor.globbed = true;
  const { disk, budget, knowledge } = scope.line;
  const names = pattern.split("/");
  const sweep = /(^|\/)\*+\/?$/.exec(pattern);
  const folder = sweep && pattern.slice(0, sweep.index + (sweep[1]?.length ?? 0));
  const sweeps = folder === null || hasWildcards(folder) ? undefined : unescapeWildcards(folder) || ".";
  // In zsh, `**/` reaches every depth.
  const isDeep = (name: string, index: number): boolean => name === "**" && index < names.length - 1;
  const shape = names.map((name, index) => (isDeep(name, index) ? BELOW : fillWildcards(name, SEGMENT))).join("/");
  const unknown: Word = { text: shape, many: true, sweeps };
  if (scope.remote || !isKnown(pattern) || (!pattern.startsWith("/") && !isKnown(state.cwd))) return [unknown];

  let open = names.some(isDeep) || disk.treeChanged;
  let matched = false;
  let paths = [""];
  for (const [index, name] of names.entries()) {
    const end = index < names.length - 1 ? "/" : "";
    const isWild = hasWildcards(name);
    if (!isWild && (!matched || name === "" || name === "." || name === "..")) {
      paths = paths.map((path) => path + unescapeWildcards(name) + end);
      continue;
    }
    matched = true;
    const matches = wildcard(name);
    const showsDots = /^\\?\./.test(name);
    paths = paths.flatMap((path) =>
      disk.resolve(absolute(state.cwd, path)).flatMap((real) => {
        open ||= disk.isOpen(real);
        const entries = disk.list(real);
        budget.spend(1 + entries.length);
        const leads = (entry: string): boolean =>
          disk
            .resolve(`${real}/${entry}`)
            .some((place) => (knowledge.world.type(place) ?? "directory") === "directory");
        return entries
          .filter((entry) => (showsDots || !entry.name.startsWith(".")) && matches(entry.name))
          .filter((entry) => !end || entry.type === "directory" || (entry.type === "link" && leads(entry.name)))
          .map((entry) => path + entry.name + end);
      }),
    );
    if (paths.length > LIMITS["glob expansion"]) {
      report(scope, "limit", pastLimit("glob expansion"));
      return [unknown];
    }
  }
  // A file that the line makes may not be there, and a glob that matches nothing stays as it is.
  const isThere = (text: string): boolean =>
    disk.version === 0 ||
    knowledge.world.type(realPath(knowledge.world, absolute(state.cwd, text), false)) !== undefined;
  const words = [...new Set(paths)]
    .sort()
    .map((text): Word => ({ text, sweeps, ...(!isThere(text) && { many: true }) }));
  if (open) return [...words.map((word): Word => ({ ...word, many: true })), unknown];
  const literal: Word = { text: written, sweeps, ...(words.length > 0 && { many: true }) };
  return words.every((word) => word.many) ? [...words, literal] : words;
}
