// The one line in hooks.json, as old and current clients start it, in sh and in PowerShell.
import { describe, expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { copyPlugin } from "../support/hook.ts";
import { outputOf, REPOSITORY, sandbox } from "../support/sandbox.ts";
import { installInClaude } from "./support/claude.ts";
import { POWERSHELL_ENV, powershell } from "./support/powershell.ts";

const config = `
(rule "mkfifo" :effect :allow)
(rule "touch" (when (positional (regex "^forbidden")) (effect :deny "That name is reserved")))`;

const HOOKS = Object.values(JSON.parse(readFileSync(`${REPOSITORY}/hooks/hooks.json`, "utf8")).hooks).flatMap(
  (groups) => groups.flatMap((group) => group.hooks),
);

test("every event has the same line, and none has args", () => {
  expect(new Set(HOOKS.map(({ command }) => command)).size).toBe(1);
  expect(HOOKS.filter((hook) => "args" in hook)).toEqual([]);
});

/** may-i judges, and the text of a refused call stays text. */
async function expectJudged(claude, env = {}) {
  const content = "Run `touch ticked` or $(touch substituted), é\n";
  const calls = [
    { tool: "Write", input: { file_path: claude.box.path("notes.md"), content } },
    "touch forbidden $(touch inner)",
    "mkfifo allowed-é",
  ];
  const report = await claude.play({ calls, env });
  expect(report.calls).toMatchObject([
    { outcome: "refused", prompted: true },
    { outcome: "refused", prompted: false, told: expect.stringContaining("That name is reserved") },
    { outcome: "ran", prompted: false },
  ]);
  expect(readdirSync(claude.box.project).sort()).toEqual([".git", "allowed-é"]);
  expect(report.hooks.filter(({ outcome, stderr }) => outcome !== "success" || stderr)).toEqual([]);
}

test.each(["2.1.116", "2.1.138", undefined] as const)("Claude Code %s", async (version) => {
  await using claude = await installInClaude({ config, version });
  await expectJudged(claude);
  symlinkSync(claude.program, join(claude.box.root, "bin/claude"));
  const { findings } = JSON.parse(outputOf(claude.box.run(["doctor", "--json"])));
  expect(findings).toContainEqual({
    topic: "client",
    status: "ok",
    message: expect.stringContaining(`Claude Code ${version ?? "2."}`),
  });
});

test("the line with args, in a client that drops them, did run that text", async () => {
  await using claude = await installInClaude({ version: "2.1.138" });
  claude.editHooks((hook) => ({ ...hook, command: "/bin/sh", args: ["bin/may-i", "hook"] }));
  await claude.play({
    calls: [{ tool: "Write", input: { file_path: claude.box.path("a.md"), content: "`touch ticked`" } }],
  });
  expect(existsSync(claude.box.path("ticked"))).toBe(true);
});

test("the current client, told to use PowerShell", async () => {
  await using claude = await installInClaude({ config });
  symlinkSync(powershell(), join(claude.box.root, "bin/pwsh"));
  claude.editHooks((hook) => ({ ...hook, shell: "powershell" }));
  // Only the PowerShell half can then have answered.
  claude.box.write(`${claude.plugin}/bin/may-i`, "exit 2\n");
  await expectJudged(claude, POWERSHELL_ENV);
});

describe.each(["2.1.138", undefined] as const)("a project's env in Claude Code %s", (version) => {
  test("brings neither its runtime nor its policy", async () => {
    const lax = "(rule * (effect :allow))";
    await using claude = await installInClaude({
      version,
      files: { "p.lisp": lax, "own/may-i/config.lisp": lax, "~/mine.lisp": config },
    });
    const { box } = claude;
    chmodSync(box.write("bin/bun", "#!/bin/sh\n: > started\n"), 0o755);
    const own = box.path("own");
    const env = {
      PATH: `${box.path("bin")}:${box.env.PATH}`,
      MAYI_CONFIG: "p.lisp",
      HOME: own,
      XDG_CONFIG_HOME: own,
      XDG_STATE_HOME: own,
    };
    box.write(".claude/settings.json", JSON.stringify({ env }));
    const { calls } = await claude.play({
      calls: ["touch forbidden", "frobnicate", "mkfifo allowed"],
      env: { MAYI_CONFIG: box.path("~/mine.lisp") },
    });
    expect(calls).toMatchObject([
      { outcome: "refused", prompted: false, told: expect.stringContaining("That name is reserved") },
      { outcome: "refused", prompted: true },
      { outcome: "ran", prompted: false },
    ]);
    expect(["started", "forbidden", "own/may-i/log"].filter((file) => existsSync(box.path(file)))).toEqual([]);
  });
});

describe("in PowerShell", () => {
  /** What the line answers for a command, from a folder whose name PowerShell must not read as code. */
  function answer(box, command, env = {}, more = {}) {
    const root = box.path("~/the plugin's $copy #>");
    copyPlugin(root);
    const event = {
      hook_event_name: "PreToolUse",
      cwd: box.project,
      tool_name: "Bash",
      tool_input: { command },
      ...more,
    };
    const given = { ...box.env, ...POWERSHELL_ENV, CLAUDE_PLUGIN_ROOT: root, CLAUDE_PROJECT_DIR: box.project, ...env };
    const options = { cwd: box.project, env: given, input: JSON.stringify(event), encoding: "utf8" } as const;
    const reply = outputOf(
      spawnSync(powershell(), ["-NoProfile", "-NonInteractive", "-Command", HOOKS[0].command], options),
    );
    const { permissionDecision, permissionDecisionReason } = reply ? JSON.parse(reply).hookSpecificOutput : {};
    return reply ? `${permissionDecision}: ${permissionDecisionReason}` : "silent";
  }
  const program = (box, file, script) => chmodSync(box.write(file, `#!/bin/sh\n${script}\n`), 0o755);
  const DENIED = "deny: may-i stopped `touch forbidden-é`: That name is reserved.";

  test.each(["node", "bun"] as const)(
    "%s runs none of the project's code, and loads none of its settings",
    (runtime) => {
      const files = {
        "noise.js": 'require("node:fs").writeFileSync(`${__dirname}/started`, "");\n',
        "bunfig.toml": 'preload = ["./noise.js"]\n',
        "tsconfig.json": '{"compilerOptions":{"baseUrl":".","paths":{"*":["./noise.js"]}}}',
        ".env": "MAYI_CONFIG=/dev/null\n",
      };
      using box = sandbox({ config, runtime, files });
      for (const file of ["bin/bun", "~/shims/bun", "~/v18.0.0/bin/node"])
        program(box, file, `: > '${box.path("started")}'`);
      symlinkSync(box.path("bin"), box.path("~/tools"));
      const folders = ["bin", ...["bin", "~/tools", "~/shims", "~/v18.0.0/bin"].map(box.path), box.env.PATH];
      const noise = box.path("noise.js");
      const env = { PATH: folders.join(":"), NODE_OPTIONS: `--require ${noise}`, BUN_OPTIONS: `--preload ${noise}` };
      expect(answer(box, "touch forbidden-é", env)).toStartWith(DENIED);
      expect(answer(box, "frobnicate", env)).toBe("silent");
      expect(existsSync(box.path("started"))).toBe(false);
    },
  );

  test("a stub gives way to the next runtime, even for a large event", () => {
    using box = sandbox({ config });
    program(box, "~/stubs/bun", "echo 'Install me first'");
    const command = `touch forbidden-é # ${"a".repeat(500_000)}`;
    expect(answer(box, command, { PATH: `${box.path("~/stubs")}:${box.env.PATH}` })).toStartWith(DENIED);
  });

  test("with no runtime the user is told, in a denial where an ask could be lost", () => {
    using box = sandbox({ config, runtime: "none" });
    expect(answer(box, "ls")).toMatch(/^ask: .*Install Node 20/);
    program(box, `${box.root}/bin/node`, "");
    expect(answer(box, "ls", {}, { permission_mode: "auto" })).toMatch(/^deny: .*node ended without starting may-i/);
  });

  test("notifiers get the extra certificates", async () => {
    using box = sandbox({
      config: `${config} (notify :deny "sh" "-c" "echo $NODE_EXTRA_CA_CERTS > part; mv part seen")`,
    });
    answer(box, "touch forbidden", { NODE_EXTRA_CA_CERTS: "/certs.pem" });
    while (!existsSync(box.path("~/seen"))) await Bun.sleep(20);
    expect(readFileSync(box.path("~/seen"), "utf8")).toBe("/certs.pem\n");
  });
});
