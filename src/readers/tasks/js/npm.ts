// Reads the scripts of a package, for npm, pnpm, Yarn, Bun and `node --run`.
//
// A script runs between its `pre` and `post` namesakes, and takes the arguments at its end. One that only calls wireit
// stands for what wireit's own settings say.
//
//   {"scripts": {"pretest": "tsc", "test": "jest"}}     `test -u` gives "tsc", then "jest -u"

import { absolute, clean, join } from "../../../base/paths.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import { oneOf } from "../../tokens.ts";
import type { TaskContext, TaskRunner } from "../../types.ts";
import {
  ABSENT,
  asList,
  chosenIn,
  field,
  hasOnly,
  isTable,
  keysOf,
  TaskPlan,
  UNPARSED,
  withArguments,
} from "../plan.ts";
import { parseJsonc } from "./jsonc.ts";

/** Only pnpm takes the last two. */
export const MANIFEST_NAMES = ["package.json", "package.json5", "package.yaml"];

const isPlainWireitKey = oneOf(
  "command dependencies files output clean env service packageLocks description allowUsuallyExcludedPaths",
);

/** A manifest's data, or undefined if it does not parse. */
export const parseManifest = (path: string, text: string, { parsers }: Pick<TaskContext, "parsers">): unknown =>
  path.endsWith(".yaml") ? parsers.yaml(text) : parseJsonc(text);

/** Lists the scripts of one package, and of those that wireit leads to. */
export class PackageScripts {
  private readonly plan: TaskPlan;
  private readonly context: TaskContext;

  constructor(plan: TaskPlan, context: TaskContext) {
    this.plan = plan;
    this.context = context;
  }

  /** Adds the script with its `pre` and `post` scripts. `folder` is the package's. */
  add(manifest: unknown, folder: string, name: string, args: readonly string[]): void {
    for (const key of [`pre${name}`, name, `post${name}`]) {
      if (field(field(manifest, "scripts"), key) !== undefined)
        this.addOne(manifest, folder, key, key === name ? args : []);
    }
  }

  private addOne(manifest: unknown, folder: string, name: string, args: readonly string[]): void {
    const script = field(field(manifest, "scripts"), name);
    const wired = field(field(manifest, "wireit"), name);
    const isWireit = script === undefined || /^(yarn run -TB )?wireit$/.test(String(script).trim());
    if (wired !== undefined && isWireit) this.addWired(manifest, folder, name, args);
    else {
      this.plan.require(
        !/(^|[\s/;&|])wireit($|[\s;&|])/.test(String(script)),
        "it calls wireit in a way that is not understood",
      );
      this.plan.add(typeof script === "string" ? withArguments(script, args) : script, folder);
    }
  }

  private addWired(manifest: unknown, folder: string, name: string, args: readonly string[]): void {
    const { plan } = this;
    if (!plan.enter(JSON.stringify([folder, name]))) return;
    const task = field(field(manifest, "wireit"), name);
    plan.require(hasOnly(task, isPlainWireitKey), `wireit's ${name} has a setting that is not understood`);
    for (const dependency of asList(field(task, "dependencies"))) {
      const written = String(field(dependency, "script") ?? dependency);
      const [, path, other = written] = /^(\.[^:]*):(.*)/s.exec(written) ?? [];
      const home = clean(absolute(folder, path ?? "."));
      this.addOne(path ? parseJsonc(this.context.read(join(home, "package.json")) ?? "") : manifest, home, other, []);
    }
    const command = field(task, "command");
    if (command === undefined) return;
    // wireit deletes a script's output before it runs the script.
    const outputs = field(task, "clean") === false ? [] : asList(field(task, "output")).map(String);
    for (const output of outputs.filter((pattern) => !pattern.startsWith("!"))) {
      const path = output.replace(/^\/+/, "").replace(/\/\*\*(\/\*)?$/, "");
      plan.add(`rm -rf -- ${/^[\w./*{},-]+$/.test(path) ? path : quoteIfNeeded(path)}`, folder);
    }
    const env = field(task, "env");
    const exported = keysOf(env).flatMap((key): [string, string][] => {
      const value = field(field(env, key), "default") ?? field(env, key);
      return typeof value === "string" ? [[key, value]] : [];
    });
    plan.run(typeof command === "string" ? withArguments(command, args) : command, exported, folder);
  }
}

export const npm: TaskRunner = {
  files: MANIFEST_NAMES,
  settings: "npm",
  read({ path, text, root, name, args }, context) {
    const manifest = parseManifest(path, text, context);
    if (!isTable(manifest)) return UNPARSED;
    const chosen = chosenIn(field(manifest, "scripts"), name);
    const plan = new TaskPlan();
    for (const key of chosen) new PackageScripts(plan, context).add(manifest, root, key, args);
    return chosen.length > 0 ? plan.result : ABSENT;
  },
};
