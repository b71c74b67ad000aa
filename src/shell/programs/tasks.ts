// Tasks of npm, make and their kind, judged by their bodies.

import { absolute, join, parentOf, upwards } from "../../base/paths.ts";
import { ANY, derivedFrom, isKnown, showHoles } from "../../base/text/holes.ts";
import { quote } from "../../base/text/quote.ts";
import type { TaskRunner } from "../../readers/types.ts";
import type { Effect, Task, Word } from "../state/actions.ts";
import type { CallSite } from "../state/scope.ts";
import { report, type Scope, shared } from "../state/scope.ts";
import { noteUnread, readCode } from "./scripts.ts";
import { enter, folderAt, inNewShell, isInstalled, runInner } from "./wrappers.ts";

/** Where the effect happens. Undefined stands for a workspace package that cannot be found. */
function foldersOf({ scope, cwd }: CallSite, { options }: Effect): (string | undefined)[] {
  const filters = options.packages?.map((word) => word.text);
  if (!filters) return [cwd];
  if (!filters.every(isKnown)) report(scope, "unfollowed", "the packages to run in are unknown");
  const selected = isKnown(cwd + filters.join("")) ? scope.line.knowledge.packages(cwd, filters) : [];
  return selected.length > 0 ? selected : [undefined];
}

export function runInPackages(site: CallSite, effect: Effect): string {
  const outputs = foldersOf(site, effect).map((cwd) => runInner({ ...site, cwd: cwd ?? site.cwd }, effect) as string);
  return derivedFrom(...outputs);
}

export function runTasks(site: CallSite, effect: Effect): string {
  const folders = foldersOf(site, effect);
  const outputs: string[] = [];
  for (const name of effect.words.length > 0 ? effect.words : [{ text: "" }]) {
    for (const folder of folders) {
      // A script that runs its namesakes in every package does not run itself again.
      if ((effect.options.packages || effect.options.optional) && site.scope.tasks?.includes(`${folder}\n${name.text}`))
        continue;
      outputs.push(runTask(site, effect, name, folder));
    }
  }
  return derivedFrom(...outputs);
}

function runTask(site: CallSite, effect: Effect, word: Word, folder: string | undefined): string {
  const { knowledge } = site.scope.line;
  const { options } = effect;
  const runner = knowledge.taskRunners[effect.kind ?? ""];
  const [name, args] = [word.text, options.args ?? []];
  const task: Task = { kind: "task", span: site.scope.span, name, args, cwd: folder ?? site.cwd, actions: [] };
  const entered = enter(site, effect, { stored: true });
  const scope: Scope = { ...entered.scope, actions: task.actions, stdin: shared(site.scope.stdin) };
  const file = runner && folder !== undefined && isKnown(name) ? findFile(scope, runner, folder, effect) : undefined;
  const words = args.map(({ text, many }) => (many ? derivedFrom(text) : quote(text)));
  const outputs: string[] = [];
  let found = false;

  for (const { path, text } of file && runner ? readCode(scope, "/", file) : []) {
    if (!isKnown(text)) report(scope, "unknown-code", `an earlier part of the line rewrites ${path}`);
    const body = isKnown(text) ? runner?.read(text, name, words) : undefined;
    if (!body) continue;
    found = true;
    if (!body.complete || isSteered(scope, runner, parentOf(path))) {
      report(scope, "unread", `not all that ${name || "the default task"} runs can be read`, path);
    }
    const base = options.here ? task.cwd : parentOf(path);
    const tasks = effect.kind === "npm" ? [...(scope.tasks ?? []), `${base}\n${name}`] : scope.tasks;
    for (const { script, directory = "." } of body.steps) {
      const cwd = folderAt(base, directory);
      outputs.push(inNewShell({ ...scope, tasks }, { ...entered.state, cwd }, [{ text: ANY }], script, path));
    }
  }

  if (!found && options.optional && task.actions.length === 0) return "";
  const here = { ...site, cwd: task.cwd };
  const isFile = /\/|\.([cm]?[jt]sx?|sh|html)$/.test(name);
  if (!found && options["or-run"] && (isFile || !knowledge.isRoutine(name) || isInstalled(here, name))) {
    entered.scope.actions.push(...task.actions);
    if (isFile) noteUnread(here, name);
    else runInner(here, { verb: "runs", words: [word, ...args], options: folder ? {} : { installed: [] } });
    return ANY;
  }
  if (!found) report(scope, "unread", `the task ${showHoles(name) || "by default"} cannot be read`, file ?? task.cwd);
  if (task.actions.some((action) => action.kind === "finding")) scope.line.mayHaveEdited = true;
  entered.scope.actions.push(task);
  return derivedFrom(...outputs);
}

/** Whether a file of settings may choose another shell for the task, or load code into it. */
function isSteered({ line: { disk } }: Scope, runner: TaskRunner | undefined, folder: string): boolean {
  const { files = [], risky } = runner?.settings ?? {};
  return files.some((name) => disk.contents(join(folder, name)).some((text) => !isKnown(text) || risky?.test(text)));
}

function findFile(scope: Scope, runner: TaskRunner, folder: string, { options }: Effect): string | undefined {
  const { disk, knowledge } = scope.line;
  const given = options.file?.at(-1);
  if (given) return absolute(folder, given.text);
  if (scope.remote || !isKnown(folder)) return undefined;
  for (const above of options.here ? [folder] : upwards(folder)) {
    const paths = runner.files.map((name) => join(above, name));
    const path = paths.find((candidate) => knowledge.world.type(candidate) !== undefined || disk.wasWritten(candidate));
    if (path) return path;
  }
  return undefined;
}
