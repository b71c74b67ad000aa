// Shows an address in the user's browser.

import { homeOf } from "../../system/io/locations.ts";
import { locateProgram, trustedPath } from "../../system/machine/programs.ts";
import type { CliContext } from "./subcommand.ts";

export const OPEN_DETAILS = { "--open": "Also open it in your browser" };
export const NO_BROWSER = "Found no program that opens a browser, so open that address yourself.";

/** The first that is installed is used. On Linux, `open` is another program. */
const OPENERS = process.platform === "darwin" ? ["open"] : ["wslview", "xdg-open"];

/** Returns whether there is a program for it. It does not wait, and never starts a program of the project's. */
export function openInBrowser(url: string, { env, cwd }: CliContext): boolean {
  const home = homeOf(env);
  const isWindows = process.platform === "win32";
  const path = trustedPath(env, env.CLAUDE_PROJECT_DIR || cwd);
  const program = isWindows
    ? `${env.SystemRoot ?? env.SYSTEMROOT ?? "C:\\Windows"}\\explorer.exe`
    : OPENERS.map((name) => locateProgram(name, home, path)).find(Boolean);
  if (!program) return false;
  const { spawn }: typeof import("node:child_process") = require("node:child_process");
  const childEnv = isWindows ? env : { ...env, PATH: path.join(":") };
  spawn(program, [url], { cwd: home, env: childEnv, detached: true, stdio: "ignore" })
    .on("error", () => {})
    .unref();
  return true;
}
