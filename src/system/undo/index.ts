// Undo: saves what a shell call puts at risk, notes what the call then changed, and can put that back.
//
// Before a call, `beginCall` copies its known targets and the repository's unsaved work into a store that is keyed by
// hash, and writes a snapshot. After it, `endCall` compares the snapshot with the disk and keeps only the differences.
// For `rm notes.md`, that is one file with its state before (a hash and a mode) and after (missing). restore/ reverses
// such a record, one path at a time, wherever the path is still as the call left it.
//
// Saving never writes in the project, never throws, and has no say in a verdict.

import { existsSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { CommandRequest } from "../../judge/model/request.ts";
import { faults, type Verdict } from "../../judge/model/verdict.ts";
import { riskOf } from "../../judge/risk.ts";
import { startsBackgroundJob } from "../../shell/control/background.ts";
import type { Engine } from "../engine.ts";
import { fileNameFor } from "../install/cache.ts";
import type { Environment } from "../io/locations.ts";
import { openMachine } from "../machine/machine.ts";
import { changesSince, hasChanges } from "./changes.ts";
import { type Scene, saveAtRisk } from "./save/index.ts";
import type { CallRecord, Snapshot } from "./store/format.ts";
import {
  namesIn,
  noteAdded,
  randomName,
  readRecord,
  removeFromStore,
  type Store,
  storeOf,
  writeRecord,
} from "./store/index.ts";
import { isCrowded, pruneIfDue } from "./store/prune.ts";

/** A call, by the names that its host gives it before and after it runs. */
export interface CallName {
  readonly session?: string;
  /** The subagent's id. Absent for the main agent. */
  readonly agent?: string;
  readonly id?: string;
}

export interface StartingCall extends CallName {
  readonly request: CommandRequest;
  readonly verdict: Verdict;
  readonly background?: boolean;
}

/** The start of the names of a session's snapshots, and of one agent's among them. */
const sessionPrefix = (session = ""): string => `open/${fileNameFor(session)}.`;
const agentPrefix = ({ session, agent = "" }: CallName): string => `${sessionPrefix(session)}${fileNameFor(agent)}.`;
export const snapshotName = (call: CallName): string =>
  `${agentPrefix(call)}${fileNameFor(call.id ?? randomName())}.json`;

export const snapshotNames = (store: Store, prefix = "open/"): string[] =>
  namesIn(store, "open").filter((name) => name.startsWith(prefix) && name.endsWith(".json"));

/** The names of all calls' records, or of one session's. */
export const recordNames = (store: Store, session?: string): string[] =>
  namesIn(store, "calls").filter(
    (name) => name.endsWith(".json") && (session === undefined || name.startsWith(`calls/${fileNameFor(session)}.`)),
  );

type Heading = Pick<Snapshot, "command" | "session" | "background" | "undoes">;

/** Saves the scene under this name. Undefined if there was nothing to save. Throws if the store cannot be written. */
export function takeSnapshot(store: Store, name: string, scene: Scene, heading: Heading): Snapshot | undefined {
  const time = new Date().toISOString();
  const saved = saveAtRisk(store, scene);
  const hasContent = heading.undoes || saved.files.some(([, { kind }]) => kind !== "missing");
  if (!hasContent && saved.repositories.length === 0) return undefined;
  const { project, risk } = scene;
  const snapshot: Snapshot = {
    v: 1,
    id: randomName(),
    time,
    project,
    runsUnread: risk.runsUnread,
    ...heading,
    ...saved,
  };
  writeRecord(store, name, snapshot);
  return snapshot;
}

const recordPrefix = (snapshot: string): string => snapshot.replace(/^open/, "calls").replace(/json$/, "");

/**
 * Replaces the snapshot with a record of what has changed, or with nothing. Of several processes, the first decides.
 * `hasEnded` says that the host has reported the call's end.
 */
export function closeSnapshot(store: Store, name: string, hasEnded: boolean): void {
  const snapshot = readRecord<Snapshot>(store, name);
  const changes = snapshot && changesSince(store, snapshot);
  if (changes && hasChanges(changes) && existsSync(`${store.folder}/${name}`)) {
    const recordName = `${recordPrefix(name)}${changes.id}.json`;
    const record: CallRecord = hasEnded ? changes : { ...changes, unconfirmed: true };
    const size = attempt(() => writeRecord(store, recordName, record, true));
    // With the disk full the snapshot stays, and undo compares it afresh.
    if (size === undefined && !existsSync(`${store.folder}/${recordName}`)) return;
    noteAdded(store, size ?? 0);
  }
  removeFromStore(store, name);
}

/** Closes the snapshots with this prefix, except those of calls that may still be running. */
function closeFinished(store: Store, prefix: string): void {
  for (const name of snapshotNames(store, prefix)) {
    if (!readRecord<Snapshot>(store, name)?.background) closeSnapshot(store, name, false);
  }
}

/** Notes what an agent's earlier calls changed, before its next call can change more. An agent writes one call at a time. */
export function closeEarlierCalls(env: Environment, call: CallName): void {
  const store = storeOf(env);
  if (store) attempt(() => closeFinished(store, agentPrefix(call)));
}

/** The same for all of a session's agents, at the end of its turn. */
export function closeSessionCalls(env: Environment, session: string | undefined): void {
  const store = storeOf(env);
  if (store) attempt(() => closeFinished(store, sessionPrefix(session)));
}

const onlyReads = ({ decision, source, activity }: Verdict): boolean =>
  decision === "allow" && source === "default" && activity === "read";

/** Saves what the call could lose. Never throws. */
export function beginCall(env: Environment, engine: Engine, call: StartingCall): void {
  const { request, verdict, session, background } = call;
  if (verdict.decision === "deny" || onlyReads(verdict)) return;
  attempt(() => {
    const store = storeOf(env, engine.settings.undo);
    if (!store || store.settings.off) return;
    closeEarlierCalls(env, call);
    const machine = openMachine(env);
    const cwd = machine.disk.real(request.cwd);
    const risk = riskOf(engine.policy, engine.world, { ...request, cwd });
    if (risk.targets.length + risk.folders.size === 0) return;
    const isThorough = faults(verdict.trace).some(({ guard }) => guard !== undefined);
    const scene = { machine, project: engine.project ?? cwd, risk, isThorough };
    const command = oneLine(redact(request.command.slice(0, 20_000)), 500);
    // Where no call's end is ever reported, nothing else would make room.
    if (isCrowded(store)) attempt(() => pruneIfDue(store));
    takeSnapshot(store, snapshotName(call), scene, {
      command,
      session,
      background: background || startsBackgroundJob(request.command) || undefined,
    });
  });
}

/** The host has reported the call's end. `background` says that the command itself goes on. Never throws. */
export function endCall(env: Environment, engine: Engine, call: CallName & { readonly background?: boolean }): void {
  const store = storeOf(env);
  if (!store) return;
  attempt(() => {
    const name = snapshotName(call);
    const snapshot = readRecord<Snapshot>(store, name);
    if (snapshot && call.background) writeRecord(store, name, { ...snapshot, background: true } as Snapshot);
    else if (snapshot && !snapshot.background) closeSnapshot(store, name, true);
    // The agent's next call may have closed it first.
    for (const own of namesIn(store, "calls").filter((each) => each.startsWith(recordPrefix(name)))) {
      const { unconfirmed, ...record } = readRecord<CallRecord>(store, own) ?? {};
      if (unconfirmed) writeRecord(store, own, record as CallRecord);
    }
    if (snapshot) pruneIfDue({ ...store, settings: engine.settings.undo ?? store.settings });
  });
}
