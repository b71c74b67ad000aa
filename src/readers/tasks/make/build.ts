// Follows a target through its prerequisites and recipes, as if everything were out of date.

import { isKnown } from "../../../base/text/holes.ts";
import { type Expander, GLOBAL, type MakeScope } from "./expand.ts";
import { ImplicitRules } from "./implicit.ts";
import type { Makefile, MakeRule } from "./makefile.ts";
import { joinInsideReferences, logicalLines, makeWords, mayBeSame, targetName } from "./text.ts";

interface Needs {
  readonly normal: readonly string[];
  readonly orderOnly: readonly string[];
}

/** A rule that is followed, with the patterns that led to it if it is implicit. */
interface Followed {
  readonly rule: MakeRule;
  readonly chain: readonly MakeRule[];
}

const MAX_DEPTH = 200;

const hasSureRecipe = (rule: MakeRule): boolean => rule.isCertain && rule.recipe.some((line) => line.isCertain);

export class MakeBuild {
  private readonly expander: Expander;
  private readonly implicit: ImplicitRules;
  private readonly phony: Set<string>;
  /** The targets whose names have holes. */
  private readonly vague: string[];
  /** For each target that was followed, with the variables that it inherited: whether a recipe may run for it. */
  private readonly followed = new Map<string, boolean>();
  private readonly building = new Set<string>();

  constructor(private readonly file: Makefile) {
    this.expander = file.expander;
    this.implicit = new ImplicitRules(file);
    const sure = file.rules.get(".PHONY")?.filter((rule) => rule.isCertain) ?? [];
    this.phony = new Set(sure.flatMap((rule) => makeWords(rule.prerequisites.replaceAll("\\:", ":")).map(targetName)));
    this.vague = [...file.rules.keys()].filter((name) => !isKnown(name));
  }

  /** Whether any rule speaks of the target. */
  knows(target: string): boolean {
    return this.phony.has(target) || this.rulesFor(target, []).length > 0;
  }

  /** Follows the rules for a makefile. Returns whether they may rewrite it. */
  remake(name: string): boolean {
    const canBeStale = this.rulesFor(name, []).some(({ rule }) => rule.prerequisites.trim() !== "");
    return this.visit(name) && (canBeStale || !this.expander.folder.has(name));
  }

  /** Adds the steps that may run for the target. Returns whether it has a recipe that does anything. */
  visit(target: string, inherited: readonly string[] = [], chain: readonly MakeRule[] = []): boolean {
    const { plan, variables } = this.expander;
    const key = JSON.stringify([target, ...inherited]);
    plan.require(this.building.size < MAX_DEPTH, "its prerequisites nest too deep");
    if (this.followed.has(key) || this.building.has(target)) return this.followed.get(key) ?? false;
    if (this.building.size >= MAX_DEPTH || !plan.afford(key.length)) return false;
    plan.require(!/\(.*\)$/.test(target), "it builds a member of an archive");
    this.building.add(target);
    const scope: MakeScope = { ...GLOBAL, owners: variables.ownersOf(target), inherited };
    const followed = this.rulesFor(target, chain);
    const needs = followed.map(({ rule }) => this.needsOf(rule, scope));
    const passed = [...new Set([...scope.owners, ...inherited])];
    for (const [index, { normal, orderOnly }] of needs.entries())
      for (const need of [...normal, ...orderOnly]) this.visit(need, passed, followed[index]?.chain);

    let runs = false;
    for (const [index, { rule }] of followed.entries()) {
      if (isReplaced(rule, followed.slice(index + 1))) continue;
      const others = needs.filter((_, at) => at !== index && !rule.isDoubleColon && followed[at]?.chain.length === 0);
      const locals = this.automatic(rule, [needs[index] as Needs, ...others]);
      if (this.recipe(rule, { ...scope, locals })) runs = true;
    }
    this.building.delete(target);
    this.followed.set(key, runs);
    return runs;
  }

