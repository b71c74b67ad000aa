// `(otlp …)` and `(webhook …)` against servers on loopback.

import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { decisionOn } from "../../support/hook.ts";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";

const DENIED = "git push --force origin main";

/** Answers with each of `answers` in turn, and then with 200. */
function server(...answers: (() => Response | Promise<Response>)[]) {
  const requests: { time: number; path: string; headers: Headers; body }[] = [];
  const listening = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      requests.push({
        time: Date.now(),
        path: new URL(request.url).pathname,
        headers: request.headers,
        body: await request.json(),
      });
      return answers[requests.length - 1]?.() ?? Response.json({});
    },
  });
  return { url: `http://127.0.0.1:${listening.port}`, requests, [Symbol.asyncDispose]: () => listening.stop(true) };
}

async function until(isDone: () => unknown): Promise<void> {
  for (let tries = 0; !isDone(); tries++) {
    if (tries > 600) throw new Error(`Never happened: ${isDone}`);
    await Bun.sleep(50);
  }
}

const senderEnds = (box: Sandbox) => until(() => !existsSync(box.path("~/.local/state/may-i/export/sender")));

async function exportFindings(box: Sandbox) {
  const { stdout } = await box.start(["doctor", "--json"]);
  return JSON.parse(stdout).findings.filter(({ topic }) => topic === "export");
}

test("a collector gets every decision once, in order and redacted, as OTLP log records", async () => {
  await using collector = server();
  using box = sandbox({ config: `(otlp "${collector.url}" (header "X-Key" "k"))` });
  for (const command of ["ls", "frob --password hunter2hunter2", DENIED]) decisionOn(box, command);
  await senderEnds(box);
  const records = collector.requests.flatMap(({ body }) => body.resourceLogs[0].scopeLogs[0].logRecords);
  expect(records.map(({ severityNumber, body }) => [severityNumber, JSON.parse(body.stringValue).command])).toEqual([
    [9, "ls"],
    [9, expect.stringMatching(/^frob --password (?!hunter2)/)],
    [17, DENIED],
  ]);
  expect(records[2].attributes).toContainEqual({ key: "may_i.decision", value: { stringValue: "deny" } });
  expect([collector.requests[0]?.path, collector.requests[0]?.headers.get("x-key")]).toEqual(["/v1/logs", "k"]);
});

test("a chat gets only denials, with the command as text, and the call does not wait for it", async () => {
  const { promise: answered, resolve: answer } = Promise.withResolvers<Response>();
  await using chat = server(() => answered);
  using box = sandbox({ config: `(webhook "${chat.url}/hook")` });
  expect(["ls", `${DENIED} # \` <!channel>`].map((command) => decisionOn(box, command))).toEqual(["allow", "deny"]);
  await until(() => chat.requests.length > 0);
  answer(new Response("ok"));
  await senderEnds(box);
  expect(chat.requests.map(({ body }) => body)).toEqual([
    { text: expect.stringContaining(`may-i denied \`${DENIED} # ' &lt;!channel&gt;\` in`) },
  ]);
});

test.each([
  ["seconds", () => "2"],
  ["a date", () => new Date(Date.now() + 3000).toUTCString()],
])("Retry-After in %s is honoured", async (_, after) => {
  await using chat = server(() => new Response("", { status: 429, headers: { "retry-after": after() } }));
  using box = sandbox({ config: `(webhook "${chat.url}")` });
  decisionOn(box, DENIED);
  await senderEnds(box);
  const [first, second] = chat.requests;
  expect([chat.requests.length, second?.body]).toEqual([2, first?.body]);
  expect((second?.time ?? 0) - (first?.time ?? 0)).toBeGreaterThanOrEqual(2000);
  expect(await exportFindings(box)).toMatchObject([{ status: "ok", message: expect.stringContaining("works again") }]);
});

test("a long Retry-After holds for later decisions too, and doctor says what waits", async () => {
  await using chat = server(() => new Response("slow down", { status: 503, headers: { "retry-after": "3600" } }));
  using box = sandbox({ config: `(webhook "${chat.url}/secret-path")` });
  for (const _ of [1, 2]) {
    decisionOn(box, DENIED);
    await senderEnds(box);
  }
  expect((await box.start(["export"])).status).toBe(1);
  const [finding] = await exportFindings(box);
  expect(chat.requests).toHaveLength(1);
  expect(finding).toMatchObject({
    status: "warning",
    message: expect.stringContaining("503: slow down (2 decisions waiting)"),
  });
  expect(finding.message).not.toContain("secret-path");
});

test("a refusal or a redirect loses its batch and is reported", async () => {
  await using elsewhere = server();
  await using chat = server(() => Response.redirect(elsewhere.url, 307));
  using box = sandbox({ config: `(webhook "${chat.url}")` });
  decisionOn(box, DENIED);
  await senderEnds(box);
  expect([chat.requests.length, elsewhere.requests.length]).toEqual([1, 0]);
  expect((await exportFindings(box))[0].message).toContain("it answered 307 (1 lost so far)");
});

test("a project cannot export, and a bad URL is an error", async () => {
  await using chat = server();
  using box = sandbox({ files: { ".may-i.lisp": `(webhook :all "${chat.url}")` } });
  expect(box.run(["check"]).status).toBe(1);
  decisionOn(box, DENIED);
  expect(existsSync(box.path("~/.local/state/may-i/export"))).toBe(false);
  box.write("~/.config/may-i/config.lisp", '(otlp "localhost:4318")');
  expect(box.run(["check"]).stdout).toContain("expected a URL that starts with http:// or https://");
});
