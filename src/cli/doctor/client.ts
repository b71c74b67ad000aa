// Whether the installed Claude Code is recent enough to load may-i.

import { spawnSync } from "node:child_process";
import { type Environment, homeOf } from "../../system/io/locations.ts";
import { locateProgram, trustedPath } from "../../system/machine/programs.ts";
import { type Diagnosis, ok, problem, warning } from "./finding.ts";

/** Earlier ones refuse a plugin that names the UserPromptExpansion event, and then nothing is guarded. */
const OLDEST_CLIENT = "2.1.116";
const NEEDED = `may-i needs ${OLDEST_CLIENT} or later`;

export function claudeProgram(env: Environment, project: string): string | undefined {
  const home = homeOf(env);
  const installers = home ? [`${home}/.local/bin`, `${home}/.claude/local`] : [];
  return locateProgram("claude", home, [...trustedPath(env, project), ...installers]);
}

export function clientFinding(env: Environment, project: string): Diagnosis {
  const program = claudeProgram(env, project);
  if (!program) return ok("client", `claude is not on PATH, so its version was not checked. ${NEEDED}`);
  const { stdout } = spawnSync(program, ["--version"], { cwd: "/", env, input: "", encoding: "utf8", timeout: 20_000 });
  const version = /\d+\.\d+\.\d+/.exec(stdout ?? "")?.[0];
  if (!version) return warning("client", `${program} does not tell its version. ${NEEDED}`, "Run: claude --version");
  const found = `Claude Code ${version}, ${program}`;
  return version.localeCompare(OLDEST_CLIENT, "en", { numeric: true }) < 0
    ? problem("client", `${found}, is too old to load may-i. ${NEEDED}`, "Run: claude update")
    : ok("client", found);
}
