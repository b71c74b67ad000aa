// Follows a make goal through its prerequisites, as if everything were out of date.

import { ANY } from "../../../base/text/holes.ts";
import type { TaskRunner } from "../../types.ts";
import { ABSENT, TaskPlan, unquote } from "../plan.ts";
import { Makefile, makeWords } from "./makefile.ts";

const FILES = ["GNUmakefile", "makefile", "Makefile"];
/** Variables in the recipes of make's built-in rules. */
const BUILT_IN_RECIPE = /^(?:CC|CXX|CPP|AS|FC|LEX|YACC|CO|GET|(?:C|CXX|CPP|LD)FLAGS|LDLIBS|(?:LINK|COMPILE)\..*)$/;

/** Whether a target with `%`, a wildcard or a hole, or a suffix rule, may stand for `name`. */
function mayMatch(pattern: string, name: string): boolean {
  if (/^\.[a-z]+$/.test(pattern) || pattern === ".DEFAULT") return true;
  if (/^\.\w+\.\w+$/.test(pattern)) return name.endsWith(pattern.slice(pattern.lastIndexOf(".")));
  const parts = pattern.split(/[%*?[\]\uFDD0]|\$\{\w+\}/);
  const prefix = parts[0] ?? "";
  return (name.startsWith(prefix) || name.includes(`/${prefix}`)) && name.endsWith(parts.at(-1) ?? "");
}

export const makeRunner: TaskRunner = {
  files: FILES,
  read({ text, name, args }, context) {
    const plan = new TaskPlan();
    const words = [name, ...args.map(unquote)].filter(Boolean);
    const overrides = new Map<string, string>();
    const goals: string[] = [];
    for (const word of words) {
      const [, variable, value = ""] = /^(\w+)=(.*)$/s.exec(word) ?? [];
      if (variable) overrides.set(variable, value);
      else if (/^-|=/.test(word)) plan.require(/^(?:-j\d*|-[skB]|--no-print-directory)$/.test(word));
      else goals.push(word);
    }
    const file = new Makefile(text, overrides, plan, context);
    const { rules } = file;
    const phony = new Set(rules.get(".PHONY")?.flatMap((rule) => rule.prerequisites));
    const patterns = [...rules.keys()].filter((target) =>
      /[%*?[$\uFDD0]|^\.[a-z]{1,3}(?:\.\w+)?$|^\.DEFAULT$/.test(target),
    );
    const changesBuiltIns = [...file.variables.keys()].some((variable) => BUILT_IN_RECIPE.test(variable));
    plan.require(!rules.has(".SECONDEXPANSION"));

    /** Whether a rule that does not name the target may still build it. */
    const isImplied = (target: string, hasRecipe: boolean): boolean =>
      !plan.afford(patterns.length * (target.length + 8)) ||
      patterns.some(
        (pattern) => (/[*?[$\uFDD0]/.test(pattern) || !(hasRecipe || phony.has(target))) && mayMatch(pattern, target),
      );

    function visit(written: string): void {
      const target = written.replace(/^\.\//, "");
      const own = rules.get(target) ?? [];
      const hasRecipe = own.some((rule) => rule.recipe.length > 0);
      if (own.length > 0 && !plan.enter(target)) return;
      plan.require(!/[*?[$(]/.test(target) && !target.includes(ANY) && !isImplied(target, hasRecipe));
      if (!hasRecipe && !phony.has(target)) {
        const mayBeProgram = !/\.\w+$/.test(target) && (changesBuiltIns || own.length === 0);
        plan.require(!mayBeProgram && !target.endsWith(".o"));
      }
      if (!plan.afford(own.reduce((sum, rule) => sum + rule.prerequisites.length + 1, 0))) return;
      const needs = own.flatMap((rule) => rule.prerequisites);
      for (const need of needs) visit(need);
      for (const { recipe, prerequisites } of own) {
        if (recipe.length === 0 || !plan.afford(needs.length)) continue;
        const automatic = new Map([
          ["@", target],
          ["<", prerequisites[0] ?? needs[0] ?? ""],
          ["^", [...new Set([...prerequisites, ...needs])].join(" ")],
        ]);
        const lines = recipe.map((line) => file.expand(line, automatic).replace(/^[\s@+-]+/, ""));
        for (const line of rules.has(".ONESHELL") ? [lines.join("\n")] : lines) file.shell(line, automatic);
      }
    }

    if (goals.length === 0) {
      const isChosen = file.variables.has(".DEFAULT_GOAL");
      plan.require(isChosen || file.goalIsCertain);
      goals.push(...makeWords(isChosen ? file.expand("$(.DEFAULT_GOAL)") : file.firstGoal).slice(0, 1));
    }
    const [first] = goals;
    if (first === undefined) return file.includes ? plan.result : ABSENT;
    // Parsing alone can run commands, even for a goal that has no rule.
    const isIdle = plan.complete && plan.steps.length === 0;
    if (isIdle && !rules.has(first) && !isImplied(first, false)) return ABSENT;
    // Make first brings the makefile itself up to date.
    for (const makefile of FILES) {
      if (rules.has(makefile)) visit(makefile);
      else plan.require(!isImplied(makefile, false));
    }
    for (const goal of goals) visit(goal);
    return plan.result;
  },
};
