// Follows control flow. Each node takes the states that reach it, and returns a Flow: the states in which it has
// succeeded, and those in which it has failed. `&&`, `||`, `if` and `while` only route those two sets.
//
// Invariant: every branch may be taken, and code that cannot be reached is judged all the same, so a wrong guess
// about an exit status hides no command.
//
// Example: in `cd src && make; ls`, `make` runs only in src, and `ls` both there and in the present folder.

import type { AndOr, Case, CommandNode, CompoundList, If, ParsedScript, Pipeline, Statement } from "unbash";
import { LIMITS, LimitError } from "../../base/limits.ts";
import { DOWNLOADED, hasComputedName, isInert } from "../../base/text/holes.ts";
import { evaluateArithmetic } from "../expand/arithmetic.ts";
import { afterTest, evaluateTest, matchesPattern } from "../expand/conditions.ts";
import { afterSubshell, inSubshell, isolated, leavingUnfilled } from "../expand/subshell.ts";
import { expandText } from "../expand/words.ts";
import { withFailures } from "../state/failures.ts";
import type { ShellNode } from "../state/scope.ts";
import { type Cursor, print, report, type Scope, scopeWith, shared } from "../state/scope.ts";
import { ends, type Flow, isOrdinary, joinFlows, mayFail, merge, STOPPED, type State } from "../state/state.ts";
import { runCommand } from "./command.ts";
import { define } from "./functions.ts";
import { runLoop } from "./loops.ts";
import { excuseNameCheck } from "./name-checks.ts";
import { parseWithinLimits } from "./parse.ts";
import { redirected } from "./redirects.ts";

type States = readonly State[];

/** Runs text as code in the current shell. `file` is where it is stored, if anywhere. */
export function runText(scope: Scope, state: State, text: string, file?: string): Flow {
  const code = scope.line.disk.fill(text);
  scope.line.budget.spend(1 + (code.length >> 4));
  if (code.includes(DOWNLOADED)) report(scope, "downloaded-code", "runs downloaded or decoded text as code");
  else if (!isInert(code) || hasComputedName(code))
    report(scope, "unknown-code", "runs text that cannot be known beforehand");
  const script = parseWithinLimits(scope, code);
  const inner = scope.located ? scopeWith(scope, { located: false }) : scope;
  if (!script.errors?.length || (file === undefined && isInert(code))) return runScript(inner, [state], script);
  report(scope, "unread", `${file ?? "the code"} is not valid Bash`, file);
  return run(inner, [state], listOf(script.commands));
}

const listOf = (commands: readonly Statement[]): CompoundList => ({ type: "CompoundList", pos: 0, end: 0, commands });

export function runScript(scope: Scope, states: States, script: ParsedScript): Flow {
  const error = script.errors?.[0];
  if (error) report(scope, "syntax", `could not be parsed: ${error.message}`);
  return run(scope, states, listOf(script.commands));
}

