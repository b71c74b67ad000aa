// Reads the commands of tox's environments, from INI or TOML. The name is a list of environments, as `-e` takes it.

import { join } from "../../../base/paths.ts";
import { ANY } from "../../../base/text/holes.ts";
import type { TaskContext, TaskRequest, TaskRunner } from "../../types.ts";
import { ABSENT, asList, field, isTable, keysOf, normalise, TaskPlan, UNPARSED, unquote } from "../plan.ts";
import { runWith, withoutRepeats } from "../steps.ts";
import { commandAsBash, tableAt, wordAsBash } from "./commands.ts";

const FILES = ["tox.ini", "setup.cfg", "pyproject.toml", "tox.toml"];
const COMMAND_KEYS = ["commands_pre", "commands", "commands_post"];
const STEERING_KEYS = ["base", "install_command", "list_dependencies_command", "runner_command"];
const MAX_NAMES = 256;
const MAX_DEPTH = 8;

/** The two formats, as far as they are alike. */
interface ToxConfig {
  readonly core: unknown;
  /** The tables that apply to an environment, its own first. */
  tables(environment: string): unknown[];
  /** An INI section, for `{[section]key}`. */
  section(name: string): unknown;
}

function parseIni(text: string): Map<string, Record<string, string>> {
  const sections = new Map<string, Record<string, string>>();
  let [section, key, indent]: [Record<string, string>, string, number] = [Object.create(null), "", 0];
  for (const line of normalise(text).split("\n")) {
    const depth = line.search(/\S/);
    if (depth < 0 || /[#;]/.test(line[depth] ?? "")) continue;
    const header = /^\[(.+)\]/.exec(line.trim())?.[1];
    const at = line.search(/[=:]/);
    if (key && depth > indent) section[key] += `\n${line.trim()}`;
    else if (header) {
      [section, key] = [Object.create(null), ""];
      sections.set(header, section);
    } else if (at > 0) {
      [key, indent] = [line.slice(0, at).trim().toLowerCase(), depth];
      section[key] = line.slice(at + 1).trim();
    }
  }
  return sections;
}

/** The names in a list such as `py{311,312}-unit, lint`. A hole stands for too many, or for a range. */
function namesIn(list: string): string[] {
  const names = (list.match(/(?:\{[^{}]*\}|[^,\s])+/g) ?? []).map((name) => name.replace(/\s/g, ""));
  for (let at = 0; at < names.length && names.length <= MAX_NAMES; ) {
    const [, before, choices, after] = /^([^{]*)\{([^{}]*)\}(.*)/.exec(names[at] ?? "") ?? [];
    // Only the ends of a range such as {9-13} are taken.
    if (choices === undefined) at++;
    else names.splice(at, 1, ...choices.split(/,|(?<=^\d+)-(?=\d+$)/).map((choice) => `${before}${choice}${after}`));
  }
  return names.length > MAX_NAMES ? [ANY] : names;
}

function iniConfig(text: string): ToxConfig | undefined {
  const sections = parseIni(text);
  const own = (environment: string): unknown[] =>
    [...sections].flatMap(([name, table]) =>
      name.startsWith("testenv:") && namesIn(name.slice(8)).includes(environment) ? [table] : [],
    );
  if (![...sections.keys()].some((name) => /^(tox|testenv)(:|$)/.test(name))) return undefined;
  return {
    core: sections.get("tox") ?? sections.get("tox:tox"),
    tables: (environment) => [...own(environment), sections.get("testenv")],
    section: (name) => sections.get(name),
  };
}

function tomlConfig(table: unknown): ToxConfig | undefined {
  const legacy = field(table, "legacy_tox_ini");
  if (typeof legacy === "string") return iniConfig(legacy);
  const tables = (environment: string): unknown[] => [
    field(field(table, "env"), environment),
    field(table, "env_run_base"),
  ];
  return isTable(table) ? { core: table, tables, section: () => undefined } : undefined;
}

function findConfig(root: string, context: TaskContext): ToxConfig | "unparsed" | undefined {
  for (const name of FILES) {
    const text = context.read(join(root, name));
    if (text === undefined) continue;
    const document = name.endsWith(".toml") ? context.parsers.toml(text) : {};
    if (document === undefined) return "unparsed";
    const table = name === "tox.toml" ? document : tableAt(document, "tool.tox");
    const config = name.endsWith(".toml") ? tomlConfig(table) : iniConfig(text);
    if (config) return config;
  }
  return undefined;
}

/** Lists the commands of one environment. */
class ToxEnvironment {
  private readonly name: string;
  private readonly config: ToxConfig;
  private readonly request: TaskRequest;
  private readonly context: TaskContext;
  private readonly plan: TaskPlan;

  constructor(name: string, config: ToxConfig, request: TaskRequest, context: TaskContext, plan: TaskPlan) {
    [this.name, this.config, this.request, this.context, this.plan] = [name, config, request, context, plan];
  }

  addCommands(): void {
    const { plan } = this;
    plan.require(
      !this.name.includes(ANY) && STEERING_KEYS.every((key) => this.values(key).length === 0),
      `${this.name} has a setting that is not understood`,
    );
    const [folder] = this.values("changedir", "change_dir").flatMap((value) => this.lines(String(value)));
    const exported = new Map(this.values("setenv", "set_env").flatMap((value) => this.variables(value)));
    for (const value of COMMAND_KEYS.flatMap((key) => this.values(key))) {
      const commands =
        typeof value === "string"
          ? this.lines(value).map(commandAsBash)
          : asList(value).map((words) => this.tomlCommand(words));
      for (const command of commands) runWith(plan, command.replace(/^(-|'!') ?/, ""), exported, folder);
    }
  }

  /** The setting from the first table that has it, and from the next too where all its lines may be left out. */
  private values(...keys: string[]): unknown[] {
    const all = this.config
      .tables(this.name)
      .flatMap((table) => keys.map((key) => field(table, key)))
      .filter((value) => value !== undefined);
    const at = all.findIndex((value) => typeof value !== "string" || this.lines(value).length > 0);
    return at < 0 ? [] : [all[at]];
  }

  private variables(value: unknown): [string, string][] {
    if (typeof value !== "string")
      return keysOf(value).map((name) => [name, this.substitute(String(field(value, name)), 0)]);
    return this.lines(value).map((line) => [line.replace(/\s*=.*/, ""), line.replace(/^[^=]*=\s*/, "")]);
  }

  private tomlCommand(words: unknown): string {
    if (!Array.isArray(words)) return ANY;
    const { args } = this.request;
    const asBash = (word: unknown): string => {
      if (typeof word === "string")
        return /^\{posargs\}$/.test(word) ? args.join(" ") : wordAsBash(this.substitute(word, 0));
      if (field(word, "replace") !== "posargs") return ANY;
      return args.length > 0 ? args.join(" ") : asList(field(word, "default")).map(asBash).join(" ");
    };
    return words.map(asBash).join(" ");
  }

  /** The lines of an INI value whose conditions may hold, with their substitutions made. */
  private lines(value: string, depth = 0): string[] {
    if (depth > MAX_DEPTH || !this.plan.afford(value.length)) return [ANY];
    const applying = value.split("\n").flatMap((line) => {
      const [, condition, rest = line] = /^([\w{}!.,-]+(?:, [\w{}!.,-]+)*):(?:\s+|$)(.*)/.exec(line) ?? [];
      return condition === undefined || namesIn(condition).some((factors) => this.mayHave(factors)) ? [rest] : [];
    });
    const text = this.substitute(
      applying
        .join("\n")
        .replace(/\\\n/g, " ")
        .replace(/[ \t]#.*/g, ""),
      depth,
    );
    return text.split("\n").filter((line) => line.trim());
  }

  /** Newer versions add the platform to the factors. */
  private mayHave(factors: string): boolean {
    const own = this.name.split("-");
    return factors
      .split("-")
      .every(
        (factor) =>
          /linux|darwin|win32/.test(factor) ||
          factor === ANY ||
          own.includes(factor.replace(/^!/, "")) !== factor.startsWith("!"),
      );
  }

  private substitute(text: string, depth: number): string {
    const INNERMOST = /\{([^{}\s][^{}]*)\}/g;
    let result = text;
    for (let round = 0; round < MAX_DEPTH && this.plan.afford(result.length); round++) {
      const next = result.replace(INNERMOST, (_, code: string) => this.replacement(code, depth));
      if (next === result) return result;
      result = next;
    }
    return ANY;
  }

  private replacement(code: string, depth: number): string {
    const { root, args } = this.request;
    const [kind = "", ...rest] = code.split(":");
    const [, section, key] = /^\[(.+)\]([\w-]+)$/.exec(code) ?? [];
    if (section && key)
      return this.lines(String(field(this.config.section(section), key) ?? ANY), depth + 1).join("\n");
    if (kind === "posargs") return args.length > 0 ? args.join(" ") : rest.join(":");
    if (kind === "env")
      return this.isSetByConfig(rest[0] ?? "") ? ANY : (this.context.env(rest[0] ?? "") ?? rest.slice(1).join(":"));
    if (kind === "tty") return rest[1] ?? "";
    const folder = `${root}/.tox/${this.name}`;
    const known = {
      toxinidir: root,
      toxroot: root,
      toxworkdir: `${root}/.tox`,
      workdir: `${root}/.tox`,
      envname: this.name,
      envdir: folder,
      envtmpdir: `${folder}/tmp`,
      envlogdir: `${folder}/log`,
      envpython: "python",
      "/": "/",
      ":": ":",
    };
    return String(field(known, code.replaceAll("_", "")) ?? ANY);
  }

  private isSetByConfig(name: string): boolean {
    const tables = this.config.tables(this.name).flatMap((table) => [field(table, "setenv"), field(table, "set_env")]);
    return tables.some((value) =>
      typeof value === "string"
        ? value.split(/[\s=]+/).includes(name) || value.includes("{[")
        : keysOf(value).includes(name),
    );
  }
}

export const tox: TaskRunner = {
  files: FILES,
  read(request, context) {
    const config = findConfig(request.root, context);
    if (config === "unparsed") return UNPARSED;
    if (!config) return ABSENT;
    const plan = new TaskPlan();
    const listed = asList(field(config.core, "envlist") ?? field(config.core, "env_list"));
    plan.require(
      listed.every((name) => typeof name === "string"),
      "its list of environments is computed",
    );
    const args = unquote(request.args[0] ?? "") === "--" ? request.args.slice(1) : request.args;
    for (const name of namesIn(request.name || context.env("TOXENV") || listed.join(",") || "py")) {
      plan.require(name !== "ALL", "it runs every environment");
      new ToxEnvironment(name, config, { ...request, args }, context, plan).addCommands();
    }
    return withoutRepeats(plan.result);
  },
};
