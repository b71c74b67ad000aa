// The rule that denies a command. Where a grant is narrow, this is wide: it matches in any spelling, with anything more.

import { redact } from "../base/secrets/redact.ts";
import { ANY, fragments, isKnown } from "../base/text/holes.ts";
import { fillWildcards, hasWildcards } from "../base/text/wildcard.ts";
import { commandText } from "../judge/actions/steps.ts";
import { usualReading } from "../judge/explain-parse.ts";
import type { JudgeContext } from "../judge/model/context.ts";
import { quoteString } from "../policy/syntax/print.ts";
import { effect, escapeRegex, regex } from "../policy/syntax/write.ts";
import type { Call } from "../shell/state/actions.ts";
import type { Draft } from "./allow.ts";
import { type Clause, checksFor, known, Refusal, ruleText, shellText, toolClause, toolFileClause } from "./clauses.ts";
import type { GrantScope } from "./file.ts";
import { granting, partsOf, type Scenario, verdictOn } from "./parts.ts";

/** A wildcard matches text, as in the host's rules. `deploy:*` is `deploy` too, but not `deployment`. */
function patternOf(text: string): string {
  if (!isKnown(text) || text === "*") return "*";
  if (!hasWildcards(text)) return quoteString(text);
  const stem = text.replace(/:\*$/, "");
  const source = fragments(fillWildcards(stem, ANY)).map(escapeRegex).join(".*");
  return regex(`^${source}${stem === text ? "" : "(:.*)?"}$`);
}

/** A wildcard may stand for several words, of which any may be the one that matches. */
function operandPattern(text: string): string {
  if (text === "*") return "(* *)";
  return /^[*?[]|\//.test(text) && hasWildcards(text) ? `(* *) ${patternOf(text)}` : patternOf(text);
}

/** A word that the pattern for `text` matches. */
function exampleOf(text: string): string {
  if (!isKnown(text)) return "x";
  return hasWildcards(text) ? fillWildcards(text.replace(/(?<=\w):?\*$/, ""), "x") : text;
}

function denyClause(call: Call, context: JudgeContext): Clause {
  const name = known(call.name, "the program");
  const { operands, options } = usualReading(call, context).reading;
  const given = options.filter(({ names }) => names[0] !== "--" && names.every(isKnown));
  const tests = given.map(({ names, at, values: [value] }) => {
    if (names.some(hasWildcards)) return `(anywhere ${patternOf(call.words[at]?.text ?? "*")})`;
    const spelt = names.length > 1 ? `[${names.map(quoteString).join(" ")}]` : quoteString(names[0] ?? "");
    return value ? `(parameter ${spelt} ${patternOf(value.text)})` : `(flag ${spelt})`;
  });
  if (operands.length > 0) tests.unshift(`(positional ${operands.map(({ text }) => operandPattern(text)).join(" ")})`);
  if (call.words.at(-1)?.text === "--") tests.push('(anywhere "--")');
  const label = commandText(call.words);
  const covers = tests.length > 0 ? `\`${label}\`, whatever else it is given` : `every use of ${name}`;
  return {
    kind: "rule",
    subject: name,
    pattern: patternOf(name),
    tests,
    label,
    covers,
    example: shellText(call.words.map(({ text }) => exampleOf(text))),
  };
}

/** With a first command that keeps each glob as it is written. */
const withoutGlobbing = (scenario: Scenario): Scenario =>
  "command" in scenario.request
    ? { ...scenario, request: { ...scenario.request, command: `set -f\n${scenario.request.command}` } }
    : scenario;

function clausesFor(scenario: Scenario): Clause[] {
  const { policy, world, request } = scenario;
  if (!("command" in request)) {
    const [file] = request.files ?? [];
    const paths = verdictOn(scenario).trace[0]?.steps ?? [];
    return file ? paths.map(({ name = "" }) => toolFileClause(file, name)) : [toolClause(request, policy.builtIn)];
  }
  if (request.shell) throw new Refusal("may-i writes no rules for PowerShell");
  const { parts, context } = partsOf(policy, world, request);
  const calls = parts.slice(1).flatMap(({ action, step }) => (action.kind === "call" ? { action, step } : []));
  // In `cd app && deploy`, nobody means the `cd`.
  const meant = calls.length > 1 ? calls.filter(({ step }) => step.decision !== "allow") : calls;
  if (meant.length !== 1) throw new Refusal("name one program or subcommand, such as `git push`");
  return meant.map(({ action }) => denyClause(action, context));
}

/** Throws a Refusal if it cannot. */
export function proposeDenial(typed: Scenario, scope: GrantScope, reason: string): Draft {
  const scenario = withoutGlobbing(typed);
  const verdict = verdictOn(scenario);
  if (verdict.source === "error") throw new Refusal(`may-i cannot judge it: ${verdict.reason}`);
  const clauses = clausesFor(scenario);
  if (clauses.some(({ label }) => redact(label) !== label))
    throw new Refusal("the rule would hold a secret, and may-i stores none");
  const rules = clauses.map((clause) => ruleText(clause, scope, effect("deny", reason)));
  const grant = { rules, lifts: [], checks: [] };
  const policy = granting(grant, scenario.policy.builtIn)(scenario.policy);
  if (verdictOn({ ...scenario, policy }).decision !== "deny") throw new Refusal("its words are not known beforehand");
  return { ...grant, checks: checksFor(clauses, grant, { scope, policy, expected: "deny" }), clauses, overrides: [] };
}
