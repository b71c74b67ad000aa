// Follows a just recipe through its dependencies and its body.

import { absolute, clean } from "../../../base/paths.ts";
import { oneOf } from "../../tokens.ts";
import { type JustRun, ModuleEvaluator, type Parameters, shallowest, withPositionals } from "./evaluate.ts";
import { ExpressionReader, interpolate } from "./expression.ts";
import { attribute, type JustItem, type JustModule } from "./module.ts";
import { unindent } from "./statements.ts";

/** A recipe's parameters, once it has been given arguments. */
interface Bound extends Parameters {
  /** `$1` and so on. */
  readonly positionals: readonly string[];
  /** How many of the arguments it takes. */
  readonly taken: number;
  /** The index of the token after the colon. */
  readonly end: number;
}

interface Dependency {
  readonly path: string[];
  readonly args: string[];
  /** It follows `&&`, and runs after the body. */
  readonly isLater: boolean;
}

const isSystem = oneOf("linux macos unix windows android dragonfly freebsd netbsd openbsd");
const isKnownAttribute = oneOf(`arg confirm default doc env exit-message extension group metadata no-cd no-exit-message
  no-quiet parallel positional-arguments private script shell working-directory`);

const systemsOf = ({ attributes }: JustItem): string[] => attributes.map(([name]) => name).filter(isSystem);

export class JustRecipes {
  private readonly evaluators = new Map<JustModule, ModuleEvaluator>();

  constructor(
    root: JustModule,
    private readonly run: JustRun,
  ) {
    this.evaluate(root);
  }

  private evaluate(module: JustModule, parent?: ModuleEvaluator): void {
    const evaluator = new ModuleEvaluator(module, this.run, parent);
    this.evaluators.set(module, evaluator);
    for (const inner of module.modules.values()) this.evaluate(inner, evaluator);
  }

  /** Follows the first recipe that the words name, down through any modules. Returns the words that it leaves. */
  invoke(module: JustModule, words: readonly string[]): readonly string[] {
    const [word, ...rest] = words;
    if (word === undefined) {
      for (const name of module.defaults) this.visit(module, [name], []);
      return [];
    }
    const path = word.split("::").filter(Boolean);
    const inner = path.reduce<JustModule | undefined>((outer, name) => outer?.modules.get(name), module);
    if (inner && path.length > 0) return this.invoke(inner, rest);
    return rest.slice(this.visit(module, path, rest));
  }

  /** Adds the steps of the recipe at this path of modules. Returns how many of the arguments it takes. */
  private visit(module: JustModule, path: readonly string[], args: readonly string[], isAlias = false): number {
    const { plan, systems } = this.run;
    const [name = "", ...rest] = path;
    const inner = rest.length > 0 ? module.modules.get(name) : undefined;
    if (inner) return this.visit(inner, rest, args);
    const alias = isAlias ? undefined : module.aliases.get(name);
    if (alias) return this.visit(module, alias, args, true);
    const isOurs = (system: string): boolean => systems.includes("windows") === (system === "windows");
    const enabled = (module.recipes.get(name) ?? []).filter(
      (item) => systemsOf(item).length === 0 || systemsOf(item).some(isOurs),
    );
    const counted = shallowest(enabled, (item) => systemsOf(item).length === 0);
    const counts = new Set(counted.flatMap((recipe) => this.follow(module, recipe, args)));
    plan.require(counts.size === 1 && rest.length === 0, `it has no one recipe ${path.join("::")}`);
    return [...counts][0] ?? args.length;
  }

  private follow(module: JustModule, recipe: JustItem, args: readonly string[]): number[] {
    const { plan, choices } = this.run;
    const evaluator = this.evaluators.get(module) as ModuleEvaluator;
    if (!plan.afford(recipe.tokens.list.length + args.join(" ").length)) return [args.length];
    for (const [name] of recipe.attributes)
      plan.require(isKnownAttribute(name) || isSystem(name), `it has the attribute ${name}`);
    const hasOptions = recipe.attributes.some(
      ([name, own]) => name === "arg" && own.some(({ tokens, at }) => /^(?:long|short)$/.test(tokens.word(at))),
    );
    plan.require(!hasOptions || args.length === 0, "the recipe takes options");

    return choices
      .each(() => bind(recipe, args, evaluator))
      .map((bound) => {
        const index = module.recipes.get(recipe.tokens.word(recipe.at - 1))?.indexOf(recipe);
        if (!plan.enter(JSON.stringify([module.path, recipe.tokens.word(recipe.at - 1), index, bound.positionals])))
          return bound.taken;
        const dependencies = choices.each(() => dependenciesOf(recipe, bound, evaluator)).flat();
        for (const { path, args: given, isLater } of dependencies) if (!isLater) this.visit(module, path, given);
        this.body(recipe, bound, evaluator);
        for (const { path, args: given, isLater } of dependencies) if (isLater) this.visit(module, path, given);
        return bound.taken;
      });
  }

