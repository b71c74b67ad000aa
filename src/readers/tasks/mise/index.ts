// Reads the tasks of mise.
//
// Every folder from the working directory up may have several config files and task folders. The nearest folder that
// gives a task a command defines it, and there the last config wins. Where mise's versions differ, as between a file
// and a config that share a name, each reading is listed. Whatever is not understood makes the result partial.
//
//   mise.toml: tasks.test = "a"     mise.local.toml: tasks.test = "b"     gives "b"

import { absolute, clean, isWithin } from "../../../base/paths.ts";
import { ANY, isKnown } from "../../../base/text/holes.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import { wildcard } from "../../../base/text/wildcard.ts";
import { oneOf } from "../../tokens.ts";
import type { TaskContext, TaskRunner } from "../../types.ts";
import {
  ABSENT,
  asList,
  field,
  hasOnly,
  isShellRecipe,
  isTable,
  keysOf,
  TaskPlan,
  unquote,
  withArguments,
} from "../plan.ts";
import { envFileExports, runWith, withoutRepeats } from "../steps.ts";
import { MISE_FILES, type MiseConfig, type MiseDefinition, MiseFiles, type MiseLevel } from "./configs.ts";

const isPlainSection = oneOf(
  "tasks tools env vars settings min_version task_config alias tool_alias shell_alias redactions",
);
const isPlainKey = oneOf(`run run_windows file depends depends_post wait_for env vars dir alias aliases description hide
  sources outputs quiet silent raw interactive confirm tools timeout shell usage`);
