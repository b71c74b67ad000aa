// What the user has trusted in each project. Each project has a file of its own, so no lock is needed.

import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { attempt } from "../../base/memo.ts";
import { fileNameFor } from "../install/cache.ts";
import { writeAtomically } from "../io/atomic-write.ts";
import { type Environment, stateFolder } from "../io/locations.ts";
import { readBounded } from "../io/read.ts";

const VERSION = 1;

function pinFile(env: Environment, project: string): string | undefined {
  const state = stateFolder(env);
  return state && `${state}/trust/${fileNameFor(project)}.json`;
}

/** A damaged record, or one from a later may-i, trusts nothing. */
function pinOf(env: Environment, project: string): { hash: string; folders?: unknown } | undefined {
  const file = pinFile(env, project);
  const pin = file && attempt(() => JSON.parse(readBounded(file, 65_536).toString()));
  return pin?.v === VERSION && pin.project === project && typeof pin.hash === "string" ? pin : undefined;
}

/** The hash of the policy that was trusted for the project. */
export const pinnedHash = (env: Environment, project: string): string | undefined => pinOf(env, project)?.hash;

/** The folders that the project's settings added when it was trusted. */
export const trustedFolders = (env: Environment, checkouts: readonly string[]): unknown[] =>
  checkouts.flatMap((project) => pinOf(env, project)?.folders ?? []);

/** Trust in one checkout of a repository holds in the others, for the same content. */
export const isTrusted = (env: Environment, checkouts: readonly string[], hash: string): boolean =>
  checkouts.some((project) => pinnedHash(env, project) === hash);

/** Trusts the policy with this hash and these added folders, in place of any earlier ones. Throws if it cannot. */
export function pinTrust(env: Environment, project: string, hash: string, folders: readonly string[] = []): void {
  const file = pinFile(env, project);
  if (!file) throw new Error("there is nowhere to record trust: set HOME or XDG_STATE_HOME");
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeAtomically(
    file,
    `${JSON.stringify({ v: VERSION, project, hash, ...(folders.length > 0 && { folders }) })}\n`,
    0o600,
  );
}
