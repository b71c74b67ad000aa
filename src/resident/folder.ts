// The residents' folders, `resident/KEY.PID` in the state folder. KEY stands for an installed copy and a runtime.
//
//   main, runtime   links, by which the launcher knows the resident for its own copy and runtime
//   bell            a fifo to the resident, which carries the bytes of BELL
//   done            a fifo from it: a line when the reply is written, and the end of the file when it has died
//   call            the call and then its reply, for as long as a launcher has the resident
//   taken           for the watchdog: the number of calls so far, then the process id of any launcher being answered

import { closeSync, constants, lstatSync, mkdirSync, openSync, readdirSync, renameSync, rmSync } from "node:fs";
import { attempt } from "../base/memo.ts";
import { fileNameFor } from "../system/install/cache.ts";
import { DIST } from "../system/install/installation.ts";

export const BELL = { call: "c", replyRead: "r", tick: "t" } as const;

export const residentsFolder = (state: string): string => `${state}/resident`;

export const residentKey = (runtime: string): string => fileNameFor(`${DIST}\0${runtime}`);

/** The file that a process creates before it starts a resident, and that the resident removes once it is ready. */
export const startClaim = (state: string, runtime: string): string =>
  `${residentsFolder(state)}/.${residentKey(runtime)}.starting`;

export interface ResidentFolder {
  readonly path: string;
  readonly key: string;
  readonly pid: number;
  readonly isRunning: boolean;
}

/** Opening a fifo to write, without waiting, fails unless it has a reader. */
function hasReader(fifo: string): boolean {
  const fd = attempt(() => openSync(fifo, constants.O_WRONLY | constants.O_NONBLOCK));
  if (fd !== undefined) closeSync(fd);
  return fd !== undefined;
}

/** Those of running residents, and those that killed ones left. */
export function residentFolders(state: string): ResidentFolder[] {
  return (attempt(() => readdirSync(residentsFolder(state))) ?? []).flatMap((name) => {
    const [, key, pid] = /^([\w-]+)\.(\d+)$/.exec(name) ?? [];
    const path = `${residentsFolder(state)}/${name}`;
    return key ? { path, key, pid: Number(pid), isRunning: hasReader(`${path}/bell`) } : [];
  });
}

/** Throws if it is missing. */
export function isPrivateFolder(folder: string): boolean {
  const stats = lstatSync(folder);
  return stats.isDirectory() && stats.uid === process.getuid?.() && !(stats.mode & 0o077);
}

/** Makes the folder that holds them all. Throws unless it is the user's alone. */
export function ensureResidentsFolder(state: string): void {
  mkdirSync(residentsFolder(state), { recursive: true, mode: 0o700 });
  if (!isPrivateFolder(residentsFolder(state))) throw new Error(`${residentsFolder(state)} is not private`);
}

/** Launchers pass over a folder of this name. */
export const hiddenName = (folder: string): string => folder.replace(/[^/]*$/, ".$&");

/** Hides it first, since a launcher that opens a fifo which is gone would create a file of that name. Never throws. */
export function removeResidentFolder(folder: string): void {
  attempt(() => renameSync(folder, hiddenName(folder)));
  attempt(() => rmSync(hiddenName(folder), { recursive: true, force: true }));
}
