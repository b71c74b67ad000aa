// How far a wide grant reaches: a program and its subcommand, or a script, with any further words that stay ordinary.
//
// Each word after the grant's own is one of three kinds. Most are free. Some are covered only if the grant lists them:
// options that the defaults hold back, and words such as "deploy". Those that may run code, or reach another folder,
// machine or user, are never covered. policy/core/grants.lisp names both kinds.
//
// Under `(wide "push" :with "-u")`, `git push -u origin fix` is covered, `git push --tags` is not listed, and
// `git push https://example.com/a` is barred.

import { absolute } from "../../base/paths.ts";
import {
  CREDENTIAL,
  DOWNLOADED,
  isKnown,
  mayBeAnyText,
  replaceHoles,
  SECRET,
  SECRET_VARIABLE,
  showHoles,
} from "../../base/text/holes.ts";
import { NO, YES } from "../../base/truth.ts";
import type { Form, Grammar, Wide } from "../../policy/model.ts";
import type { Call, Effect, Word } from "../../shell/state/actions.ts";
import type { Option } from "../arguments/options.ts";
import type { Reading } from "../arguments/split.ts";
import { isIn, isListedAs } from "../match/patterns.ts";
import type { MatchState } from "../model/context.ts";

/** What keeps a wide grant from covering one reading of a call. */
export interface Obstacles {
  /** Why none ever covers it. */
  readonly bar?: string;
  /** The options and words that the grant has to list. */
  readonly unlisted: readonly string[];
}

const TAINTS = [SECRET, SECRET_VARIABLE, CREDENTIAL];
const holdsSecret = (text: string): boolean => TAINTS.some((hole) => text.includes(hole));

const dashed = (name: string): string => (name.length === 1 ? `-${name}` : `--${name}`);

/** The words that say what the effect runs, as opposed to what that is given. Inline code is judged by its reader. */
export function wordsRun({ verb, words, options }: Effect): readonly Word[] {
  if (verb === "runs") return words.slice(0, 1);
  return verb.startsWith("runs") || (verb === "code" && options.file) ? words : [];
}

/** The program's own words end where those of a command inside it begin. */
function ownEnd({ profile, words }: Call): number {
  const inner = profile?.effects.find(({ verb, words: [first] }) => verb === "runs" && first?.at !== undefined);
  return inner?.words[0]?.at ?? words.length;
}

/** The indexes of the words that spell the head: the first ones, or the subcommands with options between them. */
function placesOf(head: readonly string[], { words, path }: Reading): number[] | undefined {
  const spelt = [words, path].find((own) => head.every((text, at) => own[at]?.text === text && !own[at]?.many));
  return spelt?.slice(0, head.length).map(({ at = 0 }) => at);
}

const tested = new WeakMap<Grammar, Set<string>>();

/** The options, and the #bindings, on which the grammar's approvals depend. */
function testedIn(grammar: Grammar): Set<string> {
  let names = tested.get(grammar);
  if (names) return names;
  names = new Set<string>();
  const pending: unknown[] = [...(grammar.approvals ?? [])];
  for (const node of pending) {
    const form = node as Form | { t: "binding"; name: string };
    if (form.t === "binding") names.add(`#${form.name}`);
    else if (form.t === "flag" || form.t === "parameter") for (const name of form.names) names.add(name);
    pending.push(...Object.values(form).filter((value) => value && typeof value === "object"));
  }
  tested.set(grammar, names);
  return names;
}

/** Whether the defaults make an approval depend on the option. */
function isTested({ names, values }: Option, { grammars, bindings }: Reading): boolean {
  const all = testedIn(grammars.at(-1) as Grammar);
  const isValue = (word: Word): boolean => values.includes(word);
  return (
    names.some((name) => all.has(name)) ||
    [...bindings].some(([name, groups]) => all.has(`#${name}`) && groups.some((group) => group.some(isValue)))
  );
}

class Survey {
  bar: string | undefined;
  readonly unlisted: string[] = [];
  private readonly wide: Wide;
  private readonly state: MatchState;
  private readonly command: string;
  /** A parser describes the program, so some of its options and operands are known to do harm. */
  private readonly isDescribed: boolean;

