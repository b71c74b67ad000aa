// Works out, in the first pass, what a call does and whether the defaults approve of it.
//
// The program's parser splits the words into readings. The effects of all readings are joined, and the call has a default
// approval only if each reading has one. An approval covers the call itself: its effects become actions of their own.
// knowledge.ts hands the result to the interpreter, which leaves it on the call for the second pass.
//
// `sort -o out in` reads `in`, writes `out` and is approved as a read. Whether `out` may be written is decided later.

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
import {
  conditionReason,
  noApprovalReason,
  operandsReason,
  optionReason,
  outsideReason,
  secretWordReason,
  unknownProgramReason,
  unknownWordReason,
} from "../reasons/calls.ts";
import { type Answer, type Approval, evaluateForm, refused, truthOf } from "../rules/forms.ts";
import { groupsOf, wordsOf } from "../rules/sources.ts";
import { isHelpOrVersion } from "./help.ts";

export interface CallAnalysis extends Profile {
  /** The built-in one. */
  readonly parser?: Parser;
  readonly readings?: readonly Reading[];
  readonly facts?: Facts;
  readonly approval: Approval;
  /** It only prints its help or version. */
  readonly isHelpOrVersion?: true;
}

const ONLY_LOOKS = /^(reads|lists|checks-names|prints.*|tidy|sets-branch)$/;

/** The table's parser for a program, by its name or else by a pattern. */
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

/** The call's effects and default approval. Undefined if no trusted policy has a parser for the program. */
export function analyseCall(context: JudgeContext, call: Invocation): CallAnalysis | undefined {
  const { builtIn, user, project, trusted } = context.policy;
  const state = freshMatchState({ context, cwd: call.cwd, remote: call.remote, call });
  const parser = parserIn(builtIn, call.name, state);
  const own = [user, trusted ? project : undefined]
    .map((table) => parserIn(table, call.name, state))
    .filter((grammar) => grammar !== undefined);
  if (!parser && own.length === 0) return undefined;
  const readings = parser && readingsOf(parser, call, state);
  if (parser && readings?.[0] && isHelpOrVersion(readings[0], state) && !runsOutsideProject(call.name, state)) {
    const activity = isProjectScript(call, state) ? "work" : "read";
    const answer: Answer = { decision: "allow", activity, file: parser.file, line: parser.line };
    const approval: Approval = { kind: "approved", answer, pack: parser.pack };
    return { parser, readings, approval, isHelpOrVersion: true, effects: [], cwd: call.cwd, reads: true };
  }

  const meanings = (readings ?? []).map((reading) => meaningOf(reading, state));
  const others = own.flatMap((grammar) => readingsOf(grammar, call, state)).map((reading) => meaningOf(reading, state));
  const { effects, cwd = call.cwd, facts } = joined([...meanings, ...others]);
  const approval = approveAll(meanings, state, call, parser?.pack);
  const reads = approval.kind === "approved" && approval.answer.activity === "read";
  return { parser, readings, facts, approval, effects, cwd, reads };
}

/** The distinct effects and facts of all readings, and the folder of the likeliest. */
function joined(meanings: readonly Meaning[]): { effects: Effect[]; cwd?: string; facts?: Facts } {
  // Where any option is accepted, the parser lists those that take values, so a guess at one adds nothing.
  const counted = meanings.filter(({ reading }) => !(reading.guessed && takesAnyOption(reading)));
  const effects = new Map<string | number, Effect>();
  let facts: Facts | undefined;
  for (const meaning of counted) {
    for (const effect of meaning.effects)
      effects.set(meanings.length > 1 ? JSON.stringify(effect) : effects.size, effect);
    if (meaning.facts) facts = withFacts(facts, meaning.facts);
  }
  return { effects: [...effects.values()], cwd: counted[0]?.cwd, facts };
}

