// What a new user sees in the real client's terminal interface: the greeting, the status line and a `/may-i` result.
import { expect, test } from "bun:test";
import { stripVTControlCharacters } from "node:util";
import { quote } from "../../src/base/text/quote.ts";
import { locate } from "../support/path.ts";
import { outputOf } from "../support/sandbox.ts";
import { installInClaude } from "./support/claude.ts";
import { runConfined } from "./support/confine.ts";

/** The client moves the cursor in place of many spaces. */
const squeezed = (text: string): string => stripVTControlCharacters(text).replace(/\s+/g, "");

test("the first session greets, the status line counts, and a verb costs no turn", async () => {
  await using claude = await installInClaude({ config: '(rule "frob" (effect :deny "Not here"))' });
  const { box, model } = claude;
  outputOf(box.run(["install", "statusline"]));
  const onboarded = {
    hasCompletedOnboarding: true,
    customApiKeyResponses: { approved: ["dummy"] },
    projects: { [box.project]: { hasTrustDialogAccepted: true } },
  };
  box.write("~/.claude.json", JSON.stringify(onboarded));
  const { turns } = model.script(["ls", "pwd", "frob"]);

  /** Each text is waited for, and then the line beside it is typed. */
  const steps = [
    ["Try /may-i replay", ""],
    ["may-i: 0 approved · 0 asked · 0 blocked", "/may-i alow"],
    ['there is no subcommand "alow"', "Go ahead."],
    ["may-i: blocked `frob`", "/may-i statusline"],
    ["may-i: 2 approved · 0 asked · 1 blocked", "/exit"],
  ];
  let screen = "";
  const line = `stty cols 140 rows 50; exec ${quote(claude.program)} --permission-mode default`;
  await runConfined(box, locate("script") ?? "script", ["-qec", line, "/dev/null"], {
    port: model.port,
    env: { ...claude.clientEnv, TERM: "xterm-256color", PATH: `${box.env.PATH}:/usr/bin:/bin` },
    attend({ stdin, stdout }) {
      stdout.on("data", (text) => {
        screen += text;
        while (steps[0] && squeezed(screen).includes(squeezed(steps[0][0] as string))) {
          const [, typed] = steps.shift() as string[];
          // Text and Enter together would be taken for a paste.
          if (typed) stdin.write(typed, () => setTimeout(() => stdin.write("\r"), 1500));
        }
      });
    },
  });
  expect(steps, stripVTControlCharacters(screen)).toEqual([]);
  expect(turns[0]).toContain("Go ahead.");
  expect(turns.join()).not.toMatch(/"alow"|2 approved/);
});
