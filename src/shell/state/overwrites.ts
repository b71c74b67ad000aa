// Writes that can only lose data: a file emptied before it is read, two moves onto one name, a file replaced outright.
// Each is told from an ordinary edit by what the line has done before it, which history.ts records.

import { baseName, parentOf } from "../../base/paths.ts";
import { FILE_HOLES, isKnown, isSeveral, mayBeAnyPath, showHoles } from "../../base/text/holes.ts";
import type { FileAccess } from "./actions.ts";
import type { Arm } from "./history.ts";
import { report, type Scope } from "./scope.ts";

/** `opened` are emptied as they are opened, and `reads` take place after that, or at the same time. */
export function checkEmptiedInput(scope: Scope, opened: readonly FileAccess[], reads: readonly FileAccess[]): void {
  const { disk, knowledge, budget } = scope.line;
  for (const { path, written, append, remote } of opened) {
    if (append || remote || mayBeAnyPath(path)) continue;
    budget.spend(reads.length >> 4);
    // The names of a listing are not known, but the same text stands for the same one.
    const isOneOfSeveral = isSeveral(written);
    if (!reads.some((read) => read.path === path && (!isOneOfSeveral || read.written === written))) continue;
    if (isOneOfSeveral || knowledge.world.type(path) === "file" || disk.wasWritten(path))
      report(scope, "empties-input", `empties ${showHoles(written)} before reading it`, path);
  }
}

/** Marks the writes that put nothing, another file or an old version in place of what is there. */
export function checkReplaced(scope: Scope, files: readonly FileAccess[], texts: readonly string[]): void {
  const { history, knowledge } = scope.line;
  if (scope.failure) return;
  const isBlank = texts.every((text) => text.trim() === "");
  const copied = texts.length === 1 && FILE_HOLES.includes(texts[0] ?? "") ? history.reads.at(-1)?.path : undefined;
  for (const file of files) {
    const { path } = file;
    if (file.append || file.exclusive || file.remote || knowledge.world.type(path) !== "file") continue;
    const isOld = history.recalled.has(path) && !texts.every(isKnown);
    const replaces = copied === undefined ? isBlank || isOld : copied !== path && isReplacedBy(scope, path, copied);
    if (!replaces || history.kept.has(path)) continue;
    const write = { ...file, replace: true };
    scope.actions.push(write);
    if (isBlank) history.emptied.set(path, [...(history.emptied.get(path) ?? []), write]);
  }
}

/** Whether putting the source in the target's place loses the target. An edit that goes through a temp file does not. */
export function isReplacedBy({ line }: Scope, target: string, source: string): boolean {
  const { disk, history, knowledge } = line;
  if (history.kept.has(target)) return false;
  if (history.recalled.has(target)) return true;
  if (disk.hasNewText(source)) return false;
  const isInTemp = knowledge.world.temp.some((folder) => source.startsWith(`${folder}/`));
  const name = baseName(target);
  // What is not there yet can only be the work of a program in this line.
  if (isKnown(source) && !knowledge.world.type(source) && !disk.wasWritten(source))
    return !isInTemp && !line.mayHaveEdited;
  if (parentOf(source) === parentOf(target)) return ![`${name}.tmp`, `${name}.new`].includes(baseName(source));
  return !(isInTemp && baseName(source).startsWith(name.replace(/(?<=.)\.\w+$/, "")));
}

const excludeEachOther = (a: readonly Arm[], b: readonly Arm[]): boolean =>
  a.some((arm) => b.some((other) => other.choice === arm.choice && other.index !== arm.index));

/** Notes that a file is moved to a path that is no folder, and reports it if that may destroy one moved there before. */
export function checkArrival(scope: Scope, path: string, source: string): void {
  const { arrivals } = scope.line.history;
  const { arms = [] } = scope;
  const earlier = arrivals.get(path) ?? [];
  const isRepeated = scope.repeats && (isSeveral(source) || mayBeAnyPath(source));
  if (isRepeated || earlier.some((other) => other.source !== source && !excludeEachOther(other.arms, arms)))
    report(scope, "moves-onto-one-name", `moves more than one file to ${showHoles(path)}, which is no folder`, path);
  else arrivals.set(path, [...earlier.filter((other) => other.source !== source), { source, arms }]);
}
