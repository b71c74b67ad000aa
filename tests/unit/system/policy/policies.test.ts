// Finding, loading and trusting policies.
import { describe, expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { LIMITS } from "../../../../src/base/limits.ts";
import { loadPolicies } from "../../../../src/system/policy/load-all.ts";
import { pinTrust } from "../../../../src/system/state/trust.ts";
import { sandbox } from "../../../support/sandbox.ts";

const OWN = "~/.config/may-i";
const rule = (program) => `(rule "${program}" (effect :deny))\n`;
const load = (box, options = {}) => loadPolicies({ env: box.env, cwd: box.project, ...options });
const plain = (config, files = {}) => sandbox({ git: false, config, files });

describe("the user's policy", () => {
  test("may be missing, unless it was named or is a dangling link", () => {
    using box = plain(undefined, { [`${OWN}/other`]: "" });
    expect(load(box)).toMatchObject({ user: undefined, problems: [] });
    expect(load(box, { config: "/dev/null" }).problems).toEqual([]);
    expect(load(box, { config: "gone.lisp" }).policy.broken).toBe(
      `${box.path("gone.lisp")}:1: this file does not exist`,
    );
    expect(load(box, { env: { ...box.env, MAYI_CONFIG: box.path("gone.lisp") } }).policy.broken).toBeString();
    symlinkSync("gone.lisp", box.path(`${OWN}/config.lisp`));
    expect(load(box).policy.broken).toBeString();
  });

  test("loads by name, by glob and from home, each file once", () => {
    using box = plain('(load "*.lisp") (load "rules/**/*.lisp") (load "~/far.lisp") (load "none/*.lisp")', {
      [`${OWN}/a.lisp`]: `${rule("a")}(load "rules/../rules/b.lisp")`,
      [`${OWN}/grants.lisp`]: "(format 1)",
      [`${OWN}/rules/b.lisp`]: rule("b"),
      [`${OWN}/rules/.#b.lisp`]: "(",
      [`${OWN}/rules/deep/c.lisp`]: rule("c"),
      "~/far.lisp": rule("d"),
    });
    const { policy, problems } = load(box);
    expect(problems).toEqual([]);
    expect(policy.user.programs).toEqual(["a", "b", "c", "d"]);
    expect(policy.user.rules("rule", "b")).toHaveLength(1);
  });

  test("finds its parts beside the file that it links to", () => {
    using box = plain(undefined, { "~/dot/main.lisp": '(load "more.lisp")', "~/dot/more.lisp": rule("a") });
    symlinkSync("dot/main.lisp", box.path("~/link.lisp"));
    expect(load(box, { config: box.path("~/link.lisp") }).policy.user.programs).toEqual(["a"]);
  });

  test.each([
    ["an unknown form", '(rool "x")', "rool"],
    ["an open bracket", '(rule "x" (effect :deny)', "config.lisp:2"],
    ["a missing file", '(load "gone.lisp")', "gone.lisp does not exist"],
    ["a cycle", '(load "config.lisp")', "cycle"],
    ["a FIFO", '(load "pipe")', "not a regular file"],
    ["a huge file", '(load "huge")', "policy size limit"],
  ])("with %s is broken, and keeps its other rules", (_, form, cause) => {
    using box = plain(`${rule("a")}${form}\n${rule("b")}`, { [`${OWN}/huge`]: ";".repeat(LIMITS["policy size"] + 1) });
    execFileSync("mkfifo", [box.path(`${OWN}/pipe`)]);
    const { policy } = load(box);
    expect(policy.broken).toContain(cause);
    expect(policy.broken).toMatch(/^\S+config\.lisp:2: [^\n]+$/);
    expect(policy.user.programs).toEqual(["a", "b"]);
  });

  test("may be UTF-16", () => {
    using box = plain();
    box.write(`${OWN}/config.lisp`, Buffer.from(`\ufeff${rule("a")}`, "utf16le"));
    expect(load(box).policy.user.programs).toEqual(["a"]);
  });

  test("can be tried with grants that are not written yet", () => {
    using box = plain("");
    const text = '(grant "a" (rule "a" :effect :allow (check :allow "a")))';
    const { policy, checks } = load(box, { substitute: { [box.path(`${OWN}/grants.lisp`)]: text } });
    expect(policy.grants.programs).toEqual(["a"]);
    expect(checks).toMatchObject([{ command: "a", grant: "a" }]);
  });
});

describe("a project's policy", () => {
  const files = { ".may-i.lisp": '(load "rules/*.lisp")', "rules/a.lisp": rule("a") };
  function trust(box) {
    const { root, project } = load(box, { trusting: true });
    pinTrust(box.env, root, project.hash);
  }

  test("is trusted once pinned, in an owner-only file", () => {
    using box = sandbox({ files });
    expect(load(box).policy.trusted).toBe(false);
    trust(box);
    expect(load(box).policy.trusted).toBe(true);
    const folder = box.path("~/.local/state/may-i/trust");
    expect(readdirSync(folder).map((name) => statSync(`${folder}/${name}`).mode & 0o777)).toEqual([0o600]);
  });

  test.each([
    ["an edit", (box) => box.write(".may-i.lisp", `${files[".may-i.lisp"]} `)],
    ["an edit to what it loads", (box) => box.write("rules/a.lisp", rule("b"))],
    ["a new file under its glob", (box) => box.write("rules/b.lisp", "")],
    ["a file gone from under its glob", (box) => rmSync(box.path("rules/a.lisp"))],
  ])("loses its trust after %s", (_, change) => {
    using box = sandbox({ files });
    trust(box);
    change(box);
    expect(load(box).policy.trusted).toBe(false);
  });

  test("is trusted in a worktree, but not in a copy", () => {
    using box = sandbox({ files });
    trust(box);
    box.git("worktree", "add", "--quiet", box.path("~/tree"));
    box.git("clone", "--quiet", ".", box.path("~/copy"));
    expect(["~/tree", "~/copy"].map((cwd) => load(box, { cwd: box.path(cwd) }).policy.trusted)).toEqual([true, false]);
  });

  test.each([
    ["damaged", () => "{"],
    ["from a later version", (pin) => JSON.stringify({ v: 2, ...pin })],
  ])("is not trusted by a record that is %s", (_, record) => {
    using box = sandbox({ files });
    trust(box);
    const folder = box.path("~/.local/state/may-i/trust");
    box.write(`${folder}/${readdirSync(folder)[0]}`, record({ project: box.project, hash: load(box).project.hash }));
    expect(load(box).policy.trusted).toBe(false);
  });

  test.each(["../shared.lisp", "~/shared.lisp", "link.lisp", "../*.lisp"])("loads %s only while trusted", (path) => {
    using box = sandbox({ files: { ".may-i.lisp": `(load "${path}")`, "~/shared.lisp": rule("a") } });
    symlinkSync("../shared.lisp", box.path("link.lisp"));
    expect(load(box).policy.broken).toContain("outside the project");
    trust(box);
    expect(load(box).policy.project.programs).toEqual(["a"]);
    box.write("~/shared.lisp", rule("b"));
    expect(load(box).policy.project.programs).toEqual([]);
  });
});
