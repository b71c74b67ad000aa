import { expect } from "bun:test";
import { BUILT_IN } from "../../support/judge.ts";
import { testWith } from "../support/isolate.ts";
import { faultsIn, programOf, runTrial } from "./trial.ts";

const { SEED = "1", VARIANTS = "6", ONLY = "" } = process.env;
const plan = { seed: SEED, variants: Number(VARIANTS), only: ONLY.split(",").filter(Boolean) };
if (!Number.isInteger(plan.variants)) throw new Error(`VARIANTS is a whole number, not "${VARIANTS}".`);

const HOURS = 3_600_000;

testWith(
  "git",
  "bash",
  "tar",
  "timeout",
)(
  "the real programs do no more than the built-in policy approves",
  async () => {
    const outcomes = await runTrial(BUILT_IN, plan);
    if (outcomes.length === 0) throw new Error(`No installed program has an approved line under ONLY=${ONLY}.`);
    const succeeded = outcomes.filter(({ status }) => status === 0);
    const programs = new Set(succeeded.map(({ command }) => programOf(command)));
    const reads = outcomes.filter(({ activity }) => activity === "read");
    console.log(
      `Seed ${SEED}: ran ${outcomes.length} approved lines, ${reads.length} of them reads.`,
      `${succeeded.length} succeeded, covering ${programs.size} programs.`,
    );
    expect(faultsIn(outcomes)).toEqual([]);
  },
  6 * HOURS,
);
