// Measures what undo adds to a call, and prints its table for docs/performance.md.
// Usage: node bench/undo.mjs [--rounds N]. Commands are only judged, never run.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";

const { values } = parseArgs({ options: { rounds: { type: "string", default: "21" } } });
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error("--rounds takes a whole number above 0");

const LAUNCHER = resolve(import.meta.dirname, "../bin/may-i");
const DIRTY = 50;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const root = realpathSync(mkdtempSync(join(tmpdir(), "may-i-bench-")));

function put(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** A repository of so many committed files, of which DIRTY are edited. */
function repository(count) {
  const home = join(root, `home-${count}`);
  const project = join(home, "project");
  const env = { PATH: process.env.PATH, HOME: home, MAYI_RESIDENT: "0" };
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
  return { home, project, env, fileAt };
}

function hook({ home, project, env }, config, fields) {
  const input = JSON.stringify({
    session_id: "bench",
    cwd: project,
    permission_mode: "acceptEdits",
    tool_name: "Bash",
    ...fields,
  });
  const started = performance.now();
  const { status, stderr } = spawnSync("sh", [LAUNCHER, "hook", "--config", join(home, config)], {
    cwd: project,
    env,
    input,
  });
  if (status !== 0) throw new Error(`the hook failed: ${stderr}`);
  return performance.now() - started;
}

/** The median of the differences between undo on and off, taken in turns. One file is edited before each. */
function added(scene, command) {
  const differences = [];
  for (let round = -2; round < rounds; round++) {
    put(scene.fileAt(0), `// Round ${round}\n`.repeat(400));
    const call = { tool_use_id: `call-${round}`, tool_input: { command } };
    const times = {};
    for (const config of round % 2 ? ["on.lisp", "off.lisp"] : ["off.lisp", "on.lisp"]) {
      times[config] = hook(scene, config, { ...call, hook_event_name: "PreToolUse" });
      hook(scene, config, { ...call, hook_event_name: "PostToolUse" });
    }
    if (round >= 0) differences.push(times["on.lisp"] - times["off.lisp"]);
  }
  return `${median(differences).toFixed(1)} ms`;
}

try {
  const small = repository(5000);
  const rows = [
    ["A call that only reads", added(small, "git log --oneline -5")],
    ["A known target", added(small, "sed -i s/a/b/ src/0/0.ts")],
    [`Unread code, 5,000 files with ${DIRTY} edited`, added(small, "frob")],
    [`Unread code, 100,000 files with ${DIRTY} edited`, added(repository(100_000), "frob")],
  ];
  console.log(["| Call | Undo adds |", "| --- | --- |", ...rows.map((row) => `| ${row.join(" | ")} |`)].join("\n"));
} finally {
  rmSync(root, { recursive: true, force: true });
}
