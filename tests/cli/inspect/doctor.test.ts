// `may-i doctor` finds each fault and names its fix.
import { expect, test } from "bun:test";
import { chmodSync, existsSync, mkdirSync } from "node:fs";
import { copyPlugin } from "../../support/hook.ts";
import { sandbox } from "../../support/sandbox.ts";

const enabledPlugins = { "may-i@may-i": true };
const installed = (config = undefined) =>
  sandbox({ config, files: { "~/.claude/settings.json": JSON.stringify({ enabledPlugins }) } });
const settings = (value) => (box) => box.write(".claude/settings.json", JSON.stringify(value));

function examine(box) {
  const { status, stdout } = box.run(["doctor", "--json"]);
  // A busy machine is no fault of the installation's.
  const faults = JSON.parse(stdout).findings.filter((each) => each.status !== "ok" && each.topic !== "latency");
  return { status, faults };
}

test("a sound installation passes, and the trial is neither logged nor notified", () => {
  using box = installed('(audit (file "~/log.jsonl")) (notify :all "touch" "notified")');
  expect(examine(box)).toEqual({ status: 0, faults: [] });
  expect(box.run(["doctor"]).stdout).toMatch(/runtime +Node .*hook .* denies .*latency +\d+ ms/s);
  for (const path of ["~/log.jsonl", "~/notified", "~/.local/state/may-i/log"])
    expect(existsSync(box.path(path))).toBe(false);
});

function brokenInstall(box) {
  const installPath = box.path("~/plugin");
  copyPlugin(installPath);
  box.write("~/plugin/dist/hook.cjs", '(function(){console.log("hello");process.exit()})');
  const plugins = { "may-i@may-i": [{ installPath }] };
  box.write("~/.claude/plugins/installed_plugins.json", JSON.stringify({ plugins }));
}

function oldHookLine(box) {
  brokenInstall(box);
  const hook = { type: "command", command: "/bin/sh", args: ["bin/may-i", "hook"] };
  box.write("~/plugin/hooks/hooks.json", JSON.stringify({ hooks: { PreToolUse: [{ hooks: [hook] }] } }));
}

const client = (answer) => (box) =>
  chmodSync(box.write(`${box.root}/bin/claude`, `#!/bin/sh\necho '${answer}'\n`), 0o755);

function openState(box) {
  mkdirSync(box.path("~/.local/state/may-i"), { recursive: true });
  chmodSync(box.path("~/.local/state/may-i"), 0o755);
}

const twice = { hooks: { PreToolUse: [{ hooks: [{ type: "command", command: "/usr/bin/may-i" }] }] } };

test.each([
  ["plugin", "problem", "do not enable", (box) => box.write("~/.claude/settings.json", "{}")],
  ["plugin", "problem", "is disabled", settings({ enabledPlugins: { "may-i@may-i": false } })],
  ["hook", "problem", "It answered: hello", brokenInstall],
  ["hook", "problem", 'ignore "args"', oldHookLine],
  ["client", "problem", "2.1.69, ", client("2.1.69 (Claude Code)")],
  ["client", "problem", "needs 2.1.116 or later", client("2.1.115 (Claude Code)")],
  ["client", "warning", "does not tell its version", client("")],
  ["hooks", "problem", "disableAllHooks", settings({ disableAllHooks: true })],
  ["hooks", "warning", "as a hook too", settings(twice)],
  ["hooks", "warning", "cannot be read", (box) => box.write(".claude/settings.json", "{")],
  ["command", "warning", "shadows /may-i", (box) => box.write(".claude/commands/may-i.md", "")],
  ["policy", "problem", "config.lisp:1:2", (box) => box.write("~/.config/may-i/config.lisp", "(rool)")],
  ["trust", "warning", "not trusted", (box) => box.write(".may-i.lisp", "")],
  ["state", "problem", "cannot be written", (box) => box.write("~/.local/state", "")],
  ["state", "warning", "Other users", openState],
])("%s: a %s that says %j", (topic, status, message, spoil) => {
  using box = installed();
  spoil(box);
  expect(examine(box)).toEqual({
    status: status === "problem" ? 1 : 0,
    faults: [{ topic, status, message: expect.stringContaining(message), fix: expect.any(String) }],
  });
});
