// The folders that Claude Code's settings add to a session, which count as projects too.

import { isWithin } from "../../base/paths.ts";
import { directoriesIn, type SettingsFile, userSettings } from "../machine/host-settings.ts";
import type { Machine } from "../machine/machine.ts";
import { trustedFolders } from "../state/trust.ts";
import type { Start } from "./gather.ts";

/** Leaves out what is in the project already, and what is too wide to be one. */
function resolved(machine: Machine, { project, folder }: Start, files: readonly SettingsFile[]): string[] {
  const { disk, home } = machine;
  const expanded = (entry: string): string => entry.replace(/^~(?=[\\/]|$)/, () => home ?? "/");
  const isNew = (path: string): boolean => !project || !machine.checkouts(project).some((root) => isWithin(root, path));
  const paths = new Set(directoriesIn(files).map((entry) => disk.real(expanded(entry), folder)));
  return [...paths].filter((path) => disk.type(path) === "directory" && machine.mayBeProject(path) && isNew(path));
}

/** Those that the project's settings list, trusted or not. */
export const projectsFolders = (machine: Machine, start: Start): string[] => resolved(machine, start, start.settings);

/** The user's own, and those of the project's that the user has trusted. */
export function addedFolders(machine: Machine, start: Start): string[] {
  const { env } = machine;
  const listed = projectsFolders(machine, start);
  const trusted = start.project && listed.length > 0 ? trustedFolders(env, machine.checkouts(start.project)) : [];
  const own = resolved(machine, start, userSettings(env));
  return [...new Set([...own, ...listed.filter((path) => trusted.includes(path))])];
}
