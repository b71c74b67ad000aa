// Task's variables: their values, the commands that give them, and the templates that use them.

import { ANY, derivedFrom, either, isInert, isKnown, SECRET } from "../../../base/text/holes.ts";
import type { TaskContext } from "../../types.ts";
import { asList, field, isTable, type TaskPlan } from "../plan.ts";
import { UNKNOWN_OUTPUT, withOutputPasted } from "../steps.ts";
import type { Declarations } from "./includes.ts";
import { evaluateTemplateCode, renderTemplate, type TemplateScope, type TemplateValue } from "./template.ts";

export type TaskVariables = Map<string, TemplateValue>;

/** Stands for the value of a variable from an env file. */
export const FROM_ENV_FILE = SECRET;

/** YAML gives these a type, and Task would print them in its own way. */
const RESPELT = /^(0[\dxob_]\w*|[-+]?\d*\.\d*0|[-+]?[\d.]+e[-+]?\d+|~|null|Null|NULL|True|TRUE|False|FALSE)$/;

/** Evaluates templates and declarations for one operating system. */
export class TaskEvaluator {
  /** Whether anything asked for the system, so that another one might give other commands. */
  usedSystem = false;
  private readonly context: TaskContext;
  private readonly plan: TaskPlan;
  private readonly ownSystem: string;
  private readonly outputs = new Map<string, string>();

  constructor(context: TaskContext, plan: TaskPlan, system: string) {
    this.context = context;
    this.plan = plan;
    this.ownSystem = system;
  }

  /** Whether a `platforms` list, such as `[windows, linux/amd64]`, may include this system. */
  isOnPlatform(platforms: unknown): boolean {
    const systems = asList(platforms).map((platform) => /^(windows|linux|darwin)(\/|$)/.exec(String(platform))?.[1]);
    this.usedSystem ||= systems.length > 0;
    return systems.length === 0 || systems.some((system) => system === undefined || system === this.ownSystem);
  }

  /** Every text that the template may give. */
  alternatives(template: unknown, variables: TaskVariables): string[] {
    return typeof template === "string" ? renderTemplate(template, this.scopeOf(variables)) : [ANY];
  }

  /** One text that covers all that the template may give. */
  render(template: unknown, variables: TaskVariables): string {
    return either(this.alternatives(template, variables));
  }

  /** Adds the declarations to `variables` in order, and returns only theirs. With no folder, no command is run. */
  define(declarations: Declarations, variables: TaskVariables, folder: string | undefined): TaskVariables {
    const defined: TaskVariables = new Map();
    for (const [name, declared] of declarations) {
      const value = this.plan.afford(name.length)
        ? this.valueOf(declared.value, variables, folder && (declared.folder ?? folder))
        : ANY;
      defined.set(name, value);
      variables.set(name, value);
    }
    return defined;
  }

  private valueOf(value: unknown, variables: TaskVariables, folder: string | undefined): TemplateValue {
    if (Array.isArray(value)) return value.map((item) => this.render(item, variables));
    if (value === "false") return false;
    if (!isTable(value)) {
      // Such a value prints as plain text, but which, and whether it counts as true, depends on its quotes.
      if (value === "0" || RESPELT.test(String(value))) return either([String(value), "1"]);
      return this.render(value ?? "", variables);
    }
    if (typeof value.ref === "string") return evaluateTemplateCode(value.ref, this.scopeOf(variables));
    if (field(value, "sh") === undefined || !folder) return ANY;
    return either(this.alternatives(value.sh, variables).map((script) => this.output(script, folder)));
  }

  private output(script: string, directory: string): string {
    this.plan.require(isKnown(directory) && !script.includes(ANY), "a variable's command is not known beforehand");
    const key = `${directory}\n${script}`;
    const output =
      this.outputs.get(key) ?? this.context.output(withOutputPasted({ script, directory })).replace(/\r?\n$/, "");
    this.outputs.set(key, output);
    return isInert(output) || derivedFrom(output) !== ANY ? output : UNKNOWN_OUTPUT;
  }

  private scopeOf(variables: TaskVariables): TemplateScope {
    const environment = (name: string): string => this.context.env(name) ?? "";
    return {
      variable: (name) => variables.get(name) ?? (name ? environment(name) : ANY),
      environment,
      system: () => {
        this.usedSystem = true;
        return this.ownSystem;
      },
      afford: (size) => this.plan.afford(size),
    };
  }
}