/** The first refusal of a reading, else the approval that needs the most permissive mode. */
function approveAll(meanings: readonly Meaning[], state: MatchState, call: Invocation, pack?: string): Approval {
  let widest: Answer | undefined;
  for (const { reading, cwd, doubtful } of meanings) {
    const here = matchStateAt(cwd, reading, state);
    const approval = doubtful ? refused(unknownWordReason(here)) : approvalBy(reading, here, call);
    if (approval.kind === "refused") return approval;
    if (!widest || weightOf(approval.answer.activity) > weightOf(widest.activity)) widest = approval.answer;
  }
  return widest ? { kind: "approved", answer: widest, pack } : refused(unknownProgramReason(state));
}

/** What the parser says of the call if these are all its readings. */
export const approvalOfReadings = (readings: Reading[], state: MatchState, call: Invocation, pack?: string): Approval =>
  approveAll(
    readings.map((reading) => meaningOf(reading, state)),
    state,
    call,
    pack,
  );

const matchStateAt = (cwd: string, reading: Reading, { context, remote, call, facts }: MatchState): MatchState =>
  freshMatchState({ context, cwd, remote, call, reading, facts });

/** The program may run code that its working directory names, and that is not the project. */
const runsOutsideProject = (name: string, state: MatchState): boolean =>
  isIn("project-bound", name, state) === YES && isIn("project", ".", state) !== YES;

/** A wrapper that came with the repository, such as `./gradlew`, is code of the project's whatever it is asked. */
function isProjectScript({ words }: Invocation, state: MatchState): boolean {
  const path = words[0]?.text ?? "";
  return path.includes("/") && isIn("project", path, state) === YES && isIn("ignored", path, state) !== YES;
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

/** Why the words rule out every approval of the parser's, if they do. */
function objectionTo(reading: Reading, state: MatchState): string | undefined {
  const { grammars, options, path } = reading;
  const unknownOperand = grammars.at(-1)?.subcommands && reading.leftover ? reading.operands[path.length] : undefined;
  if (unknownOperand || !grammars.at(-1)?.approvals) return noApprovalReason(state, unknownOperand);
  if (reading.doubtful || (reading.unsure && !isLenient(reading))) return unknownWordReason(state);
  const lastName = path.at(-1)?.at ?? 0;
  const anyAfter = takesAnyOption(reading);
  const anyBefore = grammars.slice(0, -1).every((grammar) => grammar.anyOptions);
  const odd = options.find(({ risky, declared, at }) => risky || !(declared || (at > lastName ? anyAfter : anyBefore)));
  if (odd) return optionReason(state, odd.at);
  return reading.leftover ? operandsReason(state) : undefined;
}

/** What the reading's own grammar says of the call. */
export function approvalBy(reading: Reading, state: MatchState, { name }: Invocation): Approval {
  const { grammars, words } = reading;
  const objection = objectionTo(reading, state);
  if (objection) return refused(objection);
  const isSecret = ({ text }: Word): boolean =>
    !isKnown(text) && [SECRET, SECRET_VARIABLE, CREDENTIAL].some((hole) => text.includes(hole));
  if (words.some(isSecret) && isIn("keeps-secrets", name, state) !== YES) return refused(secretWordReason(state));

  for (const form of grammars.at(-1)?.approvals ?? []) {
    const outcomes = evaluateForm(form, state);
    if (truthOf(outcomes) !== YES) continue;
    const answer = outcomes[0] as Answer;
    if ((answer.activity === "read" && !runsOutsideProject(name, state)) || isIn("project", ".", state) === YES)
      return { kind: "approved", answer };
    return refused(outsideReason(state));
  }
  return refused(conditionReason(state));
}

/** What a call does in one reading. */
interface Meaning {
  readonly reading: Reading;
  readonly effects: Effect[];
  cwd: string;
  facts?: Facts;
  /** An effect may or may not happen. */
  doubtful: boolean;
}

function meaningOf(reading: Reading, outer: MatchState): Meaning {
  const meaning: Meaning = { reading, effects: [], cwd: outer.cwd, doubtful: false };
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
