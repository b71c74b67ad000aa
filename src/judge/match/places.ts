// The places that depend on the machine rather than on a path's name.

import { below, isWithin, join, parentOf, repositoryOf } from "../../base/paths.ts";
import { isKnown, mayBeAnyPath, mayBeAnyText } from "../../base/text/holes.ts";
import { MAYBE, type Truth, truth } from "../../base/truth.ts";
import type { World } from "../../base/world.ts";
import type { NativePlace } from "../../policy/model.ts";
import { GIT_FAILED, type JudgeContext, type MatchState, type PathExtent } from "../model/context.ts";

type Test = (target: PathExtent, state: MatchState) => Truth;
type Roots = Pick<World, "home" | "projects" | "temp" | "own" | "ignoresCase">;

const ELSEWHERE: Roots = { home: "/~", projects: [], temp: ["/tmp", "/var/tmp"], own: [], ignoresCase: false };

/** The most specific wins: a project inside the temp directory is a project. */
function nearest(path: string, roots: Roots): { kind?: "project" | "temp" | "home"; isRoot?: boolean } {
  let best: ReturnType<typeof nearest> = {};
  let length = -1;
  const consider = (kind: "project" | "temp" | "home", root: string): void => {
    const rest = root.length > length ? below(root, path, roots.ignoresCase) : undefined;
    if (rest !== undefined) [best, length] = [{ kind, isRoot: rest === "" }, root.length];
  };
  for (const root of roots.projects) consider("project", root);
  if (roots.home) consider("home", roots.home);
  for (const root of roots.temp) consider("temp", root);
  return best;
}

function rootsOf({ world, newCheckouts }: JudgeContext): Roots {
  if (!newCheckouts) return world;
  const { home, projects, temp, own, ignoresCase } = world;
  return { home, projects: [...projects, ...newCheckouts], temp, own, ignoresCase };
}

const located =
  (test: (path: string, roots: Roots, world: World) => boolean | undefined): Test =>
  ({ path, remote }, { context }) =>
    mayBeAnyText(path) ? MAYBE : truth(!!test(path, remote ? ELSEWHERE : rootsOf(context), context.world));

const isAbove = (path: string, folders: readonly string[], { ignoresCase }: Roots): boolean =>
  folders.some((folder) => below(path, folder, ignoresCase));

/** A worktree other than the one that the host was started in. */
const isLinked = (project: string, world: World): boolean =>
  project !== world.projects[0] && (world.type(join(project, ".git")) === "file" || !world.projects.includes(project));

const isRoot = (path: string, roots: Roots, kind: string): boolean => {
  const place = nearest(path, roots);
  return place.kind === kind && !!place.isRoot;
};

const onDisk =
  (test: (path: string, world: World) => boolean | undefined): Test =>
  ({ path, remote }, { context: { world } }) => {
    const result = remote || mayBeAnyPath(path) ? undefined : test(path, world);
    return result === undefined ? MAYBE : truth(result);
  };

const TESTS: Record<
  Exclude<NativePlace, "credential-text" | "secret-text" | "file-text" | "known-program" | "last-job">,
  Test
> = {
  project: located((path, roots) => nearest(path, roots).kind === "project"),
  "project-root": located((path, roots, world) => isRoot(path, roots, "project") && !isLinked(path, world)),
  "worktree-root": located((path, roots, world) => isRoot(path, roots, "project") && isLinked(path, world)),
  "above-project": located((path, roots, world) =>
    isAbove(
      path,
      roots.projects.filter((project) => !isLinked(project, world)),
      roots,
    ),
  ),
  "added-folder": located((path, roots, world) => {
    const isIn = (root: string): boolean => isWithin(root, path, roots.ignoresCase);
    return roots !== ELSEWHERE && world.projects.some(isIn) && !world.checkouts.some(isIn);
  }),
  temp: located((path, roots) => {
    const place = nearest(path, roots);
    return place.kind === "temp" && !place.isRoot;
  }),
  "temp-root": located((path, roots) => isRoot(path, roots, "temp")),
  home: located((path, roots) => nearest(path, roots).kind === "home"),
  "above-home": located((path, { home, ignoresCase }) => path === "/" || (!!home && isWithin(path, home, ignoresCase))),
  self: located((path, { own, ignoresCase }) => own.some((folder) => isWithin(folder, path, ignoresCase))),
  "above-self": located((path, roots) => isAbove(path, roots.own, roots)),
  remote: ({ remote }) => truth(!!remote),
  unknown: ({ path }) => truth(mayBeAnyPath(path)),
  missing: onDisk((path, world) => world.type(path) === undefined),
  folder: onDisk((path, world) => world.type(path) === "directory"),
  ignored: ({ path, remote }, state) => {
    if (!isKnown(path) || remote) return MAYBE;
    const { world } = state.context;
    const repository = repositoryOf(world, parentOf(path));
    const isIgnored = repository !== undefined && world.isIgnored(repository, path);
    if (isIgnored !== undefined) return truth(isIgnored);
    state.cutShort = GIT_FAILED;
    return MAYBE;
  },
};

export const PLACES: Readonly<Record<string, Test | undefined>> = TESTS;

/** The target as it would be if the moved folder that holds it lay at its usual path. Undefined if none holds it. */
export function atUsualPath(
  { path, remote }: PathExtent,
  { moved, projects, ignoresCase }: World,
): PathExtent | undefined {
  for (const { folder, usual } of remote ? [] : moved) {
    const rest = below(folder, path, ignoresCase);
    // The most specific wins here too.
    if (rest === undefined || projects.some((root) => below(folder, root) && isWithin(root, path))) continue;
    return { path: rest ? join(usual, rest) : usual };
  }
  return undefined;
}
