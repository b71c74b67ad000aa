// Make's assignments: `=`, `:=`, `?=`, `+=` and `!=`, for all targets or for one.

import { isKnown } from "../../../base/text/holes.ts";
import type { Expander, MakeScope } from "./expand.ts";
import { escapeDollars, makeWords, outside } from "./text.ts";
import type { Definition } from "./variables.ts";

export interface Assignment {
  /** Such as `export` and `override`. */
  readonly modifiers: readonly string[];
  /** Not yet expanded, like the text. */
  readonly name: string;
  readonly operator: string;
  readonly text: string;
}

/** Variables that load more makefiles or add prerequisites. */
const STEERING = /^(?:\.EXTRA_PREREQS|MAKEFILES|MAKESHELL|\.LOADED)$/;
const PLAIN_FLAG =
  /^(?:-?[rRskwiBSn]+|-[jl]\d*|\d+|-O\w*|--(?:no-|warn-|silent|quiet|jobs|keep-going|output-sync)[\w=:/,.-]*)$/;

/** Whether options for make leave it reading the same rules and variables. */
export const arePlainFlags = (text: string): boolean => makeWords(text).every((word) => PLAIN_FLAG.test(word));

/** The words such as `export` that open the line, and the rest of it. */
export function splitModifiers(line: string): { modifiers: string[]; rest: string } {
  const [head = ""] = /^\s*(?:(?:export|unexport|override|private)\s+(?![\s=]|[:+?!]+=))*/.exec(line) ?? [];
  return { modifiers: makeWords(head), rest: line.slice(head.length) };
}

/** The assignment that the line is, if it is one. */
export function parseAssignment(line: string): Assignment | undefined {
  const { modifiers, rest } = splitModifiers(line);
  const mark = outside(rest, ":=");
  const [found] = /^:{0,3}=/.exec(rest.slice(mark, mark + 4)) ?? [];
  if (!found) return undefined;
  const start = found === "=" && /[+?!]/.test(rest[mark - 1] ?? "") ? mark - 1 : mark;
  const name = rest.slice(0, start).trim();
  if (outside(name, " \t") < name.length) return undefined;
  const end = mark + found.length;
  return { modifiers, name, operator: rest.slice(start, end), text: rest.slice(end).trimStart() };
}

/** Carries the assignment out, globally or for the target or pattern `owner`. */
export function assignVariable(expander: Expander, assignment: Assignment, outer: MakeScope, owner?: string): void {
  const { plan, variables } = expander;
  const { modifiers, operator, text } = assignment;
  // A pattern's assignments are carried out only when a target matches, though `:=` is expanded now, without the others.
  const isPattern = owner?.includes("%");
  const scope = owner === undefined || isPattern ? outer : { ...outer, owners: [owner] };
  const names = expander.expansions(assignment.name, scope);
  const name = names[0]?.trim() ?? "";
  plan.require(names.length === 1 && isKnown(name), "a variable's name is not known beforehand");
  plan.require(!STEERING.test(name), `it sets ${name}`);
  if (/^(?:GNU)?MAKEFLAGS$/.test(name)) {
    const flags = expander.expansions(text.replace("$(MAKEFLAGS)", ""), scope);
    plan.require(
      flags.every((one) => arePlainFlags(one.replace(/(-j|--jobs)[ =]?\S*/, "$1"))),
      `it sets ${name}`,
    );
  }
  const origin = modifiers.includes("override") ? "override" : "file";

  variables.update(name, owner, (old) => {
    const exported = modifiers.includes("export") || (modifiers.includes("unexport") ? false : old?.exported);
    const expandsNow = operator === "!=" || (operator === "+=" && old?.lazy === false && text.includes("$"));
    plan.require(!(isPattern && expandsNow), `a pattern sets ${name} with ${operator}`);
    const value = newValue(old);
    const isKept = origin === "file" && (old?.origin === "command line" || old?.origin === "override");
    if (!value || isKept) return old && { ...old, exported };
    return { ...value, origin, exported, private: modifiers.includes("private") || undefined };
  });

  function newValue(old: Definition | undefined): Omit<Definition, "origin"> | undefined {
    switch (operator) {
      case "=":
        return { text, lazy: true };
      case "?=":
        if (old ?? variables.own(name)) return undefined;
        // A later line may still define it, before the pattern matches.
        return isPattern && expander.choices.decide(undefined) ? undefined : { text, lazy: true };
      case "+=": {
        if (!old) return { text, lazy: true, appends: owner !== undefined };
        const more = old.lazy ? text : expander.expand(text, scope);
        const joined = old.text && more ? `${old.text} ${more}` : old.text + more;
        return { ...old, text: plan.afford(joined.length >> 3) ? joined : "" };
      }
      case "!=":
        return { text: expander.shell(expander.expand(text, scope), scope), lazy: true };
      case ":::=":
        return { text: escapeDollars(expander.expand(text, scope)), lazy: true };
      default:
        return { text: expander.expand(text, scope), lazy: false };
    }
  }
}
