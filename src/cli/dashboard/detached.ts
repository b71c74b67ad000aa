// Starts the dashboard in a process of its own, for `/may-i dashboard`, whose hook must answer and end.

import { INSTALLED } from "../../system/install/installation.ts";
import { terminalHint } from "../../system/install/terminal.ts";
import type { CliContext } from "../common/subcommand.ts";

/** Well within the time that the host gives the hook. */
const MAX_WAIT = 8000;

/** What `dashboard --json` prints. */
export interface Started {
  readonly url: string;
  readonly pid: number;
  /** With `--open`, whether a program was found to open it. */
  readonly opened?: boolean;
}

/** The launcher keeps a project's files from steering Bun. Windows has no shell for it, and reuses this runtime's options. */
const launch = (): string[] =>
  process.platform === "win32"
    ? [process.execPath, ...process.execArgv, process.argv[1] as string]
    : ["/bin/sh", `${INSTALLED}/bin/may-i`];

/** Resolves once it is listening. */
export function startDetached(options: readonly string[], { env, cwd, config }: CliContext): Promise<Started> {
  const { spawn }: typeof import("node:child_process") = require("node:child_process");
  const [program = "", ...words] = [...launch(), "dashboard", "--json", ...options];
  if (config) words.push(`--config=${config}`);
  const child = spawn(program, words, {
    cwd,
    env,
    detached: true,
    windowsHide: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  return new Promise((resolve, reject) => {
    let [output, errors] = ["", ""];
    function fail(cause: string): void {
      clearTimeout(timer);
      child.kill();
      reject(
        new Error(
          `the dashboard did not start: ${cause}. Try \`may-i dashboard\` in a terminal.${terminalHint(env, true)}`,
        ),
      );
    }
    const timer = setTimeout(() => fail("it took too long"), MAX_WAIT);
    child.on("error", ({ message }) => fail(message)).on("close", () => fail(errors.trim() || "it ended at once"));
    child.stderr.on("data", (text) => {
      errors += text;
    });
    child.stdout.on("data", (text) => {
      output += text;
      if (!output.endsWith("}\n")) return;
      clearTimeout(timer);
      child.stdout.destroy();
      child.stderr.destroy();
      child.removeAllListeners("close").unref();
      resolve(JSON.parse(output.slice(output.lastIndexOf("\n{") + 1)));
    });
  });
}
