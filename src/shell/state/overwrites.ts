// Writes that can only lose data: a file emptied before it is read, two moves onto one name, a file replaced outright.
// Each is told from an ordinary edit by what the line has done before it, which history.ts records.

import { absolute, baseName, below, clean, isWithin, join, parentOf } from "../../base/paths.ts";
import { FILE_HOLES, fragments, isKnown, isSeveral, mayBeAnyPath, showHoles } from "../../base/text/holes.ts";
import type { FileAccess, Word } from "./actions.ts";
import type { Arm, Move, Read } from "./history.ts";
import { isListing, report, type Scope } from "./scope.ts";

/** A delete of an older move's result is still never approved: see `recordMoveTarget`. */
const MAX_MOVES = 256;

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
    scope.line.history.reads.push({ path: clean(absolute(cwd, text)), written: text, guessed: true });
  }
}

/** How a write came by its text. */
interface Origin {
  /** How many of the line's reads were over before the command that writes it began. */
  readonly since: number;
  /** The program may be changing the file in place, without having declared that it reads it. */
  readonly mayEdit?: boolean;
}

/** Marks the writes that put nothing, another file or an old version in place of what is there. */
export function checkReplaced(
  scope: Scope,
  files: readonly FileAccess[],
  texts: readonly string[],
  origin?: Origin,
): void {
  const { history, knowledge } = scope.line;
  if (scope.failure) return;
  const isBlank = texts.every((text) => text.trim() === "");
  const copied = texts.length === 1 && FILE_HOLES.includes(texts[0] ?? "") ? history.reads.at(-1)?.path : undefined;
  for (const file of files) {
    const { path } = file;
    const isThere = knowledge.world.type(path) === "file" || (isBlank && isSeveral(file.written));
    if (file.append || file.exclusive || file.remote || !isThere || history.kept.has(path)) continue;
    const sources = [...(scope.feeding ?? []), ...history.reads.slice(origin?.since ?? history.reads.length)];
    const isOld = history.recalled.has(path) && !texts.every(isKnown);
    const isEmpty =
      isBlank ||
      (texts.every(isUntyped) && sources.length > 0 && sources.every((read) => isSurelyMissing(scope, read)));
    const replaces =
      copied === undefined
        ? isOld || isFromElsewhere(scope, path, texts, origin)
        : copied !== path && isReplacedBy(scope, path, copied);
    if (isEmpty || replaces) {
      const write = { ...file, replace: true };
      scope.actions.push(write);
      if (isBlank) history.emptied.set(path, [...(history.emptied.get(path) ?? []), write]);
    } else if (texts.every(isUntyped))
      checkUnfilled(
        scope,
        [file],
        sources.map((read) => read.path),
        true,
      );
  }
}

/** Marks the files that are emptied to take error messages, or whatever is later written to a descriptor. */
export function checkOpenedAside(scope: Scope, files: readonly FileAccess[]): void {
  const others = files.filter(({ path }) => !scope.line.knowledge.isListed("command-output", path));
  checkReplaced(scope, others, [""]);
}

/** Whether the text is all some program's output. */
const isUntyped = (text: string): boolean =>
  !isKnown(text) && (isListing(text) || fragments(text).join("").trim() === "");

/** Whether some of the text was typed into the command. */
export const isTyped = (text: string): boolean => text.trim() !== "" && !isUntyped(text);

/** Whether the file is surely not there, so that a program which reads it prints nothing. */
export function isSurelyMissing({ line: { disk, history, knowledge } }: Scope, { path, tracked }: Read): boolean {
  if (tracked || !isKnown(path) || history.mayHaveMadeFiles || disk.treeChanged) return false;
  return !knowledge.world.type(path) && !disk.wasWritten(path) && !disk.wasOpened(path);
}

/** Whether the texts come from other files, a query or the network, with nothing of the target and nothing typed in them. */
function isFromElsewhere(scope: Scope, target: string, texts: readonly string[], origin?: Origin): boolean {
  const { history, knowledge } = scope.line;
  if (history.mayHaveGenerated || !texts.every(isUntyped) || knowledge.isListed("command-output", target)) return false;
  if ((origin?.mayEdit || history.mayHaveTyped) && history.reads.length === 0) return false;
  scope.line.budget.spend(history.reads.length);
  return history.reads.every(
    ({ path, tracked, guessed }) =>
      tracked || guessed || (!isWithin(path, target) && isReplacedBy(scope, target, path)),
  );
}

/**
 * Marks the writes that would empty their file if an earlier program had failed, as in `jq . a > b; mv b a`.
 * With `isOutput` the text may also come through a pipe or a substitution.
 */
export function checkUnfilled(
  scope: Scope,
  files: readonly FileAccess[],
  sources: readonly string[],
  isOutput = false,
): void {
  const { unfilled = [], fedBy, line } = scope;
  if (scope.failure || (unfilled.length === 0 && !fedBy)) return;
  for (const file of files) {
    const { path } = file;
    if (line.history.kept.has(path)) continue;
    const cause = unfilled.find((item) =>
      item.kind === "file" ? sources.includes(item.path) : isOutput && sources.length === 0 && item.path === path,
    );
    const isEdit = isOutput && line.history.reads.some((read) => read.path === path);
    const ifFails = cause?.program ?? (isEdit ? fedBy : undefined);
    if (ifFails) scope.actions.push({ ...file, replace: true, ifFails });
  }
}

/** Notes that what was at `sources` is now at `landings`, with whatever the line had moved there before. */
export function noteMove(
  { line: { history, budget } }: Scope,
  sources: readonly string[],
  landings: readonly string[],
): void {
  budget.spend(history.moves.length >> 2);
  const carried = history.moves.flatMap((move): Move[] => {
    for (const source of sources) {
      const rest = below(source, move.to);
      if (rest !== undefined) return landings.map((to) => ({ from: move.from, to: rest ? join(to, rest) : to }));
    }
    // Once a part has been taken out again, what is left cannot be told.
    return sources.some((source) => isWithin(move.to, source)) ? [] : [move];
  });
  const added = sources.flatMap((from) => landings.map((to) => ({ from, to })));
  history.moves = [...carried, ...added].filter(({ from, to }) => from !== to).slice(-MAX_MOVES);
}

/** A delete of the place to which the line has moved something also counts as a delete of that. */
export function checkMovedDeleted(scope: Scope, files: readonly FileAccess[]): void {
  const { history, knowledge, budget } = scope.line;
  for (const file of history.moves.length > 0 ? files : []) {
    budget.spend(history.moves.length >> 2);
    if (file.remote || file.only) continue;
    for (const { from, to } of history.moves) {
      const rest = file.recursive && isWithin(file.path, to) ? "" : below(to, file.path);
      const path = rest ? join(from, rest) : from;
      if (rest === undefined || !knowledge.world.type(path)) continue;
      const { kind, span, access, recursive, ifFails } = file;
      scope.actions.push({ kind, span, access, recursive, ifFails, path, written: path });
    }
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
    return !isInTemp && !history.mayHaveMadeFiles && !disk.treeChanged;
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
