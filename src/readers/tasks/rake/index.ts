// What a Rake task is seen to run.
//
// A Rakefile is a program, and like the project's tests it is not proved harmless. This reader finds the code that a
// task reaches (its blocks, prerequisites, the methods that they name, and all that runs at load), and in it the commands
// and file changes.
// Invariant: each of those is a step if its words are literal, and otherwise makes the result partial.
//
//   task(:prepare) { sh "make fixtures" }       `rake test` gives the step `make fixtures`.
//   Rake::TestTask.new(test: :prepare)

import { absolute, clean, join, parentOf } from "../../../base/paths.ts";
import { ANY, fragments, isKnown } from "../../../base/text/holes.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import type { TaskContext, TaskRunner } from "../../types.ts";
import { TaskPlan } from "../plan.ts";
import { actionsIn } from "./commands.ts";
import { addToOutline, literalOf, type RakeOutline, type RakeTask, type RubyLine, wordOf } from "./outline.ts";

/** Where Rake itself, Rails and most projects keep further task files. */
const TASK_FOLDERS = ["rakelib", "lib/tasks", "tasks"];
const MAX_FOLDER_DEPTH = 4;

/** Whether the names may be the same, going by what comes before their holes. */
function mayBeSame(a: string, b: string): boolean {
  const [[first = ""], [second = ""]] = [fragments(a), fragments(b)];
  return a === b || (!isKnown(a) && second.startsWith(first)) || (!isKnown(b) && first.startsWith(second));
}

class RakeWalk {
  readonly plan = new TaskPlan();
  private readonly outline: RakeOutline = { atLoad: [], tasks: [], methods: new Map() };
  private readonly loaded = new Set<string>();
  private readonly reached = new Set<RakeTask | readonly RubyLine[]>();
  private readonly computed: string[] = [];
  private changesFolder = false;
  private readonly root: string;
  private readonly context: TaskContext;

  constructor(root: string, context: TaskContext) {
    this.root = root;
    this.context = context;
  }

  load(path: string, text = this.context.read(path)): void {
    if (text === undefined || this.loaded.has(path) || !this.plan.afford(text.length)) return;
    this.loaded.add(path);
    const before = this.outline.atLoad.length;
    addToOutline(this.outline, text);
    for (const line of this.outline.atLoad.slice(before)) this.followImport(line, parentOf(path));
  }

  loadFolder(folder: string, depth = 0): void {
    if (this.context.type(folder) !== "directory") return;
    this.plan.require(depth <= MAX_FOLDER_DEPTH, "its task files lie too deep");
    for (const { name, type } of depth <= MAX_FOLDER_DEPTH ? this.context.list(folder) : []) {
      if (name.endsWith(".rake")) this.load(join(folder, name));
      else if (type === "directory") this.loadFolder(join(folder, name), depth + 1);
    }
  }

