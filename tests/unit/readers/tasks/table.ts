// Asks a task runner about files in the imaginary project.

import { describe, expect, test } from "bun:test";
import { ANY } from "../../../../src/base/text/holes.ts";
import { IMAGINARY_PROJECT, type Imagined, imaginaryWorld } from "../../../../src/judge/checks/imaginary.ts";
import * as parsers from "../../../../src/parsers.ts";
import { TASK_RUNNERS } from "../../../../src/readers/tasks/index.ts";
import type { TaskContext, TaskRunner, TaskStep } from "../../../../src/readers/types.ts";

/** The task file's text, the words after the runner's name, the scripts or the kind of result, and what else is there. */
type Row = [text: string, words: string, expected: string[] | "partial" | "absent" | "unparsed", around?: Imagined];

/** The commands that the runner starts while it reads come first among the scripts. Their output is not known. */
export function scriptsOf(runner: TaskRunner, [text, words, , around]: Row): Row[2] {
  const [name = "", ...args] = words.split(" ");
  const file = runner.files[0] ?? "";
  const world = imaginaryWorld({ parsers, ...around, files: { [file]: text, ...around?.files } });
  const early: TaskStep[] = [];
  const context: TaskContext = {
    ...world,
    realPath: (path) => path,
    conceal: (_path, _name, value) => value,
    isShell: (command) => /^\s*(\S*\/)?(env (-S )?)?(ba)?sh( |$)/.test(command),
    output(step) {
      early.push(step);
      return ANY;
    },
  };
  const root = IMAGINARY_PROJECT;
  const result = runner.read({ name, names: [name], args, text, path: `${root}/${file}`, root, cwd: root }, context);
  if (result.kind !== "complete") return result.kind;
  return [...early, ...result.steps].map(({ script, directory }) => {
    const folder = directory === root ? undefined : directory?.replace(`${root}/`, "");
    return folder ? `${folder}: ${script}` : script;
  });
}

export function table(runner: string, rows: Row[]): void {
  describe(runner, () => {
    for (const row of rows) {
      const [text, words, expected, around] = row;
      test(`${words} in ${JSON.stringify(text)} ${JSON.stringify(around) ?? ""}`, () => {
        expect(scriptsOf(TASK_RUNNERS[runner] as TaskRunner, row)).toEqual(expected);
      });
    }
  });
}
