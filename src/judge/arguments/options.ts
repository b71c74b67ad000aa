// Which options one word spells.

import { isKnown, NUMBER } from "../../base/text/holes.ts";
import type { Grammar, Style } from "../../policy/model.ts";
import { type OptionSpec, Options } from "../../policy/options.ts";
import type { Word } from "../../shell/state/actions.ts";

export interface Option {
  /** Every name that it may go by, without dashes. */
  readonly names: readonly string[];
  readonly values: readonly Word[];
  /** The parser lists it in this very spelling. */
  readonly declared: boolean;
  readonly risky: boolean;
  /** The index of its word. */
  readonly at: number;
}

export interface OptionMatch extends Omit<Option, "values" | "at"> {
  readonly spec?: OptionSpec;
  /** The value within the same word. */
  readonly attached?: string;
  /** It may or may not take the next word. */
  readonly open?: boolean;
}

/** Past this many letters, a cluster's repeats are dropped, so that a huge word gives few options. */
const MAX_REPEATS = 256;
const DIGITS = new RegExp(`^[\\d${NUMBER}]+`);

const tables = new WeakMap<Grammar, Options>();

function optionsOf(grammar: Grammar): Options {
  let options = tables.get(grammar);
  if (!options) {
    options = new Options(grammar.options ?? "");
    tables.set(grammar, options);
  }
  return options;
}

const known = (spec: OptionSpec, attached?: string): OptionMatch => ({
  names: spec.names,
  spec,
  attached,
  declared: true,
  risky: spec.risky,
  open: spec.takes === "varies" && attached === undefined,
});

/** What a switch that is given a value goes by: its negation, itself, or any name if the value is not known. */
function namesOfSwitch(spec: OptionSpec, name: string, value: string): readonly string[] {
  if (/^(f|false|no|none|off|0)$/i.test(value)) return [`no-${name}`];
  return isKnown(value) ? spec.names : [value];
}

/** The options in a word: none if it is an operand. In a `bundled` word, values never follow the letters directly. */
export function parseOptionWord(
  text: string,
  style: Style,
  grammars: readonly Grammar[],
  parameters: readonly string[] | undefined,
  bundled: boolean,
): OptionMatch[] {
  const prefix = [style.long, "--", style.short].find((start) => start && text.startsWith(start) && text !== start);
  const separator = style.separators.find((mark) => mark !== " " && text.indexOf(mark) > 0);
  if (prefix === undefined && !(style.long === "" && separator)) return [];
  const all = grammars.map(optionsOf);
  const lookUp = (spelling: string, name: string): OptionSpec | undefined => {
    let spec: OptionSpec | undefined;
    for (const options of all) spec ??= options.get(spelling);
    const names = spec?.names ?? [name];
    const isInferred = !spec?.values.length && parameters?.some((parameter) => names.includes(parameter));
    return isInferred ? { risky: false, ...spec, names, values: [""] } : spec;
  };

  const cut = separator ? text.indexOf(separator) : text.length;
  const head = text.slice(0, cut);
  const attached = separator ? text.slice(cut + separator.length) : undefined;
  const isCluster = style.clusters && prefix === style.short && !text.startsWith("--");
  const name = head.slice(head.startsWith("--") ? 2 : (prefix?.length ?? 0));
  // Programs that spell long options with one dash mostly take two as well.
  const spec =
    (isCluster && name.length > 1 ? lookUp(head, "") : lookUp(head, name)) ??
    (style.long === "-" && head.startsWith("--") ? lookUp(head.slice(1), name) : undefined);
  // Some programs take `--dry-run=false` for the option's absence.
  if (spec?.values.length === 0 && attached !== undefined && !/^(true|yes|1)$/i.test(attached)) {
    return [{ names: namesOfSwitch(spec, name, attached), declared: false, risky: spec.risky }];
  }
  if (spec && !bundled) return [known(spec, attached)];
  for (const options of all) {
    const [start, prefixed] = options.prefixOf(text) ?? [];
    if (start && prefixed)
      return [{ ...known(prefixed, text.slice(start.length)), spec: { ...prefixed, takes: "attached" } }];
  }
  if (isCluster || /^-\d+$/.test(text)) return cluster(text.slice(style.short.length), style, lookUp, bundled);

  const meant = head.startsWith("--") && isKnown(head) ? all.flatMap((options) => options.completions(head)) : [];
  const isOne = meant.length > 0 && meant.every((other) => other.names[0] === meant[0]?.names[0]);
  return [
    {
      names: [name, ...meant.flatMap((other) => other.names)],
      spec: isOne ? meant[0] : undefined,
      attached,
      declared: false,
      risky: meant.some((other) => other.risky),
      open: attached === undefined && style.separators.includes(" "),
    },
  ];
}

function cluster(
  letters: string,
  style: Style,
  lookUp: (spelling: string, name: string) => OptionSpec | undefined,
  bundled: boolean,
): OptionMatch[] {
  const options: OptionMatch[] = [];
  const seen = new Set<string>();
  for (let at = 0; at < letters.length; at++) {
    const letter = letters[at] as string;
    if (at > MAX_REPEATS && seen.has(letter)) continue;
    seen.add(letter);
    const spec = lookUp(style.short + letter, letter);
    const digits = spec ? undefined : DIGITS.exec(letters.slice(at))?.[0];
    const count = digits && lookUp("-#", "#");
    if (digits && count) {
      options.push(known(count, digits));
      at += digits.length - 1;
    } else if (!spec) {
      const open = at === letters.length - 1 && style.separators.includes(" ");
      options.push({ names: [letter], declared: false, risky: false, open });
    } else if (spec.values.length === 0 || bundled || at === letters.length - 1) options.push(known(spec));
    else return [...options, known(spec, letters.slice(at + 1).replace(/^=/, ""))];
  }
  return options;
}
