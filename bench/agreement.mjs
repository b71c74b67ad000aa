// Puts every command of a corpus to a fresh process and to each runtime's resident, and compares replies and records.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { mayI, payload, residentsOf, timed, whole, withResident } from "./measure.mjs";
import { createScene, ROOT, runningOn } from "./scene.mjs";

/** The reply, and the log's record without its times. */
function outcome(scene, command) {
  rmSync(scene.log, { force: true });
  const { stdout } = timed(mayI(ROOT, "hook"), scene, payload(scene, command));
  const { time, ms, ...record } = JSON.parse(readFileSync(scene.log, "utf8"));
  return JSON.stringify([stdout, record]);
}

export async function agreement({ root, runtimes, corpus }) {
  if (!corpus) throw new Error("agreement needs --corpus");
  // The runtime that starts soonest gives the fresh answers. Undo has no say in a verdict, and only takes time.
  const fresh = createScene(`${root}/agreement`, runtimes.at(-1), { rules: 200, more: "(undo :off)" });
  const scenes = [];
  for (const runtime of runtimes) scenes.push(await withResident(ROOT, runningOn(fresh, runtime)));
  const residents = residentsOf(fresh.home);
  let differences = 0;
  for (const row of corpus) {
    const command = row.command.replaceAll("/home/user", fresh.home);
    const expected = outcome(fresh, command);
    for (const scene of scenes) {
      while (residents.some(({ folder }) => existsSync(`${folder}/call`))) await sleep(1);
      // Fresh processes would stand in for it, and agree with themselves.
      if (residents.some(({ folder }) => !existsSync(folder))) throw new Error("a resident ended along the way");
      const actual = outcome(scene, command);
      if (actual === expected) continue;
      differences++;
      console.error(`${JSON.stringify(row.command)}\n  fresh:    ${expected}\n  resident: ${actual}`);
    }
  }
  console.log(`\nResident and fresh answers to ${whole(corpus.length)} commands differ in ${differences} cases.`);
  if (differences > 0) process.exitCode = 1;
}
