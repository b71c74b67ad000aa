// Reads the tasks of a Taskfile.
//
// The file is merged with its includes. The wanted task is then followed through its dependencies and calls, and each
// command's template is rendered with the variables that Task would give it, in Task's own order. Conditions, `status`
// and `sources` never excuse a command: whatever may run is listed. Whatever is not understood makes the result partial.
//
//   vars: {PKG: ./...}
//   tasks: {test: {deps: [vet], cmd: "go test {{.PKG}}"}, vet: go vet}     gives "go vet", then "go test ./..."

import { absolute, clean, expandHome, parentOf } from "../../../base/paths.ts";
import { ANY, isKnown, NAME, NUMBER } from "../../../base/text/holes.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import { oneOf } from "../../tokens.ts";
import type { TaskContext, TaskRequest, TaskRunner } from "../../types.ts";
import { ABSENT, asList, field, hasOnly, isTable, TaskPlan, UNPARSED, unquote } from "../plan.ts";
import { type Exports, envFileExports, runWith, UNKNOWN_OUTPUT, withoutRepeats } from "../steps.ts";
import {
  type Declarations,
  declarationsOf,
  findTasks,
  inNamespace,
  type MergedTask,
  mergeTaskfile,
  TASKFILE_NAMES,
  type Taskfile,
} from "./includes.ts";
import { textOfValue } from "./template.ts";
import { FROM_ENV_FILE, TaskEvaluator, type TaskVariables } from "./variables.ts";

const isPlainKey = oneOf(`cmds cmd deps desc summary label aliases dir vars env dotenv sources generates status if
  preconditions method silent internal interactive prefix ignore_error run platforms prompt requires set shopt failfast`);
const isPlainStep = oneOf("cmd task vars defer for if silent ignore_error platforms set shopt");

/** One call of a task, with its variables worked out. */
interface Invocation {
  readonly task: MergedTask;
  readonly variables: TaskVariables;
  readonly exported: Exports;
  readonly folder: string;
}

/** Follows tasks as they would run on one operating system. */
class TaskWalk {
  readonly evaluator: TaskEvaluator;
  readonly file: Taskfile;
  private readonly request: TaskRequest;
  private readonly context: TaskContext;
  private readonly plan: TaskPlan;
  private readonly system: string;
  /** Those that Task itself sets for every task. */
  private readonly special: TaskVariables;
  private readonly fromEnvFiles: [string, undefined][];

  constructor(document: unknown, request: TaskRequest, context: TaskContext, plan: TaskPlan, system: string) {
    [this.request, this.context, this.plan, this.system] = [request, context, plan, system];
    const evaluator = new TaskEvaluator(context, plan, system);
    this.evaluator = evaluator;
    this.special = specialVariables(request);
    const withoutCommands = (vars: Declarations): TaskVariables => {
      const variables = new Map(this.special);
      evaluator.define(vars, variables, undefined);
      return variables;
    };
    const render = (template: unknown, vars: Declarations): string => evaluator.render(template, withoutCommands(vars));
    this.file = mergeTaskfile(document, request.path, { context, plan, render, paths: [] });
    const variables = withoutCommands(new Map([...this.file.env, ...this.file.vars]));
    this.fromEnvFiles = this.envFiles(field(document, "dotenv"), variables, request.root);
  }

  visit(name: string, given: TaskVariables): void {
    const entry = JSON.stringify([this.system, name, ...given]);
    if (!this.plan.afford(entry.length + this.file.tasks.size) || !this.plan.enter(entry)) return;
    const found = findTasks(this.file, name);
    this.plan.require(found.length > 0, `the task ${name} is not found`);
    for (const { task, stars } of found) {
      if (!this.evaluator.isOnPlatform(field(task.body, "platforms"))) continue;
      this.plan.require(hasOnly(task.body, isPlainKey), `${name} has a setting that is not understood`);
      this.follow(this.invoke(task, new Map([["ALIAS", name], ["MATCH", stars], ...given] as [string, string][])));
    }
  }

