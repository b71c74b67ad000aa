// What `allow --once` stores: a pass for one exact call. Each is a file, and whoever deletes it has used it.

import { mkdirSync, readdirSync, unlinkSync } from "node:fs";
import { attempt } from "../../base/memo.ts";
import { redact } from "../../base/secrets/redact.ts";
import { oneLine } from "../../base/text/printable.ts";
import { writeAtomically } from "../io/atomic-write.ts";
import { requireFreshProcess } from "../io/hook-run.ts";
import { type Environment, stateFolder } from "../io/locations.ts";
import { readBounded } from "../io/read.ts";

const VERSION = 1;
export const PASS_MINUTES = 60;

export interface ExactCall {
  readonly tool: string;
  readonly command: string;
  /** With its links resolved. */
  readonly cwd: string;
  /** A pass without one is good in any. */
  readonly session?: string;
}

export interface Pass {
  readonly file: string;
  /** The command, for people. Only its hash is stored whole, since it may hold a secret. */
  readonly label: string;
  readonly hash: string;
  readonly session?: string;
  /** In milliseconds since 1970. */
  readonly issued: number;
}

function hashOf({ tool, command, cwd }: ExactCall): string {
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  return createHash("sha256")
    .update(JSON.stringify([tool, command.replace(/^[ \t\n]+|[ \t\n]+$/g, ""), cwd]))
    .digest("hex");
}

function stored(env: Environment): Pass[] {
  const state = stateFolder(env);
  const names = (state && attempt(() => readdirSync(`${state}/once`))) || [];
  return names.flatMap((name) => {
    const file = `${state}/once/${name}`;
    const pass = name.endsWith(".json") && attempt(() => JSON.parse(readBounded(file, 65_536).toString()));
    const isSound = pass?.v === VERSION && typeof pass.issued === "number" && typeof pass.label === "string";
    return isSound ? { ...pass, file } : [];
  });
}

const isFresh = ({ issued }: Pass): boolean => Math.abs(Date.now() - issued) < PASS_MINUTES * 60_000;

/** Those that are still good, oldest first. A damaged one, or one from a later may-i, passes nothing. */
export const pendingPasses = (env: Environment): Pass[] =>
  stored(env)
    .filter(isFresh)
    .sort((a, b) => a.issued - b.issued);

/** Whether this process was the one to remove it. */
export const spendPass = ({ file }: Pass): boolean => attempt(() => unlinkSync(file) ?? true) ?? false;

export function passFor(env: Environment, call: () => ExactCall): Pass | undefined {
  const passes = pendingPasses(env);
  if (passes.length === 0) return undefined;
  const exact = call();
  const hash = hashOf(exact);
  const found = passes.find((pass) => pass.hash === hash && (pass.session ?? exact.session) === exact.session);
  // A resident that died after using the pass up would leave its repeat without one.
  if (found) requireFreshProcess(env);
  return found;
}

/** Replaces any pass for the same call, so that asking twice does not pass it twice. */
export function issuePass(env: Environment, call: ExactCall): void {
  const state = stateFolder(env);
  if (!state) throw new Error("there is nowhere to keep the pass: set HOME or XDG_STATE_HOME");
  mkdirSync(`${state}/once`, { recursive: true, mode: 0o700 });
  for (const pass of stored(env)) if (!isFresh(pass)) spendPass(pass);
  const hash = hashOf(call);
  const label = oneLine(redact(call.tool === "Bash" ? call.command : `${call.tool} ${call.command}`), 100);
  const pass = { v: VERSION, label, hash, session: call.session, issued: Date.now() };
  writeAtomically(`${state}/once/${hash.slice(0, 32)}.json`, `${JSON.stringify(pass)}\n`, 0o600);
}
