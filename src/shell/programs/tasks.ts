// Tasks of npm, make and their kind, judged by their bodies.
//
// A runner (src/readers/tasks) turns a task into Bash texts, which are interpreted like any script. A routine name
// such as "test" approves the project's own code and unknown programs in those texts. It never approves a body that
// exists and was not read. The name covers only those findings of unread code that give a path in the project, so the
// finding for such a body gives none.

import { absolute, below, join, parentOf, upwards } from "../../base/paths.ts";
import { ANY, derivedFrom, isKnown, showHoles } from "../../base/text/holes.ts";
import { quote } from "../../base/text/quote.ts";
import type { TaskResult, TaskRunner, TaskStep } from "../../readers/types.ts";
import type { Effect, Task, Word } from "../state/actions.ts";
import { type CallSite, type Cursor, report, type Scope, shared } from "../state/scope.ts";
import { type State, withVariable } from "../state/state.ts";
import { withHolesAsVariables } from "./pasted.ts";
import { noteUnread } from "./scripts.ts";
import { TaskFiles } from "./task-files.ts";
import { enter, folderAt, inNewShell, isInstalled, runInner } from "./wrappers.ts";

/** How many ways a task may call itself, and how deep, before it counts as unread. */
const MAX_ENTRIES = 32;
const MAX_REENTRY_DEPTH = 6;

interface TaskFile {
  readonly runner: TaskRunner;
  readonly path: string;
  readonly root: string;
}

/** Where the effect happens. Undefined stands for a workspace package that cannot be found. */
function foldersOf({ scope, cwd }: CallSite, { options }: Effect): (string | undefined)[] {
  const filters = options.packages?.map((word) => word.text);
  if (!filters) return [cwd];
  if (!filters.every(isKnown)) report(scope, "unfollowed", "the packages to run in are unknown");
  const selected = isKnown(cwd + filters.join("")) ? scope.line.knowledge.packages(cwd, filters) : [];
  if (!selected.every(isKnown)) report(scope, "unfollowed", "not all of the workspace's packages can be found");
  return selected.some(isKnown) ? selected.filter(isKnown) : [undefined];
}

export function runInPackages(site: CallSite, effect: Effect): string {
  const outputs = foldersOf(site, effect).map((cwd) => runInner({ ...site, cwd: cwd ?? site.cwd }, effect));
  return derivedFrom(...outputs);
}

/** Follows `runs-task`. Returns the output. */
export function runTasks(site: CallSite, effect: Effect): string {
  const folders = foldersOf(site, effect);
  const { packages, optional } = effect.options;
  const outputs = (effect.words.length > 0 ? effect.words : [{ text: "" }]).flatMap((name) => {
    // A script that runs its namesakes in every package does not run itself again.
    const isRunning = (folder: string | undefined): boolean =>
      !!(packages || optional) && !!site.scope.tasks?.some((task) => task.id === taskId(effect, folder, name.text));
    const others = folders.filter((folder) => !isRunning(folder));
    const runEach = (given: Effect): string[] => others.flatMap((folder) => runTask(site, given, name, folder) ?? []);
    if (folders.length === 1 || optional) return runEach(effect);
    // Packages that lack the task are passed over, unless all do.
    const found = runEach({ ...effect, options: { ...effect.options, optional: [] } });
    return found.length > 0 ? found : runEach(effect);
  });
  return derivedFrom(...outputs);
}

const taskId = ({ kind }: Effect, folder: string | undefined, name: string): string => `${kind}\n${folder}\n${name}`;

