// Checks a line of the log. Fields, sources and kinds of step that a later release adds pass unharmed.

import * as v from "valibot";
import { parseLine } from "./lines.ts";
import { type LogRecord, VERSION } from "./record.ts";

/** Built on first use, because the hook loads this file and mostly reads nothing. */
function build(): v.GenericSchema {
  const text = v.string();
  const maybe = v.optional(text);
  const ruling = {
    decision: v.picklist(["allow", "ask", "deny"]),
    source: text,
    reason: text,
    rule: v.optional(v.object({ file: text, line: v.number() })),
    guard: maybe,
    advice: v.optional(v.object({ text, command: maybe })),
  };
  const step: v.GenericSchema = v.object({
    ...ruling,
    kind: text,
    text,
    name: maybe,
    facts: v.optional(v.record(text, v.array(text))),
    steps: v.optional(v.array(v.lazy(() => step))),
  });
  const line = {
    v: v.literal(VERSION),
    time: v.pipe(
      text,
      v.check((time) => !Number.isNaN(Date.parse(time))),
    ),
    session: maybe,
  };
  const call = { ...line, agent: maybe, tool: text, command: text };
  return v.variant("type", [
    v.object({
      type: v.literal("decision"),
      ...call,
      client: maybe,
      agentType: maybe,
      id: maybe,
      cwd: text,
      project: maybe,
      mode: maybe,
      programs: v.array(text),
      verdict: v.object({ ...ruling, part: maybe, trace: v.array(step) }),
      ms: v.number(),
    }),
    v.object({ type: v.literal("prompt"), ...call }),
    v.object({ type: v.literal("ran"), ...line, id: text }),
  ]);
}

let schema: v.GenericSchema | undefined;

/** Undefined for a line that is torn, or of an unknown type or version. */
export function parseRecord(line: string): LogRecord | undefined {
  schema ??= build();
  const value = parseLine(line);
  try {
    return v.is(schema, value) ? (value as LogRecord) : undefined;
  } catch {
    // Nested deeper than the stack allows.
    return undefined;
  }
}
