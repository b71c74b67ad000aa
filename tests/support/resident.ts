// Starts a sandbox's resident, and tells which process answered a call.
import { chmodSync, existsSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { type RunOptions, type Sandbox, type SandboxOptions, sandbox } from "./sandbox.ts";

export const RESIDENTS = "~/.local/state/may-i/resident";

export async function until<T>(find: () => T, what: string): Promise<NonNullable<T>> {
  for (const end = Date.now() + 30_000; Date.now() < end; await Bun.sleep(20)) {
    const found = find();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** A process that nobody has reaped has ended too. */
export function isAlive(pid: number): boolean {
  const { stdout } = Bun.spawnSync(["ps", "-o", "stat=", "-p", String(pid)]);
  return /^\s*[^Z\s]/.test(stdout.toString());
}

export function residentsIn(box: Sandbox): { folder: string; pid: number }[] {
  const names = existsSync(box.path(RESIDENTS)) ? readdirSync(box.path(RESIDENTS)) : [];
  return names
    .filter((name) => !name.startsWith("."))
    .map((name) => ({ folder: box.path(`${RESIDENTS}/${name}`), pid: Number(name.split(".")[1]) }));
}

export const nextResident = (box: Sandbox, after?: number) =>
  until(() => residentsIn(box).find(({ pid }) => pid !== after), "a resident");

export const eventFor = (box: Sandbox, command: string, more: Record<string, unknown> = {}) =>
  JSON.stringify({
    hook_event_name: "PreToolUse",
    session_id: "session-1",
    tool_use_id: `toolu_${crypto.randomUUID()}`,
    cwd: box.project,
    permission_mode: "default",
    tool_name: "Bash",
    tool_input: { command },
    ...more,
  });

/** A sandbox whose resident is running. Its runtime is a wrapper that counts the fresh processes. */
export async function withResident(options: SandboxOptions = {}) {
  const box = sandbox({ ...options, resident: true });
  const runtime = `${box.root}/bin/${options.runtime === "bun" ? "bun" : "node"}`;
  const real = realpathSync(runtime);
  rmSync(runtime);
  chmodSync(box.write(runtime, `#!/bin/sh\nprintf . >> '${box.root}/starts'\nexec '${real}' "$@"\n`), 0o755);
  const starts = () => readFileSync(`${box.root}/starts`).length;
  box.hook({ hook_event_name: "SessionStart" });
  const resident = await nextResident(box);

  /** The resident takes a moment to notice that the last caller has left. */
  const whenFree = () => until(() => residentsIn(box).every(({ folder }) => !existsSync(`${folder}/call`)), "a turn");

  /** What `action` returns, after who answered: "resident" or "fresh". */
  async function who<T>(action: () => T): Promise<[string, Awaited<T>]> {
    await whenFree();
    const before = starts();
    const result = await action();
    return [starts() === before ? "resident" : "fresh", result];
  }

  /** The decision on a command, or "silent". It does not block, so that a test can act meanwhile. */
  async function decide(command: string, given: RunOptions = {}): Promise<string> {
    const env = { CLAUDE_PROJECT_DIR: box.project, ...given.env };
    const { status, stdout, stderr } = await box.start(["hook"], { input: eventFor(box, command), ...given, env });
    if (status !== 0 || stderr) throw new Error(`The hook exited with ${status}: ${stderr}`);
    return stdout ? JSON.parse(stdout).hookSpecificOutput.permissionDecision : "silent";
  }

  return { ...box, resident, starts, whenFree, who, decide };
}
