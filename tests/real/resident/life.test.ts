// When a resident starts and ends, what it holds, and which channels the launcher refuses.
import { describe, expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { copyPlugin } from "../../support/hook.ts";
import {
  eventFor,
  isAlive,
  nextResident,
  RESIDENTS,
  residentsIn,
  until,
  withResident,
} from "../../support/resident.ts";
import { REPOSITORY, sandbox } from "../../support/sandbox.ts";

const config = '(rule "never" (effect :deny "Not here"))';
const onLinux = test.skipIf(process.platform !== "linux");

const childrenOf = (pid: number): number[] =>
  execFileSync("ps", ["-A", "-o", "ppid=,pid="], { encoding: "utf8" })
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter(([parent]) => parent === pid)
    .map(([, child]) => child);

const findingOn = (box) =>
  JSON.parse(box.run(["doctor", "--json"]).stdout).findings.find((f) => f.topic === "resident");

describe.each(["node", "bun"] as const)("on %s", (runtime) => {
  test("it and its watchdog end when their folder is gone", async () => {
    const box = await withResident({ runtime });
    const pids = [box.resident.pid, ...childrenOf(box.resident.pid)];
    expect(pids.map(isAlive)).toEqual([true, true]);
    box.remove();
    await until(() => !pids.some(isAlive), "their end");
    expect(existsSync(box.root)).toBe(false);
  });

  onLinux("it holds no variable, folder or pipe of a caller's, and reaps notifiers", async () => {
    using box = await withResident({ runtime, config: `${config} (notify :deny "sh" "-c" "echo $WORD >> told")` });
    const proc = `/proc/${box.resident.pid}`;
    const open = () => readdirSync(`${proc}/fd`).map((fd) => readlinkSync(`${proc}/fd/${fd}`));
    const counts = [];
    for (const WORD of ["one", "two", "three"]) {
      expect(await box.who(() => box.decide("never", { env: { WORD } }))).toEqual(["resident", "deny"]);
      await until(() => childrenOf(box.resident.pid).length === 1, "the notifier to be reaped");
      await box.whenFree();
      counts.push(open().length);
    }
    expect(readFileSync(box.path("~/told"), "utf8")).toBe("one\ntwo\nthree\n");
    expect(counts[2]).toBe(counts[1]);
    expect(readlinkSync(`${proc}/cwd`)).toBe("/");
    expect(readFileSync(`${proc}/environ`, "utf8")).not.toContain(box.root);
    expect([0, 1, 2].map((fd) => readlinkSync(`${proc}/fd/${fd}`))).toEqual(Array(3).fill("/dev/null"));
    expect(open().filter((path) => path.startsWith(box.project))).toEqual([]);
  });
});

test("another build takes over, and another copy has a resident of its own", async () => {
  using plugin = sandbox({ git: false });
  using box = await withResident({ config, launcher: copyPlugin(plugin.path("copy")) });
  const hook = plugin.path("copy/dist/hook.cjs");
  plugin.write(hook, readFileSync(hook, "utf8").replaceAll("Approved by may-i", "Approved anew"));
  const reason = () => box.hook({ tool_input: { command: "ls" } }).hookSpecificOutput.permissionDecisionReason;
  expect(await box.who(reason)).toEqual(["fresh", "Approved anew"]);
  await until(() => !isAlive(box.resident.pid), "the old one's end");
  reason();
  const { pid } = await nextResident(box, box.resident.pid);
  expect(await box.who(reason)).toEqual(["resident", "Approved anew"]);

  const other = [`${REPOSITORY}/bin/may-i`, "hook"];
  const output = execFileSync("/bin/sh", other, { cwd: box.project, env: box.env, input: eventFor(box, "ls") });
  expect(output.toString()).toContain("Approved by may-i");
  await nextResident(box, pid);
  expect(residentsIn(box).map((each) => isAlive(each.pid))).toEqual([true, true]);
});

test("one-off commands start none, nor does a hook with MAYI_RESIDENT=0", () => {
  using box = sandbox({ resident: true });
  box.evaluate("ls");
  expect(box.run(["status"]).stdout).toContain("not running, and starts with the next call");
  expect(findingOn(box).status).toBe("ok");
  box.hook({ tool_input: { command: "ls" } }, { env: { MAYI_RESIDENT: "0" } });
  expect(box.run(["status"], { env: { MAYI_RESIDENT: "0" } }).stdout).toMatch(/Resident +off/);
  expect(existsSync(box.path(RESIDENTS))).toBe(false);
});

test("many first calls start one resident", async () => {
  using box = sandbox({ resident: true });
  await Promise.all(Array.from({ length: 8 }, () => box.start(["hook"], { input: eventFor(box, "ls") })));
  const { pid } = await nextResident(box);
  const processes = execFileSync("ps", ["-A", "-ww", "-o", "pid=,args="], { encoding: "utf8" }).split("\n");
  const ours = processes.filter((line) => line.includes(`--be-resident ${box.home}`));
  expect(ours.map((line) => Number.parseInt(line, 10))).toEqual([pid]);
  expect(findingOn(box)).toMatchObject({ status: "ok", message: `It is running as process ${pid}` });
});

test("doctor tells of a folder that others can open, where none starts, and of a start that failed", () => {
  using box = sandbox({ resident: true });
  mkdirSync(box.path(RESIDENTS), { recursive: true });
  chmodSync(box.path(RESIDENTS), 0o777);
  box.hook({ tool_input: { command: "ls" } });
  expect(readdirSync(box.path(RESIDENTS))).toEqual([]);
  expect(findingOn(box)).toMatchObject({ status: "warning", message: expect.stringContaining("not yours alone") });
  chmodSync(box.path(RESIDENTS), 0o700);
  utimesSync(box.write(`${RESIDENTS}/.a.starting`, ""), 1, 1);
  expect(findingOn(box)).toMatchObject({ status: "warning", message: expect.stringContaining("failed to start") });
});

describe("a project does not choose", () => {
  test("the channel: one inside the project is never written to", async () => {
    using box = await withResident({ config });
    const planted = box.path(`state/may-i/resident/a.${process.pid}`);
    mkdirSync(planted, { recursive: true, mode: 0o700 });
    execFileSync("mkfifo", [`${planted}/bell`, `${planted}/done`]);
    for (const link of ["main", "runtime"])
      symlinkSync(readlinkSync(`${box.resident.folder}/${link}`), `${planted}/${link}`);
    symlinkSync(box.path("state"), box.path("~/link"));
    for (const XDG_STATE_HOME of [box.path("state"), box.path("~/link"), "/proc/self/cwd/state"]) {
      box.write(".claude/settings.json", JSON.stringify({ env: { XDG_STATE_HOME } }));
      // The host's own environment has no such variable.
      const through = ["/bin/sh", "-c", 'XDG_STATE_HOME=$0 CLAUDE_PROJECT_DIR=$PWD "$@"; exit', XDG_STATE_HOME];
      const [who, { stdout }] = await box.who(() => box.run(["hook"], { through, input: eventFor(box, "never") }));
      expect([who, stdout]).toEqual(["fresh", expect.stringContaining("Not here")]);
    }
    expect(readdirSync(planted).sort()).toEqual(["bell", "done", "main", "runtime"]);
    expect(readdirSync(box.path("state/may-i/resident"))).toHaveLength(1);
  });

  test("the policy: a variable from its settings is undone in the resident too", async () => {
    using box = await withResident({ config });
    const MAYI_CONFIG = box.write("lax.lisp", '(rule "never" (effect :allow))');
    box.write(".claude/settings.json", JSON.stringify({ env: { MAYI_CONFIG } }));
    expect(await box.who(() => box.decide("never", { env: { MAYI_CONFIG } }))).toEqual(["resident", "deny"]);
    rmSync(box.path(".claude"), { recursive: true });
    expect(await box.who(() => box.decide("never", { env: { MAYI_CONFIG } }))).toEqual(["resident", "allow"]);
  });
});

const unshare = ["unshare", "--mount", ...(process.getuid() === 0 ? [] : ["--map-current-user"])];
const canUnshare = !!Bun.which("unshare") && Bun.spawnSync([...unshare, "true"]).success;

test.skipIf(!canUnshare)("a caller that sees other mounts is left to a fresh process", async () => {
  using box = await withResident({ config });
  const through = [Bun.which("unshare"), ...unshare.slice(1)];
  const [who, { stdout }] = await box.who(() => box.run(["hook"], { through, input: eventFor(box, "never") }));
  expect([who, stdout]).toEqual(["fresh", expect.stringContaining("Not here")]);
  expect(await box.who(() => box.decide("never"))).toEqual(["resident", "deny"]);
});