/** Returns the output, or undefined for an optional task that is not there. */
function runTask(site: CallSite, effect: Effect, word: Word, folder: string | undefined): string | undefined {
  const { options } = effect;
  const [name, args] = [word.text, options.args ?? []];
  const task: Task = { kind: "task", span: site.scope.span, name, args, cwd: folder ?? site.cwd, actions: [] };
  const entered = enter(site, effect, { stored: true });
  const scope: Scope = { ...entered.scope, actions: task.actions, stdin: shared(site.scope.stdin) };
  const file = folder !== undefined && isKnown(name) ? findFile(scope, folder, effect) : undefined;
  const output = file && runBody(site, { scope, state: entered.state }, effect, task, file);

  if (output === undefined) {
    if (options.optional && task.actions.length === 0) return undefined;
    // No program has a colon in its name, so such a name is a task that is missing.
    if (
      options["or-run"] &&
      !(file && /^[\w-]+:[\w:-]+$/.test(name)) &&
      runInstead({ ...site, cwd: task.cwd }, word, args, folder !== undefined)
    ) {
      entered.scope.actions.push(...task.actions);
      return ANY;
    }
    if (file)
      report(
        scope,
        "unread",
        `${below(site.scope.line.knowledge.world.projects[0] ?? "", file.path) || file.path} has no ${describe(name)}`,
      );
    else if (!scope.line.knowledge.taskRunner(effect.kind ?? ""))
      report(scope, "unread", `may-i does not read the tasks of ${effect.kind}`);
    else {
      const reason = `no file that defines the ${describe(name)} was found, so what it runs is not known`;
      report(scope, "unread", reason, mayFindBody(site, effect, task) ? undefined : task.cwd);
    }
  }
  if (task.actions.some((action) => action.kind === "finding")) scope.line.mayHaveEdited = true;
  entered.scope.actions.push(task);
  return output ?? ANY;
}

/** Whether the runner may have something to run though no task file was found. If not, it only fails. */
function mayFindBody({ scope, state }: CallSite, { kind = "" }: Effect, { name, cwd }: Task): boolean {
  const { line } = scope;
  // An earlier part of the line may have made the file, as `./configure` or `git switch` does.
  const mayBeMade = line.disk.treeChanged || line.history.ranUnknownCode || line.disk.wasWritten(cwd);
  if (mayBeMade || scope.remote || !isKnown(cwd)) return true;
  const files = new TaskFiles({ scope, state }, () => ANY);
  return !!line.knowledge.taskRunner(kind)?.runsWithoutFile?.(name, cwd, files);
}

const describe = (name: string): string => (name ? `task ${showHoles(name)}` : "default task");

/** Runs the file or program that a word names when it names no task. Returns false if it names neither. */
function runInstead(site: CallSite, word: Word, args: readonly Word[], isLocated: boolean): boolean {
  const name = word.text;
  if (/\/|\.([cm]?[jt]sx?|sh|html)$/.test(name)) noteUnread(site, name);
  else if (site.scope.line.knowledge.isRoutine(name) && !isInstalled(site, name)) return false;
  else runInner(site, { verb: "runs", words: [word, ...args], options: isLocated ? {} : { installed: [] } });
  return true;
}

/** Interprets the task under every text that its files may have. Returns its output, or undefined if none has it. */
function runBody(site: CallSite, outer: Cursor, effect: Effect, task: Task, file: TaskFile): string | undefined {
  const { runner, path, root } = file;
  const { name, cwd } = task;
  const args = task.args.map(({ text, many }) => (many ? derivedFrom(text) : quote(text)));
  const scope = enterTask(outer, taskId(effect, root, name), [
    path,
    cwd,
    ...args,
    ...effect.words.map((word) => word.text),
  ]);
  if (!scope) return ANY;
  const run = (step: TaskStep, inner = scope): string =>
    runStep(inner, { ...outer.state, cwd: folderAt(root, step.directory ?? ".") }, step, path);
  const output = (step: TaskStep): string => scope.line.disk.fill(run(step, { ...scope, capturing: true }));
  const files = new TaskFiles({ scope, state: outer.state }, output);
  const names = effect.words.map((word) => word.text);
  const results = files.underEachVersion((): TaskResult => {
    const text = files.type(path) === "directory" ? "" : files.read(path);
    return text === undefined ? { kind: "absent" } : runner.read({ name, names, args, path, text, root, cwd }, files);
  });

  const outputs: string[] = [];
  for (const result of results) {
    if (result.kind === "unparsed") report(scope, "unread", `${result.path ?? path} does not parse`);
    if (result.kind === "absent" || result.kind === "unparsed") continue;
    if (result.kind === "partial" || hasRiskySettings(scope, runner, parentOf(path))) {
      const reason = result.kind === "partial" && result.reason ? `: ${showHoles(result.reason)}` : "";
      report(scope, "unread", `not all that the ${describe(name)} runs can be read${reason}`);
    }
    for (const step of result.steps) {
      if (!step.addsTools) outputs.push(run(step));
      else run(step, { ...scope, actions: enter(site, effect, { language: effect.kind }).scope.actions });
    }
  }
  return results.every(({ kind }) => kind === "absent") ? undefined : derivedFrom(...outputs);
}

