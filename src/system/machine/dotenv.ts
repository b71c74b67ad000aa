// Undoes what a project's `.env` did to the variables that say where may-i's policy and state are.

import { attempt } from "../../base/memo.ts";
import { upwards } from "../../base/paths.ts";
import { type Environment, homeOf } from "../io/locations.ts";
import { readBounded } from "../io/read.ts";

const LOCATIONS = ["MAYI_CONFIG", "XDG_CONFIG_HOME", "XDG_STATE_HOME"];
const MAX_BYTES = 64 * 1024 * 1024;

/** The environment without those that the files set, in the folder or above it. Files in the home are the user's own. */
export function withoutProjectDotenv(
  env: Environment,
  start: string | undefined,
  files: readonly string[],
): Environment {
  const present = LOCATIONS.filter((name) => env[name]);
  if (!start || present.length === 0) return env;
  const texts = upwards(start)
    .filter((folder) => folder !== homeOf(env))
    .flatMap((folder) =>
      files.map((file) => attempt(() => readBounded(`${folder}/${file}`, MAX_BYTES).toString()) ?? ""),
    );
  // Quoting may change any other part of the value.
  const parts = (name: string): string[] => [name, ...(env[name]?.match(/[\w./-]+/g) ?? [])];
  const taken = present.filter((name) => texts.some((text) => parts(name).every((part) => text.includes(part))));
  return { ...env, ...Object.fromEntries(taken.map((name) => [name, undefined])) };
}
