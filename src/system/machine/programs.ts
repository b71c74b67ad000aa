// Finds the programs that may-i itself starts, never among those that a project supplies.

import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { isWithin } from "../../base/paths.ts";
import { type Environment, homeOf } from "../io/locations.ts";

const real = (path: string): string => attempt(() => realpathSync(path)) ?? path;

/** PATH without the folders that the project controls, such as its `node_modules/.bin`. */
export function trustedPath(env: Environment, project: string): string[] {
  const root = real(project);
  // The home directory and what is above it are never a project.
  const isProject = !isWithin(root, real(homeOf(env) ?? "/"));
  const inProject = (folder: string): boolean =>
    isProject && (isWithin(project, folder) || isWithin(root, real(folder)));
  return (env.PATH ?? "/usr/bin:/bin").split(":").filter((folder) => folder.startsWith("/") && !inProject(folder));
}

/** The environment for a program of the user's that may-i starts in `cwd`. */
export function helperEnvironment(env: Environment, project: string, cwd: string): Record<string, string | undefined> {
  // The launcher takes the certificates away, because they slow Node's start.
  const { MAYI_EXTRA_CA_CERTS, NODE_EXTRA_CA_CERTS = MAYI_EXTRA_CA_CERTS, ...rest } = env;
  return { ...rest, NODE_EXTRA_CA_CERTS, PATH: trustedPath(env, project).join(":"), PWD: cwd };
}

function isProgram(file: string): boolean {
  accessSync(file, constants.X_OK);
  return statSync(file).isFile();
}

/** A relative path finds nothing, since it would be the project's. */
export function locateProgram(program: string, home: string | undefined, path: readonly string[]): string | undefined {
  if (program.startsWith("/")) return program;
  if (program.startsWith("~/")) return home && home + program.slice(1);
  if (program.includes("/")) return undefined;
  return path.map((folder) => `${folder}/${program}`).find((file) => attempt(() => isProgram(file)));
}
