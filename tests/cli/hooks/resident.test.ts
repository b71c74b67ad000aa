// The resident answers as a fresh process would. Its failures and its life are in tests/real/resident.
import { afterAll, beforeAll, expect, test } from "bun:test";
import { statSync } from "node:fs";
import { answerTo, logOf, slash } from "../../support/hook.ts";
import { withResident } from "../../support/resident.ts";

let box: Awaited<ReturnType<typeof withResident>>;
beforeAll(async () => {
  box = await withResident({ config: '(rule "never" (effect :deny "Not here"))' });
});
afterAll(() => box.remove());

test("it answers, word for word as a fresh process does, and logs once", async () => {
  const command = "never 'é \\n \"a\"' \x7f\n  ls";
  const [who, answer] = await box.who(() => answerTo(box, command));
  expect([who, answer]).toEqual(["resident", expect.stringMatching(/^deny: .*Not here/)]);
  expect(logOf(box).filter((record) => record.command?.startsWith("never"))).toHaveLength(1);
  expect(await box.who(() => answerTo(box, command, { env: { MAYI_RESIDENT: "0" } }))).toEqual(["fresh", answer]);
  expect(await box.who(() => box.decide("frob"))).toEqual(["resident", "silent"]);
});

test("each call brings its environment, arguments and folder, and sees the policy as it is then", async () => {
  const MAYI_CONFIG = box.write("other's.lisp", '(rule "frob" (effect :deny "No"))');
  expect(await box.who(() => box.decide("frob", { env: { MAYI_CONFIG } }))).toEqual(["resident", "deny"]);
  // Only a policy that was found in the cache is kept in memory.
  expect(await box.who(() => box.decide("frob", { env: { MAYI_CONFIG } }))).toEqual(["resident", "deny"]);
  box.write(MAYI_CONFIG, '(rule "frob" (effect :ask "Now"))');
  expect(await box.who(() => box.decide("frob", { env: { MAYI_CONFIG } }))).toEqual(["resident", "ask"]);
  const input = JSON.stringify({ tool_name: "Bash", tool_input: { command: "frob" } });
  const [who, { stdout }] = await box.who(() => box.run(["hook", "--config", "other's.lisp"], { input }));
  expect([who, JSON.parse(stdout).hookSpecificOutput.permissionDecision]).toEqual(["resident", "ask"]);
  expect(logOf(box).at(-1).cwd).toBe(box.project);
  expect(await box.who(() => box.decide("frob"))).toEqual(["resident", "silent"]);
});

test("a slash command, and a call that spends a pass, get a process of their own", async () => {
  expect((await box.who(() => slash(box, "allow --once frob wipe")))[0]).toBe("fresh");
  expect(await box.who(() => box.decide("frob wipe"))).toEqual(["fresh", "allow"]);
  expect(await box.who(() => box.decide("frob wipe"))).toEqual(["resident", "silent"]);
  const decisions = logOf(box).filter(({ command }) => command === "frob wipe");
  expect(decisions.map(({ verdict }) => verdict.source)).toEqual(["grant", "unmatched"]);
});

test("its channel is private, and status shows it", () => {
  const { folder, pid } = box.resident;
  const modes = [`${folder}/..`, folder, `${folder}/bell`, `${folder}/done`].map((path) => statSync(path).mode & 0o777);
  expect(modes).toEqual([0o700, 0o700, 0o600, 0o600]);
  expect(JSON.parse(box.run(["status", "--json"]).stdout).resident).toEqual({ on: true, pids: [pid] });
});