export function run(outer: Scope, states: States, node: ShellNode): Flow {
  // Several states are compared with each other, variable by variable.
  outer.line.budget.spend(states.length + ((states.length - 1) * (states[0]?.variables.size ?? 0)) / 8);
  if (node.type === "Command") return joinFlows(states.map((state) => runCommand(outer, state, node)));
  if (outer.nesting > 3 * LIMITS.nesting) throw new LimitError("nesting");
  const sole = node.type === "Pipeline" || node.type === "Redirected" || isSingle(node);
  const scope = scopeWith(outer, { nesting: outer.nesting + 1, stdin: sole ? outer.stdin : shared(outer.stdin) });
  const each = (step: (cursor: Cursor) => Flow): Flow => {
    const placed = scope.located ? scopeWith(scope, { span: [node.pos, node.end] as const }) : scope;
    return joinFlows(states.map((state) => withFailures(placed, state, step)));
  };

  switch (node.type) {
    case "CompoundList":
      return runList(scope, states, node.commands);
    case "BraceGroup":
      return run(scope, states, node.body);
    case "AndOr":
      return runAndOr(scope, states, node);
    case "Pipeline":
      return runPipeline(scope, states, node);
    case "If":
      return runIf(scope, states, node);
    case "Case":
      return each((cursor) => runCase(cursor, node));
    case "For":
    case "Select":
    case "ArithmeticFor":
    case "While":
      return runLoop(scope, states, node);
    case "Subshell":
      return each(({ state }) => {
        const printed = inSubshell(scope, state, (inner, start) => run(inner, [start], node.body));
        return leavingUnfilled(afterSubshell(scope, state, printed), printed);
      });
    case "Redirected":
      return each((cursor) => redirected(cursor, node.redirects, (inner, state) => run(inner, [state], node.command)));
    case "Function":
      return each((cursor) => define(cursor, node));
    case "Coproc":
      return each(({ state }) => {
        report(scope, "unfollowed", "a coprocess takes input that cannot be followed");
        runApart(scopeWith(scope, { forked: true }), state, node.body);
        return mayFail(state);
      });
    case "TestCommand":
    case "ArithmeticCommand":
      return each((cursor) => {
        if (node.type === "TestCommand") return afterTest(cursor.state, evaluateTest(cursor, node.expression));
        evaluateArithmetic(cursor, node.expression);
        return mayFail(cursor.state);
      });
  }
}

const isSingle = (node: ShellNode): boolean => node.type === "CompoundList" && node.commands.length === 1;

const runApart = (scope: Scope, state: State, node: ShellNode): string =>
  isolated(scope, state, (inner, start) => run(inner, [start], node));

/** Runs the node from `states`. If there are none, it is judged from `fallback` and leads nowhere. */
export function runIfReached(scope: Scope, states: States, fallback: States, node: ShellNode): Flow {
  if (states.length > 0) return run(scope, states, node);
  // Code that a check keeps a failure from reaching is not judged as if it had been reached.
  const ordinary = fallback.filter(isOrdinary);
  if (ordinary.length > 0) run(scopeWith(scope, { loops: [], returns: [], exits: [] }), ordinary, node);
  return STOPPED;
}

function runList(scope: Scope, start: States, statements: readonly Statement[]): Flow {
  let flow: Flow = { ok: start, failed: [] };
  let reached = start;
  for (const { command, background } of statements) {
    const states = ends(flow);
    if (states.length > 0) reached = states;
    try {
      if (background) {
        scope.line.forks++;
        const after = (states.length > 0 ? states : reached.filter(isOrdinary)).map((state) =>
          print(scope, state, runApart(scopeWith(scope, { forked: true, background: true }), state, command)),
        );
        flow = { ok: states.length > 0 ? after : [], failed: [] };
      } else flow = runIfReached(scope, states, reached, command);
    } catch (error) {
      // Only this statement is lost: the guards still see the rest.
      if (!(error instanceof LimitError) || error.limit === "work" || scope.nesting > 1) throw error;
      report(scope, "limit", error.message);
    }
    if (!scope.tested && command.type === "Command" && flow.failed.some(exitsOnError)) {
      scope.exits.push(...flow.failed.filter(exitsOnError));
      flow = { ok: flow.ok, failed: flow.failed.filter((state) => !exitsOnError(state)) };
    }
  }
  return flow;
}

const exitsOnError = (state: State): boolean => state.options.includes("e");

const inArm = (scope: Scope, choice: object, index: number): Scope =>
  scopeWith(scope, { arms: [...(scope.arms ?? []), { choice, index }] });

function runAndOr(scope: Scope, states: States, { commands, operators }: AndOr): Flow {
  const tested = scopeWith(scope, { tested: true });
  let flow: Flow = { ok: states, failed: [] };
  let arm = 0;
  for (const [index, command] of commands.entries()) {
    const onFailure = operators[index - 1] === "||";
    if (onFailure) arm++;
    const inner = inArm(index < commands.length - 1 ? tested : scope, commands, arm);
    const next = runIfReached(inner, onFailure ? flow.failed : flow.ok, states, command);
    flow = onFailure
      ? { ok: merge(flow.ok, next.ok), failed: next.failed }
      : { ok: next.ok, failed: merge(flow.failed, next.failed) };
  }
  return flow;
}

