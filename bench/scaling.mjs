// How a fresh process's time grows with the command, the grants and the project.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { decisionIn, mayI, payload, printTable, timed, whole } from "./measure.mjs";
import { createScene, fillFolder, ROOT } from "./scene.mjs";
import { grantsOf, LARGE_FOLDER, SHAPES } from "./workload.mjs";

/** The time that the hook logs for judging alone: the least of two runs. */
function judging(scene, command) {
  const once = () => {
    const { stdout } = timed(mayI(ROOT, "hook"), scene, payload(scene, command));
    if (decisionIn(stdout) !== "allow") throw new Error(`a large command was not approved: ${stdout}`);
    return JSON.parse(readFileSync(scene.log, "utf8").trimEnd().split("\n").at(-1)).ms;
  };
  return Math.min(once(), once());
}

/** The time of the whole hook for each command, with an untracked folder of many files in the project. */
function largeFolder(root, found) {
  const scenes = found.map((runtime) => createScene(`${root}/${runtime.name}-large`, runtime, { rules: 200 }));
  for (const scene of scenes) fillFolder(`${scene.project}/unpacked`, LARGE_FOLDER.files);
  const cell = (scene, command) => {
    const once = () => timed(mayI(ROOT, "hook"), scene, payload(scene, command));
    const [first, second] = [once(), once()];
    if (decisionIn(second.stdout) === "allow") throw new Error(`${command} was approved`);
    return `${whole(Math.min(first.ms, second.ms))} ms`;
  };
  return [
    [`With ${whole(LARGE_FOLDER.files)} untracked files`, ...found.map(({ label }) => label)],
    ...LARGE_FOLDER.commands.map((command) => [`\`${command}\``, ...scenes.map((scene) => cell(scene, command))]),
  ];
}

/** The time that `allow` takes to add one grant to so many. */
function granting(scene, count) {
  const file = `${scene.home}/.config/may-i/grants.lisp`;
  writeFileSync(file, grantsOf(count), { mode: 0o600 });
  const { ms, stdout } = timed(mayI(ROOT, "allow", "--json", "frob another"), scene);
  rmSync(file);
  if (JSON.parse(stdout).outcome !== "granted") throw new Error(`nothing was granted: ${stdout}`);
  return ms;
}

export function scaling({ root, runtimes }) {
  const scenes = runtimes.map((runtime) => createScene(`${root}/${runtime.name}-scaling`, runtime, { rules: 200 }));
  const row = (label, size, time) => [
    label,
    ...scenes.map((scene) => {
      const [small, large] = [size, 10 * size].map((n) => time(scene, n));
      return `${whole(small)} → ${whole(large)} ms, ${(large / small).toFixed(1)}×`;
    }),
  ];
  printTable([
    ["Ten times the size", ...runtimes.map(({ label }) => label)],
    ...SHAPES.map(([label, size, commandOf]) => row(label, size, (scene, n) => judging(scene, commandOf(n)))),
    row("`allow` with 500 → 5,000 grants for one program", 500, granting),
  ]);
  printTable(largeFolder(root, runtimes));
}
