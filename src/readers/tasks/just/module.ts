// A justfile with the files that it imports, and the modules under it.

import { absolute, clean, expandHome, join, parentOf } from "../../../base/paths.ts";
import { isKnown } from "../../../base/text/holes.ts";
import type { Tokens } from "../../tokens.ts";
import type { TaskContext } from "../../types.ts";
import type { TaskPlan } from "../plan.ts";
import { type Statement, statementsOf } from "./statements.ts";

/** A place in a statement's tokens where a value starts. */
export interface Expression {
  readonly tokens: Tokens;
  readonly at: number;
  /** The file that it is written in. */
  readonly source: string;
}

export interface JustItem extends Expression {
  readonly body: readonly string[];
  /** Each by its name, with where its arguments start. */
  readonly attributes: readonly (readonly [name: string, args: readonly Expression[]])[];
  /** How many imports deep it lies. Of namesakes, the shallowest counts. */
  readonly depth: number;
  readonly isExported: boolean;
}

const MAX_FILES = 200;

export const isJustfileName = (name: string): boolean => /^\.?justfile$/i.test(name);

export const attribute = (item: JustItem, name: string): readonly Expression[] | undefined =>
  item.attributes.find(([own]) => own === name)?.[1];

export class JustModule {
  /** A recipe's `at` is just past its name. */
  readonly recipes = new Map<string, JustItem[]>();
  readonly assignments = new Map<string, JustItem[]>();
  /** A setting's `at` is past the end of its tokens if it has no value. */
  readonly settings = new Map<string, Expression>();
  readonly aliases = new Map<string, string[]>();
  readonly modules = new Map<string, JustModule>();
  /** The recipes that may run when none is named. */
  readonly defaults: string[] = [];
  readonly root: JustModule;
  /** The files of the whole tree of modules. */
  private readonly files: string[];

  constructor(
    readonly path: string,
    text: string,
    private readonly context: TaskContext,
    private readonly plan: TaskPlan,
    readonly parent?: JustModule,
  ) {
    this.root = parent?.root ?? this;
    this.files = parent?.files ?? [];
    // Breadth first, so that each file is met at its least depth.
    const depths = new Map([[path, 0]]);
    for (const [source, depth] of depths) {
      const imports = this.load(source, depth === 0 ? text : (context.read(source) ?? ""), depth);
      for (const imported of imports) if (!depths.has(imported)) depths.set(imported, depth + 1);
    }
    const recipes = [...this.recipes];
    const marked = recipes.filter(([, items]) => items.some((item) => attribute(item, "default")));
    const first = recipes.filter(([, items]) => items.some((item) => item.depth === 0)).slice(0, 1);
    this.defaults.push(...(marked.length > 0 ? marked : first).map(([name]) => name));
  }

  /** Whether a boolean setting is on. */
  has(setting: string): boolean {
    const value = this.settings.get(setting);
    return value !== undefined && value.tokens.word(value.at) !== "false";
  }

  /** Returns the paths that the file imports. */
  private load(source: string, text: string, depth: number): string[] {
    this.plan.require(this.files.push(source) <= MAX_FILES, "it imports too many files");
    if (this.files.length > MAX_FILES || !this.plan.afford(text.length)) return [];
    const imports: string[] = [];
    let attributes: JustItem["attributes"] = [];
    for (const statement of statementsOf(text)) {
      const { tokens } = statement;
      this.plan.require(tokens.sound, `${source} does not parse`);
      if (tokens.word(0) === "[") {
        this.plan.require(tokens.end(0) === tokens.list.length - 1, `${source} does not parse`);
        attributes = [...attributes, ...tokens.items(0).map((at) => attributeAt(tokens, at, source))];
        continue;
      }
      const item = { ...statement, at: 0, source, attributes, depth, isExported: false };
      if (!this.declare(item) && !this.link(statement, source, imports))
        this.plan.require(false, `a line of ${source} that starts with "${tokens.word(0)}" is not understood`);
      attributes = [];
    }
    return imports;
  }

  /** Records a variable, alias, setting or recipe. Returns false for any other statement. */
  private declare(item: JustItem): boolean {
    const { tokens } = item;
    const add = (table: Map<string, JustItem[]>, name: string, own: JustItem): true => {
      if (!table.get(name)?.push(own)) table.set(name, [own]);
      return true;
    };
    const words = tokens.list.map((_, at) => tokens.word(at));
    const [keyword, name = ""] = words;
    const equals = words.indexOf(":=");
    const modifiers = words.slice(0, Math.max(0, equals - 1));
    if (equals > 0 && tokens.isName(equals - 1) && modifiers.every((word) => word === "export" || word === "eager"))
      return add(this.assignments, tokens.word(equals - 1), {
        ...item,
        at: equals + 1,
        isExported: modifiers.includes("export"),
      });
    if (keyword === "alias" && equals === 2)
      this.aliases.set(
        name,
        words.slice(3).filter((word) => word !== "::"),
      );
    else if (keyword === "set" && (equals === 2 || words.length === 2) && tokens.isName(1))
      this.settings.set(name, { ...item, at: 3 });
    else if (keyword !== "unexport" || words.length !== 2 || !tokens.isName(1)) {
      const start = keyword === "@" ? 1 : 0;
      const isRecipe = equals < 0 && tokens.isName(start) && words.includes(":");
      return isRecipe && add(this.recipes, tokens.word(start), { ...item, at: start + 1 });
    }
    return true;
  }

  /** Follows `import` or `mod`. Returns false for any other statement. */
  private link({ tokens }: Statement, source: string, imports: string[]): boolean {
    const keyword = tokens.word(0);
    if (keyword !== "import" && keyword !== "mod") return false;
    const isOptional = tokens.word(1) === "?";
    const last = tokens.list.length - 1;
    const written = tokens.string(last);
    if (
      tokens.word(last - 1) === "f'" ||
      !isKnown(written ?? "") ||
      (tokens.word(last - 1) === "x'" && written?.includes("$"))
    )
      return false;
    const given =
      written === undefined ? undefined : clean(absolute(parentOf(source), expandHome(written, this.context.home)));
    const name = tokens.word(isOptional ? 2 : 1);
    const path = keyword === "import" ? given : this.moduleFile(parentOf(source), name, given);
    const text = path === undefined ? undefined : this.context.read(path);
    if (path === undefined || text === undefined)
      this.plan.require(isOptional, `${written ?? `the module ${name}`} is missing`);
    else if (keyword === "import") imports.push(path);
    else this.modules.set(name, new JustModule(path, text, this.context, this.plan, this));
    return true;
  }

  private moduleFile(folder: string, name: string, given: string | undefined): string | undefined {
    const file = given ?? join(folder, `${name}.just`);
    if (this.context.type(file) === "file") return file;
    const inner = given ?? join(folder, name);
    const entry = this.context.list(inner).find((one) => one.name === "mod.just" || isJustfileName(one.name));
    return entry && join(inner, entry.name);
  }
}

function attributeAt(tokens: Tokens, at: number, source: string): [string, Expression[]] {
  const opener = tokens.word(at + 1);
  const starts = opener === "(" ? tokens.items(at + 1) : [];
  if (opener === ":") starts.push(at + 2);
  return [tokens.word(at), starts.map((start) => ({ tokens, at: start, source }))];
}
