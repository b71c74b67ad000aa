// `allow` and `deny` with Claude Code's spellings of "and anything after", and with globs.
import { describe, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { slash, verdictOn } from "../../support/hook.ts";
import { outputOf, sandbox } from "../../support/sandbox.ts";

const GRANTS = "~/.config/may-i/grants.lisp";
const files = { Makefile: "", "notes.txt": "", "app.db": "" };
const verdicts = (box, commands) => commands.map((command) => [command, verdictOn(box, command)]);
const all = (commands, verdict) => commands.map((command) => [command, verdict]);

describe("deny", () => {
  test.each([
    ["terraform *", ["terraform", "terraform apply -auto-approve=false"], ["tofu apply"]],
    ["terraform:*", ["terraform apply"], []],
    ["frob*", ["frob a", "frob3 a"], ["afrob"]],
    ["frob push --force*", ["frob push --force", "frob push --force-with-lease"], ["frob push"]],
    ["frob checkout -- *", ["frob checkout -- a"], ["frob checkout main"]],
    ["Bash(terraform:*)", ["terraform apply"], []],
    ["Bash(terraform apply *)", ["terraform apply a.plan"], ["terraform import a b"]],
    ["Bash(npm publish)", ["npm publish"], []],
    ["npm publish:*", ["npm publish", "npm publish --tag next"], ["npm install zod"]],
    ["frob deploy:*", ["frob deploy", "frob deploy:prod"], ["frob deployment"]],
    ["frob tmp*", ["frob tmp", "frob tmp1"], ["frob src"]],
    ["frob *.db", ["frob app.db", "frob notes.txt new.db"], ["frob notes.txt"]],
    ["frob * main", ["frob push origin main"], ["frob push origin fix"]],
  ])("%s", (typed, denied, spared) => {
    using box = sandbox({ files });
    expect(slash(box, `deny ${typed}`)).toMatch(/^Denied everywhere.*is now denied by your grant/s);
    expect(verdicts(box, [...denied, ...spared])).toEqual([
      ...all(denied, "deny grant"),
      ...all(spared, "ask unmatched"),
    ]);
    expect(readFileSync(box.path(GRANTS), "utf8")).not.toMatch(/Makefile|notes\.txt|app\.db/);
  });

  test("takes the place of a grant", () => {
    using box = sandbox({ files });
    slash(box, "allow git push");
    slash(box, "deny git push *");
    expect(verdictOn(box, "git push origin main")).toBe("deny grant");
  });

  test("in a terminal takes a quoted star, and notices one that the shell expanded", () => {
    using box = sandbox({ files });
    const expanded = box.run(["deny", "terraform", ...Object.keys(files)]);
    expect(expanded).toMatchObject({ status: 2, stderr: expect.stringContaining("Quote the command") });
    expect(JSON.parse(outputOf(box.run(["deny", "--json", "terraform", "*"])))).toMatchObject({
      outcome: "denied",
      covers: ["every use of terraform"],
      verdict: { decision: "deny", source: "grant" },
    });
  });
});

describe("allow", () => {
  test.each([
    [
      "npm install *",
      ["npm install zod", "npm install zod@3 left-pad"],
      ["npm install -g zod", "npm install https://example.com/a.tgz"],
    ],
    ["git push*", ["git push", "git push -u origin fix"], ["git push --receive-pack=a origin"]],
    ["frob:*", ["frob", "frob list open"], ["frob --exec a", "frob ../a"]],
    [
      "Bash(docker compose:*)",
      ["docker compose up -d", "docker compose kill web"],
      ["docker compose exec web frob", "docker compose run web"],
    ],
    [
      "npm *",
      ["npm install zod"],
      ["npm exec cowsay", "npm x cowsay", "npm create a", "npm explore a frob", "npm frob"],
    ],
    ["git *", ["git push origin a", "git rebase main"], ["git config diff.external frob", "git frob"]],
    ["docker compose pause *", ["docker compose pause web"], ["docker compose unpause web"]],
  ])("%s", (typed, allowed, left) => {
    using box = sandbox({ files });
    expect(slash(box, `allow ${typed}`)).toMatch(/^Allowed.*is now allowed by your grant/s);
    expect(verdicts(box, [...allowed, ...left])).toEqual([
      ...all(allowed, "allow grant"),
      ...all(left, "ask unmatched"),
    ]);
    expect(readFileSync(box.path(GRANTS), "utf8")).not.toMatch(/Makefile|notes\.txt|app\.db/);
    expect(slash(box, `allow ${typed}`)).toContain("Nothing was changed");
    expect(box.run(["check"]).status).toBe(0);
  });

  test("leaves the guards in force", () => {
    using box = sandbox({ files });
    slash(box, "allow git *");
    expect(
      verdicts(box, ["git push origin a", "git push -f", "git stash clear && git filter-branch"]).map(
        ([, verdict]) => verdict,
      ),
    ).toEqual(["allow grant", "deny guard", "ask guard"]);
  });

  test("reports the result for the command, also without a star", () => {
    using box = sandbox();
    expect(JSON.parse(outputOf(box.run(["allow", "--json", "frob a"]))).verdict).toMatchObject({
      decision: "allow",
      source: "grant",
    });
  });

  test("--once passes a glob as it is written", () => {
    using box = sandbox({ files });
    expect(slash(box, "allow --once frob *")).toStartWith("Allowed once: frob *");
    expect(box.hook({ tool_input: { command: "frob a" } })).toBeUndefined();
    expect(box.hook({ tool_input: { command: "frob *" } })?.hookSpecificOutput?.permissionDecision).toBe("allow");
  });

  test("does not take the agent's own glob for a wildcard", () => {
    using box = sandbox({ files });
    box.hook({ tool_input: { command: "frob *" } });
    for (const line of ["allow", "allow frob *"]) expect(slash(box, line)).toContain("a rule holds no glob");
    expect(existsSync(box.path(GRANTS))).toBe(false);
  });
});

test.each([
  ["allow frob *.txt", "a rule holds no glob"],
  ["allow frob *.none", "a rule holds no glob"],
  ["allow sudo frob ?otes.txt", "a rule holds no glob"],
  ["allow bash -c 'frob *.txt'", "a rule holds no glob"],
  ["allow for f in *.txt; do frob $f; done", "a rule holds no glob"],
  ["allow python3 *", "runs whatever it is given"],
  ["allow sudo *", "runs whatever it is given"],
  ["allow docker exec web *", "would run those operands"],
  ["allow terraform destroy *", "lifted only for an exact command"],
  ["allow may-i *", "could change may-i itself"],
  ["allow cd a && frob *", "only one program"],
  ["allow Bash(*)", "name a program"],
  ["allow git config *", "would run those operands"],
  ["deny WebFetch", "--tool WebFetch"],
  ["deny mcp__github__create_issue", "--tool mcp__github__create_issue"],
  ["deny mcp__github__*", "For a pattern"],
  ["deny Bash", "name a program"],
  ["deny *", "name a program"],
  ["deny Read(./.env)", "--tool Read"],
  ["deny --tool mcp__db__*", "one name"],
  ["deny --tool Read ~/private/*", "one name"],
])("%s writes nothing, and says why", (line, cause) => {
  using box = sandbox({ files });
  expect(slash(box, line)).toContain(cause);
  expect(existsSync(box.path(GRANTS))).toBe(false);
});
