// Parses text as Bash, up to the point where the parser itself would slow down out of all proportion.

import { type ParsedScript, parse } from "unbash";
import { LIMITS, type Limit, pastLimit } from "../../base/limits.ts";
import { type LineContext, report, type Scope } from "../state/scope.ts";

/** Nothing this short takes long. */
const SHORT = 2048;
const MAX_HEREDOCS_IN_A_LINE = 10_000;

/** A file that is sourced on several paths must define the same functions on each, or their states could not merge. */
const PARSED = new WeakMap<LineContext, Map<string, ParsedScript>>();

/** Ignores quoting, since no real text holds this many unclosed substitutions, or heredocs, even in quotes. */
function firstExcess(text: string): readonly [at: number, Limit] | undefined {
  const open: boolean[] = [];
  let [depth, heredocs] = [0, 0];
  for (const { 0: mark, index } of text.matchAll(/[$<>]?\(|\)|<<|\n/g)) {
    if (mark === "\n") heredocs = 0;
    else if (mark === "<<") heredocs++;
    else if (mark === ")") depth -= Number(open.pop() ?? false);
    else {
      open.push(mark !== "(");
      depth += Number(mark !== "(");
    }
    if (depth > LIMITS.nesting) return [index, "nesting"];
    if (heredocs > MAX_HEREDOCS_IN_A_LINE) return [index, "work"];
  }
  return undefined;
}

/** What comes before an excess is still parsed, so that the guards see it. */
export function parseWithinLimits(scope: Scope, text: string): ParsedScript {
  const excess = text.length > SHORT ? firstExcess(text) : undefined;
  if (excess) report(scope, "limit", pastLimit(excess[1]));
  const scripts = PARSED.get(scope.line) ?? new Map<string, ParsedScript>();
  const script = scripts.get(text) ?? parse(excess ? text.slice(0, excess[0]) : text);
  PARSED.set(scope.line, scripts.set(text, script));
  return script;
}
