// Ranking the causes of prompts.

import { expect, test } from "bun:test";
import { Causes } from "../../../../src/cli/common/causes.ts";
import type { Verdict } from "../../../../src/judge/model/verdict.ts";
import { RULINGS, step, verdict } from "../../../support/activity.ts";
import { BUILT_IN } from "../../../support/judge.ts";

function causesOf(...verdicts: (string | Verdict)[]): Causes {
  const causes = new Causes(BUILT_IN.table);
  for (const each of verdicts) causes.add(typeof each === "string" ? verdict(each, "unmatched") : each);
  return causes;
}

test.each([
  ["git push origin main", "git push"],
  ["git push origin :old", "git push origin :old"],
  ["kubectl apply -f a.yml", "kubectl apply -f a.yml"],
  ["docker compose up -d", "docker compose up"],
  ["docker compose -f a.yml up", "docker compose -f a.yml up"],
  ["npm run deploy -- --now", "npm run deploy -- --now"],
  ["gh pr create --fill -t 'A b'", "gh pr create"],
  ["rm build", "rm build"],
  ["python3 tools/seed.py 3", "python3 tools/seed.py 3"],
  ["python3 -c …", undefined],
  ["curl -u bob:hunter2 example.com", undefined],
  ["printf a\nb", undefined],
  ["frob\x1b[2J", undefined],
  ["echo \x1b[2J", "--wide echo"],
])("for %j it proposes %j", (text, command) => {
  expect(causesOf(text).commonest(1)[0]?.allow).toBe(command && `/may-i allow ${command}`);
});

test("ranks proposals by the prompts that each would save alone", () => {
  const both = verdict("make", "unmatched", [step("make -j", "unmatched"), step("git push", "unmatched")]);
  const twice = verdict("gh", "unmatched", [step("gh pr merge 1", "unmatched"), step("gh pr merge 2", "unmatched")]);
  const causes = causesOf(both, both, both, "git push a", twice, twice, verdict("ls", "allow"));
  expect(causes.commonest(1)).toMatchObject([{ name: "git push", count: 4 }]);
  expect(causes.proposals(5)).toMatchObject([
    { allow: "/may-i allow gh pr merge", saves: 2, count: 2 },
    { allow: "/may-i allow git push", saves: 1 },
  ]);
});

test("never proposes what a guard or a rule stops", () => {
  const mixed = verdict("git reset --hard", "ask", [step("git reset --hard", "ask"), step("git push", "unmatched")]);
  const causes = causesOf(mixed, verdict("deploy now", "deny"));
  expect(causes.proposals(5)).toEqual([]);
  expect(causes.commonest(1)).toMatchObject([{ name: "git reset", guard: "git-discard" }]);
  expect(causesOf("terraform destroy -help").proposals(5, () => RULINGS.ask)).toEqual([]);
});

test("counts a failure that has no step", () => {
  const broken: Verdict = { decision: "ask", source: "error", reason: "Cannot parse", trace: [] };
  expect(causesOf(broken).commonest(1)).toMatchObject([{ name: "Cannot parse", count: 1, saves: 0 }]);
});
