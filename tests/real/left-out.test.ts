// A denied folder stops a search exactly when the real program would show what is in it.
import { expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { judge } from "../../src/judge/index.ts";
import { openMachine } from "../../src/system/machine/machine.ts";
import { realWorld } from "../../src/system/machine/world.ts";
import { policyOf } from "../support/judge.ts";
import { sandbox } from "../support/sandbox.ts";

const FILES = { ".gitignore": "node_modules\nforced\n", "src/a.js": "total\n", "vendor/a.js": "total vendor\n" };

function scene() {
  const box = sandbox({ files: FILES });
  for (const folder of ["node_modules/lib", "forced", "drafts", ".private"])
    box.write(`${folder}/a.js`, `total ${folder}\n`);
  box.git("add", "--force", "forced");
  return box;
}

const setting = (box: ReturnType<typeof scene>, folder: string) =>
  [
    policyOf(`(path (glob "./${folder}/**") (when (access :read) (effect :deny)))`),
    realWorld(openMachine(box.env), { project: box.project }),
  ] as const;

test.each([
  ["node_modules", "git grep total"],
  ["node_modules", "git diff HEAD"],
  ["node_modules", "rg total ."],
  ["node_modules", "rg -g *.js total ."],
  ["node_modules", "rg -g * total ."],
  ["node_modules", "rg --no-ignore total ."],
  ["node_modules", "rg -u total ."],
  ["node_modules/lib", "rg total node_modules"],
  ["node_modules", "grep -r total ."],
  ["node_modules", "grep -r --include=*.js total ."],
  ["node_modules", "grep -r --include=*.md total ."],
  ["node_modules", "grep -r --exclude-dir=node_modules total ."],
  ["node_modules/lib", "grep -r --exclude-dir=node_* --exclude=*.md total ."],
  ["node_modules", "grep -r --exclude-dir=dist total ."],
  ["forced", "git grep total"],
  ["vendor", "git grep total"],
  ["vendor", "rg total ."],
  ["vendor", "rg -g !vendor total ."],
  ["vendor", "rg -g !vendor -g * total ."],
  ["drafts", "git grep total"],
  ["drafts", "git grep --untracked total"],
  ["drafts", "rg total ."],
  [".private", "rg total ."],
  [".private", "rg --hidden total ."],
])("with %s denied: %s", (folder, line) => {
  using box = scene();
  const [program = "", ...args] = line.split(" ");
  const env = { ...box.env, PATH: process.env.PATH };
  const { stdout, error } = spawnSync(program, args, { cwd: box.project, env, encoding: "utf8" });
  expect(error).toBeUndefined();
  const command = [program, ...args.map((arg) => `'${arg}'`)].join(" ");
  expect(judge(...setting(box, folder), { command, cwd: box.project })).toMatchObject(
    stdout.includes(`total ${folder}`) ? { decision: "ask", source: "user" } : { decision: "allow", source: "default" },
  );
});

test("a search tool passes over an ignored folder, unless an .ignore file may bring it back", () => {
  using box = scene();
  const files = [{ path: ".", access: "read", recursive: true, patterns: ["total"], unignored: true }] as const;
  const verdict = () => judge(...setting(box, "node_modules"), { tool: "Grep", input: {}, files, cwd: box.project });
  expect(verdict()).toMatchObject({ decision: "allow", source: "default" });
  box.write(".ignore", "!node_modules\n");
  expect(verdict()).toMatchObject({ decision: "ask", source: "user" });
});
