// `may-i statusline`, given what Claude Code gives it.
import { expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, renameSync, utimesSync } from "node:fs";
import { judged, writeLog } from "../../support/activity.ts";
import { outputOf, type Sandbox, sandbox } from "../../support/sandbox.ts";

function lineIn(box: Sandbox, ...options: string[]): string {
  const input = JSON.stringify({ session_id: "session-1", cwd: box.project, workspace: { project_dir: box.project } });
  return outputOf(box.run(["statusline", ...options], { input }));
}

test("counts a session's calls once each, across renames of the log", () => {
  using box = sandbox({ git: false });
  const file = writeLog(box.env, [
    judged("ls"),
    judged('echo "session-1"', "allow", { session: "session-10" }),
    { ...judged("frob", "unmatched"), answer: "approved" },
    judged("frob unprompted", "unmatched"),
    judged("frob wipe", "deny"),
  ]);
  expect(lineIn(box)).toBe("may-i: 1 approved · 1 asked · 1 blocked\n");
  const older = file.replace(".jsonl", ".20260101T000000000Z-1.jsonl");
  renameSync(file, older);
  writeLog(box.env, [judged("pwd")]);
  const folder = "~/.local/state/may-i/statusline";
  const [kept] = readdirSync(box.path(folder));
  expect(JSON.parse(lineIn(box, "--json"))).toEqual({ state: "on", approved: 2, asked: 1, blocked: 1 });
  expect(outputOf(box.run(["statusline"], { input: "not JSON" }))).toStartWith("may-i: 3 approved");

  box.write(`${folder}/${kept}`, "damaged");
  utimesSync(older, 0, 0);
  expect(lineIn(box)).toBe("may-i: 1 approved · 0 asked · 0 blocked\n");
});

test.each([
  ["~/.config/may-i/config.lisp", "(rule", "the policy has an error, so nothing is approved. Type /may-i check"],
  ["~/.config/may-i/config.lisp", "(audit (threshold :ask))", "0 asked · 0 blocked"],
  ["~/.config/may-i/config.lisp", "(audit (threshold :off))", "on"],
  ["~/.claude/settings.json", '{"enabledPlugins":{"may-i@may-i":false}}', "off, since its plugin is disabled"],
])("with %s as %s, it says %s", (file, text, line) => {
  using box = sandbox({ git: false, files: { [file]: text } });
  expect(lineIn(box)).toBe(`may-i: ${line}\n`);
});

test("install adds a status line that works, never replaces the user's, and uninstall takes only its own", () => {
  const [SETTINGS, plain] = ["~/.claude/settings.json", '{\n  "theme": "dark"\n}\n'];
  using box = sandbox({ git: false, files: { [SETTINGS]: plain } });
  const settings = () => readFileSync(box.path(SETTINGS), "utf8");
  const run = (verb: string) => outputOf(box.run([verb, "statusline"]));
  run("install");
  const { command } = JSON.parse(settings()).statusLine;
  const shown = execFileSync("/bin/sh", ["-c", command], { env: box.env, input: "{}", encoding: "utf8" });
  expect(shown).toBe("may-i: 0 approved · 0 asked · 0 blocked\n");
  expect(run("install")).toBe("Nothing needed changing.\n");
  expect(box.evaluate("echo a >> ~/.config/may-i/statusline.sh")).toMatchObject({ decision: "ask", source: "guard" });
  run("uninstall");
  expect(settings()).toBe(plain);

  const own = '{"statusLine":{"type":"command","command":"date"}}';
  box.write(SETTINGS, own);
  expect(run("install")).toEndWith(`pass its input to:\n  ${command}\n`);
  run("uninstall");
  expect(settings()).toBe(own);
});
