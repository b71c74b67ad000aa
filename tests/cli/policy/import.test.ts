// `may-i import`, through the launcher.

import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";
import { SAVED } from "../../support/saved.ts";

const CONFIG = "~/.config/may-i/config.lisp";
const USER = "~/.claude/settings.json";

const settings = (permissions: object) => JSON.stringify({ name: "café", permissions }, null, "\t");
const safetyNet = (...rules: object[]) => JSON.stringify({ version: 1, rules });

function ruling(box: Sandbox, command: string, ...flags: string[]): string {
  const { decision, source } = box.evaluate(command, ...flags);
  return source === "user" ? decision : source;
}

function otherProject(box: Sandbox): string {
  box.write("~/other/README.md", "");
  box.git("init", "--quiet", box.path("~/other"));
  return box.path("~/other");
}

test("Claude Code's entries become rules, and the report gives each one's fate", () => {
  const permissions = {
    allow: ["Bash(frob sync:*)", "Bash(python3:*)", "Bash(git status:*)", "Bash(while:*)", "Bash(rm -rf /)*"],
    ask: ["Bash(frob sync --all:*)"],
    deny: ["Bash(frob wipe:*)", "Read(./vault/**)"],
  };
  using box = sandbox({ files: { [USER]: settings(permissions), "vault/a": "" } });
  const { status, stdout } = box.run(["import", "--yes"]);
  expect(status).toBe(0);
  expect(stdout).toContain("import allow Bash(frob sync:*)\n");
  expect(stdout).toContain("broad  allow Bash(python3:*): it runs any code");
  expect(stdout).toContain("skip   allow Bash(git status:*): the defaults already approve");
  expect(stdout).toContain("skip   allow Bash(while:*): it is a fragment");
  expect(stdout).toContain("skip   allow Bash(rm -rf /)*: it is malformed");
  expect(ruling(box, "frob sync -v here")).toBe("allow");
  expect(ruling(box, "frob --hook=x sync")).toBe("unmatched");
  expect(ruling(box, "frob sync --all")).toBe("ask");
  expect(ruling(box, "frob wipe")).toBe("deny");
  expect(ruling(box, "cat vault/a")).toBe("deny");
  expect(box.run(["check"]).status).toBe(0);
  expect(box.run(["fmt", "--check"]).status).toBe(0);
});

test("a project's entries apply only there, and survive an import elsewhere", () => {
  const files = {
    ".claude/settings.json": settings({ allow: ["Bash(frob a)"] }),
    ".claude/settings.local.json": settings({ allow: ["Bash(frob b)"] }),
    "~/other/.claude/settings.json": settings({ allow: ["Bash(frob c)"] }),
  };
  using box = sandbox({ files });
  const other = otherProject(box);
  box.run(["import", "--yes"]);
  box.run(["import", "--yes"], { cwd: other });
  const rulings = (cwd: string) => ["frob a", "frob b", "frob c"].map((line) => ruling(box, line, "--cwd", cwd));
  expect(rulings(box.project)).toEqual(["allow", "allow", "unmatched"]);
  expect(rulings(other)).toEqual(["unmatched", "unmatched", "allow"]);
});