  private rulesFor(target: string, chain: readonly MakeRule[]): Followed[] {
    const { rules } = this.file;
    const names = isKnown(target) ? this.vague : [...rules.keys()].filter((name) => !/^\.[A-Z_]+$/.test(name));
    this.expander.plan.afford(names.length);
    const possible = names.filter((name) => name !== target && mayBeSame(name, target));
    const own = rules.get(target) ?? [];
    const explicit = [...possible.flatMap((name) => rules.get(name) ?? []), ...own].map((rule) => ({
      rule,
      chain: [],
    }));
    const isSettled = own.some((rule) => rule.isDoubleColon) ? own.every(hasSureRecipe) : own.some(hasSureRecipe);
    if (isSettled || this.phony.has(target)) return explicit;
    const implicit = this.implicit
      .find(target, chain)
      .map(({ pattern, rule }) => ({ rule, chain: [...chain, pattern] }));
    const isUnruled = implicit.length === 0 && !own.some((rule) => rule.isCertain);
    const fallbacks = isUnruled && !this.expander.folder.has(target) ? (rules.get(".DEFAULT") ?? []) : [];
    return [...explicit, ...implicit, ...fallbacks.map((rule) => ({ rule: { ...rule, target }, chain: [] }))];
  }

  private needsOf(rule: MakeRule, scope: MakeScope): Needs {
    const { expander } = this;
    let texts = [rule.prerequisites];
    if (this.file.rules.has(".SECONDEXPANSION")) {
      expander.plan.require(!/\$[({]?[<^+|]/.test(rule.prerequisites), "its prerequisites are built from each other");
      texts = expander.expansions(rule.prerequisites, { ...scope, locals: this.automatic(rule, []) });
    }
    const namesIn = (side: number): string[] =>
      texts
        .flatMap((text) =>
          makeWords(
            text
              .replaceAll("\\:", ":")
              .split("|")
              .slice(side, side ? undefined : 1)
              .join(" "),
          ),
        )
        .flatMap((word) => expander.folder.namedBy(word).map(targetName))
        .filter((name) => name !== ".WAIT")
        .map((name) => (this.file.rules.has(name) ? name : this.implicit.locate(name)));
    expander.plan.afford(texts.join().length >> 2);
    return { normal: namesIn(0), orderOnly: namesIn(1) };
  }

  private automatic({ target, stem }: MakeRule, needs: readonly Needs[]): Map<string, string> {
    const normal = needs.flatMap((one) => one.normal);
    const unique = [...new Set(normal)].join(" ");
    return new Map([
      ["@", target],
      ["*", stem ?? this.implicit.stemOfExplicit(target)],
      ["<", normal[0] ?? ""],
      ["^", unique],
      ["?", unique],
      ["+", normal.join(" ")],
      ["|", needs.flatMap((one) => one.orderOnly).join(" ")],
    ]);
  }

  /** Adds the recipe's commands. Returns whether it has any. */
  private recipe({ recipe }: MakeRule, scope: MakeScope): boolean {
    const { expander } = this;
    const { choices, plan, variables } = expander;
    // What a recipe evaluates holds for later ones only if it runs.
    const before = recipe.some(({ text }) => /\$[({](?:eval|call)\s/.test(text)) ? variables.snapshot() : undefined;
    const isOneShell = this.file.rules.has(".ONESHELL");
    let runs = false;
    for (const group of isOneShell ? [recipe] : recipe.map((line) => [line])) {
      const versions = choices.each(() => {
        const taken = group.filter((line) => !isOneShell || choices.decide(line.isCertain || undefined));
        const lines = taken.flatMap(({ text }) => logicalLines(expander.expand(joinInsideReferences(text), scope)));
        const commands = lines.map((line) => line.replace(/^(?:[\s@+-]|\\\n)+/, "")).filter(Boolean);
        return { commands, exported: commands.length > 0 ? expander.environment(scope) : [] };
      });
      for (const { commands, exported } of versions) {
        for (const command of isOneShell ? [commands.join("\n")] : commands) plan.paste(command, exported);
        runs ||= commands.some((command) => !/^(?::|true)\s*$/.test(command));
      }
    }
    if (before) variables.restore([before, variables.snapshot()]);
    return runs;
  }
}

/** Of several recipes for one target, make keeps the last. */
const isReplaced = (rule: MakeRule, later: readonly Followed[]): boolean =>
  !rule.isDoubleColon &&
  later.some((other) => other.chain.length === 0 && other.rule.target === rule.target && hasSureRecipe(other.rule));
