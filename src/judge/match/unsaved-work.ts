// Asks git what a command would destroy for good.

import { absolute, below, isWithin, parentOf, realPath, repositoryOf } from "../../base/paths.ts";
import { isKnown, isVague } from "../../base/text/holes.ts";
import { MAYBE, NO, or, type Truth, YES } from "../../base/truth.ts";
import type { Change } from "../../base/world.ts";
import type { Word } from "../../shell/state/actions.ts";
import type { Reach, Subject } from "../model/context.ts";
import { filterOf, holds, noteLost } from "./folder-search.ts";
import { isIn } from "./patterns.ts";

/** These point git at a repository, tree or index other than the one that was asked. */
const REDIRECTS = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];

const isRebuilt = (kind: Change["kind"], path: string, subject: Subject): boolean =>
  kind === "ignored" && isIn("build", { path }, subject) === YES;

/** Whether the target holds something that passes the test, and that neither git nor a build brings back. */
export function unsaved(target: Reach, subject: Subject, test: (inner: Reach) => Truth): Truth {
  const { world, budget } = subject.court;
  const { path } = target;
  if (target.remote || isVague(path)) return MAYBE;
  if (!world.type(path)) return NO;
  // A repository inside another is, as a whole, something that the outer one cannot bring back.
  const repository = repositoryOf(world, target.contents || target.only ? path : parentOf(path));
  const changes = repository === undefined ? undefined : world.changes(repository);
  if (!changes)
    return holds(target, subject, (inner) => (isRebuilt("ignored", inner.path, subject) ? NO : test(inner)));

  const passes = filterOf(target);
  let result: Truth = NO;
  for (const change of changes) {
    budget.spend(0.25);
    const rest = below(path, change.path, world.ignoresCase);
    if (rest === undefined && !isWithin(change.path, path, world.ignoresCase)) continue;
    const deeper = rest ? change.path : path;
    if (isRebuilt(change.kind, deeper, subject) || (target.visible && rest?.startsWith("."))) continue;
    const taken = !target.only || !!rest?.split("/").some(passes);
    if (!taken && rest && world.type(deeper) !== "directory") continue;
    result = or(result, holds({ path: deeper, only: taken ? undefined : target.only }, subject, test));
    if (result === YES && (subject.lost?.length ?? 0) > 20) break;
  }
  return result;
}

/** Whether changes of these kinds lie under the paths, or anywhere in the repository if there are none. */
export function loses(kinds: readonly string[], paths: readonly Word[], subject: Subject): Truth {
  const { world } = subject.court;
  const doubt = (): Truth => {
    subject.doubtful = true;
    return MAYBE;
  };
  if (subject.remote) return YES;
  if (!isKnown(subject.cwd)) return doubt();
  const cwd = realPath(world, subject.cwd);
  const repository = repositoryOf(world, cwd);
  if (repository === undefined) return YES;
  const disturbed = !!subject.call?.disturbed;
  if (kinds.includes("stashes") && (disturbed || world.hasStashes(repository) !== false)) return YES;
  const shelved = subject.call?.shelved && (kinds.includes("staged") || kinds.includes("stashes"));
  const atRisk = shelved ? [...kinds, "staged", "unstaged", "untracked"] : kinds;
  const isRedirected = REDIRECTS.some((name) => subject.call?.variables.has(name));
  if (atRisk.every((kind) => kind === "stashes")) return isRedirected ? doubt() : NO;
  const changes = world.changes(repository);
  if (!changes) {
    noteLost(subject, "git could not say which");
    return YES;
  }

  const roots = paths.map(({ text }) =>
    isKnown(text) && !/^:|[*?[\\]/.test(text) ? realPath(world, absolute(cwd, text), false) : repository,
  );
  const touches = (path: string): boolean =>
    roots.length === 0 ||
    roots.some((root) => isWithin(root, path, world.ignoresCase) || isWithin(path, root, world.ignoresCase));
  // Undoing a deletion loses nothing.
  const isWork = ({ kind, path }: Change): boolean =>
    kind === "unstaged" ? !!world.type(path) : !isRebuilt(kind, path, subject);
  const lost = changes.filter((change) => atRisk.includes(change.kind) && touches(change.path) && isWork(change));
  for (const { path } of lost) noteLost(subject, path);
  const maybeSaved = subject.call?.saved && !disturbed && kinds.includes("unstaged");
  if (lost.length > 0 && (maybeSaved || paths.some(({ text }) => !isKnown(text)))) return doubt();
  if (lost.length > 0) return YES;
  if (!disturbed) return isRedirected ? doubt() : NO;
  noteLost(subject, "any that an earlier part of the line makes");
  // What a build has done to a clean file is for a person to judge.
  const isClean = (root: string): boolean => world.type(root) === "file" && !subject.call?.disk.wasWritten(root);
  return roots.length > 0 && roots.every(isClean) && !changes.some(({ path }) => touches(path)) ? doubt() : YES;
}