  constructor(wide: Wide, call: Call, state: MatchState, isDescribed: boolean) {
    this.wide = wide;
    this.state = state;
    this.command = [call.name, ...wide.head].join(" ");
    this.isDescribed = isDescribed;
  }

  private isIn(list: string, word: string): boolean {
    return isIn(list, `${this.command} ${word}`, this.state) !== NO;
  }

  private needs(item: string): void {
    if (!this.wide.with.includes(item)) this.unlisted.push(item);
  }

  option(option: Option, reading: Reading): void {
    const { names, values, declared, risky } = option;
    const spellings = names.map(dashed);
    const isFree = (spelling: string): boolean => this.wide.with.includes(`${spelling}=`);
    if (names[0] === "--") return;
    if (declared && spellings.some(isFree)) {
      for (const { text } of values.filter((value) => this.isFile(value))) this.word(text);
      return;
    }
    const isNamedIn = (list: string) => spellings.find((own) => isKnown(own) && this.isIn(list, own));
    const choosesTarget = declared && !risky && !!isNamedIn("target-option");
    if (declared && !risky && !choosesTarget && !isTested(option, reading)) return;
    const barred = choosesTarget ? undefined : isNamedIn("never-wide-word");
    if (barred) this.bar ??= `${barred} may run code or reach elsewhere`;
    // A letter says nothing of what it does, and the parser may have left it out for a reason.
    const isObscure = this.isDescribed && names[0]?.length === 1 && !/^\d/.test(names[0]);
    // One that is listed with no value takes none, so the word after it is an operand.
    const isSwitch = (own: string): boolean =>
      !declared && this.wide.with.includes(own) && !this.wide.with.some((item) => item.startsWith(`${own} `));
    if ((declared || risky || isObscure) && !spellings.some(isSwitch)) {
      const given = values.map(({ text }) => ` ${text}`).join("");
      this.needs((spellings.find((own) => this.wide.with.includes(own + given)) ?? spellings[0]) + given);
    }
    for (const { text } of values) this.word(text);
  }

  private isFile({ at }: Word): boolean {
    const effects = (this.state.call as Call).profile?.effects ?? [];
    return effects.some(({ verb, words }) => verb === "reads" && words.some((word) => word.at === at));
  }

  word(given: string): void {
    const { state } = this;
    const isOpen = this.isDescribed && mayBeAnyText(given);
    const text = isOpen ? given : replaceHoles(given, "x");
    const value = /^-[\w-]+=/.test(text) ? text.slice(text.indexOf("=") + 1) : text;
    const name = value === text ? text : text.slice(0, text.indexOf("="));
    if (/\s/.test(value) && name === text) return;
    const path = absolute(state.cwd, value);
    const leaves = /^[/~]|(^|\/)\.\.(\/|$)/.test(value);
    const isNear = value[0] !== "~" && ["project", "temp"].some((place) => isIn(place, path, state) === YES);
    const isKept = value !== "" && ["secret", "protected"].some((place) => isIn(place, path, state) === YES);
    if ((leaves && !isNear) || isKept || [name, value].some((own) => this.isIn("never-wide-word", own)))
      this.bar ??= `${showHoles(given)} may run code or reach elsewhere`;
    else if (
      isKnown(text) &&
      (this.isIn("weighty-word", name) || (text !== "." && isListedAs("runs-anything", text, state.context)))
    )
      this.needs(name);
  }
}

/** Why no words after these can be left open, if they cannot. */
export function barToWidening(name: string, head: readonly string[], { context }: MatchState): string | undefined {
  const whole = [name, ...head].join(" ");
  if (isListedAs("runs-anything", whole, context)) return `\`${whole}\` runs whatever it is given`;
  const starts = [name, ...head].map((_, at, all) => all.slice(0, at + 1).join(" "));
  const start = starts.find((text) => ["never-open", "never-wide"].some((list) => isListedAs(list, text, context)));
  return start && `the words after \`${start}\` choose what runs, or where`;
}

