// Writes that can only lose data: a file emptied before it is read, two moves onto one name, a file replaced outright.
// Each is told from an ordinary edit by what the line has done before it, which history.ts records.

import { absolute, baseName, clean, isWithin, parentOf } from "../../base/paths.ts";
import { FILE_HOLES, isKnown, isSeveral, isWhollyUnknown, mayBeAnyPath, showHoles } from "../../base/text/holes.ts";
import type { FileAccess, Word } from "./actions.ts";
import type { Arm, Read } from "./history.ts";
import { report, type Scope } from "./scope.ts";

/** `opened` are emptied as they are opened, and `reads` take place after that, or at the same time. */
export function checkEmptiedInput(scope: Scope, opened: readonly FileAccess[], reads: readonly Read[]): void {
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

/** Any operand of a program that is not known to only read may be its input. The value of a long option may be just a name. */
export function noteOperands(scope: Scope, cwd: string, words: readonly Word[]): void {
  for (const [index, { text }] of words.entries()) {
    if (index === 0 || text.startsWith("-") || words[index - 1]?.text.startsWith("--") || !isKnown(text)) continue;
    scope.line.history.reads.push({ path: clean(absolute(cwd, text)), written: text });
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
    const isThere = knowledge.world.type(path) === "file" || (isBlank && isSeveral(file.written));
    if (file.append || file.exclusive || file.remote || !isThere) continue;
    const isOld = history.recalled.has(path) && !texts.every(isKnown);
    const replaces =
      copied === undefined
        ? isBlank || isOld || isFromOtherFiles(scope, path, texts)
        : copied !== path && isReplacedBy(scope, path, copied);
    if (!replaces || history.kept.has(path)) continue;
    const write = { ...file, replace: true };
    scope.actions.push(write);
    if (isBlank) history.emptied.set(path, [...(history.emptied.get(path) ?? []), write]);
  }
}

/** Whether the texts are what filters have made of other files, with nothing of the target and nothing typed in them. */
function isFromOtherFiles(scope: Scope, target: string, texts: readonly string[]): boolean {
  const { history, knowledge } = scope.line;
  if (history.mayHaveGenerated || history.reads.length === 0 || !texts.every(isWhollyUnknown)) return false;
  if (knowledge.isListed("command-output", target)) return false;
  scope.line.budget.spend(history.reads.length);
  return history.reads.every(
    ({ path, tracked }) => tracked || (!isWithin(path, target) && isReplacedBy(scope, target, path)),
  );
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

/** Notes that a file is put at a path that is no folder, and reports it if that may destroy one moved there before. */
export function checkArrival(scope: Scope, path: string, source: string, isMove: boolean): void {
  const { arrivals } = scope.line.history;
  const { arms = [] } = scope;
  const earlier = arrivals.get(path) ?? [];
  const isRepeated = isMove && scope.repeats && (isSeveral(source) || mayBeAnyPath(source));
  if (isRepeated || earlier.some((other) => other.source !== source && !excludeEachOther(other.arms, arms)))
    report(scope, "moves-onto-one-name", `puts more than one file at ${showHoles(path)}, which is no folder`, path);
  else if (isMove) arrivals.set(path, [...earlier.filter((other) => other.source !== source), { source, arms }]);
}
