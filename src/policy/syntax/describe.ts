// A problem as text for people.

import { printable } from "../../base/text/printable.ts";
import type { Problem } from "./nodes.ts";

export function describeProblem({ file, line, column, message, excerpt, hint }: Problem): string {
  const details = [...(excerpt ? excerpt.split("\n") : []), ...(hint ? [`hint: ${hint}`] : [])];
  return printable([`${file}:${line}:${column}: ${message}`, ...details].join("\n  "));
}
