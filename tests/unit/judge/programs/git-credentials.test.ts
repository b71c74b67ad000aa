import { describe, expect, test } from "bun:test";
import { IMAGINARY_PROJECT, imaginaryWorld } from "../../../../src/judge/checks/imaginary.ts";
import { judge } from "../../../../src/judge/index.ts";
import { policyOf } from "../../../support/judge.ts";

const PRINTERS = ["cat .git/config", "git remote -v", "git remote get-url origin", "git config remote.origin.url"];

function verdicts(settings, commands) {
  const world = imaginaryWorld({ files: { ".git/config": `[remote "origin"]\n\t${settings}\n` } });
  return commands
    .map((command) => judge(policyOf(), world, { command, cwd: IMAGINARY_PROJECT }))
    .map(({ decision, source }) => `${decision} ${source}`);
}

describe("a repository's settings", () => {
  test.each([
    "url = https://user:example@example.com/a.git",
    "url = https://ghp_example@example.com/a.git",
    "extraheader = AUTHORIZATION: basic ZXhhbXBsZQ==",
  ])("are not printed by default while they hold %s", (settings) => {
    expect(verdicts(settings, PRINTERS)).toEqual(PRINTERS.map(() => "ask unmatched"));
    expect(verdicts(settings, ["git remote", "cat .git/HEAD"])).toEqual(["allow default", "allow default"]);
  });

  test.each(["url = git@example.com:a/b.git", "url = ssh://git@example.com:22/a.git"])(
    "are printed with %s",
    (settings) => {
      expect(verdicts(settings, PRINTERS)).toEqual(PRINTERS.map(() => "allow default"));
    },
  );
});
