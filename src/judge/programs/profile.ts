// What a call does according to its parser, and whether the parser approves of it.

import { absolute, clean } from "../../base/paths.ts";
import {
  ANY,
  CREDENTIAL,
  isKnown,
  mayBeAnyText,
  SECRET,
  SECRET_VARIABLE,
  withPlainNames,
} from "../../base/text/holes.ts";
import { MAYBE, NO, YES } from "../../base/truth.ts";
import type { EffectDeclaration, Grammar, Parser } from "../../policy/model.ts";
import type { Table } from "../../policy/table.ts";
import type { Effect, Invocation, Profile, Word } from "../../shell/state/actions.ts";
import { type Reading, splitArguments } from "../arguments/split.ts";
import { isIn, match } from "../match/patterns.ts";
import { type Facts, freshMatchState, type JudgeContext, type MatchState, withFacts } from "../model/context.ts";
import { weightOf } from "../model/verdict.ts";
import { type Answer, evaluateForm, truthOf } from "../rules/forms.ts";
import { groupsOf, wordsOf } from "../rules/sources.ts";

export interface CallAnalysis extends Profile {
  /** The built-in one. */
  readonly parser?: Parser;
  readonly readings?: readonly Reading[];
  readonly facts?: Facts;
  /** An approval, or why there is none. */
  readonly approval: Answer | string;
  /** It only prints its help or version. */
  readonly isHelpOrVersion?: true;
}

const ONLY_LOOKS = /^(reads|lists|prints.*|tidy|sets-branch)$/;

export function parserIn(table: Table | undefined, name: string, state: MatchState): Parser | undefined {
  if (!table) return undefined;
  const key = table.parser(name)
    ? name
    : table.patternParsers.find(([pattern]) => match(pattern, name, state) === YES)?.[1];
  return key === undefined ? undefined : table.parser(key);
}

/** Every reading of the call, the likeliest first. A person's own parser is believed about which options take values. */
export function readingsOf(
  parser: Grammar,
  call: Invocation,
  state: MatchState,
  parameters?: readonly string[],
): Reading[] {
  const doubtsValues = parser === parserIn(state.context.policy.builtIn, call.name, state);
  return splitArguments(parser, call.words, (pattern, text) => match(pattern, text, state), {
    parameters,
    doubtsValues,
  });
}

export function analyseCall(context: JudgeContext, call: Invocation): CallAnalysis | undefined {
  const { builtIn, user, project, trusted } = context.policy;
  const state = freshMatchState({ context, cwd: call.cwd, remote: call.remote, call });
  const parser = parserIn(builtIn, call.name, state);
  const own = [user, trusted ? project : undefined].flatMap((table) => parserIn(table, call.name, state) ?? []);
  if (!parser && own.length === 0) return undefined;
  const readings = parser && readingsOf(parser, call, state);
  if (parser && readings?.[0] && isHelpOrVersion(readings[0]) && !runsOutsideProject(call.name, state)) {
    const activity = isProjectScript(call, state) ? "work" : "read";
    const approval: Answer = { decision: "allow", activity, file: parser.file, line: parser.line };
    return { parser, readings, approval, isHelpOrVersion: true, effects: [], cwd: call.cwd, reads: true };
  }

  const effects = new Map<string, Effect>();
  let [cwd, facts]: [string | undefined, Facts | undefined] = [undefined, undefined];
  let approval: Answer | string | undefined = parser ? undefined : `${call.name} has no default`;
  const all = [...(readings ?? []), ...own.flatMap((grammar) => readingsOf(grammar, call, state))];
  for (const reading of all) {
    const meaning = meaningOf(reading, state);
    if (!(reading.guessed && takesAnyOption(reading))) {
      for (const effect of meaning.effects)
        effects.set(all.length > 1 ? JSON.stringify(effect) : `${effects.size}`, effect);
      cwd ??= meaning.cwd;
      facts = meaning.facts ? withFacts(facts, meaning.facts) : facts;
    }
    if (typeof approval === "string" || !readings?.includes(reading)) continue;
    const answer = meaning.doubtful ? UNKNOWN_WORD : approve(reading, matchStateAt(meaning.cwd, reading, state), call);
    if (typeof answer === "string" || !approval || weightOf(answer.activity) > weightOf(approval.activity))
      approval = answer;
  }
  const reads = typeof approval === "object" && approval.activity === "read";
  return {
    parser,
    readings,
    facts,
    approval: approval ?? "",
    effects: [...effects.values()],
    cwd: cwd ?? call.cwd,
    reads,
  };
}

const matchStateAt = (cwd: string, reading: Reading, { context, remote, call }: MatchState): MatchState =>
  freshMatchState({ context, cwd, remote, call, reading });

const UNKNOWN_WORD = "an argument is not known beforehand";

/** The program may run code that its working directory names, and that is not the project. */
const runsOutsideProject = (name: string, state: MatchState): boolean =>
  isIn("project-bound", name, state) === YES && isIn("project", ".", state) !== YES;

/** A wrapper that came with the repository, such as `./gradlew`, is code of the project's whatever it is asked. */
function isProjectScript({ words }: Invocation, state: MatchState): boolean {
  const path = words[0]?.text ?? "";
  return path.includes("/") && isIn("project", path, state) === YES && isIn("ignored", path, state) !== YES;
}

function isHelpOrVersion({ words, options, path, grammars }: Reading): boolean {
  if (words.length !== path.length + 1 || options.length !== 1 || grammars.length !== words.length) return false;
  if (path.length > 0 && grammars.at(-1)?.effects?.some(({ verb }) => verb === "runs-task")) return false;
  const last = words.at(-1)?.text;
  return last === "--help" || (last === "--version" && path.length === 0);
}

