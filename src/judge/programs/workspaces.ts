// Finds the packages of a JavaScript workspace that `--filter` and its kind select.
// In doubt it selects more, never fewer. A folder with a hole stands for packages that could not be found.

import { absolute, baseName, clean, isWithin, join, upwards } from "../../base/paths.ts";
import { ANY, isKnown } from "../../base/text/holes.ts";
import { hasWildcards, wildcard } from "../../base/text/wildcard.ts";
import type { World } from "../../base/world.ts";
import { MANIFEST_NAMES, parseManifest } from "../../readers/tasks/js/npm.ts";
import { asList, field, isTable } from "../../readers/tasks/plan.ts";

const MAX_FOLDERS = 3000;

/** The filter for a workspace's own packages. Any other also looks below a folder that is no workspace, as pnpm does. */
const DECLARED_PACKAGES = "workspace:*";

/** The folders below `root` that hold a manifest and match one of the globs. */
function expand(world: World, root: string, globs: readonly string[]): string[] {
  const found: string[] = [];
  const pending = globs.flatMap(withoutBraces).map((glob) => ({ folder: root, names: glob.split("/") }));
  for (const [index, { folder, names }] of pending.entries()) {
    const [name, ...rest] = names;
    if (index > MAX_FOLDERS || /[{(]/.test(name ?? "")) return [...found, ANY];
    if (name === undefined) {
      if (MANIFEST_NAMES.some((manifest) => world.type(join(folder, manifest)))) found.push(clean(folder));
    } else if (!hasWildcards(name)) pending.push({ folder: join(folder, name), names: rest });
    else {
      if (name === "**") pending.push({ folder, names: rest });
      const passes = wildcard(name);
      for (const entry of world.list(folder)) {
        const isHidden = entry.name === "node_modules" || (entry.name[0] === "." && name[0] !== ".");
        if (entry.type === "file" || isHidden || !passes(entry.name)) continue;
        pending.push({
          folder: join(folder, entry.name),
          names: name === "**" && entry.type !== "link" ? names : rest,
        });
      }
    }
  }
  return found;
}

/** One glob for each choice in its first braces. */
function withoutBraces(glob: string): string[] {
  const [, before, choices, after] = /^([^{]*)\{([^{}]*,[^{}]*)\}(.*)/s.exec(glob) ?? [];
  return choices?.split(",").map((choice) => `${before}${choice}${after}`) ?? [glob];
}

function dataOf(world: World, path: string): unknown {
  const text = world.read(path);
  return text === undefined ? undefined : (parseManifest(path, text, world) ?? (text.trim() ? "unparsed" : {}));
}

/** The packages that the folder's files declare, or undefined if it is no workspace. */
function declaredPackages(world: World, root: string): string[] | undefined {
  const files = ["package.json", "pnpm-workspace.yaml", "lerna.json"].map((name) => dataOf(world, join(root, name)));
  const workspaces = field(files[0], "workspaces");
  const lists = [field(workspaces, "packages") ?? workspaces, field(files[1], "packages"), field(files[2], "packages")];
  const [npm = [], pnpm = [], lerna = []] = lists.map((list) => asList(list).map(String));
  if (files.some((data) => data !== undefined && !isTable(data))) return [ANY];
  if (npm.length + pnpm.length + lerna.length === 0) return undefined;
  const included = (globs: string[]): string[] =>
    expand(
      world,
      root,
      globs.filter((glob) => glob[0] !== "!"),
    );
  // Only pnpm's exclusions count: Yarn 1 ignores those in package.json.
  const excluded = expand(
    world,
    root,
    pnpm.flatMap((glob) => (glob[0] === "!" ? glob.slice(1) : [])),
  ).filter(isKnown);
  return [root, ...included([...npm, ...lerna]), ...included(pnpm).filter((folder) => !excluded.includes(folder))];
}

function allPackages(world: World, cwd: string, onlyDeclared: boolean): string[] {
  for (const root of upwards(cwd)) {
    const declared = declaredPackages(world, root);
    if (declared) return declared;
  }
  return onlyDeclared ? [cwd] : [cwd, ...expand(world, cwd, ["**"])];
}

/** The folders of the packages that any of the filters may select. */
export function selectPackages(world: World, cwd: string, filters: readonly string[]): string[] {
  const onlyDeclared = filters.includes(DECLARED_PACKAGES);
  const all = [...new Set(allPackages(world, cwd, onlyDeclared))];
  // Dependencies, exclusions and changes since a commit may select any package.
  if (onlyDeclared || filters.some((filter) => /\.\.\.|[![{^]/.test(filter))) return all;
  const selects = (filter: string, folder: string): boolean => {
    const manifests = MANIFEST_NAMES.map((manifest) => dataOf(world, join(folder, manifest)));
    const name = String(field(manifests.find(isTable), "name") ?? "");
    const path = clean(absolute(cwd, filter));
    return [name, baseName(name)].some(wildcard(filter)) || wildcard(path)(folder) || isWithin(path, folder);
  };
  const selected = filters.map((filter) => all.filter((folder) => isKnown(folder) && selects(filter, folder)));
  // A filter that matches nothing here may mean something else to the runner.
  if (selected.some((folders) => folders.length === 0)) return all;
  return [...new Set([...selected.flat(), ...all.filter((folder) => !isKnown(folder))])];
}
