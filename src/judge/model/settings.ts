// The settings in force, and what they mean for guards and defaults.

import type { World } from "../../base/world.ts";
import type { Guard } from "../../policy/model.ts";
import type { Level, Settings } from "../../policy/settings.ts";
import type { PolicySet } from "./request.ts";

/** The user's, with those that a trusted project may add. */
export function settingsOf({ user, grants, project, trusted }: PolicySet): Settings {
  const own = user?.settings ?? {};
  const countsRuns = own.countsRuns || grants?.settings.countsRuns || project?.settings.countsRuns;
  const shared = (trusted && project?.settings) || {};
  return {
    ...own,
    countsRuns,
    safeVariables: [...(own.safeVariables ?? []), ...(shared.safeVariables ?? [])],
    defaultsOff: [...(own.defaultsOff ?? []), ...(shared.defaultsOff ?? [])],
    extras: [own, grants?.settings, shared].flatMap((settings) => settings?.extras ?? []),
    unmatched: shared.unmatched?.decision === "deny" ? shared.unmatched : (own.unmatched ?? shared.unmatched),
  };
}

/** `setting` is NAME=value, or a NAME that must be 1 or true. */
export function isSet(setting: string, world: Pick<World, "env">): boolean {
  const [name = "", wanted] = setting.split("=");
  const value = world.env(name)?.toLowerCase();
  return wanted === undefined ? value === "1" || value === "true" : value === wanted;
}

export function levelOf({ user, testedGuard }: PolicySet, world: Pick<World, "env">, guard: Guard): Level {
  if (guard.name === testedGuard) return guard.on;
  const isSwitchedOn = guard.switches?.some((setting) => isSet(setting, world));
  return user?.settings.guards?.[guard.name] ?? (isSwitchedOn ? guard.on : guard.level);
}

export const isPackOff = ({ defaultsOff = [] }: Settings, pack: string | undefined): boolean =>
  pack !== undefined && (defaultsOff.includes("*") || defaultsOff.includes(pack));

/** The extras that could be switched on. `(defaults :off …)` rules one out, even in a project that is not trusted. */
export const availableExtras = (policy: PolicySet, settings: Settings): string[] =>
  Object.keys(policy.builtIn.index.extras).filter(
    (name) => !isPackOff(settings, name) && !isPackOff(policy.project?.settings ?? {}, name),
  );

/** The extras that are on in the world's project. */
export function enabledExtras(policy: PolicySet, settings: Settings, world: Pick<World, "checkouts">): string[] {
  const { extras = [] } = settings;
  if (policy.hasEveryExtra) return availableExtras(policy, settings);
  const here = extras.filter(({ project }) => project === undefined || world.checkouts.includes(project));
  if (here.length === 0) return [];
  return availableExtras(policy, settings).filter((name) => here.some((extra) => extra.name === name));
}
