// A simple command: its words, assignments and redirects, and then the function or program that it names.

import type { Assignment, Command } from "unbash";
import { ANY } from "../../base/text/holes.ts";
import type { Declaration } from "../builtins/declarations.ts";
import { DECLARERS } from "../builtins/declarations.ts";
import { assignedItems } from "../expand/assignments.ts";
import { expandWords } from "../expand/words.ts";
import { callProgram } from "../programs/call.ts";
import { withFailures } from "../state/failures.ts";
import { type Cursor, print, report, type Scope, scopeWith } from "../state/scope.ts";
import { type Flow, mapFlow, mayFail, type State, succeeds, withUnfilled } from "../state/state.ts";
import { assign, restore, store } from "../state/variables.ts";
import { callFunction } from "./functions.ts";
import { excuseRedirectedCheck } from "./name-checks.ts";
import { redirected } from "./redirects.ts";

export const runCommand = (scope: Scope, state: State, node: Command): Flow =>
  withFailures(scope.located ? scopeWith(scope, { span: spanOf(node) }) : scope, state, (cursor) =>
    runOnce(cursor, node),
  );

/** In steps of work. Following a command takes about as long as this many looks at a file or a word. */
const COMMAND_COST = 50;

function runOnce(cursor: Cursor, node: Command): Flow {
  const { scope, state } = cursor;
  scope.line.budget.spend(COMMAND_COST);
  const { reads, fallible } = scope.line.history;
  const [since, earlier] = [reads.length, fallible.length];
  const words = node.name ? expandWords(cursor, [node.name]) : [];
  for (const arg of node.args) {
    if (arg.type === "Assignment") words.push(declaration(cursor, arg));
    else for (const word of expandWords(cursor, [arg])) words.push(word);
  }
  const assignments = node.prefix.filter((item) => item.type === "Assignment");
  const program = words[0]?.text;

  if (program === undefined) {
    for (const item of assignments) assign(cursor, item.name, assignedItems(cursor, item));
    const canFail = node.name || assignments.some((item) => /\$\(|`/.test(item.text));
    return redirected(cursor, node.redirects, (inner, start) => {
      // `$(<file)` gives the file, and zsh shows it.
      const end = node.redirects.some(({ operator }) => operator.startsWith("<"))
        ? print(inner, start, inner.stdin)
        : start;
      if (scope.attempt?.hasFailed) return { ok: [], failed: [end] };
      if (!canFail) return succeeds(end);
      return withUnfilled(
        mayFail(end),
        "variable",
        reads.slice(since).map(({ path }) => path),
        fallible[earlier],
      );
    });
  }

  cursor.program = program;
  if (state.traps.length > 0 && !DECLARERS.has(program)) scope.interruptions.add(state);
  if (program === "exec" && words.length === 1 && node.redirects.some(isLasting)) {
    if (scope.capturing || node.redirects.some((redirect) => redirect.operator.startsWith("<"))) {
      report(scope, "unfollowed", "exec changes the input or output of all that follows");
    }
  }
  const fedBy = fallible[earlier];
  const first = scope.actions.length;
  const result = redirected(
    fedBy ? { ...cursor, scope: scopeWith(scope, { fedBy }) } : cursor,
    node.redirects,
    (inner, start) => {
      const prefixed: Cursor = { scope, state: start };
      for (const item of assignments) {
        const items = assignedItems(prefixed, item);
        // IFS before `read` reaches no program.
        if (item.name === "IFS" && program === "read") store(prefixed, item.name, items);
        else assign(prefixed, item.name, items, "prefix");
      }
      const definition = start.functions.get(program);
      let flow = definition
        ? callFunction(inner, prefixed.state, definition, words.slice(1))
        : callProgram(inner, prefixed.state, words, true);
      // What is written through a descriptor that stays open cannot be known.
      if (program === "exec" && words.length === 1) flow = mapFlow(flow, (end) => print(inner, end, ANY));
      if (assignments.length === 0) return flow;
      const before = new Map(assignments.map(({ name }) => [name, start.variables.get(name)]));
      return mapFlow(flow, (end) => restore(end, before));
    },
  );
  if (node.redirects.length > 0) excuseRedirectedCheck(scope, node, first);
  return result;
}

const isLasting = ({ descriptor }: Command["redirects"][number]): boolean =>
  !descriptor || (descriptor.type === "FileDescriptor" && descriptor.value <= 1);

function declaration(cursor: Cursor, node: Assignment): Declaration {
  if (node.value.type !== "ArrayValue" && node.value.parts?.some((part) => part.type === "BraceExpansion")) {
    report(cursor.scope, "unfollowed", "braces make several assignments of this one");
  }
  const items = assignedItems(cursor, node);
  return { text: `${node.name}=${items.map((word) => word.text).join(" ")}`, name: node.name, items };
}

/** The words, without the redirects at either end. */
function spanOf(node: Command): readonly [number, number] {
  const first = node.prefix.find((item) => item.type === "Assignment") ?? node.name ?? node;
  return [first.pos, (node.args.at(-1) ?? node.name ?? node).end];
}
