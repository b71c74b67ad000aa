// Reads the scripts that Python's project managers keep in TOML: PDM, Hatch, Pipenv, Poe, taskipy, Pixi and Rye.
//
// Each is a small function that follows one script, over a walk that they share: it parses the file, visits each script
// once, and collects steps. A script that calls a Python function runs the project's code, as `python -m` would.
//
//   [tool.pdm.scripts]  pre_test = "ruff check"  test = "pytest"     `test -x` gives "ruff check", then "pytest -x"

import { join } from "../../../base/paths.ts";
import { ANY } from "../../../base/text/holes.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import { oneOf } from "../../tokens.ts";
import type { TaskContext, TaskRequest, TaskRunner } from "../../types.ts";
import { ABSENT, asList, field, hasOnly, isTable, keysOf, TaskPlan, UNPARSED, withArguments } from "../plan.ts";
import { type Exports, runWith } from "../steps.ts";
import { commandAsBash, commandWords, exportsFrom, tableAt, wordAsBash } from "./commands.ts";

/** One run of a script. The arguments are quoted for Bash. */
interface Call {
  readonly name: string;
  readonly args: readonly string[];
  readonly exported: Exports;
}

interface Walk extends TaskRequest {
  readonly plan: TaskPlan;
  readonly context: TaskContext;
  readonly document: unknown;
  /** Follows another script. Returns false if there is none of that name. */
  visit(call: Call): boolean;
}

/** Adds the script's steps to the plan. Returns false if there is no such script. */
type Follow = (walk: Walk, call: Call) => boolean;

function runnerOf(files: readonly string[], follow: Follow): TaskRunner {
  return {
    files,
    read(request, context) {
      const document = context.parsers.toml(request.text);
      if (!isTable(document)) return UNPARSED;
      const plan = new TaskPlan();
      const found = new Map<string, boolean>();
      const visit = (call: Call): boolean => {
        const key = JSON.stringify([call.name, call.args, [...call.exported]]);
        if (plan.afford(key.length) && plan.enter(key)) found.set(key, follow(walk, call));
        return found.get(key) ?? true;
      };
      const walk: Walk = { ...request, plan, context, document, visit };
      const exists = visit({ name: request.name, args: request.args, exported: new Map() });
      return exists || plan.steps.length > 0 || !plan.complete ? plan.result : ABSENT;
    },
  };
}

function requireOnly({ plan }: Walk, name: string, table: unknown, keys: string): void {
  plan.require(hasOnly(table, oneOf(keys)), `${name} has a setting that is not understood`);
}

/** Follows a line that names a script, or else a program. */
function visitOrRun(walk: Walk, line: unknown, { args, exported }: Omit<Call, "name">, folder?: string): void {
  const [name = "", ...words] = commandWords(line);
  if (walk.visit({ name, args: [...words.map(wordAsBash), ...args], exported })) return;
  runWith(walk.plan, withArguments(commandAsBash(line), args), exported, folder);
}

/** Follows a line that must name a script. */
function visitNamed(walk: Walk, line: unknown, args: readonly string[], exported: Exports): void {
  const [name = "", ...words] = commandWords(line);
  walk.plan.require(
    walk.visit({ name, args: [...words.map(wordAsBash), ...args], exported }),
    `the task ${name} is not found`,
  );
}

/** `module:function`, which may be given arguments that are code. */
const functionCall = (reference: unknown): string =>
  /^[\w.]+(:[\w.]+(\(\))?)?$/.test(String(reference)) ? `python -m ${String(reference).split(":")[0]}` : ANY;

const ARGS_FIELD = /\{args(?::([^{}]*))?\}/g;

/** The text with the arguments in place of each `{args}` or `{args:default}`. */
const fillArgs = (text: string, args: readonly string[]): string =>
  text.replace(ARGS_FIELD, (_, fallback = "") => (args.length > 0 ? args.join(" ") : fallback));

