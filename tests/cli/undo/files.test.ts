// Undo of files: the commands really run, on scratch files.

import { describe, expect, test } from "bun:test";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { decisionOn, slash } from "../../support/hook.ts";
import { type Sandbox, type SandboxOptions, sandbox } from "../../support/sandbox.ts";
import { agentRuns, eventsOf, inShell, STORE, treeOf, undoJson } from "../../support/undo.ts";

const FILES = { ".gitignore": ".env\ndist\ndata\nnode_modules\n", "src/clean.ts": "clean\n", "src/edited.ts": "old\n" };

/** awk's `system` on a computed string is beyond every reader, so this stands for code that may-i cannot read. */
const unread = (command: string) =>
  `awk 'BEGIN { system(ARGV[1]) }' "$(echo ${btoa(command)} | awk '{ print "echo " $1 " | base64 -d | sh" }')"`;

function project(options: SandboxOptions = {}) {
  const box = sandbox({ files: FILES, ...options });
  box.write("src/edited.ts", "new\n");
  box.write("notes.md", "an idea\n");
  box.write(".env", "API_TOKEN=hunter2hunter2\n");
  return box;
}

const read = (box: Sandbox, file: string) => readFileSync(box.path(file), "utf8");
const results = (reply) => reply.items.map(({ name, result }) => `${name.split("/").at(-1)} ${result}`);
const objects = (box: Sandbox) => readdirSync(box.path(`${STORE}/objects`));

describe("saving", () => {
  test("a reading call and a denied one save nothing, and a call that changed nothing leaves no record", () => {
    using box = project();
    agentRuns(box, "git status && cat notes.md");
    expect(decisionOn(box, "git reset --hard")).toBe("deny");
    expect(existsSync(box.path(STORE))).toBe(false);
    agentRuns(box, unread("true"));
    expect(readdirSync(box.path(`${STORE}/open`))).toEqual([]);
    expect(undoJson(box, "--list").calls).toEqual([]);
  });

  test("it writes nothing in the project, and runs no hook or filter", () => {
    using box = project();
    box.write(".gitattributes", "*.ts filter=mark\n");
    for (const key of ["filter.mark.clean", "core.fsmonitor"]) box.git("config", key, `touch ${box.path("ran")}; cat`);
    const before = treeOf(box.project, []);
    box.hook(eventsOf("frob").before);
    expect(objects(box).length).toBeGreaterThan(3);
    expect(treeOf(box.project, [])).toEqual(before);
  });

  test("content is stored once, for its owner alone, and never dependencies or build output", () => {
    using box = project();
    for (const file of ["a.txt", "b.txt"]) box.write(file, "the same\n");
    for (const file of ["dist/app.db", "node_modules/a/.env", "data/notes.txt"]) box.write(file, "left out\n");
    box.write("data/app.sqlite3", "rows\n");
    box.hook(eventsOf("frob").before);
    const texts = objects(box).map((name) => read(box, `${STORE}/objects/${name}`));
    expect(texts.filter((text) => /^(the same|left out|rows)\n$/.test(text)).sort()).toEqual(["rows\n", "the same\n"]);
    expect(Object.values(treeOf(box.path(STORE))).filter((entry) => !/^(folder 700|file 600)/.test(entry))).toEqual([]);
  });

  test("an unchanged file is not read again", async () => {
    using box = project();
    await Bun.sleep(50);
    const inodes = () => objects(box).map((name) => statSync(box.path(`${STORE}/objects/${name}`)).ino);
    agentRuns(box, unread("true"));
    const first = inodes();
    agentRuns(box, unread("true"));
    expect(inodes()).toEqual(first);
  });

  test("outside a repository only known targets are saved, and the home directory is never swept", () => {
    using box = project({ git: false });
    inShell(box, "git init -q ~");
    agentRuns(box, unread("rm notes.md"));
    expect(undoJson(box, "--list").calls).toEqual([]);
    agentRuns(box, "rm src/edited.ts");
    expect(results(undoJson(box))).toEqual(["edited.ts restored"]);
  });

  test("what is over a limit is skipped, and the list says so", () => {
    using box = project({ config: "(undo (max-file-mb 1))" });
    box.write("big.bin", new Uint8Array(2 * 1024 * 1024));
    agentRuns(box, unread("rm big.bin notes.md"));
    expect(box.run(["undo", "--list"]).stdout).toContain("not saved  big.bin (it is over the limit for one file)");
    const { status, stdout } = box.run(["undo", "--json"]);
    expect([status, ...results(JSON.parse(stdout))]).toEqual([1, "big.bin not-saved", "notes.md restored"]);
  });

  test.each([
    ["(max-call-mb 0)", "the call reached its limit of bytes"],
    ["(max-call-ms 0)", "the call reached its limit of time"],
    ["(max-total-mb 0)", "the store was full"],
    ["(min-free-mb 999999999)", "the disk was nearly full"],
  ])("with %s, a file is skipped because %s", (limit, reason) => {
    using box = project({ config: `(undo ${limit})` });
    agentRuns(box, "rm src/edited.ts");
    expect(undoJson(box, "--list").calls[0].notSaved).toEqual([{ path: box.path("src/edited.ts"), reason }]);
  });

  test("calls past their age go, with their content", () => {
    using box = project();
    agentRuns(box, "rm src/edited.ts");
    const long = new Date(Date.now() - 15 * 86_400_000);
    for (const name of Object.keys(treeOf(box.path(STORE)))) utimesSync(box.path(`${STORE}/${name}`), long, long);
    agentRuns(box, "rm src/clean.ts");
    expect(undoJson(box, "--list").calls.map(({ command }) => command)).toEqual(["rm src/clean.ts"]);
    expect(objects(box).map((name) => read(box, `${STORE}/objects/${name}`))).toEqual(["clean\n"]);
  });

  test("(undo :off) stops it, --forget empties the store, and status shows its size", () => {
    using box = project();
    agentRuns(box, "rm src/clean.ts");
    const size = () => JSON.parse(box.run(["status", "--json"]).stdout).undo;
    expect(size().bytes).toBeGreaterThan(0);
    box.run(["undo", "--forget"]);
    box.write("~/.config/may-i/config.lisp", "(undo :off)");
    agentRuns(box, "rm src/edited.ts");
    expect(size()).toEqual({ on: false, bytes: 0, maxBytes: 2 ** 30 });
    expect(box.run(["undo"]).stdout).toContain("(undo :off)");
  });
});