/** Undefined if the reading in `state` is of another subcommand. With `isInner`, whatever the call runs is judged apart. */
export function obstaclesTo(wide: Wide, state: MatchState, isInner = false): Obstacles | undefined {
  const call = state.call as Call;
  const { reading } = state;
  const places = reading && placesOf(wide.head, reading);
  if (!reading || !places) return undefined;
  const last = places.at(-1) ?? 0;
  const { grammars, path, operands, words } = reading;
  const isSubcommand = !!grammars.at(-1)?.subcommands || grammars.length > path.length + 1;
  const naming = isSubcommand ? operands.slice(0, path.length + 1) : path;
  if (!isInner && naming.some(({ at = 0 }) => at > last)) return undefined;

  const barring = (bar: string): Obstacles => ({ bar, unlisted: [] });
  if (state.readsOnly || state.remote || call.runs.some((run) => run.where))
    return barring("it runs as another user or on another machine");
  if (!isKnown(state.cwd)) return barring("the folder is not known beforehand");
  if (holdsSecret(call.stdin) || words.some(({ text }) => holdsSecret(text))) return barring("it is given a secret");
  const chosen = call.profile?.effects.flatMap(wordsRun).find(({ at }) => at !== undefined && !places.includes(at));
  if (chosen && !isInner) return barring(`it would run ${showHoles(chosen.text)}`);

  const end = ownEnd(call);
  const isOwn = ({ at = 0 }: Word | Option): boolean => at < end && !places.includes(at);
  const isDescribed = !!call.profile && call.identity !== "script";
  const mayBeOption = ({ text }: Word): boolean =>
    isDescribed ? mayBeAnyText(text.slice(0, 1)) : text[0] === DOWNLOADED;
  const isVague = isDescribed && reading.options.some(({ names }) => !names.every(isKnown));
  if (reading.cutShort && isDescribed) return barring("there are too many ways to read its options");
  if (reading.unsure && (isVague || operands.filter(isOwn).some(mayBeOption)))
    return barring("a word that is not known beforehand could be any option");

  // What a script is given means nothing to its interpreter's parser.
  const isScript = !!call.profile?.effects.some((effect) => effect.verb !== "runs-task" && wordsRun(effect).length > 0);
  const survey = new Survey(wide, call, state, isDescribed && !isScript);
  for (const option of reading.options.filter(isOwn)) survey.option(option, reading);
  for (const { text } of operands.filter(isOwn)) survey.word(text);
  return { bar: survey.bar ?? barToWidening(call.name, wide.head, state), unlisted: survey.unlisted };
}

export const isClear = (obstacles: Obstacles | undefined): boolean =>
  !!obstacles && !obstacles.bar && obstacles.unlisted.length === 0;

/** The texts that a call is given beyond the head of its wide grant. */
export function givenBeyond({ head }: Wide, { words, piped, stdin }: Call): string[] {
  const texts = words.slice(1).map(({ text }) => text);
  return [...texts.filter((text, at) => text !== head[at] && text !== "--" && text !== ""), ...(piped ? [stdin] : [])];
}

/** Whether a call in a widely granted script or task stays ordinary, though the script was `given` these texts. */
export function staysOrdinary(given: readonly string[], readings: readonly Reading[], state: MatchState): boolean {
  const call = state.call as Call;
  const isReached = (text: string): boolean => !isKnown(text) || given.some((own) => text.includes(own));
  if (!call.words.some(({ text }) => isReached(text)) && !(call.piped && given.includes(call.stdin))) return true;
  const program = call.words[0]?.text ?? "";
  if (!isKnown(program) || given.includes(program)) return false;
  const run = call.profile?.effects.flatMap(wordsRun) ?? [];
  if (run.some(({ text }) => !isKnown(text) || given.includes(text))) return false;
  if (call.runs.some((own) => !own.stored) && !call.profile?.effects.some(({ verb }) => verb === "runs")) return false;
  const first = call.words.findIndex(({ text }, at) => at > 0 && isReached(text));
  const head = call.words.slice(1, first < 0 ? undefined : first).map(({ text }) => text);
  return readings.every((reading) => {
    const isChosen = reading.path.some(({ at = 0 }) => at > head.length);
    return !isChosen && isClear(obstaclesTo({ head, with: [] }, { ...state, reading }, true));
  });
}
