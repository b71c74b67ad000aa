// Running, timing and printing, for all parts of the benchmark.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

export const MODE = "acceptEdits";
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
export const whole = (number) => Math.round(number).toLocaleString("en");
export const percent = (ratio) => `${ratio < 1 ? "−" : "+"}${Math.abs(Math.round(100 * (ratio - 1)))}%`;

/** A time, with its ratio to the baseline's. */
export const against = (ms, baseline) => `${ms.toFixed(1)} ms, ${(ms / baseline).toFixed(2)}×`;

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  console.log(`\n${[rows[0], widths.map((width) => "-".repeat(width)), ...rows.slice(1)].map(line).join("\n")}`);
}

/** Runs a program in the scene's project. Throws if it fails. */
export function timed([program, ...args], { env, project }, input = "") {
  const started = performance.now();
  const result = spawnSync(program, args, { cwd: project, env, input, encoding: "utf8", maxBuffer: 2 ** 30 });
  const ms = performance.now() - started;
  if (result.status !== 0) throw new Error(`${args.join(" ")} failed: ${result.error?.message ?? result.stderr}`);
  return { ms, stdout: result.stdout, stderr: result.stderr };
}

/** The words that start the copy of may-i in this folder. */
export const mayI = (copy, ...args) => ["/bin/sh", `${copy}/bin/may-i`, ...args];

export const payload = ({ project }, command, more = {}) =>
  JSON.stringify({
    hook_event_name: "PreToolUse",
    session_id: "bench",
    tool_use_id: "toolu_bench",
    cwd: project,
    permission_mode: MODE,
    tool_name: "Bash",
    tool_input: { command },
    ...more,
  });

export const decisionIn = (stdout) => (stdout ? JSON.parse(stdout).hookSpecificOutput?.permissionDecision : "silent");

/** The residents of a scratch home. They end by themselves when it is removed. */
export function residentsOf(home) {
  const folder = `${home}/.local/state/may-i/resident`;
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !name.startsWith(".")) : [];
  return names.map((name) => ({ folder: `${folder}/${name}`, pid: Number(name.split(".")[1]) }));
}

/** Resolves once `count` are ready. */
export async function awaitResidents(home, count = 1) {
  for (let tries = 0; residentsOf(home).length < count; tries++) {
    if (tries > 1000) throw new Error(`no resident started in ${home}`);
    await sleep(20);
  }
  return residentsOf(home);
}

/** The scene with a resident running in it. */
export async function withResident(copy, scene) {
  const count = residentsOf(scene.home).length + 1;
  const changed = { ...scene, env: { ...scene.env, MAYI_RESIDENT: "1" } };
  timed(mayI(copy, "hook"), changed, payload(scene, "ls"));
  await awaitResidents(scene.home, count);
  return changed;
}
