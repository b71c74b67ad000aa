// What the task runners share: collecting steps while following dependencies within bounds.

import { ANY, derivedFrom } from "../../base/text/holes.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import type { TaskContext, TaskResult, TaskStep } from "../types.ts";

export const ABSENT: TaskResult = { kind: "absent" };
export const UNPARSED: TaskResult = { kind: "unparsed" };

type Exported = Iterable<readonly [name: string, value: string]>;

const MAX_TASKS = 200;
const MAX_STEPS = 1000;
const MAX_EXPANDED = 2_000_000;

/** Without a byte order mark or carriage returns. */
export const normalise = (text: string): string => text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");

export const withArguments = (script: string, args: readonly string[]): string =>
  args.length > 0 ? [script.trimEnd(), ...args].join(" ") : script;

/** The value of an argument that was quoted for Bash, or the ANY hole. */
export function unquote(word: string): string {
  const parts = word.match(/'[^']*'|\\[\s\S]|[^\s'"\\$`]+/g) ?? [];
  if (parts.join("") !== word) return ANY;
  return parts.map((part) => (part[0] === "'" ? part.slice(1, -1) : part[0] === "\\" ? part.slice(1) : part)).join("");
}

/** Whether a script is for a shell, by its `#!` line if it has one. */
export const isShellRecipe = (script: string, context: TaskContext): boolean =>
  !script.startsWith("#!") || context.isShell(script.slice(2).split("\n", 1)[0] ?? "");

/** The names that a pattern with `*` matches; any other pattern stands for itself. */
function matching(pattern: string, names: readonly string[]): string[] {
  const [prefix = "", ...rest] = pattern.split("*");
  if (rest.length === 0) return [pattern];
  return names.filter((name) => name.startsWith(prefix) && name.endsWith(rest.at(-1) ?? ""));
}

export const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** An own property, so that a task named `constructor` is not found on every object. */
export const field = (table: unknown, key: string): unknown =>
  isTable(table) && Object.hasOwn(table, key) ? table[key] : undefined;

export const keysOf = (table: unknown): string[] => (isTable(table) ? Object.keys(table) : []);

export const asList = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];

export const hasOnly = (table: unknown, isKnownKey: (key: string) => boolean): boolean =>
  keysOf(table).every(isKnownKey);

/** The tasks that exist among those that a name or pattern stands for. */
export const chosenIn = (tasks: unknown, pattern: string): string[] =>
  matching(pattern, keysOf(tasks)).filter((name) => field(tasks, name) !== undefined);

/** The data, or undefined if the text is not JSON. */
export function parseTaskJson(text: string): unknown {
  try {
    return JSON.parse(normalise(text));
  } catch {
    return undefined;
  }
}

/** A secret that a runner exports is no command's argument, so it must not become one of `export`. */
const exportLine = (name: string, value: string): string =>
  derivedFrom(value) !== ANY
    ? `${name}=${quoteIfNeeded(value)}; export ${name}\n`
    : `export ${name}=${quoteIfNeeded(value)}\n`;

/** The steps found so far, and whether they are all. */
export class TaskPlan {
  readonly steps: TaskStep[] = [];
  complete = true;
  private reason: string | undefined;
  private readonly seen = new Set<string>();
  private readonly outputs = new Map<string, string>();
  private left = MAX_EXPANDED;

  /** Whether the task is still to be read. Each is read once, which also ends cycles. */
  enter(name: string): boolean {
    if (this.seen.has(name)) return false;
    this.require(this.seen.size < MAX_TASKS, "it depends on too many tasks");
    return this.seen.size < MAX_TASKS && Boolean(this.seen.add(name));
  }

  /** Whether there is room to expand this much more text: variables can double at every level. */
  afford(size: number): boolean {
    this.left -= size + 16;
    this.require(this.left >= 0, "it expands to too much text");
    return this.left >= 0;
  }

  /** Makes the result partial unless the condition holds. The first reason is shown to the user. */
  require(condition: boolean, reason?: string): void {
    if (condition) return;
    this.complete = false;
    this.reason ??= reason;
  }

  add(script: unknown, directory?: unknown): void {
    if (typeof script !== "string") this.complete = false;
    else if (script.trim()) this.steps.push(typeof directory === "string" ? { script, directory } : { script });
  }

  /** Adds a script in which text was substituted, after the variables that the runner exports to it. */
  run(script: unknown, exported: Exported = [], directory?: string): void {
    if (typeof script !== "string") this.complete = false;
    if (typeof script !== "string" || !script.trim()) return;
    // Substituted text is code, so an unknown stretch may be any command.
    this.require(!script.includes(ANY) && !directory?.includes(ANY));
    this.add(this.withExports(script, exported), directory);
  }

  /** Like `run`, for a script whose holes are only values that were pasted in. */
  paste(script: string, exported: Exported, directory?: string): void {
    if (!script.trim()) return;
    this.require(this.steps.length < MAX_STEPS, "it has too many commands");
    if (this.steps.length < MAX_STEPS)
      this.steps.push({ script: this.withExports(script, exported), directory, pasted: true });
  }

  /** Judges a command that the runner starts while it reads, once. Returns its output. */
  output(context: TaskContext, script: string, exported: Exported, directory?: string): string {
    const step: TaskStep = { script: this.withExports(script, exported), directory, pasted: true };
    const key = JSON.stringify(step);
    const output = this.outputs.get(key) ?? context.output(step);
    this.outputs.set(key, output);
    return output;
  }

  /** The script after an `export` for each variable, or "" if there is no room for it. */
  private withExports(script: string, exported: Exported): string {
    let text = "";
    for (const [name, value] of exported) {
      if (!this.afford(name.length + value.length)) return "";
      if (/^[A-Za-z_]\w*$/.test(name)) text += exportLine(name, value);
      else this.complete = false;
    }
    return this.afford(script.length) ? text + script : "";
  }

  get result(): TaskResult {
    const { steps, reason } = this;
    return this.complete ? { kind: "complete", steps } : { kind: "partial", steps, reason };
  }
}
