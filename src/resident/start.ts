// Starts a resident from a fresh process, unless one is running or on its way.

import { lstatSync, unlinkSync, writeFileSync } from "node:fs";
import { attempt } from "../base/memo.ts";
import { DIST } from "../system/install/installation.ts";
import { ensureResidentsFolder, residentFolders, residentKey, startClaim } from "./folder.ts";

/** After a start that failed, as it does on a file system without fifos. */
const RETRY_MS = 60_000;

/** Both runtimes would let garbage pile up, to save time that a resident has to spare. */
const SMALL_HEAP = { node: ["--max-semi-space-size=2", "--heap-growing-percent=20"], bun: ["--smol"] };

/** Bun's engine sizes its heap by the machine's memory, and its top compiler costs more memory than it saves time. */
const BUN_ENGINE = { BUN_JSC_forceRAMSize: String(64 * 1024 * 1024), BUN_JSC_useFTLJIT: "0" };

/** `runtime` is the program that the launcher chose, which may be a wrapper. Throws if another process was quicker. */
export function startResident(state: string, runtime: string): void {
  const isRunning = (): boolean =>
    residentFolders(state).some((folder) => folder.isRunning && folder.key === residentKey(runtime));
  if (isRunning()) return;
  ensureResidentsFolder(state);
  const claim = startClaim(state, runtime);
  const earlier = lstatSync(claim, { throwIfNoEntry: false });
  if (earlier && Math.abs(Date.now() - earlier.mtimeMs) < RETRY_MS) return;
  if (earlier) unlinkSync(claim);
  writeFileSync(claim, "", { flag: "wx", mode: 0o600 });
  if (isRunning()) return void attempt(() => unlinkSync(claim));

  const main = `${DIST}/main.cjs`;
  // The launcher's own options keep Bun from reading its folder's configuration.
  const words = process.versions.bun
    ? [...SMALL_HEAP.bun, ...process.execArgv, main, "--"]
    : [...SMALL_HEAP.node, "--", main];
  const { spawn }: typeof import("node:child_process") = require("node:child_process");
  // It will serve every project, so it gets nothing of this one's: no variable, no folder and no pipe.
  spawn(process.execPath, [...words, "--be-resident", state, runtime], {
    cwd: "/",
    env: process.versions.bun ? BUN_ENGINE : {},
    detached: true,
    stdio: "ignore",
  })
    .on("error", () => {})
    .unref();
}
