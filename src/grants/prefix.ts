// The widest safe grant for a command "and anything after": plain names, and the everyday forms that start with it.
//
// Other options stay out, since one may run code or write elsewhere. No guard is lifted.

import { usualReading } from "../judge/explain-parse.ts";
import { frameOf } from "../judge/index.ts";
import { isListedAs } from "../judge/match/patterns.ts";
import type { JudgeContext } from "../judge/model/context.ts";
import { faults, type Verdict } from "../judge/model/verdict.ts";
import { knowledgeFrom } from "../judge/programs/knowledge.ts";
import { literalsOf } from "../policy/compile/patterns.ts";
import type { Grammar } from "../policy/model.ts";
import { quoteString } from "../policy/syntax/print.ts";
import { effect, escapeRegex, regex } from "../policy/syntax/write.ts";
import { actionsOf } from "../shell/index.ts";
import type { Call } from "../shell/state/actions.ts";
import { type Draft, type GrantProposal, proposing } from "./allow.ts";
import { callClause, everydayClause, runsAnything, runsOperands, textsOf } from "./calls.ts";
import { type Clause, checksFor, type Fact, Refusal, ruleText } from "./clauses.ts";
import { everydayHeadsAfter } from "./everyday.ts";
import type { GrantScope } from "./file.ts";
import { granting, isApproved, type Scenario, verdictOn } from "./parts.ts";

/** Enough to reach the command in `docker compose exec SERVICE COMMAND`. */
const OPERANDS = 3;

const withWord = (call: Call, text: string): Call => ({ ...call, words: [...call.words, { text }] });

/** Whether plain names after these words could make it run code, now or later. */
const mayRunNames = (call: Call, context: JudgeContext): boolean =>
  runsAnything(call, context) ||
  runsOperands(call, context, OPERANDS) ||
  isListedAs("never-open", textsOf(call).join(" "), context);

const namesIn = ({ subcommands = [] }: Grammar): (readonly [string, Grammar])[] =>
  subcommands.flatMap((inner) => (literalsOf(inner.name ?? { t: "any" }) ?? []).map((name) => [name, inner] as const));

/** The subcommands that the policy knows and that run no names, each as its words after the call's own. */
function safeSubcommands(call: Call, grammar: Grammar, context: JudgeContext): string[][] {
  return namesIn(grammar).flatMap(([name, inner]) => {
    const longer = withWord(call, name);
    if (mayRunNames(longer, context)) return [];
    return namesIn(inner).length === 0
      ? [[name]]
      : safeSubcommands(longer, inner, context).map((rest) => [name, ...rest]);
  });
}

/** Plain names after the words. Where a subcommand comes next, an unknown one could be anything, and is left out. */
function namesClause(call: Call, isLocal: boolean, context: JudgeContext): Clause {
  const clause = callClause(call, "operands", isLocal, context);
  if (mayRunNames(call, context))
    throw new Refusal(`\`${clause.label}\` would run those operands, so they cannot be left open`);
  const { grammars, operands, path } = usualReading(call, context).reading;
  const grammar = grammars.at(-1);
  if (!grammar || namesIn(grammar).length === 0 || operands.length > path.length) return clause;

  const own = textsOf(call).slice(1).map(quoteString);
  const safe = safeSubcommands(call, grammar, context);
  const parents = new Set(safe.map((words) => words.slice(0, -1).join(" ")));
  const choices = [...parents].map((parent) => {
    const siblings = safe.filter((words) => words.slice(0, -1).join(" ") === parent);
    const names = siblings.map((words) => quoteString(words.at(-1) ?? ""));
    const before = (siblings[0] ?? []).slice(0, -1).map(quoteString);
    return `(words ${[...own, ...before].join(" ")} (or ${names.join(" ")}) (* *))`;
  });
  const test = `(or (${["words", ...own].join(" ")}) ${choices.join(" ")})`;
  const covers = `${clause.covers}, for these subcommands: ${[...new Set(safe.map(([name]) => name))].join(", ")}`;
  return { ...clause, tests: [...clause.tests, test], covers };
}

/** `npm run deploy:*` is `deploy:prod` too, as in the host's rules. */
function withFamily(clause: Clause, call: Call): Clause {
  const last = call.words.at(-1)?.text ?? "";
  const isTask = call.profile?.effects.some(
    ({ verb, words }) => verb === "runs-task" && words.some(({ at }) => at === call.words.length - 1),
  );
  const [words = "", ...others] = clause.tests;
  const at = words.lastIndexOf(`${quoteString(last)} (* `);
  if (!isTask || at < 0) return clause;
  const family = regex(`^${escapeRegex(last)}(:[\\w.:-]+)?$`);
  const test = words.slice(0, at) + family + words.slice(at + quoteString(last).length);
  // Which of those tasks a folder has is not known yet, so the rule is tied to this one.
  const facts: Fact[] = [[":cwd", call.profile?.cwd ?? call.cwd]];
  return { ...clause, tests: [test, ...others], facts, covers: `${clause.covers}, and each task named ${last}:…` };
}

function clausesFor(call: Call, extendsWord: boolean, context: JudgeContext): Clause[] {
  const isLocal = call.runs.some((run) => run.stored) || call.own.some((own) => own.kind === "finding");
  const names = extendsWord
    ? withFamily(namesClause(call, isLocal, context), call)
    : namesClause(call, isLocal, context);
  if (call.identity !== "program" || isLocal) return [names];
  const texts = textsOf(call);
  const heads = [texts, ...everydayHeadsAfter(context.policy.builtIn, texts)];
  const everyday = heads.flatMap((head) => everydayClause(head, context) ?? []);
  return everyday[0]?.everyday === names.label ? everyday : [names, ...everyday];
}

function draftFor(scenario: Scenario, verdict: Verdict, scope: GrantScope, extendsWord: boolean): Draft {
  const { policy, world, request } = scenario;
  const { context } = frameOf(policy, world, request);
  const [call, ...others] = "command" in request ? actionsOf(request.command, request.cwd, knowledgeFrom(context)) : [];
  if (call?.kind !== "call" || others.length > 0)
    throw new Refusal("* can follow only one program and its words, with no variable, redirect or second command");
  const clauses = clausesFor(call, extendsWord, context);
  const grant = { rules: clauses.map((clause) => ruleText(clause, scope, effect("allow"))), lifts: [], checks: [] };
  const granted = granting(grant, policy.builtIn)(policy);
  const after = verdictOn({ ...scenario, policy: granted });
  if (!isApproved(scenario, after)) throw new Refusal(`no rule settles this: ${after.reason}`);
  const checks = checksFor(clauses, grant, { scope, policy: granted, expected: "allow" });
  const overrides = faults(verdict.trace).filter(({ source }) => source === "user" || source === "project");
  return { ...grant, name: `${clauses[0]?.label} *`, checks, clauses, overrides };
}

/** The case's command is the prefix. That it is allowed by itself does not make the grant needless. */
export function proposePrefixGrant(scenario: Scenario, scope: GrantScope, extendsWord = false): GrantProposal {
  const verdict = verdictOn(scenario);
  return proposing(scenario, verdict, () => {
    const guard = faults(verdict.trace).find((step) => step.guard)?.guard;
    if (guard)
      throw new Refusal(`the guard ${guard} asks about it, and is lifted only for an exact command, with no *`);
    return draftFor(scenario, verdict, scope, extendsWord);
  });
}
