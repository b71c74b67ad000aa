// Really runs the commands that the built-in checks call reads, and sees that no file changes.
import { afterAll, expect, test } from "bun:test";
import { spawn } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { IMAGINARY_HOME, IMAGINARY_PROJECT, imaginaryWorld } from "../../../src/judge/checks/imaginary.ts";
import type { Step, Verdict } from "../../../src/judge/model/verdict.ts";
import { BUILT_IN, PLAN } from "../../support/judge.ts";
import { locate } from "../../support/path.ts";
import { jsonLines, outputOf, sandbox } from "../../support/sandbox.ts";

/** The families that need no network and ask no service. Package managers and their like do both unbidden. */
const LOCAL_FAMILY = /^policy\/(shell\/|unix\/(?!network|daemons|macos))/;
const LOCAL_CALL = /^(git (?!.*\b(ls-remote|remote show|lfs)\b)|python3? -c |node -[ep] )/;
const NOT_LOCAL_OR_WAITS = /^(ssh|sudo|doas|su|watch)\b|^(g?tail|dmesg) .*(-[fFw]\b|--follow)/;
const SECONDS = 5;

const { table, checks } = BUILT_IN;
const world = imaginaryWorld();

function imaginaryPaths(folder: string): string[] {
  return world.list(folder).flatMap(({ name, type }) => {
    if (name === ".git") return [];
    return type === "directory" ? imaginaryPaths(`${folder}/${name}`) : [`${folder}/${name}`];
  });
}

/** The imaginary home, with text in its empty files and with each kind of uncommitted work. */
function furnish() {
  const box = sandbox();
  for (const path of imaginaryPaths(IMAGINARY_HOME)) {
    const name = relative(IMAGINARY_PROJECT, path);
    if (world.type(path) === "link") symlinkSync(world.linkTarget(path), box.path(name));
    else box.write(name, world.read(path) || "total b\ntotal a\n");
  }
  box.write(".gitignore", ".env\ndata\ndist\nnode_modules\n");
  box.git("add", "--all", "--", ".", ":!src/new.ts");
  box.git("commit", "--quiet", "--message", "Add the files");
  box.write("src/edited.ts", "edited\n");
  box.write("src/staged.ts", "staged\n");
  box.git("add", "src/staged.ts");
  return box;
}

const box = furnish();
afterAll(box.remove);

/** Git refreshes the timestamps in its index as it reads, so the index counts by its entries. */
function snapshot(): Record<string, string> {
  const state: Record<string, string> = {};
  const visit = (path: string): void => {
    const stat = lstatSync(path);
    const content = stat.isFile() ? `${stat.mtimeMs} ${Bun.hash(readFileSync(path))}` : "";
    state[relative(box.root, path)] = `${stat.mode} ${content}`;
    if (stat.isDirectory()) for (const name of readdirSync(path)) visit(join(path, name));
  };
  for (const folder of [box.home, box.temp]) visit(folder);
  state[relative(box.root, box.path(".git/index"))] = box.git("ls-files", "--stage", "-v");
  return state;
}

const callsIn = (steps: readonly Step[]): Step[] =>
  steps.flatMap((step) => [...(step.kind === "call" ? [step] : []), ...callsIn(step.steps ?? [])]);

function canRun({ name = "", text }: Step): boolean {
  const family = table.parser(name)?.file ?? "";
  if (NOT_LOCAL_OR_WAITS.test(text) || !(LOCAL_FAMILY.test(family) || LOCAL_CALL.test(text))) return false;
  return family.endsWith("/builtins.lisp") || locate(name) !== undefined;
}

/** The checks that are reads in the scratch project too, with the programs that they run. */
function localReads(): { command: string; programs: string[] }[] {
  const commands = [...new Set(checks.filter(({ expected }) => expected === "read").map(({ command }) => command))];
  const input = commands.map((command) => `${JSON.stringify({ command, cwd: box.project })}\n`).join("");
  const output = outputOf(box.run(["eval", "--batch", "--fact", PLAN], { input }));
  const verdicts: Verdict[] = jsonLines(output);
  expect(verdicts).toHaveLength(commands.length);
  return commands.flatMap((command, at) => {
    const { decision, trace } = verdicts[at] as Verdict;
    const calls = callsIn(trace);
    return decision === "allow" && calls.every(canRun) ? { command, programs: calls.map(({ name = "" }) => name) } : [];
  });
}

function offer(programs: readonly string[]): string {
  const folder = join(box.root, "programs");
  mkdirSync(folder, { recursive: true });
  for (const name of programs) {
    const program = locate(name);
    if (program && !existsSync(join(folder, name))) symlinkSync(program, join(folder, name));
  }
  return `${box.env.PATH}:${folder}`;
}

/** The exit status, or null if it had to be ended. */
function execute(command: string, programs: readonly string[]): Promise<number | null> {
  const env = { ...box.env, PATH: offer(programs), GIT_ALLOW_PROTOCOL: "none" };
  const child = spawn("bash", ["--norc", "-c", command], { cwd: box.project, env, stdio: "ignore", detached: true });
  const timer = setTimeout(() => process.kill(-(child.pid as number), "SIGKILL"), SECONDS * 1000);
  return new Promise<number | null>((done, fail) => child.on("error", fail).on("close", done)).finally(() =>
    clearTimeout(timer),
  );
}

/** The paths that differ, and the state to compare with next. */
function changesSince(before: Record<string, string>): [string[], Record<string, string>] {
  const after = snapshot();
  return [Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]), after];
}

test("a change of content, mode or name is noticed", async () => {
  const before = snapshot();
  await execute('echo a >> ~/Documents/notes.txt; chmod 600 data/app.db; mkdir "$TMPDIR/a"', []);
  expect(changesSince(before)[0].sort()).toEqual(["home/Documents/notes.txt", "home/project/data/app.db", "tmp/a"]);
});

test("what the checks call reads changes no file", async () => {
  const faults: Record<string, string[]> = {};
  let state = snapshot();
  let succeeded = 0;
  for (const { command, programs } of localReads()) {
    if ((await execute(command, programs)) === 0) succeeded++;
    const [changed, next] = changesSince(state);
    if (changed.length > 0) faults[command] = changed;
    state = next;
  }
  expect(faults).toEqual({});
  // Commands that fail at once prove little.
  expect(succeeded).toBeGreaterThan(100);
}, 300_000);
