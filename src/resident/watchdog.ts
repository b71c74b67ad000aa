// The resident's clock and watchdog: a shell that rings each second, and kills a resident that keeps a launcher waiting.
//
// A launcher cannot time out, since dash's `read` has no such option, and a stopped or looping resident cannot end itself.
// Each of the two ends when the other does, because the bell then has no reader, or no writer.

import { spawn } from "node:child_process";
import { BELL } from "./folder.ts";

/** For the resident to take a call, and for the launcher to write it or to read its reply. */
const HANDOVER_SECONDS = 2;
/** For the answer. It leaves a fresh process as long again, within the 20 seconds that the host waits. */
const ANSWER_SECONDS = 8;
/** The ticks that a stopped resident leaves unread must never fill the fifo, which may hold only 16 kB. */
const LIFE_SECONDS = 3 * 3600;

/** Where the programs that a resident needs may be. No caller's PATH has a say. */
export const SYSTEM_PATH = "/usr/bin:/bin:/run/current-system/sw/bin";

const SCRIPT = `trap '' PIPE
age=0 waited=0 before=
while sleep 1 && printf ${BELL.tick}; do
  caller= taken= count=
  read -r caller <"$2/call"
  read -r count taken <"$2/taken"
  if [ -f "$2/call" ]; then now="$caller $count $taken"; else now=; fi
  if [ -n "$now" ] && [ "$now" = "$before" ]; then waited=$((waited + 1)); else waited=0; fi
  before=$now
  if [ -n "$taken" ] && [ "$taken" = "$caller" ]; then limit=${ANSWER_SECONDS}; else limit=${HANDOVER_SECONDS}; fi
  age=$((age + 1))
  [ $waited -lt $limit ] && [ $age -lt ${LIFE_SECONDS} ] || { kill -9 "$1"; break; }
done
rm -f "$2/call"`;

/** `bell` is open to write. The last call is removed at the end, because it holds the caller's environment. */
export function startWatchdog(folder: string, bell: number): void {
  // In a session of its own, so that what stops the resident's process group does not stop it.
  spawn("/bin/sh", ["-c", SCRIPT, "may-i-watchdog", String(process.pid), folder], {
    cwd: "/",
    env: { PATH: SYSTEM_PATH },
    detached: true,
    stdio: ["ignore", bell, "ignore"],
  })
    .on("error", () => {})
    .unref();
}
