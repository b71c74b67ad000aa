// `may-i guard`: sets a built-in guard's level by editing the user's policy in place.

import { dirname, join } from "node:path";
import { fromWindows, isWithin } from "../../base/paths.ts";
import { levelOf } from "../../judge/model/settings.ts";
import type { Guard } from "../../policy/model.ts";
import type { Level } from "../../policy/settings.ts";
import { itemsOf } from "../../policy/syntax/build.ts";
import { headOf, type Node, PolicyError } from "../../policy/syntax/nodes.ts";
import { quoteString } from "../../policy/syntax/print.ts";
import { lineOf } from "../../policy/syntax/problem.ts";
import { readNodes } from "../../policy/syntax/read.ts";
import { builtInTable } from "../../system/install/installation.ts";
import { withLock } from "../../system/io/lock.ts";
import { errorCode } from "../../system/io/read.ts";
import { applyChanges, readText, type TextChange, type TextFile } from "../../system/io/text-files.ts";
import { loadPolicies } from "../../system/policy/load-all.ts";
import { unknown } from "../common/arguments.ts";
import { type CliContext, type Subcommand, UsageError } from "../common/subcommand.ts";
import { shortPath } from "../common/trace.ts";
import { verb } from "../grants/subject.ts";
import { assertSound, policyFiles, userConfig } from "./policy-files.ts";

/** From the mildest to the strictest. */
const LEVELS: readonly Level[] = ["off", "ask", "deny"];
const OUTCOMES = { deny: "denies", ask: "asks", off: "is off" };

/** The `:level` of each form in the file that sets the guard. */
const levelsIn = (file: TextFile, name: string): (Node & { text: string })[] =>
  readNodes(file).flatMap((node) => {
    const [, guard, level] = itemsOf(node);
    const isOurs = headOf(node) === "guard" && guard?.type === "string" && guard.text === name;
    return isOurs && level?.type === "atom" ? [level] : [];
  });

const replaced = (text: string, nodes: readonly Node[], level: Level): string =>
  nodes.reduceRight((all, { start, end }) => `${all.slice(0, start)}:${level}${all.slice(end)}`, text);

function appendedTo(text: string, form: string): string {
  const end = text.includes("\r\n") ? "\r\n" : "\n";
  return `${text}${text === "" || text.endsWith("\n") ? "" : end}${form}${end}`;
}

/** The policy's files, the root first. Throws unless they can be edited safely. */
function editableFiles(config: string, context: CliContext): readonly TextFile[] {
  const root = readText(config);
  if (!root.exists) return [root];
  const { files, nodes, outdated } = policyFiles(config, context);
  if (outdated.length > 0) throw new Error(`your policy is in version 1: run ${verb(context, "migrate")} first`);
  assertSound(nodes);
  return files;
}

/** The stricter of two forms stands, so every stricter one in a loaded file has to change too. */
function changesFor(config: string, name: string, level: Level, context: CliContext): TextChange[] {
  const [root, ...loaded] = editableFiles(config, context) as [TextFile, ...TextFile[]];
  const isStricter = ({ text }: { text: string }): boolean =>
    LEVELS.indexOf(text.slice(1) as Level) > LEVELS.indexOf(level);
  const changes = loaded.map((old) => {
    const stricter = levelsIn(old, name).filter(isStricter);
    if (stricter[0] && !isWithin(fromWindows(dirname(config)), fromWindows(old.file))) {
      const place = `${shortPath(old.file, context.env)}:${lineOf(stricter[0])}`;
      throw new Error(
        `nothing was changed: ${place} sets it to ${stricter[0].text}, and may be shared. Edit that line`,
      );
    }
    return { old, text: replaced(old.text, stricter, level) };
  });
  const own = levelsIn(root, name);
  const form = `(guard ${quoteString(name)} :${level})`;
  const text = own.length > 0 ? replaced(root.text, own, level) : appendedTo(root.text, form);
  return [{ old: root, text }, ...changes].filter((change) => change.text !== change.old.text);
}

/** Returns the files that were changed, and the level that the guard had. */
function setLevel(config: string, guard: Guard, level: Level, context: CliContext): { files: string[]; was: Level } {
  const { env, cwd } = context;
  const levelWith = (changes: readonly TextChange[]): Level => {
    const substitute = Object.fromEntries(changes.map(({ old, text }) => [old.file, text]));
    const { policy, user } = loadPolicies({ env, cwd, config: context.config, substitute });
    if (changes.length > 0 && user?.problems[0]) throw new PolicyError(user.problems[0]);
    return levelOf(policy, { env: (name) => env[name] }, guard);
  };
  const changes = changesFor(config, guard.name, level, context);
  const was = levelWith([]);
  if (levelWith(changes) !== level) throw new Error("nothing was changed: another form in your policy would still win");
  applyChanges(changes);
  return { files: changes.map(({ old }) => old.file), was };
}

export const guardCommand: Subcommand = {
  usage: "[--yes] NAME deny|ask|off",
  summary: "Make a built-in guard deny, ask or stay silent",
  options: ["yes"],
  details: { "--yes": "Confirm switching off a guard that protects may-i itself" },
  async run(args, context) {
    const [name, word, extra] = args.operands;
    const builtIn = builtInTable();
    if (name === undefined || word === undefined || extra !== undefined)
      throw new UsageError(`give a guard and a level, as in ${verb(context, "guard git-force-push ask")}`);
    const guard = builtIn.guard(name);
    if (!guard) throw unknown("guard", name, builtIn.index.guards, `\`${verb(context, "guards")}\` lists them`);
    const level = LEVELS.find((own) => own === word.replace(/^:/, ""));
    if (!level) throw unknown("level", word, LEVELS, "the levels are deny, ask and off");
    if (guard.sealed && level === "off" && !args.has("yes")) {
      const again = verb(context, `guard --yes ${name} off`);
      throw new Error(
        `nothing was changed: without ${name}, an agent could loosen may-i unasked. If you mean it: ${again}`,
      );
    }
    const config = userConfig(context);
    if (config === "/dev/null") throw new UsageError("/dev/null cannot hold a setting: name your policy with --config");

    const lock = join(dirname(config), ".guard.lock");
    const { files, was } = await withLock(lock, () => setLevel(config, guard, level, context)).catch((error) => {
      const code = errorCode(error);
      throw code ? new Error(`nothing was written: ${config} cannot be changed (${code})`) : error;
    });
    const places = files.map((file) => shortPath(file, context.env)).join(" and ");
    const lines = [
      `The guard ${name} ${OUTCOMES[level]}${was === level ? " already" : " from the next call"}: ${guard.summary}.`,
      places && `Written to ${places}.`,
      was !== level && `To go back: ${verb(context, `guard ${name} ${was}`)}`,
    ];
    context.print(context.json ? JSON.stringify({ name, level, was, files }) : lines.filter(Boolean).join("\n"));
    return 0;
  },
};
