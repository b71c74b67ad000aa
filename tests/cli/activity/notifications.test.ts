// Runs the examples of docs/notifications.md through the hook, against a listener on loopback.
import { describe, expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { blocksOf } from "../../support/manual.ts";
import { locate } from "../../support/path.ts";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";

const BLOCKS = blocksOf("docs/notifications.md").map(({ text }) => text);
const DENY = '(rule "deploy" (effect :deny "Not today"))';
const CALL = { tool_input: { command: "deploy --token hunter2 '<!channel>'" } };

const blockWith = (text: string) => BLOCKS.find((block) => block.includes(text)) as string;

function example(name: string, runtime: "node" | "both"): Sandbox {
  const path = `.config/may-i/${name}.mjs`;
  const config = blockWith(`"${path}"`) + DENY;
  return sandbox({ runtime, config, files: { [`~/${path}`]: blockWith(`// ~/${path}`) } });
}

// With both on PATH, the hook runs on Bun and the example on Node.
describe.each(["node", "both"] as const)("with %s", (runtime) => {
  test("the desktop example", async () => {
    using box = example("desktop", runtime);
    for (const program of ["notify-send", "osascript"])
      chmodSync(box.write(join(box.root, "bin", program), '#!/bin/sh\necho "$@" > part && mv part shown\n'), 0o755);
    box.hook(CALL);
    while (!existsSync(box.path("~/shown"))) await Bun.sleep(20);
    expect(readFileSync(box.path("~/shown"), "utf8")).toContain("may-i: deny Not today\ndeploy --token [redacted]");
  });

  test("a notifier that prints, is missing or outlives the hook leaves the reply alone", async () => {
    const config = `(notify :all "cat") (notify :all "~/missing") (notify :all "sh" "wait.sh") ${DENY}`;
    const script = "while [ -f hold ]; do sleep 0.1; done; cat > late";
    using box = sandbox({ runtime, config, files: { "~/wait.sh": script, "~/hold": "" } });
    expect(box.hook(CALL)?.hookSpecificOutput?.permissionDecision).toBe("deny");
    await Bun.file(box.path("~/hold")).delete();
    while (!existsSync(box.path("~/late"))) await Bun.sleep(20);
  });
});

test("the rate example brakes one session, with the log off", () => {
  using box = sandbox({ config: `(audit (threshold :off)) ${blockWith("(over-rate? 30").replace("30 60", "3 3600")}` });
  const reason = (session_id: string) =>
    box.hook({ session_id, tool_input: { command: "gh pr list" } })?.hookSpecificOutput?.permissionDecisionReason ?? "";
  const braked = ["a", "a", "a", "a", "b"].map((session) => reason(session).includes("GitHub calls"));
  expect(braked).toEqual([false, false, false, true, false]);
});

const notifierFinding = (box: Sandbox) =>
  JSON.parse(box.run(["doctor", "--json"]).stdout).findings.find(({ topic }) => topic === "notify");

/** Doctor's finding, once the notifier has left one that says this. */
async function findingWith(box: Sandbox, text: string) {
  for (let finding = notifierFinding(box); ; finding = notifierFinding(box)) {
    if (finding.message.includes(text)) return finding;
    await Bun.sleep(100);
  }
}

test("a chat behind a private certificate is reached with NODE_EXTRA_CA_CERTS, and doctor tells when it is not", async () => {
  using keys = sandbox({ git: false });
  const [key, cert] = ["key.pem", "cert.pem"].map(keys.path);
  const subject = ["-subj", "/CN=chat", "-addext", "subjectAltName=IP:127.0.0.1"];
  const request = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "2", "-keyout", key, "-out", cert];
  execFileSync(locate("openssl"), [...request, ...subject], { stdio: "ignore" });
  const statuses = [429, 200];
  const fetch = () => new Response("", { status: statuses.shift() });
  await using listener = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    tls: { key: Bun.file(key), cert: Bun.file(cert) },
    fetch,
  });
  const script = `const { ok, status } = await fetch("${listener.url.href}");\nif (!ok) throw \`The chat answered \${status}\`;`;
  using box = sandbox({ config: `(notify :deny "node" "chat.mjs") ${DENY}`, files: { "~/chat.mjs": script } });
  expect(notifierFinding(box)).toMatchObject({ status: "ok", message: expect.stringContaining("has not failed") });

  box.hook(CALL);
  expect(await findingWith(box, "certificate")).toMatchObject({ status: "warning" });
  box.hook(CALL, { env: { NODE_EXTRA_CA_CERTS: cert } });
  expect(await findingWith(box, "The chat answered 429")).toMatchObject({ status: "warning" });
  box.hook(CALL, { env: { NODE_EXTRA_CA_CERTS: cert } });
  expect(await findingWith(box, "works again")).toMatchObject({
    status: "ok",
    message: expect.stringContaining("429"),
  });
  expect(statuses).toEqual([]);

  for (const runtime of ["node", "both"] as const) {
    using own = sandbox({ runtime, config: `(webhook "${listener.url.href}") ${DENY}` });
    statuses.push(200);
    own.hook(CALL, { env: { NODE_EXTRA_CA_CERTS: cert } });
    while (statuses.length > 0) await Bun.sleep(20);
  }
});

test.each([
  ['"no-such-program"', "status 127: no-such-program was not found"],
  ['"~/missing"', "status 127"],
  ['"sh" "-c" "echo API_TOKEN=hunter2hunter2 >&2; exit 3" "$(touch made)"', "status 3: API_TOKEN=[redacted]"],
])("doctor shows how the notifier %s failed", async (words, text) => {
  using box = sandbox({ config: `(notify :deny ${words}) ${DENY}` });
  box.hook(CALL);
  expect(await findingWith(box, text)).toMatchObject({ status: "warning" });
  expect(existsSync(box.path("~/made"))).toBe(false);
});
