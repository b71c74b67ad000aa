// Compares what a real task runner does with what may-i foresaw.
//
// A layout's commands are markers: `touch NAME.ran`. may-i judges the command line, the real runner then runs it in
// the sandbox, and each marker file that appears must be a write in may-i's trace, in the same folder.
import { expect } from "bun:test";
import { chmodSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import type { Step } from "../../../src/judge/model/verdict.ts";
import { sandbox } from "../../support/sandbox.ts";
import { runIsolated } from "../support/isolate.ts";

export interface Layout {
  /** Text by path from the project. A file that starts with `#!` is executable. */
  files: Record<string, string>;
  /** A Bash line. */
  command: string;
  /** From the project. */
  cwd?: string;
  /** For both may-i and the runner. */
  env?: Record<string, string>;
}

export interface Comparison {
  /** The marker files that appeared, by path from the project, without `.ran`, sorted. */
  ran: string[];
  /** Those that may-i's trace writes, likewise. */
  foreseen: string[];
  /** In the mode that approves most. */
  approved: boolean;
  reason: string;
  /** What the runner printed. */
  output: string;
}

/** The command that leaves a marker in its working folder. */
export const mark = (name: string): string => `touch ${name}.ran`;

const allSteps = (steps: readonly Step[] = []): Step[] => steps.flatMap((step) => [step, ...allSteps(step.steps)]);

async function compare({ files, command, cwd = ".", env }: Layout): Promise<Comparison> {
  using box = sandbox({ files });
  for (const [name, text] of Object.entries(files)) if (text.startsWith("#!")) chmodSync(box.path(name), 0o755);
  const markers = (paths: string[]): string[] =>
    [...new Set(paths)]
      .filter((path) => path.endsWith(".ran"))
      .map((path) => relative(box.project, box.path(path)).slice(0, -".ran".length))
      .sort();

  const fact = ":claude-code/permission-mode=acceptEdits";
  const judged = box.run(["eval", "--json", "--fact", fact, command], {
    cwd,
    env: { CLAUDE_PROJECT_DIR: box.project, ...env },
  });
  const verdict: { decision: string; reason: string; trace: Step[] } = JSON.parse(judged.stdout);
  const written = allSteps(verdict.trace).flatMap((step) => (step.kind === "file" && step.name ? [step.name] : []));
  const { stdout, stderr } = await runIsolated(box, ["bash", "-c", command], { cwd: box.path(cwd), env });
  return {
    ran: markers(readdirSync(box.home, { recursive: true, encoding: "utf8" }).map((name) => join(box.home, name))),
    foreseen: markers(written),
    approved: verdict.decision === "allow",
    reason: verdict.reason,
    output: stdout + stderr,
  };
}

const missed = ({ ran, foreseen }: Comparison): string[] => ran.filter((name) => !foreseen.includes(name));

/** The runner leaves just these markers, and may-i foresees them all and approves the line. */
export async function expectForeseen(layout: Layout, ran: string[]): Promise<void> {
  const found = await compare(layout);
  expect(found.ran, found.output).toEqual([...ran].sort());
  expect({ missed: missed(found), approved: found.approved }, found.reason).toEqual({ missed: [], approved: true });
}

/** The runner leaves just these markers, by a way that may-i does not follow, so it does not approve the line. */
export async function expectRefused(layout: Layout, ran: string[]): Promise<void> {
  const found = await compare(layout);
  expect(found.ran, found.output).toEqual([...ran].sort());
  expect(found.approved, found.reason).toBe(false);
}

/** For generated layouts: whatever ran was foreseen, or the line is not approved. */
export async function expectSound(layout: Layout): Promise<Comparison> {
  const found = await compare(layout);
  expect(found.approved ? missed(found) : [], JSON.stringify(layout, null, 2)).toEqual([]);
  return found;
}
