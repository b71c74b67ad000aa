// A scratch home and project in which end-to-end tests run may-i through its real launcher.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fillPath, type Runtime } from "./path.ts";

export const REPOSITORY = resolve(import.meta.dirname, "../..");

export interface SandboxOptions {
  /** Text by path, as for `write`. Those in the project are in its first commit. */
  files?: Record<string, string>;
  /** The user's policy, `~/.config/may-i/config.lisp`. */
  config?: string;
  /** False leaves the project a plain folder. */
  git?: boolean;
  /** What PATH offers; Node alone unless told. */
  runtime?: Runtime;
  /** Another copy of `bin/may-i` to run. */
  launcher?: string;
  /** True lets hooks start a resident, which ends within a second of the sandbox's removal. */
  resident?: boolean;
}

export interface RunOptions {
  input?: string | Uint8Array;
  /** Laid over the sandbox's environment; `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  /** As for `write`; the project unless told. */
  cwd?: string;
  /** A command that starts the launcher, which is given as its last arguments. */
  through?: string[];
}

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface Evaluation {
  decision: "allow" | "ask" | "deny";
  reason: string;
  source: "guard" | "grant" | "user" | "project" | "default" | "unmatched" | "error";
  trace: unknown;
}

export interface HookReply {
  systemMessage?: string;
  decision?: string;
  reason?: string;
  continue?: boolean;
  stopReason?: string;
  hookSpecificOutput?: {
    hookEventName: string;
    permissionDecision?: string;
    permissionDecisionReason?: string;
    additionalContext?: string;
    suppressOriginalPrompt?: boolean;
    decision?: { behavior: string; message?: string };
  };
}

export type Sandbox = ReturnType<typeof sandbox>;

const GIT_CONFIG = "[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n";

export function sandbox(options: SandboxOptions = {}) {
  const { runtime = "node", launcher = join(REPOSITORY, "bin/may-i") } = options;
  const root = realpathSync(mkdtempSync(join(tmpdir(), "may-i-")));
  const home = join(root, "home");
  const project = join(home, "project");
  const temp = join(root, "tmp");
  const env: Record<string, string> = { PATH: fillPath(join(root, "bin"), runtime), HOME: home, TMPDIR: temp };
  if (!options.resident) env.MAYI_RESIDENT = "0";

  /** A path is absolute, starts with `~/`, or is relative to the project. */
  const path = (file: string) => (file.startsWith("~/") ? join(home, file.slice(2)) : resolve(project, file));

  function write(file: string, text: string | Uint8Array): string {
    mkdirSync(dirname(path(file)), { recursive: true });
    writeFileSync(path(file), text);
    return path(file);
  }

  function git(...args: string[]): string {
    const result = spawnSync("git", args, { cwd: project, env, encoding: "utf8" });
    if (result.status !== 0) throw new Error(`git ${args.join(" ")} failed: ${result.stderr}`);
    return result.stdout.trim();
  }

  const place = (given: RunOptions) => ({ cwd: path(given.cwd ?? "."), env: { ...env, ...given.env } });

  function run(args: string[], given: RunOptions = {}): Result {
    const settings = { ...place(given), input: given.input ?? "", encoding: "utf8", maxBuffer: 2 ** 28 } as const;
    const [program = "", ...words] = [...(given.through ?? []), "/bin/sh", launcher, ...args];
    const { status, stdout, stderr, error } = spawnSync(program, words, settings);
    if (error && status === null) throw error;
    return { status, stdout, stderr };
  }

  /** `run` without waiting. The promise carries the process, for tests that kill it. */
  function start(args: string[], given: RunOptions = {}): Promise<Result> & { child: ChildProcess } {
    const child = spawn("/bin/sh", [launcher, ...args], place(given));
    const result = finished(child);
    child.stdin.end(given.input ?? "");
    return Object.assign(result, { child });
  }

  function evaluate(command: string, ...flags: string[]): Evaluation {
    return JSON.parse(outputOf(run(["eval", "--json", ...flags, command])));
  }

  /** Sends a hook event, PreToolUse for Bash unless told. Silence is `undefined`. */
  function hook(payload: Record<string, unknown>, given: RunOptions = {}): HookReply | undefined {
    const event = payload.hook_event_name ?? "PreToolUse";
    const input = JSON.stringify({
      session_id: "session-1",
      transcript_path: join(home, ".claude/projects/project/session-1.jsonl"),
      cwd: path(given.cwd ?? "."),
      hook_event_name: event,
      ...(event !== "SessionStart" && { permission_mode: "default" }),
      ...("tool_input" in payload && { tool_name: "Bash" }),
      ...(event === "PreToolUse" && { tool_use_id: `toolu_${crypto.randomUUID()}` }),
      ...payload,
    });
    const reply = outputOf(run(["hook"], { ...given, input, env: { CLAUDE_PROJECT_DIR: project, ...given.env } }));
    return reply.trim() ? JSON.parse(reply) : undefined;
  }

  const remove = () => rmSync(root, { recursive: true, force: true, maxRetries: 3 });

  for (const folder of [project, temp]) mkdirSync(folder, { recursive: true });
  write("~/.gitconfig", GIT_CONFIG);
  if (options.config !== undefined) write("~/.config/may-i/config.lisp", options.config);
  for (const [file, text] of Object.entries(options.files ?? {})) write(file, text);
  if (options.git !== false) {
    git("init", "--quiet");
    git("add", "--all");
    git("commit", "--quiet", "--allow-empty", "--message", "Start");
  }

  return {
    root,
    home,
    project,
    temp,
    env,
    path,
    write,
    git,
    run,
    start,
    evaluate,
    hook,
    remove,
    [Symbol.dispose]: remove,
  };
}

/** Collects what a process prints, until it ends. */
export function finished(child: ChildProcess): Promise<Result> {
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  // A process may end without reading its input.
  child.stdin?.on("error", () => {});
  return new Promise((done, fail) => {
    child.on("error", fail).on("close", (status) => done({ status, ...output }));
  });
}

/** What a process printed, provided that it succeeded. */
export function outputOf({ status, stdout, stderr }: Result): string {
  if (status !== 0) throw new Error(`Exited with ${status}:\n${stderr}${stdout}`);
  return stdout;
}

/** One value to a line. A blank line is an error. */
export const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
