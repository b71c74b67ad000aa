// Starts the user's `(notify …)` programs, each with the redacted record on stdin, and does not wait for them.

import { closeSync, openSync, unlinkSync, writeSync } from "node:fs";
import { attempt } from "../base/memo.ts";
import { type Ruling, stops } from "../judge/model/verdict.ts";
import type { Notifier } from "../policy/settings.ts";
import { type Environment, homeOf, stateFolder } from "./io/locations.ts";
import { decisionRecord, type Judged } from "./log/record.ts";
import { helperEnvironment, locateProgram, trustedPath } from "./machine/programs.ts";
import { noteNotStarted, watched } from "./state/notifier-failures.ts";

/** Whether the verdict is at least as strict as the level. */
export const reachesLevel = (on: Notifier["on"], verdict: Ruling): boolean =>
  on === "all" || (on === "ask" ? stops(verdict) : verdict.decision === "deny");

/** A nameless file that holds the text. A pipe would keep the hook alive until the program had read it. */
function inputFile(env: Environment, text: string): number | undefined {
  for (const folder of [stateFolder(env), env.TMPDIR, "/tmp"]) {
    if (!folder?.startsWith("/")) continue;
    const file = `${folder}/may-i-notify-${process.pid}-${Math.random().toString(36).slice(2)}`;
    const fd = attempt(() => openSync(file, "wx+", 0o600));
    if (fd === undefined) continue;
    attempt(() => unlinkSync(file));
    // Writing at a position leaves the offset at the start, where the program will read.
    if (attempt(() => writeSync(fd, text, 0)) === Buffer.byteLength(text)) return fd;
    closeSync(fd);
  }
  return undefined;
}

function start(env: Environment, command: readonly string[], project: string, text: string): void {
  const [program = "", ...args] = command;
  const home = homeOf(env);
  const path = trustedPath(env, project);
  const file = locateProgram(program, home, path);
  const input = file ? inputFile(env, text) : undefined;
  if (!file || input === undefined) {
    noteNotStarted(
      env,
      command,
      file ? "its input could not be written" : `${program} was not found outside the project`,
    );
    return;
  }
  try {
    // Loaded here, because most hooks notify nobody.
    const { spawn }: typeof import("node:child_process") = require("node:child_process");
    const cwd = home ?? "/";
    const [first = file, ...words] = watched(env, command, [file, ...args]);
    spawn(first, words, {
      cwd,
      env: helperEnvironment(env, project, cwd),
      detached: true,
      stdio: [input, "ignore", "ignore"],
    })
      .on("error", () => {})
      .unref();
  } finally {
    closeSync(input);
  }
}

/** Never throws. The programs are running when it returns, so the caller may exit at once. */
export function notify(env: Environment, notifiers: readonly Notifier[], judged: Judged): void {
  let text: string | undefined;
  for (const notifier of notifiers) {
    attempt(() => {
      if (!reachesLevel(notifier.on, judged.verdict)) return;
      text ??= `${JSON.stringify(decisionRecord(judged))}\n`;
      start(env, notifier.command, judged.project ?? judged.cwd, text);
    });
  }
}
