// Finds the pattern, suffix and built-in rules that may build a target which has no recipe of its own.
// Make takes the first that applies. All that apply are returned, since files come and go while it runs.

import { ANY, isKnown } from "../../../base/text/holes.ts";
import { builtInRules, DEFAULT_SUFFIXES } from "./built-in.ts";
import { GLOBAL } from "./expand.ts";
import type { Makefile, MakeRule } from "./makefile.ts";
import { makeWords, mayBeSame, stemOf, targetName, withStem } from "./text.ts";

export interface PatternMatch {
  readonly pattern: MakeRule;
  /** The rule as it applies to the target. */
  readonly rule: MakeRule;
}

const MAX_CHAIN = 6;
/** Stands for a built-in recipe that is not known. Expanding it leaves the task unread. */
const UNFOLLOWED = "$(guile built-in rule)";

export class ImplicitRules {
  private readonly own: MakeRule[];
  private readonly builtIn: MakeRule[];
  private readonly suffixes: string[];
  private readonly mentioned: Set<string>;
  private readonly vpaths: Makefile["vpaths"];

  constructor(private readonly file: Makefile) {
    const { rules, expander } = file;
    const needsOf = (own: readonly MakeRule[] = []): string[] => own.flatMap((rule) => makeWords(rule.prerequisites));
    this.suffixes = [...new Set([...makeWords(DEFAULT_SUFFIXES), ...needsOf(rules.get(".SUFFIXES"))])];
    this.mentioned = new Set([...rules.keys(), ...[...rules.values()].flatMap(needsOf).map(targetName)]);
    const written = [...file.patterns, ...this.suffixRules()];
    this.own = written.filter((rule) => rule.recipe.length > 0);
    const isReplaced = (target: string, source: string): boolean =>
      written.some((rule) => rule.isCertain && rule.target === target && rule.prerequisites.trim() === source);
    this.builtIn = builtInRules()
      .filter(([target, source]) => !isReplaced(target, source))
      .map(([target, prerequisites, text = UNFOLLOWED]) => ({
        target,
        prerequisites,
        recipe: [{ text, isCertain: true }],
        isDoubleColon: false,
        isCertain: true,
      }));
    const general = expander.expansions("$(VPATH)", GLOBAL).map((folders) => ({ pattern: "%", folders }));
    this.vpaths = [...file.vpaths, ...general];
  }

  /** `.c.o:` means `%.o: %.c`, and `.c:` means `%: %.c`. */
  private suffixRules(): MakeRule[] {
    const dotted = [...this.file.rules].filter(([name]) => name.startsWith("."));
    return dotted.flatMap(([name, rules]) =>
      this.suffixes.flatMap((from) => {
        const to = name.slice(from.length);
        if (!name.startsWith(from) || (to !== "" && !this.suffixes.includes(to))) return [];
        return rules.map((rule) => ({ ...rule, target: `%${to}`, prerequisites: `%${from}` }));
      }),
    );
  }

  /** The name without a known suffix, which is `$*` in an explicit rule. */
  stemOfExplicit(target: string): string {
    const suffix = this.suffixes.find((known) => target.endsWith(known));
    return suffix ? target.slice(0, -suffix.length) : "";
  }

  /** The name by which make finds the file, which may lie in a folder of VPATH. */
  locate(name: string): string {
    const { folder, plan } = this.file.expander;
    const folders = this.vpaths
      .filter(({ pattern }) => stemOf(pattern, name) !== undefined)
      .flatMap((vpath) => makeWords(vpath.folders.replaceAll(":", " ")));
    plan.require(folders.every(isKnown), "VPATH is not known beforehand");
    if (folders.length === 0 || folder.has(name)) return name;
    const paths = folders.map((path) => targetName(`${path.replace(/\/$/, "")}/${name}`));
    return paths.find((path) => folder.has(path) || this.file.rules.has(path)) ?? name;
  }

  /** The rules that may build the target. `chain` holds the patterns that led to it, which make does not use twice. */
  find(target: string, chain: readonly MakeRule[]): PatternMatch[] {
    const matches = this.matching(target, chain);
    const applicable = matches.filter((match) => this.applies(match, chain));
    if (applicable.length > 0 || this.file.expander.folder.has(target)) return applicable;
    // A missing source may be one that an earlier recipe writes.
    return matches.filter(({ pattern }) => pattern.target !== "%" && this.own.includes(pattern));
  }

  private matching(target: string, chain: readonly MakeRule[]): PatternMatch[] {
    const patterns = isKnown(target) ? [...this.own, ...this.builtIn] : this.own;
    if (!this.file.expander.plan.afford(patterns.length)) return [];
    const matches = patterns.flatMap((pattern) => (chain.includes(pattern) ? [] : (match(pattern, target) ?? [])));
    // A bare `%` is not tried for a file of a known kind, nor in the middle of a chain, unless it is terminal.
    const isSpecific =
      (chain.length > 0 && !this.mentioned.has(target)) ||
      (isKnown(target) &&
        matches.some(({ pattern }) => pattern.target !== "%" && pattern.isCertain && this.own.includes(pattern)));
    const hasSuffix = this.stemOfExplicit(target) !== "";
    return matches.filter(({ pattern }) => {
      if (pattern.target !== "%" || pattern.isDoubleColon) return true;
      return !isSpecific && !(hasSuffix && this.builtIn.includes(pattern));
    });
  }

  private applies({ pattern, rule }: PatternMatch, chain: readonly MakeRule[]): boolean {
    const { folder, plan } = this.file.expander;
    const longer = [...chain, pattern];
    // Prerequisites that are expanded a second time are not known yet.
    if (rule.prerequisites.includes("$")) return true;
    return makeWords(rule.prerequisites.replace("|", " "))
      .map(targetName)
      .every((name) => {
        const found = this.locate(name);
        if (!isKnown(name) || this.mentioned.has(found) || folder.namedBy(found).some((one) => folder.has(one)))
          return true;
        const next = pattern.isDoubleColon ? [] : this.matching(name, longer);
        plan.require(next.length === 0 || longer.length < MAX_CHAIN, "its pattern rules form too long a chain");
        return longer.length < MAX_CHAIN && next.some((one) => this.applies(one, longer));
      });
  }
}

/** A pattern with no slash is matched against the file's own name, and the folder is put back afterwards. */
function match(pattern: MakeRule, target: string): PatternMatch | undefined {
  const folder = pattern.target.includes("/") ? "" : target.slice(0, target.lastIndexOf("/") + 1);
  const name = target.slice(folder.length);
  const mayMatch = !isKnown(pattern.target + name) && mayBeSame(withStem(pattern.target, ANY), name);
  const stem = stemOf(pattern.target, name) ?? (mayMatch ? ANY : undefined);
  if (stem === undefined || folder + stem === "") return undefined;
  const words = makeWords(pattern.prerequisites.replace("|", " | "));
  const prerequisites = words.map((word) => (word.includes("%") ? folder + withStem(word, stem) : word)).join(" ");
  return { pattern, rule: { ...pattern, target, prerequisites, stem: folder + stem } };
}
