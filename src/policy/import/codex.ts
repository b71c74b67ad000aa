// Turns the `prefix_rule` calls of a Codex `.rules` file into rules. There too the strictest matching rule decides.

import type { Decision } from "../../base/decision.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { ANY_PROGRAM, type ImportOutcome, type ImportScope, NOT_UTF8, UNDECODED } from "./outcome.ts";
import { commandRule } from "./rules.ts";
import { readStarlark, type StarlarkStatement, type StarlarkValue } from "./starlark.ts";

const DECISIONS_BY_NAME: ReadonlyMap<unknown, Decision> = new Map([
  ["allow", "allow"],
  ["prompt", "ask"],
  ["forbidden", "deny"],
]);
const ARGUMENTS = ["pattern", "decision", "match", "not_match", "justification"];
const MAX_PREFIXES = 1000;

export const fromCodex = (text: string, scope: ImportScope): ImportOutcome[] =>
  readStarlark(text).flatMap((statement) => convert(statement, scope));

/** What was not understood may have forbidden any command. */
const unread = ({ line, text }: StarlarkStatement, note: string): ImportOutcome[] => [
  { entry: `line ${line} (${text})`, decision: "deny", note, program: ANY_PROGRAM },
];

function convert(statement: StarlarkStatement, scope: ImportScope): ImportOutcome[] {
  if (statement.kind === "unread") return unread(statement, "it computes its rules, and may-i runs no Starlark");
  const { name, positional, named } = statement;
  if (name === "host_executable" || name === "network_rule") {
    const entry = `${name} ${named.get("name") ?? named.get("host") ?? positional[0] ?? ""}`;
    const decision = DECISIONS_BY_NAME.get(named.get("decision")) ?? (name === "network_rule" ? "deny" : undefined);
    return [{ entry, ...(decision && { decision }), note: "may-i has no rule of this kind" }];
  }
  if (name !== "prefix_rule") return unread(statement, "may-i does not know this function");
  const odd = [...named.keys()].find((key) => !ARGUMENTS.includes(key));
  if (odd) return unread(statement, `may-i does not know the argument ${odd}`);

  const decision = DECISIONS_BY_NAME.get(named.get("decision") ?? positional[1] ?? "allow");
  if (!decision) return unread(statement, 'its decision is not "allow", "prompt" or "forbidden"');
  const prefixes = prefixesOf(named.get("pattern") ?? positional[0]);
  if (!prefixes) return unread(statement, `its pattern is not a list of words with at most ${MAX_PREFIXES} choices`);
  const justification = named.get("justification");
  return prefixes.map((words) => {
    const [program = "", ...args] = words;
    const entry = words.map(quoteIfNeeded).join(" ");
    if (UNDECODED.test(entry)) return { entry, decision, note: NOT_UTF8, program };
    const reason = typeof justification === "string" && justification ? justification : `Imported from Codex: ${entry}`;
    const command = { program: [program], args: args.map((word) => [word]), open: true };
    return { entry, decision, ...commandRule(command, { decision, reason }, scope) };
  });
}

/** Returns each way of choosing among the pattern's alternatives, or nothing if it is no pattern. */
function prefixesOf(pattern: StarlarkValue | undefined): string[][] | undefined {
  if (typeof pattern !== "object" || pattern.length === 0) return undefined;
  let prefixes: string[][] = [[]];
  for (const item of pattern) {
    const choices = typeof item === "string" ? [item] : item;
    if (choices.length === 0 || prefixes.length * choices.length > MAX_PREFIXES) return undefined;
    if (!choices.every((choice) => typeof choice === "string")) return undefined;
    prefixes = prefixes.flatMap((prefix) => choices.map((choice) => [...prefix, choice]));
  }
  return prefixes;
}
