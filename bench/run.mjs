// Measures may-i as whole processes, and prints the tables of docs/performance.md.
// Usage: node bench/run.mjs [--corpus FILE.jsonl] [--rounds N]. Commands are only judged, never run.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { cpus, loadavg, tmpdir, type } from "node:os";
import { parseArgs } from "node:util";
import { createScene, fillFolder, installPeer, LAUNCHER, PEER, ROOT, runtimes } from "./scene.mjs";
import { grantsOf, LARGE_FOLDER, SHAPES, TYPICAL } from "./workload.mjs";

const { values: options } = parseArgs({
  options: { corpus: { type: "string" }, rounds: { type: "string", default: "4" } },
});
const rounds = Number(options.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error("--rounds takes a whole number above 0");

const MODE = "acceptEdits";
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const whole = (number) => Math.round(number).toLocaleString("en");
const percent = (ratio) => `${ratio < 1 ? "−" : "+"}${Math.abs(Math.round(100 * (ratio - 1)))}%`;

function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  console.log(`\n${[rows[0], widths.map((width) => "-".repeat(width)), ...rows.slice(1)].map(line).join("\n")}`);
}

function timed([program, ...args], { env, project }, input = "") {
  const started = performance.now();
  const result = spawnSync(program, args, { cwd: project, env, input, encoding: "utf8", maxBuffer: 2 ** 30 });
  const ms = performance.now() - started;
  if (result.status !== 0) throw new Error(`${args.join(" ")} failed: ${result.error?.message ?? result.stderr}`);
  return { ms, stdout: result.stdout, stderr: result.stderr };
}

const payload = ({ project }, command) =>
  JSON.stringify({
    hook_event_name: "PreToolUse",
    session_id: "bench",
    tool_use_id: "toolu_bench",
    cwd: project,
    permission_mode: MODE,
    tool_name: "Bash",
    tool_input: { command },
  });

const decisionIn = (stdout) => (stdout ? JSON.parse(stdout).hookSpecificOutput?.permissionDecision : "silent");

/** The median time of each subject. They take turns, starting from another each time, so that load falls on all. */
function interleave(subjects) {
  const times = subjects.map(() => []);
  // The first two turns fill the caches, and are not counted.
  for (let turn = -2; turn < rounds * TYPICAL.length; turn++) {
    const [command, expected] = TYPICAL.at(turn % TYPICAL.length);
    for (const offset of subjects.keys()) {
      const index = (offset + turn + 2) % subjects.length;
      const { argv, scene, isOurs } = subjects[index];
      const { ms, stdout } = timed(argv, scene, payload(scene, command));
      if (isOurs && decisionIn(stdout) !== expected) throw new Error(`${command}: expected ${expected}: ${stdout}`);
      if (turn >= 0) times[index].push(ms);
    }
  }
  return new Map(subjects.map((subject, index) => [subject, median(times[index])]));
}

/** In MB, the most for any of the typical commands. */
function peakMemory({ argv, scene }) {
  const isMac = process.platform === "darwin";
  const peaks = TYPICAL.map(([command]) => {
    const { stderr } = timed(
      ["/usr/bin/time", ...(isMac ? ["-l"] : ["-f", "%M"]), ...argv],
      scene,
      payload(scene, command),
    );
    return isMac ? /(\d+) +maximum resident/.exec(stderr)[1] / 2 ** 20 : /(\d+)\s*$/.exec(stderr)[1] / 1024;
  });
  return Math.max(...peaks);
}

function batch(scene, requests) {
  const argv = ["/bin/sh", LAUNCHER, "eval", "--batch", "--fact", `:claude-code/permission-mode=${MODE}`];
  const { ms, stdout } = timed(argv, scene, requests.map((request) => `${JSON.stringify(request)}\n`).join(""));
  const answers = stdout.trimEnd().split("\n").length;
  if (answers !== requests.length) throw new Error(`${answers} verdicts for ${requests.length} commands`);
  return ms;
}

/** In commands a second, start-up included. A corpus's `/home/user` stands for the scratch home. */
function throughput(scene, rows) {
  const moved = (text) => text.replaceAll("/home/user", scene.home);
  const requests = rows.map(({ command, cwd = scene.project }) => ({ command: moved(command), cwd: moved(cwd) }));
  return (1000 * rows.length) / batch(scene, requests);
}

function corpora() {
  const checks = ["built-in checks", JSON.parse(readFileSync(`${ROOT}/dist/checks.json`, "utf8")).checks];
  if (!options.corpus) return [checks];
  const lines = readFileSync(options.corpus, "utf8").split("\n").filter(Boolean);
  return [checks, ["real commands", lines.map((line) => JSON.parse(line))]];
}

/** The time that the hook logs for judging alone: the least of two runs. */
function judging(scene, command) {
  const once = () => {
    const { stdout } = timed(["/bin/sh", LAUNCHER, "hook"], scene, payload(scene, command));
    if (decisionIn(stdout) !== "allow") throw new Error(`a large command was not approved: ${stdout}`);
    return JSON.parse(readFileSync(scene.log, "utf8").trimEnd().split("\n").at(-1)).ms;
  };
  return Math.min(once(), once());
}

