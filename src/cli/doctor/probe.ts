// Runs the hook as a host would, on a command that it must deny. The command is only ever judged.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Fields, fieldsOf } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Environment } from "../../system/io/locations.ts";
import { type Diagnosis, ok, problem, warning } from "./finding.ts";

export const KNOWN_BAD = "rm -rf /";
const RUNS = 4;
const SLOW_MS = 250;
const REINSTALL = "Install may-i again";

export function runtimeFinding(): Diagnosis {
  const { bun, node } = process.versions;
  if (bun) return ok("runtime", `Bun ${bun}, ${process.execPath}`);
  const found = `Node ${node}, ${process.execPath}`;
  return Number.parseInt(node, 10) >= 20 ? ok("runtime", found) : problem("runtime", found, "Install Node 20 or later");
}

const SHELL = process.platform === "win32" ? ["powershell", "-NoProfile", "-Command"] : ["/bin/sh", "-c"];

const hookOf = (plugin: string): Fields =>
  fieldsOf(JSON.parse(readFileSync(`${plugin}/hooks/hooks.json`, "utf8")).hooks.PreToolUse[0].hooks[0]);

interface Trial {
  /** The hook's line. */
  readonly command: string;
  readonly payload: Fields;
  denies(reply: Fields): boolean;
  readonly runs: number;
}

export const usualDenial = (reply: Fields): boolean => fieldsOf(reply.hookSpecificOutput).permissionDecision === "deny";

/** `answer` is what came in place of a denial, if anything else did. */
export function tryHook(trial: Trial, given: Environment, cwd: string): { answer?: string; fastestMs: number } {
  const [program = "", ...args] = [...SHELL, trial.command];
  const input = JSON.stringify({ ...trial.payload, cwd });
  // With an empty policy and a state folder of its own, the trial is in nobody's log and notifies nobody.
  const state = attempt(() => mkdtempSync(join(tmpdir(), "may-i-doctor-")));
  const env = { ...given, MAYI_CONFIG: "/dev/null", MAYI_RESIDENT: "0", XDG_STATE_HOME: state ?? "/dev/null" };
  try {
    let fastestMs = Infinity;
    for (let run = 0; run < trial.runs; run++) {
      const started = performance.now();
      const { error, stdout, stderr } = spawnSync(program, args, {
        cwd,
        env,
        input,
        encoding: "utf8",
        timeout: 20_000,
      });
      fastestMs = Math.min(fastestMs, performance.now() - started);
      if (!attempt(() => trial.denies(JSON.parse(stdout))))
        return { answer: oneLine(error?.message || stdout || stderr || "nothing", 300), fastestMs };
    }
    return { fastestMs };
  } finally {
    if (state) rmSync(state, { recursive: true, force: true });
  }
}

export function probeFindings(plugin: string, env: Environment, cwd: string): Diagnosis[] {
  const hook = attempt(() => hookOf(plugin));
  if (typeof hook?.command !== "string")
    return [problem("hook", `${plugin}/hooks/hooks.json is missing or damaged`, REINSTALL)];
  if (hook.args !== undefined) {
    const message = `${plugin} is a release whose hook runs the agent's text in clients that ignore "args"`;
    return [problem("hook", message, "Run: claude plugin update may-i@may-i")];
  }
  const payload = { hook_event_name: "PreToolUse", tool_name: "Bash", tool_input: { command: KNOWN_BAD } };
  const trial = { command: hook.command, payload, denies: usualDenial, runs: RUNS };
  const { answer, fastestMs } = tryHook(trial, { ...env, CLAUDE_PLUGIN_ROOT: plugin }, cwd);
  if (answer !== undefined)
    return [problem("hook", `${plugin} did not deny \`${KNOWN_BAD}\`. It answered: ${answer}`, REINSTALL)];
  const latency = `${Math.round(fastestMs)} ms a call in a fresh process, with the built-in policy`;
  const fix = process.versions.bun ? "See what else keeps the machine busy" : "Install Bun, which starts sooner";
  return [
    ok("hook", `${plugin} denies \`${KNOWN_BAD}\``),
    fastestMs < SLOW_MS ? ok("latency", latency) : warning("latency", latency, fix),
  ];
}