  /** Loads the task files that the statement names. Other files that it requires are the project's ordinary code. */
  private followImport({ tokens }: RubyLine, folder: string): void {
    const verb = tokens.map(wordOf).find((word) => /^(import|load|require|require_relative)$/.test(word));
    const isImport = verb === "import" || verb === "load";
    const names = tokens.filter(({ kind, text }) => kind === "string" && (isImport || /rake|task/i.test(text)));
    for (const { text } of names.filter((name) => verb || name.text.endsWith(".rake"))) {
      const [fixed = "", ...wild] = text.replace(/^[^/]*\//, (top) => (isKnown(top) ? top : "")).split(/[*{]/);
      for (const base of isKnown(fixed) ? new Set([folder, this.root, join(this.root, "lib")]) : []) {
        const path = clean(absolute(base, fixed));
        if (wild.length === 0) for (const file of [path, `${path}.rb`]) this.load(file);
        else if (fixed.includes("/")) this.loadFolder(fixed.endsWith("/") ? path : parentOf(path));
        else for (const { name } of this.context.list(base)) if (name.endsWith(".rake")) this.load(join(base, name));
      }
    }
  }

  /** Follows all that `rake NAME` reaches. */
  run(name: string): void {
    this.read(this.outline.atLoad, []);
    for (const task of this.tasksNamed(name)) this.visit(task);
    for (const wanted of this.computed) {
      const acts = (task: RakeTask): boolean =>
        !this.reached.has(task) && mayBeSame(task.name, wanted) && this.acts(task);
      this.plan.require(!this.outline.tasks.some(acts), "the name of a prerequisite is computed");
    }
    this.plan.require(!this.changesFolder || this.plan.steps.length === 0, "it runs commands in another folder");
  }

  /** Whether the task may do anything that this reader would report. */
  private acts({ body, prerequisites }: RakeTask): boolean {
    const isForeign = (name: string): boolean => name.includes(":") && this.tasksNamed(name).length === 0;
    const callsMethod = ({ tokens }: RubyLine): boolean =>
      tokens.some((token) => this.outline.methods.has(wordOf(token)));
    return prerequisites.some(isForeign) || body.some((line) => actionsIn(line).length > 0 || callsMethod(line));
  }

  private tasksNamed(name: string): RakeTask[] {
    this.plan.afford(this.outline.tasks.length);
    const mayBeFile = /[./]/.test(name);
    return this.outline.tasks.filter(
      (task) => task.name === name || ((mayBeFile || !task.makesFile) && mayBeSame(task.name, name)),
    );
  }

  private visit(task: RakeTask): void {
    if (this.reached.has(task) || !this.plan.enter(`${this.reached.size}`)) return;
    this.reached.add(task);
    for (const name of task.prerequisites) this.call(name, task.namespaces);
    this.read(task.body, task.namespaces);
  }

  /** Rake looks for a name in each namespace around the caller. */
  private call(written: string, namespaces: readonly string[]): void {
    const name = written.replace(/^(\^+|rake:)/, "");
    const names = [...namespaces.map((_, end) => [...namespaces.slice(0, end + 1), name].join(":")), name];
    if (!isKnown(name)) {
      this.computed.push(...names);
      return;
    }
    const tasks = names.flatMap((full) => this.tasksNamed(full));
    for (const task of tasks) this.visit(task);
    // A library defines it, so its name is all that there is to judge. Rails' `environment` only loads the application.
    const isDefined = tasks.some((task) => isKnown(task.name)) || this.context.type(absolute(this.root, name));
    if (!isDefined && name !== "environment") this.plan.run(`rake ${quoteIfNeeded(name)}`);
  }

  private read(lines: readonly RubyLine[], namespaces: readonly string[]): void {
    if (this.reached.has(lines) || !this.plan.enter(`${this.reached.size}`)) return;
    this.reached.add(lines);
    for (const line of lines) {
      for (const { method, script } of actionsIn(line)) {
        this.plan.require(script !== undefined && isKnown(script), `it calls ${method} in a way that is not followed`);
        if (script !== undefined) this.plan.run(script);
      }
      const words = line.tokens.map(wordOf);
      for (const [at, word] of words.entries()) {
        this.changesFolder ||= word === "chdir" || word === "cd";
        const method = this.outline.methods.get(word);
        if (method) this.read(method, namespaces);
        if (/^(invoke|execute|invoke_task)$/.test(word) && words.includes("Rake")) {
          const name = word === "invoke_task" ? line.tokens[at + (words[at + 1] === "(" ? 2 : 1)] : line.tokens[at - 3];
          const isLiteral = word === "invoke_task" || words[at - 4] === "[";
          this.call((isLiteral && literalOf(name)) || ANY, namespaces);
        }
      }
    }
  }
}

export const rake: TaskRunner = {
  files: ["rakefile", "Rakefile", "rakefile.rb", "Rakefile.rb"],
  read({ name, path, root, text }, context) {
    const walk = new RakeWalk(root, context);
    walk.load(path, text);
    for (const folder of TASK_FOLDERS) walk.loadFolder(join(root, folder));
    // A task that no file defines comes from a library, after the code that runs at load.
    walk.run(name.replace(/\[.*/s, ""));
    return walk.plan.result;
  },
};