describe("restoring", () => {
  test("all that unread code deleted comes back exactly, and Stop says so once", () => {
    using box = project();
    box.write("odd/empty", "");
    chmodSync(box.write("odd/run me\n$(x).sh", "#!/bin/sh\n"), 0o750);
    writeFileSync(Buffer.concat([Buffer.from(box.path("odd/caf")), Buffer.from([0xe9])]), "Latin-1");
    symlinkSync("../nowhere", box.path("odd/link"));
    chmodSync(box.path("odd"), 0o710);
    const before = treeOf(box.project);
    agentRuns(box, unread("rm -r odd src notes.md .env; echo made > made.txt"));
    expect(box.hook({ hook_event_name: "Stop" })?.systemMessage).toMatch(
      /deleted work that git does not have: \.env, notes\.md, .* and 4 more\. \/may-i undo brings it back\.$/,
    );
    expect(box.hook({ hook_event_name: "Stop" })).toBeUndefined();
    expect(slash(box, "undo")).toContain("What the call created stays: made.txt.");
    const { "./made.txt": made, ...rest } = treeOf(box.project);
    expect([made?.split(" ")[0], rest]).toEqual(["file", before]);
  });

  test("a known target outside the project comes back, and bare undo then goes on to the call before", () => {
    using box = project();
    box.write("~/Documents/plan.txt", "plan\n");
    agentRuns(box, "sed -i s/new/newer/ src/edited.ts");
    agentRuns(box, "echo gone > ~/Documents/plan.txt");
    agentRuns(box, `echo log > ${box.temp}/out.txt && rm ${box.temp}/out.txt`);
    expect([results(undoJson(box)), results(undoJson(box)), results(undoJson(box))]).toEqual([
      ["plan.txt restored"],
      ["edited.ts restored"],
      [],
    ]);
    expect([read(box, "~/Documents/plan.txt"), read(box, "src/edited.ts")]).toEqual(["plan\n", "new\n"]);
  });

  test("a file that has changed again is kept until --force, and an undo can be undone", () => {
    using box = project();
    agentRuns(box, unread("echo second > notes.md; rm src/clean.ts"));
    box.write("notes.md", "third\n");
    const first = undoJson(box);
    expect([...results(first), read(box, "notes.md")]).toEqual([
      "notes.md changed-since",
      "clean.ts restored",
      "third\n",
    ]);
    const forced = undoJson(box, "--force");
    expect(read(box, "notes.md")).toBe("an idea\n");
    for (const { id } of [forced, first]) undoJson(box, id);
    expect([read(box, "notes.md"), existsSync(box.path("src/clean.ts"))]).toEqual(["third\n", false]);
  });

  test("paths choose a part, and --dry-run and --diff change nothing and show no secret", () => {
    using box = project();
    agentRuns(box, unread("rm .env notes.md src/edited.ts"));
    const { id } = undoJson(box, "--dry-run").call;
    const { stdout } = box.run(["undo", "--diff"]);
    expect(stdout).toContain("+an idea");
    expect(stdout).toContain(".env is not shown: it may hold secrets.");
    expect(stdout).not.toContain("hunter2");
    expect(results(undoJson(box, id, "src"))).toEqual(["edited.ts restored"]);
    expect(existsSync(box.path("notes.md"))).toBe(false);
    expect(box.run(["undo", id, "README.md"])).toMatchObject({
      status: 2,
      stderr: "may-i: that call did not change README.md\n",
    });
  });

  test("it never follows a link that the call planted", () => {
    using box = project();
    box.write("~/outside/edited.ts", "theirs\n");
    box.write("~/outside/notes.md", "theirs\n");
    const [before, outside] = [treeOf(box.project), treeOf(box.path("~/outside"))];
    agentRuns(box, unread("rm -r src notes.md; ln -s ../outside src; ln -s ../outside/notes.md notes.md"));
    expect(box.run(["undo"]).status).toBe(0);
    expect([treeOf(box.project), treeOf(box.path("~/outside"))]).toEqual([before, outside]);
  });

  test("nor one that appeared later", () => {
    using box = project();
    agentRuns(box, "rm src/edited.ts");
    inShell(box, "mv src ../moved && ln -s ../moved src");
    expect(undoJson(box, "--force").items).toMatchObject([
      { result: "failed", detail: `${box.path("src")} is now a link` },
    ]);
    expect(readdirSync(box.path("~/moved"))).toEqual(["clean.ts"]);
  });

  test("a damaged object is never restored", () => {
    using box = project();
    agentRuns(box, "rm src/edited.ts");
    box.write(`${STORE}/objects/${objects(box)[0]}`, "neu\n");
    expect(results(undoJson(box))).toEqual(["edited.ts damaged"]);
    expect(existsSync(box.path("src/edited.ts"))).toBe(false);
  });

  test.each([
    ["a crash", {}, false],
    ["a background call", { tool_response: { backgroundTaskId: "b1" } }, true],
  ])("after %s, undo first shows what would change", (_, more, isReported) => {
    using box = project();
    const { before, after } = eventsOf("frob", more);
    box.hook(before);
    if (isReported) box.hook(after);
    inShell(box, "rm notes.md");
    const shown = box.run(["undo"]);
    expect([shown.status, existsSync(box.path("notes.md"))]).toEqual([1, false]);
    expect(shown.stdout).toMatch(
      /would restore {2}notes\.md\n.*\nNothing was changed\. To undo it: may-i undo --yes \w{6}\n$/,
    );
    expect(results(undoJson(box, "--yes"))).toEqual(["notes.md restored"]);
  });

  test("a late report of a call's end does not charge it with the next call's changes", () => {
    using box = project();
    const { before, after } = eventsOf("frob");
    box.hook(before);
    inShell(box, "rm notes.md");
    box.hook({ tool_name: "Write", tool_input: { file_path: box.path("src/edited.ts"), content: "later\n" } });
    box.write("src/edited.ts", "later\n");
    box.hook(after);
    expect(results(undoJson(box))).toEqual(["notes.md restored"]);
  });

  test("the agent is asked before it undoes, and may list", () => {
    using box = project();
    expect(["may-i undo", "may-i undo --list"].map((command) => decisionOn(box, command))).toEqual(["ask", "allow"]);
  });
});
