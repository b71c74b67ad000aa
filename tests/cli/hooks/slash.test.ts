// `/may-i` through the hook, what may-i says when a session starts and a turn ends, and the skill's examples.
import { describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { decisionOn, expansion, slash } from "../../support/hook.ts";
import { outputOf, REPOSITORY, type Sandbox, sandbox } from "../../support/sandbox.ts";

const DENY = '\n(rule "frob" (when (positional "wipe") (effect :deny "It wipes")))';

const stop = (box: Sandbox, more = {}) => box.hook({ hook_event_name: "Stop", ...more });

function prompt(box: Sandbox, command: string, isApproved = true): void {
  const call = { tool_input: { command }, tool_use_id: crypto.randomUUID() };
  for (const name of ["PreToolUse", "PermissionRequest", ...(isApproved ? ["PostToolUse"] : [])])
    box.hook({ ...call, hook_event_name: name });
}

describe("/may-i", () => {
  test("starts a model turn only for why, an allow that frees a call, and an undo that restores", () => {
    using box = sandbox({ config: DENY });
    const isSent = (words: string) => expansion(box, words)?.decision !== "block";
    prompt(box, "frob approved");
    prompt(box, "frob declined", false);
    box.hook({ tool_input: { command: "frob wipe" } });
    const quiet = ["alow", "why --help", "allow frob approved", "allow frob wipe", "undo"];
    expect(quiet.filter(isSent)).toEqual([]);
    expect(["why", "allow frob declined", "allow --once frob wipe"].map(isSent)).toEqual([true, true, true]);

    const call = { tool_input: { command: "rm notes.txt" }, tool_use_id: "call-1" };
    const notes = box.write("notes.txt", "Buy milk");
    box.hook(call);
    rmSync(notes);
    box.hook({ ...call, hook_event_name: "PostToolUse" });
    expect(["undo --list", "undo"].map(isSent)).toEqual([false, true]);
  });

  test("alone shows the status and the verbs, to the user only", () => {
    using box = sandbox();
    expect(expansion(box, "")).toEqual({
      decision: "block",
      reason: expect.stringMatching(/^may-i \d.*\/may-i why.*\/may-i allow/s),
      hookSpecificOutput: { hookEventName: "UserPromptExpansion", suppressOriginalPrompt: true },
    });
    expect(expansion(box, "allow frob", { command_name: "other:may-i" })).toBeUndefined();
    expect(slash(box, "alow frob")).toContain("allow");
  });

  test("why explains each session's own block, as it was decided then", () => {
    using box = sandbox({ config: DENY });
    box.hook({ tool_input: { command: "ls && frob wipe" } });
    box.hook({ tool_input: { command: "git push --force origin main" }, session_id: "session-10" });
    const why = slash(box, "why");
    expect(why).toMatch(/^Blocked .*ls && frob wipe\n +Part +frob wipe\n +Why +It wipes\n.*config\.lisp:2\n/);
    expect(why).toContain("/may-i allow --once ls && frob wipe");
    expect(slash(box, "why", { session_id: "session-10" })).toMatch(/the guard [\w-]+, policy\/.*lisp:\d+\n +Safer/);
    expect(slash(box, "why", { session_id: "session-3" })).toContain("Nothing has been blocked");
    box.write("~/.config/may-i/config.lisp", '(rule "frob" :effect :allow)');
    expect(slash(box, "why")).toMatch(/It wipes.*allowed now/s);
  });

  test.each(["frob 'a b' \"c\"", "frob run --once", "'frob'", "frob wipe"])(
    "the line that why gives for %j works",
    (command) => {
      using box = sandbox({ config: DENY });
      box.hook({ tool_input: { command } });
      slash(box, /\/may-i (allow --once .*)/.exec(slash(box, "why"))?.[1] ?? "");
      expect(decisionOn(box, command)).toBe("allow");
    },
  );

  test.each(["--project frob one", "frob one --project", "--project 'frob one'", "--project `frob one`"])(
    "allow understands %j",
    (words) => {
      using box = sandbox();
      expect(slash(box, `allow ${words}`)).toStartWith("Allowed in ~/project");
      expect(decisionOn(box, "frob one")).toBe("allow");
    },
  );

  test("runs nothing that it is given", () => {
    using box = sandbox();
    for (const verb of ["allow", "allow --once", "deny", "why", "eval", "revoke", "log"])
      for (const text of ["x; touch p", "$(touch p)"]) expect(slash(box, `${verb} ${text}`)).not.toBe("");
    expect(existsSync(box.path("p"))).toBe(false);
  });

  test("log keeps to the session, stats counts all, and long output is cut", () => {
    using box = sandbox();
    box.hook({ tool_input: { command: "frob mine" } });
    box.hook({ tool_input: { command: "frob theirs" }, session_id: "session-2" });
    expect(slash(box, "log")).toMatch(/^[^\n]*frob mine$/);
    expect(slash(box, "stats --since 1h")).toContain("2 calls in 2 sessions");
    expect(slash(box, "help e").length).toBeLessThan(9000);
  });

  test("trust pins nothing that it could not show", () => {
    using box = sandbox({ files: { ".may-i.lisp": `${"; Filler\n".repeat(1000)}(rule "frob" :effect :allow)` } });
    expect(slash(box, "trust")).toContain("too long to show");
    expect(decisionOn(box, "frob")).toBe("silent");
    slash(box, "trust --yes");
    expect(decisionOn(box, "frob")).toBe("allow");
  });
});

test("suggest ranks by prompts saved and skips guards, and the reading verbs write nothing", () => {
  using box = sandbox();
  const approved = ["git push origin a", "git push origin b", "git push", "frob one", "frob one", "frob rare"];
  for (const command of [...approved, "git push origin --delete a", "git push origin --delete a"]) prompt(box, command);
  for (const _ of [1, 2]) prompt(box, "frob refused", false);
  const snapshot = () =>
    [".config", ".local"]
      .flatMap((folder) => readdirSync(join(box.home, folder), { recursive: true, withFileTypes: true }))
      .filter((entry) => entry.isFile() && !entry.parentPath.endsWith("cache"))
      .map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name), "utf8")]);
  const before = snapshot();
  expect(JSON.parse(slash(box, "suggest --json")).suggestions).toMatchObject([
    { allow: "/may-i allow git push", approved: 3 },
    { allow: "/may-i allow frob one", approved: 2 },
  ]);
  for (const verb of ["suggest", "why", "status"]) outputOf(box.run([verb]));
  expect(snapshot()).toEqual(before);
  slash(box, "allow git push");
  expect(slash(box, "suggest")).not.toContain("git push");
});

