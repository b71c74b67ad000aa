// Kills, a full disk and many agents at once must not corrupt undo's store, fail a call or change a verdict.

import { expect, test } from "bun:test";
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { finished, REPOSITORY, type Sandbox, sandbox } from "../../support/sandbox.ts";
import { eventsOf, STORE, treeOf, undoJson } from "../../support/undo.ts";
import { testWith } from "../support/isolate.ts";

const payloadOf = (box: Sandbox, event: Record<string, unknown>) =>
  JSON.stringify({ hook_event_name: "PreToolUse", session_id: "s", cwd: box.project, tool_name: "Bash", ...event });

/** The files in the store that are not what their names say. Drafts do not count, since nothing reads them. */
function damageIn(store: string): string[] {
  const namesIn = (folder: string) =>
    (existsSync(`${store}/${folder}`) ? readdirSync(`${store}/${folder}`) : [])
      .filter((name) => !name.endsWith(".tmp"))
      .map((name) => `${folder}/${name}`);
  const isWhole = (name: string) => {
    const bytes = readFileSync(`${store}/${name}`);
    return name.endsWith(".json")
      ? JSON.parse(bytes.toString()).v === 1
      : name.endsWith(createHash("sha256").update(bytes).digest("hex"));
  };
  return ["objects", "open", "calls", "known"].flatMap(namesIn).filter((name) => !isWhole(name));
}

/** Runs may-i, and kills it with all that it started after so long. Returns how long it ran, and whether it was killed. */
async function killedAfter(box: Sandbox, ms: number, args: string[], input = "") {
  const started = performance.now();
  const env = { ...box.env, MAYI_RESIDENT: "0" };
  const child = spawn("/bin/sh", [`${REPOSITORY}/bin/may-i`, ...args], { cwd: box.project, env, detached: true });
  const result = finished(child);
  child.stdin.end(input);
  const timer = setTimeout(() => child.exitCode === null && process.kill(-(child.pid as number), "SIGKILL"), ms);
  const { status } = await result;
  clearTimeout(timer);
  return { ms: performance.now() - started, isKilled: status === null };
}

test("a kill at any moment of saving, noting or restoring loses nothing", async () => {
  using box = sandbox({ config: "(undo (max-call-ms 5000))" });
  const usual: Record<string, number> = {};
  let kills = 0;
  // The first round is never killed, and gives the times that the others are cut to a share of.
  for (const [round, share] of [
    Infinity,
    ...fc.sample(fc.integer({ min: 20, max: 95 }), { numRuns: 12, seed: 1, unbiased: true }),
  ].entries()) {
    const interrupt = async (stage: string, args: string[], input?: string) => {
      const { ms, isKilled } = await killedAfter(
        box,
        round === 0 ? 60_000 : ((usual[stage] ?? 0) * share) / 100,
        args,
        input,
      );
      usual[stage] ??= ms;
      kills += Number(isKilled);
      expect(damageIn(box.path(STORE))).toEqual([]);
    };
    for (let n = 0; n < 150; n++) box.write(`work/${n}.txt`, `${round} ${n}\n`.repeat(n * 200));
    const tree = treeOf(box.project);
    await interrupt("saving", ["hook"], payloadOf(box, eventsOf("frob").before));
    expect(treeOf(box.project)).toEqual(tree);

    const { before, after } = eventsOf("frob", { session_id: "s" });
    expect(box.hook(before)).toBeUndefined();
    rmSync(box.path("work"), { recursive: true });
    await interrupt("noting", ["hook"], payloadOf(box, after));
    const { id } = undoJson(box, "--dry-run").call;
    await interrupt("restoring", ["undo", "--yes", id]);
    expect(box.run(["undo", "--yes", id])).toMatchObject({ status: 0, stderr: "" });
    for (const name of readdirSync(box.path("work")).filter((own) => own.startsWith(".may-i-")))
      rmSync(box.path(`work/${name}`));
    expect(treeOf(box.project)).toEqual(tree);
  }
  expect(kills).toBeGreaterThan(5);
}, 600_000);

testWith("unshare", "mount")("a full disk changes no verdict, and saving goes on once there is room", async () => {
  using box = sandbox({ config: "(undo (min-free-mb 0))", files: { "a.txt": "a\n" } });
  mkdirSync(box.path("~/disk"));
  // The small disk exists only for this process, through whose root the test reaches it.
  const mount = 'mount -t tmpfs -o size=8m none "$0" && echo ready && exec cat';
  const holder = spawn("unshare", ["--map-root-user", "--mount", "sh", "-c", mount, box.path("~/disk")]);
  try {
    await once(holder.stdout, "data");
    const disk = `/proc/${holder.pid}/root${box.path("~/disk")}`;
    const given = { env: { XDG_STATE_HOME: disk, MAYI_RESIDENT: "0" } };
    const lose = (file: string) => {
      const { before, after } = eventsOf(`rm ${file}`);
      const decision = box.hook(before, given)?.hookSpecificOutput?.permissionDecision;
      rmSync(box.path(file));
      expect(box.hook(after, given)).toBeUndefined();
      return decision;
    };
    for (const file of ["first", "second", "third", "fourth"]) box.write(file, `${file}\n`.repeat(20_000));
    box.git("add", ".");
    box.git("commit", "-qm", "More");
    expect(lose("first")).toBe("allow");

    expect(() => writeFileSync(`${disk}/filler`, new Uint8Array(8 * 2 ** 20))).toThrow("ENOSPC");
    expect(lose("second")).toBe("allow");
    expect(box.run(["undo"], given).stderr).toContain("ENOSPC");
    expect(existsSync(box.path("first"))).toBe(false);
    expect(damageIn(`${disk}/may-i/undo/v1`)).toEqual([]);

    rmSync(`${disk}/filler`);
    expect(lose("third")).toBe("allow");
    for (const _ of ["third", "first"]) expect(box.run(["undo"], given).status).toBe(0);
    expect(box.git("status", "--short")).toBe("D second");
  } finally {
    holder.kill();
  }
});

test("eight agents at once each get their files back", async () => {
  using box = sandbox({ config: "(undo (max-call-ms 5000))" });
  const hook = (event: Record<string, unknown>) => box.start(["hook"], { input: payloadOf(box, event) });
  const agents = Array.from({ length: 8 }, (_, agent) => `agent-${agent}`);
  for (const agent of agents) {
    for (let n = 0; n < 30; n++) box.write(`${agent}/${n % 3}/${n}.txt`, n % 2 ? `shared ${n}\n` : `${agent} ${n}\n`);
  }
  box.git("add", ".");
  box.git("commit", "-qm", "More");
  const tree = treeOf(box.project);
  await Promise.all(
    agents.map(async (agent_id) => {
      for (const part of [0, 1, 2]) {
        const { before, after } = eventsOf(`rm -r ${agent_id}/${part}`, { agent_id });
        expect((await hook(before)).stdout).toContain('"permissionDecision":"allow"');
        rmSync(box.path(`${agent_id}/${part}`), { recursive: true });
        expect(await hook(after)).toEqual({ status: 0, stdout: "", stderr: "" });
      }
    }),
  );
  const { calls } = undoJson(box, "--list");
  expect(calls.map(({ deleted }) => deleted.length)).toEqual(Array(24).fill(10));
  const results = await Promise.all(calls.map(({ id }) => box.start(["undo", id])));
  expect(results.filter(({ status }) => status !== 0)).toEqual([]);
  expect([treeOf(box.project), damageIn(box.path(STORE))]).toEqual([tree, []]);
}, 300_000);