  private envFiles(paths: unknown, variables: TaskVariables, folder: string): [string, undefined][] {
    return asList(paths).flatMap((template) => {
      const path = this.evaluator.render(template, variables);
      return envFileExports(this.plan, this.context, clean(absolute(folder, path)));
    });
  }

  private folderOf(task: MergedTask, variables: TaskVariables): string {
    const dir = expandHome(this.evaluator.render(field(task.body, "dir") ?? ".", variables), this.context.home);
    return dir.includes("$") || dir.includes(UNKNOWN_OUTPUT)
      ? ANY
      : clean(absolute(task.folder ?? this.request.root, dir));
  }

  private invoke(task: MergedTask, given: TaskVariables): Invocation {
    const { evaluator, file, request } = this;
    const variables = new Map(this.special).set("TASK", task.name).set("TASKFILE", task.path);
    variables.set("TASKFILE_DIR", parentOf(task.path));
    for (const [name] of this.fromEnvFiles) variables.set(name, FROM_ENV_FILE);
    evaluator.define(file.env, variables, request.root);
    evaluator.define(file.vars, variables, request.root);
    variables.set("TASK_DIR", this.folderOf(task, variables));
    for (const declarations of task.inherited) evaluator.define(declarations, variables, task.folder);
    for (const [name, value] of given) variables.set(name, value);
    evaluator.define(declarationsOf(field(task.body, "vars")), variables, this.folderOf(task, variables));

    const folder = this.folderOf(task, variables);
    const values = (declarations: Declarations): [string, string][] =>
      [...declarations].map(([name, { value }]) => {
        const alone: Declarations = new Map([[name, { value }]]);
        const isLiteral = typeof value === "string" && !value.includes("{{");
        return [
          name,
          isLiteral ? value : textOfValue(evaluator.define(alone, new Map(variables), folder).get(name) ?? ANY),
        ];
      });
    const exported = new Map<string, string | undefined>([
      ...this.fromEnvFiles,
      ...values(file.env),
      ...this.envFiles(field(task.body, "dotenv"), variables, folder),
      ...values(declarationsOf(field(task.body, "env"))),
    ]);
    // A variable that is set already may keep its value.
    for (const [name, value] of exported) {
      if ((this.context.env(name) ?? value) !== value) exported.set(name, undefined);
    }
    return { task, variables, exported, folder };
  }

  private follow(invocation: Invocation): void {
    const { body } = invocation.task;
    const checks = [field(body, "if"), field(body, "preconditions"), field(body, "status")].flatMap(asList);
    for (const entry of asList(field(body, "deps"))) this.step(isTable(entry) ? entry : { task: entry }, invocation);
    for (const check of checks) this.run(field(check, "sh") ?? check, invocation);
    for (const entry of isTable(body) ? [body.cmds, body.cmd].flatMap(asList) : asList(body))
      this.step(entry, invocation);
  }

  private run(template: unknown, { variables, exported, folder }: Invocation): void {
    for (const script of this.evaluator.alternatives(template, variables)) {
      this.plan.require(!script.includes(ANY), "a command's template is not known beforehand");
      runWith(this.plan, script, exported, folder);
    }
  }

  private step(written: unknown, invocation: Invocation): void {
    const deferred = field(written, "defer");
    const entry = deferred ?? written;
    this.plan.require(
      hasOnly(written, isPlainStep) && hasOnly(entry, isPlainStep) && field(entry, "defer") === undefined,
    );
    if (!this.evaluator.isOnPlatform(field(written, "platforms"))) return;
    for (const variables of this.iterations(field(entry, "for"), invocation.variables)) {
      const own = { ...invocation, variables };
      if (field(written, "if") !== undefined) this.run(field(written, "if"), own);
      if (!isTable(entry) || field(entry, "cmd") !== undefined) this.run(field(entry, "cmd") ?? entry, own);
      if (field(entry, "task") !== undefined) this.call(entry, own);
    }
  }

