// Follows a PATH that a task sets: the project's files that a program's name may then start.

import { absolute, clean, isWithin, join } from "../../base/paths.ts";
import { isKnown } from "../../base/text/holes.ts";
import type { CallSite } from "../state/scope.ts";

/**
 * The files of that name in the project's folders, and the relative ones, on the task's PATH. None outside a task.
 * A PATH that is not known gives none either: setting it is not approved.
 */
export function shadowingFiles({ scope, state }: CallSite, name: string): string[] {
  const value = scope.tasks && !scope.remote ? state.variables.get("PATH")?.items[0]?.text : undefined;
  if (value === undefined || !isKnown(value + name) || name.includes("/")) return [];
  const { disk, knowledge } = scope.line;
  const { world } = knowledge;
  const isOwn = (folder: string): boolean =>
    !folder.startsWith("/") || disk.resolve(folder).some((real) => world.projects.some((root) => isWithin(root, real)));
  const mayBeOtherCode = (path: string): boolean =>
    !isKnown(path) || disk.wasWritten(path) || (world.type(path) !== undefined && !knowledge.isTrusted({ path }));
  const paths = value
    .split(":")
    .filter(isOwn)
    .map((folder) => clean(absolute(state.cwd, join(folder || ".", name))));
  return [...new Set(paths)].filter((path) => mayBeOtherCode(path) && world.type(path) !== "directory");
}
