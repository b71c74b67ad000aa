import { expect } from "bun:test";
import { readFileSync } from "node:fs";
import { outputOf, REPOSITORY, sandbox } from "../support/sandbox.ts";
import { runIsolated, testWith } from "./support/isolate.ts";

const test = testWith("sh", "find");

test("an isolated program is unprivileged, and can write in its scratch folder", async () => {
  using box = sandbox();
  outputOf(await runIsolated(box, ["sh", "-c", "id -u >uid.txt"]));
  expect(Number(readFileSync(box.path("uid.txt"), "utf8"))).toBeGreaterThan(0);
  expect(box.git("status", "--short")).toBe("?? uid.txt");
});

test("it has no other writable mount, no route to a network, and no view of the checkout", async () => {
  using box = sandbox();
  const shell = async (line: string) => outputOf(await runIsolated(box, ["sh", "-c", line, "sh", REPOSITORY])).trim();
  const writable = await shell(`awk '$4 ~ /^rw/ && $2 !~ /^.(dev.|proc)/ { print $2 }' /proc/self/mounts`);
  expect(writable).toBe(box.root);
  expect(await shell("tail -n +2 /proc/net/route")).toBe("");
  expect(await shell('[ -e "$1/package.json" ] || echo hidden')).toBe("hidden");
});

test("Node and Bun run in it, and a program that hangs is ended", async () => {
  using box = sandbox();
  for (const runtime of ["node", "bun"]) expect(outputOf(await runIsolated(box, [runtime, "-p", "'ok'"]))).toBe("ok\n");
  expect((await runIsolated(box, ["sleep", "100"], { timeoutMs: 100 })).status).toBeNull();
});
