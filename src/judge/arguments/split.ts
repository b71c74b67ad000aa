// Splits a program's words into options, operands and bindings, in every way that its parser leaves open.
//
// Each doubt is a fork: whether an unlisted option takes the next word, whether a value is really an option, whether
// GNU or BSD reads the line. The words are split once for each combination of choices, and all readings are judged.
// Past a few forks, one reading stands for the rest and is marked unsure, so no possible meaning is dropped.
//
// With a parser that does not list `--depth`, `tool --depth 1 src` has two readings: the operands are `1 src`, or `src`.

import { isKnown, mayBeAnyText } from "../../base/text/holes.ts";
import { MAYBE, NO, type Truth, YES } from "../../base/truth.ts";
import { GNU, type Grammar, type Pattern, type Style } from "../../policy/model.ts";
import type { OptionSpec } from "../../policy/options.ts";
import type { Word } from "../../shell/state/actions.ts";
import { type Option, type OptionMatch, parseOptionWord } from "./options.ts";

/** Past this many options that may or may not take a word, each such word may be an operand or nothing. */
const MAX_FORKS = 5;

/** Unlike `-5`, `- item` or `--force was wrong`. */
const LOOKS_LIKE_OPTION = /^--?[A-Za-z][\w.-]*(=|$)/;

export interface Reading {
  /** Without the program. */
  readonly words: readonly Word[];
  readonly options: Option[];
  /** With the subcommands' names. */
  readonly operands: Word[];
  /** Each occurrence of an option adds a group of words. */
  readonly bindings: Map<string, Word[][]>;
  /** The parser, then each subcommand that was entered. */
  readonly grammars: Grammar[];
  /** The words that named those subcommands. */
  readonly path: Word[];
  /** Some operand is not one that the parser expects. */
  leftover: boolean;
  /** Some word may be any option. */
  unsure: boolean;
  /** Some word may or may not be the one that the parser expects there. */
  doubtful: boolean;
  /** An option that nothing is known about was taken to have a value. */
  guessed: boolean;
  /** It stands for more readings than are followed. */
  cutShort?: true;
}

/** A reading in which no word has been assigned yet. */
export const blankReading = (words: readonly Word[], grammars: Grammar[]): Reading => ({
  words,
  options: [],
  operands: [],
  bindings: new Map(),
  grammars,
  path: [],
  leftover: false,
  unsure: false,
  doubtful: false,
  guessed: false,
});

export type Matcher = (pattern: Pattern, text: string) => Truth;

export interface SplitSettings {
  /** Options that take a value whatever the parser says. */
  readonly parameters?: readonly string[];
  /** Also read a value that looks like an option as that option, in case the parser is wrong to expect a value. */
  readonly doubtsValues?: boolean;
}

/** Every reading of the words, the likeliest first. */
export function splitArguments(
  parser: Grammar,
  words: readonly Word[],
  match: Matcher,
  settings: SplitSettings,
): Reading[] {
  const args = words.map((word, at) => ({ ...word, at })).slice(1);
  const readings: Reading[] = [];
  const pending: boolean[][] = [[]];
  for (const choices of pending) {
    const splitter = new Splitter(parser, args, match, choices, settings);
    readings.push(splitter.run());
    for (let fork = choices.length; fork < splitter.taken.length; fork++) {
      pending.push([...splitter.taken.slice(0, fork), !splitter.taken[fork]]);
    }
  }
  return readings;
}

class Splitter {
  /** For each fork so far, whether the option took the next word. */
  readonly taken: boolean[] = [];
  private readonly reading: Reading;
  private readonly match: Matcher;
  private readonly choices: readonly boolean[];
  private readonly settings: SplitSettings;
  private grammar: Grammar;
  private style: Style;
  /** The grammars whose options count here, innermost first. */
  private visible: Grammar[];
  private own: Word[] = [];
  private optionsOver: boolean;
  private next = 0;

  constructor(parser: Grammar, words: Word[], match: Matcher, choices: boolean[], settings: SplitSettings) {
    this.reading = blankReading(words, [parser]);
    this.match = match;
    this.choices = choices;
    this.settings = settings;
    this.grammar = parser;
    this.style = parser.style ?? GNU;
    this.visible = [parser];
    this.optionsOver = parser.optionsUntil === -1;
  }

