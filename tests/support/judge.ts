// Judges commands in the imaginary world, against the built-in policy as its source stands.
import { compileBuiltIn } from "../../scripts/built-in.ts";
import { IMAGINARY_PROJECT, type Imagined, imaginaryWorld } from "../../src/judge/checks/imaginary.ts";
import { judge } from "../../src/judge/index.ts";
import type { PolicySet } from "../../src/judge/model/request.ts";
import * as parsers from "../../src/parsers.ts";
import { assemble } from "../../src/policy/compile/assemble.ts";
import type { Owner } from "../../src/policy/compile/context.ts";
import { compile } from "../../src/policy/compile/index.ts";
import { describeProblem } from "../../src/policy/syntax/describe.ts";
import { Table, tableText } from "../../src/policy/table.ts";

export const BUILT_IN = compileBuiltIn();

export const EDITS = ":claude-code/permission-mode=acceptEdits";
export const PLAN = ":claude-code/permission-mode=plan";

export function tableOf(text: string, owner: Owner = "user"): Table {
  const { nodes } = assemble({ file: `${owner}.lisp`, text }, () => []);
  const { entries, errors } = compile(nodes, owner, BUILT_IN.table);
  if (errors.length > 0) throw new Error(errors.map(describeProblem).join("\n"));
  return new Table(tableText(entries));
}

export interface Others {
  grants?: string;
  project?: string;
  trusted?: boolean;
}

export const policyOf = (user = "", { grants = "", project = "", trusted }: Others = {}): PolicySet => ({
  builtIn: BUILT_IN.table,
  user: tableOf(user),
  grants: tableOf(grants, "grants"),
  project: tableOf(project, "project"),
  trusted,
});

export function judgeWith(user = "", others: Others = {}) {
  const policy = policyOf(user, others);
  return (
    command: string,
    { facts, cwd = IMAGINARY_PROJECT, ...imagined }: Imagined & { facts?: string[]; cwd?: string } = {},
  ) => judge(policy, imaginaryWorld({ parsers, ...imagined }), { command, cwd, facts });
}
