// Starts git without letting the repository's configuration run anything, or git write anything unasked.

import { parentOf } from "../../base/paths.ts";
import { type Disk, native } from "../io/disk.ts";
import type { Environment } from "../io/locations.ts";
import { errorCode } from "../io/read.ts";
import { locateProgram, trustedPath } from "./programs.ts";

const TIMEOUT_MS = 4000;
const MAX_OUTPUT = 64 * 1024 * 1024;

const INERT = ["core.fsmonitor=", "core.hooksPath=/dev/null", "core.untrackedCache=false"];

export interface GitOptions {
  readonly input?: string | Uint8Array;
  readonly timeout?: number;
  /** In bytes. */
  readonly maxOutput?: number;
  /** Another folder in which git may find objects. */
  readonly alternate?: string;
}

/** Git ended with 0 (found) or 1 (not found), ran out of time, or failed in another way. */
export type GitResult =
  { readonly kind: "found" | "not-found"; readonly output: Buffer } | { readonly kind: "slow" | "failed" };

/** Runs git in one repository, and gives the fields that it printed between NULs. Undefined stands for a failure. */
export type AskGit = (...args: string[]) => readonly string[] | undefined;

const settings = (pairs: readonly string[]): string[] => pairs.flatMap((pair) => ["-c", pair]);

function environmentFor(env: Environment, repository: string, path: readonly string[]): Environment {
  const kept = Object.entries(env).filter(([name]) => !/^GIT_(?!CONFIG_(GLOBAL|SYSTEM|NOSYSTEM)$)/.test(name));
  return {
    ...Object.fromEntries(kept),
    PATH: path.length > 0 ? path.join(":") : env.PATH,
    GIT_OPTIONAL_LOCKS: "0",
    GIT_CEILING_DIRECTORIES: native(parentOf(repository)),
    // A partial clone would fetch what it lacks, with a transport of the repository's choosing.
    GIT_NO_LAZY_FETCH: "1",
    GIT_ALLOW_PROTOCOL: "",
  };
}

/** How git ended, with what it printed. */
export function runGit(
  env: Environment,
  repository: string,
  args: readonly string[],
  options: GitOptions = {},
): GitResult {
  const { input, alternate, timeout = TIMEOUT_MS, maxOutput = MAX_OUTPUT } = options;
  const path = process.platform === "win32" ? [] : trustedPath(env, repository);
  const git = process.platform === "win32" ? "git" : locateProgram("git", undefined, path);
  if (!git || args.some((arg) => arg.includes("\0"))) return { kind: "failed" };
  // Loaded here, because most commands need no git.
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  const { status, stdout, error } = spawnSync(git, ["-C", native(repository), ...settings(INERT), ...args], {
    cwd: "/",
    env: {
      ...environmentFor(env, repository, path),
      ...(alternate && { GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(alternate) }),
    },
    input,
    stdio: [input === undefined ? "ignore" : "pipe", "pipe", "ignore"],
    timeout: Math.max(1, Math.ceil(timeout)),
    killSignal: "SIGKILL",
    maxBuffer: maxOutput,
  });
  if (errorCode(error) === "ETIMEDOUT") return { kind: "slow" };
  if (error || (status !== 0 && status !== 1)) return { kind: "failed" };
  return { kind: status === 0 ? "found" : "not-found", output: stdout };
}

/** The options that switch off every filter driver. Undefined if git would not describe this folder safely. */
export function withoutFilters(ask: AskGit, disk: Disk, repository: string): string[] | undefined {
  const keys = ask("config", "-z", "--name-only", "--get-regexp", "^(filter\\.|core\\.worktree$)");
  // `-c` cannot name these.
  if (!keys || keys.some((key) => /[=\ufffd\udc80-\udcff]/u.test(key))) return undefined;
  if (keys.includes("core.worktree")) {
    const top = ask("rev-parse", "--show-toplevel")?.[0]?.replace(/\n$/, "");
    if (!top || disk.real(top) !== disk.real(repository)) return undefined;
  }
  const drivers = new Set(keys.filter((key) => key !== "core.worktree").map((key) => key.replace(/[^.]*$/, "")));
  const off = ["clean=", "smudge=", "process=", "required=false"];
  return settings([...drivers].flatMap((driver) => off.map((setting) => driver + setting)));
}
