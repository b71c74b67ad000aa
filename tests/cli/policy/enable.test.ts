// `may-i enable` and `disable`, and the savings that `replay` and `suggest` show.
import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { judged, writeLog } from "../../support/activity.ts";
import { slash, verdictOn } from "../../support/hook.ts";
import { outputOf, type Sandbox, sandbox } from "../../support/sandbox.ts";

const GRANTS = "~/.config/may-i/grants.lisp";
const EDITS = ["--fact", ":claude-code/permission-mode=acceptEdits"];
const FETCH = "curl -s https://example.com";

const grantsOf = (box: Sandbox) => readFileSync(box.path(GRANTS), "utf8");

test("an extra is added to a file of format 1 under format 2, and disabling it gives that file back", () => {
  const old = '(format 1)\n\n(grant "frob" (rule "frob" (effect :allow)))\n';
  using box = sandbox({ files: { [GRANTS]: old } });
  expect(slash(box, "enable web")).toStartWith("Enabled everywhere");
  expect(grantsOf(box)).toMatch(/^\(format 2\)\n[\s\S]*\(grant "extra web"\s+\(extra "web"\)\)\n$/);
  expect(box.evaluate(`frob && ${FETCH}`, ...EDITS).trace).toMatchObject([{ source: "grant" }, { extra: "web" }]);
  expect(outputOf(box.run(["disable", "all"]))).toStartWith("Disabled");
  expect(grantsOf(box)).toBe(old);
});

test("--project holds in that project only", () => {
  using box = sandbox({ files: { "~/other/.git/HEAD": "" } });
  expect(JSON.parse(outputOf(box.run(["enable", "all", "--project", "--json"]))).changed).toHaveLength(7);
  expect(verdictOn(box, FETCH, ...EDITS)).toBe("allow default");
  const elsewhere = JSON.parse(outputOf(box.run(["eval", "--json", ...EDITS, FETCH], { cwd: "~/other" })));
  expect(elsewhere).toMatchObject({ source: "unmatched", needsExtras: ["web"] });
});

test("nothing is written for a wrong name, or if one of the user's checks would fail", () => {
  using box = sandbox({ config: '(check :unmatched "git push")' });
  expect(box.run(["enable", "psuh"])).toMatchObject({ status: 2, stderr: expect.stringContaining('mean "push"?') });
  expect(box.run(["enable", "push"])).toMatchObject({ status: 1, stderr: expect.stringContaining("would fail") });
  expect(existsSync(box.path(GRANTS))).toBe(false);
});

test("disable fails while the policy keeps the extra on", () => {
  using box = sandbox({ config: '(defaults :on "web")' });
  expect(box.run(["disable", "web"])).toMatchObject({ status: 1, stdout: expect.stringContaining("(defaults :on") });
});

test("replay and suggest count what each extra would save, and what needs several", () => {
  using box = sandbox();
  const commands = [FETCH, `${FETCH}/a`, "npm install zod", `npm install zod && ${FETCH}`, "frob"];
  const expected = [
    { extra: "web", saves: 2 },
    { extra: "packages", saves: 1 },
    { extra: "all", saves: 4 },
  ];
  const uses = commands.map((command, id) => ({ type: "tool_use", id: `${id}`, name: "Bash", input: { command } }));
  box.write("s.jsonl", JSON.stringify({ type: "assistant", cwd: box.project, message: { content: uses } }));
  expect(outputOf(box.run(["replay", "--mode", "acceptEdits", "s.jsonl"]))).toMatch(
    /2 {2}\/may-i enable web\n +1 {2}\/may-i enable packages\n +4 {2}\/may-i enable all/,
  );
  const where = { cwd: box.project, project: box.project, mode: "acceptEdits" };
  const approved = commands.map((command) => ({ ...judged(command, "unmatched", where), answer: "approved" as const }));
  writeLog(box.env, [...approved, { ...judged(FETCH, "unmatched", where), answer: "refused" }]);
  expect(JSON.parse(outputOf(box.run(["suggest", "--json"]))).extras).toEqual(expected);
});