  private call(entry: unknown, { task, variables }: Invocation): void {
    const given: TaskVariables = new Map();
    for (const declaration of declarationsOf(field(entry, "vars"))) {
      const [defined] = this.evaluator.define(new Map([declaration]), new Map(variables), this.request.root);
      if (defined) given.set(...defined);
    }
    for (const name of this.evaluator.alternatives(field(entry, "task"), variables)) {
      this.visit(task.namespaces.reduce(inNamespace, name).replace(/^:/, ""), given);
    }
  }

  /** The variables for each round of a `for`. Items that are not known are one round with a hole. */
  private iterations(loop: unknown, variables: TaskVariables): TaskVariables[] {
    if (loop === undefined) return [variables];
    const value = variables.get(String(field(loop, "var")));
    let items: readonly string[] = [ANY];
    if (Array.isArray(loop)) items = loop.map((item) => this.evaluator.render(item, variables));
    else if (typeof value === "object") items = value;
    else if (typeof value === "string" && isKnown(value)) {
      const separator = field(loop, "split");
      items = separator ? value.split(String(separator)) : value.split(/\s+/).filter(Boolean);
    }
    if (!this.plan.afford(items.length * (variables.size + 16))) return [];
    return items.map((item) => new Map(variables).set(String(field(loop, "as") ?? "ITEM"), item).set("KEY", ANY));
  }
}

/** Where `--` is among the arguments, or their end. */
const dashesIn = (args: readonly string[]): number => [...args.map(unquote), "--"].indexOf("--");

function specialVariables({ args, root, path, cwd }: TaskRequest): TaskVariables {
  const passed = args.slice(dashesIn(args) + 1);
  const unknown = [
    "CLI_FORCE",
    "CLI_SILENT",
    "CLI_VERBOSE",
    "CLI_OFFLINE",
    "CLI_ASSUME_YES",
    "TASK_VERSION",
    "CHECKSUM",
  ];
  return new Map([
    ...Object.entries({
      CLI_ARGS: passed.map((word) => (isKnown(unquote(word)) ? quoteIfNeeded(unquote(word)) : word)).join(" "),
      CLI_ARGS_LIST: passed.map(unquote),
      ROOT_DIR: root,
      ROOT_TASKFILE: path,
      USER_WORKING_DIR: cwd,
      TASK_EXE: "task",
      PATH_LIST_SEPARATOR: ":",
      FILE_PATH_SEPARATOR: "/",
      EXIT_CODE: NUMBER,
      TIMESTAMP: ANY,
    }),
    ...unknown.map((name): [string, string] => [name, NAME]),
  ]);
}

export const task: TaskRunner = {
  files: TASKFILE_NAMES,
  read(request, context) {
    const document = context.parsers.yaml(request.text);
    if (!isTable(document)) return UNPARSED;
    const { args } = request;
    const words = args.slice(0, dashesIn(args)).map(unquote);
    const wanted = request.name || "default";
    const plan = new TaskPlan();
    plan.require(!words.some((word) => word.includes("=") || word.startsWith("-")), "it is given variables");
    // Windows sets OS. Which of the other two systems this is cannot be told.
    for (const system of ["linux", "darwin", ...(context.env("OS") === undefined ? [] : ["windows"])]) {
      const walk = new TaskWalk(document, request, context, plan, system);
      if (
        plan.complete &&
        plan.steps.length === 0 &&
        !walk.evaluator.usedSystem &&
        findTasks(walk.file, wanted).length === 0
      )
        return ABSENT;
      for (const name of [wanted, ...words.filter((word) => !word.includes("="))]) walk.visit(name, new Map());
      if (!walk.evaluator.usedSystem) break;
    }
    return withoutRepeats(plan.result);
  },
};
