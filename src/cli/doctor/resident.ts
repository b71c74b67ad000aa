// The resident's state, as `status` and `doctor` tell it.

import { lstatSync, readdirSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { isPrivateFolder, residentFolders, residentsFolder } from "../../resident/folder.ts";
import { type Environment, stateFolder } from "../../system/io/locations.ts";
import { type Diagnosis, ok, warning } from "./finding.ts";

/** A start takes well under a second. */
const START_MS = 10_000;

export interface ResidentStatus {
  readonly on: boolean;
  /** One for each installed copy and runtime that is in use. */
  readonly pids: readonly number[];
}

export function residentStatus(env: Environment): ResidentStatus {
  const state = stateFolder(env);
  const running = state ? residentFolders(state).filter(({ isRunning }) => isRunning) : [];
  const on = !!state && env.MAYI_RESIDENT !== "0" && process.platform !== "win32";
  return { on, pids: running.map(({ pid }) => pid) };
}

export function describeResident({ on, pids }: ResidentStatus): string {
  if (!on) return "off, so each call starts a process";
  if (pids.length === 0) return "not running, and starts with the next call";
  return `running as ${pids.length > 1 ? "processes" : "process"} ${pids.join(", ")}`;
}

function hasFailedStart(folder: string): boolean {
  const claims = readdirSync(folder).filter((name) => name.endsWith(".starting"));
  return claims.some((name) => Date.now() - lstatSync(`${folder}/${name}`).mtimeMs > START_MS);
}

export function residentFinding(env: Environment): Diagnosis {
  const status = residentStatus(env);
  const folder = residentsFolder(stateFolder(env) ?? "");
  if (status.on && status.pids.length === 0) {
    if (attempt(() => isPrivateFolder(folder)) === false)
      return warning("resident", `${folder} is not yours alone, so each call starts a process`, "Delete that folder");
    if (attempt(() => hasFailedStart(folder))) {
      const fix = `See that mkfifo is installed and works in ${folder}, or set MAYI_RESIDENT=0`;
      return warning("resident", "It failed to start, so each call starts a process", fix);
    }
  }
  return ok("resident", `It is ${describeResident(status)}`);
}