/** Interprets one step of the task file at `path`. Returns its output. */
function runStep(scope: Scope, state: State, { script, pasted }: TaskStep, path: string): string {
  const { text, values } = pasted ? withHolesAsVariables(script) : { text: script, values: [] };
  if (values.length === 0) return inNewShell(scope, state, [{ text: ANY }], script, path);
  // The shell parses what was pasted. That takes no more trust than running the project's own code does.
  report(scope, "unread", "a command holds text that is only known when it runs", path);
  const start = values.reduce(
    (before, [name, value]) => withVariable(before, name, { items: [{ text: value }], exported: true }),
    state,
  );
  return inNewShell(scope, start, [{ text: ANY }], text, path);
}

/** The scope inside the task, or undefined if it encloses this call and has been entered in the same way before. */
function enterTask({ scope, state }: Cursor, id: string, words: readonly string[]): Scope | undefined {
  const enclosing = scope.tasks?.filter((task) => task.id === id) ?? [];
  const entries = enclosing[0]?.entries ?? new Set<string>();
  const exported = [...state.variables].filter(([, variable]) => variable.exported);
  const entry = JSON.stringify([words, scope.remote, exported.sort(([a], [b]) => (a < b ? -1 : 1))]);
  if (entries.has(entry)) return undefined;
  if (entries.size >= MAX_ENTRIES || enclosing.length >= MAX_REENTRY_DEPTH) {
    report(scope, "unread", "the task keeps calling itself with other arguments or variables");
    return undefined;
  }
  return { ...scope, tasks: [...(scope.tasks ?? []), { id, entries: entries.add(entry) }] };
}

/** Whether a file of settings may choose another shell for the task, or load code into it. */
function hasRiskySettings({ line: { disk, knowledge } }: Scope, runner: TaskRunner, folder: string): boolean {
  if (!runner.settings) return false;
  const { files, risky } = knowledge.runnerSettings(runner.settings);
  const isRisky = (text: string): boolean => {
    const letters = text.toLowerCase().replace(/[-_]/g, "");
    return !isKnown(text) || risky.some((name) => letters.includes(name));
  };
  return upwards(folder).some((above) => files.some((name) => disk.contents(join(above, name)).some(isRisky)));
}

function findFile(scope: Scope, folder: string, { kind = "", options }: Effect): TaskFile | undefined {
  const { disk, knowledge } = scope.line;
  const runner = knowledge.taskRunner(kind);
  if (!runner || scope.remote) return undefined;
  const given = options.file?.at(-1);
  if (given) {
    const path = absolute(folder, given.text);
    return { runner, path, root: options.here ? folder : parentOf(path) };
  }
  if (!isKnown(folder)) return undefined;
  for (const root of options.here ? [folder] : upwards(folder)) {
    const listed = runner.ignoresCase ? disk.list(root).map((entry) => entry.name) : [];
    const variants = listed.filter((name) => runner.files.includes(name.toLowerCase()));
    const paths = [...variants, ...runner.files].map((name) => join(root, name));
    const path = paths.find((candidate) => knowledge.world.type(candidate) !== undefined || disk.wasWritten(candidate));
    if (path) return { runner, path, root };
  }
  return undefined;
}
