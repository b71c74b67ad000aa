// The entry of dist/main.cjs: starts the hook's small bundle, the resident or the full bundle, and nothing more.

import { fstatSync } from "node:fs";
import { attempt } from "./base/memo.ts";
import { type HookOptions, hookOptions } from "./hosts/hook-call.ts";
import { compileCached, exportsOf } from "./system/install/bundles.ts";
import { DIST } from "./system/install/installation.ts";
import { loadFull, loadResident } from "./system/install/on-demand.ts";
import { withHookRun } from "./system/io/hook-run.ts";
import { type Environment, stateFolder } from "./system/io/locations.ts";
import { readInput, writeOutput } from "./system/io/streams.ts";
import { usersEnvironment } from "./system/machine/environment.ts";

/** Tells the launchers that the runtime is no stub. They look for it at the start of a line, and pass on the rest. */
const STARTED = "\nmay-i started:";

/** What a launcher puts before the user's arguments, in this order. */
interface Launch {
  /** `--announce`. */
  readonly announces: boolean;
  /** `--want-resident=RUNTIME`: a resident on this runtime would have been used. */
  readonly runtime?: string;
  /** `--repeat=TIME`: a resident began this event then, and did not answer. */
  readonly repeats?: number;
}

/** Removes them from `args`. */
function takeLaunch(args: string[]): Launch {
  const take = (start: string): string | undefined =>
    args[0]?.startsWith(start) ? args.shift()?.slice(start.length) : undefined;
  if (args[0] !== "--announce") return { announces: false };
  args.shift();
  return { announces: true, runtime: take("--want-resident=") || undefined, repeats: Number(take("--repeat=")) };
}

async function runHook(users: Environment, options: HookOptions, { runtime, repeats }: Launch): Promise<void> {
  const env = withHookRun(users, { began: repeats || Date.now() - process.uptime() * 1000, isRepeat: !!repeats });
  const { body, keep } = compileCached(env, `${DIST}/hook.cjs`);
  const hook = exportsOf<typeof import("./hook.ts")>(body);
  const { stdout, status, isWorthCaching } = await hook.answerHook({ ...options, env, readInput });
  writeOutput(stdout);
  if (isWorthCaching) await keep?.(() => hook.warmUp(env, options.config));
  // Where a project has moved the state folder, the launcher would never find the resident.
  const state = stateFolder(env);
  if (runtime && state && state === stateFolder(process.env) && process.platform !== "win32")
    attempt(() => loadResident().startResident(state, runtime));
  // The reply is written, and an orderly shutdown would only keep the host waiting.
  process.exit(status);
}

/** The host asks for it after every message, so it shares the hook's compiled code. */
function printStatusLine(env: Environment): void {
  const hook = exportsOf<typeof import("./hook.ts")>(compileCached(env, `${DIST}/hook.cjs`).body);
  writeOutput(`${hook.statusLine(env)}\n`);
}

async function start(args: string[]): Promise<void> {
  if (args[0] === "--be-resident") return loadResident().serve(args[1] ?? "", args[2] ?? "");
  const launch = takeLaunch(args);
  if (launch.announces) writeOutput(STARTED);
  const env = usersEnvironment(process.env);
  const options = hookOptions(args, () => !fstatSync(0).isCharacterDevice());
  if (options) await runHook(env, options, launch);
  else if (args.length === 1 && args[0] === "statusline") printStatusLine(env);
  else process.exitCode = await loadFull().main(args, env);
}

// Status 2 makes the host refuse the call and tell why.
start(process.argv.slice(2)).catch((error) => {
  console.error(`may-i: ${error?.message ?? error}`);
  process.exitCode = 2;
});
