// What `may-i undo` prints about calls and their files.

import { below } from "../../base/paths.ts";
import { oneLine } from "../../base/text/printable.ts";
import { isDeletion, type PastChange } from "../../system/undo/history.ts";
import type { UndoItem, UndoResult } from "../../system/undo/restore/action.ts";
import { SKIP_REASONS } from "../../system/undo/restore/files.ts";
import type { FileChange } from "../../system/undo/store/format.ts";
import { MEGABYTE } from "../../system/undo/store/index.ts";
import { counted, localTime } from "../common/figures.ts";
import type { Colour } from "../common/paint.ts";
import type { CliContext } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";

const MAX_NAMES = 5;
const MAX_ROWS = 30;

/** The path from the call's project, if it lies there. */
export const pathIn = ({ project }: PastChange, path: string, { env }: CliContext): string =>
  oneLine(below(project, path) || shortPath(path, env), 200);

/** The first few, and how many more. */
export function someOf(names: readonly string[], most = MAX_NAMES): string {
  const more = names.length - most;
  return names.slice(0, most).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** Files inside a .git, and folders that hold other changes, would only crowd the list. */
function worthNaming<T>(all: readonly T[], pathOf: (item: T) => string): T[] {
  const parents = new Set(all.map((item) => pathOf(item).replace(/\/[^/]*$/, "")));
  return all.filter(
    (item) => !pathOf(item).includes("/.git/") && (!parents.has(pathOf(item)) || pathOf(item).endsWith("/.git")),
  );
}

/** A call as `--json` gives it. Paths are absolute. */
export function summaryOf(call: PastChange) {
  const { id, time, command, project, session, created, repositories, omitted, undone, undoes } = call;
  const files = worthNaming(call.files, ({ path }) => path);
  const saved = files.filter(({ before }) => before.kind !== "skipped");
  const isGone = (file: FileChange): boolean => isDeletion(file) || file.after.kind === "missing";
  return {
    id,
    time,
    command,
    project,
    session,
    ended: !call.unconfirmed,
    undone,
    undoes: undoes?.id,
    deleted: saved.filter(isGone).map(({ path }) => path),
    changed: saved.filter((file) => !isGone(file)).map(({ path }) => path),
    created,
    notSaved: files.flatMap(({ path, before }) =>
      before.kind === "skipped" ? { path, reason: SKIP_REASONS[before.reason] } : [],
    ),
    omitted,
    branches: repositories.flatMap(({ branches }) => branches.map(({ name }) => name)),
    stashes: repositories.flatMap(({ stashes }) => stashes.map(({ message }) => message)),
    staged: repositories.flatMap(({ before, staged }) => staged.map(({ path }) => `${before.root}/${path}`)),
    repositories: repositories.filter(({ deleted }) => deleted).map(({ before }) => before.root),
  };
}

export function headingOf(call: PastChange, { paint }: CliContext): string {
  const notes = [call.undone && "undone", call.unconfirmed && "its end was not seen"].filter(Boolean).join(", ");
  return `${paint("dim", "call")} ${paint("cyan", call.id)}  ${paint("dim", localTime(call.time))}  ${oneLine(call.command, 100)}${notes && paint("dim", ` (${notes})`)}`;
}

/** Each kind of change that the call made, with its first few names. */
export function changesOf(call: PastChange, context: CliContext): [label: string, names: string][] {
  const summary = summaryOf(call);
  const paths = (list: readonly string[]): string[] => list.map((path) => pathIn(call, path, context));
  const texts = (list: readonly string[]): string[] => list.map((text) => oneLine(text, 200));
  const rows: [string, string[]][] = [
    ["deleted", paths([...summary.repositories.map((root) => `${root}/.git`), ...summary.deleted])],
    ["changed", paths(summary.changed)],
    ["staged", paths(summary.staged)],
    ["branches", texts(summary.branches)],
    ["stashes", texts(summary.stashes)],
    [
      "not saved",
      [
        ...summary.notSaved.map(({ path, reason }) => `${pathIn(call, path, context)} (${reason})`),
        ...texts(summary.omitted),
      ],
    ],
  ];
  return rows.filter(([, names]) => names.length > 0).map(([label, names]) => [label, someOf([...new Set(names)])]);
}

/** The call's entry in the list. */
export function callLines(call: PastChange, context: CliContext): string[] {
  const line = ([label, names]: [string, string]): string =>
    `        ${context.paint(label === "not saved" ? "yellow" : "dim", label.padEnd(9))}  ${names}`;
  return [headingOf(call, context), ...changesOf(call, context).map(line)];
}

const LABELS: Readonly<Record<Exclude<UndoResult, "unchanged">, readonly [done: string, planned: string, Colour]>> = {
  "changed-since": ["kept", "would keep", "yellow"],
  "not-saved": ["not saved", "not saved", "red"],
  damaged: ["damaged", "damaged", "red"],
  failed: ["failed", "would fail", "red"],
  renamed: ["new branch", "new branch", "green"],
  restored: ["restored", "would restore", "green"],
};

function describe(call: PastChange, { kind, name, result, detail }: UndoItem, context: CliContext): string {
  const text = oneLine(name, 200);
  if (result === "renamed")
    return `${oneLine(detail ?? "", 200)}, at the old commit of ${text}, which has moved on or is in use`;
  const what = {
    file: () => pathIn(call, name, context),
    folder: () => `${pathIn(call, name, context)}/`,
    staged: () => `the staged ${pathIn(call, name, context)}`,
    branch: () => `the branch ${text}`,
    stash: () => `the stash "${text}"`,
    repository: () => `the repository ${oneLine(shortPath(name, context.env), 200)}`,
  }[kind]();
  const cause = result === "changed-since" ? "it has changed again since" : detail;
  return cause ? `${what}: ${oneLine(cause, 200)}` : what;
}

/** A line for each item that is not already as it was, the troubled ones first. */
export function itemLines(
  call: PastChange,
  items: readonly UndoItem[],
  isDone: boolean,
  context: CliContext,
): string[] {
  const width = isDone ? 10 : 13;
  const isPlain = ({ kind, result }: UndoItem): boolean =>
    result === "restored" && (kind === "file" || kind === "folder");
  const shown = [...items.filter((item) => !isPlain(item)), ...worthNaming(items.filter(isPlain), ({ name }) => name)];
  return Object.entries(LABELS).flatMap(([result, [done, planned, colour]]) => {
    const own = shown.filter((item) => item.result === result);
    const label = `  ${context.paint(colour, (isDone ? done : planned).padEnd(width))}  `;
    const more = own.length - MAX_ROWS;
    return [
      ...own.slice(0, MAX_ROWS).map((item) => label + describe(call, item, context)),
      ...(more > 0 ? [`${label}${counted(more, "more item")}`] : []),
    ];
  });
}

export const megabytes = (bytes: number): string => `${(bytes / MEGABYTE).toFixed(1)} MB`;