  run(): Reading {
    const { reading } = this;
    const { words } = reading;
    while (this.next < words.length) {
      const word = words[this.next++] as Word;
      const { text } = word;
      if (this.grammar.markers?.includes(text)) return this.finish(words.slice(this.next), text);
      const bundled = this.next === 1 && this.style.bundle && /^[A-Za-z]+$/.test(text);
      const matches = this.optionsOver || text === "--" ? [] : this.optionsIn(bundled ? `-${text}` : text, bundled);
      if (matches.length > 0) for (const option of matches) this.option(option, word);
      else if (text === "--" && !this.optionsOver) {
        reading.options.push({ names: [text], values: [], declared: true, risky: false, at: this.next });
        this.optionsOver = true;
      } else this.operand(word);
    }
    return this.finish();
  }

  private optionsIn(text: string, bundled = false): OptionMatch[] {
    return parseOptionWord(text, this.style, this.visible, this.settings.parameters, bundled);
  }

  private bind(name: string | undefined, group: Word[]): void {
    if (!name || group.length === 0) return;
    const groups = this.reading.bindings.get(name);
    if (groups) groups.push(group);
    else this.reading.bindings.set(name, [group]);
  }

  private option({ names, spec, attached, declared, risky, open }: OptionMatch, word: Word): void {
    const { reading } = this;
    const { words } = reading;
    const values: Word[] = attached === undefined ? [] : [{ text: attached, at: word.at }];
    if (names.some((name) => !isKnown(name))) reading.unsure = true;
    if (spec?.takes === "rest" || spec?.takes === "until") {
      this.takeSeveral(spec, values);
      this.bind(spec.values[0], values);
    } else {
      const required = spec && !spec.takes ? spec.values.length : 0;
      const wanted = open ? Number(this.forks(spec)) : required;
      while (values.length < wanted && this.next < words.length) {
        const value = words[this.next++] as Word;
        values.push(value);
        if (value.many) this.operand(value);
        else if (!open && this.isAlsoOption(value, !!spec?.values[values.length - 1])) {
          this.next--;
          break;
        }
      }
      if (open && wanted > 0 && !spec) reading.guessed = true;
      if (values.length < wanted && this.style.strict) reading.doubtful = true;
      for (const [index, value] of values.entries()) this.bind(spec?.values[index], [value]);
    }
    if (spec?.counter) {
      const times = Number(reading.bindings.get(spec.counter)?.[0]?.[0]?.text ?? 0) + 1;
      reading.bindings.set(spec.counter, [[{ text: String(times) }]]);
    }
    reading.options.push({ names, values, declared, risky, at: word.at ?? 0 });
  }

  /** Adds to `values` the words up to the option's terminator, or all that are left. */
  private takeSeveral({ names, takes }: OptionSpec, values: Word[]): void {
    const { words } = this.reading;
    const terminator = this.visible.map((grammar) => grammar.terminators?.[names[0] ?? ""]).find(Boolean) ?? ";";
    while (this.next < words.length) {
      const value = words[this.next++] as Word;
      const ends = takes === "until" ? this.match(terminator, value.text) : NO;
      if (ends === YES && (value.text !== "+" || values.at(-1)?.text === "{}")) break;
      if (ends === MAYBE && mayBeAnyText(value.text)) this.reading.unsure = true;
      values.push(value);
    }
  }

  /** Whether an option that may take the next word does so in this reading. */
  private forks(spec: OptionSpec | undefined): boolean {
    const word = this.reading.words[this.next];
    if (!word) return false;
    const isDashed = word.text.startsWith("-") && word.text !== "-";
    if (isDashed && spec?.takes !== "varies") return false;
    if (this.taken.length < MAX_FORKS) return this.choose(!!spec?.values.length);
    if (isDashed) return this.giveUp();
    // An operand may end the options, so one last fork keeps the reading in which all the rest are values.
    if (this.taken[MAX_FORKS] ?? this.choose(false)) return true;
    this.reading.cutShort = true;
    this.next++;
    this.operand({ ...word, many: true });
    return false;
  }

  /**
   * Whether this reading takes an option's value for an option too, as in `git shortlog -n --output=FILE`.
   * A value that the parser binds is one that it understands, so only a listed option counts in its place.
   */
  private isAlsoOption({ text }: Word, isBound: boolean): boolean {
    if (!this.settings.doubtsValues || !text.startsWith("-")) return false;
    const options = this.optionsIn(text);
    const isListed = options.length > 0 && options.every(({ declared }) => declared) && !/^-\d/.test(text);
    if (!isListed && (isBound || !LOOKS_LIKE_OPTION.test(text))) return false;
    return this.taken.length < MAX_FORKS ? this.choose(false) : this.giveUp();
  }

