// What undo adds to the hook's run before a call, in the resident.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { mayI, median, payload, printTable, timed, withResident } from "./measure.mjs";
import { ROOT } from "./scene.mjs";

const DIRTY = 50;

function put(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** A repository of so many committed files, of which DIRTY are edited. */
function repository(root, count) {
  const home = join(root, `home-${count}`);
  const project = join(home, "project");
  const env = { PATH: process.env.PATH, HOME: home };
  const fileAt = (n) => join(project, `src/${n % Math.ceil(count / 50)}/${n}.ts`);
  for (let n = 0; n < count; n++) put(fileAt(n), `export const n = ${n % 1000};\n`.repeat(40));
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0", ...args], {
      cwd: project,
      env,
    });
  git("init", "--quiet");
  git("add", "--all");
  git("commit", "--quiet", "--message", "Start");
  git("update-ref", "refs/remotes/origin/main", "HEAD");
  git("commit", "--quiet", "--allow-empty", "--message", "Unpushed");
  for (let n = 0; n < DIRTY; n++) put(fileAt(n), `// Edit ${n}\n`.repeat(400));
  // Git reads again each file that is as new as its index.
  execFileSync("sleep", ["2"]);
  git("status", "--short");
  put(join(home, "on.lisp"), "(undo)");
  put(join(home, "off.lisp"), "(undo :off)");
  return withResident(ROOT, { home, project, env, fileAt });
}

async function hook(scene, config, command, fields) {
  // The resident takes a moment to notice that the last caller has left.
  await sleep(5);
  return timed(mayI(ROOT, "hook", "--config", join(scene.home, config)), scene, payload(scene, command, fields)).ms;
}

/** The median of the differences between undo on and off, taken in turns. One file is edited before each. */
async function added(scene, command, turns) {
  const differences = [];
  for (let turn = -2; turn < turns; turn++) {
    put(scene.fileAt(0), `// Turn ${turn}\n`.repeat(400));
    const call = { tool_use_id: `call-${turn}` };
    const times = {};
    for (const config of turn % 2 ? ["on.lisp", "off.lisp"] : ["off.lisp", "on.lisp"]) {
      times[config] = await hook(scene, config, command, call);
      await hook(scene, config, command, { ...call, hook_event_name: "PostToolUse" });
    }
    if (turn >= 0) differences.push(times["on.lisp"] - times["off.lisp"]);
  }
  return `${median(differences).toFixed(1)} ms`;
}

export async function undo({ root, rounds }) {
  const turns = 5 * rounds + 1;
  const small = await repository(root, 5000);
  printTable([
    ["Call", "Undo adds"],
    ["A call that only reads", await added(small, "git log --oneline -5", turns)],
    ["A known target", await added(small, "sed -i s/a/b/ src/0/0.ts", turns)],
    [`Unread code, 5,000 files with ${DIRTY} edited`, await added(small, "frob", turns)],
    [`Unread code, 100,000 files with ${DIRTY} edited`, await added(await repository(root, 100_000), "frob", turns)],
  ]);
}
