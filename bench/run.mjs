// Measures may-i beside an earlier release, and prints the tables of docs/performance.md.
// Usage: node bench/run.mjs [PART…] [--corpus FILE.jsonl] [--baseline COMMIT] [--rounds N] [--calls N]
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir, type } from "node:os";
import { parseArgs } from "node:util";
import { agreement } from "./agreement.mjs";
import { batch } from "./batch.mjs";
import { client } from "./client.mjs";
import { hook } from "./hook.mjs";
import { memory } from "./memory.mjs";
import { scaling } from "./scaling.mjs";
import { checkOutBaseline, installPeer, runtimes } from "./scene.mjs";
import { undo } from "./undo.mjs";

/** Release 0.2.0, the last to start a process for each event. */
const BASELINE = "5eb2f44";
const USUAL_PARTS = { client, hook, batch, undo, scaling, memory };
const PARTS = { ...USUAL_PARTS, agreement };

const text = (value) => ({ type: "string", default: value });
const { values, positionals } = parseArgs({
  options: { corpus: text(""), baseline: text(BASELINE), rounds: text("4"), calls: text("100000") },
  allowPositionals: true,
});

function count(option) {
  const number = Number(values[option]);
  if (!Number.isInteger(number) || number < 1) throw new Error(`--${option} takes a whole number above 0`);
  return number;
}

const names = positionals.length > 0 ? positionals : Object.keys(USUAL_PARTS);
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`${unknown} is none of the parts: ${Object.keys(PARTS).join(", ")}`);

const lines = values.corpus ? readFileSync(values.corpus, "utf8").split("\n").filter(Boolean) : undefined;
const options = { corpus: lines?.map((line) => JSON.parse(line)), rounds: count("rounds"), calls: count("calls") };

const root = realpathSync(mkdtempSync(`${tmpdir()}/may-i-bench-`));
const remove = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
try {
  const needs = (...parts) => parts.some((part) => names.includes(part));
  const baseline = needs("client", "hook", "batch") && checkOutBaseline(`${root}/baseline`, values.baseline);
  const peer = needs("client", "hook") && installPeer(`${root}/peer`);
  console.log(`${type()}, ${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}.`);
  for (const name of names) {
    // Removing a part's folder ends its residents.
    const own = mkdtempSync(`${root}/${name}-`);
    await PARTS[name]({ ...options, root: own, runtimes: runtimes(), baseline, peer });
    remove(own);
  }
} finally {
  remove(root);
}
