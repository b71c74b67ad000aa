// A module's variables, settings and environment, and the functions that depend on them.

import { absolute, clean, expandHome, join, parentOf, upwards } from "../../../base/paths.ts";
import { ANY, derivedFrom, isKnown, TOKEN } from "../../../base/text/holes.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import { oneOf } from "../../tokens.ts";
import type { TaskContext } from "../../types.ts";
import type { Choices } from "../choices.ts";
import type { TaskPlan } from "../plan.ts";
import { ExpressionReader, type Meanings } from "./expression.ts";
import { computeJustFunction, justConstant } from "./functions.ts";
import type { Expression, JustItem, JustModule } from "./module.ts";

/** What all modules of one run share. */
export interface JustRun {
  readonly plan: TaskPlan;
  readonly choices: Choices;
  readonly context: TaskContext;
  /** Where just was started. */
  readonly cwd: string;
  /** The operating systems that this may be. */
  readonly systems: readonly string[];
}

/** A recipe's parameters. */
export interface Parameters {
  readonly values: ReadonlyMap<string, string>;
  /** The names of those marked with `$`. */
  readonly exported: readonly string[];
}

const NO_PARAMETERS: Parameters = { values: new Map(), exported: [] };

const MAX_DEPTH = 50;
const isKnownSetting =
  oneOf(`allow-duplicate-recipes allow-duplicate-variables default-list default-script dotenv-filename
  dotenv-load dotenv-override dotenv-path dotenv-required export fallback guards ignore-comments indentation lazy
  minimum-version no-cd no-exit-message positional-arguments quiet script-interpreter shell tempdir unstable
  windows-powershell windows-shell working-directory`);

/** Of namesakes, those that may count. */
export function shallowest(
  items: readonly JustItem[],
  overrides: (item: JustItem) => boolean = () => true,
): JustItem[] {
  const depth = items.reduce((least, item) => (overrides(item) ? Math.min(least, item.depth) : least), Infinity);
  return items.filter((item) => item.depth <= depth);
}

export class ModuleEvaluator {
  /** Where the module's commands run. */
  readonly folder: string;
  /** The values that each variable may have. */
  private readonly values = new Map<string, readonly string[]>();
  private readonly evaluating = new Set<string>();
  private readonly dotenv: Map<string, string>;

  constructor(
    readonly module: JustModule,
    private readonly run: JustRun,
    private readonly parent?: ModuleEvaluator,
  ) {
    for (const name of module.settings.keys()) run.plan.require(isKnownSetting(name), `it sets ${name}`);
    this.dotenv = new Map(parent?.dotenv);
    this.folder = parentOf(module.path);
    this.folder = clean(absolute(this.folder, this.setting("working-directory") ?? "."));
    this.loadDotenv();
    // Unless it is lazy, just evaluates every variable, whichever recipe runs.
    for (const [name, items] of module.assignments) {
      const isEager = items.some((item) => item.isExported || item.tokens.word(0) === "eager");
      if (isEager || !module.has("lazy") || module.has("export")) this.valuesOf(name);
    }
  }

  meanings(parameters: Parameters): Meanings {
    const { plan, choices } = this.run;
    return {
      plan,
      choices,
      variable: (name) => parameters.values.get(name) ?? choices.pick(this.valuesOf(name)),
      call: (name, args, source) => computeJustFunction(name, args) ?? this.call(name, args, source, parameters),
    };
  }

  /** The value of a setting or an attribute's argument, which must have just one. */
  constant(expression: Expression): string {
    const { choices, plan } = this.run;
    const values = choices.each(() => new ExpressionReader(expression, this.meanings(NO_PARAMETERS)).expression());
    plan.require(values.length === 1 && values.every(isKnown), "a setting is not known beforehand");
    return values[0] ?? ANY;
  }

  private setting(name: string): string | undefined {
    const expression = this.module.settings.get(name);
    return expression && this.constant(expression);
  }

  /** A setting that lists a program and its options, as a command line. */
  interpreter(name: string): string | undefined {
    const list = this.module.settings.get(name);
    return list?.tokens
      .items(list.at)
      .map((at) => this.constant({ ...list, at }))
      .join(" ");
  }

  /** The command line that runs each line of a recipe. */
  shell(): string {
    const onWindows = this.run.systems.includes("windows");
    const special =
      this.interpreter("windows-shell") ?? (this.module.has("windows-powershell") ? "powershell" : undefined);
    return (onWindows ? special : undefined) ?? this.interpreter("shell") ?? "sh -cu";
  }

  private valuesOf(name: string): readonly string[] {
    const { choices, plan } = this.run;
    const known = this.values.get(name);
    if (known) return known;
    const items = this.module.assignments.get(name);
    if (!items || this.evaluating.has(name) || this.evaluating.size > MAX_DEPTH) {
      const constant = items ? undefined : justConstant(name);
      plan.require(constant !== undefined, `the variable ${name} cannot be evaluated`);
      return [constant ?? ANY];
    }
    this.evaluating.add(name);
    // Within one file, the last assignment counts.
    const counted = [...new Map(shallowest(items).map((item) => [item.source, item])).values()];
    const values = choices.each(() =>
      new ExpressionReader(choices.pick(counted), this.meanings(NO_PARAMETERS)).whole(),
    );
    this.evaluating.delete(name);
    this.values.set(name, values);
    return values;
  }

