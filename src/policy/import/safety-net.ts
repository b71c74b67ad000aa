// Turns cc-safety-net's custom rules into rules that deny: those of its rulebooks, and of its older inline files.

import { isFields } from "../../base/json.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { quoteString } from "../syntax/print.ts";
import { inProject, joined, regex } from "../syntax/write.ts";
import { ImportError, type ImportOutcome, NOT_UTF8, UNDECODED } from "./outcome.ts";
import { importedAnswer, OUTSIDE_SCRIPTS } from "./rules.ts";

/** For each project, the lower-case names of its own inline rules, which replace the user's there. */
export type Replaced = ReadonlyMap<string, readonly string[]>;

type Fields = Readonly<Record<string, unknown>>;

interface Placement {
  readonly entry: string;
  /** The rulebook's version, which says how its rules match. */
  readonly version: unknown;
  readonly project?: string | undefined;
  /** More tests that must hold. */
  readonly tests?: readonly string[];
}

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const isWords = (value: unknown): value is string[] => Array.isArray(value) && value.length > 0 && value.every(isText);
const quoted = (words: readonly string[]): string => words.map(quoteString).join(" ");

function listIn(file: Fields, key: string): unknown[] {
  const list = file[key] ?? [];
  if (!Array.isArray(list)) throw new ImportError(`"${key}" is not a list`);
  return list;
}

function version1(file: unknown): Fields {
  if (!isFields(file) || file.version !== 1) throw new ImportError('expected an object with "version": 1');
  return file;
}

/** Returns the tests on a call's arguments, or the rule's fault. `-Ap` counts as `-A`. */
function blockedArguments({ subcommand, block_args: blocked }: Fields): string[] | string {
  if (subcommand != null && !isText(subcommand)) return 'its "subcommand" is not a word';
  if (!isWords(blocked)) return 'its "block_args" is not a list of words';
  return [...(isText(subcommand) ? [`(positional ${quoteString(subcommand)})`] : []), `(anywhere ${quoted(blocked)})`];
}

/** The same for version 2, in which an argument matches only as a whole word. */
function matchedArguments({ match }: Fields): string[] | string {
  const { command_path: path, any_args: any, exclude_args: excluded } = isFields(match) ? match : {};
  if (!isWords(path)) return 'its "match.command_path" is not a list of words';
  if ([any, excluded].some((list) => list !== undefined && !isWords(list)))
    return 'its "any_args" or "exclude_args" is not a list of words';
  const among = (words: string[]): string => `(words (* *) ${joined("or", words.map(quoteString))} (* *))`;
  // Its way of skipping options needs no parser, so it finds the subcommand where may-i's parser takes it for a value.
  const skipping = path.flatMap((word) => [`(* ${regex("^-")})`, quoteString(word)]).join(" ");
  return [
    `(or (positional ${quoted(path)}) (words ${skipping} (* *)))`,
    ...(isWords(any) ? [among(any)] : []),
    ...(isWords(excluded) ? [`(not ${among(excluded)})`] : []),
  ];
}

function convert(rule: Fields, { entry, version, project, tests = [] }: Placement): ImportOutcome {
  const { name, command, reason } = rule;
  const program = isText(command) ? command.trim().split(/\s/, 1)[0] : undefined;
  const skip = (note: string): ImportOutcome => ({ entry, decision: "deny", note, ...(program && { program }) });
  if (isText(name) && !/^[\w-]+$/.test(name)) return skip('its "name" must be letters, digits, - and _');
  if (!isText(command)) return skip('it has no "command"');
  if (/\s/.test(command)) return skip('its "command" is not one word');
  const own = version === 2 ? matchedArguments(rule) : blockedArguments(rule);
  if (typeof own === "string") return skip(own);
  const { command_path: path, any_args: any, exclude_args: excluded } = isFields(rule.match) ? rule.match : {};
  if (UNDECODED.test([command, rule.subcommand, rule.block_args, path, any, excluded].join())) return skip(NOT_UTF8);
  const why = `[${entry}] ${isText(reason) ? reason : "Blocked"}`;
  const answer = importedAnswer({ decision: "deny", reason: why }, project, [...tests, ...own, OUTSIDE_SCRIPTS]);
  return { entry, decision: "deny", form: `(rule ${quoteString(command)} ${answer})` };
}

const named = (rules: readonly unknown[]): [string, Fields][] =>
  rules.map((rule, index) => {
    const fields = isFields(rule) ? rule : {};
    return [isText(fields.name) ? fields.name : `rule ${index + 1}`, fields];
  });

/** For an inline file. `scope` is the project that it belongs to or, for the user's, where its rules are replaced. */
export function fromSafetyNet(config: unknown, scope: string | Replaced): ImportOutcome[] {
  return named(listIn(version1(config), "rules")).map(([entry, rule]) => {
    if (typeof scope === "string") return convert(rule, { entry, version: 1, project: scope });
    const roots = [...scope.keys()].filter((root) => scope.get(root)?.includes(entry.toLowerCase())).sort();
    const outcome = convert(rule, { entry, version: 1, tests: roots.map((root) => `(not ${inProject(root)})`) });
    const isReplaced = outcome.form && roots.length > 0;
    return isReplaced ? { ...outcome, note: `replaced by the project's own rule in ${roots.join(", ")}` } : outcome;
  });
}

/** For a rule.json and the rulebooks that it lists. `open` returns the parsed rulebook of a name, if there is one. */
export function fromRulebooks(config: unknown, open: (name: string) => unknown, project?: string): ImportOutcome[] {
  const file = version1(config);
  const overrides = isFields(file.overrides) ? file.overrides : {};
  const rules = listIn(file, "rules").flatMap((source): ImportOutcome[] => {
    // A rulebook from GitHub, `owner/repo#ref/name`, is copied beside the local ones.
    const name = isText(source) ? /(?:^|#.+\/)([a-z][\w-]*)$/i.exec(source)?.[1] : undefined;
    const book = name && open(name);
    const entry = isText(source) ? source : JSON.stringify(source);
    if (!name) return [{ entry, decision: "deny", note: "it is not the name of a rulebook" }];
    if (book === undefined)
      return [
        {
          entry,
          decision: "deny",
          note: `there is no ${name}/rulebook.json; \`cc-safety-net rule update\` fetches one`,
        },
      ];
    return fromRulebook(name, book, overrides, project);
  });
  const wrappers = listIn(file, "transparent_wrappers").map((name) => ({
    entry: `transparent_wrappers: ${name}`,
    note: "if may-i does not see the command inside it, give it a (parser …) with (runs …)",
  }));
  return [...rules, ...wrappers];
}

function fromRulebook(name: string, book: unknown, overrides: Fields, project: string | undefined): ImportOutcome[] {
  const version = isFields(book) ? book.rulebook_version : undefined;
  if (!isFields(book) || (version !== 1 && version !== 2) || !Array.isArray(book.rules))
    throw new ImportError(`${name}/rulebook.json: expected "rulebook_version" 1 or 2, and a list of "rules"`);
  return named(book.rules).map(([own, rule]) => {
    const entry = `${name}/${own}`;
    const override = overrides[entry];
    if (override === "off") return { entry, decision: "deny", note: "it is switched off", inert: true };
    const reason = isFields(override) ? override.reason : rule.reason;
    return convert({ ...rule, reason }, { entry, version, project });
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
