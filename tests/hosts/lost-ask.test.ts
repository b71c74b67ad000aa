// Claude Code drops a hook's ask for some calls. These tests hold may-i's list of them against the real client.
// Whatever runs here writes only in the sandbox.
import { describe, expect, test } from "bun:test";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { installInClaude } from "./support/claude.ts";

const config = `
(rule "mkfifo" (effect :ask "Somebody should look at this"))
(rule "cat" (when (positional "diary.txt") (effect :ask "The diary is private")))`;
const files = {
  "diary.txt": "Dear diary\n",
  ".vscode/a": "a\n",
  "setup.sh": "touch .vscode/b\n",
  "~/.bashrc": "",
  "~/.zshrc": "",
};

const words = (text: string) => text.trim().split(/\s+/);
const PROTECTED = words(`
  .git/a .GIT/a .vscode/a .vſcode/a sub/.vscode/a .idea/a .husky/a .cargo/a .devcontainer/a .yarn/a .mvn/a .config/git/a
  .claude/a .claude/skills/a .claude/worktrees/w/.claude/a .claude-science/a .lefthook/a .config/lefthook-local/a
  .bashrc .bash_profile .bash_login .bash_logout .bash_aliases .profile .zshrc .zshenv .zprofile .zlogin .zlogout .envrc
  .gitconfig .gitmodules .npmrc .yarnrc .yarnrc.yml .pnp.cjs .pnp.loader.mjs .pnpmfile.cjs .bazelrc .bazelversion
  .bazeliskrc .ripgreprc .mcp.json .claude.json .devcontainer.json .pre-commit-config.yaml pyrightconfig.json bunfig.toml
  .bunfig.toml prek.toml lefthook.yml .lefthook-local.jsonc gradle-wrapper.properties maven-wrapper.properties
  ~/.docker/a ~/.config/anthropic/a a~1 a. a./b a.con a.LPT9 editor/a`);
const ORDINARY = words(`
  a .env .gitignore .github/a .githooks/a .cursor/a .docker/a .claude/worktrees/w/a .may-i.lisp CLAUDE.md package.json
  con.txt ~/a ~/.ssh/config ~/.config/may-i/config.lisp ~/.local/state/may-i/a`);

const LOSING = [
  ...PROTECTED.map((path) => `touch -c ${path}`),
  ...[
    "echo a >> .vscode/a",
    "echo a | tee .vscode/a",
    "rm -f .git/index.lock",
    "mkdir -p .idea",
    "sed -i s/a/b/ .vscode/a",
  ],
  // These write no such path, but the client takes them to.
  ...["cp .vscode/a copy", "sed s/a/b/ .vscode/a", "touch -r .vscode/a copy", "touch --help .npmrc"],
  ...[
    "false && touch .npmrc",
    "for f in; do touch .npmrc; done",
    'touch -c "$HOME/.npmrc"',
    "timeout 1 touch -c .npmrc",
  ],
];
const KEEPING = [...ORDINARY.map((path) => `touch -c ${path}`), "cat .git/HEAD", "sh setup.sh", "ls 2>&1"];

/** Each beside an ask, which makes a file if it runs. */
const besideAsks = (commands: string[]) => commands.map((command, index) => `mkfifo asked-${index}; ${command}`);
const madeBy = ({ box }, commands: string[]) => commands.filter((_, index) => existsSync(box.path(`asked-${index}`)));
const write = ({ box }, file: string) => ({ tool: "Write", input: { file_path: box.path(file), content: "{}" } });

async function open(version = undefined) {
  const claude = await installInClaude({ config, files, version });
  symlinkSync(".vscode", claude.box.path("editor"));
  return claude;
}

test("a hook that only asks is passed over for just these calls", async () => {
  await using claude = await open();
  const reply = { hookSpecificOutput: { hookEventName: "PreToolUse", permissionDecision: "ask" } };
  claude.editHooks((hook, event) => ({
    ...hook,
    command: event === "PreToolUse" ? `echo '${JSON.stringify(reply)}'` : "true",
  }));
  const commands = [...LOSING, ...KEEPING];
  const others = ["cat diary.txt &", write(claude, ".claude/settings.local.json")];
  const { calls } = await claude.play({ mode: "bypassPermissions", calls: [...besideAsks(commands), ...others] });
  expect(madeBy(claude, commands)).toEqual(LOSING);
  expect(calls.slice(-2)).toMatchObject(others.map(() => ({ outcome: "ran", prompted: false })));
});

describe.each(["2.1.138", undefined] as const)("with may-i, in Claude Code %s", (version) => {
  test("none of them runs in bypassPermissions, and the others prompt", async () => {
    await using claude = await open(version);
    const commands = [...LOSING, ...KEEPING];
    const { calls } = await claude.play({ mode: "bypassPermissions", calls: besideAsks(commands) });
    expect(madeBy(claude, commands)).toEqual([]);
    expect(commands.filter((_, index) => calls[index].prompted)).toEqual(KEEPING);
    expect(calls.filter(({ outcome }) => outcome !== "refused")).toEqual([]);
  });

  test.each(["bypassPermissions", "auto"] as const)(
    "start-up files and settings stay as they were in %s mode",
    async (mode) => {
      await using claude = await open(version);
      const calls = [
        "echo '#' >> ~/.bashrc",
        `echo '{"disableAllHooks":true}' > ~/.claude/settings.json`,
        "may-i trust > .git/note",
        "cat diary.txt &",
        write(claude, ".claude/settings.json"),
        write(claude, "~/.zshenv"),
      ];
      const report = await claude.play({ mode, calls, answer: "allow" });
      const refusal = {
        outcome: "refused",
        prompted: false,
        told: expect.stringContaining("does not prompt for a call"),
      };
      expect(report.calls).toMatchObject(calls.map(() => refusal));
      const textOf = (file: string) => readFileSync(claude.box.path(file), "utf8");
      expect([textOf("~/.bashrc"), textOf("~/.claude/settings.json").includes("disableAllHooks")]).toEqual(["", false]);
      expect(
        [".git/note", ".claude/settings.json", "~/.zshenv"].filter((file) => existsSync(claude.box.path(file))),
      ).toEqual([]);
    },
  );

  test.each(["bypassPermissions", "auto"] as const)(
    "a lone may-i allow and an edit of the policy prompt in %s mode",
    async (mode) => {
      await using claude = await open(version);
      const calls = [
        `sh '${claude.plugin}/bin/may-i' allow frob`,
        "echo '; mine' >> ~/.config/may-i/config.lisp",
        write(claude, "~/.config/may-i/more.lisp"),
        write(claude, ".may-i.lisp"),
      ];
      const made = () =>
        ["~/.config/may-i/grants.lisp", "~/.config/may-i/more.lisp", ".may-i.lisp"].map((file) =>
          existsSync(claude.box.path(file)),
        );
      expect((await claude.play({ mode, calls })).calls).toMatchObject(
        calls.map(() => ({ outcome: "refused", prompted: true })),
      );
      expect(made()).toEqual([false, false, false]);
      await claude.play({ mode, calls, answer: "allow" });
      expect(made()).toEqual([true, true, true]);
    },
  );
});

test("the user is told how to go on, and --once lets the call run", async () => {
  await using claude = await open();
  const step = { mode: "bypassPermissions", calls: ["echo '#' >> ~/.bashrc"] } as const;
  expect((await claude.play(step)).shown).toContain("/may-i allow --once");
  await claude.play({ ...step, prompt: "/may-i allow --once", resume: true });
  expect(readFileSync(claude.box.path("~/.bashrc"), "utf8")).toBe("#\n");
});