test("a second import replaces the first, and the config is loaded once, in its own line ends", () => {
  const first = settings({ allow: ["Bash(frob a)", "Bash(git:*)", "Bash(git status)"] });
  using box = sandbox({ config: "; mine\r\n; no final newline", files: { [USER]: first } });
  box.run(["import", "--yes"]);
  expect(box.run(["import"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Nothing new") });
  box.write(USER, settings({ allow: ["Bash(frob b)"] }));
  box.run(["import", "--yes"]);
  expect([ruling(box, "frob a"), ruling(box, "frob b")]).toEqual(["unmatched", "allow"]);
  expect(readFileSync(box.path(CONFIG), "utf8")).toBe(
    '; mine\r\n; no final newline\r\n\r\n(load "imported/*.lisp")\r\n',
  );
  expect(readdirSync(box.path("~/.config/may-i/imported")).sort()).toEqual([
    "claude-code.lisp",
    "claude-code.lisp.bak",
  ]);
});

test("defaults that are switched off cover nothing", () => {
  using box = sandbox({ config: "(defaults :off)\n", files: { [USER]: settings({ allow: ["Bash(git status)"] }) } });
  box.run(["import", "--yes"]);
  expect(box.run(["import"]).stdout).toContain("Nothing new");
  expect(ruling(box, "git status")).toBe("allow");
});

test("a project's cc-safety-net rule replaces the user's of that name, in that project only", () => {
  const rule = { name: "no-all", command: "frob", subcommand: "add", reason: "Name the files." };
  const files = {
    "~/.cc-safety-net/config.json": safetyNet({ ...rule, block_args: ["-A", "."] }, { name: "broken" }),
    ".safety-net.json": safetyNet({ ...rule, name: "No-All", block_args: ["--all"] }),
  };
  using box = sandbox({ files });
  const other = otherProject(box);
  expect(box.run(["import", "--yes"]).stdout).toContain('skip   deny  broken: it has no "command"');
  box.run(["import", "--yes"], { cwd: other });
  const lines = ["frob add -vA", "frob add .", "frob list .", "frob add --all"];
  const rulings = (cwd: string) => lines.map((line) => ruling(box, line, "--cwd", cwd));
  expect(rulings(other)).toEqual(["deny", "deny", "unmatched", "unmatched"]);
  expect(rulings(box.project)).toEqual(["unmatched", "unmatched", "unmatched", "deny"]);
  expect(box.evaluate("frob add --all").reason).toContain("Name the files.");
});

test.each([[["--dry-run"]], [["--diff"]], [[]]])("%j writes nothing", (flags) => {
  using box = sandbox({ files: { [USER]: settings({ allow: ["Bash(frob:*)"] }) } });
  const { status, stdout, stderr } = box.run(["import", ...flags]);
  expect(stdout).toContain('+(rule "frob"');
  expect([status === 0, stderr.includes("--yes")]).toEqual([flags.length > 0, flags.length === 0]);
  expect(existsSync(box.path("~/.config"))).toBe(false);
});

test.each(Object.entries(SAVED))("settings saved with %s import the same", (_, save) => {
  using box = sandbox({ git: false });
  box.write(USER, save(settings({ allow: ["Bash(frob:*)"] })));
  const { written, sources } = JSON.parse(box.run(["import", "--yes", "--json"]).stdout);
  expect([written, sources[0].entries[0].form]).toEqual([true, '(rule "frob" (confined) (effect :allow))']);
});

test.each([
  ["{\n“permissions”: {}}", "line 2 has a curly quote"],
  ['{"permissions":\u00a0{}}', "line 1 has a non-breaking space"],
  ['{"permissions": {"deny": "Bash"}}', '"permissions.deny" is not a list'],
  ['{"permissions": {"deny": ["a", "b"],\n}}', "line 1 has a comma after the last item"],
  ['{"permissions": {"deny": ["a", "b"]}', "not valid JSON"],
  ["```json\n{}\n```", "line 1 has a stray character (U+0060)"],
  ['{"permissions": {', "not valid JSON"],
])("%j stops the whole import", (text, message) => {
  using box = sandbox({ files: { [USER]: settings({ allow: ["Bash(frob:*)"] }), ".claude/settings.json": text } });
  const { status, stderr } = box.run(["import", "--yes"]);
  expect(status).not.toBe(0);
  expect(stderr).toContain(message);
  expect(existsSync(box.path("~/.config"))).toBe(false);
});

test("neither a deny nor an approval reaches into a task or a script", () => {
  const files = {
    [USER]: settings({ allow: ["Bash(frob:*)"], deny: ["Bash(frob wipe:*)", "Bash(echo *)"] }),
    "package.json": JSON.stringify({ scripts: { build: "echo built" } }),
    "wipe.sh": "frob wipe\n",
  };
  using box = sandbox({ files });
  box.run(["import", "--yes"]);
  const lines = ["echo built", "npm run build", "frob wipe", "sh wipe.sh"];
  expect(lines.map((line) => ruling(box, line))).toEqual(["deny", "default", "deny", "unmatched"]);
});

test("the rules of other guards wait in status and doctor until they are imported, and again when they change", () => {
  const book = { rulebook_version: 1, rules: [{ name: "a", command: "frob", block_args: ["one"], reason: "No." }] };
  const files = {
    [USER]: settings({ allow: ["Bash(frob:*)"] }),
    ".cc-safety-net/rules/rule.json": JSON.stringify({ version: 1, rules: ["team"] }),
    ".cc-safety-net/rules/team/rulebook.json": JSON.stringify(book),
    "~/.cc-safety-net/policy.json": JSON.stringify({ version: 1, safety: { level: "strict" } }),
    "~/.dippy/config": "deny frob two\n",
    "~/.codex/rules/default.rules": 'prefix_rule(pattern=["frob", "three"], decision="forbidden")\n',
  };
  using box = sandbox({ files });
  const waiting = () => JSON.parse(box.run(["status", "--json"]).stdout).waitingImports;
  expect(waiting()).toHaveLength(4);
  expect(box.run(["status"]).stdout).toContain("~/.dippy/config has rules to import: may-i import");
  expect(box.run(["doctor"]).stdout).toContain("default.rules has rules to import");
  expect(box.run(["import", "--yes"]).status).toBe(0);
  expect(["one", "two", "three", "four"].map((word) => ruling(box, `frob ${word}`))).toEqual([
    "deny",
    "deny",
    "deny",
    "allow",
  ]);
  expect(box.evaluate("echo 'a")).toMatchObject({ decision: "deny", guard: "unparseable" });
  expect(waiting()).toEqual([]);
  box.write("~/.dippy/config", "deny frob two\ndeny frob four\n");
  expect(waiting()).toEqual([box.path("~/.dippy/config")]);
});

test("rules from an earlier import still decide, and status asks for a new one", () => {
  const old = '(rule "frob" (effect :allow))\n(rule "frob" (when (positional "wipe") (effect :deny "Imported")))\n';
  const files = { [USER]: settings({ allow: ["Bash(frob:*)"] }), "~/.config/may-i/imported/claude-code.lisp": old };
  using box = sandbox({ config: '(load "imported/*.lisp")\n', files });
  expect([ruling(box, "frob"), ruling(box, "frob -v wipe")]).toEqual(["allow", "deny"]);
  expect(box.run(["status"]).stdout).toContain("~/.claude/settings.json has rules to import");
});

test("cc-safety-net's level is read from the environment, and import says so", () => {
  using box = sandbox({ git: false });
  const env = { CC_SAFETY_NET_LEVEL: "paranoid" };
  const verdict = JSON.parse(box.run(["eval", "--json", "python3 -c 'print(1)'"], { env }).stdout);
  expect(verdict).toMatchObject({ decision: "deny", guard: "one-liners" });
  expect(box.run(["import"], { env }).stdout).toContain(
    "CC_SAFETY_NET_LEVEL=paranoid: may-i reads this variable itself",
  );
});
