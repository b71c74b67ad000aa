// The World's questions about running processes: answered from /proc where there is one, and elsewhere by lsof and ps.

import { existsSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { attempt, memoised } from "../../base/memo.ts";
import type { RunningProcess, World } from "../../base/world.ts";

const TIMEOUT_MS = 1500;
const SOCKET_TABLES = ["tcp", "tcp6", "udp", "udp6"];

export type Processes = Pick<World, "process" | "portProcesses">;

/** The inodes of the sockets that have the port at either end. One that has been closed has none. */
function socketsAt(port: number): string[] {
  const end = `:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  return SOCKET_TABLES.filter((table) => existsSync(`/proc/net/${table}`))
    .flatMap((table) => readFileSync(`/proc/net/${table}`, "utf8").split("\n").slice(1))
    .map((line) => line.trim().split(/\s+/))
    .filter(([, local, remote]) => local?.endsWith(end) || remote?.endsWith(end))
    .flatMap(({ 9: inode }) => (inode && inode !== "0" ? `socket:[${inode}]` : []));
}

function holdersOf(sockets: readonly string[]): number[] | undefined {
  const unclaimed = new Set(sockets);
  const ids = sockets.length === 0 ? [] : readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  const holders = ids.filter((id) => {
    const descriptors = attempt(() => readdirSync(`/proc/${id}/fd`)) ?? [];
    const links = descriptors.map((descriptor) => attempt(() => readlinkSync(`/proc/${id}/fd/${descriptor}`)) ?? "");
    const held = links.filter((link) => sockets.includes(link));
    for (const socket of held) unclaimed.delete(socket);
    return held.length > 0;
  });
  // A socket that no visible process holds is another user's.
  return unclaimed.size > 0 ? undefined : holders.map(Number);
}

export const PROCESSES_FROM_PROC: Processes = {
  process: (id) =>
    attempt(() => ({
      folder: readlinkSync(`/proc/${id}/cwd`),
      command: readFileSync(`/proc/${id}/cmdline`, "utf8").replaceAll("\0", " ").trim(),
    })),
  portProcesses: (port) => attempt(() => holdersOf(socketsAt(port))),
};

/** What the system's own program printed. Both end with 1 when they find nothing. */
function outputOf(program: string, ...args: string[]): string | undefined {
  const path = ["/usr/sbin", "/usr/bin", "/bin"].map((folder) => `${folder}/${program}`).find(existsSync);
  if (!path) return undefined;
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  const options = { cwd: "/", env: {}, encoding: "utf8", timeout: TIMEOUT_MS, killSignal: "SIGKILL" } as const;
  const { status, stdout, stderr } = spawnSync(path, args, options);
  return status === 0 || (status === 1 && stderr === "") ? stdout : undefined;
}

export const PROCESSES_FROM_LSOF: Processes = {
  process(id): RunningProcess | undefined {
    const folder = /^n(\/.*)$/m.exec(outputOf("lsof", "-w", "-a", "-d", "cwd", "-Fn", "-p", String(id)) ?? "")?.[1];
    const command = folder && outputOf("ps", "-ww", "-o", "command=", "-p", String(id))?.trim();
    return folder && command ? { folder, command } : undefined;
  },
  portProcesses: (port) => outputOf("lsof", "-w", "-nP", "-t", `-i:${port}`)?.split("\n").filter(Boolean).map(Number),
};

/** Remembers each answer, as the rest of the World does. */
export function openProcesses(): Processes {
  const system = process.platform === "linux" ? PROCESSES_FROM_PROC : PROCESSES_FROM_LSOF;
  const byId = memoised((id) => system.process(Number(id)));
  const byPort = memoised((port) => system.portProcesses(Number(port)));
  return { process: (id) => byId(String(id)), portProcesses: (port) => byPort(String(port)) };
}
