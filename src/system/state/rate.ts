// Counts the programs that a session has run, for `(over-rate? N SECONDS)`. It does not depend on the decision log.

import { type Environment, stateFolder } from "../io/locations.ts";
import { append } from "../log/journal.ts";
import { filesOf, linesBackward, parseLine } from "../log/lines.ts";

const KEEP_DAYS = 7;
/** Parallel hooks write slightly out of order. */
const DISORDER = 5000;

interface Runs {
  readonly v: 1;
  readonly type: "runs";
  readonly at: number;
  readonly session: string;
  readonly counts: readonly (readonly [program: string, times: number])[];
}

function runsFile(env: Environment): string | undefined {
  const folder = stateFolder(env);
  return folder && `${folder}/rate/runs.jsonl`;
}

const keyOf = (program: string): string => program.slice(0, 200);

/** Notes one run for each item, repeats included. Never throws. */
export function noteRuns(env: Environment, session: string, programs: readonly string[]): void {
  const file = runsFile(env);
  if (!file || programs.length === 0) return;
  const counts = new Map<string, number>();
  for (const program of programs.map(keyOf)) counts.set(program, (counts.get(program) ?? 0) + 1);
  const runs: Runs = { v: 1, type: "runs", at: Date.now(), session, counts: [...counts].slice(0, 1000) };
  try {
    append(file, KEEP_DAYS, runs);
  } catch {
    // A state folder that cannot be written must not stop the hook.
  }
}

function timesIn({ counts }: Partial<Runs>, program: string): number {
  const times = Array.isArray(counts) ? counts.find((count) => count?.[0] === program)?.[1] : 0;
  return typeof times === "number" ? times : 0;
}

/** How many runs of the program were noted for the session in the last so many seconds. */
export function recentRuns(env: Environment, session: string, program: string, seconds: number): number {
  const file = runsFile(env);
  const since = Date.now() - seconds * 1000;
  let total = 0;
  for (const opened of file ? filesOf(file, "newest", since) : []) {
    for (const line of linesBackward(opened, JSON.stringify(session))) {
      const runs = parseLine(line) as Partial<Runs> | null | undefined;
      if (runs?.v !== 1 || runs.session !== session || typeof runs.at !== "number") continue;
      if (runs.at < since - DISORDER) return total;
      if (runs.at >= since) total += timesIn(runs, keyOf(program));
    }
  }
  return total;
}
