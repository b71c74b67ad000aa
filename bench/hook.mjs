// The hook as a whole process, from the launcher's start to its end.
import { against, decisionIn, mayI, median, payload, percent, printTable, timed, withResident } from "./measure.mjs";
import { createScene, PEER, ROOT } from "./scene.mjs";
import { TYPICAL } from "./workload.mjs";

/** The median time of each subject. They take turns, starting from another each time, so that load falls on all. */
function interleave(subjects, rounds) {
  const times = subjects.map(() => []);
  // The first round fills the caches, and is not counted.
  for (let turn = -TYPICAL.length; turn < rounds * TYPICAL.length; turn++) {
    const [command, expected] = TYPICAL.at(turn % TYPICAL.length);
    for (const offset of subjects.keys()) {
      const index = (offset + turn + TYPICAL.length) % subjects.length;
      const { argv, scene, isChecked } = subjects[index];
      const { ms, stdout } = timed(argv, scene, payload(scene, command));
      if (isChecked && decisionIn(stdout) !== expected) throw new Error(`${command}: expected ${expected}: ${stdout}`);
      if (turn >= 0) times[index].push(ms);
    }
  }
  return new Map(subjects.map((subject, index) => [subject, times[index]]));
}

async function subjectsOn(runtime, { root, baseline, peer }) {
  const sceneWith = (name, size = {}) =>
    createScene(`${root}/${runtime.name}-${name}`, runtime, { rules: 200, logMegabytes: 10, ...size });
  const hook = (copy, scene) => ({ argv: mayI(copy, "hook"), scene, isChecked: true });
  const resident = async (scene) => hook(ROOT, await withResident(ROOT, scene));
  const scene = sceneWith("fresh");
  return {
    bare: { argv: [runtime.path, "-e", "0"], scene },
    baseline: hook(baseline.folder, sceneWith("baseline")),
    fresh: hook(ROOT, scene),
    freshWithoutUndo: hook(ROOT, sceneWith("no-undo", { more: "(undo :off)" })),
    resident: await resident(sceneWith("resident")),
    rules: await resident(sceneWith("rules", { rules: 2000 })),
    log: await resident(sceneWith("log", { logMegabytes: 100 })),
    ...(peer && { peer: { argv: [runtime.path, peer, "hook", "--claude-code"], scene } }),
  };
}

export async function hook(setup) {
  const { runtimes, baseline, rounds } = setup;
  const columns = [];
  for (const runtime of runtimes) columns.push(await subjectsOn(runtime, setup));
  const times = interleave(columns.flatMap(Object.values), rounds);
  const ms = (subject) => median(times.get(subject));
  const row = (label, name) => [
    label,
    ...columns.map((column) => (column[name] ? against(ms(column[name]), ms(column.baseline)) : "not installed")),
  ];
  const change = (label, name) => [label, ...columns.map((column) => percent(ms(column[name]) / ms(column.resident)))];
  printTable([
    [`One hook run, median of ${rounds * TYPICAL.length}`, ...runtimes.map(({ label }) => label)],
    row("The resident", "resident"),
    change("… with 2,000 rules", "rules"),
    change("… with 100 MB of log", "log"),
    row("A fresh process", "fresh"),
    row("… with undo off", "freshWithoutUndo"),
    row(baseline.label, "baseline"),
    row(PEER.replace("@", " "), "peer"),
    row("The runtime, doing nothing", "bare"),
  ]);
}
