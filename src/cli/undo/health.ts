// Undo's state, as `status`, `doctor` and the end of a turn tell it.

import { below } from "../../base/paths.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { UndoSettings } from "../../policy/settings.ts";
import type { Environment } from "../../system/io/locations.ts";
import { lastTold, noteTold } from "../../system/state/announcements.ts";
import { pastChanges, unforeseenDeletions } from "../../system/undo/history.ts";
import { closeEarlierCalls } from "../../system/undo/index.ts";
import { roomIn } from "../../system/undo/save/saver.ts";
import { MEGABYTE, storeOf } from "../../system/undo/store/index.ts";
import { measuredSize } from "../../system/undo/store/prune.ts";
import { type Diagnosis, ok, warning } from "../doctor/finding.ts";
import { megabytes, someOf } from "./render.ts";

export interface UndoStatus {
  readonly on: boolean;
  readonly bytes: number;
  readonly maxBytes: number;
}

export function undoStatus(env: Environment, settings: UndoSettings | undefined): UndoStatus {
  const store = storeOf(env, settings);
  if (!store) return { on: false, bytes: 0, maxBytes: 0 };
  return { on: !store.settings.off, bytes: measuredSize(store), maxBytes: store.settings.maxTotalMb * MEGABYTE };
}

export const describeUndo = ({ on, bytes, maxBytes }: UndoStatus): string =>
  `${on ? "on" : "off"}, ${megabytes(bytes)} saved of at most ${megabytes(maxBytes)}`;

export function undoFinding(env: Environment, settings: UndoSettings | undefined): Diagnosis {
  const store = storeOf(env, settings);
  const status = undoStatus(env, settings);
  const [bytes, limit] = store && status.on ? roomIn(store) : [1];
  if (bytes > 0) return ok("undo", `It is ${describeUndo(status)}`);
  const fix =
    limit === "disk"
      ? "Free some space, or lower (undo (min-free-mb N))"
      : "Run may-i undo --forget, or raise the limits in (undo …)";
  return warning("undo", `There is no room to save files: it is ${describeUndo(status)}`, fix);
}

/** News of unsaved files that unread code has deleted in the session. Each is told once. */
export function lossNews(env: Environment, session: string): string | undefined {
  const store = storeOf(env);
  if (!store) return undefined;
  closeEarlierCalls(env, { session });
  const topic = `losses in ${session}`;
  const told = lastTold(env, topic) ?? "";
  const calls = pastChanges(store, (call) => call.session === session && call.time > told, { session });
  const [last, ...others] = calls.filter((call) => !call.undone && unforeseenDeletions(call).length > 0);
  if (!last) return undefined;
  noteTold(env, topic, last.time);
  const files = unforeseenDeletions(last);
  const names = someOf(
    files.map(({ path }) => oneLine(below(last.project, path) || path, 60)),
    3,
  );
  const command = `/may-i undo${last === calls[0] ? "" : ` ${last.id}`}`;
  const way = files.some(({ before }) => before.kind === "skipped")
    ? `Not all was saved; ${command} brings back the rest.`
    : `${command} brings it back.`;
  const more = others.length > 0 ? " Earlier calls did too: /may-i undo --list." : "";
  return `\`${oneLine(last.command, 60)}\` deleted work that git does not have: ${names}. ${way}${more}`;
}
