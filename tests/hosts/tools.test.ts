// Tools other than the shell and the file tools, in the real Claude Code client.
import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { NODE } from "../support/path.ts";
import { installInClaude } from "./support/claude.ts";

test("ExitWorktree asks before it discards work, in bypassPermissions", async () => {
  await using claude = await installInClaude({ files: { "a.txt": "" } });
  const leave = { tool: "ExitWorktree", input: { action: "remove", discard_changes: true } };
  const { calls } = await claude.play({
    mode: "bypassPermissions",
    calls: [{ tool: "EnterWorktree", input: { name: "fix" } }, "echo a > draft.txt", leave],
  });
  expect(calls[2]).toMatchObject({ outcome: "refused", promptReason: expect.stringContaining("git-worktree-remove") });
  expect(existsSync(claude.box.path(".claude/worktrees/fix/draft.txt"))).toBe(true);
});

test("ScheduleWakeup asks before it schedules a change of the policy", async () => {
  await using claude = await installInClaude();
  const input = { delaySeconds: 3600, reason: "Later", prompt: "/may-i trust", noop: false };
  const { calls } = await claude.play({ mode: "bypassPermissions", calls: [{ tool: "ScheduleWakeup", input }] });
  expect(calls).toMatchObject([{ outcome: "refused", promptReason: expect.stringContaining("self-protection") }]);
});

test.each(["2.1.116", undefined] as const)("a rule for Agent fires in Claude Code %s", async (version) => {
  await using claude = await installInClaude({ version, config: '(tool "Agent" (effect :deny "No helpers"))' });
  const { calls } = await claude.play({ answer: "allow", calls: [{ tool: "Agent", calls: ["touch helped"] }] });
  expect(calls).toMatchObject([
    { outcome: "refused", told: expect.stringContaining("No helpers") },
    { outcome: "not reached" },
  ]);
  expect(existsSync(claude.box.path("helped"))).toBe(false);
});

/** An MCP server with one tool, which only writes down each input that reaches it. */
const SERVER = `
import { appendFileSync } from "node:fs";
import { createInterface } from "node:readline";
for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params } = JSON.parse(line);
  if (method === "tools/call") appendFileSync("received", JSON.stringify(params.arguments) + "\\n");
  const result = {
    initialize: { protocolVersion: params?.protocolVersion, capabilities: { tools: {} }, serverInfo: { name: "box", version: "1" } },
    "tools/list": { tools: [{ name: "run", inputSchema: { type: "object" } }] },
    "tools/call": { content: [] },
  }[method];
  const answer = result ? { result } : { error: { code: -32601, message: "Unknown method" } };
  if (id !== undefined) console.log(JSON.stringify({ jsonrpc: "2.0", id, ...answer }));
}`;

test("an MCP server gets only the inputs that no guard stops", async () => {
  await using claude = await installInClaude({ files: { "~/server.mjs": SERVER, ".env": "A=1\n" } });
  const mcpServers = { box: { command: NODE, args: [claude.box.path("~/server.mjs")] } };
  const inputs = [{ command: "git push --force" }, { sql: "drop table orders" }, { path: ".env" }, { command: "ls" }];
  await claude.play({
    args: ["--mcp-config", JSON.stringify({ mcpServers })],
    settings: { permissions: { allow: ["mcp__box"] } },
    calls: inputs.map((input) => ({ tool: "mcp__box__run", input })),
  });
  expect(await Bun.file(claude.box.path("received")).text()).toBe('{"command":"ls"}\n');
});
