// The sources of words that look at the machine: a file's text, git's settings, a process.
// Where the answer cannot be had, each gives text that is not known, so no test on it can succeed.

import { LimitError } from "../../base/limits.ts";
import { realPath, repositoryOf } from "../../base/paths.ts";
import { ANY, fromOutside, isKnown, mayBeAnyPath } from "../../base/text/holes.ts";
import type { World } from "../../base/world.ts";
import type { MachineSource } from "../../policy/model.ts";
import type { Invocation, Word } from "../../shell/state/actions.ts";
import { locate } from "../../shell/state/files.ts";
import type { MatchState } from "../model/context.ts";

type Lookup = (text: string, state: MatchState) => readonly string[] | undefined;
type Source = (lists: readonly (readonly Word[])[], state: MatchState) => Word[];

const asWords = (texts: readonly string[] = [ANY]): Word[] => texts.map((text) => ({ text }));

const forEachWord =
  (lookUp: Lookup): Source =>
  ([words = []], state) =>
    words.flatMap(({ text }) => asWords(isKnown(text) && !state.remote ? lookUp(text, state) : undefined));

const repositoryAt = ({ context: { world }, cwd, remote }: MatchState): string | undefined =>
  remote || !isKnown(cwd) ? undefined : repositoryOf(world, realPath(world, cwd));

function gitSettings(state: MatchState): string[] | undefined {
  const repository = repositoryAt(state);
  return repository ? state.context.world.gitSettings(repository)?.map(fromOutside) : undefined;
}

const gitSetting: Lookup = (key, state) =>
  gitSettings(state)?.flatMap((setting) => (setting.startsWith(`${key}=`) ? setting.slice(key.length + 1) : []));

/** The branch that is checked out in the folder when the call runs. Undefined if there is none. */
export function branchIn(folder: string, world: World, call: Invocation | undefined): string | undefined {
  const repository = repositoryOf(world, folder);
  const switched = call?.branch;
  if (switched && !isKnown(switched.cwd)) return switched.cwd;
  if (switched && repositoryOf(world, realPath(world, switched.cwd)) === repository) return switched.name;
  return repository && world.branch(repository);
}

/** Whether the line may make a tag of this name. One that it does not name is not taken to share a branch's name. */
function mayBecomeTag(tag: string, repository: string, { call, context: { world } }: MatchState): boolean {
  if (!call) return false;
  if (call.disk.tags.has(tag)) return true;
  if (!call.mayHaveEdited && [...call.disk.tags].every(isKnown)) return false;
  return call.branch?.name !== tag && !world.fullRefName(repository, `refs/heads/${tag}`);
}

const gitRef: Lookup = (name, state) => {
  const repository = repositoryAt(state);
  const full = repository && state.context.world.fullRefName(repository, name);
  const tag = /^refs\/tags\/(.+)/.exec(name)?.[1];
  if (repository && !full && tag && mayBecomeTag(tag, repository, state)) return undefined;
  return full === undefined ? undefined : [fromOutside(full)].filter(Boolean);
};

/** Every text that the file may have. None if it is missing or a folder. */
const textsOf: Lookup = (name, { context, call, cwd }) => {
  const disk = call?.disk ?? context.disk;
  return locate(disk, cwd, name, false).flatMap(({ path }) => {
    if (mayBeAnyPath(path)) return ANY;
    try {
      const texts = disk.contents(path).map((text) => disk.fill(text));
      context.budget.spend(texts.reduce((sum, text) => sum + text.length, 0) / 64);
      const isUnreadable = texts.length === 0 && /^(file|other)$/.test(context.world.type(path) ?? "");
      return isUnreadable || disk.treeChanged ? [...texts, ANY] : texts;
    } catch (error) {
      if (error instanceof LimitError) return ANY;
      throw error;
    }
  });
};

/** `a/b/0=text` for each scalar, and `a/b=` for an empty list or map. In a key, `/` and `=` become `%`. */
function leavesOf(data: unknown, path: string, state: MatchState): string[] {
  state.context.budget.spend(1 + path.length / 16);
  if (typeof data !== "object" || data === null) return [fromOutside(`${path}=${data ?? ""}`)];
  const inner = Object.entries(data).flatMap(([key, value]) =>
    leavesOf(value, `${path && `${path}/`}${key.replace(/[/=]/g, "%")}`, state),
  );
  return inner.length > 0 ? inner : [fromOutside(`${path}=`)];
}

const yamlOf: Lookup = (name, state) =>
  textsOf(name, state)?.flatMap((text) => {
    const data = isKnown(text) ? state.context.world.parsers.yaml(text) : undefined;
    return data === undefined ? ANY : leavesOf(data, "", state);
  });

const variable: Lookup = (name, { call, context: { world } }) => {
  if (call?.variables.has(name)) return undefined;
  const value = world.env(name);
  return value ? [fromOutside(value)] : [];
};

/** The parts of a list such as PATH that the value being set has, and the environment's lacks. */
function newEntries({ variable: set, value = ANY, remote, context: { world } }: MatchState): Word[] {
  const inherited = (set && !remote && world.env(set.name)?.split(":")) || [];
  return asWords(value.split(":").filter((entry) => !entry.startsWith("/") || !inherited.includes(entry)));
}

const processField =
  (field: "folder" | "command"): Lookup =>
  (id, { context: { world } }) => {
    const found = /^[1-9]\d{0,8}$/.test(id) ? world.process(Number(id)) : undefined;
    return found && [fromOutside(found[field])];
  };

const portProcesses: Lookup = (port, { context: { world } }) =>
  /^[1-9]\d{0,4}$/.test(port) ? world.portProcesses(Number(port))?.map(String) : undefined;

export const MACHINE_FUNCTIONS: Readonly<Record<MachineSource, Source>> = {
  "git-settings": (_, state) => asWords(gitSettings(state)),
  "git-setting": forEachWord(gitSetting),
  "git-ref": forEachWord(gitRef),
  "git-branch": (_, { context: { world }, call, cwd, remote }) => [
    { text: (!remote && isKnown(cwd) && branchIn(realPath(world, cwd), world, call)) || ANY },
  ],
  // A compiled program has no lines to show.
  "lines-of": forEachWord((name, state) =>
    textsOf(name, state)?.flatMap((text) => (/^[^\n]{0,64}\0/.test(text) ? [] : text.split(/\r?\n/))),
  ),
  "yaml-of": forEachWord(yamlOf),
  variable: forEachWord(variable),
  "new-entries": (_, state) => newEntries(state),
  "process-folder": forEachWord(processField("folder")),
  "process-command": forEachWord(processField("command")),
  "port-processes": forEachWord(portProcesses),
};
