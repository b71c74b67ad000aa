// Turns a word that names a file into accesses to every place where it may lead.

import { LimitError } from "../../base/limits.ts";
import { absolute, clean, parentOf } from "../../base/paths.ts";
import {
  ANY,
  derivedFrom,
  firstOpenHole,
  isKnown,
  isSeveral,
  mayBeAnyPath,
  mayBeAnyText,
  replaceHoles,
  SECRET,
  TRACKED,
} from "../../base/text/holes.ts";
import { escapeWildcards } from "../../base/text/wildcard.ts";
import type { Access, FileAccess, Target } from "./actions.ts";
import type { DiskOverlay } from "./overlay.ts";
import { report, type Scope } from "./scope.ts";

export type Details = Partial<FileAccess>;

const SINKS = /^\/dev\/(null|stdout|stderr|tty|fd\/[12])$/;
const SOURCES = /^\/dev\/(null|stdin|tty|fd\/\d+)$/;

/** Where the text may lead. A path into a listing leads to the folder that was listed. */
export function locate(
  disk: DiskOverlay,
  cwd: string,
  text: string,
  remote: boolean,
  followLast = true,
): (Target & Details)[] {
  const full = mayBeAnyText(text.slice(0, 1)) ? `/${text}` : absolute(cwd, text);
  const hole = firstOpenHole(full);
  const cut = hole < 0 ? full.length : full.lastIndexOf("/", hole) + 1;
  const [start, rest] = [full.slice(0, cut), full.slice(cut)];
  const named = clean(start);
  const places = remote || disk.isPipe(named) ? [named] : disk.resolve(start, followLast);

  let details: Details = {};
  let tail = "";
  if (mayBeAnyPath(rest) || /(^|\/)\.\.(\/|$)/.test(rest)) tail = `/${mayBeAnyText(rest) ? rest : ANY}`;
  else if (rest) {
    const name = rest.replace(/\/+$/, "").split("/").at(-1) ?? "";
    const pattern = replaceHoles(escapeWildcards(name), "*");
    const whole = name === rest && pattern === "*";
    const tracked = rest.includes(TRACKED) || undefined;
    details = whole ? { recursive: true, contents: true, tracked } : { recursive: true, only: [pattern], tracked };
  }
  const extend = (path: string): string => (path === "/" && tail ? tail : path + tail);
  return places.map((place) => ({
    path: extend(place),
    alias: place === named ? undefined : extend(named),
    remote,
    ...details,
  }));
}

/** Records an action for each place that the word may lead to, and returns them. Streams such as /dev/null give none. */
export function access(scope: Scope, cwd: string, text: string, kind: Access, details: Details = {}): FileAccess[] {
  const { disk, budget } = scope.line;
  if (text === "") return [];
  const removes = kind === "delete" || kind === "move";
  if (text.startsWith("/dev/") && !removes && kind !== "mode") {
    if (disk.isPipe(text) || (kind === "read" || kind === "list" ? SOURCES : SINKS).test(text)) return [];
  }
  budget.spend(4 + (text.length >> 4));
  const targets = locate(disk, cwd, text, scope.remote, !removes).filter((target) => !isStray(scope, target, kind));
  const found = targets.map((target): FileAccess => {
    const { path } = target;
    const unsettled =
      disk.inTree(path) ||
      (kind === "delete" && (disk.treeChanged || disk.hasMoveTargets(path))) ||
      (kind === "read" && (details.recursive || target.recursive) && disk.hasCopies(path) && isSeveral(text));
    const exclusive = details.exclusive || (kind === "write" && !details.recursive && scope.absent?.includes(path));
    const ifFails = scope.failure?.program;
    return {
      kind: "file",
      span: scope.span,
      written: text,
      access: kind,
      ...details,
      ...target,
      unsettled,
      exclusive,
      ifFails,
    };
  });
  scope.actions.push(...found);
  for (const file of found) scope.line.history.note(file);
  const { temp } = scope.line.knowledge.world;
  if (kind !== "read" && kind !== "list" && !scope.remote) {
    scope.line.mayHaveEdited ||= found.some(({ path }) => !isScratch(scope, temp, path));
  }
  return found;
}

/** With T empty, "$T/out" is /out. Where the root has no such name, nothing there can be lost or read. */
function isStray({ failure, line }: Scope, { path, remote }: Target, kind: Access): boolean {
  if (!failure || remote || mayBeAnyPath(path)) return false;
  const { world } = line.knowledge;
  const top = `/${path.split("/", 2)[1]}`;
  if (kind === "create" && path === top && world.type(path) === "directory") return true;
  const isNamed = isKnown(top) || kind === "write" || kind === "create";
  return isNamed && !world.type(top) && !line.disk.hasMoveTargets(top);
}

const isScratch = (scope: Scope, temp: readonly string[], path: string): boolean =>
  temp.some((folder) => path.startsWith(`${folder}/`)) &&
  !scope.line.knowledge.world.projects.some((project) => path.startsWith(project));

/** A folder too large to search may still be copied or packed. It matters only if the line goes on to send something. */
function holdsSecret({ line }: Scope, target: Target): boolean {
  try {
    return line.knowledge.isSecret(target);
  } catch (error) {
    if (!(error instanceof LimitError && error.limit === "folder search")) throw error;
    line.readUnsearched = true;
    return false;
  }
}

/** The text that reading these places gives. */
export function contentOf(scope: Scope, targets: readonly (Target & Details)[]): string {
  const { disk } = scope.line;
  const texts = targets.map((target) => {
    if (holdsSecret(scope, target)) return SECRET;
    return target.remote || target.recursive || mayBeAnyPath(target.path) ? ANY : disk.placeholder(target.path);
  });
  return texts.length === 1 ? (texts[0] as string) : derivedFrom(...texts);
}

/** Remembers what the files now hold. */
export function remember(scope: Scope, files: readonly FileAccess[], text: string): void {
  const { disk } = scope.line;
  for (const { path, remote, recursive, append, only } of files) {
    if (remote) continue;
    scope.line.history.built.delete(path);
    if (mayBeAnyPath(path)) disk.changeTree();
    else if (recursive ? disk.overwriteTree(path, only) : disk.write(path, text, !!append)) reportRewrite(scope, path);
  }
}

/** Remembers the folders, with those above them that are missing. */
export function makeFolders({ line: { disk, knowledge } }: Scope, folders: readonly FileAccess[]): void {
  for (const { path } of folders.filter(({ remote }) => !remote))
    for (let at = path; at !== "/" && !knowledge.world.type(at); at = parentOf(at)) disk.makeFolder(at);
}

export function reportRewrite(scope: Scope, path: string): void {
  report(scope, "unfollowed", `writes ${path}, which this line also runs`);
}
