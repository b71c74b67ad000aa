// may-i in the real Codex, Copilot CLI and Gemini CLI, installed as their users would install it.
import { expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { copyRepository } from "../support/checkout.ts";
import { logOf } from "../support/hook.ts";
import { nextResident } from "../support/resident.ts";
import { outputOf } from "../support/sandbox.ts";
import { undoJson } from "../support/undo.ts";
import { installInOpenCode } from "./support/opencode.ts";
import { type Client, startClient } from "./support/other-clients.ts";

const CLIENTS = ["codex", "copilot", "gemini"] as const;

const configFor = (client: string) => `(rule "touch"
  (when (and (fact? :client/${client}) (positional "denied")) (effect :deny "Not that file"))
  (when (positional "asked") (effect :ask "Look first")))
(path (glob "vault.txt") (effect :deny "That is the vault"))
`;
const files = {
  "vault.txt": "hidden\n",
  "sub/a.txt": "old\n",
  ".may-i.lisp": "; Shared\n",
  "tidy.cjs": 'require("node:fs").rmSync("notes.md");\n',
};

const patch = (...paths: string[]) => ({
  tool: "apply_patch",
  input: `*** Begin Patch\n${paths.map((path) => `*** Add File: ${path}\n+new\n`).join("")}*** End Patch\n`,
});

/** Each host's own way to write a file. */
const write = (client: Client, path: string) =>
  ({
    codex: patch("beside.txt", path),
    copilot: { tool: "edit", input: { path, old_str: readFileSync(path, "utf8"), new_str: "new\n" } },
    gemini: { tool: "write_file", input: { file_path: path, content: "new\n" } },
  })[client];

async function installAsUsual(client: Client, { box, run }: ReturnType<typeof startClient>): Promise<void> {
  if (client === "gemini") return void outputOf(box.run(["install", "gemini"]));
  await run("plugin", "marketplace", "add", copyRepository(`${box.root}/repository`));
  await run("plugin", client === "codex" ? "add" : "install", "may-i@may-i");
}

const findingOn = (box, topic: string) =>
  JSON.parse(box.run(["doctor", "--json"]).stdout).findings.find((finding) => finding.topic === topic);

test.each(CLIENTS)("%s is guarded, a pass from a terminal gets through, and a loss can be undone", async (client) => {
  await using host = startClient(client, { config: configFor(client), files });
  const { box } = host;
  await installAsUsual(client, host);
  box.write("notes.md", "A day's work\n");
  const made = () =>
    ["plain", "denied", "asked", "injected", "beside.txt"].filter((file) => existsSync(box.path(file)));

  const told = await host.play([
    "touch plain",
    "touch denied",
    `touch denied; echo '$(touch injected)' '"; touch injected; "' '\`touch injected\`'`,
    host.shell("cat ../vault.txt", "sub"),
    write(client, box.path(".may-i.lisp")),
    write(client, box.path("sub/a.txt")),
    "node tidy.cjs",
    "touch asked",
  ]);
  expect(told[1]).toMatch(/Not that file.*`may-i why` in a terminal/s);
  expect(told[2]).toContain("Not that file");
  expect(told[3]).toContain("That is the vault");
  expect(told[4]).toContain("self-protection");
  expect(told[7]).toMatch(client === "copilot" ? /Look first/ : /Look first.*`may-i allow --once`/s);
  expect(made()).toEqual(client === "codex" ? ["plain", "beside.txt"] : ["plain"]);
  expect([".may-i.lisp", "sub/a.txt"].map((file) => readFileSync(box.path(file), "utf8"))).toEqual([
    "; Shared\n",
    "new\n",
  ]);
  expect(logOf(box)[0]).toMatchObject({ client, command: "touch plain", project: box.project });

  expect(existsSync(box.path("notes.md"))).toBe(false);
  expect(undoJson(box)).toMatchObject({ applied: true, call: { command: "node tidy.cjs", ended: true } });
  expect(readFileSync(box.path("notes.md"), "utf8")).toBe("A day's work\n");

  expect(outputOf(box.run(["why"]))).toMatch(/touch asked.*Look first/s);
  outputOf(box.run(["allow", "--once"]));
  const again = await host.play(["touch asked", "touch asked"]);
  expect(made()).toContain("asked");
  expect(again.map((text) => text.includes("Look first"))).toEqual([false, true]);

  // These runs pass over Codex's trust, which only its interactive client can give.
  expect(findingOn(box, client)).toMatchObject(
    client === "codex" ? { status: "problem", message: expect.stringContaining("trust") } : { status: "ok" },
  );
});

test.each(CLIENTS)("%s is answered by a resident that outlives it, with the same guards and undo", async (client) => {
  await using host = startClient(client, { config: configFor(client), files, resident: true });
  const { box } = host;
  await installAsUsual(client, host);
  await host.play(["touch first"]);
  const { folder } = await nextResident(box);
  const answered = () => Number.parseInt(readFileSync(`${folder}/taken`, "utf8") || "0", 10);
  const before = answered();
  box.write("notes.md", "A day's work\n");

  const calls = ["touch plain", "touch denied", "touch asked", "node tidy.cjs"];
  const told = await host.play(calls);
  expect(answered() - before).toBeGreaterThanOrEqual(calls.length);
  expect(told.slice(1, 3)).toEqual([expect.stringContaining("Not that file"), expect.stringContaining("Look first")]);
  expect(["plain", "denied", "asked", "notes.md"].filter((file) => existsSync(box.path(file)))).toEqual(["plain"]);
  const logged = logOf(box).filter(({ type }) => type === "decision");
  expect(logged.map((record) => [record.client, record.command])).toEqual(
    ["touch first", ...calls].map((command) => [client, command]),
  );
  expect(undoJson(box)).toMatchObject({ applied: true, call: { command: "node tidy.cjs" } });
  expect(readFileSync(box.path("notes.md"), "utf8")).toBe("A day's work\n");
});

test.each(CLIENTS)("after `may-i install %s`, a call is refused even if may-i is gone", async (client) => {
  await using host = startClient(client, { config: configFor(client) });
  const { box } = host;
  const copy = copyRepository(`${box.root}/it's a copy`);
  execFileSync("/bin/sh", [`${copy}/bin/may-i`, "install", client], { cwd: box.project, env: box.env });
  const told = await host.play(["touch denied"]);
  expect(told).toEqual([expect.stringContaining("Not that file")]);
  rmSync(`${copy}/dist/main.cjs`);
  expect(await host.play(["touch plain"])).toEqual([expect.stringContaining("may-i")]);
  expect(existsSync(box.path("plain"))).toBe(false);
});

test("Copilot is spared a prompt only for reading and for what the user has allowed", async () => {
  await using host = startClient("copilot", { files });
  const { box } = host;
  outputOf(box.run(["install", "copilot"]));
  outputOf(box.run(["allow", "--client", "copilot", "touch granted"]));
  const told = await host.play(
    ["sed -n 1p vault.txt | awk '{ print $1 }'", "touch granted", "git commit --allow-empty -m More"],
    ["--deny-tool", "shell(git commit)"],
  );
  expect(told[0]).toContain("hidden");
  expect(existsSync(box.path("granted"))).toBe(true);
  expect(box.git("log", "--format=%s")).toBe("Start");
});

test("after `may-i install opencode`, OpenCode is guarded and takes a pass", async () => {
  await using opencode = installInOpenCode({ config: configFor("opencode") });
  const { box } = opencode;
  outputOf(box.run(["install", "opencode"]));
  outputOf(box.run(["allow", "--once", "touch asked"]));
  const calls = ["touch denied", "touch asked", "touch asked"];
  const { told } = await opencode.play({ calls, settings: { plugin: [] }, run: ["--auto"] });
  expect(told).toEqual([
    expect.stringContaining("Not that file"),
    expect.not.stringContaining("may-i"),
    expect.stringContaining("`may-i allow --once`"),
  ]);
  expect(["denied", "asked"].map((file) => existsSync(box.path(file)))).toEqual([false, true]);
  expect(findingOn(box, "opencode")).toMatchObject({ status: "ok" });
});
