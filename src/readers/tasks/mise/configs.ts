// Finds mise's config files and task folders, and the definitions of tasks in them.

import { absolute, clean, join, upwards } from "../../../base/paths.ts";
import { isKnown } from "../../../base/text/holes.ts";
import type { TaskContext } from "../../types.ts";
import { asList, field, isTable, keysOf, type TaskPlan } from "../plan.ts";

/** Within a folder, each overrides those before it. */
const STEMS = [
  ".config/mise/config",
  ".config/mise/mise",
  ".config/mise",
  ".mise/config",
  "mise/config",
  ".rtx",
  "mise",
  ".mise",
];
const FRAGMENT_FOLDERS = [".config/mise/conf.d", ".mise/conf.d", "mise/conf.d"];
const TASK_FOLDERS = ["mise-tasks", ".mise-tasks", ".mise/tasks", ".config/mise/tasks", "mise/tasks"];
const STARTUP_FILES = [".miserc.toml", ".config/miserc.toml", ".config/mise/miserc.toml"];
/** Some versions load the configs of these environments unasked. */
const PLATFORMS = ["unix", "linux", "macos", "windows", "linux-x64", "linux-arm64", "macos-x64", "macos-arm64"];
/** These make mise read other files, or start another shell. */
const STEERING_VARIABLES = `OVERRIDE_CONFIG_FILENAMES DEFAULT_CONFIG_FILENAME CONFIG_FILE CONFIG_DIR GLOBAL_CONFIG_FILE
  CEILING_PATHS IGNORED_CONFIG_PATHS ENV_FILE CD UNIX_DEFAULT_INLINE_SHELL_ARGS UNIX_DEFAULT_FILE_SHELL_ARGS`.split(
  /\s+/,
);

