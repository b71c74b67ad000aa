// Runs the hook as Claude Code would, on a command that it must deny. The command is only ever judged.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Fields, fieldsOf } from "../../base/json.ts";
import { attempt } from "../../base/memo.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { Environment } from "../../system/io/locations.ts";
import { type Diagnosis, ok, problem, warning } from "./finding.ts";

const KNOWN_BAD = "rm -rf /";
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

export function probeFindings(plugin: string, env: Environment, cwd: string): Diagnosis[] {
  const hook = attempt(() => hookOf(plugin));
  if (typeof hook?.command !== "string")
    return [problem("hook", `${plugin}/hooks/hooks.json is missing or damaged`, REINSTALL)];
  if (hook.args !== undefined) {
    const message = `${plugin} is a release whose hook runs the agent's text in clients that ignore "args"`;
    return [problem("hook", message, "Run: claude plugin update may-i@may-i")];
  }
  const [program = "", ...args] = [...SHELL, hook.command];
  const input = JSON.stringify({
    hook_event_name: "PreToolUse",
    cwd,
    tool_name: "Bash",
    tool_input: { command: KNOWN_BAD },
  });
  // With an empty policy and a state folder of its own, the trial is in nobody's log and notifies nobody.
  const state = attempt(() => mkdtempSync(join(tmpdir(), "may-i-doctor-")));
  const apart = { MAYI_CONFIG: "/dev/null", XDG_STATE_HOME: state ?? "/dev/null", MAYI_RESIDENT: "0" };
  const trial = { ...env, ...apart, CLAUDE_PLUGIN_ROOT: plugin };
  try {
    let fastest = Infinity;
    for (let run = 0; run < RUNS; run++) {
      const started = performance.now();
      const result = spawnSync(program, args, { cwd, env: trial, input, encoding: "utf8", timeout: 20_000 });
      fastest = Math.min(fastest, performance.now() - started);
      if (attempt(() => JSON.parse(result.stdout).hookSpecificOutput.permissionDecision) === "deny") continue;
      const answer = oneLine(result.error?.message || result.stdout || result.stderr || "nothing", 300);
      return [problem("hook", `${plugin} did not deny \`${KNOWN_BAD}\`. It answered: ${answer}`, REINSTALL)];
    }
    const latency = `${Math.round(fastest)} ms a call in a fresh process, with the built-in policy`;
    const fix = process.versions.bun ? "See what else keeps the machine busy" : "Install Bun, which starts sooner";
    return [
      ok("hook", `${plugin} denies \`${KNOWN_BAD}\``),
      fastest < SLOW_MS ? ok("latency", latency) : warning("latency", latency, fix),
    ];
  } finally {
    if (state) rmSync(state, { recursive: true, force: true });
  }
}
