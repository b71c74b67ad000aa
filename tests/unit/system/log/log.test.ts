// The decision log: what is stored, how it is kept, and how it is read back.
import { afterEach, beforeEach, describe, expect, test } from "bun:test";
import { execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import { dirname } from "node:path";
import { type Audit, DEFAULT_AUDIT } from "../../../../src/policy/settings.ts";
import { DAY, FILE_SIZE, olderFiles, TOTAL_SIZE } from "../../../../src/system/log/journal.ts";
import { openLog } from "../../../../src/system/log/read.ts";
import { decisionRecord, type LogEntry } from "../../../../src/system/log/record.ts";
import { logDecision, logFile, logPrompt, logRan } from "../../../../src/system/log/write.ts";
import { judged, type Outcome, step, verdict, writeLog } from "../../../support/activity.ts";
import { BUN } from "../../../support/path.ts";
import { finished, REPOSITORY, type Sandbox, sandbox } from "../../../support/sandbox.ts";

let box: Sandbox;
let file: string;

beforeEach(() => {
  box = sandbox({ git: false });
  file = logFile(box.env, DEFAULT_AUDIT) as string;
});
afterEach(() => box.remove());

const log = (...args: Parameters<typeof judged>) => logDecision(box.env, DEFAULT_AUDIT, judged(...args));
const open = (audit: Audit = DEFAULT_AUDIT) => openLog(box.env, audit);
const commands = (entries: Iterable<LogEntry> = open().oldestFirst()) => [...entries].map((entry) => entry.command);
const age = (path: string, days: number) => fs.utimesSync(path, new Date(), new Date(Date.now() - days * DAY));

describe("a record", () => {
  test("has no secret, even where the trace shows a variable's value", () => {
    const command = 'API_TOKEN=hunter2; curl "example.com/$API_TOKEN"';
    const inner = step("curl example.com/hunter2", "unmatched", { span: [19, 48], facts: { ":url": ["x/hunter2"] } });
    const record = decisionRecord(judged(command, "unmatched", { verdict: verdict(inner.text, "unmatched", [inner]) }));
    expect(JSON.stringify(record)).not.toContain("hunter2");
    expect(record).toMatchObject({ redacted: true, programs: ["curl"], clipped: undefined });
    expect(record.verdict.trace[0]?.span).toBeUndefined();
  });

  test("has its time in ISO form", () => {
    const time = "2026-01-02T03:04:05.006Z";
    expect(decisionRecord(judged("ls"), new Date(time)).time).toBe(time);
  });

  test("stays small, and keeps the step that decided", () => {
    const steps = (outcome: Outcome) => Array.from({ length: 5000 }, () => step("x ".repeat(5000), outcome));
    const trace = [...steps("allow"), ...steps("unmatched"), step("last one", "deny")];
    const record = decisionRecord(judged("y".repeat(1e6), "deny", { verdict: verdict("last one", "deny", trace) }));
    expect(JSON.stringify(record).length).toBeLessThan(50_000);
    expect(record).toMatchObject({ clipped: true, traceClipped: true, redacted: undefined });
    expect(record.verdict.trace.at(-1)?.text).toBe("last one");
  });

  test("shows no part of a secret that straddles the cut", () => {
    const command = `${"x".repeat(7979)} gh${"p_"}${"Zq9".repeat(12)}`;
    expect(decisionRecord(judged(command)).command).toEndWith("x [redacted]");
  });

  test("of version 1 is read, with fields and sources that come later", () => {
    box.write(
      file,
      '{"v":1,"type":"decision","time":"2026-01-02T03:04:05.678Z","tool":"Bash","cwd":"/a","command":"ls",' +
        '"programs":["ls"],"verdict":{"decision":"allow","source":"oracle","reason":"","trace":[]},"ms":1,"new":1}\n',
    );
    expect([...open().oldestFirst()]).toMatchObject([{ command: "ls", new: 1, prompted: false, approved: false }]);
  });
});

describe("writing", () => {
  test.each([
    ["all", ["allow", "unmatched", "ask", "deny"]],
    ["ask", ["unmatched", "ask", "deny"]],
    ["deny", ["deny"]],
    ["off", []],
  ] as const)("threshold %s", (threshold, kept) => {
    const audit = { threshold, keepDays: 1, file: "~/logs/audit.jsonl" };
    for (const outcome of ["allow", "unmatched", "ask", "deny"] as const)
      logDecision(box.env, audit, judged(outcome, outcome));
    expect(commands(open(audit).oldestFirst())).toEqual([...kept]);
    expect(fs.existsSync(box.path("~/logs/audit.jsonl"))).toBe(threshold !== "off");
  });

  test("is for the owner only", () => {
    log("a");
    expect(fs.statSync(dirname(file)).mode & 0o777).toBe(0o700);
    fs.chmodSync(file, 0o644);
    log("b");
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  });

  test("gives up quietly on a FIFO, a link, a blocked folder and no home", () => {
    const target = box.write("~/target", "");
    execFileSync("mkfifo", [box.path("~/fifo")]);
    fs.symlinkSync(target, box.path("~/link"));
    for (const path of ["~/fifo", "~/link", "~/target/log"]) {
      const audit = { ...DEFAULT_AUDIT, file: path };
      expect(logDecision(box.env, audit, judged("ls"))).toBe(false);
      expect(commands(open(audit).newestFirst())).toEqual([]);
    }
    expect(logDecision({}, DEFAULT_AUDIT, judged("ls"))).toBe(false);
    expect(fs.readFileSync(target, "utf8")).toBe("");
  });

  test("goes on after a torn line, which readers count", () => {
    log("a");
    fs.appendFileSync(file, '{"v":2,"type":"decision"}\nnull\n{"v":1,"type":"deci');
    log("b");
    const [forward, backward] = [open(), open()];
    expect(commands(forward.oldestFirst())).toEqual(["a", "b"]);
    expect(commands(backward.newestFirst())).toEqual(["b", "a"]);
    expect([forward.skipped, backward.skipped]).toEqual([3, 3]);
  });

  test("loses nothing to 64 processes while the file is set aside", async () => {
    log("first");
    age(file, 2);
    const script = box.write(
      "~/writer.ts",
      `import { logDecision } from "${REPOSITORY}/src/system/log/write.ts";
       const call = ${JSON.stringify(judged(""))};
       await Bun.stdin.text();
       for (let i = 0; i < 40; i++)
         logDecision(process.env, ${JSON.stringify(DEFAULT_AUDIT)}, { ...call, command: (process.pid + "-" + i).padEnd(7000) });`,
    );
    const writers = Array.from({ length: 64 }, () => spawn(BUN, [script], { env: box.env, cwd: box.home }));
    const ended = Promise.all(writers.map(finished));
    for (const writer of writers) writer.stdin.end();
    await ended;
    const reader = open();
    expect(new Set(commands(reader.oldestFirst())).size).toBe(1 + 64 * 40);
    expect(reader.skipped).toBe(0);
    expect(olderFiles(file).length).toBeGreaterThanOrEqual(3);
  }, 120_000);
});

describe("pruning", () => {
  test("drops the days past keep-days", () => {
    for (const days of [40, 20]) {
      log(`${days} days ago`);
      age(file, days);
    }
    log("today");
    expect(commands()).toEqual(["20 days ago", "today"]);
  });

  test("drops the oldest files past the total size", () => {
    const paths = Array.from({ length: 20 }, (_, i) => file.replace(".jsonl", `.20200101T0000000${10 + i}Z-1.jsonl`));
    for (const path of [...paths, file]) fs.truncateSync(box.write(path, '{"v":1,"type":"ran"}\n'), FILE_SIZE);
    log("now");
    expect(olderFiles(file).length).toBe(TOTAL_SIZE / FILE_SIZE - 1);
    expect([fs.existsSync(paths[0] as string), fs.existsSync(paths[19] as string)]).toEqual([false, true]);
  });

  test("keeps a file that another program began", () => {
    age(box.write(file, '{"ts":1}\n'), 400);
    log("now");
    expect(olderFiles(file).map((path) => fs.readFileSync(path, "utf8"))).toEqual(['{"ts":1}\n']);
  });
});

describe("reading", () => {
  test("folds prompts and runs into their decisions, in both directions", () => {
    const call = (command: string, outcome: Outcome, id: string, agent?: string) => {
      log(command, outcome, { id, agent });
      return judged(command, outcome, { agent });
    };
    const ran = (id: string) => logRan(box.env, DEFAULT_AUDIT, { session: "session-1", id });
    call("make TOKEN=abc", "unmatched", "unprompted");
    ran("unprompted");
    const approved = call("make TOKEN=abc", "unmatched", "approved");
    call("make TOKEN=abc", "unmatched", "other agent", "agent-1");
    const refused = call("deploy", "unmatched", "refused");
    call("git reset --hard", "ask", "asked");
    for (const prompted of [approved, refused]) logPrompt(box.env, DEFAULT_AUDIT, prompted);
    age(file, 1);
    for (const id of ["approved", "asked"]) ran(id);
    const entries = [...open().oldestFirst()];
    expect(entries.map(({ id, prompted, approved }) => [id, prompted, approved])).toEqual([
      ["unprompted", false, false],
      ["approved", true, true],
      ["other agent", false, false],
      ["refused", true, false],
      ["asked", true, true],
    ]);
    expect([...open().newestFirst()].reverse()).toEqual(entries);
  });

  test("keeps order and text across many pieces, and narrows by session and time", () => {
    const start = Date.now() - 12_000_000;
    const events = Array.from({ length: 12_000 }, (_, i) => ({
      ...judged(`é${i} ${"日".repeat(i % 50)}`, "allow", { session: `s${i % 3}-x` }),
      time: new Date(start + i * 1000),
    }));
    writeLog(box.env, events);
    const all = events.map((event) => event.command);
    expect(commands()).toEqual(all);
    expect(commands(open().newestFirst())).toEqual(all.toReversed());
    const scope = { session: "s2", since: start + 11_994_000 };
    expect(commands(open().oldestFirst(scope))).toEqual([all[11_996], all[11_999]] as string[]);
    expect(commands(open().newestFirst(scope))).toEqual([all[11_999], all[11_996]] as string[]);
  });

  test("gets past a line of 20 MB", () => {
    log("a");
    fs.appendFileSync(file, `${"x".repeat(20e6)}\n${fs.readFileSync(file, "utf8").replace('"a"', '"b"')}`);
    expect([commands(), commands(open().newestFirst())]).toEqual([
      ["a", "b"],
      ["b", "a"],
    ]);
  });

  test("follows new decisions into the next file", async () => {
    log("before");
    const followed = open().follow();
    log("a");
    age(file, 1);
    log("b");
    expect((await followed.next()).value?.command).toBe("a");
    expect((await followed.next()).value?.command).toBe("b");
    log("c");
    expect((await followed.next()).value?.command).toBe("c");
    await followed.return(undefined);
  });
});