  private loadDotenv(): void {
    const { context, plan } = this.run;
    const [path, name] = [this.setting("dotenv-path"), this.setting("dotenv-filename")];
    const isWanted = ["load", "override", "required"].some((word) => this.module.has(`dotenv-${word}`));
    if (!isWanted && path === undefined && name === undefined) return;
    const found = upwards(this.folder).map((folder) => join(folder, name ?? ".env"));
    const file = [...(path ? [absolute(this.folder, path)] : []), ...found].find((one) => context.type(one) === "file");
    const text = (file && context.read(file)) ?? "";
    if (!file || !plan.afford(text.length)) return;
    for (const [, key = "", written = ""] of text.matchAll(/^[ \t]*(?:export[ \t]+)?([A-Za-z_]\w*)[ \t]*=(.*)/gm)) {
      const [, quoted, bare] = /^(?:["']([^"'$\\]*)["']|([^\s"'$\\]*))(?:\s+#.*)?$/.exec(written.trim()) ?? [];
      if (this.module.has("dotenv-override") || context.env(key) === undefined)
        this.dotenv.set(key, context.conceal(file, key, quoted ?? bare ?? ANY));
    }
  }

  /** The variables that a command is given. */
  environment({ values, exported }: Parameters): [string, string][] {
    const all = this.module.has("export");
    const isExported = (name: string): boolean =>
      all || !!this.module.assignments.get(name)?.some((item) => item.isExported);
    this.run.plan.afford(this.values.size);
    const own = [...this.values].filter(([name]) => isExported(name));
    return [
      ...new Map([
        ...(this.parent?.environment(NO_PARAMETERS) ?? []),
        ...this.dotenv,
        ...own.map(([name, possible]) => [name, this.run.choices.pick(possible)] as const),
        ...[...values].filter(([name]) => all || exported.includes(name)),
      ]),
    ].filter(([name]) => !name.includes("-"));
  }

  private env(name: string): string | undefined {
    return isKnown(name) ? (this.dotenv.get(name) ?? this.run.context.env(name)) : ANY;
  }

  /** Judges the command, and returns its output without the last line break. */
  private output(script: string, parameters: Parameters): string {
    const { plan, context } = this.run;
    plan.require(context.isShell(this.shell()), `its commands run in ${this.shell()}`);
    return plan.output(context, script, this.environment(parameters), this.folder).replace(/\n$/, "");
  }

  private call(name: string, args: readonly string[], source: string, parameters: Parameters): string {
    const { context, choices, cwd, systems, plan } = this.run;
    const [first = "", ...rest] = args;
    const path = absolute(this.folder, first);
    switch (name) {
      case "`":
        return this.output(first, parameters);
      case "shell":
        return this.output(withPositionals(first, rest), parameters);
      case "x'":
        return expandHome(first, context.home).replace(
          /\$(?:(\w+)|\{(\w+)(?::-([^}]*))?\})/g,
          (_, bare?: string, braced?: string, fallback?: string) => this.env(bare ?? braced ?? "") ?? fallback ?? "",
        );
      case "env":
      case "env_var":
      case "env_var_or_default":
        return this.env(first) ?? rest[0] ?? "";
      case "os":
        return choices.pick(systems);
      case "os_family":
        return systems.includes("windows") ? "windows" : "unix";
      case "path_exists":
        // An earlier recipe may make or remove the file, but variables are evaluated before any runs.
        return String(choices.decide(this.evaluating.size > 0 && isKnown(path) ? !!context.type(path) : undefined));
      case "is_dependency":
        return String(choices.decide(undefined));
      case "require":
        return first;
      case "which":
        return choices.pick([first, ""]);
      case "read":
        return this.output(`cat -- ${quoteIfNeeded(path)}; echo`, NO_PARAMETERS);
      case "absolute_path":
        return clean(path);
      case "canonicalize":
        return context.realPath(path);
      case "datetime":
      case "datetime_utc":
        return /^(?:%[YmdHMSFs]|[\w.:-])+$/.test(first) ? TOKEN : ANY;
    }
    const place = this.places(source, cwd).get(name.replace(/_dir(_native)?$/, "_directory").replace(/_native$/, ""));
    const isDerived =
      /^(?:\w+case|trim_\w+|replace_regex|encode_uri_component|choose|semver_matches|\w+_dir(?:ectory)?)$/;
    plan.require(place !== undefined || isDerived.test(name), `it calls ${name}()`);
    return place ?? derivedFrom(...args);
  }

  private places(source: string, cwd: string): Map<string, string | undefined> {
    const { path, root } = this.module;
    return new Map([
      ["justfile", root.path],
      ["justfile_directory", parentOf(root.path)],
      ["source_file", source],
      ["source_directory", parentOf(source)],
      ["module_file", path],
      ["module_directory", parentOf(path)],
      ["invocation_directory", cwd],
      ["home_directory", this.run.context.home],
    ]);
  }
}

/** The script, with `$1` and so on set to the arguments. */
export const withPositionals = (script: string, args: readonly string[]): string =>
  `${["set --", ...args.map(quoteIfNeeded)].join(" ")}\n${script}`;
