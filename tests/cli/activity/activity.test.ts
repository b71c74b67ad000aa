// `may-i log`, `stats` and `report`.
import { afterAll, describe, expect, test } from "bun:test";
import { appendFileSync, readFileSync, statSync } from "node:fs";
import { judged, writeLog } from "../../support/activity.ts";
import { outputOf, sandbox } from "../../support/sandbox.ts";

const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000);
const linesOf = (output: string) => output.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));

describe.each(["node", "bun"] as const)("on %s", (runtime) => {
  const box = sandbox({ runtime });
  afterAll(box.remove);
  const file = writeLog(box.env, [
    { ...judged("ls \x1b[2J", "allow", { project: box.project, ms: 1 }), time: hoursAgo(50) },
    { ...judged("git push a", "unmatched"), time: hoursAgo(5), answer: "approved" },
    { ...judged("git push b", "unmatched", { agent: "a1b2", agentType: "Explore" }), answer: "refused" },
    judged("git reset --hard", "ask", { session: "other" }),
    judged("deploy live", "deny", { session: "other", ms: 9 }),
  ]);
  appendFileSync(file, '{"v":1,"type":"deci');
  const run = (...args: string[]) => outputOf(box.run(args));

  test("log shows decisions with their reasons, and keeps control characters inert", () => {
    const output = run("log");
    expect(output).toContain("ls \\u{1b}[2J");
    expect(output).toMatch(/unmatched +git push a +\(approved\)/);
    expect(output).toContain("Live is read-only [/config.lisp:3]");
    expect(output).toContain("Skipped 1 unreadable line.");
  });

  test.each([
    ["--session oth", ["git reset --hard", "deploy live"]],
    ["--agent Explore", ["git push b"]],
    ["--agent main --decision unmatched,deny", ["git push a", "deploy live"]],
    ["--project .", ["ls \x1b[2J"]],
    ["--project /work/sho", []],
    ["--since 1d --until 1h", ["git push a"]],
    ["--until 2001-01-01", []],
    ["--limit 1", ["deploy live"]],
  ])("log %s", (options, commands) => {
    expect(linesOf(run("log", "--json", ...options.split(" "))).map((entry) => entry.command)).toEqual(commands);
  });

  test.each(["--since=soon", "--decision=maybe", "--limit=-1", "--session=this"])("log refuses %s", (option) => {
    const { status, stderr } = box.run(["log", option]);
    expect(status).not.toBe(0);
    expect(stderr).toContain(option.split("=")[0] as string);
  });

  test("stats counts, and proposes what to allow", () => {
    expect(JSON.parse(run("stats", "--json"))).toMatchObject({
      calls: 5,
      sessions: 2,
      decisions: { allow: 1, unmatched: 2, ask: 1, deny: 1 },
      prompts: { shown: 2, approved: 1 },
      ms: { median: 2, max: 9 },
      topPrompts: [{ name: "git push", count: 2, approved: 1 }, { guard: "git-discard" }],
      topBlocks: [{ name: "deploy" }],
      skipped: 1,
    });
    expect(run("stats")).toMatch(/2 +git push +\/may-i allow git push\n/);
    expect(run("stats", "--session", "none")).toContain("No logged decision matches.");
  });

  test("report writes one private file", () => {
    expect(run("report")).toContain("Wrote 5 decisions to file://");
    expect(statSync(box.path("~/.local/state/may-i/report.html")).mode & 0o777).toBe(0o600);
    expect(JSON.parse(run("report", "--json", "--decision", "deny", "--output", "out/a.html")).calls).toBe(1);
    expect(readFileSync(box.path("out/a.html"), "utf8")).toContain("function drawTimeline");
    expect(box.run(["report", "--output", "out"]).stderr).toContain("Cannot write the report");
  });

  test("log --follow shows each call of parallel agents once", async () => {
    using live = sandbox({ runtime, config: '(audit (file "~/audit/log.jsonl"))' });
    const call = { hook_event_name: "PreToolUse", session_id: "s", tool_name: "Bash", tool_input: { command: "ls" } };
    const input = (id: string) => JSON.stringify({ ...call, cwd: live.project, agent_id: id, tool_use_id: id });
    const agents = ["a", "b", "c", "d", "e", "f"];
    const follower = live.start(["log", "--follow", "--json"]);
    let output = "";
    follower.child.stdout?.on("data", (text) => {
      output += text;
    });
    try {
      await Promise.all(agents.map((agent) => live.start(["hook"], { input: input(agent) })));
      live.run(["hook"], { input: input("last") });
      while (!/"last".*\n/.test(output) && follower.child.exitCode === null) await Bun.sleep(20);
    } finally {
      follower.child.kill();
    }
    const seen = linesOf((await follower).stdout).map((entry) => entry.agent);
    expect(seen.sort()).toEqual([...agents, "last"]);
  });
});
