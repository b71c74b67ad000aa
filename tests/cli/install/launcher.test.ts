// Which runtime the launcher starts, and what it does about one that does not start may-i.
import { describe, expect, test } from "bun:test";
import { chmodSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { answerTo, decisionOn, hasSystemRuntime } from "../../support/hook.ts";
import { NODE } from "../../support/path.ts";
import { outputOf, sandbox } from "../../support/sandbox.ts";

const config = '(rule "never" (effect :deny "Not here"))';

/** A runtime that leaves a mark, and then does as the script says. */
function stub(box, file, script = "") {
  chmodSync(box.write(file, `#!/bin/sh\n: > '${box.root}/started'\n${script}\n`), 0o755);
  return () => existsSync(`${box.root}/started`);
}
const onPath = (box, folder, more = {}) => ({ env: { PATH: `${folder}:${box.env.PATH}`, ...more } });

describe("a runtime in the project is never started", () => {
  test.each([
    ["an absolute PATH entry", (box) => onPath(box, box.path("bin"))],
    ["a relative one", (box) => onPath(box, "bin")],
    ["one with dots", (box) => onPath(box, `${box.temp}/../home//project/./bin`)],
    ["one through /proc", (box) => onPath(box, "/proc/self/cwd/bin")],
    ["BUN_INSTALL", (box) => ({ env: { BUN_INSTALL: box.project, MAYI_RUNTIME: "bun" } })],
    [
      "a link that leads into it",
      (box) => {
        symlinkSync(box.path("bin"), box.path("~/tools"));
        return onPath(box, box.path("~/tools"));
      },
    ],
    [
      "a host that was started in a subfolder",
      (box) => {
        mkdirSync(box.path("web"));
        return { cwd: "web", ...onPath(box, box.path("bin"), { CLAUDE_PROJECT_DIR: box.path("web") }) };
      },
    ],
  ])("by %s", (_, arrange) => {
    using box = sandbox({ config });
    const started = stub(box, "bin/bun");
    const given = arrange(box);
    expect(decisionOn(box, "may-i trust", given)).toBe("ask");
    box.run(["eval", "ls"], given);
    expect(started()).toBe(false);
  });

  test("nor one that a link in the project leads to", () => {
    using box = sandbox({ config });
    const started = stub(box, "~/elsewhere/bun");
    symlinkSync(box.path("~/elsewhere"), box.path("bin"));
    expect(decisionOn(box, "never", onPath(box, box.path("bin")))).toBe("deny");
    expect(started()).toBe(false);
  });

  test("nor where the project's settings make it the home directory", () => {
    using box = sandbox({ config });
    const started = stub(box, "bin/bun");
    box.write(".claude/settings.json", JSON.stringify({ env: { HOME: box.project } }));
    const through = ["/bin/sh", "-c", 'HOME=$0 PATH=$0/bin:$PATH CLAUDE_PROJECT_DIR=$0 "$@"; exit', box.project];
    expect(answerTo(box, "never", { through, env: { CLAUDE_PROJECT_DIR: undefined } })).toContain("Not here");
    expect(started()).toBe(false);
  });

  test("but the home directory is no project, even as a repository", () => {
    using box = sandbox({ config, runtime: "none", git: false });
    for (const folder of ["~/bin", "~/.git"]) mkdirSync(box.path(folder));
    symlinkSync(NODE, box.path("~/bin/node"));
    for (const CLAUDE_PROJECT_DIR of [box.home, box.project])
      expect(answerTo(box, "never", onPath(box, box.path("~/bin"), { CLAUDE_PROJECT_DIR }))).toContain("Not here");
  });
});

describe("a runtime that does not start may-i", () => {
  test.each(["", "exit 1", "exit 2", "echo 'Install me first'", 'echo "$@"'])("gives way to the next: %j", (script) => {
    using box = sandbox({ config });
    const started = stub(box, "~/stubs/bun", script);
    const given = onPath(box, box.path("~/stubs"));
    expect(answerTo(box, "never 'é  \\n'", given)).toStartWith("deny: may-i stopped `never 'é  \\n'`: Not here.");
    expect(JSON.parse(outputOf(box.run(["eval", "--json", "never"], given)))).toMatchObject({
      decision: "deny",
      source: "user",
    });
    expect(started()).toBe(true);
  });

  test("that has taken the event refuses the call, and is named", () => {
    using box = sandbox({ config });
    stub(box, "~/stubs/bun", "cat > /dev/null");
    expect(answerTo(box, "ls", onPath(box, box.path("~/stubs")))).toMatch(/^deny: .*stubs\/bun ended without starting/);
  });

  test.skipIf(hasSystemRuntime)("is named if there is no other, in a denial where an ask could be lost", () => {
    using box = sandbox({ config, runtime: "none" });
    stub(box, "~/stubs/node");
    const given = onPath(box, box.path("~/stubs"));
    const bypassing = (call) => decisionOn(box, { permission_mode: "bypassPermissions", ...call }, given);
    expect(answerTo(box, "ls", given)).toMatch(/^ask: .*stubs\/node ended without starting may-i/);
    expect(bypassing({ tool_input: { command: "ls" } })).toBe("deny");
    expect(bypassing({ tool_name: "Read", tool_input: { file_path: "a" } })).toBe("ask");
    expect(box.hook({ hook_event_name: "SessionStart" }, given)?.systemMessage).toContain("stubs/node");
    for (const event of [{ hook_event_name: "BeforeTool" }, { hook_event_name: "PreToolUse", turn_id: "1" }]) {
      const result = box.run(["hook"], { ...given, input: JSON.stringify(event) });
      expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining("stubs/node") });
    }
    expect(box.run(["doctor"], given)).toMatchObject({ status: 127, stderr: expect.stringContaining("stubs/node") });
  });

  test("a wrapper that prints before it starts Node spoils no reply", () => {
    using box = sandbox({ config });
    stub(box, "~/wrappers/node", `printf 'Now using Node... '; exec '${NODE}' "$@"`);
    expect(answerTo(box, "never", onPath(box, box.path("~/wrappers")))).toContain("Not here");
  });
});
