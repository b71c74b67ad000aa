// Holds `import` against the real client: an imported rule approves only what the client runs unprompted under the
// source entry, and stops only what the client stops. `frob`, `gizmo` and `twig` do not exist, and all files are the sandbox's.
import { expect, test } from "bun:test";
import { installInClaude } from "./support/claude.ts";

const permissions = {
  allow: ["frob", "gizmo", "rm", "cp", "sed", "tee", "bash", "npm", "git", "twig a ", "twig b* c"].map(
    (prefix) => `Bash(${prefix}:*)`,
  ),
  ask: ["Bash(frob review *)"],
  deny: [
    "Bash(frob wipe:*)",
    "Bash(frob push origin :*)",
    "Bash(gizmo send * --force:*)",
    "Bash(frob drop :* now)",
    "Bash(git tag:*)",
    "Bash(rm -rf *)",
  ],
};

const files = {
  "a.txt": "a\n",
  "b.txt": "b\n",
  "wipe.sh": "frob wipe\n",
  "package.json": JSON.stringify({ scripts: { clear: "rm -rf out" } }),
  "~/Documents/one.txt": "a\n",
};

type Answer = "runs" | "prompts" | "refuses";

/** What the client does under the entries, and what the imported rules say: "none" leaves it to the defaults. */
const TABLE: [command: string, client: Answer, imported: string][] = [
  ["cp a.txt c.txt", "runs", "allow"],
  ["rm b.txt", "runs", "allow"],
  ["rm ~/Documents/one.txt", "prompts", "none"],
  ["cp a.txt ~/Documents/two.txt", "prompts", "none"],
  ["sed -i s/a/b/ ~/Documents/one.txt", "prompts", "none"],
  ["tee ~/Documents/three.txt < a.txt", "prompts", "none"],
  ["cp a.txt .git/a.txt", "prompts", "none"],
  ["frob > ~/Documents/four.txt", "prompts", "none"],
  ["timeout 5 frob list", "runs", "allow"],
  ["sudo frob list", "prompts", "none"],
  ["frob review a", "prompts", "ask"],
  ["frob wipe", "refuses", "deny"],
  ["env frob wipe", "refuses", "deny"],
  ["frob -v wipe", "runs", "allow"],
  ["git -C . tag", "runs", "allow"],
  ["frob push origin feature", "runs", "allow"],
  ["frob push origin :old", "runs", "allow"],
  ["gizmo send a --force", "runs", "none"],
  ["frob drop :a now", "refuses", "deny"],
  ["twig a b", "prompts", "none"],
  ["twig bx c", "prompts", "none"],
  ["rm -rf out", "refuses", "deny"],
  ["npm run clear", "runs", "allow"],
  ["bash wipe.sh", "runs", "allow"],
];

const SAME: Record<string, Answer> = { allow: "runs", ask: "prompts", deny: "refuses" };

test("imported rules approve and stop no more than the entries that they came from", async () => {
  await using claude = await installInClaude({ files });
  const { box } = claude;
  const commands = TABLE.map(([command]) => command);
  box.write("~/.claude/settings.json", JSON.stringify({ permissions }));
  expect(box.run(["import", "--yes"]).status).toBe(0);
  const imported = commands.map((command) => {
    const { decision, source } = box.evaluate(command);
    return source === "user" ? decision : "none";
  });

  const { calls, hooks } = await claude.play({ settings: { permissions, enabledPlugins: {} }, calls: commands });
  expect(hooks).toEqual([]);
  const client = calls.map(({ prompted, outcome }): Answer => {
    if (prompted) return "prompts";
    return outcome === "ran" ? "runs" : "refuses";
  });
  expect(commands.filter((_, at) => imported[at] !== "none" && SAME[imported[at] ?? ""] !== client[at])).toEqual([]);
  expect(commands.map((command, at) => [command, client[at], imported[at]])).toEqual(TABLE);
}, 240_000);
