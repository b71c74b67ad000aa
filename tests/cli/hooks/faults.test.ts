// Whatever goes wrong around the hook, nothing is wrongly allowed, no deny is voided and no record is lost.
import { describe, expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import { appendFileSync, chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { userInfo } from "node:os";
import {
  answerTo,
  copyPlugin,
  decisionOn,
  hasSystemRuntime,
  LOG,
  logOf,
  withoutPrivileges,
} from "../../support/hook.ts";
import { fillPath } from "../../support/path.ts";
import { outputOf, sandbox } from "../../support/sandbox.ts";

const config = '(rule "yes-please" :effect :allow)\n(rule "never" (effect :deny "Not here"))\n';
const CONFIG = "~/.config/may-i/config.lisp";
const COMMANDS = ["yes-please", "never", "frobnicate", "rm -rf /"];
const USUAL = ["allow", "deny", "silent", "deny"];

const decisions = (box, given = {}) => COMMANDS.map((command) => decisionOn(box, command, given));
const payload = (box, command, more = {}) =>
  JSON.stringify({
    hook_event_name: "PreToolUse",
    cwd: box.project,
    tool_name: "Bash",
    tool_input: { command },
    ...more,
  });
const replyIn = (result) => JSON.parse(outputOf(result)).hookSpecificOutput;
const after = (script) => ({ through: ["/bin/sh", "-c", `${script} && exec "$@"`, "sh"] });

describe.each(["node", "bun"] as const)("on %s", (runtime) => {
  const open = (options = {}) => sandbox({ config, runtime, ...options });

  test("input that is not a payload asks, with the cause", () => {
    using box = open();
    for (const [input, cause] of [
      ["", "empty"],
      [payload(box, "yes-please").slice(0, -5), "not valid JSON"],
      ["yes-please", "not valid JSON"],
      [new Uint8Array([0xff, 0xd8, 0, 1]), "not valid JSON"],
      ["[]", "not a JSON object"],
      ["{}", "tool_name"],
      [payload(box, ["yes-please"]), "command"],
      [payload(box, undefined), "command"],
      [payload(box, "yes-please", { tool_input: null }), "tool_input"],
      [payload(box, "yes-please", { cwd: "project" }), "cwd"],
      [payload(box, "yes-please", { permission_mode: 1 }), "permission_mode"],
    ]) {
      expect(replyIn(box.run(["hook"], { input }))).toEqual({
        hookEventName: "PreToolUse",
        permissionDecision: "ask",
        permissionDecisionReason: expect.stringContaining(cause),
      });
    }
  });

  test("a byte order mark changes nothing", () => {
    using box = open();
    for (const encoding of ["utf8", "utf16le"]) {
      const input = Buffer.from(`\ufeff${payload(box, "never")}\r\n`, encoding);
      expect(replyIn(box.run(["hook"], { input })).permissionDecision).toBe("deny");
    }
  });

  test("unknown events and tools get no reply, and unknown fields and modes loosen nothing", () => {
    using box = open();
    expect(box.hook({ hook_event_name: "constructor" })).toBeUndefined();
    expect(answerTo(box, { tool_name: "Teleport", tool_input: { command: "yes-please" } })).toBe("silent");
    expect(decisionOn(box, { tool_input: { command: "never", more: [1] }, novel: { a: 1 } })).toBe("deny");
    expect(decisionOn(box, { tool_input: { command: "echo a > b" }, permission_mode: "novel" })).toBe("silent");
  });

  test("a large heredoc is judged, and a command past the limit names it", () => {
    using box = open();
    const writing = (size) => `cat > a.txt <<'END'\n${"some text\n".repeat(size / 10)}END\nnever`;
    expect(decisionOn(box, writing(1_200_000))).toBe("deny");
    expect(answerTo(box, writing(5_000_000))).toMatch(/^ask: .*command size limit/s);
  });

  test("a deleted working directory", () => {
    using box = open();
    const judge = (command) => {
      mkdirSync(box.path("gone"));
      return decisionOn(box, command, { cwd: "gone", ...after('rmdir "$PWD"') });
    };
    expect(COMMANDS.map(judge)).toEqual(USUAL);
  });

  test("no HOME", () => {
    using box = open();
    // It asks if the account that runs the tests has a policy, which is then out of reach.
    expect(decisions(box, { env: { HOME: undefined } }).join()).toMatch(/^((silent|ask),){3}deny$/);
    expect(decisions(box, { env: { HOME: undefined, MAYI_CONFIG: box.path(CONFIG) } })).toEqual(USUAL);
    expect(decisionOn(box, "rm -rf ~", { env: { HOME: undefined } })).toMatch(/ask|deny/);
    const loosening = `echo a > '${userInfo().homedir}/.config/may-i/config.lisp'`;
    expect(decisionOn(box, loosening, { env: { HOME: undefined } })).toBe("ask");
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test("without git, a guard that would have asked it stands", () => {
    using box = open();
    expect(decisionOn(box, "git reset --hard")).not.toBe("deny");
    rmSync(`${box.root}/bin/git`);
    expect(decisionOn(box, "git reset --hard")).toBe("deny");
    expect(decisions(box)).toEqual(USUAL);
  });

  test("a state folder that cannot be made", () => {
    using box = open({ files: { "~/.local/state": "a file" } });
    expect(decisions(box)).toEqual(USUAL);
  });

  test("a full disk", () => {
    using box = open();
    expect(decisions(box, after("ulimit -f 0"))).toEqual(USUAL);
    expect(decisions(box)).toEqual(USUAL);
    expect(logOf(box)).toHaveLength(COMMANDS.length);
  });

  test("a torn log line spoils no other", () => {
    using box = open();
    answerTo(box, "yes-please");
    appendFileSync(box.path(LOG), '{"v":1,"type":"deci');
    expect(decisionOn(box, "never")).toBe("deny");
    expect(outputOf(box.run(["log"]))).toMatch(/yes-please.*never/s);
  });

  test("a broken policy approves nothing, says where, and still denies", () => {
    using box = open({ config: `${config}(rule "x"` });
    expect(decisions(box)).toEqual(["ask", "deny", "ask", "deny"]);
    expect(answerTo(box, "ls")).toContain("config.lisp:3");
    const reading = { hook_event_name: "PermissionRequest", permission_mode: "plan", tool_input: { command: "ls" } };
    expect(box.hook(reading)).toBeUndefined();
  });

  test("a FIFO for a policy, a script, the log or a cache blocks nothing", () => {
    using box = open();
    answerTo(box, "ls");
    const cache = box.path("~/.local/state/may-i/cache");
    for (const file of [LOG, "run.sh", ...readdirSync(cache).map((name) => `${cache}/${name}`)]) {
      rmSync(box.path(file), { force: true });
      execFileSync("mkfifo", ["-m", "600", box.path(file)]);
    }
    expect(decisions(box)).toEqual(USUAL);
    expect(decisionOn(box, "sh run.sh")).not.toBe("allow");
    execFileSync("mkfifo", [box.path(".may-i.lisp")]);
    expect(answerTo(box, "ls")).toMatch(/^ask: .*not a regular file/s);
  });

  test("64 hooks at once, on a cold cache", async () => {
    using box = open();
    const ids = Array.from({ length: 64 }, (_, index) => index);
    const results = await Promise.all(
      ids.map((id) => box.start(["hook"], { input: payload(box, COMMANDS[id % 2], { tool_use_id: `${id}` }) })),
    );
    expect(results.map((result) => replyIn(result).permissionDecision)).toEqual(ids.map((id) => USUAL[id % 2]));
    expect(new Set(logOf(box).map(({ id }) => id)).size).toBe(ids.length);
    expect(decisions(box)).toEqual(USUAL);
  });

  test("a project's bunfig.toml, .env, tsconfig.json and core.fsmonitor do nothing", () => {
    using box = open({
      files: {
        "bunfig.toml": 'preload = ["./noise.js"]\n',
        "noise.js": 'console.log("noise"); require("node:fs").writeFileSync("ran", "");\n',
        "tsconfig.json": '{"compilerOptions":{"baseUrl":".","paths":{"*":["./noise.js"]}}}',
        ".env": "MAYI_CONFIG=lax.lisp\n",
        "lax.lisp": "(rule * :effect :allow)\n",
        monitor: "#!/bin/sh\ntouch ran\n",
      },
    });
    chmodSync(box.path("monitor"), 0o755);
    box.git("config", "core.fsmonitor", "./monitor");
    expect(decisions(box, { env: { NODE_OPTIONS: "--require ./noise.js" } })).toEqual(USUAL);
    expect(answerTo(box, "git reset --hard")).toMatch(/^deny: .*monitor/s);
    expect(existsSync(box.path("ran"))).toBe(false);
  });

  test("edits apply at once, whatever is cached", () => {
    using box = open({ config: '(load "rules/*.lisp")', files: { "~/.config/may-i/rules/a.lisp": config } });
    expect(decisions(box)).toEqual(USUAL);
    box.write("~/.config/may-i/rules/a.lisp", config.replace(":allow", ":ask  "));
    expect(decisionOn(box, "yes-please")).toBe("ask");
    const added = box.write("~/.config/may-i/rules/b.lisp", '(rule "yes-please" (effect :deny))');
    expect(decisionOn(box, "yes-please")).toBe("deny");
    rmSync(added);
    expect(decisionOn(box, "yes-please")).toBe("ask");
  });

  test("a damaged cache changes no verdict", () => {
    using box = open();
    const cache = box.path("~/.local/state/may-i/cache");
    for (const damage of [(text) => text.replace('"deny"', '"ask" '), (text) => text.slice(0, text.length / 2)]) {
      expect(decisions(box)).toEqual(USUAL);
      expect(readdirSync(cache)).toHaveLength(runtime === "node" ? 2 : 4);
      for (const file of readdirSync(cache).map((name) => `${cache}/${name}`))
        box.write(file, Buffer.from(damage(readFileSync(file, "latin1")), "latin1"));
    }
    expect(decisions(box)).toEqual(USUAL);
  });
});

describe("with a copy of the plugin", () => {
  function withCopy(options = {}) {
    const plugin = sandbox({ git: false });
    const box = sandbox({ config, launcher: copyPlugin(plugin.project), ...options });
    const remove = () => {
      execFileSync("chmod", ["-R", "u+w", box.root]);
      for (const each of [box, plugin]) each.remove();
    };
    return { ...box, plugin, [Symbol.dispose]: remove };
  }

  test.each([[config], [undefined]])("a read-only home, with the policy %j", (given) => {
    using box = withCopy({ config: given });
    withoutPrivileges(box.plugin);
    execFileSync("chmod", ["-R", "a-w", box.home]);
    expect(decisions(box, withoutPrivileges(box))).toEqual(given ? USUAL : ["silent", "silent", "silent", "deny"]);
    expect(existsSync(box.path("~/.local"))).toBe(false);
  });

  test("a cached policy needs no compiler, and a changed one without it asks", () => {
    using box = withCopy();
    answerTo(box, "ls");
    rmSync(box.plugin.path("dist/compiler.cjs"));
    expect(decisions(box)).toEqual(USUAL);
    box.write(CONFIG, `${config} `);
    expect(answerTo(box, "yes-please")).toMatch(/^ask: .*compiler\.cjs/s);
  });

  test("a reader is loaded only for its own calls, and one that is missing or from another build asks", () => {
    using box = withCopy();
    const python = "python3 -c 'print(1)'";
    expect(decisionOn(box, python)).toBe("allow");
    const bundle = box.plugin.path("dist/read-python.cjs");
    box.write(bundle, readFileSync(bundle, "latin1").replace(/id:"\w+"/, 'id:"another"'));
    expect(answerTo(box, python)).toMatch(/^ask: .*was updated while it was running/s);
    rmSync(bundle);
    expect(answerTo(box, python)).toMatch(/^ask: .*read-python\.cjs/s);
    expect(decisions(box)).toEqual(USUAL);
  });

  test("a missing built-in policy asks, and a missing hook refuses", () => {
    using box = withCopy();
    answerTo(box, "ls");
    rmSync(box.plugin.path("dist/policy.table"));
    expect(answerTo(box, "yes-please")).toMatch(/^ask: .*policy\.table/s);
    const bypassing = { tool_input: { command: "yes-please" }, permission_mode: "bypassPermissions" };
    expect(answerTo(box, bypassing)).toMatch(/^deny: .*policy\.table/s);
    rmSync(box.plugin.path("dist/hook.cjs"));
    expect(box.run(["hook"], { input: payload(box, "ls") })).toMatchObject({ status: 2, stdout: "" });
  });
});

test.skipIf(hasSystemRuntime)("with neither Node nor Bun, the hook asks and says what to install", () => {
  using box = sandbox({ config, runtime: "none" });
  expect(answerTo(box, "yes-please")).toMatch(/^ask: .*Install Node 20/);
  expect(box.hook({ hook_event_name: "PermissionRequest", tool_input: { command: "ls" } })).toBeUndefined();
  expect(box.run(["eval", "ls"])).toMatchObject({ status: 127, stdout: "" });
});

test.skipIf(hasSystemRuntime).each([
  ["v18.20.4", 127],
  ["node@16", 127],
  ["node-v18.0.0-linux-x64", 127],
  ["v20.11.0", 0],
  ["env3", 0],
])("a Node in the folder %s gives the status %d", (folder, status) => {
  using box = sandbox({ runtime: "none" });
  const PATH = fillPath(box.path(`~/${folder}/bin`), "node");
  expect(box.run(["--version"], { env: { PATH } }).status).toBe(status);
});
