// The tables of guards in docs/guards.md.

import type { Guard } from "../../src/policy/model.ts";
import type { Table } from "../../src/policy/table.ts";
import { code, prose, table } from "./markdown.ts";

const START = "<!-- scripts/docs.ts writes the rest of this page from policy/. -->";

const named = ({ name, summary }: Guard): string[] => [code(name), prose(summary)];

const advised = (guard: Guard): string[] => [...named(guard), prose(guard.advice.text)];

const switched = (guard: Guard): string[] => [...named(guard), guard.on, (guard.switches ?? []).map(code).join(", ")];

export function withGuardTables(page: string, builtIn: Table): string {
  const start = page.indexOf(START);
  if (start < 0) throw new Error(`docs/guards.md has lost the line ${START}`);
  const guards = builtIn.index.guards.flatMap((name) => builtIn.guard(name) ?? []);
  const at = (level: Guard["level"]): Guard[] => guards.filter((guard) => guard.level === level);
  const parts = [
    page.slice(0, start) + START,
    "## Guards that deny",
    table(["Guard", "Stops", "Advice"], at("deny").map(advised)),
    "## Guards that ask",
    table(["Guard", "Asks about", "Advice"], at("ask").map(advised)),
    "## Guards that are off",
    "Switch one on with `(guard …)`, or by setting one of its variables to `1` or `true` in the host's environment.",
    table(["Guard", "Covers", "Usual level", "Variables"], at("off").map(switched)),
  ];
  return `${parts.join("\n\n")}\n`;
}