function runPipeline(scope: Scope, states: States, { prefixes, commands, operators }: Pipeline): Flow {
  const negations = prefixes.filter((prefix) => prefix.type === "Negation").length;
  const [only, second] = commands;
  if (!only) return mayFail(...states);
  if (!second) {
    const flow = run(negations > 0 ? scopeWith(scope, { tested: true }) : scope, states, only);
    return negations % 2 === 1 ? { ok: flow.failed, failed: flow.ok } : flow;
  }
  const flows = states.map((state): Flow => {
    let { stdin, piped } = scope;
    const feeding = [...(scope.feeding ?? [])];
    const { reads, fallible } = scope.line.history;
    const earlier = fallible.length;
    const first = scope.actions.length;
    for (const [index, command] of commands.slice(0, -1).entries()) {
      const over = reads.length;
      stdin = runApart(scopeWith(scope, { stdin, piped, feeding, capturing: true, forked: true }), state, command);
      if (operators[index] === "|&") stdin = shared(stdin);
      piped = true;
      for (const read of reads.slice(over)) feeding.push(read);
    }
    // zsh runs the last part in the current shell, so what it sets may or may not last.
    let lasting: States = [];
    const fedBy = fallible[earlier] ?? scope.fedBy;
    const printed = inSubshell(
      scopeWith(scope, { stdin, piped, feeding, fedBy, forked: true }),
      state,
      (inner, start) => {
        const flow = run(scopeWith(inner, { loops: scope.loops }), [start], commands.at(-1) as CommandNode);
        lasting = ends(flow).filter((end) => end !== start && end.failure === start.failure);
        return flow;
      },
    );
    if (operators[0] === "|") excuseNameCheck(scope, commands, scope.actions.slice(first));
    const kept = lasting.map((end) => ({ ...end, output: state.output, traps: state.traps }));
    const after = [state, ...kept].flatMap((end) => ends(afterSubshell(scope, end, printed)));
    return leavingUnfilled(mayFail(...merge(after)), printed);
  });
  return flows.every((flow) => flow.ok === flow.failed) ? mayFail(...merge(...flows.map(ends))) : joinFlows(flows);
}

function runIf(scope: Scope, states: States, node: If): Flow {
  const flows: Flow[] = [];
  let rest = states;
  for (const { clause, then } of [node, ...node.elif]) {
    const condition = runIfReached(scopeWith(scope, { tested: true }), rest, states, clause);
    flows.push(runIfReached(inArm(scope, node, flows.length), condition.ok, states, then));
    rest = condition.failed;
  }
  return joinFlows([
    ...flows,
    node.else ? runIfReached(inArm(scope, node, flows.length), rest, states, node.else) : { ok: rest, failed: [] },
  ]);
}

function runCase(cursor: Cursor, node: Case): Flow {
  const subject = expandText(cursor, node.word);
  const flows: Flow[] = [];
  let carried: States = [];
  let exhaustive = false;
  for (const { pattern, body, terminator } of node.items) {
    const answers = pattern.map((word) => matchesPattern(cursor, subject, word));
    const isPassedOver = !!cursor.state.failure && (exhaustive || answers.every((answer) => answer === false));
    exhaustive ||= terminator !== ";;&" && (answers.includes(true) || pattern.some((word) => word.text === "*"));
    const flow = runIfReached(
      inArm(cursor.scope, node, flows.length),
      merge(isPassedOver ? [] : [cursor.state], carried),
      [],
      body,
    );
    if (terminator === ";&" || terminator === ";;&") carried = merge(carried, ends(flow));
    flows.push(flow);
  }
  return joinFlows(exhaustive ? flows : [...flows, { ok: [cursor.state], failed: [] }]);
}
