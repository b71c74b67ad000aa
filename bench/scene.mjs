// The runtimes, the baseline, the peer and the scratch homes that the benchmark uses.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { policyOf } from "./workload.mjs";

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));
export const PEER = "cc-safety-net@2.4.5";

/** Node first, then Bun if there is one. */
export function runtimes() {
  const node = { name: "node", label: `Node ${process.versions.node}`, path: process.execPath };
  const env = { PATH: `${ROOT}/node_modules/.bin:${process.env.PATH}` };
  const { stdout } = spawnSync("bun", ["-p", "JSON.stringify([Bun.version, process.execPath])"], { env });
  if (!stdout?.length) return [node];
  const [version, path] = JSON.parse(stdout);
  return [node, { name: "bun", label: `Bun ${version}`, path }];
}

/** Returns the peer's program, or undefined if npm cannot install it. */
export function installPeer(folder) {
  const args = [
    "install",
    "--prefix",
    folder,
    "--no-package-lock",
    "--ignore-scripts",
    "--no-audit",
    "--prefer-offline",
  ];
  mkdirSync(folder, { recursive: true });
  const { status, stderr } = spawnSync("npm", [...args, PEER], { encoding: "utf8" });
  if (status === 0) return `${folder}/node_modules/cc-safety-net/dist/bin/cc-safety-net.js`;
  console.error(`${PEER} was not installed, and is left out.\n${stderr ?? ""}`);
  return undefined;
}

/** The plugin as it was at that commit. */
export function checkOutBaseline(folder, commit) {
  mkdirSync(folder);
  const input = execFileSync("git", ["archive", commit], { cwd: ROOT, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["x"], { cwd: folder, input });
  return { folder, label: `may-i ${JSON.parse(readFileSync(`${folder}/package.json`, "utf8")).version}` };
}

const PROJECT = {
  "package.json": JSON.stringify({
    name: "project",
    scripts: { test: "vitest run", build: "tsc -b", lint: "eslint ." },
  }),
  ".gitignore": "node_modules\ndist\n",
  "README.md": "# Project\n",
  "src/main.ts": "export const handler = 1;\n",
  "node_modules/.bin/vitest": "",
  "../Documents/notes.txt": "",
};

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(file, text, { mode: 0o600 });
}

/** As the log lies after long use: full files set aside, and a current one. */
function writeLog(file, megabytes) {
  const record = `${JSON.stringify({ v: 1, type: "ran", time: new Date().toISOString(), id: "x".repeat(931) })}\n`;
  const fill = (name, size) => write(name, record.repeat(size * 1000));
  for (let n = 0; n < Math.floor(megabytes / 8); n++) fill(file.replace(/jsonl$/, `20260101T000000000Z-${n}.jsonl`), 8);
  fill(file, megabytes % 8);
}

/** The scene, on another runtime. */
export function runningOn(scene, runtime) {
  const link = `${scene.env.PATH.split(":")[0]}/${runtime.name}`;
  if (!existsSync(link)) symlinkSync(runtime.path, link);
  return { ...scene, env: { ...scene.env, MAYI_RUNTIME: runtime.name } };
}

/** A home with a policy, a log and a git project, and an environment that holds nothing of the caller's. No resident starts. */
export function createScene(folder, runtime, { rules, logMegabytes = 0, more = "" }) {
  const home = `${folder}/user`;
  const project = `${home}/project`;
  const log = `${home}/.local/state/may-i/log/decisions.jsonl`;
  for (const [name, text] of Object.entries(PROJECT)) write(`${project}/${name}`, text);
  write(`${home}/.config/may-i/config.lisp`, policyOf(rules) + more);
  writeLog(log, logMegabytes);
  mkdirSync(`${folder}/bin`);
  const PATH = `${folder}/bin:/usr/local/bin:/usr/bin:/bin`;
  const env = { HOME: home, USER: "user", PATH, MAYI_RESIDENT: "0", CLAUDE_PROJECT_DIR: project };
  const identity = ["-c", "user.name=User", "-c", "user.email=user@example.com"];
  for (const args of [
    ["init", "-b", "topic"],
    ["add", "-A"],
    ["commit", "-m", "Start"],
  ])
    execFileSync("git", [...identity, ...args], { cwd: project, env, stdio: "pipe" });
  return runningOn({ home, project, log, env }, runtime);
}

/** Makes that many empty files, a thousand to a subfolder. */
export function fillFolder(folder, count) {
  for (let n = 0; n < count; n++) {
    const inner = `${folder}/${Math.floor(n / 1000)}`;
    if (n % 1000 === 0) mkdirSync(inner, { recursive: true });
    writeFileSync(`${inner}/${n}.txt`, "");
  }
}
