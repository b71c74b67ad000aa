// `may-i undo`: brings back what a shell command deleted or overwrote.

import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { isWithin } from "../../base/paths.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Engine } from "../../system/engine.ts";
import { withLock } from "../../system/io/lock.ts";
import { openMachine } from "../../system/machine/machine.ts";
import { isDeletion, lostSomething, type PastChange, pastChanges } from "../../system/undo/history.ts";
import { isSettled, type UndoItem } from "../../system/undo/restore/action.ts";
import { applyUndo, itemOf, planUndo, type UndoPlan } from "../../system/undo/restore/index.ts";
import { type Store, storeOf } from "../../system/undo/store/index.ts";
import { emptyStore, measuredSize } from "../../system/undo/store/prune.ts";
import { type Arguments, type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { here, sessionOf, verb } from "../grants/subject.ts";
import { diffsOf } from "./diff.ts";
import { callLines, headingOf, itemLines, megabytes, pathIn, someOf, summaryOf } from "./render.ts";

const MAX_LISTED = 20;
const HIDDEN = { secret: "it may hold secrets", binary: "it is not text", large: "it is too large" };

interface Place {
  readonly store: Store;
  readonly engine: Engine;
  readonly context: CliContext;
}

function callsHere({ store, engine, context }: Place): PastChange[] {
  const folder = engine.project ?? openMachine(context.env).disk.real(context.cwd);
  return pastChanges(store, ({ project }) => isWithin(folder, project));
}

function nothingToUndo({ store, context }: Place): string {
  if (store.settings.off) return "Nothing to undo: (undo :off) in your policy stops may-i from saving.";
  return `Nothing to undo in this project. ${verb(context, "undo --list --all")} lists the calls of every project.`;
}

function list(place: Place, all: boolean): number {
  const { store, context } = place;
  const calls = all ? pastChanges(store, () => true) : callsHere(place);
  const shown = all ? calls : calls.slice(0, MAX_LISTED);
  if (context.json) context.print(JSON.stringify({ calls: calls.map(summaryOf), bytes: measuredSize(store) }));
  else if (calls.length === 0) context.print(all ? "Nothing to undo." : nothingToUndo(place));
  else {
    const more =
      calls.length > shown.length
        ? [`${calls.length - shown.length} older: ${verb(context, "undo --list --all")}`]
        : [];
    context.print(
      [
        ...shown.flatMap((call) => callLines(call, context)),
        ...more,
        "",
        `To undo one: ${verb(context, "undo ID")}`,
      ].join("\n"),
    );
  }
  return 0;
}

const actionsOf = ({ files, others }: UndoPlan): UndoItem[] => [...files, ...others].map(itemOf);

/** The last call that lost something that is not back yet. */
function lastLoss(place: Place, force: boolean): UndoPlan | undefined {
  const candidates = callsHere(place).filter((call) => !call.undone && !call.undoes && lostSomething(call));
  // What differs from the snapshot of a server that is still running is mostly other calls' work.
  const known = new Set(candidates.flatMap(({ open, files }) => (open ? [] : files.map(({ path }) => path))));
  const isLikely = ({ open, files, repositories }: PastChange): boolean =>
    !open ||
    files.some((file) => isDeletion(file) && !known.has(file.path)) ||
    repositories.some(({ deleted }) => deleted);
  for (const call of [...candidates.filter(isLikely), ...candidates.filter((each) => !isLikely(each))]) {
    const plan = planUndo(place.store, { call, paths: [], force });
    if (actionsOf(plan).some(({ result }) => result !== "unchanged")) return plan;
  }
  return undefined;
}

function namedCall({ store, context }: Place, [id = "", ...names]: readonly string[], force: boolean): UndoPlan {
  const call = pastChanges(store, (each) => each.id === id)[0];
  if (!call)
    throw new UsageError(
      `no saved call has the id "${oneLine(id, 60)}": ${verb(context, "undo --list")} gives the ids`,
    );
  const { disk, home } = openMachine(context.env);
  const changed = [...call.files.map(({ path }) => path), ...summaryOf(call).staged];
  const paths = names.map((name) => {
    const given = name.replace(/^~(?=\/|$)/, () => home ?? "~");
    // The list gives paths from the project, and a link may now stand on the way.
    const spellings = [context.cwd, call.project].flatMap((from) => [
      disk.real(given, from, false),
      resolve(disk.real(from), given),
    ]);
    const path = spellings.find((own) => changed.some((each) => isWithin(own, each)));
    if (!path) throw new UsageError(`that call did not change ${oneLine(name, 200)}`);
    return path;
  });
  return planUndo(store, { call, paths, force });
}

function nextSteps({ call, paths }: UndoPlan, items: readonly UndoItem[], context: CliContext): string[] {
  const created = call.created.map((path) => pathIn(call, path, context));
  const isKept = items.some(({ result }) => result === "changed-since");
  return [
    ...call.omitted.map((what) => `Not saved: ${oneLine(what, 200)}.`),
    ...(created.length > 0 && paths.length === 0 ? [`What the call created stays: ${someOf(created, 10)}.`] : []),
    ...(isKept
      ? [
          `To replace what has changed since: ${verb(context, `undo --force ${call.id}`)}${paths.length > 0 ? " PATH…" : ""}`,
        ]
      : []),
  ];
}

function preview(plan: UndoPlan, { engine, context }: Place, args: Arguments): number {
  const { call } = plan;
  const items = actionsOf(plan);
  const diffs = args.has("diff") ? diffsOf(plan, engine, context) : undefined;
  const isAsked = args.has("dry-run") || args.has("diff");
  if (context.json) context.print(JSON.stringify({ call: summaryOf(call), applied: false, items, diffs }));
  else {
    const again =
      verb(context, `undo ${call.unconfirmed ? "--yes " : ""}${plan.force ? "--force " : ""}${call.id}`) +
      (plan.paths.length > 0 ? " PATH…" : "");
    const lines = [
      headingOf(call, context),
      ...itemLines(call, items, false, context),
      ...(diffs ?? []).map(
        ({ file, diff, hidden = "large" }) => diff ?? `${pathIn(call, file, context)} is not shown: ${HIDDEN[hidden]}.`,
      ),
      ...nextSteps(plan, items, context),
      ...(call.unconfirmed
        ? ["may-i did not see this call end, so some of these changes may be yours or another call's."]
        : []),
      `Nothing was changed. To undo it: ${again}`,
    ];
    context.print(lines.join("\n"));
  }
  return isAsked ? 0 : 1;
}

function undo(place: Place, args: Arguments): number {
  const { context } = place;
  const force = args.has("force");
  const plan = args.operands.length > 0 ? namedCall(place, args.operands, force) : lastLoss(place, force);
  if (!plan) {
    context.print(context.json ? JSON.stringify({ applied: false, items: [] }) : nothingToUndo(place));
    return 0;
  }
  const { call } = plan;
  if (args.has("dry-run") || args.has("diff") || (call.unconfirmed && !args.has("yes")))
    return preview(plan, place, args);
  const { items, id } = applyUndo(plan, sessionOf(context));
  if (id !== undefined) context.tellAgent?.();
  if (context.json) context.print(JSON.stringify({ call: summaryOf(call), applied: id !== undefined, id, items }));
  else {
    const lines = itemLines(call, items, true, context);
    const back = id ? [`To take this back: ${verb(context, `undo ${id}`)}`] : [];
    context.print(
      [
        headingOf(call, context),
        ...(lines.length > 0 ? lines : ["All of it is already as it was."]),
        ...nextSteps(plan, items, context),
        ...back,
      ].join("\n"),
    );
  }
  return items.every(isSettled) ? 0 : 1;
}

function forget({ store, context }: Place): number {
  const bytes = measuredSize(store);
  emptyStore(store);
  context.print(
    context.json
      ? JSON.stringify({ forgotten: true, bytes })
      : `Removed all that was saved for undo, in every project: ${megabytes(bytes)}.`,
  );
  return 0;
}

export const undoCommand: Subcommand = {
  usage: "[--list [--all] | --dry-run | --diff | --forget] [--force] [--yes] [ID [PATH…]]",
  summary: "Bring back what the last shell command deleted or overwrote",
  options: ["list", "all", "dry-run", "diff", "force", "yes", "forget"],
  details: {
    "--list": "List the calls that can be undone in this project, or with --all in every project",
    "--dry-run": "Show what would be restored",
    "--diff": "The same, with the differences. Secret files are only named",
    "--force": "Also replace files that have changed again since",
    "--yes": "Undo a call whose end was not seen",
    "--forget": "Remove all that is saved",
  },
  run(args, context) {
    const { engine } = here(context);
    const store = storeOf(context.env, engine.settings.undo);
    if (!store) throw new Error("nothing is saved, since there is no state folder: set HOME or XDG_STATE_HOME");
    const place = { store, engine, context };
    const [mode, other] = ["list", "forget", "dry-run", "diff"].filter((name) => args.has(name));
    const standsAlone = mode === "list" || mode === "forget";
    if (standsAlone && (other || args.operands.length > 0))
      throw new UsageError(`--${mode} takes no ${other ? `--${other}` : "id or path"}`);
    if (args.has("all") && mode !== "list") throw new UsageError("--all goes with --list");
    if (mode === "list") return list(place, args.has("all"));
    if (mode === "forget") return forget(place);
    if (mode) return undo(place, args);
    mkdirSync(store.folder, { recursive: true, mode: 0o700 });
    return withLock(`${store.folder}/lock`, () => undo(place, args));
  },
};