describe("SessionStart", () => {
  const start = (box: Sandbox, source = "startup") => box.hook({ hook_event_name: "SessionStart", source });

  test("greets the first person to see it, and then speaks only to the agent", () => {
    using box = sandbox();
    const scripted = box.hook({ hook_event_name: "SessionStart" }, { env: { CLAUDE_CODE_SESSION_ATTENDED: "0" } });
    expect(scripted?.systemMessage).toBeUndefined();
    expect(start(box)?.systemMessage).toMatch(/^may-i is on.*Try \/may-i replay/s);
    expect(start(box)).toEqual({
      hookSpecificOutput: { hookEventName: "SessionStart", additionalContext: expect.stringContaining("may-i why") },
    });
  });

  test("tells the user of a broken policy and an untrusted one", () => {
    using box = sandbox({ config: "\n(rule", files: { ".may-i.lisp": "" } });
    expect(start(box)?.systemMessage).toMatch(/config\.lisp:2.*\n.*\/may-i trust/);
    expect(start(box, "compact")?.systemMessage).toBeUndefined();
  });
});

describe("Stop", () => {
  test("tells of a session's blocks once, in one line", () => {
    using box = sandbox({ config: DENY });
    expect(stop(box)).toBeUndefined();
    for (const command of ["frob wipe a", "ls", "frob wipe b"]) box.hook({ tool_input: { command } });
    expect(stop(box, { session_id: "session-2" })).toBeUndefined();
    expect(stop(box)).toEqual({ systemMessage: "may-i: blocked 2 calls, last `frob wipe b`. /may-i why explains." });
    expect(stop(box)).toBeUndefined();
    box.hook({ tool_input: { command: "frob wipe c" } });
    expect(stop(box)?.systemMessage).toStartWith("may-i: blocked `frob wipe c`");
  });

  test("offers a grant at the third approval, and never again", () => {
    using box = sandbox();
    const told = [1, 2, 3, 4].map(() => {
      prompt(box, "frob one");
      return stop(box)?.systemMessage;
    });
    expect(told).toEqual([
      undefined,
      undefined,
      expect.stringMatching(/3 times.*: \/may-i allow frob one$/),
      undefined,
    ]);
  });

  test("says nothing if it could not remember having said it", () => {
    using box = sandbox({ config: DENY, files: { "~/.local/state/may-i/news": "" } });
    box.hook({ tool_input: { command: "frob wipe" } });
    expect(stop(box)).toBeUndefined();
  });
});

describe("the skill", () => {
  const skill = readFileSync(join(REPOSITORY, "skills/policy/SKILL.md"), "utf8");
  const blocks = (language: string) =>
    [...skill.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, text = ""]) => text);

  test("has rules that pass their checks, and commands that work with no prompt", () => {
    using box = sandbox({ config: "" });
    const draft = box.write(
      join(box.temp, "draft.lisp"),
      ['(load "~/.config/may-i/config.lisp")', ...blocks("lisp")].join("\n"),
    );
    expect(outputOf(box.run(["check", "--config", draft]))).toStartWith("10 checks passed (");
    const lines = blocks("sh").flatMap((block) =>
      block.trim().replaceAll("/tmp/may-i-draft.lisp", draft).split(/\n\s*/),
    );
    expect(lines.length).toBeGreaterThan(5);
    for (const line of lines) {
      expect([line, decisionOn(box, line)]).toEqual([line, "allow"]);
      outputOf(box.run([...line.matchAll(/'([^']*)'|\S+/g)].slice(1).map(([word, quoted]) => quoted ?? word)));
    }
  });
});
