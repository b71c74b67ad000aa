// `(second-opinion …)` with a script in the model's place.

import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { answerTo, decisionOn } from "../../support/hook.ts";
import { type Sandbox, sandbox } from "../../support/sandbox.ts";

/** The model keeps each question, and then runs `reply`. */
function withModel(reply: string) {
  const files = {
    "~/model.sh": `cat >> "$HOME/questions"\n${reply}\n`,
    "wipe.py": "import shutil\nAPI_TOKEN = 'hunter2hunter2'\n",
  };
  const box = sandbox({ files });
  box.write("~/.config/may-i/config.lisp", `(second-opinion "/bin/sh" "${box.path("~/model.sh")}")`);
  return box;
}

const questions = (box: Sandbox) =>
  existsSync(box.path("~/questions"))
    ? (readFileSync(box.path("~/questions"), "utf8").match(/^\{"command".*/gm) ?? []).map((line) => JSON.parse(line))
    : [];

test("an objection becomes an ask with its reason, and the model sees the script, redacted", () => {
  using box = withModel(`echo '{"answer":"ask","reason":"It wipes the disk"}'`);
  expect(answerTo(box, "python3 wipe.py")).toStartWith("ask: may-i: a model's second opinion: It wipes the disk.");
  expect(questions(box)).toMatchObject([
    {
      command: "python3 wipe.py",
      scripts: [{ path: box.path("wipe.py"), text: expect.stringContaining("import shutil") }],
    },
  ]);
  expect(JSON.stringify(questions(box))).not.toContain("hunter2");
});

test("it approves nothing, sees only unmatched commands, and is asked once for the same content", () => {
  using box = withModel(`echo '{"answer":"fine"}'`);
  const commands = ["python3 wipe.py", "python3 wipe.py", "ls", "git push --force origin main"];
  expect(commands.map((command) => decisionOn(box, command))).toEqual(["silent", "silent", "allow", "deny"]);
  box.write("wipe.py", "import os\n");
  decisionOn(box, "python3 wipe.py");
  expect(questions(box).map(({ scripts }) => scripts[0].text.split("\n")[0])).toEqual(["import shutil", "import os"]);
});

test.each([
  [`echo 'Sure! {"answer":"fine"}'`, "its answer was malformed"],
  [`echo '{"answer":"allow"}'`, "its answer was malformed"],
  [`echo '{"answer":"fine"}'; echo broke >&2; exit 3`, "it ended with status 3: broke"],
])("%s asks", (reply, cause) => {
  using box = withModel(reply);
  expect(answerTo(box, "frob")).toStartWith(`ask: may-i: there is no second opinion: ${cause}.`);
});

test("every call from inside it is denied, so it cannot recurse", () => {
  using box = withModel('echo "{\\"answer\\":\\"ask\\",\\"reason\\":\\"$MAYI_IN_SECOND_OPINION\\"}"');
  expect(answerTo(box, "frob")).toContain("second opinion: 1.");
  expect(
    ["ls", "frob more"].map((command) => decisionOn(box, command, { env: { MAYI_IN_SECOND_OPINION: "1" } })),
  ).toEqual(["deny", "deny"]);
  expect(questions(box)).toHaveLength(1);
});
