// One resident's memory over many calls.
import { execFile, execFileSync } from "node:child_process";
import { promisify } from "node:util";
import { payload, printTable, residentsOf, whole, withResident } from "./measure.mjs";
import { createScene, ROOT } from "./scene.mjs";
import { TYPICAL } from "./workload.mjs";

const STAGES = 10;

/** The launcher's side of the exchange, once for each line of input. Starting a launcher for each would take far longer. */
const CALLER = `set -C
exec 3<>"$1/bell" 4<>"$1/done" 5<"$1/done" 4>&-
while IFS= read -r event; do
  until { echo $$ >"$1/call"; } 2>/dev/null; do [ -d "$1" ] || exit 1; done
  {
    read -r line <&6
    { printf '%s\\0' "$PWD"; export -p; printf '\\0hook\\0%s\\0' "$event"; } >&6
    printf c >&3
    read -r line <&5 || exit 1
    while read -r line <&6; do last=$line; done
    [ "$last" = "exit 0" ] || exit 1
    printf r >&3
  } 6<>"$1/call"
done`;

const megabytesOf = (pid) => execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" }) / 1024;

/** The memory after each stage. Every call has an id of its own, and every hundredth a new session. */
async function follow({ root, corpus, calls }, runtime) {
  // Undo's git would take most of the time, and runs in a process of its own.
  const fresh = createScene(`${root}/${runtime.name}-memory`, runtime, { rules: 200, more: "(undo :off)" });
  const scene = await withResident(ROOT, fresh);
  const [{ folder, pid }] = residentsOf(scene.home);
  const commandAt = (n) => corpus?.[n % corpus.length].command ?? `${TYPICAL[n % TYPICAL.length][0]}\ncat src/f${n}.ts`;
  const eventAt = (n) => payload(scene, commandAt(n), { tool_use_id: `call-${n}`, session_id: `s${(n / 100) | 0}` });
  const size = Math.ceil(calls / STAGES);
  const megabytes = [];
  for (let stage = 0; stage < STAGES; stage++) {
    const running = promisify(execFile)("/bin/sh", ["-c", CALLER, "sh", folder], {
      cwd: scene.project,
      env: scene.env,
    });
    running.child.stdin.on("error", () => {});
    running.child.stdin.end(Array.from({ length: size }, (_, n) => `${eventAt(stage * size + n)}\n`).join(""));
    await running.catch(() => {
      throw new Error(
        `the resident on ${runtime.label} stopped answering, after: ${megabytes.map(whole).join(", ")} MB`,
      );
    });
    megabytes.push(megabytesOf(pid));
  }
  return megabytes;
}

export async function memory(setup) {
  const { runtimes, calls } = setup;
  const runs = runtimes.map((runtime) => follow(setup, runtime));
  // If one fails, its folder is removed only once the other has stopped writing.
  await Promise.allSettled(runs);
  const columns = await Promise.all(runs);
  const row = (label, pick) => [label, ...columns.map((megabytes) => `${whole(pick(megabytes))} MB`)];
  printTable([
    ["The resident's memory", ...runtimes.map(({ label }) => label)],
    ...[1, 5, STAGES].map((stage) => row(`After ${whole((stage * calls) / STAGES)} calls`, (all) => all[stage - 1])),
    row(`The most of ${STAGES} readings`, (all) => Math.max(...all)),
  ]);
}
