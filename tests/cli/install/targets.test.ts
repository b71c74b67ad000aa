// `may-i install` and `uninstall`, and what `doctor` then finds.
import { expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { copyPlugin } from "../../support/hook.ts";
import { outputOf, REPOSITORY, sandbox } from "../../support/sandbox.ts";

const SETTINGS = "~/.gemini/settings.json";
const THEIRS = `\ufeff{\r
\t// Mine.\r
\t"hooks": {\r
\t\t"BeforeTool": [{ "hooks": [{ "type": "command", "command": "lint" }] }] // First.\r
\t},\r
\t"theme": "dark" /* Easy on the eyes. */\r
}\r
`;

const faultsOf = (box) =>
  JSON.parse(box.run(["doctor", "--json"]).stdout)
    .findings.filter(({ status, topic }) => status !== "ok" && topic !== "latency")
    .map(({ topic, message }) => `${topic}: ${message}`);

test("install can be run twice, and uninstall gives the settings back byte for byte", () => {
  using box = sandbox({ git: false, files: { [SETTINGS]: THEIRS } });
  const text = () => readFileSync(box.path(SETTINGS), "utf8");
  expect(outputOf(box.run(["install", "gemini"]))).toContain(`Wrote ${SETTINGS}`);
  const installed = text();
  expect(installed).toMatch(/Mine.*"lint".*may-i-hook.*First.*AfterTool.*Easy/s);
  expect(outputOf(box.run(["install", "gemini"]))).toStartWith("Nothing needed changing.");
  expect(text()).toBe(installed);
  outputOf(box.run(["uninstall", "gemini"]));
  expect([text(), existsSync(box.path("~/.gemini/may-i-hook.sh"))]).toEqual([THEIRS, false]);
});

test("a broken file is refused with its place and cause, and nothing is written", () => {
  using box = sandbox({ git: false, files: { "~/.codex/hooks.json": '{\n  "hooks": {} // Mine\n}' } });
  expect(box.run(["install", "codex"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("hooks.json:2:15: this is not valid JSON (invalid comment token)"),
  });
  expect(existsSync(box.path("~/.codex/may-i-hook.sh"))).toBe(false);
});

test("another program of the same name is neither replaced nor removed", () => {
  using box = sandbox({ git: false, files: { "~/.local/bin/may-i": "#!/bin/sh\n" } });
  expect(box.run(["install", "terminal"]).stderr).toContain("left alone");
  outputOf(box.run(["uninstall", "terminal"]));
  expect(readFileSync(box.path("~/.local/bin/may-i"), "utf8")).toBe("#!/bin/sh\n");
});

test("the terminal's launcher follows updates of the plugin", () => {
  using box = sandbox({ git: false });
  const releases = box.path("~/.claude/plugins/cache/may-i/may-i");
  const start = (program: string, ...args: string[]) => spawnSync(program, args, { env: box.env, encoding: "utf8" });
  function release(version: string, time: number): void {
    box.write(`${releases}/${version}/bin/may-i`, `echo ${version} "$@"`);
    utimesSync(box.write(`${releases}/${version}/dist/main.cjs`, ""), time, time);
  }
  outputOf(start("/bin/sh", copyPlugin(`${releases}/0.9.0`), "install", "terminal"));
  const run = () => start(box.path("~/.local/bin/may-i"), "a  b");
  release("0.9.0", 1000);
  release("0.10.0", 2000);
  expect(run().stdout).toBe("0.10.0 a  b\n");
  box.write(`${releases}/0.10.0/.orphaned_at`, "");
  expect(run().stdout).toBe("0.9.0 a  b\n");
  rmSync(releases, { recursive: true });
  expect(run()).toMatchObject({ status: 127, stderr: expect.stringContaining("Install it again") });
});

test("doctor finds a host without may-i, and one whose settings switch it off", () => {
  using box = sandbox({ git: false, files: { [SETTINGS]: '{"hooksConfig":{"enabled":false}}' } });
  chmodSync(box.write(`${box.root}/bin/codex`, ""), 0o755);
  outputOf(box.run(["install", "gemini"]));
  expect(faultsOf(box)).toEqual([
    "codex: Codex is installed, but does not use may-i",
    `gemini: hooksConfig in ${box.path(SETTINGS)} switches may-i off`,
    "terminal: The terminal has no may-i, and other hosts have no /may-i",
  ]);
});

test.each([".claude-plugin", ".codex-plugin", ".github/plugin"])("%s has the package's version", (folder) => {
  const versionIn = (file: string) => JSON.parse(readFileSync(`${REPOSITORY}/${file}`, "utf8")).version;
  expect(versionIn(`${folder}/plugin.json`)).toBe(versionIn("package.json"));
});
