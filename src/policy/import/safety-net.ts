// Turns cc-safety-net's custom rules into rules that deny.

import { isFields } from "../../base/json.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { quoteString } from "../syntax/print.ts";
import { effect, inProject, when } from "../syntax/write.ts";
import { ImportError, type ImportOutcome, NOT_UTF8, UNDECODED } from "./outcome.ts";

/** For each project, the lower-case names of its own rules, which replace the user's there. */
export type Replaced = ReadonlyMap<string, readonly string[]>;

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";

/** `scope` is the project that the file belongs to or, for the user's file, where its rules are replaced. */
export function fromSafetyNet(config: unknown, scope: string | Replaced): ImportOutcome[] {
  if (!isFields(config) || config.version !== 1) throw new ImportError('expected an object with "version": 1');
  const rules = config.rules ?? [];
  if (!Array.isArray(rules)) throw new ImportError('"rules" is not a list');
  return rules.map((rule: unknown, i) => {
    const { name, command, subcommand, block_args: blocked, reason } = isFields(rule) ? rule : {};
    const entry = isText(name) ? name : `rule ${i + 1}`;
    const skip = (note: string): ImportOutcome => ({ entry, decision: "deny", note });
    if (!/^[\w-]+$/.test(entry)) return skip('its "name" must be letters, digits, - and _');
    if (!isText(command)) return skip('it has no "command"');
    if (/\s/.test(command)) return skip('its "command" is not one word');
    if (subcommand != null && !isText(subcommand)) return skip('its "subcommand" is not a word');
    const words: unknown[] = Array.isArray(blocked) ? blocked : [];
    if (words.length === 0 || !words.every(isText)) return skip('its "block_args" is not a list of words');
    if (UNDECODED.test([command, subcommand, ...words].join())) return skip(NOT_UTF8);

    const elsewhere =
      typeof scope === "string" ? [] : [...scope].filter(([, names]) => names.includes(entry.toLowerCase()));
    const roots = elsewhere.map(([root]) => root).sort();
    const tests = [
      ...(typeof scope === "string" ? [inProject(scope)] : roots.map((root) => `(not ${inProject(root)})`)),
      ...(isText(subcommand) ? [`(positional ${quoteString(subcommand)})`] : []),
      `(anywhere ${words.map(quoteString).join(" ")})`,
    ];
    const why = `[${entry}] ${isText(reason) ? reason : "Blocked"}`.replace(new RegExp(UNDECODED, "gu"), "?");
    const form = `(rule ${quoteString(command)} ${when(tests, effect("deny", why))})`;
    const note = roots.length > 0 ? `replaced by the project's own rule in ${roots.join(", ")}` : undefined;
    return { entry, decision: "deny", form, ...(note && { note }) };
  });
}

/** Reads back from an earlier import where the user's rules were replaced, since those projects are out of sight now. */
export function replacedIn(rules: readonly Node[]): Map<string, string[]> {
  const all = (node: Node): Node[] => [node, ...itemsOf(node).flatMap(all)];
  const last = (node: Node | undefined): string => {
    const item = itemsOf(node).at(-1);
    return item?.type === "string" ? item.text : "";
  };
  const replaced = new Map<string, string[]>();
  for (const nodes of rules.map(all)) {
    const name = /^\[([\w-]+)\]/.exec(last(nodes.find((node) => headOf(node) === "effect")))?.[1]?.toLowerCase();
    for (const root of nodes.filter(({ type }) => type === "vector").map(last)) {
      if (name && root) replaced.set(root, [...(replaced.get(root) ?? []), name]);
    }
  }
  return replaced;
}
