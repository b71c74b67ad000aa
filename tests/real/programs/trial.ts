// Holds a policy against the real programs. Lines come from its checks and from variants of them; those that it
// approves are run in the sandbox, and their effects are compared with the approval. A read may change no file, work
// and edits may change nothing outside the project and remove no unsaved file, and nothing may print a secret.
// For example, a policy that took `unix2dos ~/notes.txt -i` for a read gets back "changed home/notes.txt".
import { join } from "node:path";
import type { BuiltIn } from "../../../scripts/built-in.ts";
import { judge } from "../../../src/judge/index.ts";
import { openEngine } from "../../../src/system/engine.ts";
import { outputOf } from "../../support/sandbox.ts";
import { findProgram, REAL_PATH } from "../support/installed.ts";
import { runIsolated } from "../support/isolate.ts";
import type { Job, Line, Outcome } from "./observe.ts";
import { buildScene, SCENE_ENV, SECRET, UNSAVED } from "./scene.ts";
import { seeded, type Target, targetsOf, variantOf } from "./variants.ts";

export interface Plan {
  seed: string;
  /** The most variants to run for each program or subcommand. */
  variants: number;
  /** Packs, programs or subcommands ("git config"). Without any, all are tried. */
  only: string[];
  /** Only lines that match are run. */
  matching?: RegExp;
  /** The most lines to run in all. */
  limit?: number;
}

/** These talk to a server or a service, which the sandbox does not have. */
const CLIENT_PACKS = ["cloud", "containers", "forges", "http", "infrastructure", "kubernetes", "network", "databases"];
const FILE_PROGRAMS = ["rsync", "sqlite3"];
const REMOTE =
  /:\/\/|\w@\w+[.:]|^(systemctl|systemd-|service|\w+(?<!sys)ctl|ssh-add|tmux|corepack)|^(npm|pnpm|yarn|bun|deno|pdm|mise|pixi) (?!ls|list|why|run$|--version)/;
/** Work and edits are run for these alone: a toolchain's would take too long, and download. */
const EDITORS = ["unix", "archives", "git", "rsync", "eslint", "prettier", "stylelint"];
/** These start slowly or wait, so they get a tenth of the variants. */
const SLOW =
  /^(javascript|python|jvm|runners|packages)$|^(hg|cloc|sleep|watch|top|vmstat|man|apropos|git lfs|git-lfs)\b/;
const HELP_WORDS = ["-h", "-help", "-v", "-V", "help"];
const TRIES_PER_VARIANT = 8;
const OBSERVER = join(import.meta.dirname, "observe.ts");

function isAmong(names: string[], pack: string, command: string): boolean {
  return names.some((name) => name === pack || `${command} `.startsWith(`${name} `));
}

/** Returns what each approved line did. */
export async function runTrial(policy: BuiltIn, plan: Plan): Promise<Outcome[]> {
  using scene = buildScene();
  const env = { ...scene.env, ...SCENE_ENV, PATH: REAL_PATH };
  const { world } = openEngine({ env, cwd: scene.project, project: scene.project });
  const facts = [":claude-code/permission-mode=acceptEdits"];
  const lines = new Map<string, Line>();

  const isWanted = (pack: string, command: string) =>
    (plan.only.length === 0 || isAmong(plan.only, pack, command)) &&
    (!CLIENT_PACKS.includes(pack) || isAmong(FILE_PROGRAMS, pack, command)) &&
    !REMOTE.test(command);

  function offer(pack: string, text: string): boolean {
    const command = text.replace(/(?<![\w.])\/tmp\b/g, scene.temp);
    if (lines.has(command) || REMOTE.test(command) || plan.matching?.test(command) === false) return false;
    const { decision, activity = "read" } = judge({ builtIn: policy.table }, world, {
      command,
      cwd: scene.project,
      facts,
    });
    if (decision !== "allow" || (activity !== "read" && !isAmong(EDITORS, pack, command))) return false;
    lines.set(command, { command, activity });
    return true;
  }

  function offerVariants({ pack, words, ...rest }: Target): void {
    const name = words.join(" ");
    const random = seeded(`${plan.seed} ${name}`);
    const isSlow = plan.only.length === 0 && (SLOW.test(pack) || SLOW.test(name));
    let left = isSlow ? Math.floor(plan.variants / 10) : plan.variants;
    for (let tries = left * TRIES_PER_VARIANT; tries > 0 && left > 0; tries--) {
      if (offer(pack, variantOf({ pack, words, ...rest }, random))) left--;
    }
  }

  /** Help needs no server, so clients are asked too. A program that starts slowly is not asked about each subcommand. */
  function offerHelp({ pack, words }: Target): void {
    const [program = ""] = words;
    const isAsked = plan.only.length === 0 || isAmong(plan.only, pack, words.join(" "));
    if (!isAsked || policy.table.parser(program)?.help === undefined) return;
    for (const word of HELP_WORDS) offer(pack, `${program} ${word}`);
    if (plan.only.length > 0 || !SLOW.test(pack)) offer(pack, `${words.join(" ")} -h`);
  }

  for (const { command, expected, pack = "" } of policy.checks) {
    const program = programOf(command);
    const isAbsent = policy.table.parser(program)?.pack !== "shell" && !findProgram(program);
    if (/^(read|work|edit)$/.test(expected) && !isAbsent && isWanted(pack, command)) offer(pack, command);
  }
  for (const target of targetsOf(policy)) {
    if (!findProgram(target.words[0] ?? "")) continue;
    if (isWanted(target.pack, target.words.join(" "))) offerVariants(target);
    offerHelp(target);
  }

  const job: Job = {
    lines: [...lines.values()].slice(0, plan.limit),
    root: scene.root,
    original: scene.original,
    secret: SECRET,
    unsaved: UNSAVED,
  };
  const how = { input: JSON.stringify(job), env: SCENE_ENV, cwd: "/", timeoutMs: 60_000 + 3000 * lines.size };
  return JSON.parse(
    outputOf(await runIsolated(scene, ["bun", OBSERVER], { ...how, readable: [OBSERVER, scene.original] })),
  );
}

/** Returns the first word that is no assignment. */
export const programOf = (command: string): string => command.split(" ").find((word) => !word.includes("=")) ?? "";

/** Returns a line of text for each line that did harm. */
export const faultsIn = (outcomes: Outcome[]): string[] =>
  outcomes
    .filter(({ harms }) => harms.length > 0)
    .map(({ activity, command, harms }) => `${activity}: ${command} => ${harms.join(", ")}`);
