// Finds the packages of a JavaScript workspace that `--filter` and its kind select.

import { absolute, baseName, clean, join, upwards } from "../../base/paths.ts";
import { hasWildcards, wildcard } from "../../base/text/wildcard.ts";
import type { World } from "../../base/world.ts";
import { packageName, workspacePatterns } from "../../readers/tasks/npm.ts";

const MAX_DEPTH = 4;

function expand(world: World, folder: string, names: readonly string[], depth = 0): string[] {
  const [name, ...rest] = names;
  if (name === undefined) return world.type(join(folder, "package.json")) ? [clean(folder)] : [];
  if (!hasWildcards(name)) return expand(world, join(folder, name), rest, depth);
  const passes = wildcard(name);
  const inner = world
    .list(folder)
    .filter((entry) => entry.type !== "file" && !/^(\.|node_modules$)/.test(entry.name) && passes(entry.name))
    .map((entry) => join(folder, entry.name));
  if (name !== "**") return inner.flatMap((path) => expand(world, path, rest, depth));
  const deeper = depth < MAX_DEPTH ? inner.flatMap((path) => expand(world, path, names, depth + 1)) : [];
  return [...expand(world, folder, rest, depth), ...deeper];
}

export function selectPackages(world: World, cwd: string, filters: readonly string[]): string[] {
  for (const root of upwards(cwd)) {
    const manifest = (folder: string): string => world.read(join(folder, "package.json")) ?? "";
    const pnpm = world.read(join(root, "pnpm-workspace.yaml"));
    const patterns = workspacePatterns(manifest(root), pnpm && world.parsers.yaml(pnpm));
    if (patterns.length === 0) continue;
    const all = [...new Set([root, ...patterns.flatMap((pattern) => expand(world, root, pattern.split("/")))])];
    // Dependencies, exclusions and changes since a commit may select any package.
    if (filters.some((filter) => /\.\.\.|[![{^]/.test(filter))) return all;
    return all.filter((folder) => {
      const name = packageName(manifest(folder)) ?? "";
      return filters.some(
        (filter) => [name, baseName(name)].some(wildcard(filter)) || wildcard(clean(absolute(cwd, filter)))(folder),
      );
    });
  }
  return [];
}
