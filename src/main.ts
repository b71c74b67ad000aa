// The entry of dist/main.cjs: starts the hook's small bundle or the full one, and nothing more.

import { fstatSync } from "node:fs";
import { compileCached, exportsOf } from "./system/install/bundles.ts";
import { DIST } from "./system/install/installation.ts";
import { loadFull } from "./system/install/on-demand.ts";
import type { Environment } from "./system/io/locations.ts";
import { writeOutput } from "./system/io/streams.ts";
import { usersEnvironment } from "./system/machine/environment.ts";

/** Tells the launchers that the runtime is no stub. They look for it at the start of a line, and pass on the rest. */
const STARTED = "\nmay-i started:";

/** `may-i hook`, or `may-i` with its input piped, either with `--config`. */
function hookOptions(args: readonly string[]): { config?: string } | undefined {
  const rest = args.flatMap((arg) => (arg.startsWith("--config=") ? ["--config", arg.slice("--config=".length)] : arg));
  const at = rest.indexOf("--config");
  const config = at < 0 ? undefined : rest.splice(at, 2)[1];
  if (at >= 0 && !config) return undefined;
  const isHook = rest.length === 0 ? !fstatSync(0).isCharacterDevice() : rest.length === 1 && rest[0] === "hook";
  return isHook ? { config } : undefined;
}

async function runHook(env: Environment, config: string | undefined): Promise<void> {
  const { body, keep } = compileCached(env, `${DIST}/hook.cjs`);
  const hook = exportsOf<typeof import("./hook.ts")>(body);
  const isTypical = await hook.runHook(env, config);
  if (isTypical) await keep?.(() => hook.warmUp(env, config));
  // The reply is written, and an orderly shutdown would only keep the host waiting.
  process.exit();
}

async function start(args: string[]): Promise<void> {
  if (args[0] === "--announce") {
    args.shift();
    writeOutput(STARTED);
  }
  const env = usersEnvironment(process.env);
  const hook = hookOptions(args);
  if (hook) await runHook(env, hook.config);
  else process.exitCode = await loadFull().main(args, env);
}

// Status 2 makes the host refuse the call and tell why.
start(process.argv.slice(2)).catch((error) => {
  console.error(`may-i: ${error?.message ?? error}`);
  process.exitCode = 2;
});
