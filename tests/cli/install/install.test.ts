// may-i works when it is installed away from the checkout. Nothing here needs the network.
import { afterAll, beforeAll, expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { copyRepository } from "../../support/checkout.ts";
import { copyPlugin, decisionOn } from "../../support/hook.ts";
import { locate } from "../../support/path.ts";
import { outputOf, REPOSITORY, sandbox } from "../../support/sandbox.ts";

const source = sandbox();
beforeAll(() => {
  copyRepository(source.project);
  source.git("add", "--all");
  source.git("commit", "--quiet", "--message", "Release");
});
afterAll(source.remove);

const run = (box, program, ...args) =>
  outputOf(spawnSync(program, args, { cwd: box.project, env: box.env, encoding: "utf8" }));
const npm = (box, ...args) => run(box, realpathSync(locate("npm")), "--offline", "--no-audit", "--no-fund", ...args);

test.each([
  ["npm pack", () => `${source.temp}/${npm(source, "pack", "--pack-destination", source.temp).trim()}`],
  ["a git URL", () => `git+${pathToFileURL(source.project)}`],
])("installed from %s, into a path with spaces", (_, packageOf) => {
  using box = sandbox();
  const prefix = box.path("~/my tools");
  npm(box, "install", "--global", "--prefix", prefix, packageOf());
  const verdict = JSON.parse(run(box, `${prefix}/bin/may-i`, "eval", "--json", "git status"));
  expect(verdict).toMatchObject({ decision: "allow", source: "default" });
});

test.each(["node", "bun"] as const)("with only %s, from a path with spaces, with exec bits lost", (runtime) => {
  const launcher = copyPlugin(source.path(`~/the ${runtime} plugin's $copy`));
  chmodSync(launcher, 0o644);
  using box = sandbox({ runtime, launcher, config: '(rule "never" (effect :deny))' });
  expect(box.evaluate("git status").decision).toBe("allow");
  expect(["git status", "never"].map((command) => decisionOn(box, command))).toEqual(["allow", "deny"]);
  expect(outputOf(box.run(["eval", "--json", "--", "never"]))).toContain('"deny"');
});

test("the build holds no path of the machine that made it", () => {
  const holdsPath = (name) => readFileSync(`${REPOSITORY}/dist/${name}`, "utf8").includes(`${REPOSITORY}/src`);
  expect(readdirSync(`${REPOSITORY}/dist`).filter((name) => name.includes(".") && holdsPath(name))).toEqual([]);
});
