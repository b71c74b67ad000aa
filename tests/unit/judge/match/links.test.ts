// A secret or protected file is known by its name, even where that name is a link to an ordinary file.

import { expect, test } from "bun:test";
import { EDITS, judgeWith } from "../../../support/judge.ts";

const files = {
  ".env.local": "-> docs/values",
  ".mcp.json": "-> docs/values",
  "plain.ts": "-> docs/values",
  "docs/values": "",
};
const decisionOn = (command: string) => judgeWith()(command, { facts: [EDITS], files }).decision;

test.each([
  ["prettier FILE", ".env.local"],
  ["eslint FILE", ".env.local"],
  ["node -r ./FILE --test", ".env.local"],
  ["npm run test:unit -- FILE", ".env.local"],
  ["git show HEAD:FILE", ".env.local"],
  ["git log -L 1,9:FILE", ".env.local"],
  ["git diff -- FILE", ".env.local"],
  ["git blame FILE", ".env.local"],
  ["prettier --write FILE", ".mcp.json"],
  ["npm run lint:fix -- FILE", ".mcp.json"],
])("%s is not approved for a link named %s", (command, name) => {
  expect(decisionOn(command.replace("FILE", "plain.ts"))).toBe("allow");
  expect(decisionOn(command.replace("FILE", name))).toBe("ask");
});
