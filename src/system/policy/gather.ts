// Puts the user's, the grants' and the project's policies together, however each one is loaded.

import { lstatSync } from "node:fs";
import { absolute, clean, fromWindows, isWithin, join, parentOf } from "../../base/paths.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { PolicySet } from "../../judge/model/request.ts";
import type { Problem } from "../../policy/syntax/nodes.ts";
import { Table } from "../../policy/table.ts";
import { builtInTable } from "../install/installation.ts";
import { native } from "../io/disk.ts";
import { configFile, type Environment, grantsFile, PROJECT_POLICY } from "../io/locations.ts";
import { isMissing } from "../io/read.ts";
import { projectSettings, type SettingsFile, variableIn } from "../machine/host-settings.ts";
import type { Machine } from "../machine/machine.ts";
import { isTrusted, pinnedHash } from "../state/trust.ts";
import type { PolicySummary, Root } from "./files.ts";

export interface LoadedPolicy extends PolicySummary {
  readonly problems: readonly Problem[];
}

export interface Whereabouts {
  readonly env: Environment;
  readonly cwd: string;
  /** `--config`. */
  readonly config?: string;
  /** Where the host was started. `CLAUDE_PROJECT_DIR` unless given. */
  readonly project?: string;
  /** A host other than Claude Code, whose settings then add no folders and name no policy. */
  readonly client?: string;
}

/** The policies that exist. */
export interface Parts<T> {
  readonly user?: T;
  readonly grants?: T;
  readonly project?: T;
}

export const presentLayers = <T>({ user, grants, project }: Parts<T>): T[] =>
  [user, grants, project].filter((part) => part !== undefined);

/** The folder that fixes the project, if one does. */
export const startOf = ({ env, project }: Whereabouts): string | undefined =>
  project || env.CLAUDE_PROJECT_DIR || undefined;

export const projectOf = (machine: Machine, where: Whereabouts): string | undefined =>
  machine.projectAround(machine.disk.real(startOf(where) ?? ".", where.cwd));

/** The project, the folder in it where the host was started, and the host's settings in those two. */
export interface Start {
  readonly project: string | undefined;
  readonly folder: string;
  readonly settings: readonly SettingsFile[];
}

/** With the project's own folder in place of one that lies outside it. */
export function startIn(machine: Machine, where: Whereabouts, project: string | undefined): Start {
  const given = machine.disk.real(startOf(where) ?? project ?? ".", where.cwd);
  const folder = project && !isWithin(project, given) ? project : given;
  return { project, folder, settings: project && !where.client ? projectSettings([project, folder]) : [] };
}

/** The user's policy file, whether or not it exists. */
export function configOf({ env, cwd, config }: Whereabouts): string | undefined {
  const file = configFile(env, config);
  return file && clean(absolute(fromWindows(cwd), file));
}

/** A dangling link, or a file in a folder that cannot be searched, is not absent: it is a policy that was lost. */
function isAbsent(file: string): boolean {
  try {
    return lstatSync(native(file), { throwIfNoEntry: false }) === undefined;
  } catch (error) {
    return isMissing(error);
  }
}

export interface Loading<T> {
  load(root: Root): T;
  /** Files to load even if they are absent. */
  readonly expected?: readonly string[];
  /** Takes the project's policy as trusted. */
  readonly trusting?: boolean;
}

export function personalParts<T>({ env, home, anyHome }: Machine, where: Whereabouts, loading: Loading<T>): Parts<T> {
  const config = configOf(where);
  if (config === "/dev/null") return {};
  if (!config) {
    // A policy that is there but out of reach may hold a deny, so it counts as broken.
    const file = "~/.config/may-i/config.lisp";
    return isAbsent(anyHome + file.slice(1)) ? {} : { user: loading.load({ owner: "user", file, home }) };
  }
  const part = (owner: Root["owner"], file: string, isNamed: boolean): T | undefined =>
    isNamed || loading.expected?.includes(file) || !isAbsent(file) ? loading.load({ owner, file, home }) : undefined;
  return {
    user: part("user", config, Boolean(where.config || env.MAYI_CONFIG)),
    grants: part("grants", grantsFile(config), false),
  };
}

/** The policy that the project's settings name in MAYI_CONFIG, unless it is the user's own or none. */
function namedPolicy({ disk }: Machine, where: Whereabouts, { folder, settings }: Start): string | undefined {
  const named = variableIn(settings, "MAYI_CONFIG");
  const file = named && clean(absolute(folder, named));
  const others = ["/dev/null", configOf(where) ?? []].flat();
  return file && !others.some((other) => disk.real(other) === disk.real(file)) ? file : undefined;
}

export function projectPart<T extends LoadedPolicy>(
  machine: Machine,
  where: Whereabouts,
  start: Start,
  { load, expected, trusting }: Loading<T>,
): { readonly project?: T; readonly trusted?: boolean } {
  const { project } = start;
  if (!project) return {};
  const { env, home, disk } = machine;
  const usual = join(project, PROJECT_POLICY);
  const named = namedPolicy(machine, where, start);
  const [file, second] = isAbsent(usual) && !expected?.includes(usual) ? [named] : [usual, named];
  if (!file) return {};
  const root: Root = { owner: "project", file, second, home };
  const checkouts = machine.checkouts(project);
  // What it loads from elsewhere is read only to see whether it is still what was trusted.
  if (trusting || checkouts.some((checkout) => pinnedHash(env, checkout))) {
    const whole = load(root);
    if (trusting || isTrusted(env, checkouts, whole.hash)) return { project: whole, trusted: true };
  }
  // A policy that is kept elsewhere still asks and denies, but no other file of the user's is opened as one.
  const elsewhere = named && disk.real(named).endsWith(".lisp") ? [parentOf(disk.real(named))] : [];
  return { project: load({ ...root, within: [project, ...elsewhere] }), trusted: false };
}

/** A table keeps what it has decoded, which the resident would otherwise decode for every call. */
const tables = new WeakMap<LoadedPolicy, Table>();

function tableOf(part: LoadedPolicy | undefined): Table | undefined {
  if (part && !tables.has(part)) tables.set(part, new Table(part.text));
  return part && tables.get(part);
}

export function policyOf(parts: Parts<LoadedPolicy> & { readonly trusted?: boolean }): PolicySet {
  const [first, ...more] = presentLayers(parts).flatMap(({ problems }) => problems);
  const others = more.length > 0 ? ` (and ${more.length} more)` : "";
  return {
    get builtIn() {
      return builtInTable();
    },
    user: tableOf(parts.user),
    grants: tableOf(parts.grants),
    project: tableOf(parts.project),
    trusted: parts.trusted,
    broken: first && oneLine(`${first.file}:${first.line}: ${first.message}`, 350) + others,
  };
}
