// Merges a Taskfile with those that it includes, as Task does, and finds a task by its name.

import { absolute, clean, expandHome, join, parentOf } from "../../../base/paths.ts";
import { isKnown } from "../../../base/text/holes.ts";
import { oneOf } from "../../tokens.ts";
import type { TaskContext } from "../../types.ts";
import { asList, field, hasOnly, isTable, keysOf, type TaskPlan } from "../plan.ts";

export const TASKFILE_NAMES = ["", ".dist"].flatMap((dist) =>
  ["yml", "yaml"].flatMap((extension) => ["Taskfile", "taskfile"].map((stem) => `${stem}${dist}.${extension}`)),
);

const MAX_FILES = 100;

const isPlainSection = oneOf("version tasks vars env dotenv includes output method silent run interval set shopt");
const isPlainInclude = oneOf("taskfile dir optional flatten internal aliases excludes vars checksum");

/** Variables as they were written, each with the folder that its `sh` runs in if an include gave one. */
export type Declarations = Map<string, { readonly value: unknown; readonly folder?: string }>;

export interface MergedTask {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly body: unknown;
  /** The file that defines it. */
  readonly path: string;
  /** The namespaces that the names in it are relative to, innermost first. */
  readonly namespaces: readonly string[];
  /** What its own `dir` is relative to, if not the root. */
  readonly folder?: string;
  /** What its includes add, in the order that Task applies them. */
  readonly inherited: readonly Declarations[];
}

export interface Taskfile {
  readonly tasks: Map<string, MergedTask>;
  readonly vars: Declarations;
  readonly env: Declarations;
}

export interface IncludeReading {
  readonly context: TaskContext;
  readonly plan: TaskPlan;
  /** Renders a template with only the variables that need no command. */
  render(template: unknown, vars: Declarations): string;
  /** The files read so far. */
  readonly paths: string[];
}

export const declarationsOf = (table: unknown): Declarations =>
  new Map(keysOf(table).map((name) => [name, { value: field(table, name) }]));

/** A leading colon names a task of the including file. */
export const inNamespace = (name: string, namespace: string): string =>
  name.startsWith(":") ? name.slice(1) : `${namespace}:${name}`;

const isOn = (value: unknown): boolean => /^(true|yes|on|y)$/i.test(String(value));

/** The file's tasks and variables, with those of its includes. */
export function mergeTaskfile(document: unknown, path: string, reading: IncludeReading): Taskfile {
  reading.paths.push(path);
  reading.plan.require(hasOnly(document, isPlainSection), `${path} has a section that is not understood`);
  const [vars, env] = [declarationsOf(field(document, "vars")), declarationsOf(field(document, "env"))];
  const file: Taskfile = { tasks: new Map(), vars, env };
  for (const name of keysOf(field(document, "tasks"))) {
    const body = field(field(document, "tasks"), name);
    const aliases = asList(field(body, "aliases")).map(String);
    file.tasks.set(name, { name, aliases, body, path, namespaces: [], inherited: [] });
  }
  const own = new Map(vars);
  const pathOf = (template: unknown): string =>
    clean(absolute(parentOf(path), expandHome(reading.render(template, own), reading.context.home)));
  for (const namespace of keysOf(field(document, "includes"))) {
    const include = field(field(document, "includes"), namespace);
    const included = readIncluded(include, pathOf(field(include, "taskfile") ?? include), reading);
    const folder = isTable(include) ? pathOf(include.dir ?? ".") : undefined;
    if (included) addIncluded(file, included, { namespace, include, folder }, reading.plan);
  }
  return file;
}

function readIncluded(include: unknown, given: string, reading: IncludeReading): Taskfile | undefined {
  const { context, plan, paths } = reading;
  // Task expands variables in the path, and fetches URLs.
  const isLocal = isKnown(given) && !/[$:*]/.test(given);
  const candidates = context.type(given) === "directory" ? TASKFILE_NAMES.map((name) => join(given, name)) : [given];
  const path = isLocal ? candidates.find((candidate) => context.type(candidate)) : undefined;
  if (isLocal && !path && isOn(field(include, "optional"))) return undefined;
  const text = path && paths.length < MAX_FILES ? context.read(path) : undefined;
  const document = text !== undefined && plan.afford(text.length) ? context.parsers.yaml(text) : undefined;
  plan.require(isTable(document) && hasOnly(include, isPlainInclude), `it includes ${given}, which cannot be read`);
  return path && isTable(document) ? mergeTaskfile(document, path, reading) : undefined;
}

interface Inclusion {
  readonly namespace: string;
  readonly include: unknown;
  /** Only an include that is written as a table has one. */
  readonly folder: string | undefined;
}

function addIncluded(
  file: Taskfile,
  included: Taskfile,
  { namespace, include, folder }: Inclusion,
  plan: TaskPlan,
): void {
  // An included file's variables replace those of the file that includes it, for every task.
  for (const kind of ["vars", "env"] as const) {
    for (const [name, declared] of included[kind])
      file[kind].set(name, { ...declared, folder: folder ?? declared.folder });
  }
  const isFlat = isOn(field(include, "flatten"));
  const prefixes = [namespace, ...asList(field(include, "aliases")).map(String)];
  const added = folder ? [declarationsOf(field(include, "vars")), included.vars] : [];
  for (const task of included.tasks.values()) {
    if (asList(field(include, "excludes")).includes(task.name)) continue;
    if (!plan.afford(prefixes.length * (task.aliases.length + 1) * 16)) return;
    const names = [task.name, ...task.aliases];
    const prefixed = prefixes.flatMap((prefix) => names.map((name) => inNamespace(name, prefix)));
    const [name = "", ...aliases] = isFlat ? names : [...prefixed, ...(task.name === "default" ? prefixes : [])];
    plan.require(!file.tasks.has(name), `two files define ${name}`);
    file.tasks.set(name, {
      ...task,
      name,
      aliases,
      namespaces: isFlat ? task.namespaces : [...task.namespaces, namespace],
      folder: task.folder ?? folder,
      inherited: [...task.inherited, ...added],
    });
  }
}

/** What each `*` of the pattern stands for, the first taking all that it can. Undefined if the name does not match. */
function starsIn(pattern: string, name: string): string[] | undefined {
  const [prefix = "", ...parts] = pattern.split("*");
  const suffix = parts.pop();
  if (suffix === undefined || name.length < prefix.length + suffix.length) return undefined;
  if (!name.startsWith(prefix) || !name.endsWith(suffix)) return undefined;
  let rest = name.slice(prefix.length, name.length - suffix.length);
  const stars: string[] = [];
  for (const part of parts.reverse()) {
    const at = rest.lastIndexOf(part);
    if (at < 0) return undefined;
    stars.unshift(rest.slice(at + part.length));
    rest = rest.slice(0, at);
  }
  return [rest, ...stars];
}

/** The task of that name, else those with the alias, else every wildcard that matches: includes merge in no set order. */
export function findTasks({ tasks }: Taskfile, name: string): { task: MergedTask; stars: string[] }[] {
  const named = tasks.get(name);
  const exact = named ? [named] : [...tasks.values()].filter((task) => task.aliases.includes(name));
  if (exact.length > 0) return exact.map((task) => ({ task, stars: [] }));
  return [...tasks.values()].flatMap((task) => {
    const stars = [task.name, ...task.aliases].map((pattern) => starsIn(pattern, name)).find(Boolean);
    return stars ? [{ task, stars }] : [];
  });
}
