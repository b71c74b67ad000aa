// A guard's advice names this call's operands, or has no command.
import { expect, test } from "bun:test";
import { BUILT_IN, EDITS, judgeWith } from "../../support/judge.ts";
import { blocksOf } from "../../support/manual.ts";

const judge = judgeWith();

test.each([
  ["git branch -D tmp1", "git branch -d tmp1"],
  ["git -C ../other push -f origin fix", "git -C ../other push --force-with-lease origin fix"],
  ["cd src && git push origin fix --force", "cd src && git push origin fix --force-with-lease"],
  ["git worktree remove --force ../a", "git worktree remove ../a"],
  ["docker compose -p shop down -v", "docker compose -p shop down"],
  ["git push -f origin +main", undefined],
  ["git push -uf origin fix", undefined],
  ["ssh -f db git push -f", undefined],
  ["docker volume rm cache", undefined],
  ["rm -rf ~/Documents", undefined],
  ["rm data/app.db", undefined],
  ["echo x >> ~/.bashrc", undefined],
  ["chmod -R 777 .", undefined],
])("for %j it is %j", (command, safer) => {
  const { source, advice } = judge(command);
  expect([source, advice?.command]).toEqual(["guard", safer]);
  expect(advice?.text).toBeTruthy();
});

test("no command that a guard is checked to stop gets advice with more than one word of its own", () => {
  const stopped = BUILT_IN.checks.filter(({ guard, expected }) => guard && expected !== "pass");
  const advised = stopped.flatMap(({ command }) => {
    const safer = judge(command).advice?.command;
    return safer ? [safer.split(" ").filter((word) => !command.split(" ").includes(word))] : [];
  });
  expect(new Set(advised.flat())).toEqual(new Set(["--force-with-lease", "-d"]));
});

test("the first example of the language reference approves nothing more", () => {
  const withExample = judgeWith(blocksOf("docs/language.md")[0].text);
  const loosened = BUILT_IN.checks.filter(
    ({ command }) =>
      withExample(command, { facts: [EDITS] }).decision === "allow" &&
      judge(command, { facts: [EDITS] }).decision !== "allow",
  );
  expect(loosened).toEqual([]);
  expect(withExample("yarn add left-pad")).toMatchObject({ decision: "ask", source: "user" });
});
