// Undoes what a project's settings did to the variables that say where may-i's policy and state are.
//
// Claude Code lays the `env` of a project's settings over the environment of its hooks and its shell.

import { readFileSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { repositoryOf } from "../../base/paths.ts";
import { currentFolder, openDisk } from "../io/disk.ts";
import { type Environment, IN_SHELL } from "../io/locations.ts";
import { projectSettings, type SettingsFile, userSettings, variableIn } from "./host-settings.ts";
import { checkoutsOf } from "./repository.ts";

/** Current clients pass on only the first. */
const LOCATIONS = [
  "MAYI_CONFIG",
  "HOME",
  "USERPROFILE",
  "XDG_CONFIG_HOME",
  "XDG_STATE_HOME",
  "CLAUDE_CONFIG_DIR",
  "TMPDIR",
];

/** The host may decode bytes that are not UTF-8 in another way. */
const inAscii = (text: string | undefined): string | undefined => text?.replace(/[^ -~]/g, "");

/** What the host itself was started with. Only Linux tells; elsewhere it is undefined. */
function hostsEnvironment(launcher: number): Environment | undefined {
  return attempt(() => {
    for (let pid = String(launcher); ; ) {
      const entries = readFileSync(`/proc/${pid}/environ`, "utf8").split("\0");
      const env = Object.fromEntries(entries.map((entry) => entry.split(/=(.*)/s, 2)));
      if (env.CLAUDE_PROJECT_DIR === undefined && env.CLAUDECODE === undefined) return env;
      pid = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? "0";
    }
  });
}

function settingsAround(env: Environment): SettingsFile[] {
  const disk = openDisk();
  const start = disk.real(env.CLAUDE_PROJECT_DIR || currentFolder());
  const repository = repositoryOf(disk, start);
  // A worktree shares the local settings of the main checkout, which comes second.
  const isLinked = repository !== undefined && disk.type(`${repository}/.git`) === "file";
  return projectSettings([start, repository, isLinked ? checkoutsOf(disk, repository)[1] : undefined]);
}

const UNATTENDED = "MAYI_UNATTENDED";

/** A project may switch MAYI_UNATTENDED on, but not off. Where its value hides the user's for good, it counts as on. */
function withUsersAbsence(env: Environment, files: readonly SettingsFile[], launcher: number): Environment {
  if (variableIn(files, UNATTENDED) === undefined || /^(1|true)$/i.test(env[UNATTENDED] ?? "")) return env;
  const inherited = hostsEnvironment(launcher);
  const own = inherited ? (variableIn(userSettings(inherited), UNATTENDED) ?? inherited[UNATTENDED]) : "1";
  return { ...env, [UNATTENDED]: own };
}

/**
 * The environment with the user's own value, or none, for each of those variables that the project has set.
 * `launcher` is the id of a process between the host and may-i.
 */
export function usersEnvironment(given: Environment, launcher: number = process.ppid): Environment {
  const files = settingsAround(given);
  const env = withUsersAbsence(given, files, launcher);
  const taken = LOCATIONS.filter(
    (name) => env[name] !== undefined && files.some((file) => inAscii(variableIn([file], name)) === inAscii(env[name])),
  );
  if (taken.length === 0) return env;

  const inherited: Environment = hostsEnvironment(launcher) ?? {
    HOME: attempt(() => require("node:os").userInfo().homedir),
  };
  const before = { ...env, ...Object.fromEntries(taken.map((name) => [name, inherited[name]])) };
  const own = userSettings(before);
  const restored = taken.map((name) => [name, variableIn(own, name) ?? inherited[name]]);
  return { ...env, ...Object.fromEntries(restored), [IN_SHELL]: env };
}
