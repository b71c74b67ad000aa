// `allow --wide`, `--for` and `--lisp`, widening a grant, and `revoke --all`.
import { expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { slash, verdictOn } from "../../support/hook.ts";
import { sandbox } from "../../support/sandbox.ts";

const GRANTS = "~/.config/may-i/grants.lisp";

test("a grant is widened, and revoking goes back to the narrow one and its format", () => {
  using box = sandbox();
  const narrow = slash(box, "allow frob close 33189");
  expect(narrow).toMatch(/can hardly match again.*\/may-i allow --wide frob close\n/s);
  expect(narrow).not.toContain("(rule");
  expect(slash(box, "allow --wide --lisp frob close 33189")).toMatch(/any operands and options.*\(wide "close"\)/s);
  expect(verdictOn(box, "frob close 7 --reason done")).toBe("allow grant");
  expect(readFileSync(box.path(GRANTS), "utf8")).toContain("(format 2)");
  slash(box, "revoke");
  expect(verdictOn(box, "frob close 7")).toBe("ask unmatched");
  expect(readFileSync(box.path(GRANTS), "utf8")).toContain("(format 1)");
  slash(box, "allow --any-operands frob close 33189");
  expect(verdictOn(box, "frob close 33189 other")).toBe("allow grant");
});

test("a grant ends, stands in for no lasting one, and is cleared out", () => {
  using box = sandbox();
  const file = box.path(GRANTS);
  expect(box.run(["allow", "--for", "soon", "frob a"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("2h"),
  });
  expect(slash(box, "allow --for 2h frob a")).toMatch(/^Allowed.* until \d{4}-/);
  expect(verdictOn(box, "frob a")).toBe("allow grant");
  expect(slash(box, "allow frob a")).toStartWith("Allowed everywhere,");
  slash(box, "revoke");
  writeFileSync(file, readFileSync(file, "utf8").replace(/:before "\d{4}/g, ':before "2001'));
  expect(verdictOn(box, "frob a")).toBe("ask unmatched");
  slash(box, "allow frob b");
  expect(readFileSync(file, "utf8")).not.toContain("frob a");
});

test("revoke --all keeps the denials", () => {
  using box = sandbox();
  for (const line of ["allow frob a", "deny frob b", "allow --wide frob c"]) slash(box, line);
  expect(slash(box, "revoke --all")).toContain("Kept 1 denial");
  expect(["a", "b", "c"].map((word) => verdictOn(box, `frob ${word}`))).toEqual([
    "ask unmatched",
    "deny grant",
    "ask unmatched",
  ]);
});
