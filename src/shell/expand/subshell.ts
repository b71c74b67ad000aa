// Code that runs in a shell of its own: only its output and its actions come back.

import type { ParsedScript, ProcessSubstitutionPart, Statement } from "unbash";
import { ANY, derivedFrom, either, mayBeAnyText } from "../../base/text/holes.ts";
import { type Cursor, isListing, report, type Scope, shared } from "../state/scope.ts";
import { ends, type Flow, merge, type State } from "../state/state.ts";

/** Runs `body` to the end of its shell, traps included. Returns what it printed, if the scope captures that. */
export function isolated(outer: Scope, state: State, body: (scope: Scope, state: State) => Flow): string {
  const scope: Scope = { ...outer, loops: [], returns: undefined, exits: [], interruptions: new Set() };
  const start = state.output || state.traps.length > 0 ? { ...state, output: "", traps: [] } : state;
  const finals = merge(ends(body(scope, start)), scope.exits);
  let trapped = false;
  for (const moment of merge([...scope.interruptions], finals)) {
    for (const trap of moment.traps)
      scope.line.interpreter.runText({ ...scope, tested: true }, { ...moment, traps: [] }, trap);
    trapped ||= moment.traps.length > 0;
  }
  if (!scope.capturing) return "";
  const outputs = [...new Set(finals.map((final) => final.output))];
  if (trapped) return derivedFrom(...outputs);
  if (outputs.length <= 1) return outputs[0] ?? "";
  if (outputs.every((output) => output === "" || isListing(output))) return outputs.join("");
  return outputs.every((output) => output.endsWith("\n")) ? `${either(outputs.map(chomp))}\n` : derivedFrom(...outputs);
}

/** Drops the newlines at the end, as a substitution does. */
function chomp(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\n") end--;
  // Unknown text at the end may be empty, and then the newlines before it go too.
  let start = end;
  while (start > 0 && (text[start - 1] === "\n" || mayBeAnyText(text.charAt(start - 1)))) start--;
  return text.slice(0, start) + text.slice(start, end).replaceAll("\n", ANY);
}

interface Substitution {
  readonly text: string;
  readonly script?: ParsedScript;
}

const isChain = (node: Statement["command"]): boolean =>
  node.type === "Command" || ((node.type === "Pipeline" || node.type === "AndOr") && node.commands.every(isChain));

function capture({ scope, state, globbed }: Cursor, { text, script }: Substitution, changes: Partial<Scope>): string {
  if (!script) {
    report(scope, "syntax", "a substitution could not be parsed");
    return ANY;
  }
  const [first, second] = script.commands;
  if (first && (second || !isChain(first.command)) && /(?<!<)<<(?!<)/.test(text)) {
    report(scope, "unfollowed", "bash 5.2 may join the commands that follow a heredoc in a substitution");
  }
  // Each level of substitution is parsed anew, with all that is inside it.
  scope.line.budget.spend((script.end - script.pos) >> 3);
  const located = scope.located && script.source === undefined;
  const inner = { ...scope, stdin: shared(scope.stdin), capturing: true, tested: true, located, ...changes };
  const { version } = scope.line.disk;
  const output = isolated(inner, state, (own, start) => own.line.interpreter.runScript(own, [start], script));
  // Bash matches globs last.
  if (globbed && scope.line.disk.version !== version)
    report(scope, "unfollowed", "this substitution changes what a glob matches");
  return output;
}

/** The value of `$(…)`. */
export const substitute = (cursor: Cursor, node: Substitution): string =>
  chomp(capture(cursor, node, {})).replaceAll("\0", "");

/** The path that `<(…)` or `>(…)` becomes. */
export function substituteProcess(cursor: Cursor, node: ProcessSubstitutionPart): string {
  const { operator } = node;
  const changes: Partial<Scope> = operator === "<" ? {} : { stdin: ANY, piped: true, capturing: false };
  const output = capture(cursor, node, { ...changes, forked: true });
  return cursor.scope.line.disk.pipe(operator === "<" ? output : ANY);
}