const MAX_TASK_DEPTH = 8;
const HEADER = /^(?:#|\/\/|::) ?(?:MISE|\[MISE\]|mise) (.*)$/gm;

const configNames = (suffix: string): string[] => STEMS.map((stem) => `${stem}${suffix}.toml`);

/** What marks a folder as one that mise takes tasks from. */
export const MISE_FILES = [
  ...new Set(["mise.toml", ...configNames(""), ...configNames(".local"), ...FRAGMENT_FOLDERS, ...TASK_FOLDERS]),
];

export interface MiseConfig {
  readonly path: string;
  readonly text: string;
  readonly table: unknown;
}

export interface MiseDefinition {
  /** Its name, then its aliases. */
  readonly names: readonly string[];
  /** Its properties. A task that is a file has that path as `file`. */
  readonly table: Record<string, unknown>;
  /** From a `conf.d` folder, whose files mise's versions take in opposite orders. */
  readonly isFragment?: boolean;
}

/** A folder from the working directory up, and what mise reads in it. */
export interface MiseLevel {
  readonly root: string;
  /** Each overrides those before it. */
  readonly configs: readonly MiseConfig[];
  /** From `[tasks]`, in the same order. */
  readonly inline: readonly MiseDefinition[];
  /** From task folders and `task_config.includes`. */
  readonly included: readonly MiseDefinition[];
}

function definitionsIn(tasks: unknown): MiseDefinition[] {
  return keysOf(tasks).map((name) => {
    const written = field(tasks, name);
    const table = isTable(written) ? written : { run: written };
    return { names: [name, ...asList(table.alias).map(String)], table };
  });
}

export class MiseFiles {
  private readonly context: TaskContext;
  private readonly plan: TaskPlan;

  constructor(context: TaskContext, plan: TaskPlan) {
    this.context = context;
    this.plan = plan;
  }

  /** The levels from the working directory up, then the user's own. */
  levels(cwd: string): MiseLevel[] {
    const { context, plan } = this;
    const roots = [...new Set([...upwards(cwd), context.home ?? "/"])];
    const steering = STEERING_VARIABLES.find((name) => context.env(`MISE_${name}`) !== undefined);
    plan.require(!steering, `MISE_${steering} is set`);
    const environments = this.environments(roots);
    return roots.map((root) => {
      const configs = this.configPaths(root, environments).flatMap((path) => this.config(path));
      const inline = configs.flatMap(({ path, table }) =>
        definitionsIn(field(table, "tasks")).map((task) => ({ ...task, isFragment: path.includes("/conf.d/") })),
      );
      return { root, configs, inline, included: this.included(root, configs) };
    });
  }

  private config(path: string): MiseConfig[] {
    const text = this.context.read(path);
    if (text === undefined || !this.plan.afford(text.length)) return [];
    const table = this.context.parsers.toml(text);
    this.plan.require(table !== undefined, `${path} does not parse`);
    return [{ path, text, table }];
  }

  /** The names that MISE_ENV or a start-up file chooses. */
  private environments(roots: readonly string[]): string[] {
    const startup = roots.flatMap((root) => STARTUP_FILES.flatMap((name) => this.config(join(root, name))));
    const given = ["MISE_ENV", "MISE_PROFILE", "MISE_ENVIRONMENT"].map((name) => this.context.env(name)).find(Boolean);
    const names = given?.split(",") ?? asList(field(startup[0]?.table, "env")).map(String);
    const isPlain = startup.length <= 1 && keysOf(startup[0]?.table).every((key) => key === "env");
    this.plan.require(isPlain && names.every((name) => /^[\w.-]+$/.test(name)), "mise's environment is not known");
    return names.filter(isKnown);
  }

  private entries(folder: string): string[] {
    const { context } = this;
    return context.type(folder) === "directory"
      ? context
          .list(folder)
          .map(({ name }) => name)
          .sort()
      : [];
  }

  private configPaths(root: string, environments: readonly string[]): string[] {
    const fragments = FRAGMENT_FOLDERS.flatMap((folder) =>
      this.entries(join(root, folder)).flatMap((name) => (name.endsWith(".toml") ? `${folder}/${name}` : [])),
    );
    const suffixes = ["", ".local", ...environments.flatMap((name) => [`.${name}`, `.${name}.local`])];
    const platform = PLATFORMS.find((name) => this.context.type(join(root, `mise.${name}.toml`)));
    this.plan.require(!platform, `mise.${platform}.toml may be loaded`);
    return [...fragments, ...suffixes.flatMap(configNames)].map((name) => join(root, name));
  }

  private included(root: string, configs: readonly MiseConfig[]): MiseDefinition[] {
    const given = configs.flatMap(({ table }) => asList(field(field(table, "task_config"), "includes")));
    // Which config's list replaces the usual folders depends on the version, so all count.
    return [...new Set([...TASK_FOLDERS, ...given.map(String)])].flatMap((written) => {
      const name = written.replace(/^\{\{ ?config_root ?\}\}/, ".");
      this.plan.require(!/[{*?[~$:]/.test(name), `it includes tasks from ${written}`);
      return this.tasksAt(clean(absolute(root, name)), []);
    });
  }

  private tasksAt(path: string, names: readonly string[]): MiseDefinition[] {
    const type = this.context.type(path);
    if (type === undefined || !this.plan.afford(path.length * 8)) return [];
    if (type === "directory") {
      this.plan.require(names.length < MAX_TASK_DEPTH, `${path} is too deep`);
      const entries = names.length < MAX_TASK_DEPTH ? this.entries(path) : [];
      return entries.flatMap((name) => this.tasksAt(join(path, name), [...names, name]));
    }
    if (path.endsWith(".toml")) return this.config(path).flatMap(({ table }) => definitionsIn(table));
    return /\.(pyc|png|DS_Store)$/.test(path) ? [] : [this.fileTask(path, names.join(":"))];
  }

  private fileTask(path: string, name: string): MiseDefinition {
    const lines = [...(this.context.read(path) ?? "").matchAll(HEADER)].map(([, line = ""]) => line);
    // Prose may start with the word too.
    const settings = lines.filter((line) => line.includes("=") || /^\s*["'\]}]/.test(line));
    const header = settings.length > 0 ? this.context.parsers.toml(settings.join("\n")) : {};
    const table: Record<string, unknown> = { ...(isTable(header) ? header : { unparsed: true }), file: path };
    const short = name.replace(/\.\w+$/, "").replace(/:_default$/, "");
    return { names: [name, short, ...[table.alias, table.aliases].flatMap(asList).map(String)], table };
  }
}
