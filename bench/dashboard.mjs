// Measures the dashboard's server and the status line on a generated log. Linux only: it reads /proc.
// Usage: node bench/dashboard.mjs [decisions]. MAYI_RUNTIME=node or bun chooses the runtime.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const LAUNCHER = fileURLToPath(new URL("../bin/may-i", import.meta.url));
const PER_FILE = 10_000;
const PER_SESSION = 2000;
const REPEATS = 11;
const COMMANDS = [
  "git status --short && git diff --stat HEAD~77",
  "grep -rn handler77 src | head -20",
  "sed -n 1,77p src/module.ts",
  "ls -la src/part77",
  "git push origin branch-77",
];

const count = Number(process.argv[2] ?? 100_000);
const home = mkdtempSync(join(tmpdir(), "may-i-bench-"));
const cwd = join(home, "project");
const log = join(home, ".local/state/may-i/log/decisions.jsonl");
const runtime = process.env.MAYI_RUNTIME ?? "node";
const env = { HOME: home, PATH: process.env.PATH, MAYI_RUNTIME: runtime, MAYI_RESIDENT: "0" };
const run = (verb, input) => spawnSync("/bin/sh", [LAUNCHER, verb], { cwd, env, input: JSON.stringify(input) });

/** Returns a function that gives the nth line: one of the hook's own records, with its number, time and session changed. */
function lineMaker() {
  mkdirSync(cwd);
  for (const command of COMMANDS)
    run("hook", { hook_event_name: "PreToolUse", cwd, tool_name: "Bash", tool_input: { command } });
  const samples = readFileSync(log, "utf8").trimEnd().split("\n").map(JSON.parse);
  return (n) => {
    const { command, verdict, ...rest } = samples[n % samples.length];
    const time = new Date(Date.now() - 500 * Math.max(0, count - n)).toISOString();
    const session = `session-${Math.floor(Math.min(n, count - 1) / PER_SESSION)}`;
    return `${JSON.stringify({ ...rest, time, session, id: `call-${n}`, command: command.replace("77", n), verdict })}\n`;
  };
}

function generate(lineOf) {
  for (let first = 0; first < count; first += PER_FILE) {
    const lines = Array.from({ length: Math.min(PER_FILE, count - first) }, (_, n) => lineOf(first + n));
    const older = log.replace(".jsonl", `.20260101T${String(first).padStart(9, "0")}Z-1.jsonl`);
    writeFileSync(first + PER_FILE < count ? older : log, lines.join(""));
  }
}

const show = (figure, unit, name) => console.log(`${String(Math.round(figure)).padStart(7)} ${unit}  ${name}`);

/** Where /proc has the user and system time of a process, and of the children that it has waited for. */
const [OWN, CHILDREN] = [13, 15];

function processorTime(pid, field) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ");
  return 10 * fields[field] + 10 * fields[field + 1];
}

/** Prints the median time of the action. */
async function time(name, action, repeats = 1) {
  const times = [];
  for (let n = 0; n < repeats; n++) {
    const began = performance.now();
    await action(n);
    times.push(performance.now() - began);
  }
  show(times.sort((a, b) => a - b)[repeats >> 1], "ms", name);
}

async function measureDashboard(lineOf) {
  const stdio = ["ignore", "pipe", "inherit"];
  const child = spawn("/bin/sh", [LAUNCHER, "dashboard", "--json"], { cwd, env, stdio });
  let url;
  const ask = async (query, input) =>
    (await fetch(url + query, { method: "POST", body: JSON.stringify(input) })).json();
  const seen = { rows: 0, lanes: 0, reasons: 0, answers: 0, waits: true };
  async function takeNews() {
    const news = await ask("news", seen);
    for (const key of ["rows", "lanes", "reasons", "answers"]) seen[key] += news[key].length;
  }
  async function awaitCall(n) {
    const news = takeNews();
    // The worst moment: just after the server has looked.
    await new Promise((resume) => setTimeout(resume, 10));
    appendFileSync(log, lineOf(count + n));
    await news;
  }
  try {
    await time("dashboard: until it prints its address", async () => {
      url = JSON.parse(await once(child.stdout, "data")).url;
    });
    await time("dashboard: then until every row has arrived", takeNews);
    show(processorTime(child.pid, OWN), "ms", "dashboard: processor time so far");
    await time("dashboard: until a new call arrives, at worst", awaitCall, REPEATS);
    await time("dashboard: opening an old call", (row) => ask("entry", { row }), REPEATS);
    if (seen.rows !== count + REPEATS) throw new Error(`It gave ${seen.rows} rows.`);
    const peak = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1];
    show(peak / 1024, "MB", "dashboard: peak memory");
  } finally {
    child.kill();
  }
}

async function measureStatusLine(lineOf) {
  const input = { session_id: JSON.parse(lineOf(count)).session, cwd };
  await time("status line: a session's first", () => run("statusline", input));
  function afterCall(n) {
    appendFileSync(log, lineOf(count + n));
    run("statusline", input);
  }
  const before = processorTime("self", CHILDREN);
  await time("status line: after a call", afterCall, REPEATS);
  show((processorTime("self", CHILDREN) - before) / REPEATS, "ms", "status line: its processor time");
}

try {
  const lineOf = lineMaker();
  generate(lineOf);
  console.log(`${count} decisions, all of the last day, on ${runtime}`);
  await measureDashboard(lineOf);
  await measureStatusLine(lineOf);
} finally {
  rmSync(home, { recursive: true, force: true });
}
