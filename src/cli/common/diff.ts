// The difference between two texts, for people.

import { structuredPatch } from "diff";
import { printable } from "../../base/text/printable.ts";
import type { Paint } from "./paint.ts";

/** Texts that differ almost wholly take the square of their length to compare. */
const PATIENCE_MS = 5000;

/** A unified diff under the two names. Line ends are not compared. */
export function unifiedDiff(names: readonly [string, string], from: string, to: string, paint: Paint): string {
  const lines = (whole: string): string => whole.replace(/\r\n?/g, "\n");
  const patch = structuredPatch("", "", lines(from), lines(to), "", "", { context: 3, timeout: PATIENCE_MS });
  const range = (start: number, count: number): string => `${count ? start : start - 1},${count}`;
  return [
    ...[`--- ${names[0]}`, `+++ ${names[1]}`].map((name) => paint("bold", printable(name))),
    ...(patch?.hunks.flatMap((hunk) => [
      paint("cyan", `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`),
      ...hunk.lines
        .map(printable)
        .map((line) => (line[0] === " " ? line : paint(line[0] === "+" ? "green" : "red", line))),
    ]) ?? ["They differ too much to show."]),
  ].join("\n");
}
