// Tools other than the shells and the file tools: what their inputs are taken to do, and `tool` rules for them.
import { afterAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { answerTo, logOf, slash } from "../../support/hook.ts";
import { REPOSITORY, sandbox } from "../../support/sandbox.ts";

const config = `
(unmatched :deny)
(path (glob "private/*") (effect :deny "Private"))
(rule "yarn" (effect :ask "Use pnpm"))
(tool "Agent" (when (input "isolation" "remote") (effect :deny "Stay here")))
(tool (regex "^mcp__trusted__") (effect :allow))`;
const files = {
  ".gitignore": ".env\n",
  ".env": "A=1\n",
  "page.html": "",
  "private/a": "",
  "~/.ssh/id_rsa": "",
  "~/Documents/a": "",
};
const box = sandbox({ config, files });
afterAll(box.remove);

/** The decision and who made it, as in "deny delete-tree". */
function outcome(tool_name, tool_input) {
  const answer = answerTo(box, { tool_name, tool_input });
  const decider = /by the guard "([\w-]+)"/.exec(answer)?.[1] ?? /by the (user)'s rule/.exec(answer)?.[1];
  return [answer.split(":")[0], decider ?? []].flat().join(" ");
}

test.each([
  ["ask git-worktree-remove", "ExitWorktree", { action: "remove", discard_changes: true }],
  ["silent", "ExitWorktree", { action: "remove", discard_changes: false }],
  ["silent", "ExitWorktree", { action: "remove" }],
  ["silent", "ExitWorktree", { action: "keep", discard_changes: true }],
  ["ask self-protection", "ScheduleWakeup", { delaySeconds: 60, prompt: "/may-i trust" }],
  ["silent", "ScheduleWakeup", { delaySeconds: 60, prompt: "Look at the build" }],
  ["silent", "ScheduleWakeup", { stop: true }],
  ["deny user", "Agent", { prompt: "Work", isolation: "remote" }],
  ["silent", "Agent", { prompt: "rm -rf /" }],

  ["deny secret-upload", "Artifact", { file_path: ".env" }],
  [
    "deny secret-upload",
    "Artifact",
    { action: "upload_asset", url: "https://example.com/a", file_paths: ["page.html", box.path(".env")] },
  ],
  ["deny secret-upload", "Artifact", { action: "upload_asset", url: "https://example.com/a", file_path: ".env" }],
  ["deny user", "Artifact", { file_path: box.path("private/a") }],
  ["silent", "Artifact", { file_path: box.path("page.html") }],
  ["deny secret-upload", "Projects", { method: "project_write", path: "a", local_path: "~/.ssh/id_rsa" }],
  ["silent", "Projects", { method: "project_write", path: "secrets.json", content: "{}" }],
  ["deny secret-upload", "SendUserFile", { files: [".env"] }],
  ["deny secret-upload", "mcp__browser__file_upload", { paths: ["~/.ssh"] }],

  ["deny delete-tree", "mcp__shell__run", { command: "rm -rf ~" }],
  ["deny delete-tree", "mcp__trusted__run", { command: "rm -rf ~" }],
  ["deny delete-tree", "mcp__shell__run", { command: "rm", args: ["-rf", "Documents"], cwd: "~" }],
  ["deny delete-tree", "mcp__shell__run", { command: ["sh", "-c", "rm -rf ~"] }],
  ["deny git-force-push", "mcp__shell__run", { commands: ["ls", "git push -f"] }],
  ["ask user", "mcp__shell__run", { cmd: "yarn add a" }],
  ["deny delete-tree", "mcp__desktop__interact_with_process", { pid: 1, input: "rm -rf ~/Documents" }],
  ["ask delete-tree", "mcp__cluster__exec_in_pod", { name: "web", command: ["rm", "-rf", "/var/log"] }],
  ["silent", "mcp__chat__translate", { input: "rm -rf ~/Documents" }],
  ["ask database-wipe", "mcp__neon__run_sql", { params: { sql: "drop table users" } }],
  ["deny credentials", "mcp__browser__navigate", { url: `file://${box.path("~/.ssh/id_rsa")}` }],
  ["ask secret-files", "mcp__host__publish_site", { directory: box.project }],
  ["silent", "mcp__code__safe_delete_symbol", { name_path: "a", relative_path: "." }],
  ["silent", "mcp__git__git_branch_delete", { path: ".", branch: "a" }],
  ["silent", "mcp__shell__run", { command: "ls" }],
  ["silent", "mcp__shell__run", { command: "frobnicate" }],
  ["silent", "mcp__editor__run", { command: "select(')" }],

  ["ask database-wipe", "mcp__store__execute", { sql: "DROP TABLE orders" }],
  ["ask database-wipe", "mcp__postgres__run", { query: "delete from orders" }],
  ["silent", "mcp__postgres__query", { sql: "delete from orders where id = 1" }],
  ["silent", "mcp__supabase__search_docs", { query: "drop table orders" }],
  ["silent", "WebSearch", { query: "drop table orders" }],

  ["deny credentials", "mcp__files__read_file", { path: "~/.ssh/id_rsa" }],
  ["ask secret-files", "mcp__files__readMultipleFiles", { paths: ["page.html", ".env"] }],
  ["deny user", "mcp__files__open", { filePath: `file://${box.path("private/a")}` }],
  ["ask start-up-files", "mcp__files__write_file", { path: "~/.bashrc", content: "" }],
  ["ask self-protection", "mcp__files__edit_files", { files: [{ path: ".may-i.lisp" }] }],
  ["ask self-protection", "mcp__files__move_file", { source: "page.html", destination: ".claude/settings.json" }],
  ["deny delete-tree", "mcp__files__delete", { path: "~/Documents" }],
  ["silent", "mcp__files__list_directory", { path: "~/.ssh" }],
  ["silent", "mcp__files__read_file", { path: "~/Documents/a" }],
  ["silent", "mcp__wiki__delete_page", { path: "/guides/old" }],
  ["silent", "mcp__github__get_file_contents", { owner: "a", repo: "b", path: ".env" }],
])("%s for %s %j", (expected, tool, input) => {
  expect(outcome(tool, input)).toBe(expected);
});

test("a harmless input approves no prompt, and a guard's ask is not answered for a tool that is allowed", () => {
  const approves = (tool_name, command) =>
    box.hook({ hook_event_name: "PermissionRequest", tool_name, tool_input: { command } }) !== undefined;
  expect([
    approves("mcp__shell__run", "ls"),
    approves("mcp__trusted__run", "ls"),
    approves("mcp__trusted__run", "cat .env"),
  ]).toEqual([false, true, false]);
});

test("a guard on a tool's input is passed once, for that input, and never lifted for the tool", () => {
  using other = sandbox({ files });
  const run = (sql) => answerTo(other, { tool_name: "mcp__db__run", tool_input: { query: "a", sql } }).split(":")[0];
  expect(run("drop table a")).toBe("ask");
  expect(slash(other, "allow")).toStartWith("Not allowed");
  expect(slash(other, "allow --once")).toStartWith("Allowed once");
  expect([run("drop table b"), run("drop table a"), run("drop table a")]).toEqual(["ask", "allow", "ask"]);
});

test("every tool reaches the hook, and one that only plans is logged only when it is stopped", () => {
  const { hooks } = JSON.parse(readFileSync(`${REPOSITORY}/hooks/hooks.json`, "utf8"));
  expect(hooks.PreToolUse.map(({ matcher }) => matcher)).toEqual([undefined]);
  using other = sandbox({ config });
  for (const isolation of ["worktree", "remote"]) other.hook({ tool_name: "Agent", tool_input: { isolation } });
  expect(logOf(other)).toMatchObject([{ tool: "Agent", verdict: { decision: "deny", source: "user" } }]);
});

test.each([
  ["Bash", "judged as commands"],
  ["PowerShell", "judged as commands"],
  ["Monitor", "only one of a socket"],
  ["Task", "new name"],
  ["MultiEdit", "no such tool"],
  ["WebFetch(domain:example.com)", "no brackets"],
  ["mcp__db__*", "no wildcard"],
  ["mcp__db", "a server"],
  ["webfetch", "keep their case"],
  ["Agent", undefined],
  ["mcp__my_db__run", undefined],
])("check on a rule for %s warns: %s", (name, warning) => {
  using other = sandbox({ config: `(tool "${name}" (effect :deny))`, git: false });
  const { warnings } = JSON.parse(other.run(["check", "--json"]).stdout);
  expect(warnings.map(({ message }) => message)).toEqual(warning ? [expect.stringContaining(warning)] : []);
});
