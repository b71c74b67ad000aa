// `may-i fmt`, through the launcher.

import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { sandbox } from "../../support/sandbox.ts";
import { SAVED } from "../../support/saved.ts";

const UNTIDY = '; café\n(rule\t"frob"\n\n\n(when (positional "x")   (deny "no"))\n(allow))';
const TIDY = '; café\n(rule "frob"\n\n  (when (positional "x") (effect :deny "no"))\n  (effect :allow))\n';

test("--check names the files in a folder that would change, and writes nothing", () => {
  using box = sandbox({ git: false, files: { "p/a.lisp": TIDY, "p/deep/b.lisp": UNTIDY, "p/c.txt": "(" } });
  expect(box.run(["fmt", "--check", "p"])).toMatchObject({ status: 1, stdout: "Not formatted: p/deep/b.lisp\n" });
  expect(readFileSync(box.path("p/deep/b.lisp"), "utf8")).toBe(UNTIDY);
  expect(box.run(["fmt", "p"]).status).toBe(0);
  expect(box.run(["fmt", "--check", "p"])).toMatchObject({ status: 0, stdout: "" });
});

test("with no operand it formats the config and what that loads", () => {
  using box = sandbox({ config: '(load "more.lisp")\n', files: { "~/.config/may-i/more.lisp": UNTIDY } });
  expect(box.run(["fmt"]).status).toBe(0);
  expect(readFileSync(box.path("~/.config/may-i/more.lisp"), "utf8")).toBe(TIDY);
});

test.each(Object.entries(SAVED))("a policy saved with %s decides the same, and stays so saved", (_, save) => {
  using box = sandbox({ git: false });
  const file = box.write("~/.config/may-i/config.lisp", save(UNTIDY));
  expect(box.evaluate("frob x")).toMatchObject({ decision: "deny", source: "user" });
  expect(box.run(["fmt"]).status).toBe(0);
  expect(readFileSync(file)).toEqual(save(TIDY));
});

test.each([
  ["(rule “ls” (allow))", "a.lisp:1:7: found a curly quote"],
  ['(rule\u00a0"ls" (allow))', "a.lisp:1:6: found a non-breaking space"],
  ['(rule "ls"', "never closed"],
])("%s is reported and left alone, and other files are still formatted", (text, message) => {
  using box = sandbox({ git: false, files: { "a.lisp": text, "b.lisp": UNTIDY } });
  const { status, stdout } = box.run(["fmt", "a.lisp", "missing.lisp", "b.lisp"]);
  expect(status).toBe(1);
  expect(stdout).toContain(message);
  expect(stdout).toContain("missing.lisp: no such file");
  expect(readFileSync(box.path("a.lisp"), "utf8")).toBe(text);
  expect(readFileSync(box.path("b.lisp"), "utf8")).toBe(TIDY);
});

test.each([[["fmt", "-"]], [["fmt"]]])("%j formats piped text, and leaves the config alone", (args) => {
  using box = sandbox({ git: false, config: UNTIDY });
  expect(box.run(args, { input: UNTIDY })).toMatchObject({ status: 0, stdout: TIDY });
  expect(box.run([...args, "--check"], { input: UNTIDY }).status).toBe(1);
  expect(readFileSync(box.path("~/.config/may-i/config.lisp"), "utf8")).toBe(UNTIDY);
});
