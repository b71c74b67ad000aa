// The resident's life: it makes its folder, answers calls one at a time, and ends when it is no longer wanted.

import { spawnSync } from "node:child_process";
import {
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  statSync,
  symlinkSync,
  unlinkSync,
  writeSync,
} from "node:fs";
import { attempt } from "../base/memo.ts";
import { exportsOf, scriptOf } from "../system/install/bundles.ts";
import { DIST } from "../system/install/installation.ts";
import { errorCode } from "../system/io/read.ts";
import { type Answerer, answerCall } from "./answer.ts";
import { beganLine, parseCall, replyLines } from "./call.ts";
import {
  BELL,
  ensureResidentsFolder,
  hiddenName,
  removeResidentFolder,
  residentFolders,
  residentKey,
  residentsFolder,
  startClaim,
} from "./folder.ts";
import { SYSTEM_PATH, startWatchdog } from "./watchdog.ts";

const IDLE_MS = 10 * 60_000;
/** A huge command leaves the heap large, and a new resident is the surest way to give it back. */
const MAX_MEMORY = 200 * 1024 * 1024;

interface Channel {
  readonly folder: string;
  /** Open to read. */
  readonly bell: number;
  readonly done: number;
  readonly taken: number;
}

/** Changes when the installed copy or the runtime is replaced or removed. */
function buildStamp(runtime: string): string {
  const files = [runtime, `${DIST}/main.cjs`, `${DIST}/hook.cjs`, `${DIST}/policy.table`];
  const stats = files.map((file) => attempt(() => statSync(file)));
  return stats.map((each) => `${each?.ino} ${each?.size} ${each?.ctimeMs}`).join();
}

/** Launchers can use it from the moment that it returns. */
function openChannel(folder: string, runtime: string): Channel {
  const draft = hiddenName(folder);
  mkdirSync(draft, { mode: 0o700 });
  symlinkSync(`${DIST}/main.cjs`, `${draft}/main`);
  symlinkSync(runtime, `${draft}/runtime`);
  spawnSync("/bin/sh", ["-c", "mkfifo -m 600 bell done"], { cwd: draft, env: { PATH: SYSTEM_PATH }, stdio: "ignore" });
  const done = openSync(`${draft}/done`, constants.O_RDWR);
  // Opening one end of a fifo waits for the other, unless both are open already.
  const both = openSync(`${draft}/bell`, constants.O_RDWR);
  const bell = openSync(`${draft}/bell`, constants.O_RDONLY);
  const ringer = openSync(`${draft}/bell`, constants.O_WRONLY);
  startWatchdog(folder, ringer);
  for (const fd of [both, ringer]) closeSync(fd);
  const taken = openSync(`${draft}/taken`, "wx", 0o600);
  renameSync(draft, folder);
  return { folder, bell, done, taken };
}

/** Waits for a byte of BELL. Undefined once the watchdog has gone. */
function nextRing({ bell }: Channel): string | undefined {
  const byte = Buffer.alloc(1);
  for (;;) {
    try {
      return readSync(bell, byte, 0, 1, null) === 1 ? byte.toString() : undefined;
    } catch (error) {
      if (errorCode(error) !== "EINTR") throw error;
    }
  }
}

/** Adds the reply to the call's file, if the resident has one, and wakes the launcher in either case. */
async function reply({ folder, done, taken }: Channel, answerer: Answerer, count: number): Promise<void> {
  const file = `${folder}/call`;
  const fd = openSync(file, constants.O_RDWR | constants.O_APPEND);
  try {
    const call = parseCall(readFileSync(fd));
    const began = Date.now();
    writeSync(taken, `${count} ${call.pid}\n`, 0);
    writeSync(fd, beganLine(began));
    const result = await answerCall(answerer, call, { file, began });
    if (result) writeSync(fd, replyLines(result));
  } catch {
    // A fresh process meets the same trouble, and can tell the host about it.
  }
  writeSync(done, "\n");
  writeSync(taken, `${count}\n`, 0);
  closeSync(fd);
}

async function answerUntilUnwanted(channel: Channel, answerer: Answerer, isCurrent: () => boolean): Promise<void> {
  let lastCall = Date.now();
  let count = 0;
  for (let ring = nextRing(channel); ring !== undefined; ring = nextRing(channel)) {
    if (ring === BELL.call) {
      if (!isCurrent()) return;
      await reply(channel, answerer, ++count);
      lastCall = Date.now();
    } else if (ring === BELL.replyRead) {
      // Only now may another launcher come, or it could take the line that was to wake this one.
      unlinkSync(`${channel.folder}/call`);
    } else {
      const isIdle = Math.abs(Date.now() - lastCall) > IDLE_MS;
      const isSwollen = process.memoryUsage.rss() > MAX_MEMORY;
      if (isIdle || isSwollen || !existsSync(`${channel.folder}/bell`) || !isCurrent()) return;
    }
    // The runtime reaps notifiers, and finishes collecting garbage, only between tasks.
    if (ring !== BELL.call) await new Promise((resume) => setImmediate(resume));
  }
}

/** Runs until the resident is no longer wanted, and then ends the process. */
export async function serve(state: string, runtime: string): Promise<never> {
  const folder = `${residentsFolder(state)}/${residentKey(runtime)}.${process.pid}`;
  try {
    // Taken before the code is read, so that an update in between is noticed.
    const stamp = buildStamp(runtime);
    const hook = exportsOf<typeof import("../hook.ts")>(scriptOf(`${DIST}/hook.cjs`).runInThisContext());
    // With no home, it reads nobody's policy and writes nothing.
    hook.warmUp({});
    // The claim goes with the state folder, which must not be made again once the user has removed it.
    statSync(startClaim(state, runtime));
    ensureResidentsFolder(state);
    for (const { path, isRunning } of residentFolders(state)) if (!isRunning) removeResidentFolder(path);
    const channel = openChannel(folder, runtime);
    unlinkSync(startClaim(state, runtime));
    await answerUntilUnwanted(channel, { state, answerHook: hook.answerHook }, () => buildStamp(runtime) === stamp);
  } finally {
    removeResidentFolder(folder);
  }
  process.exit();
}
