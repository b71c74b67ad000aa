// What the rules of Dippy, Codex and cc-safety-net become, and what they then decide.

import { describe, expect, test } from "bun:test";
import { fromCodex } from "../../../../src/policy/import/codex.ts";
import { fromDippy } from "../../../../src/policy/import/dippy.ts";
import type { ImportOutcome } from "../../../../src/policy/import/outcome.ts";
import { fromRulebooks } from "../../../../src/policy/import/safety-net.ts";
import { fromSafetyNetPolicy } from "../../../../src/policy/import/safety-net-policy.ts";
import { rulingsUnder, SCOPE } from "./scope.ts";

const holds = (outcomes: readonly ImportOutcome[], expected: Record<string, string>) =>
  expect(rulingsUnder(outcomes, Object.keys(expected))).toEqual(expected);

describe("Dippy", () => {
  test.each([
    ["allow frob sync", { "frob sync -v": "allow", "frob syncs": "unmatched", "frob -C x sync": "unmatched" }],
    ["allow frob sync|", { "frob sync": "allow", "frob sync -v": "unmatched" }],
    ["allow frob *.txt", { "frob a.txt": "allow", "frob a.txt b": "unmatched" }],
    ["DENY frob * --hard *", { "frob reset --hard": "deny", "frob reset": "unmatched" }],
    ["deny frob\nallow frob list\nask frob edit", { "frob wipe": "deny", "frob list": "allow", "frob edit": "ask" }],
    ["allow frob list\ndeny frob", { "frob list": "deny" }],
    ["deny frob\nallow frob list\ndeny frob list --all", { "frob list": "allow", "frob list --all": "deny" }],
    ["deny frob*\nallow frobnicate", { frob2: "deny", frobnicate: "allow" }],
    ["allow frob\ndeny frob -[fF]|", { "frob -f": "deny", "frob a": "allow" }],
    ["allow frob\ndeny * --force", { "frob --force": "unmatched" }],
    ["allow frob\ndeny frob wipe \u201cNo\u201d", { "frob wipe": "unmatched" }],
    ["allow cp", { "cp README.md a.md": "allow", "cp README.md ~/Documents/a.md": "unmatched" }],
    ["allow-redirect ~/notes/**", { "echo a > ~/notes/a": "allow", "cp README.md ~/notes/a": "unmatched" }],
    ["deny-redirect /tmp/*\nallow-redirect /tmp/ok", { "echo a > /tmp/b/c": "deny", "echo a > /tmp/ok": "allow" }],
  ])("%j", (text, expected) => holds(fromDippy(text, SCOPE), expected));

  test("a message becomes the reason, and every other line is reported", () => {
    const text =
      '# why\ndeny frob "Use \\"x\\""\nset default allow\nalias a b\nalow frob\nallow-mcp *\nask-mcp mcp__db__*';
    const outcomes = fromDippy(text, SCOPE);
    expect(outcomes[0]?.form).toContain('(effect :deny "Use \\"x\\"")');
    expect(outcomes.map(({ form, note }) => (form ? "rule" : typeof note))).toEqual([
      "rule",
      "string",
      "string",
      "string",
      "string",
      "rule",
    ]);
  });
});

describe("Codex", () => {
  const ALLOW = 'prefix_rule(pattern=["frob"])\n';

  test.each([
    ['prefix_rule(pattern=["frob", ["a", "b"]])', { "frob a x": "allow", "frob b": "allow", "frob -v a": "unmatched" }],
    ["prefix_rule(\n  ['frob', '*'], # why\n  decision = 'prompt',\n)", { "frob '*'": "ask", "frob a": "unmatched" }],
    [
      `${ALLOW}F = ["frob"]\nprefix_rule(pattern=F + ["w\\x69pe"], decision="forbidden")`,
      { "frob wipe": "deny", frob: "allow" },
    ],
    [`${ALLOW}for x in ["a"]:\n  prefix_rule(pattern=["frob", x], decision="forbidden")`, { "frob a": "unmatched" }],
    [`if False:\n  pass\n  ${ALLOW}`, { frob: "unmatched" }],
    [`${ALLOW}prefix_rule(pattern=["frob", "a"], decision="never")`, { "frob a": "unmatched" }],
  ])("%j", (text, expected) => holds(fromCodex(text, SCOPE), expected));

  test.each([
    ["\nprefix_rule(pattern=[\u201cfrob\u201d])", "line 2 has a stray character (U+201C)"],
    ['prefix_rule(pattern=["frob"]', "line 1 has a bracket that is never closed"],
    ['prefix_rule(pattern=["frob])', "line 1 has a string that never ends"],
  ])("%j is refused", (text, message) => expect(() => fromCodex(text, SCOPE)).toThrow(message));
});

describe("cc-safety-net", () => {
  const match = { command_path: ["store", "rm"], any_args: ["--all", "-a"], exclude_args: ["--dry"] };
  const BOOKS: Record<string, unknown> = {
    old: {
      rulebook_version: 1,
      rules: ["x", "y"].map((name) => ({ name, command: "frob", block_args: [`-${name}`] })),
    },
    new: { rulebook_version: 2, rules: [{ name: "all", command: "frob", match, reason: "No." }] },
    later: { rulebook_version: 3, rules: [] },
  };
  const convert = (config: object) => fromRulebooks({ version: 1, ...config }, (name) => BOOKS[name]);

  test("rulebooks of both versions, with their overrides", () => {
    const overrides = { "old/y": "off", "new/all": { reason: "Name them." } };
    const outcomes = convert({ rules: ["old", "owner/repo#feature/a/new"], overrides });
    holds(outcomes, {
      "frob -vx": "deny",
      "frob -y": "unmatched",
      "frob store rm -a": "deny",
      "frob --quiet store rm --all": "deny",
      "frob store rm -va": "unmatched",
      "frob store rm --all --dry": "unmatched",
      "frob store ls --all": "unmatched",
    });
    expect(outcomes.at(-1)?.form).toContain("[new/all] Name them.");
  });

  test("a missing rulebook is reported, and one of a later version refused", () => {
    expect(convert({ rules: ["gone", "../out"] }).map(({ note }) => note)).toEqual([
      expect.stringContaining("there is no gone/rulebook.json"),
      "it is not the name of a rulebook",
    ]);
    expect(() => convert({ rules: ["later"] })).toThrow('"rulebook_version" 1 or 2');
  });

  test("a policy tightens, and what it loosens is only reported", () => {
    const outcomes = fromSafetyNetPolicy({
      version: 1,
      safety: { level: "paranoid", overrides: { paranoid_rm: false } },
      secret_protection: { enabled: true, deny_paths: ["$HOME/vault", "data/"], allow_paths: [".env"] },
    });
    holds(outcomes, {
      "python3 -c 'print(1)'": "guard",
      "cat ~/vault/a": "deny",
      "cat data/a": "deny",
      "cat src/data/a": "default",
      "cat .env": "guard",
    });
    expect(outcomes.filter(({ form }) => !form).map(({ entry }) => entry)).toEqual([
      "safety.overrides.paranoid_rm: false",
      "secret_protection.allow_paths: .env",
    ]);
  });
});
