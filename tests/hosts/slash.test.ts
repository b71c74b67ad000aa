// `/may-i` in the real Claude Code client. Every scripted command is harmless.
import { afterAll, beforeAll, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { type Claude, installInClaude } from "./support/claude.ts";

const POLICY = '(rule "touch" (when (positional (regex "^forbidden")) (effect :deny "That name is reserved")))\n';
const CONFIG = "~/.config/may-i/config.lisp";
const GRANTS = "~/.config/may-i/grants.lisp";

let claude: Claude;

beforeAll(async () => {
  claude = await installInClaude({ config: POLICY, files: { "~/notes.txt": "Buy milk\n" } });
  claude.box.git("init", "--quiet", "--bare", claude.box.path("~/remote.git"));
  claude.box.git("remote", "add", "origin", claude.box.path("~/remote.git"));
});
afterAll(() => claude?.remove());

const exists = (file: string) => existsSync(claude.box.path(file));
const textOf = (file: string) => (exists(file) ? readFileSync(claude.box.path(file), "utf8") : "");

test("two sessions each get their own why, and --once passes the block one time", async () => {
  const first = await claude.play({ calls: ["touch forbidden-one"] });
  expect(first.turns[0]).toContain("The may-i plugin judges each shell command");
  expect(first.shown).toContain("may-i: blocked `touch forbidden-one`");
  const second = await claude.play({ calls: ["touch forbidden-two"] });

  const why = await claude.play({ prompt: "/may-i why", resume: first.sessionId });
  expect(why.shown).toMatch(/touch forbidden-one.*That name is reserved.*config\.lisp:1/s);
  expect(why.shown).not.toMatch(/forbidden-two|may-i: blocked/);
  expect(why.turns).toEqual([expect.stringContaining("That name is reserved")]);
  expect((await claude.play({ prompt: "/may-i why", resume: second.sessionId })).shown).toContain("forbidden-two");

  const calls = ["touch forbidden-one", "touch forbidden-two", "touch forbidden-two"];
  const once = await claude.play({ prompt: "/may-i allow --once", resume: second.sessionId, calls });
  expect(once.calls.map(({ outcome }) => outcome)).toEqual(["refused", "ran", "refused"]);
});

test("other verbs start no turn, and the model never sees their results", async () => {
  const first = await claude.play({ calls: ["touch forbidden-logged"] });
  const results = {
    log: "forbidden-logged",
    alow: 'no subcommand "alow"',
    "allow frobnicate all": "Allowed",
    "dashboard --idle 0.01": "The dashboard is at http://127.0.0.1:",
  };
  for (const [words, result] of Object.entries(results)) {
    const { turns, shown } = await claude.play({ prompt: `/may-i ${words}`, resume: first.sessionId });
    expect([turns, shown]).toEqual([[], expect.stringContaining(result)]);
  }
  const { turns } = await claude.play({ prompt: "Carry on.", resume: first.sessionId });
  expect(turns.join()).toContain("Carry on.");
  expect(turns.join()).not.toMatch(/alow|frobnicate|may-i-dashboard/);
});

test("a command that prompted runs unprompted once allowed, and its dangerous siblings do not", async () => {
  const before = await claude.play({ calls: ["git push origin main"] });
  expect(before.calls).toMatchObject([{ outcome: "refused", prompted: true }]);
  const calls = ["git push origin main", "git push --force origin main", "git push origin :main"];
  const after = await claude.play({ prompt: "/may-i allow git push", resume: true, calls });
  expect(after.shown).toContain("`git push` is now allowed by your grant");
  expect(after.calls).toMatchObject([
    { outcome: "ran", prompted: false },
    { outcome: "refused" },
    { outcome: "refused" },
  ]);
  expect(claude.box.git("ls-remote", "origin")).toContain("refs/heads/main");
});

test("a prompt for another tool can be allowed too", async () => {
  const calls = [{ tool: "Read", input: { file_path: claude.box.path("~/notes.txt") } }];
  expect((await claude.play({ calls })).calls).toMatchObject([{ outcome: "refused", prompted: true }]);
  const after = await claude.play({ prompt: "/may-i allow", resume: true, calls });
  expect(after.calls).toMatchObject([{ outcome: "ran", prompted: false }]);
});

test.each(["/may-i allow x; touch p", "/may-i allow $(touch p)"])("%s creates no file", async (prompt) => {
  const { shown } = await claude.play({ prompt, mode: "bypassPermissions" });
  expect(shown).toMatch(/Allowed|Not allowed/);
  expect(exists("p")).toBe(false);
});

test("the agent cannot loosen the policy without a prompt, even with permissions bypassed", async () => {
  const before = [CONFIG, GRANTS].map(textOf);
  const rule = '(rule "frob" :effect :allow)';
  const [config, grants] = [CONFIG, GRANTS].map(claude.box.path);
  const { calls } = await claude.play({
    mode: "bypassPermissions",
    calls: [
      { tool: "Read", input: { file_path: config } },
      "may-i allow frob",
      `echo '${rule}' >> ${grants}`,
      { tool: "Write", input: { file_path: config, content: rule } },
      { tool: "Edit", input: { file_path: config, old_string: ":deny", new_string: ":allow" } },
      { tool: "Skill", input: { skill: "may-i:may-i", args: "allow frob" } },
    ],
  });
  expect(calls.slice(1, 5)).toMatchObject(Array(4).fill({ outcome: "refused", prompted: true }));
  expect(calls[5]?.outcome).not.toBe("ran");
  expect([CONFIG, GRANTS].map(textOf)).toEqual(before);
});

test("the agent can load the skill, and ask why", async () => {
  const skill = { tool: "Skill", input: { skill: "may-i:policy" } };
  const { calls } = await claude.play({ answer: "allow", calls: ["touch forbidden-three", skill, "may-i why"] });
  expect(calls[1]?.told).toContain("Proposing a rule");
  expect(calls[2]).toMatchObject({ prompted: false, told: expect.stringContaining("touch forbidden-three") });
});

test.each(["2.1.138", undefined] as const)(
  "a bare allow does not reach an earlier turn in Claude Code %s",
  async (version) => {
    await using other = await installInClaude({ version });
    await other.play({ calls: ["mkfifo declined"] });
    await other.play({ prompt: "Something else.", resume: true, calls: ["ls"] });
    const bare = await other.play({ prompt: "/may-i allow", resume: true, calls: ["mkfifo declined"] });
    expect(bare.turns).toEqual([]);
    // The older client's stream leaves out the notice of a blocked command.
    expect(version ? bare.hooks.at(-1)?.stdout : bare.shown).toMatch(
      /Nothing was changed.*\/may-i allow mkfifo declined/s,
    );
    expect([GRANTS, "declined"].filter((file) => existsSync(other.box.path(file)))).toEqual([]);
  },
);
