// A lock between processes that a killed holder cannot leave shut.
//
// Each contender puts a file of its own name in one folder, and holds the lock if it then finds no other there. Since
// no name is used twice, anyone may remove a dead contender's file without a race.

import { existsSync, lstatSync, mkdirSync, readdirSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../base/memo.ts";
import { errorCode, isMissing } from "./read.ts";

/** After this a holder counts as dead, since its process id may have gone to another. */
const LONGEST_HOLD = 20_000;
const PATIENCE = 50_000;

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function hasRival(folder: string, own: string): boolean {
  return (attempt(() => readdirSync(folder)) ?? []).some((name) => {
    const stats = name === own ? undefined : lstatSync(join(folder, name), { throwIfNoEntry: false });
    if (!stats) return false;
    if (isAlive(Number.parseInt(name, 10)) && Math.abs(Date.now() - stats.mtimeMs) < LONGEST_HOLD) return true;
    rmSync(join(folder, name), { force: true, recursive: true });
    return false;
  });
}

function enter(folder: string): string | undefined {
  const own = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  if (hasRival(folder, own)) return undefined;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, own), "", { flag: "wx" });
  } catch (error) {
    // The last holder has just removed the folder.
    if (errorCode(error) === "ENOENT" || (errorCode(error) === "EEXIST" && !existsSync(folder))) return undefined;
    throw isMissing(error) ? new Error(`${folder} cannot be made, because a file stands in its way`) : error;
  }
  if (!hasRival(folder, own)) return join(folder, own);
  rmSync(join(folder, own), { force: true });
  return undefined;
}

/** `work` calls `confirm` just before it writes, which throws if the lock was given up for dead meanwhile. */
export async function withLock<T>(folder: string, work: (confirm: () => void) => T): Promise<T> {
  const deadline = Date.now() + PATIENCE;
  let claim = enter(folder);
  for (; !claim; claim = enter(folder)) {
    if (Date.now() > deadline) throw new Error(`nothing was written: other processes keep holding ${folder}`);
    await new Promise((resume) => setTimeout(resume, 5 + Math.random() * 100));
  }
  const held = claim;
  try {
    return work(() => {
      if (!existsSync(held)) throw new Error("nothing was written: another process took over the lock. Try again");
    });
  } finally {
    attempt(() => rmSync(held));
    attempt(() => rmdirSync(folder));
  }
}