export const pdm = runnerOf(["pyproject.toml"], (walk, { name, args, exported: inherited }) => {
  const scripts = tableAt(walk.document, "tool.pdm.scripts");
  const visitHooks = (...hooks: string[]): void => {
    const defined = hooks.filter((hook) => field(scripts, hook) !== undefined);
    for (const hook of defined) walk.visit({ name: hook, args: [], exported: new Map() });
  };
  if (name === walk.name) visitHooks("pre_run", "post_run");
  const written = name === "_" ? undefined : field(scripts, name);
  if (written === undefined) return false;
  const shared = field(scripts, "_");
  const script = { ...(isTable(shared) && shared), ...(isTable(written) ? written : { cmd: written }) };
  requireOnly(walk, name, script, "cmd shell call composite env env_file working_dir help keep_going site_packages");
  const exported = exportsFrom(walk, exportsFrom(walk, inherited, field(shared, "env")), script.env, script.env_file);
  const folder = script.working_dir === undefined ? undefined : String(script.working_dir);
  const passed = JSON.stringify(Object.values(script).map(String)).includes("{args") ? [] : args;
  const filled = (command: unknown): string => {
    const text = Array.isArray(command)
      ? command.map((word) => String(word).replace(/^(?!\{args).*/s, quoteIfNeeded)).join(" ")
      : String(command);
    return fillArgs(text, args).replaceAll("{pdm}", "pdm");
  };
  const run = (text: string): void => runWith(walk.plan, withArguments(text, passed), exported, folder);

  visitHooks("pre_script", `pre_${name}`);
  if (script.cmd !== undefined) run(commandAsBash(filled(script.cmd)).replace(/^\S+\.py( |$)/, "python $&"));
  if (script.shell !== undefined) run(filled(script.shell));
  if (script.call !== undefined) run(functionCall(script.call));
  for (const line of asList(script.composite)) visitOrRun(walk, filled(line), { args: passed, exported }, folder);
  visitHooks(`post_${name}`, "post_script");
  return true;
});

/** The settings of a Hatch environment, over those of its templates. */
function hatchEnvironment({ document, path, root, context, plan }: Walk, name: string): Record<string, unknown> {
  const text = path.endsWith("/hatch.toml") ? undefined : context.read(join(root, "hatch.toml"));
  const own = path.endsWith("/hatch.toml") ? document : context.parsers.toml(text ?? "");
  plan.require(isTable(own), "hatch.toml does not parse");
  const hatch = { ...(tableAt(document, "tool.hatch") as object), ...(own as object) };
  const chain = new Set([name]);
  for (const each of chain) chain.add(String(field(field(field(hatch, "envs"), each), "template") ?? "default"));
  const tables = [...chain].reverse().map((each) => field(field(hatch, "envs"), each));
  const scripts = [
    field(hatch, "scripts"),
    ...tables.flatMap((table) => [field(table, "extra-scripts"), field(table, "scripts")]),
  ];
  return Object.assign({}, ...tables, { scripts: Object.assign({}, ...scripts) });
}

export const hatch = runnerOf(["pyproject.toml", "hatch.toml"], (walk, { name, args }) => {
  const { plan, context } = walk;
  const chosen = context.env("HATCH_ENV") || context.env("HATCH_ENV_ACTIVE") || "default";
  const [, prefix, short = name] = /^([^:]*):(.*)/s.exec(name) ?? [];
  // A matrix adds its values to the name.
  const environment = (prefix || chosen).replace(/\..*/, "");
  const settings = hatchEnvironment(walk, environment);
  const exported = exportsFrom(walk, new Map(), settings["env-vars"]);
  const overrides = JSON.stringify(settings.overrides ?? "", (_, value) => (typeof value === "bigint" ? 0 : value));
  plan.require(!/scripts|commands|env-vars/.test(overrides), "its environment overrides scripts or variables");

  // A script that calls another adds its words to each of that one's commands. Only `{args}` takes the call's.
  const follow = (line: unknown, added: readonly string[]): void => {
    const written = withArguments(String(line).replace(/^- /, ""), added).trim();
    const [, first = "", rest] = /^(\S*)\s*(.*)/s.exec(written) ?? [];
    if (field(settings.scripts, first) !== undefined && first !== short) {
      walk.visit({ name: `${environment}:${first}`, args: rest ? [rest] : [], exported });
      return;
    }
    const text = fillArgs(written, walk.args).replace(/\{root(:real)?\}/g, () => walk.root);
    runWith(plan, text.replace(/\{[a-z_/;][^{}]*\}/g, ANY), exported);
  };
  const isOutermost = args === walk.args;
  const installing = [settings["pre-install-commands"], settings["post-install-commands"]].flatMap(asList);
  for (const line of isOutermost ? installing : []) follow(line, []);
  const script = field(settings.scripts, short);
  for (const line of asList(script)) follow(line, isOutermost ? [] : args);
  return script !== undefined;
});

export const pipenv = runnerOf(["Pipfile"], (walk, { name, args }) => {
  const script = field(field(walk.document, "scripts"), name);
  if (script === undefined) return false;
  const exported = exportsFrom(walk, new Map(), undefined, ".env");
  requireOnly(walk, name, script, "cmd call");
  const call = field(script, "call");
  // Newer versions take a list for several commands.
  for (const command of call === undefined ? asList(field(script, "cmd") ?? script) : [functionCall(call)]) {
    runWith(walk.plan, withArguments(commandAsBash(command), args), exported, walk.cwd);
  }
  return true;
});

function followPoeTask(walk: Walk, written: unknown, call: Call, usual: string, inheritedFolder?: unknown): void {
  const { plan, context } = walk;
  const task = isTable(written) ? written : { [Array.isArray(written) ? "sequence" : usual]: written };
  requireOnly(
    walk,
    call.name,
    task,
    "cmd shell script ref sequence parallel deps env envfile cwd help ignore_fail default_item_type interpreter use_exec",
  );
  plan.require(
    asList(task.interpreter).every((shell) => shell === "posix" || context.isShell(String(shell))),
    "it is written in another language",
  );
  const exported = exportsFrom(walk, call.exported, task.env, task.envfile);
  const inRoot = (text: unknown): string => String(text).replace(/\$\{POE_ROOT\}|\$POE_ROOT\b/g, () => walk.root);
  const folder = task.cwd ?? inheritedFolder;
  const run = (text: string): void =>
    runWith(plan, text, exported, folder === undefined ? undefined : inRoot(folder).replace(/\$.*/s, ANY));

  for (const dependency of asList(task.deps)) visitNamed(walk, dependency, [], call.exported);
  if (task.cmd !== undefined) run(withArguments(commandAsBash(inRoot(task.cmd).replace(/^\s*#.*/gm, "")), call.args));
  if (task.shell !== undefined) run(inRoot(task.shell));
  if (task.script !== undefined) run(withArguments(functionCall(task.script), call.args));
  if (task.ref !== undefined) visitNamed(walk, task.ref, call.args, exported);
  for (const item of [task.sequence, task.parallel].flatMap(asList)) {
    followPoeTask(walk, item, { ...call, args: [], exported }, String(task.default_item_type ?? "ref"), folder);
  }
}

export const poe = runnerOf(["pyproject.toml", "poe_tasks.toml"], (walk, call) => {
  const settings =
    tableAt(walk.document, "tool.poe") ?? (walk.path.endsWith("/poe_tasks.toml") ? walk.document : undefined);
  const task = field(field(settings, "tasks"), call.name);
  if (task === undefined) return false;
  // A task of the file itself comes before those of its includes, but they may set variables.
  requireOnly(walk, "tool.poe", settings, "tasks env envfile verbosity executor default_task_type");
  const exported = exportsFrom(walk, call.exported, field(settings, "env"), field(settings, "envfile"));
  followPoeTask(walk, task, { ...call, exported }, String(field(settings, "default_task_type") ?? "cmd"));
  return true;
});

export const taskipy = runnerOf(["pyproject.toml"], (walk, { name, args, exported }) => {
  const tasks = tableAt(walk.document, "tool.taskipy.tasks");
  if (field(tasks, name) === undefined) return false;
  const settings = tableAt(walk.document, "tool.taskipy.settings");
  const variables = tableAt(walk.document, "tool.taskipy.variables");
  requireOnly(walk, "taskipy", settings, "use_vars cwd");
  for (const key of [`pre_${name}`, `pre${name}`, name, `post_${name}`, `post${name}`]) {
    const task = field(tasks, key);
    if (task === undefined) continue;
    const written = String(field(task, "cmd") ?? task);
    const lookUp = (_: string, variable: string): string =>
      typeof field(variables, variable) === "string" ? String(field(variables, variable)) : ANY;
    const text =
      (field(task, "use_vars") ?? field(settings, "use_vars")) ? written.replace(/\{([^{}]*)\}/g, lookUp) : written;
    const folder = field(task, "cwd") ?? field(settings, "cwd");
    // With no folder given, it depends on the version.
    for (const each of folder === undefined ? new Set([walk.root, walk.cwd]) : [String(folder)]) {
      runWith(walk.plan, withArguments(text, key === name ? args : []), exported, each);
    }
  }
  return true;
});

export const pixi = runnerOf(["pixi.toml", "pyproject.toml"], (walk, { name, args }) => {
  const manifest = walk.path.endsWith("/pixi.toml") ? walk.document : tableAt(walk.document, "tool.pixi");
  const withParts = (table: unknown, key: string): unknown[] => [table, ...Object.values(field(table, key) ?? {})];
  // Which feature and platform apply depends on the environment, so all count.
  const tables = withParts(manifest, "feature").flatMap((feature) => withParts(feature, "target"));
  const activations = tables.map((table) => field(table, "activation"));
  const activated = activations.reduce<Exports>((all, table) => exportsFrom(walk, all, field(table, "env")), new Map());
  walk.plan.require(
    activations.every((table) => keysOf(table).every((key) => key === "env")),
    "its environment sources a script",
  );
  const tasks = tables.map((table) => field(field(table, "tasks"), name)).filter((task) => task !== undefined);
  for (const written of tasks) {
    const task = isTable(written)
      ? written
      : { [Array.isArray(written) && written.some(isTable) ? "depends-on" : "cmd"]: written };
    requireOnly(
      walk,
      name,
      task,
      "cmd depends-on depends_on cwd env inputs outputs description clean-env default-environment",
    );
    for (const dependency of [task["depends-on"], task.depends_on].flatMap(asList)) {
      requireOnly(walk, name, dependency, "task environment");
      visitNamed(walk, [field(dependency, "task") ?? dependency], [], new Map());
    }
    if (task.cmd === undefined) continue;
    const text = (Array.isArray(task.cmd) ? task.cmd.join(" ") : String(task.cmd)).replace(/\{[{%#]/g, ANY);
    runWith(walk.plan, withArguments(text, args), exportsFrom(walk, activated, task.env), String(task.cwd ?? "."));
  }
  return tasks.length > 0;
});

export const rye = runnerOf(["pyproject.toml"], (walk, { name, args, exported: inherited }) => {
  const written = field(tableAt(walk.document, "tool.rye.scripts"), name);
  if (written === undefined) return false;
  const script = isTable(written) ? written : { cmd: written };
  requireOnly(walk, name, script, "cmd call chain env env-file");
  const exported = exportsFrom(walk, inherited, script.env, script["env-file"]);
  const run = (text: string): void => runWith(walk.plan, withArguments(text, args), exported, walk.cwd);
  if (script.cmd !== undefined) run(commandAsBash(script.cmd));
  if (script.call !== undefined) run(functionCall(script.call));
  for (const line of asList(script.chain)) visitOrRun(walk, line, { args: [], exported }, walk.cwd);
  return true;
});
