// Turns a table of command lines into tests of their actions and verdicts. The lines are only ever judged, never run.

import { describe, expect, test } from "bun:test";
import { showHoles } from "../../../src/base/text/holes.ts";
import {
  IMAGINARY_HOME,
  IMAGINARY_PROJECT,
  type Imagined,
  imaginaryWorld,
} from "../../../src/judge/checks/imaginary.ts";
import { frameOf, judge } from "../../../src/judge/index.ts";
import { knowledgeFrom } from "../../../src/judge/programs/knowledge.ts";
import { actionsOf } from "../../../src/shell/index.ts";
import type { Action } from "../../../src/shell/state/actions.ts";
import { EDITS, policyOf } from "../../support/judge.ts";

/**
 * The line, its verdict in acceptEdits, and some of its actions; one that starts with `!` must not be there.
 * Actions read `rm -r <a b>`, `delete ./a`, `set NAME=value`, `task test` and `finding unread`.
 * A call ends in `@FOLDER` if it runs elsewhere, `…` is unknown text, and `…*` any number of words.
 */
export type Row = readonly [string, "allow" | "unmatched" | "error" | "ask" | "deny", ...string[]];

const policy = policyOf();
const short = (path: string): string => path.replace(IMAGINARY_PROJECT, ".").replace(IMAGINARY_HOME, "~");

function show(action: Action): string[] {
  switch (action.kind) {
    case "call": {
      const words = action.words.map(({ text, many }) => (/^$|\s/.test(text) ? `<${text}>` : text) + (many ? "*" : ""));
      const folder = action.cwd === IMAGINARY_PROJECT ? [] : [`@${short(action.cwd)}`];
      const inner = [...action.own, ...action.runs.flatMap((run) => run.actions)];
      return [[...words, ...folder].join(" "), ...inner.flatMap(show)];
    }
    case "file":
      return [`${action.access} ${action.remote ? `remote:${action.path}` : short(action.path)}`];
    case "variable":
      return [`set ${action.name}=${action.value}`];
    case "task":
      return [`task ${action.name}`, ...action.actions.flatMap(show)];
    case "finding":
      return [`finding ${action.cause}`];
  }
}

export function table(name: string, rows: readonly Row[], imagined: Imagined = {}): void {
  describe(name, () => {
    for (const [command, verdict, ...expected] of rows) {
      test(JSON.stringify(command), () => {
        const world = imaginaryWorld(imagined);
        const request = { command, cwd: IMAGINARY_PROJECT, facts: [EDITS] };
        const host = knowledgeFrom(frameOf(policy, world, request).context);
        const actions = actionsOf(command, IMAGINARY_PROJECT, host).flatMap(show).map(showHoles);
        for (const action of expected) {
          if (action.startsWith("!")) expect(actions).not.toContain(action.slice(1));
          else expect(actions).toContain(action);
        }
        const { decision, source, reason } = judge(policy, world, request);
        expect(source === "unmatched" || source === "error" ? source : decision, reason).toBe(verdict);
      });
    }
  });
}
