// Exports decisions to an OpenTelemetry collector or a chat, off the call's path.
//
// A call puts its redacted record in each destination's queue, and starts `may-i export --background` unless that is
// running. That process sends the records in order, waits out a Retry-After, and ends when the queues are empty.
// A record leaves its queue only once the server has answered, so it may be sent twice but is not lost in a crash.

import { attempt } from "../../base/memo.ts";
import type { Destination } from "../../policy/settings.ts";
import { INSTALLED } from "../install/installation.ts";
import type { Environment } from "../io/locations.ts";
import { decisionRecord, type Judged } from "../log/record.ts";
import { helperEnvironment } from "../machine/programs.ts";
import { reachesLevel } from "../notify.ts";
import { claimSending, queueOf, releaseSending } from "./queue.ts";

function startSender(env: Environment, project: string, config: string | undefined): void {
  // Loaded here, because most hooks export nothing.
  const { spawn }: typeof import("node:child_process") = require("node:child_process");
  const inherited = helperEnvironment(env, project, "/");
  // The launcher would take the extra certificates away again. A host's own executable may not be a runtime, though.
  const isRuntime = /(^|[\\/])(node|bun)(\.exe)?$/.test(process.execPath);
  const [program, entry] =
    isRuntime || process.platform === "win32" ? [process.execPath, "dist/main.cjs"] : ["/bin/sh", "bin/may-i"];
  const args = [`${INSTALLED}/${entry}`, "export", "--background", ...(config ? ["--config", config] : [])];
  spawn(program, args, { cwd: "/", env: inherited, detached: true, stdio: "ignore" })
    .on("error", () => releaseSending(env))
    .unref();
}

/** Queues the decision for each destination that wants it. `config` is the user's policy. Never throws. */
export function exportDecision(
  env: Environment,
  destinations: readonly Destination[],
  judged: Judged,
  config?: string,
): void {
  const queues = destinations.flatMap((own) => (reachesLevel(own.on, judged.verdict) && queueOf(env, own)) || []);
  if (queues.length === 0) return;
  attempt(() => {
    const record = decisionRecord(judged);
    for (const queue of queues) queue.add(record);
    const isDue = queues.some((queue) => (queue.state().retryAt ?? 0) <= Date.now());
    if (isDue && claimSending(env)) startSender(env, judged.project ?? judged.cwd, config);
  });
}
