// Code that runs in a shell of its own: only its output and its actions come back.

import type { ParsedScript, ProcessSubstitutionPart, Statement } from "unbash";
import { ANY, derivedFrom, either, isWhollyUnknown, mayBeAnyText } from "../../base/text/holes.ts";
import { type Cursor, isListing, type Mishap, print, report, type Scope, scopeWith, shared } from "../state/scope.ts";
import { ends, type Flow, joinFlows, mayFail, merge, type State, unfilledInAny } from "../state/state.ts";

type Body = (scope: Scope, state: State) => Flow;

/** What a shell has printed by its end. */
export interface Printed {
  readonly output: string;
  /** What it prints instead if a program in it fails. */
  readonly mishaps: readonly Mishap[];
  /** What it may leave empty, by its exit status. Absent if that is nothing either way. */
  readonly unfilled?: { readonly ok: State["unfilled"]; readonly failed: State["unfilled"] };
}

/** Runs `body` to the end of its shell, traps included. Returns text that covers all it may print, if the scope captures that. */
export function isolated(outer: Scope, state: State, body: Body): string {
  return coverAll(inSubshell(scopeWith(outer, { substituting: false }), state, body));
}

/** A shell that ends inside a function never returns from it. Keeping what `local` hid would stop such states merging. */
const withoutCallers = (state: State): State => (state.hidden.size > 0 ? { ...state, hidden: new Map() } : state);

/** As `isolated`, but keeps apart what is printed only after a failure. */
export function inSubshell(outer: Scope, state: State, body: Body): Printed {
  const scope: Scope = scopeWith(outer, {
    loops: [],
    returns: undefined,
    exits: [],
    interruptions: new Set(),
    attempt: undefined,
  });
  const start = state.output || state.traps.length > 0 ? { ...state, output: "", traps: [] } : state;
  const flow = body(scope, start);
  const finals = merge(ends(flow), scope.exits.map(withoutCallers));
  let trapped = false;
  for (const moment of merge([...scope.interruptions].map(withoutCallers), finals)) {
    for (const trap of moment.traps)
      scope.line.interpreter.runText(scopeWith(scope, { tested: true }), { ...moment, traps: [] }, trap);
    trapped ||= moment.traps.length > 0;
  }
  const unfilled = finals.some((final) => final.unfilled)
    ? { ok: unfilledInAny(flow.ok), failed: unfilledInAny([...flow.failed, ...scope.exits]) }
    : undefined;
  if (!scope.capturing) return { output: "", mishaps: [], unfilled };
  if (trapped) return { output: derivedFrom(...finals.map((final) => final.output)), mishaps: [] };

  const isNew = ({ failure }: State): boolean => !!failure && failure !== state.failure;
  const usual = finals.every(isNew) ? finals : finals.filter((final) => !isNew(final));
  const output = coverOutputs(usual.map((final) => final.output));
  const mishaps = new Map<string, Mishap>();
  for (const { output: value, failure } of finals.filter(isNew)) {
    const isNoticed = ![...flow.ok, ...scope.exits].some((end) => end.output === value);
    if (failure && value !== output && !isWhollyUnknown(output)) mishaps.set(value, { value, failure, isNoticed });
  }
  return { output, mishaps: [...mishaps.values()], unfilled };
}

/** The flow after a subshell, with the files that it may have left empty. */
export function leavingUnfilled(flow: Flow, { unfilled }: Printed): Flow {
  if (!unfilled) return flow;
  return {
    ok: flow.ok.map((state) => ({ ...state, unfilled: unfilled.ok })),
    failed: flow.failed.map((state) => ({ ...state, unfilled: unfilled.failed })),
  };
}

/** The states in which a shell goes on once a subshell of it has printed this. */
export function afterSubshell(scope: Scope, state: State, { output, mishaps }: Printed): Flow {
  const flows = mishaps.map(({ value, failure, isNoticed }): Flow => {
    const end = print(scope, { ...state, failure }, value);
    return isNoticed ? { ok: [], failed: [end] } : mayFail(end);
  });
  return joinFlows([mayFail(print(scope, state, output)), ...flows]);
}

const coverAll = ({ output, mishaps }: Printed): string => coverOutputs([output, ...mishaps.map(({ value }) => value)]);

function coverOutputs(all: readonly string[]): string {
  const outputs = [...new Set(all)];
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

function capture({ scope, state, globbed }: Cursor, { text, script }: Substitution, changes: Partial<Scope>): Printed {
  if (!script) {
    report(scope, "syntax", "a substitution could not be parsed");
    return { output: ANY, mishaps: [] };
  }
  const [first, second] = script.commands;
  if (first && (second || !isChain(first.command)) && /(?<!<)<<(?!<)/.test(text)) {
    report(scope, "unfollowed", "bash 5.2 may join the commands that follow a heredoc in a substitution");
  }
  // Each level of substitution is parsed anew, with all that is inside it.
  scope.line.budget.spend((script.end - script.pos) >> 3);
  const located = scope.located && script.source === undefined;
  const inner = scopeWith(scope, { stdin: shared(scope.stdin), capturing: true, tested: true, located, ...changes });
  const { version } = scope.line.disk;
  const printed = inSubshell(inner, state, (own, start) => own.line.interpreter.runScript(own, [start], script));
  // Bash matches globs last.
  if (globbed && scope.line.disk.version !== version)
    report(scope, "unfollowed", "this substitution changes what a glob matches");
  return printed;
}

/** The value of `$(…)`. */
export function substitute(cursor: Cursor, node: Substitution): string {
  const { attempt } = cursor.scope;
  const valueFrom = (output: string): string => chomp(output).replaceAll("\0", "");
  const place = `${node.script?.pos} ${node.text}`;
  const chosen = attempt?.chosen.get(place);
  if (attempt) attempt.hasFailed = !!chosen?.isNoticed;
  if (chosen) return valueFrom(chosen.value);
  const { output, mishaps } = capture(cursor, node, { substituting: true });
  if (!attempt) return valueFrom(coverAll({ output, mishaps }));
  if (mishaps.length > 0) attempt.possible.set(place, mishaps);
  return valueFrom(output);
}

/** The path that `<(…)` or `>(…)` becomes. */
export function substituteProcess(cursor: Cursor, node: ProcessSubstitutionPart): string {
  const { operator } = node;
  const changes: Partial<Scope> = operator === "<" ? {} : { stdin: ANY, piped: true, capturing: false };
  const printed = capture(cursor, node, { ...changes, forked: true, substituting: false });
  const output = coverAll(printed);
  return cursor.scope.line.disk.pipe(operator === "<" ? output : ANY);
}