/** The grammars whose options count after the last subcommand. */
function inForce({ grammars }: Reading): Grammar[] {
  const outer = grammars.slice(0, -1).findLastIndex((grammar) => grammar.optionsUntil !== undefined);
  return grammars.slice(outer + 1);
}

const takesAnyOption = (reading: Reading): boolean => inForce(reading).some((grammar) => grammar.anyOptions);

/** No option, whatever it is, makes the program do more than look. */
const isLenient = (reading: Reading): boolean =>
  takesAnyOption(reading) &&
  !reading.grammars.at(-1)?.subcommands &&
  inForce(reading).every(
    ({ options, effects = [] }) => !options?.includes("!") && effects.every(({ verb }) => ONLY_LOOKS.test(verb)),
  );

function approve(reading: Reading, state: MatchState, { name }: Invocation): Answer | string {
  const { grammars, options, path, words } = reading;
  const approvals = grammars.at(-1)?.approvals;
  const command = [name, ...path.map(({ text }) => text)].join(" ");
  const unknownOperand = grammars.at(-1)?.subcommands && reading.leftover ? reading.operands[path.length] : undefined;
  if (unknownOperand || !approvals)
    return `no default approves ${command}${unknownOperand ? ` ${unknownOperand.text}` : ""}`;
  if (reading.doubtful || (reading.unsure && !isLenient(reading))) return UNKNOWN_WORD;
  const lastName = path.at(-1)?.at ?? 0;
  const anyAfter = takesAnyOption(reading);
  const anyBefore = grammars.slice(0, -1).every((grammar) => grammar.anyOptions);
  const odd = options.find(({ risky, declared, at }) => risky || !(declared || (at > lastName ? anyAfter : anyBefore)));
  if (odd) return `the defaults do not approve ${command} with ${words[odd.at - 1]?.text}`;
  if (reading.leftover) return `the defaults do not approve ${command} with these operands`;
  const isSecret = ({ text }: Word): boolean =>
    [SECRET, SECRET_VARIABLE, CREDENTIAL].some((hole) => text.includes(hole));
  if (words.some(isSecret) && isIn("keeps-secrets", name, state) !== YES) return "an argument holds a secret";

  for (const form of approvals) {
    const outcomes = evaluateForm(form, state);
    if (truthOf(outcomes) !== YES) continue;
    const answer = outcomes[0] as Answer;
    if ((answer.activity === "read" && !runsOutsideProject(name, state)) || isIn("project", ".", state) === YES)
      return answer;
    return `${command} would run outside the project`;
  }
  return `the defaults do not approve ${command} with these arguments`;
}

interface Meaning {
  readonly effects: Effect[];
  cwd: string;
  facts?: Facts;
  /** An effect may or may not happen. */
  doubtful: boolean;
}

function meaningOf(reading: Reading, outer: MatchState): Meaning {
  const meaning: Meaning = { effects: [], cwd: outer.cwd, doubtful: false };
  for (const grammar of reading.grammars) {
    for (const declaration of grammar.effects ?? []) {
      const state = matchStateAt(meaning.cwd, reading, outer);
      const { verb, kind = "", from, when } = declaration;
      const happens = when ? truthOf(evaluateForm(when, state)) : YES;
      if (happens === MAYBE && verb !== "reads" && verb !== "lists") meaning.doubtful ||= !ONLY_LOOKS.test(verb);
      else if (happens === NO) continue;
      else if (verb === "chdir")
        for (const { text } of wordsOf(from, state)) meaning.cwd = enter(meaning.cwd, text, state);
      else if (verb === "fact")
        meaning.facts = withFacts(meaning.facts, { [kind]: wordsOf(from, state).map(({ text }) => text) });
      else addEffects(meaning, declaration, state);
    }
  }
  return meaning;
}

function enter(cwd: string, folder: string, { context, call, remote }: MatchState): string {
  const path = absolute(cwd, folder);
  if (mayBeAnyText(folder) || !isKnown(withPlainNames(path))) return `/${ANY}`;
  const places = remote ? [clean(path)] : (call?.disk ?? context.disk).resolve(path);
  return places.length === 1 ? (places[0] as string) : `/${ANY}`;
}

function addEffects(
  meaning: Meaning,
  { verb, kind, from, switches = {}, values = {} }: EffectDeclaration,
  state: MatchState,
): void {
  const groups = switches.each ? groupsOf(from, state) : [wordsOf(from, state)];
  if (from !== undefined && verb !== "sends" && groups.every((words) => words.length === 0)) return;
  const options: Record<string, readonly Word[]> = {};
  let mayRecurse = false;
  for (const [name, source] of Object.entries(values)) {
    const words = wordsOf(source, state);
    if (words.length > 0) options[name] = words;
  }
  for (const [name, form] of Object.entries(switches)) {
    const on = form === true ? YES : truthOf(evaluateForm(form, state));
    if (on === YES) options[name] = [];
    if (on === MAYBE && name === "recursive") mayRecurse = true;
    else if (on === MAYBE && !ONLY_LOOKS.test(verb)) meaning.doubtful = true;
  }
  for (const words of groups) {
    // The unknown word is either the option or an operand, so it is never both.
    const others = mayRecurse ? words.filter(({ text }) => !mayBeAnyText(text.slice(0, 1))) : [];
    if (others.length > 0) meaning.effects.push({ verb, kind, words: others, options: { ...options, recursive: [] } });
    meaning.effects.push({ verb, kind, words, options });
  }
}
