// The command, folder and facts that `eval` and `parse` are asked about.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { isatty } from "node:tty";
import { FACT } from "../../base/facts.ts";
import { LIMITS } from "../../base/limits.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { type Engine, openEngine } from "../../system/engine.ts";
import { inputText } from "./input.ts";
import { type Arguments, type CliContext, UsageError } from "./subcommand.ts";

export const REQUEST_OPTIONS = ["mode=", "fact=", "cwd="];
export const MODE_DETAILS = { "--mode MODE": "Judge in this permission mode, such as acceptEdits" };
export const REQUEST_DETAILS = {
  ...MODE_DETAILS,
  "--fact FACT": "Add a fact, such as :ci or :env=prod",
  "--cwd DIR": "Take the command to run in this folder",
};

const MODES = ["default", "plan", "acceptEdits", "auto", "dontAsk", "bypassPermissions"];

/** The permission mode that `--mode` names, if it is given. */
export function modeOf(args: Arguments): string | undefined {
  const mode = args.values("mode").at(-1);
  if (mode === undefined || MODES.includes(mode)) return mode;
  throw new UsageError(`--mode takes one of ${MODES.join(", ")}.`);
}

function factsOf(args: Arguments): readonly string[] {
  const facts = args.values("fact");
  const bad = facts.find((fact) => !FACT.test(fact));
  if (bad !== undefined) throw new UsageError(`--fact takes :key or :key=value, not "${bad}"`);
  const mode = modeOf(args);
  return mode ? [...facts, `:claude-code/permission-mode=${mode}`] : facts;
}

/** A folder that does not exist is judged by its name. */
function folderOf(args: Arguments, { cwd }: CliContext): string {
  const folder = resolve(cwd, args.values("cwd").at(-1) ?? ".");
  if (statSync(folder, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`--cwd: ${folder} is not a folder`);
  return folder;
}

/** One operand is Bash text. Several are words that a shell has already split. With none, stdin is read. */
export async function commandOf({ operands }: Arguments, { slash }: CliContext, keepsStars = false): Promise<string> {
  const plain = keepsStars ? /^[\w=./:,*-]+$/ : /^[\w=./:,-]+$/;
  if (operands.length > 1) return operands.map((word) => (plain.test(word) ? word : quoteIfNeeded(word))).join(" ");
  const command = operands[0] ?? (slash || isatty(0) ? "" : await inputText(LIMITS["command size"]));
  if (operands.length === 0 && command.trim() === "") throw new UsageError("give a command, such as 'git status'");
  return command;
}

/** What the options say, and the engine for that folder. */
export function sceneOf(
  args: Arguments,
  context: CliContext,
): { engine: Engine; cwd: string; facts: readonly string[] } {
  const facts = factsOf(args);
  const cwd = folderOf(args, context);
  const { env, config = env.MAYI_CONFIG, session } = context;
  const engine = openEngine({ env, cwd, config: config && resolve(context.cwd, config), session });
  return { engine, cwd, facts };
}
