// Says why the defaults do not approve what is done to a file, or running one.

import { absolute, clean } from "../../base/paths.ts";
import { mayBeAnyPath } from "../../base/text/holes.ts";
import { NO, YES } from "../../base/truth.ts";
import type { Access, FileAccess } from "../../shell/state/actions.ts";
import { isIn } from "../match/patterns.ts";
import type { MatchState } from "../model/context.ts";
import { hasAccess } from "../rules/predicates.ts";
import { pathText } from "./words.ts";

const VERBS: Readonly<Record<Access, string>> = {
  read: "reads",
  list: "lists",
  write: "writes",
  create: "creates",
  delete: "deletes",
  move: "moves",
  mode: "changes the permissions of",
};

function causeOf(file: FileAccess, state: MatchState): string {
  const lies = (place: string): boolean => isIn(place, file, state) === YES;
  const isFolder = hasAccess(file, "recursive", state);
  if (lies("secret")) return "which may hold secrets";
  if (lies("unknown")) return "a path that is only partly known beforehand";
  if (file.access === "read" || file.access === "list") {
    if (lies("private")) return "which is among the home folder's settings and application data, where tokens are kept";
    if (file.unsettled) return "where an earlier part of the line may have put something else";
    return isFolder ? "a folder that may hold secrets" : "which may give out secrets or raw data";
  }
  if (file.remote) return "on another machine or in a container";
  if (isIn("project", file, state) === NO) return "which is outside the project";
  if (lies("protected")) return "which is among the settings, hooks and tools that git, editors or agents act on later";
  if (lies("project-root") || lies("worktree-root")) return "which may reach every file of the project";
  if (file.access === "move") return "to a place outside the project";
  if (file.access === "delete") return "and git may not be able to bring that back";
  return "a folder that holds settings or tools that are run later";
}

export function fileReason(file: FileAccess, state: MatchState): string {
  if (mayBeAnyPath(file.path))
    return `${VERBS[file.access]} a path that is only known when it runs, so it could be any file`;
  return `${VERBS[file.access]} ${pathText(file.path, state)}, ${causeOf(file, state)}`;
}

/** For a program that is run by its path, and is neither installed nor a shell script. */
export function strangerReason(path: string, state: MatchState): string {
  const unchecked = "and may-i cannot check what it does";
  if (isIn("project", path, state) === YES) return `runs the project's own program ${path}, ${unchecked}`;
  return `runs ${pathText(clean(absolute(state.cwd, path)), state)}, a program from outside the project and the system's program folders, ${unchecked}`;
}