  /** There are too many readings to follow, so this one stands for any option. */
  private giveUp(): false {
    this.reading.unsure = true;
    this.reading.cutShort = true;
    return false;
  }

  private operand(word: Word): void {
    const { reading, grammar } = this;
    // Where options need no dash, known letters at the start do not rule one out.
    const isBare = this.style.long === "" || (this.style.bundle && word.at === 1);
    const start = isBare ? word.text.replace(/^[A-Za-z]+/, "") : word.text;
    if (!this.optionsOver && mayBeAnyText(start.slice(0, 1))) reading.unsure = true;
    if (grammar.skip && this.own.length === 0 && this.match(grammar.skip, word.text) === YES) return;
    const inner = this.subcommand(word);
    if (inner) {
      this.fill(this.own);
      this.own = [];
      this.visible = grammar.optionsUntil === undefined ? [inner, ...this.visible] : [inner];
      this.grammar = inner;
      this.style = inner.style ?? this.style;
      this.optionsOver = inner.optionsUntil === -1;
      reading.grammars.push(inner);
      if (inner.name === undefined) {
        this.operand(word);
        return;
      }
      reading.path.push(word);
    } else {
      this.own.push(word);
      if (this.own.length > (grammar.optionsUntil ?? Infinity)) this.optionsOver = true;
      if (grammar.orderVaries && this.own.length === 1 && word.text !== "") this.optionsOver ||= this.endsOptions();
    }
    reading.operands.push(word);
  }

  /** Whether the first operand ends the options in this reading, as it does on BSD. */
  private endsOptions(): boolean {
    return this.reading.words.slice(this.next).some(({ text }) => /^-./.test(text)) && this.choose(false);
  }

  /** The way that this reading takes at its next fork. */
  private choose(likely: boolean): boolean {
    const choice = this.choices[this.taken.length] ?? likely;
    this.taken.push(choice);
    return choice;
  }

  /** A subcommand's name follows the operands that must be there. */
  private subcommand(word: Word): Grammar | undefined {
    const { subcommands, slots = [] } = this.grammar;
    if (!subcommands || this.own.length !== slots.filter((slot) => !slot.times).length) return undefined;
    for (const inner of subcommands) {
      const named = inner.name === undefined ? NO : this.match(inner.name, word.text);
      if (named === MAYBE || (named === YES && word.many)) this.reading.doubtful = true;
      if (named === YES) return inner;
    }
    return subcommands.find((inner) => inner.name === undefined);
  }

  /** Assigns the operands to the grammar's slots, and returns those that are left. */
  private fill(operands: readonly Word[]): Word[] {
    const { reading } = this;
    const isGiven = (name: string): boolean => reading.options.some(({ names }) => names.includes(name));
    const slots = this.grammar.slots?.filter((slot) => !slot.unless?.some(isGiven)) ?? [];
    let at = 0;
    for (const [index, { name, pattern, times }] of slots.entries()) {
      const single = times === undefined || times === "?";
      const reserved = slots.slice(index + 1).filter((later) => !later.times || later.times === "+").length;
      const end = times === undefined ? at + 1 : Math.min(single ? at + 1 : Infinity, operands.length - reserved);
      const group: Word[] = [];
      for (let word = operands[at]; word && at < end; word = operands[++at]) {
        const fits = this.match(pattern, word.text);
        if (fits === NO) break;
        if (fits === MAYBE) reading.doubtful = true;
        group.push(word);
      }
      this.bind(name, group);
      // A word that stands for several may also fill what follows.
      if (single && group[0]?.many) at--;
    }
    return operands.slice(at);
  }

  private finish(marked?: Word[], marker?: string): Reading {
    const { reading, grammar } = this;
    const left = this.fill(this.own);
    if (marked && marker) {
      reading.options.push({ names: [marker], values: [], declared: true, risky: false, at: this.next });
      for (const word of marked) reading.operands.push(word);
    }
    const rest = marked ?? (grammar.markers ? [] : left);
    if (grammar.rest !== undefined) this.bind(grammar.rest, rest);
    reading.leftover = (grammar.rest === undefined && rest.length > 0) || (rest !== left && left.length > 0);
    return reading;
  }
}
