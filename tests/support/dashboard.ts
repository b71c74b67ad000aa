// Starts `may-i dashboard` in a sandbox, and asks it what its page would.
import { once } from "node:events";
import type { Readable } from "node:stream";
import type { RunOptions, Sandbox } from "./sandbox.ts";

export const NOTHING_SEEN = { rows: 0, lanes: 0, reasons: 0, answers: 0, waits: false };

export async function startDashboard(box: Sandbox, options: string[] = [], given: RunOptions = {}) {
  const running = box.start(["dashboard", "--json", ...options], given);
  const failed = running.then(({ stderr }) => Promise.reject(new Error(`The dashboard ended: ${stderr}`)));
  const [line] = await Promise.race([once(running.child.stdout as Readable, "data"), failed]);
  const url: string = JSON.parse(line).url;
  const post = (query: string, input: unknown = {}) =>
    fetch(url + query, { method: "POST", body: JSON.stringify(input) });
  // biome-ignore lint/suspicious/noExplicitAny: the tests say what they expect of it
  const ask = async (query: string, input?: unknown): Promise<any> => (await post(query, input)).json();
  async function end(): Promise<void> {
    running.child.kill();
    await running;
  }
  return { url, running, post, ask, end, [Symbol.asyncDispose]: end };
}

/** Puts a call to the hook, and tells it that the host is prompting. Returns what the host sends once it has run. */
export function promptFor(box: Sandbox, command: string, more = {}): Record<string, unknown> {
  const call = { tool_input: { command }, tool_use_id: crypto.randomUUID(), ...more };
  for (const name of ["PreToolUse", "PermissionRequest"]) box.hook({ ...call, hook_event_name: name });
  return { ...call, hook_event_name: "PostToolUse" };
}