/** Settings that choose another shell, or other files. */
const STEERING_SETTING = /"(\w*(shell|env_file|filename|ceiling|ignored_config|disable_paths)\w*|env|cd)":/;
const RUNS_WHILE_LOADING = /\bexec\s*\(/;
/** Installs by name what one of mise's backends would install for an entry of `[tools]`, such as "npm:prettier". */
const ADDS_TOOLS =
  /^(?:(?:go|cargo|gem|pipx) install|npm (?:install|i) (?:-g|--global))(?: (?:@\w[\w.-]*\/)?\w[\w.-]*(?:@[\w.-]+)?)+$|^go install \w[\w./-]*@[\w.-]+$/;

type Variables = Map<string, string | undefined>;

/** A definition, and the folder of its config. */
interface Located extends MiseDefinition {
  readonly level: MiseLevel;
}

const hasCommand = ({ table }: MiseDefinition): boolean => "run" in table || "file" in table;

class MiseWalk {
  private readonly context: TaskContext;
  private readonly plan: TaskPlan;
  private readonly cwd: string;
  private readonly levels: readonly MiseLevel[];
  private readonly names: readonly string[];
  private readonly vars = new Map<string, string>();
  /** What `env._` puts at the front of PATH. */
  private readonly pathFolders: string[] = [];
  private readonly shared: Variables = new Map();

  constructor(cwd: string, context: TaskContext, plan: TaskPlan) {
    [this.cwd, this.context, this.plan] = [cwd, context, plan];
    this.levels = new MiseFiles(context, plan).levels(cwd);
    this.names = this.levels.flatMap(({ inline, included }) => [...inline, ...included].flatMap(({ names }) => names));
    for (const { root, configs } of this.levels.toReversed()) for (const config of configs) this.load(config, root);
  }

  /** The names of tasks that a name or pattern stands for. */
  matching(pattern: string): string[] {
    return this.plan.afford(this.names.length) ? [...new Set(this.names.filter(wildcard(pattern)))] : [];
  }

  /** Follows a task that is named with its arguments, as in `depends`. */
  call(entry: unknown, words: readonly string[] = []): void {
    const line = isTable(entry) && hasOnly(entry, (key) => key === "task") ? entry.task : entry;
    const [pattern = "", ...rest] = String(line).trim().split(/\s+/);
    const names = this.matching(pattern);
    this.plan.require(
      typeof line === "string" && !/[{'"\\]/.test(line),
      "it calls a task in a way that is not understood",
    );
    this.plan.require(names.length > 0 || /^[\w:*-]*\*$/.test(pattern), `the task ${pattern} is not found`);
    for (const name of names) {
      const args = [...rest.map(quoteIfNeeded), ...words];
      if (this.plan.enter(JSON.stringify([name, args])))
        for (const task of this.definitions(name)) this.follow(task, args);
    }
  }

  private load({ path, text, table }: MiseConfig, root: string): void {
    const { plan } = this;
    plan.require(
      !STEERING_SETTING.test(
        JSON.stringify(field(table, "settings") ?? "", (_, value) => (typeof value === "bigint" ? 0 : value)),
      ),
      `${path} chooses another shell or other files`,
    );
    for (const name of keysOf(field(table, "vars")))
      this.vars.set(name, this.render(field(field(table, "vars"), name), root, this.shared));
    // The user's own config is like their shell's start-up files.
    if (root === this.context.home) return;
    const isPlain = hasOnly(table, isPlainSection) && hasOnly(field(table, "task_config"), oneOf("includes dir"));
    plan.require(isPlain && !RUNS_WHILE_LOADING.test(text), `${path} may run more than its tasks`);
    for (const env of asList(field(table, "env"))) this.define(env, root, this.shared);
    this.install(field(table, "tools"), root);
  }

  /** mise installs missing tools before a task, and then runs their `postinstall` commands. */
  private install(tools: unknown, root: string): void {
    const { context } = this;
    const data =
      context.env("MISE_DATA_DIR") ?? `${context.env("XDG_DATA_HOME") ?? `${context.home}/.local/share`}/mise`;
    for (const name of keysOf(tools)) {
      for (const tool of asList(field(tools, name)).filter((entry) => field(entry, "postinstall") !== undefined)) {
        const folder = `${data}/installs/${name.replace(/[:/]/g, "-")}/${field(tool, "version") ?? "latest"}`;
        if (context.type(folder)) continue;
        const command = this.render(field(tool, "postinstall"), root, this.shared);
        if (ADDS_TOOLS.test(command)) this.plan.steps.push({ script: command, directory: root, addsTools: true });
        else this.plan.run(command, [], root);
      }
    }
  }

  /** Only plain variables are filled in: any other template could be a command. */
  private render(template: unknown, root: string, exported: Variables, vars = this.vars): string {
    if (typeof template === "object" || !this.plan.afford(String(template).length)) return ANY;
    const values: Record<string, (name: string) => string | undefined> = {
      config_root: () => root,
      cwd: () => this.cwd,
      "vars.": (name) => vars.get(name),
      "env.": (name) => (exported.has(name) ? exported.get(name) : this.context.env(name)),
    };
    return String(template).replace(
      /\{\{ *(config_root\b|cwd\b|vars\.|env\.)(\w*) *\}\}|\{\{[^{}]*\}\}|\{[{%#]/g,
      (_, kind = "", name) => {
        const value = values[kind]?.(name) ?? ANY;
        return this.plan.afford(value.length) ? value : ANY;
      },
    );
  }

  private define(table: unknown, root: string, exported: Variables): void {
    this.plan.require(isTable(table));
    for (const name of keysOf(table)) {
      if (name === "_") this.direct(field(table, name), root, exported);
      else exported.set(name, this.render(field(table, name), root, exported));
    }
  }

  /** Follows `env._`, which loads files, sources scripts and extends PATH. */
  private direct(directives: unknown, root: string, exported: Variables): void {
    const paths = (key: string): string[] =>
      asList(field(directives, key)).map((entry) =>
        clean(absolute(root, this.render(field(entry, "path") ?? entry, root, exported))),
      );
    for (const path of paths("file")) {
      for (const [name] of envFileExports(this.plan, this.context, path)) exported.set(name, undefined);
    }
    this.pathFolders.push(...paths("path"));
    const venv = field(field(directives, "python"), "venv");
    if (venv !== undefined)
      this.pathFolders.push(absolute(root, `${this.render(field(venv, "path") ?? venv, root, exported)}/bin`));
    const isOwn = this.pathFolders.every(
      (folder) => isKnown(folder) && isWithin(root, clean(folder)) && !/[~$]/.test(folder),
    );
    this.plan.require(hasOnly(directives, oneOf("file path python")) && isOwn, "its `env._` may change what runs");
  }

  /** A function for each program of the script that `_.path` puts before the installed one. */
  private shadowing(script: string): string {
    const words = new Set(script.match(/[\w.+-]+/g));
    const folders = this.pathFolders.filter((folder) => !/\/(node_modules\/\.bin|\.?venv\/bin)$/.test(folder));
    const entries = folders
      .toReversed()
      .flatMap((folder) => this.context.list(folder).map(({ name }) => ({ folder, name })));
    return entries
      .filter(({ name }) => words.has(name))
      .map(({ folder, name }) => `${name}() { ${quoteIfNeeded(`${folder}/${name}`)} "$@"; }\n`)
      .join("");
  }

  /** Each definition that may be the one that runs, alone and under the settings that nearer configs add to it. */
  private definitions(name: string): Located[] {
    const overlays: Located[] = [];
    for (const level of this.levels) {
      const named = (all: readonly MiseDefinition[]): Located[] =>
        all.filter(({ names }) => names.includes(name)).map((definition) => ({ ...definition, level }));
      const inline = named(level.inline);
      const last = inline.findLastIndex(
        (definition) => hasCommand(definition) && definition.names[0] === name && !definition.isFragment,
      );
      const own = [...inline.slice(Math.max(0, last)), ...named(level.included)];
      overlays.unshift(...own.filter((definition) => !hasCommand(definition)));
      const bases = own.filter(hasCommand);
      if (bases.length === 0) continue;
      const overlaid = (base: Located): Located => ({
        ...base,
        table: Object.assign({}, base.table, ...overlays.map(({ table }) => table)),
      });
      // An alias gives way to a task of that name in a farther config.
      this.plan.require(
        bases.some(({ names }) => names[0] === name) ||
          this.names.filter((other) => other === name).length <= own.length,
        `several tasks answer to ${name}`,
      );
      return [...overlays, ...bases, ...(overlays.length > 0 ? bases.map(overlaid) : [])];
    }
    return overlays;
  }

  private follow({ names, table, level }: Located, words: readonly string[]): void {
    const { plan, context } = this;
    const isPlain = hasOnly(table, isPlainKey) && context.isShell(String(table.shell ?? "sh").replace(/ -\w*c$/, ""));
    // A usage spec turns the arguments into variables, and may mount a command.
    const usesSpec = table.usage !== undefined && (words.length > 0 || /\bmount\b/.test(String(table.usage)));
    plan.require(isPlain && !usesSpec, `${names[0]} has a setting that is not understood`);
    plan.require(
      table.run_windows === undefined || context.env("OS") === undefined,
      "it has another command for Windows",
    );
    if (!plan.afford(this.shared.size + this.vars.size)) return;
    const exported = new Map(this.shared);
    const vars = new Map(this.vars);
    const render = (template: unknown): string => this.render(template, level.root, exported, vars);
    for (const name of keysOf(table.vars)) vars.set(name, render(field(table.vars, name)));
    for (const env of asList(table.env)) this.define(env, level.root, exported);
    const run = (script: string): void => {
      plan.require(!script.includes(ANY), "a command's template is not known beforehand");
      for (const folder of this.folders(table, level))
        runWith(plan, this.shadowing(script) + script, exported, clean(absolute(level.root, render(folder))));
    };

    this.install(table.tools, level.root);
    for (const dependency of asList(table.depends)) this.call(dependency);
    const entries = asList(table.run);
    for (const [index, entry] of entries.entries()) {
      if (typeof entry === "string") run(this.inlineScript(render(entry), index === entries.length - 1 ? words : []));
      else for (const other of asList(field(entry, "tasks") ?? entry)) this.call(other);
    }
    if (table.file !== undefined)
      run(withArguments(this.fileCommand(clean(absolute(level.root, render(table.file)))), words));
    for (const dependency of asList(table.depends_post)) this.call(dependency);
  }

  /** Where the task may run. One of the user's own may run wherever mise was started. */
  private folders(table: unknown, { root, configs }: MiseLevel): unknown[] {
    const usual = configs.flatMap((config) => asList(field(field(config.table, "task_config"), "dir")));
    const given = field(table, "dir") ?? usual.at(-1);
    this.plan.require(!/^~|\$/.test(String(given)), "its folder is not known beforehand");
    if (given !== undefined) return [given];
    return root === this.context.home ? [root, this.cwd] : [root];
  }

  private inlineScript(script: string, words: readonly string[]): string {
    if (!script.trimStart().startsWith("#!")) return withArguments(script, words);
    const isShell = isShellRecipe(script.trimStart(), this.context);
    this.plan.require(isShell, "it is written in another language");
    return isShell ? `${words.length > 0 ? `set -- ${words.join(" ")}\n` : ""}${script}` : "";
  }

  private fileCommand(path: string): string {
    const text = this.context.read(path);
    const isShell =
      text !== undefined && isShellRecipe(text, this.context) && (text.startsWith("#!") || !/\.(?!sh$)\w+$/.test(path));
    this.plan.require(
      isShell && !/^#\s?\[?USAGE\]? mount/m.test(text),
      `${path} is not a shell script that can be read`,
    );
    return `${isShell ? "bash " : ""}${quoteIfNeeded(path)}`;
  }
}

export const mise: TaskRunner = {
  files: MISE_FILES,
  // The user's own configs, and those of an environment, are not among these files.
  runsWithoutFile(name, cwd, context) {
    const plan = new TaskPlan();
    return new MiseWalk(cwd, context, plan).matching(name || "default").length > 0 || !plan.complete;
  },
  read({ name, args, cwd }, context) {
    const plan = new TaskPlan();
    const walk = new MiseWalk(cwd, context, plan);
    const wanted = name || "default";
    if (plan.complete && walk.matching(wanted).length === 0) return ABSENT;
    // `:::` starts another task.
    const calls: string[][] = [[wanted]];
    for (const word of unquote(args[0] ?? "") === "--" ? args.slice(1) : args) {
      if (unquote(word) === ":::") calls.push([]);
      else calls.at(-1)?.push(calls.at(-1)?.length === 0 ? unquote(word) : word);
    }
    for (const [first, ...words] of calls) walk.call(first, words);
    return withoutRepeats(plan.result);
  },
};
