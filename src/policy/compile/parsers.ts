// Parser declarations, and the argument styles that they name.

import { type Form, GNU, type Grammar, type Slot, type Style } from "../model.ts";
import { isOptionNotation } from "../options.ts";
import { isAtom, itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { didYouMean, fail } from "../syntax/problem.ts";
import { VERBS } from "../verbs.ts";
import {
  argumentsOf,
  type CompileContext,
  choice,
  count,
  isBinding,
  numberOf,
  textOf,
  unknownForm,
} from "./context.ts";
import { compileEffect } from "./effects.ts";
import { compileForm, namesOf } from "./forms.ts";
import { ANYTHING, anyOf, compilePattern } from "./patterns.ts";

export const STYLES: readonly [string, Style][] = [
  ["gnu", GNU],
  ["single-dash-long", { ...GNU, long: "-", clusters: false }],
  ["legacy-bundle", { ...GNU, bundle: true }],
  ["key-value", { ...GNU, long: "", separators: ["="] }],
];

const DECLARATIONS = [
  ...["style", "flags", "flag", "parameter", "options", "risky-options", "any-options", "skip", "help"],
  ...["positional", "operands", "rest", "subcommand", "otherwise", "use", "approve", "when", "unless", "if"],
];

const styleOf = (context: CompileContext, node: Node): Style =>
  context.styles.get(choice(node, [...context.styles.keys()], "")) as Style;

export function compileStyle(context: CompileContext, nodes: readonly Node[]): Style {
  const base = nodes.find((node) => headOf(node) === "overrides");
  let style = base ? styleOf(context, argumentsOf(base, 1, 1, "(overrides gnu)")[0] as Node) : GNU;
  for (const node of nodes) {
    const head = headOf(node);
    const values = argumentsOf(node, 1, head === "separators" ? Infinity : 1, `(${head} VALUE)`);
    const value = values[0] as Node;
    const isOn = (): boolean => choice(value, ["t", "nil"], "") === "t";
    if (head === "long-prefix") style = { ...style, long: textOf(value, "a prefix") };
    else if (head === "short-prefix") style = { ...style, short: textOf(value, "a prefix") };
    else if (head === "separators") style = { ...style, separators: values.map((item) => textOf(item, "a separator")) };
    else if (head === "combined-shorts") style = { ...style, clusters: isOn() };
    else if (head === "first-token-bundle") style = { ...style, bundle: isOn() };
    else if (head === "pun") style = { ...style, strict: choice(value, ["allow", "error"]) === "error" };
    else if (head !== "overrides") {
      unknownForm(node, "part of a style", [
        "overrides",
        "long-prefix",
        "short-prefix",
        "separators",
        "combined-shorts",
        "first-token-bundle",
        "pun",
      ]);
    }
  }
  return style;
}

function bindingOf(node: Node | undefined, parent: Node): string {
  return isBinding(node) ? node.text.slice(1) : fail(node ?? parent, "expected a #binding");
}

/** Fragments are spliced in where they are used. */
function spliced(context: CompileContext, nodes: readonly Node[], within: readonly string[] = []): Node[] {
  return nodes.flatMap((node) => {
    count(context, node);
    if (headOf(node) !== "use") return [node];
    return argumentsOf(node, 1, Infinity, "(use NAME)").flatMap((item) => {
      const name = "text" in item ? item.text : "";
      const fragment = context.fragments.get(name);
      if (!fragment) fail(item, `there is no fragment ${name}`, didYouMean(name, context.fragments.keys()));
      if (within.includes(name)) fail(item, `${name} uses itself`);
      return spliced(context, fragment, [...within, name]);
    });
  });
}

export function compileGrammar(context: CompileContext, declarations: readonly Node[], inherited: Style): Grammar {
  const nodes = spliced(context, declarations);
  const grammar: Grammar = {};
  const styled = nodes.findLast((node) => headOf(node) === "style");
  if (styled) grammar.style = styleOf(context, argumentsOf(styled, 1, 1, "(style gnu)")[0] as Node);
  const style = grammar.style ?? inherited;
  const options: string[] = [];
  // A style with a separator of its own is not getopt's, so a long name may follow one dash too: `-Xmx:512m`.
  const isLoose = context.owner !== "built-in" && style.separators.some((mark) => mark !== " " && mark !== "=");
  const prefixesOf = (name: string): string[] => {
    if (style.long === "") return [""];
    if (name.length === 1) return [style.short];
    return isLoose ? [style.long, style.short] : [style.long];
  };
  const spell = (node: Node): string => {
    const spellings = namesOf(node).flatMap((name) => prefixesOf(name).map((prefix) => prefix + name));
    return spellings.every((text) => /^[^\s,=[#!]+$/.test(text))
      ? spellings.join(",")
      : fail(node, "this cannot be an option's name");
  };

  for (const node of nodes) {
    const head = headOf(node);
    const items = itemsOf(node).slice(1);
    if (head === "flags") setPlacement(grammar, node);
    else if (head === "flag") {
      const [name, counter] = argumentsOf(node, 1, 2, '(flag ["v" "verbose"])') as [Node, Node?];
      options.push(
        spell(name) +
          (counter ? `#${bindingOf(headOf(counter) === "count" ? itemsOf(counter)[1] : counter, counter)}` : ""),
      );
    } else if (head === "parameter") {
      const [name, capture, last] = argumentsOf(node, 1, 3, '(parameter ["n" "name"] #binding)') as [
        Node,
        Node?,
        Node?,
      ];
      const until = headOf(capture) === "many-till" ? (capture as Node) : undefined;
      if (last && !until) fail(last, "only many-till is followed by a binding");
      if (until) {
        const terminator = compilePattern(context, argumentsOf(until, 1, 1, "(many-till PATTERN)")[0] as Node);
        grammar.terminators = { ...grammar.terminators, [namesOf(name)[0] as string]: terminator };
      }
      const binding = until ? last : headOf(capture) === "set" ? itemsOf(capture)[1] : capture;
      options.push(`${spell(name)}=${until ? ";" : ""}${binding ? `#${bindingOf(binding, node)}` : ""}`);
    } else if (head === "options" || head === "risky-options") {
      for (const item of items) {
        for (const token of textOf(item, "options").split(/\s+/).filter(Boolean)) {
          if (!isOptionNotation(token))
            fail(item, `${token} is not an option`, 'write "-n,--lines=#count -q --color[=]"');
          options.push((head === "options" ? "" : "!") + token);
        }
      }
    } else if (head === "any-options") grammar.anyOptions = true;
    else if (head === "skip") grammar.skip = anyOf(items.map((item) => compilePattern(context, item)));
    else if (head === "help") {
      const lines = argumentsOf(node, 1, Infinity, '(help "SUB -h")').map((item) => compilePattern(context, item));
      grammar.help = anyOf(grammar.help === undefined ? lines : [grammar.help, ...lines]);
    } else if (head === "positional") grammar.slots = [...(grammar.slots ?? []), slotOf(context, node)];
    else if (head === "operands") {
      const [name] = argumentsOf(node, 0, 1, "(operands #binding)");
      grammar.slots = [
        ...(grammar.slots ?? []),
        { pattern: ANYTHING, times: "*", ...(name && { name: bindingOf(name, node) }) },
      ];
    } else if (head === "rest")
      grammar.rest = items[0] ? bindingOf(argumentsOf(node, 1, 1, "(rest #binding)")[0], node) : "";
    else if (head === "subcommand" || head === "otherwise") {
      const name = head === "subcommand" ? (items.shift() ?? fail(node, "subcommand needs a name")) : undefined;
      const inner = { ...(name && { name: compilePattern(context, name) }), ...compileGrammar(context, items, style) };
      grammar.subcommands = [...(grammar.subcommands ?? []), inner];
    } else if (head !== "style" && head !== "check") addMeaning(context, grammar, node, undefined);
  }
  if (options.length > 0) grammar.options = options.join(" ");
  return grammar;
}

function setPlacement(grammar: Grammar, node: Node): void {
  const [mode, operands] = argumentsOf(node, 1, 2, '(flags permute|posix|(until "--"))') as [Node, Node?];
  if (headOf(mode) === "until") {
    grammar.markers = argumentsOf(mode, 1, Infinity, '(until "--")').map((item) => textOf(item, "a marker"));
    return;
  }
  const name = choice(mode, ["permute", "posix", "none", "varies"], "");
  if (name === "varies") {
    grammar.orderVaries = true;
    return;
  }
  grammar.optionsUntil = name === "permute" ? undefined : name === "none" ? -1 : operands ? numberOf(operands) : 0;
}

function slotOf(context: CompileContext, node: Node): Slot {
  const usage = "(positional [#binding] PATTERN [?|*|+])";
  const items = argumentsOf(node, 1, 5, usage);
  const name = isBinding(items[0]) ? bindingOf(items.shift(), node) : undefined;
  const unless = isAtom(items.at(-2), ":unless") ? namesOf(items.splice(-2)[1] as Node) : undefined;
  const [pattern, times, extra] = items;
  if (extra) fail(extra, "positional does not take this", `write ${usage}`);
  return {
    ...(name && { name }),
    pattern: pattern ? compilePattern(context, pattern) : ANYTHING,
    ...(times && { times: choice(times, ["?", "*", "+"] as const, "") }),
    ...(unless && { unless }),
  };
}

/** Adds an approval or an effect, which holds only `when` that form answers. */
function addMeaning(context: CompileContext, grammar: Grammar, node: Node, when: Form | undefined): void {
  const head = headOf(node) ?? "";
  const also = (form: Form): Form => (when ? { t: "and", items: [when, form] } : form);
  if (head === "approve") grammar.approvals = [...(grammar.approvals ?? []), also(compileForm(context, node))];
  else if (Object.hasOwn(VERBS, head))
    grammar.effects = [...(grammar.effects ?? []), compileEffect(context, node, when)];
  else if (head === "when" || head === "unless" || head === "if") {
    const [first, ...rest] = argumentsOf(node, 2, head === "if" ? 3 : Infinity, `(${head} TEST EFFECT…)`) as [
      Node,
      ...Node[],
    ];
    const test = compileForm(context, first);
    for (const [index, branch] of rest.entries()) {
      const negated = head === "unless" || (head === "if" && index > 0);
      for (const inner of spliced(context, [branch]))
        addMeaning(context, grammar, inner, also(negated ? { t: "not", item: test } : test));
    }
  } else
    unknownForm(node, when ? "an effect or an approval" : "a declaration of a parser", [
      ...DECLARATIONS,
      ...Object.keys(VERBS),
    ]);
}

/** The names that a grammar binds, at any depth. */
export function boundNames({ options = "", slots = [], rest, subcommands = [] }: Grammar): string[] {
  const inOptions = [...options.matchAll(/#([\w-]+)/g)].map((match) => match[1]);
  return [...inOptions, ...slots.map((slot) => slot.name), rest, ...subcommands.flatMap(boundNames)].flatMap(
    (name) => name || [],
  );
}
