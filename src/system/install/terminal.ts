// Whether a person who types `may-i` in a terminal gets it. A plugin alone puts nothing on PATH.

import { existsSync } from "node:fs";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { type Environment, homeOf } from "../io/locations.ts";
import { INSTALLED } from "./installation.ts";

/** Where `may-i install terminal` puts its launcher. Undefined without a home. */
export function terminalLauncher(env: Environment): string | undefined {
  const home = homeOf(env);
  return home && `${home}/.local/bin/may-i`;
}

/** A host adds its plugins' folders to PATH only for its own shell. */
export function isInTerminal(env: Environment): boolean {
  const folders = (env.PATH ?? "").split(":").filter((folder) => folder.startsWith("/") && !/plugins\//.test(folder));
  return [terminalLauncher(env), ...folders.map((folder) => `${folder}/may-i`)].some(
    (file) => file && existsSync(file),
  );
}

/** What follows a sentence that sends a person to a terminal: nothing, or how to get may-i there. */
export function terminalHint(env: Environment, hasSlashCommand: boolean): string {
  if (isInTerminal(env)) return "";
  const command = hasSlashCommand ? "/may-i" : `sh ${quoteIfNeeded(`${INSTALLED}/bin/may-i`)}`;
  return ` The terminal has no may-i yet: \`${command} install terminal\` puts it there.`;
}
