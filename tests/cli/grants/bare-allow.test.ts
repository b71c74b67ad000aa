// `/may-i allow` with no command changes nothing where the user may not know what it would do.
import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { decisionOn, slash, verdictOn } from "../../support/hook.ts";
import { sandbox } from "../../support/sandbox.ts";

const GRANTS = "~/.config/may-i/grants.lisp";
const files = { ".env": "A=1\n" };
const say = (box, prompt, session_id = "session-1") =>
  box.hook({ hook_event_name: "UserPromptSubmit", prompt, session_id });
const offered = (text) => /type: \/may-i (.*)$/.exec(text)?.[1] ?? "";

test("it lifts no guard, but shows the call and the command that does", () => {
  using box = sandbox({ files });
  decisionOn(box, "cat .env");
  const shown = slash(box, "allow --project");
  expect(shown).toMatch(/^Nothing was changed.*cat \.env.*lift the guard secret-files/s);
  expect([offered(shown), verdictOn(box, "cat .env")]).toEqual(["allow --project cat .env", "ask guard"]);
  slash(box, offered(shown));
  expect(verdictOn(box, "cat .env")).toBe("allow grant");
});

test.each(["allow", "allow --once"])("%s does not reach back before the last turn", (verb) => {
  using box = sandbox();
  say(box, "Deploy it");
  decisionOn(box, "frob deploy");
  say(box, "Never mind, list the files");
  decisionOn(box, "ls");
  const shown = slash(box, verb);
  expect(shown).toMatch(/^Nothing was changed.*frob deploy.*before your last message/s);
  expect(decisionOn(box, "frob deploy")).toBe("silent");
  slash(box, offered(shown));
  expect(decisionOn(box, "frob deploy")).toBe("allow");
});

test("later calls of the same turn, /may-i why and another session's turns make no call old", () => {
  using box = sandbox();
  say(box, "Deploy it");
  for (const command of ["frob deploy", "ls"]) decisionOn(box, command);
  for (const prompt of ["/may-i why", "/may-i:may-i allow"]) expect(say(box, prompt)).toBeUndefined();
  say(box, "Something else", "session-2");
  expect(slash(box, "allow")).toStartWith("Allowed");
  expect(verdictOn(box, "frob deploy")).toBe("allow grant");
});

test("a call that cannot be typed back goes by its id, which why gives too", () => {
  using box = sandbox({ files });
  const command = "ls\ncat .env";
  decisionOn(box, command);
  const line = offered(slash(box, "allow"));
  expect(line).toMatch(/^allow --call \w+$/);
  expect(slash(box, "why")).toContain(`/may-i ${line}`);
  decisionOn(box, "frob");
  slash(box, line);
  expect([verdictOn(box, command), verdictOn(box, "frob")]).toEqual(["allow grant", "ask unmatched"]);
  expect(slash(box, "allow --call none")).toContain("no call with the id");
});

test("in a terminal it fails, with the command in its JSON", () => {
  using box = sandbox({ files });
  decisionOn(box, "cat .env");
  const { status, stdout } = box.run(["allow", "--json"]);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { outcome: "unconfirmed", confirm: "may-i allow 'cat .env'" },
  ]);
  expect(existsSync(box.path(GRANTS))).toBe(false);
});
