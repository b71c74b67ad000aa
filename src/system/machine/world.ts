// The real World, for one project. Nothing is looked up until the judge asks.

import { memoised, once } from "../../base/memo.ts";
import { baseName, expandHome, parentOf } from "../../base/paths.ts";
import type { World } from "../../base/world.ts";
import { INSTALLED } from "../install/installation.ts";
import { loadParsers } from "../install/on-demand.ts";
import { ignoresCase } from "../io/disk.ts";
import { configFolder, grantsFile, IN_SHELL, stateFolder } from "../io/locations.ts";
import { recentRuns } from "../state/rate.ts";
import type { Machine } from "./machine.ts";
import { openProcesses } from "./processes.ts";

export interface Viewpoint {
  readonly project?: string;
  readonly session?: string;
  /** The user's policy file, whether or not it exists. */
  readonly config?: string;
  /** The files that the policies load, and a log kept outside the state folder. */
  readonly files?: readonly string[];
  /** The folders that count as projects besides the project's checkouts. */
  added?(): readonly string[];
}

function ownPaths(
  { env: given, disk, anyHome }: Machine,
  { config, files = [] }: Viewpoint,
  checkouts: readonly string[],
): string[] {
  // Without HOME, other sessions still keep their policy in the account's home.
  const env = { ...given, HOME: anyHome };
  const policies = config && baseName(parentOf(config)) === "may-i" ? [parentOf(config)] : [];
  const installed = disk.real(INSTALLED);
  const paths = [
    ...[configFolder(env), stateFolder(env), ...policies, config, config && grantsFile(config), ...files],
    // People who develop may-i have it as their project.
    checkouts.includes(installed) ? undefined : installed,
  ].filter((path): path is string => path !== undefined && !/^\/dev\/[^/]*$/.test(path));
  // Replacing a link changes the policy as surely as writing through it.
  return [...new Set(paths.flatMap((path) => [disk.real(path), disk.real(path, "/", false)]))];
}

/** The hosts' own folders, if a variable, or for Claude Code's a link, puts them elsewhere than in the home. */
function movedFolders({ env, disk, anyHome }: Machine, project = "/"): World["moved"] {
  const places = {
    ".claude": ["~/.claude", env.CLAUDE_CONFIG_DIR],
    ".codex": [env.CODEX_HOME],
    ".copilot": [env.COPILOT_HOME],
    ".gemini": [env.GEMINI_CLI_HOME && `${env.GEMINI_CLI_HOME}/.gemini`],
  };
  return Object.entries(places).flatMap(([name, given]) => {
    const usual = `${anyHome}/${name}`;
    const folders = new Set(given.flatMap((folder) => (folder ? disk.real(expandHome(folder, anyHome), project) : [])));
    return [...folders].filter((folder) => folder !== usual).map((folder) => ({ folder, usual }));
  });
}

/** What the judge may ask of the machine, seen from one project and session. */
export function realWorld(machine: Machine, viewpoint: Viewpoint): World {
  const { env, disk, git, home } = machine;
  const { project, session } = viewpoint;
  const checkouts = once(() => (project ? machine.checkouts(project) : []));
  const projects = once(() => [...checkouts(), ...(viewpoint.added?.() ?? [])]);
  const own = once(() => ownPaths(machine, viewpoint, checkouts()));
  const moved = once(() => movedFolders(machine, project));
  const processes = once(openProcesses);
  const shell = env[IN_SHELL] ?? env;
  const foldsCase = once(() => ignoresCase(project ?? home));
  return {
    home,
    get projects() {
      return projects();
    },
    get checkouts() {
      return checkouts();
    },
    get moved() {
      return moved();
    },
    get temp() {
      return machine.temp();
    },
    get own() {
      return own();
    },
    get ignoresCase() {
      return foldsCase();
    },
    parsers: { yaml: (text) => loadParsers().yaml(text), toml: (text) => loadParsers().toml(text) },
    env: memoised((name) => (Object.hasOwn(shell, name) ? shell[name] : undefined)),
    type: disk.type,
    linkTarget: disk.linkTarget,
    list: disk.list,
    read: disk.read,
    ...git,
    process: (id) => processes().process(id),
    portProcesses: (port) => processes().portProcesses(port),
    now: Date.now,
    recentRuns: (program, seconds) => (session === undefined ? 0 : recentRuns(env, session, program, seconds)),
  };
}
