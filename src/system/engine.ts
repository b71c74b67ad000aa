// The judge, joined to the real machine and the policies on it. Every host and subcommand judges through this.

import { memoised, once } from "../base/memo.ts";
import { isWithin } from "../base/paths.ts";
import type { World } from "../base/world.ts";
import { judge } from "../judge/index.ts";
import type { PolicySet, Request } from "../judge/model/request.ts";
import { settingsOf } from "../judge/model/settings.ts";
import type { Verdict } from "../judge/model/verdict.ts";
import { type Audit, DEFAULT_AUDIT, type Settings } from "../policy/settings.ts";
import type { Problem } from "../policy/syntax/nodes.ts";
import { logFile } from "./log/write.ts";
import { openMachine } from "./machine/machine.ts";
import { realWorld } from "./machine/world.ts";
import { addedFolders, projectsFolders } from "./policy/added-folders.ts";
import { cachedPolicy } from "./policy/cached.ts";
import {
  configOf,
  type LoadedPolicy,
  type Loading,
  personalParts,
  policyOf,
  presentLayers,
  projectOf,
  projectPart,
  startIn,
  startOf,
  type Whereabouts,
} from "./policy/gather.ts";

export interface EngineOptions extends Whereabouts {
  readonly session?: string;
}

/** All that holds in one project. */
interface View {
  /** The project's folder. */
  readonly project: string | undefined;
  /** The file that the project's policy starts from. */
  readonly projectPolicy: string | undefined;
  /** The folders that the project's settings add, and that do not count until the user trusts them. */
  untrustedFolders(): readonly string[];
  readonly policy: PolicySet;
  readonly world: World;
  readonly settings: Settings & { readonly audit: Audit };
  readonly problems: readonly Problem[];
  /** The policy files in version 1. */
  readonly outdated: readonly string[];
}

/** The fields are those of the project in which it was opened. */
export interface Engine extends View {
  /** The value of `--config`. */
  readonly config: string | undefined;
  /** The request's `cwd` may be relative, and may hold links. */
  judge(request: Request): Verdict;
  /** The engine remembers the disk, git and the policies as it first saw them. After this it looks again. */
  forget(): void;
}

/** The machine and the policies as they are now, each read when it is first needed. */
function openViews(options: EngineOptions) {
  const { env, session } = options;
  const machine = openMachine(env);
  const loading: Loading<LoadedPolicy> = { load: (root) => cachedPolicy(machine, root) };
  const personal = personalParts(machine, options, loading);

  const viewOf = memoised((folder): View => {
    const project = folder || undefined;
    const start = startIn(machine, options, project);
    const parts = { ...personal, ...projectPart(machine, options, start, loading) };
    const policy = policyOf(parts);
    const { audit = DEFAULT_AUDIT, ...settings } = settingsOf(policy);
    const log = audit.file && logFile(env, audit);
    const files = [...presentLayers(parts).flatMap((part) => part.files), ...(log ? [log] : [])];
    const added = once(() => (options.client ? [] : addedFolders(machine, start)));
    return {
      project,
      projectPolicy: parts.project?.files[0],
      untrustedFolders: () => projectsFolders(machine, start).filter((path) => !added().includes(path)),
      policy,
      world: realWorld(machine, { project, session, config: configOf(options), files, added }),
      settings: { ...settings, audit },
      problems: presentLayers(parts).flatMap(({ problems }) => problems),
      outdated: presentLayers(parts).flatMap(({ outdated }) => outdated),
    };
  });

  const first = projectOf(machine, options);
  const viewFrom = memoised((given) => {
    const cwd = machine.disk.real(given, options.cwd);
    if (startOf(options)) return { cwd, view: viewOf(first ?? "") };
    const around = machine.projectAround(cwd);
    // A plain folder inside the project is no project of its own.
    const isInner = first && around && isWithin(first, around) && !machine.disk.type(`${around}/.git`);
    return { cwd, view: viewOf((isInner ? first : around) ?? "") };
  });
  return { opened: once(() => viewOf(first ?? "")), viewFrom };
}

export function openEngine(options: EngineOptions): Engine {
  let views = once(() => openViews(options));
  const { session } = options;
  return {
    judge(request) {
      const { cwd, view } = views().viewFrom(request.cwd);
      const facts = session === undefined ? request.facts : [...(request.facts ?? []), `:session=${session}`];
      return judge(view.policy, view.world, { ...request, cwd, facts });
    },
    config: options.config,
    forget() {
      views = once(() => openViews(options));
    },
    get project() {
      return views().opened().project;
    },
    get projectPolicy() {
      return views().opened().projectPolicy;
    },
    untrustedFolders: () => views().opened().untrustedFolders(),
    get policy() {
      return views().opened().policy;
    },
    get world() {
      return views().opened().world;
    },
    get settings() {
      return views().opened().settings;
    },
    get problems() {
      return views().opened().problems;
    },
    get outdated() {
      return views().opened().outdated;
    },
  };
}