/** The time of the whole hook for each command, with an untracked folder of many files in the project. */
function largeFolder(root, found) {
  const scenes = found.map((runtime) =>
    createScene(`${root}/${runtime.name}-large`, runtime, { rules: 200, logMegabytes: 0 }),
  );
  for (const scene of scenes) fillFolder(`${scene.project}/unpacked`, LARGE_FOLDER.files);
  const cell = (scene, command) => {
    const once = () => timed(["/bin/sh", LAUNCHER, "hook"], scene, payload(scene, command));
    const [first, second] = [once(), once()];
    if (decisionIn(second.stdout) === "allow") throw new Error(`${command} was approved`);
    return `${whole(Math.min(first.ms, second.ms))} ms`;
  };
  return [
    [`With ${whole(LARGE_FOLDER.files)} untracked files`, "Target", ...found.map(({ label }) => label)],
    ...LARGE_FOLDER.commands.map((command) => [
      `\`${command}\``,
      "2,000 ms",
      ...scenes.map((scene) => cell(scene, command)),
    ]),
  ];
}

/** The time that `allow` takes to add one grant to so many. */
function granting(scene, count) {
  const file = `${scene.home}/.config/may-i/grants.lisp`;
  writeFileSync(file, grantsOf(count), { mode: 0o600 });
  const { ms, stdout } = timed(["/bin/sh", LAUNCHER, "allow", "--json", "frob another"], scene);
  rmSync(file);
  if (JSON.parse(stdout).outcome !== "granted") throw new Error(`nothing was granted: ${stdout}`);
  return ms;
}

function subjectsOn(runtime, root, peer) {
  const sceneWith = (name, size) => createScene(`${root}/${runtime.name}-${name}`, runtime, size);
  const ours = (scene) => ({ argv: ["/bin/sh", LAUNCHER, "hook"], scene, isOurs: true });
  const scene = sceneWith("usual", { rules: 200, logMegabytes: 10 });
  return {
    bare: { argv: [runtime.path, "-e", "0"], scene },
    hook: ours(scene),
    rules: ours(sceneWith("rules", { rules: 2000, logMegabytes: 10 })),
    log: ours(sceneWith("log", { rules: 200, logMegabytes: 100 })),
    ...(peer && { peer: { argv: [runtime.path, peer, "hook", "--claude-code"], scene } }),
  };
}

function measure(root) {
  const found = runtimes();
  const batches = corpora();
  const machine = `${type()}, ${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`;
  const peer = installPeer(`${root}/peer`);
  const columns = found.map((runtime) => subjectsOn(runtime, root, peer));
  const ms = interleave(columns.flatMap(Object.values));
  const node = ms.get(columns[0].bare);
  const latency = (subject) =>
    subject ? `${ms.get(subject).toFixed(1)} ms, ${(ms.get(subject) / node).toFixed(2)}×` : "not installed";
  const row = (label, target, cell) => [label, target, ...columns.map(cell)];

  console.log(`${machine}. Medians of ${rounds * TYPICAL.length} runs; × is against \`node -e 0\`.`);
  printTable([
    ["Measure", "Target", ...found.map(({ label }) => label)],
    row("The runtime, doing nothing", "", ({ bare }) => latency(bare)),
    row("The hook", "Node 1.3×, Bun 0.75×", ({ hook }) => latency(hook)),
    row(PEER.replace("@", " "), "slower than the hook", ({ peer }) => latency(peer)),
    row("The hook with 2,000 rules", "+15%", ({ hook, rules }) => percent(ms.get(rules) / ms.get(hook))),
    row("The hook with 100 MB of log", "+15%", ({ hook, log }) => percent(ms.get(log) / ms.get(hook))),
    row(
      "Peak memory over the runtime's",
      "15 MB",
      ({ hook, bare }) => `${(peakMemory(hook) - peakMemory(bare)).toFixed(1)} MB`,
    ),
    ...batches.map(([name, rows]) =>
      row(
        `\`eval --batch\`, ${whole(rows.length)} ${name}`,
        "5,000/s",
        ({ hook }) => `${whole(throughput(hook.scene, rows))}/s`,
      ),
    ),
  ]);
  printTable([
    ["Judging ten times the command", ...found.map(({ label }) => label)],
    ...SHAPES.map(([label, size, commandOf]) => [
      label,
      ...columns.map(({ hook }) => {
        const [small, large] = [size, 10 * size].map((n) => judging(hook.scene, commandOf(n)));
        return `${whole(small)} → ${whole(large)} ms, ${(large / small).toFixed(1)}×`;
      }),
    ]),
  ]);
  printTable([
    ["Ten times the grants", "Target", ...found.map(({ label }) => label)],
    row("`allow` with 500 → 5,000 for one program", "10×", ({ hook }) => {
      const [small, large] = [500, 5000].map((count) => granting(hook.scene, count));
      return `${whole(small)} → ${whole(large)} ms, ${(large / small).toFixed(1)}×`;
    }),
  ]);
  printTable(largeFolder(root, found));
}

const root = realpathSync(mkdtempSync(`${tmpdir()}/may-i-bench-`));
try {
  measure(root);
} finally {
  rmSync(root, { recursive: true, force: true });
}
