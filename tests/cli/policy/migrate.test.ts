// `may-i migrate`, through the launcher.

import { expect, test } from "bun:test";
import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY, type Sandbox, sandbox } from "../../support/sandbox.ts";
import { SAVED } from "../../support/saved.ts";

const CONFIG = "~/.config/may-i/config.lisp";
const OLD = `;; Café rules.
(rule (command "frob") (args (positional "show")) (effect :allow))
(rule (command "frob") (effect :ask))
`;
const NEW = `(rule "frob"
  ;; Café rules.
  (when (positional "show") (effect :allow))
  (effect :ask))
`;

const text = (box: Sandbox, file = CONFIG) => readFileSync(box.path(file), "utf8");
const beside = (box: Sandbox) => readdirSync(box.path("~/.config/may-i")).sort();

test("a policy over several files decides the same before and after", () => {
  const config = `(defcontext live (has [:ssh/host (regex "^live-")]))
(load "rules/*")
(rule (command (oneof "frob" "twiddle")) (effect :ask "Look first"))
(rule (command "frob") (context live) (effect :deny "Not there"))
(wrapper "ssh" (positional [:ssh/host *] :command+args))
(wrapper "mise" (positional "exec") (flag "--" :command+args))
(wrapper "nix" (positional (or "shell" "develop")) (flag "--command" :command+args))
(blocked-paths "\\\\.vault$")
`;
  const rule = '(rule (command "frob") (args (positional "show")) (allow) (check :allow "frob show"))\n';
  using box = sandbox({ config, files: { "~/.config/may-i/rules/frob.lisp": rule } });
  const expected = {
    "frob show": "allow",
    "frob edit": "ask",
    "ssh test-1 frob show": "allow",
    "ssh live-1 frob show": "deny",
    "mise exec node@20 -- frob show": "allow",
    "mise exec -- frob edit": "ask",
    "mise exec frob show": "ask",
    "nix shell pkg --command frob show": "allow",
    "frob show a.vault": "deny",
    "echo x > a.vault": "deny",
  };
  const decisions = () => Object.fromEntries(Object.keys(expected).map((line) => [line, box.evaluate(line).decision]));
  expect(decisions()).toEqual(expected);
  expect(box.run(["migrate", "--yes"]).status).toBe(0);
  expect(text(box)).not.toContain("(command");
  expect(decisions()).toEqual(expected);
  expect(box.run(["check"]).status).toBe(0);
  expect(box.run(["migrate"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Nothing to migrate") });
});

test.each([
  [["--dry-run"], 0],
  [["--diff"], 0],
  [["--dry-run", "--yes"], 0],
  [[], 2],
])("%j shows the diff and writes nothing", (flags, status) => {
  using box = sandbox({ git: false, config: OLD });
  expect(box.run(["migrate", ...flags])).toMatchObject({ status, stdout: expect.stringContaining('+(rule "frob"') });
  expect(text(box)).toBe(OLD);
  expect(beside(box)).toEqual(["config.lisp"]);
});

test.each([
  ["y", NEW],
  ["", OLD],
])("on a terminal it asks, and the answer is %j", async (answer, expected) => {
  using box = sandbox({ git: false, config: OLD });
  let shown = "";
  const child = Bun.spawn(["/bin/sh", join(REPOSITORY, "bin/may-i"), "migrate"], {
    cwd: box.project,
    env: box.env,
    terminal: {
      data(terminal, bytes) {
        const asked = shown.includes("[y/N]");
        shown += Buffer.from(bytes).toString();
        if (!asked && shown.includes("[y/N]")) terminal.write(`${answer}\r`);
      },
    },
  });
  expect(await child.exited).toBe(answer ? 0 : 1);
  child.terminal?.close();
  expect(text(box)).toBe(expected);
});

test("it writes through a link, keeps the mode and never overwrites a backup", () => {
  using box = sandbox({ git: false, files: { "~/dotfiles/policy.lisp": OLD } });
  mkdirSync(box.path("~/.config/may-i"), { recursive: true });
  symlinkSync(box.path("~/dotfiles/policy.lisp"), box.path(CONFIG));
  chmodSync(box.path(CONFIG), 0o600);
  box.write(`${CONFIG}.bak`, "earlier");
  expect(box.run(["migrate", "--yes"]).status).toBe(0);
  expect(lstatSync(box.path(CONFIG)).isSymbolicLink()).toBe(true);
  expect([text(box), text(box, `${CONFIG}.bak`), text(box, `${CONFIG}.bak.2`)]).toEqual([NEW, "earlier", OLD]);
  for (const file of [CONFIG, `${CONFIG}.bak.2`]) expect(statSync(box.path(file)).mode & 0o777).toBe(0o600);
});

test.each(Object.entries(SAVED))("a file saved with %s stays so saved", (_, save) => {
  using box = sandbox({ git: false });
  const file = box.write("old.lisp", save(OLD));
  expect(box.run(["migrate", "old.lisp", "--yes"]).status).toBe(0);
  expect(readFileSync(file)).toEqual(save(NEW));
  expect(readFileSync(`${file}.bak`)).toEqual(save(OLD));
});

test.each([
  ['(rule (command "a") (efect :ask))', "config.lisp:1:21"],
  ['(rule (command "a") (context nowhere) (effect :ask))', "nowhere"],
  ['(load "config.lisp") (wrapper "a" after-flags)', "config.lisp:1"],
])("%s is reported and left alone", (config, message) => {
  using box = sandbox({ git: false, config });
  const { status, stdout, stderr } = box.run(["migrate", "--yes"]);
  expect(status).not.toBe(0);
  expect(stdout + stderr).toContain(message);
  expect(beside(box)).toEqual(["config.lisp"]);
});

test("-o writes the result elsewhere, and replaces a file only when told to", () => {
  const config = '(rule (command "frob") (effect :allow))\n';
  using box = sandbox({ git: false, config, files: { "taken.lisp": "; mine\n" } });
  const { stdout } = box.run(["migrate", "-o", "-"]);
  expect(stdout).toStartWith('(rule "frob"');
  expect(box.run(["migrate", "-o", "new.lisp"]).status).toBe(0);
  expect(box.run(["migrate", "-o", "taken.lisp"]).stderr).toContain("add --yes");
  const texts = ["new.lisp", "taken.lisp", "~/.config/may-i/config.lisp"].map((file) =>
    readFileSync(box.path(file), "utf8"),
  );
  expect(texts).toEqual([stdout, "; mine\n", config]);
});