  private body(recipe: JustItem, bound: Bound, evaluator: ModuleEvaluator): void {
    const { plan, choices, context } = this.run;
    const { module } = evaluator;
    const text = unindent(recipe.body.join("\n")).trim();
    if (!text || !plan.afford(text.length)) return;
    const interpreter = interpreterOf(recipe, text, evaluator);
    const folder = this.folderOf(recipe, evaluator);
    const takesPositionals = module.has("positional-arguments") || attribute(recipe, "positional-arguments");
    const added = recipe.attributes
      .filter(([name]) => name === "env")
      .map(([, pair]) => pair.map((side) => evaluator.constant(side)) as [string, string]);

    for (const written of interpreter === undefined ? linesOf(text, module) : [text]) {
      const versions = choices.each(() => ({
        script: interpolate(written, recipe.source, evaluator.meanings(bound)),
        exported: [...evaluator.environment(bound), ...added],
      }));
      for (const { script, exported } of versions) {
        const program =
          script.startsWith("#!") && interpreter === "" ? (script.slice(2).split("\n", 1)[0] ?? "") : interpreter;
        const shell = program ?? evaluator.shell();
        plan.require(context.isShell(shell), `it has code for ${shell.trim()}`);
        const code = context.isShell(shell) || program === undefined ? script : asInput(program, script);
        plan.paste(takesPositionals ? withPositionals(code, bound.positionals) : code, exported, folder);
      }
    }
  }

  private folderOf(recipe: JustItem, evaluator: ModuleEvaluator): string {
    const [given] = attribute(recipe, "working-directory") ?? [];
    if (given) return clean(absolute(evaluator.folder, evaluator.constant(given)));
    return attribute(recipe, "no-cd") || evaluator.module.has("no-cd") ? this.run.cwd : evaluator.folder;
  }
}

/** The command line that runs the body as one script, "" if its `#!` line says, or undefined if it runs line by line. */
function interpreterOf(recipe: JustItem, text: string, evaluator: ModuleEvaluator): string | undefined {
  const given = attribute(recipe, "script");
  if (given?.length) return given.map((word) => evaluator.constant(word)).join(" ");
  if (!given && text.startsWith("#!")) return "";
  const isScript = given || (evaluator.module.has("default-script") && !attribute(recipe, "shell"));
  return isScript ? (evaluator.interpreter("script-interpreter") ?? "sh -eu") : undefined;
}

/** Hands a script in another language to its interpreter, so that the guards see what that language's reader finds. */
const asInput = (program: string, script: string): string => `${program} <<'END_OF_RECIPE'\n${script}\nEND_OF_RECIPE`;

/** The commands of a body that runs line by line, without the signs that only just reads. */
function linesOf(text: string, module: JustModule): string[] {
  const signs = module.has("guards") ? /^[@?-]{1,3}/ : /^(?:@-?|-@?)/;
  const lines: string[] = [];
  let continues = false;
  for (const line of text.split("\n")) {
    if (!continues && line.startsWith("#") && module.has("ignore-comments")) continue;
    const own: string = continues ? `${lines.pop()}${line.trimStart()}` : line.replace(signs, "");
    continues = line.endsWith("\\");
    lines.push(continues ? own.slice(0, -1) : own);
  }
  return lines.filter(Boolean);
}

function bind(recipe: JustItem, args: readonly string[], evaluator: ModuleEvaluator): Bound {
  const values = new Map<string, string>();
  const exported: string[] = [];
  const positionals: string[] = [];
  const reader = new ExpressionReader(recipe, evaluator.meanings({ values, exported }));
  let taken = 0;
  while (reader.word !== "" && !reader.take(":")) {
    const isVariadic = reader.take("*") || reader.take("+");
    if (reader.take("$")) exported.push(reader.word);
    const name = reader.word;
    reader.at++;
    const given = args.slice(taken, isVariadic ? undefined : taken + 1);
    const fallback = reader.take("=") ? [reader.when(given.length === 0, () => reader.value())] : [];
    const words = given.length > 0 ? given : fallback;
    values.set(name, words.join(" "));
    positionals.push(...words);
    taken += given.length;
  }
  return { values, exported, positionals, taken, end: reader.at };
}

function dependenciesOf(recipe: JustItem, bound: Bound, evaluator: ModuleEvaluator): Dependency[] {
  const reader = new ExpressionReader({ ...recipe, at: bound.end }, evaluator.meanings(bound));
  const dependencies: Dependency[] = [];
  let isLater = false;
  while (reader.word !== "") {
    if (reader.take("&&")) isLater = true;
    const hasArguments = reader.take("(");
    const dependency: Dependency = { path: [], args: [], isLater };
    do {
      dependency.path.push(reader.word);
      reader.at++;
    } while (reader.take("::"));
    while (hasArguments && reader.word !== "" && !reader.take(")")) dependency.args.push(reader.expression());
    dependencies.push(dependency);
  }
  return dependencies;
}
