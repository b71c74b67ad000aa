// A resident that is dead, stuck, slow or killed in mid-call costs a fresh process, and nothing else.
import { describe, expect, test } from "bun:test";
import { spawn } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { copyPlugin, logOf } from "../../support/hook.ts";
import { locate } from "../../support/path.ts";
import { eventFor, isAlive, nextResident, residentsIn, until, withResident } from "../../support/resident.ts";
import { finished, REPOSITORY, sandbox } from "../../support/sandbox.ts";

const config = '(rule "never" (effect :deny "Not here"))';
const logged = (box, command: string) => logOf(box).filter((record) => record.command === command).length;

/** MAY_I_TEST_SHELL may name one more, such as bash 3.2. */
const SHELLS = [["dash"], ["bash", "--posix"], ["busybox", "sh"]]
  .map(([name, ...args]) => [locate(name), ...args])
  .concat([[process.env.MAY_I_TEST_SHELL, "--posix"]])
  .filter(([program]) => program);

/** Makes the first `git` that may-i starts wait until the file `go` exists. */
function slowGit(box): { hasStarted: () => boolean; release: () => void } {
  const git = `${box.root}/bin/git`;
  const real = realpathSync(git);
  rmSync(git);
  const wait = `until [ -e '${box.root}/go' ] || [ ! -e '${box.root}' ]; do sleep 0.05; done`;
  const script = `#!/bin/sh\nif mkdir '${box.root}/waiting' 2>/dev/null; then ${wait}; fi\nexec '${real}' "$@"\n`;
  chmodSync(box.write(git, script), 0o755);
  return { hasStarted: () => existsSync(`${box.root}/waiting`), release: () => box.write(`${box.root}/go`, "") };
}

describe.each(SHELLS.map((words) => [words]))("under %j", ([shell, ...args]) => {
  async function call(box, command: string, env = {}) {
    const child = spawn(shell, [...args, `${REPOSITORY}/bin/may-i`, "hook"], {
      cwd: box.project,
      env: { ...box.env, ...env },
    });
    const result = finished(child);
    child.stdin.end(eventFor(box, command));
    const { status, stdout, stderr } = await result;
    expect([status, stderr]).toEqual([0, ""]);
    return stdout;
  }

  test("odd text and a large event pass whole, and a killed resident is replaced", async () => {
    using box = await withResident({ config });
    const MAYI_CONFIG = box.write(`~/it's "é" $x \\\n\`.lisp`, '(rule "frob" (effect :deny "Odd  é \\\\n *"))');
    for (const command of ["frob '\x7f\x01 %s \\c é'", `cat > a <<'E'\n${"some text\n".repeat(50_000)}E\nfrob`]) {
      const fresh = await call(box, command, { MAYI_CONFIG, MAYI_RESIDENT: "0" });
      expect(fresh).toContain("Odd");
      expect(await box.who(() => call(box, command, { MAYI_CONFIG }))).toEqual(["resident", fresh]);
    }
    process.kill(box.resident.pid, "SIGKILL");
    expect(await call(box, "never")).toContain("Not here");
    await nextResident(box, box.resident.pid);
    expect(await box.who(() => call(box, "never"))).toEqual(["resident", expect.stringContaining("Not here")]);
    expect([logged(box, "never"), residentsIn(box).length]).toEqual([2, 1]);
  });

  test("a slow call holds up no other, and if it is killed after logging, it is answered and not logged again", async () => {
    using box = await withResident({ config: `${config} (rule "frob" (effect :allow))` });
    const git = slowGit(box);
    // Undo starts git after the decision is logged.
    const slow = call(box, "frob");
    await until(git.hasStarted, "git");
    expect(logged(box, "frob")).toBe(1);
    expect(await call(box, "never")).toContain("Not here");
    process.kill(box.resident.pid, "SIGKILL");
    expect(await slow).toContain('"allow"');
    git.release();
    expect(logged(box, "frob")).toBe(1);
  });
});

test("a stopped resident is killed, and the call is answered", async () => {
  using box = await withResident({ config });
  process.kill(box.resident.pid, "SIGSTOP");
  expect(await box.who(() => box.decide("never"))).toEqual(["fresh", "deny"]);
  expect([isAlive(box.resident.pid), logged(box, "never")]).toEqual([false, 1]);
  await nextResident(box, box.resident.pid);
  expect(await box.who(() => box.decide("never"))).toEqual(["resident", "deny"]);
});

test("so is one that loops in a call", async () => {
  using plugin = sandbox({ git: false });
  const launcher = copyPlugin(plugin.path("copy"));
  const hook = plugin.path("copy/dist/hook.cjs");
  const stuck = `if(process.argv.includes("--be-resident"))Atomics.wait(new Int32Array(new SharedArrayBuffer(4)),0,0);`;
  plugin.write(hook, readFileSync(hook, "utf8").replace(/function preToolUse\(\w+\)\{/, `$&${stuck}`));
  using box = await withResident({ config, launcher });
  expect(await box.who(() => box.decide("never"))).toEqual(["fresh", "deny"]);
  expect([isAlive(box.resident.pid), logged(box, "never")]).toEqual([false, 1]);
});

test("a killed caller's answer reaches no other, and its environment is not left on the disk", async () => {
  using box = await withResident({ config: `${config} (rule "frob" (effect :allow))` });
  const git = slowGit(box);
  const killed = box.start(["hook"], { input: eventFor(box, "frob") });
  await until(git.hasStarted, "git");
  killed.child.kill("SIGKILL");
  git.release();
  expect(await box.decide("never")).toBe("deny");
  await until(() => !isAlive(box.resident.pid), "the resident's end");
  await box.whenFree();
  expect(readdirSync(box.resident.folder)).not.toContain("call");
  expect(await box.decide("never")).toBe("deny");
});

test.each(["node", "bun"] as const)("16 clients on %s, with kills at random, lose and mix nothing", async (runtime) => {
  using box = await withResident({ config, runtime });
  const answered: string[] = [];
  const killed = new Set<number>();
  let isOver = false;

  // A kill while a call is under way is the one that can do harm.
  async function killer(): Promise<void> {
    for (; !isOver; await Bun.sleep(1)) {
      const busy = residentsIn(box).find(({ pid, folder }) => !killed.has(pid) && existsSync(`${folder}/call`));
      if (!busy || Math.random() > 0.1) continue;
      killed.add(busy.pid);
      process.kill(busy.pid, "SIGKILL");
    }
  }

  async function client(name: number): Promise<void> {
    for (let turn = 0; turn < 6 || (killed.size < 4 && turn < 40); turn++) {
      const command = `${turn % 2 ? "ls" : "never"} c${name}t${turn}x`;
      const { status, stdout } = await box.start(["hook"], { input: eventFor(box, command) });
      const { permissionDecision, permissionDecisionReason } = JSON.parse(stdout).hookSpecificOutput;
      expect([status, permissionDecision]).toEqual([0, turn % 2 ? "allow" : "deny"]);
      if (permissionDecision === "deny") expect(permissionDecisionReason).toContain(command);
      answered.push(command);
      await Bun.sleep(Math.random() * 1500);
    }
  }

  const killing = killer();
  await Promise.all(Array.from({ length: 16 }, (_, name) => client(name))).finally(() => {
    isOver = true;
  });
  await killing;
  expect(killed.size).toBeGreaterThanOrEqual(4);
  const commands = logOf(box).map(({ command }) => command);
  expect(commands.sort()).toEqual(answered.sort());
});
