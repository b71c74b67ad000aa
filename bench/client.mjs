// The delay that a plugin adds to a Bash call in the real Claude Code client.
//
// One client runs with no plugin and one with each, against a scripted model. They take turns, a call at a time, so
// that the machine's noise falls on all alike. These commands really run, and only read a scratch project.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { against, median, printTable } from "./measure.mjs";
import { PEER, ROOT } from "./scene.mjs";
import { openClient } from "./scripted-client.mjs";

const CLIENT = process.env.CLAUDE_BIN ?? `${ROOT}/tests/hosts/node_modules/@anthropic-ai/claude-code/bin/claude.exe`;
const CALLS_A_ROUND = 25;

const COMMANDS = [
  "cat src/main.ts",
  "git status --short && git diff --stat",
  "sed -n '1,80p' src/main.ts",
  "ls -la src",
  "head -5 README.md | wc -l",
];

/** A plugin whose one hook runs this command before each Bash call. */
function pluginRunning(folder, command) {
  const hooks = { PreToolUse: [{ matcher: "Bash", hooks: [{ type: "command", command }] }] };
  for (const [file, content] of [
    [".claude-plugin/plugin.json", { name: "bench" }],
    ["hooks/hooks.json", { hooks }],
  ]) {
    mkdirSync(`${folder}/${file.split("/")[0]}`, { recursive: true });
    writeFileSync(`${folder}/${file}`, JSON.stringify(content));
  }
  return folder;
}

/** For each plugin, the median of its differences from the bare client's time, and the processor time that it adds. */
async function addedOn(runtime, { root, baseline, peer, rounds }) {
  const folder = `${root}/${runtime.name}-client`;
  const subjects = [
    { label: "No plugin" },
    { label: "may-i", plugin: ROOT, isResident: true },
    { label: "… with `MAYI_RESIDENT=0`", plugin: ROOT },
    { label: baseline.label, plugin: baseline.folder },
    peer && {
      label: PEER.replace("@", " "),
      plugin: pluginRunning(`${folder}/peer`, `${runtime.name} '${peer}' hook --claude-code`),
    },
    { label: "A hook that does nothing", plugin: pluginRunning(`${folder}/empty`, "exit 0") },
  ].filter(Boolean);
  const clients = [];
  try {
    for (const [index, subject] of subjects.entries())
      clients.push(await openClient(CLIENT, `${folder}/${index}`, runtime, subject));
    for (const command of COMMANDS) for (const client of clients) await client.call(command);
    const cpuBefore = clients.map((client) => client.cpuMs());
    const times = clients.map(() => []);
    const calls = rounds * CALLS_A_ROUND;
    for (let turn = 0; turn < calls; turn++) {
      for (const offset of clients.keys()) {
        const index = (offset + turn) % clients.length;
        times[index].push(await clients[index].call(COMMANDS[turn % COMMANDS.length]));
      }
    }
    const cpu = clients.map((client, index) => (client.cpuMs() - cpuBefore[index]) / calls);
    return subjects.map(({ label }, index) => ({
      label,
      totalMs: median(times[index]),
      ms: median(times[index].map((ms, turn) => ms - times[0][turn])),
      cpuMs: cpu[index] - cpu[0],
    }));
  } finally {
    for (const client of clients) client.close();
  }
}

async function measure(setup) {
  const { runtimes, baseline, rounds } = setup;
  const columns = [];
  for (const runtime of runtimes) columns.push(await addedOn(runtime, setup));
  const baselineOf = (column) => column.find(({ label }) => label === baseline.label);
  const cells = (index, field) => columns.map((column) => against(column[index][field], baselineOf(column)[field]));
  printTable([
    [
      `Added to a call, median of ${rounds * CALLS_A_ROUND}`,
      ...runtimes.map(({ label }) => `Delay, ${label}`),
      ...runtimes.map(({ label }) => `Processor time, ${label.split(" ")[0]}`),
    ],
    ...columns[0].slice(1).map(({ label }, index) => [label, ...cells(index + 1, "ms"), ...cells(index + 1, "cpuMs")]),
  ]);
  const version = spawnSync(CLIENT, ["--version"], { env: { HOME: setup.root }, encoding: "utf8" }).stdout.split(
    " ",
  )[0];
  console.log(`\nWith no plugin, a call in Claude Code ${version} takes ${columns[0][0].totalMs.toFixed(1)} ms.`);
}

/** Measures in a process of its own, which has no network but loopback. */
export function client({ root, runtimes, baseline, peer, rounds }) {
  const user = process.getuid() === 0 ? [] : ["--map-current-user", "--keep-caps"];
  const isolated = ["--net", ...user, "sh", "-c", 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"', "sh"];
  if (!existsSync(CLIENT) || spawnSync("unshare", [...isolated, "true"]).status !== 0)
    return console.error("\nThe client is left out: it needs `npm install` in tests/hosts, and network namespaces.");
  const self = [process.execPath, fileURLToPath(import.meta.url)];
  const setup = JSON.stringify({ root, runtimes, baseline, peer, rounds });
  if (spawnSync("unshare", [...isolated, ...self, setup], { stdio: "inherit" }).status !== 0)
    throw new Error("the client was not measured");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await measure(JSON.parse(process.argv[2]));
