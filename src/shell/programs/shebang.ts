// Tells whether a `#!` line, or a runner's choice of shell, starts a shell on the script.

import { baseName } from "../../base/paths.ts";
import { isKnown } from "../../base/text/holes.ts";
import type { Scope } from "../state/scope.ts";

/** Options that leave the script as the only code that runs, and its text meaning the same. */
const PLAIN_OPTIONS =
  /^(?: (?:[-+][abceEfhlmnpTuvx]*(?:o (?:pipefail|errexit|errtrace|nounset|noglob|xtrace|verbose|posix))?|--(?:norc|noprofile|posix|login|verbose)?|-O (?:extglob|inherit_errexit)))*$/;

/** The program that the line starts, past `env` and `busybox`, and the words after it. */
function interpreterOf(command: string): { program: string; options: string[] } {
  const words = command.trim().split(/\s+/);
  if (baseName(words[0] ?? "") === "env") {
    words.shift();
    words[0] = (words[0] ?? "").replace(/^(?:-[iv]*S|--split-string=?)/, "");
    while (words.length > 1 && /^(?:-[iv]*|--)?$|^\w+=/.test(words[0] ?? "")) words.shift();
  }
  if (baseName(words[0] ?? "") === "busybox") words.shift();
  return { program: words[0] ?? "", options: words.slice(1) };
}

/** Whether the command line names a shell, however it starts it. */
const namesShell = ({ line }: Scope, command: string): boolean =>
  line.knowledge.isShell(baseName(interpreterOf(command).program));

/** Whether the command line starts an installed shell, with nothing that makes it run more than its script. */
export function isShellCommand(scope: Scope, command: string): boolean {
  if (!isKnown(command) || /(?:^|\s|-S)\w+=/.test(command) || !namesShell(scope, command)) return false;
  const { program, options } = interpreterOf(command);
  const isInstalled = (path: string): boolean => !path.includes("/") || scope.line.knowledge.isTrusted({ path });
  const [launcher = ""] = command.trim().split(/\s/, 1);
  const isPlain = PLAIN_OPTIONS.test(options.map((word) => ` ${word}`).join(""));
  return isPlain && !command.includes("..") && isInstalled(launcher) && isInstalled(program);
}

const commandOf = (script: string): string => /^#!(.*)/.exec(script)?.[1] ?? "";

/** The name of the program that the script's `#!` line starts. */
export const programOf = (script: string): string => baseName(interpreterOf(commandOf(script)).program);

/** Whether the script's `#!` line makes its text all that runs, as Bash. */
export const hasShellLine = (scope: Scope, script: string): boolean => isShellCommand(scope, commandOf(script));

/** Whether the guards should see the script's text: its `#!` line names a shell, or it has none, so the calling shell runs it. */
export const mayBeForShell = (scope: Scope, script: string): boolean =>
  script.startsWith("#!") ? namesShell(scope, commandOf(script)) : isKnown(script) && !script.includes("\0");
