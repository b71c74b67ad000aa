// The dashboard's server, through the launcher. Its page is tested in tests/hosts/dashboard.test.ts.
import { expect, test } from "bun:test";
import { appendFileSync, chmodSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { judged, writeLog } from "../support/activity.ts";
import { NOTHING_SEEN, startDashboard } from "../support/dashboard.ts";
import { answerTo, expansion } from "../support/hook.ts";
import { outputOf, type Sandbox, sandbox } from "../support/sandbox.ts";

const statusOf = (url: string, headers: Record<string, string> = {}) =>
  new Promise((resolve, reject) => {
    get(url, { headers }, (response) => resolve(response.resume().statusCode)).on("error", reject);
  });

const filesIn = ({ home }: Sandbox) =>
  readdirSync(home, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.parentPath.endsWith("cache"))
    .map(({ parentPath, name }) => [parentPath, name, readFileSync(join(parentPath, name), "latin1")]);

async function until(isSo: () => boolean | Promise<boolean>): Promise<void> {
  while (!(await isSo())) await Bun.sleep(25);
}

test("answers only its own page, names bad requests, and changes nothing", async () => {
  using box = sandbox({ files: { "notes.txt": "Buy milk" } });
  writeLog(box.env, [judged("frob one", "unmatched", { cwd: box.project, project: box.project })]);
  const before = filesIn(box);
  await using board = await startDashboard(box);
  const { url } = board;
  const { origin, port } = new URL(url);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/may-i-dashboard\/[0-9a-f]{32}\/$/);
  const policy = (await fetch(url)).headers.get("content-security-policy");
  expect(policy).toMatch(/^default-src 'none'.*connect-src 'self'; frame-ancestors 'none'$/);
  expect(policy).not.toContain("unsafe");
  const refused = [
    statusOf(`${origin}/`),
    statusOf(url.replace(/\w+\/$/, `${"0".repeat(32)}/`)),
    statusOf(url, { Host: `example.test:${port}` }),
    statusOf(url, { Origin: "http://example.test" }),
    statusOf(url, { Origin: "null" }),
  ];
  expect(await Promise.all(refused)).toEqual(Array(5).fill(403));
  expect([await statusOf(url, { Origin: origin }), await statusOf(`${url}undo`)]).toEqual([200, 404]);

  const typed = { command: "rm notes.txt; touch made", project: box.project, mode: "default" };
  expect((await board.ask("judge", typed)).verdict).toMatchObject({ decision: "ask", source: "unmatched" });
  expect((await board.ask("judge", { ...typed, mode: "acceptEdits" })).verdict).toMatchObject({
    decision: "allow",
    source: "default",
  });
  for (const [input, cause] of [
    [{ ...typed, command: 1 }, "command: "],
    [{ ...typed, project: box.temp }, "no agent has worked in that folder"],
  ] as const) {
    const response = await board.post("judge", input);
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(cause)]);
  }
  expect((await board.ask("entry", { row: 0 })).remedies.always).toStartWith("/may-i allow ");
  expect((await board.ask("causes"))[0]).toMatchObject({ count: 1 });
  expect((await board.ask("policy", { project: box.project })).guards).toContainEqual(
    expect.objectContaining({ name: "self-protection", level: "ask" }),
  );
  expect((await board.ask("undo")).calls).toEqual([]);
  expect(filesIn(box)).toEqual(before);
});

test("follows the log across renames, and knows which calls wait", async () => {
  using box = sandbox({ git: false });
  const ago = (seconds: number) => new Date(Date.now() - 1000 * seconds);
  const prompted = (command: string, seconds: number, session: string) =>
    ({ ...judged(command, "unmatched", { session, id: command }), time: ago(seconds), answer: "refused" }) as const;
  const file = writeLog(box.env, [
    prompted("abandoned", 20_000, "a"),
    prompted("refused", 60, "b"),
    { ...judged("next", "allow", { session: "b" }), time: ago(50) },
    prompted("approved soon", 40, "c"),
    prompted("answered in words", 30, "d"),
  ]);
  await using board = await startDashboard(box);
  expect((await board.ask("news", NOTHING_SEEN)).waiting).toEqual([3, 4]);

  const rotated = (n: number) => file.replace(".jsonl", `.20260101T00000000${n}Z-1.jsonl`);
  for (const n of [1, 2, 3]) {
    renameSync(file, rotated(n));
    writeLog(box.env, [judged(`after ${n}`)]);
  }
  const ran = { v: 1, type: "ran", time: new Date(), session: "c", id: "approved soon" };
  appendFileSync(rotated(1), `${JSON.stringify(ran)}\n`);
  appendFileSync(file, 'torn\n{"v":1,"type":"deci');
  box.hook({ hook_event_name: "UserPromptSubmit", session_id: "d", prompt: "No, do something else." });
  const news = await board.ask("news", { ...NOTHING_SEEN, rows: 5, answers: 4, waits: true });
  expect(news.rows.map((row: string[]) => row[4])).toEqual(["after 1", "after 2", "after 3"]);
  expect(news).toMatchObject({ answers: [[3, 2]], waiting: [], skipped: 1 });
  expect(await board.ask("entry", { row: 3 })).toMatchObject({ command: "approved soon", approved: true });
  rmSync(rotated(1));
  expect(await (await board.post("entry", { row: 3 })).text()).toBe("The log no longer has this call.");
});

test("--open gives the browser an address that works once, and a report its file", async () => {
  using box = sandbox({ git: false });
  const opened = box.path("~/opened");
  for (const name of ["xdg-open", "open"])
    chmodSync(box.write(join(box.root, "bin", name), `#!/bin/sh\necho "$1" > "${opened}"\n`), 0o755);
  async function address(): Promise<string> {
    await until(() => existsSync(opened) && readFileSync(opened, "utf8") !== "");
    const text = readFileSync(opened, "utf8").trim();
    rmSync(opened);
    return text;
  }
  await using board = await startDashboard(box, ["--open"]);
  const ticket = await address();
  expect([(await fetch(ticket)).url, (await fetch(ticket)).status]).toEqual([board.url, 403]);
  expect(outputOf(box.run(["report", "--open"]))).toContain(await address());
});

test.each(["node", "bun"] as const)(
  "/may-i dashboard on %s gives a one-time address, and ends when idle",
  async (runtime) => {
    using box = sandbox({ git: false, runtime });
    const { decision, reason = "" } = expansion(box, "dashboard --idle 0.05") ?? {};
    const [url = ""] = /http:\S+/.exec(reason) ?? [];
    expect([decision, (await fetch(url)).status, await statusOf(url)]).toEqual(["block", 200, 403]);
    for (const call of [`curl ${url}`, { tool_name: "WebFetch", tool_input: { url } }])
      expect(answerTo(box, call)).toMatch(/^ask: .*private address/s);
    await until(() =>
      statusOf(new URL(url).origin).then(
        () => false,
        () => true,
      ),
    );
    expect(expansion(box, "dashboard --idle soon")?.reason).toContain("--idle takes a number of minutes");
  },
);
