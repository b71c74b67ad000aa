// The reason for a call that is not approved gives its cause.
import { expect, test } from "bun:test";
import { EDITS, judgeWith, PLAN, tableOf } from "../../support/judge.ts";

const judge = judgeWith();

test.each([
  ["git push -u origin fix", "git push publishes commits to a remote; `may-i enable push` would approve it"],
  ["gh api repos/a/b/issues -f title=a", "sends a POST request"],
  ["curl -X PUT localhost/a", "sends a PUT request"],
  ["curl https://example.com/a", "contacts another machine: https://example.com/a"],
  ["cargo run", "runs the project's own program with cargo"],
  ["cd /opt && python3 -c 'print(1)'", "runs outside the project, in /opt"],
  ["sort --frob=hidden README.md", "the option --frob of sort is not known to be safe"],
  ["pytest /etc/a", "the argument /etc/a points pytest outside the project"],
  ["pnpm start:dev", "package.json has no task start:dev"],
  ["python3 -c 'import shop; shop.run()'", "runs python code that imports shop, and may-i cannot check what that does"],
  [`bun -e 'import "./src/main.ts"'`, "runs JavaScript code that imports ./src/main.ts"],
  ["cd ~/Documents && python3 - <<< 'import json'", "python3 runs outside the project, in ~/Documents"],
  ["git log $X", "argument 2 of git is only known when it runs"],
  ["ssh db1 ls", "logs in to another machine"],
  ["pkill node", "stops every process that matches"],
  ["echo a > ~/Documents/a", "writes ~/Documents/a, which is outside the project"],
  ["gzip src/new.ts", "deletes src/new.ts, and git may not be able to bring that back"],
  ["ANYTHING=1 ls", "sets ANYTHING"],
  ["npm run test:unit -- ../other", "in the task test:unit: "],
])("%s", (command, cause) => {
  expect(judge(command, { facts: [EDITS] })).toMatchObject({
    source: "unmatched",
    reason: expect.stringContaining(cause),
  });
});

test("a mode that holds a call back names one that would not", () => {
  expect(judge("git commit -m a").reason).toMatch(/^git commit changes the project.*acceptEdits mode would approve/);
  expect(judge("touch /tmp/a", { facts: [PLAN] }).reason).toContain("plan mode approves only reading");
});

test("only the built-in policy describes programs", () => {
  expect(() => tableOf('(does "a" ["" "b"])')).toThrow("does belongs in the built-in policy");
});
