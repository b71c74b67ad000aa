// Runs commands in a sandbox between the hooks that a host would call, and describes what is on its disk.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { builtInTable } from "../../src/system/install/installation.ts";
import type { Sandbox } from "./sandbox.ts";

export const STORE = "~/.local/state/may-i/undo/v1";

/** The events before and after one shell call, in bypassPermissions. */
export function eventsOf(command: string, more: Record<string, unknown> = {}) {
  const call = {
    tool_input: { command },
    tool_use_id: crypto.randomUUID(),
    permission_mode: "bypassPermissions",
    ...more,
  };
  return { before: call, after: { ...call, hook_event_name: "PostToolUse" } };
}

/** Runs a fixed command of a test's own. Generated lines belong in tests/real, where they are isolated. */
export function inShell(box: Sandbox, command: string): string {
  const env = { ...box.env, PATH: `${box.env.PATH}:/usr/bin:/bin` };
  const { status, stdout, stderr } = spawnSync("/bin/sh", ["-c", command], { cwd: box.project, env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return stdout;
}

/** Runs the command as a host would after a yes. A denial is an error, since no host would run it. */
export function agentRuns(box: Sandbox, command: string, more: Record<string, unknown> = {}): void {
  const { before, after } = eventsOf(command, { permission_mode: "acceptEdits", ...more });
  const reply = box.hook(before)?.hookSpecificOutput;
  if (reply?.permissionDecision === "deny") throw new Error(reply.permissionDecisionReason);
  inShell(box, command);
  box.hook(after);
}

/** Every entry below the folder, with its mode and content. Names are bytes, shown as Latin-1. */
export function treeOf(folder: string, skipped = [".git"]): Record<string, string> {
  const tree: Record<string, string> = {};
  const visit = (path: Buffer, name: string) => {
    const stats = lstatSync(path);
    const mode = (stats.mode & 0o7777).toString(8);
    if (stats.isSymbolicLink()) tree[name] = `link to ${readlinkSync(path, "latin1")}`;
    else if (stats.isFile()) tree[name] = `file ${mode} ${createHash("sha1").update(readFileSync(path)).digest("hex")}`;
    else {
      tree[name] = `folder ${mode}`;
      for (const entry of readdirSync(path, { encoding: "buffer" })) {
        const own = Buffer.from(entry).toString("latin1");
        if (!skipped.includes(own)) visit(Buffer.concat([path, Buffer.from("/"), entry]), `${name}/${own}`);
      }
    }
  };
  visit(Buffer.from(folder), ".");
  return tree;
}

export const undoJson = (box: Sandbox, ...args: string[]) => JSON.parse(box.run(["undo", "--json", ...args]).stdout);

/** A policy that switches every guard off, so that the losses which they would stop can be undone. */
export const withoutGuards = (): string =>
  builtInTable()
    .index.guards.map((name) => `(guard "${name}" :off)`)
    .join("\n");
