// Pulls apart the tests and the effects that a version 1 matcher mixes.
//
// The core cannot take such a matcher as it is: there a pattern that matches answers allow, and `and` keeps only
// its last answer. So it becomes a list of choices, of which the first whose test holds is the outcome.

import { isAtom, itemsOf, list } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { fail, type SourceSpan } from "../syntax/problem.ts";

export interface Choice {
  /** All must hold. */
  readonly tests: readonly Node[];
  /** None where the matcher matches and leaves the effect to its rule. */
  readonly effect?: Node | undefined;
}

/** Nested conditionals multiply, and no real rule comes near this. */
const MAX_CHOICES = 1000;

/** Where a made-up node stands: beside `node`, taking none of its comments. */
export const beside = ({ source, start }: SourceSpan): SourceSpan => ({ source, start, end: start });

/** From the start of one node to the end of another, so that comments around them stay around what holds them. */
const across = (from: SourceSpan, to: SourceSpan): SourceSpan => ({
  source: from.source,
  start: from.start,
  end: to.end,
});

/** `(head A B…)`, or the only item by itself. */
export const joinedNode = (head: "and" | "or", first: Node, ...others: Node[]): Node =>
  others.length === 0 ? first : list(beside(first), head, first, ...others);

export const hasEffect = (node: Node): boolean => headOf(node) === "effect" || itemsOf(node).some(hasEffect);

export const decisionOf = ({ effect }: Choice): string | undefined => {
  const word = itemsOf(effect)[1];
  return word?.type === "atom" ? word.text.slice(1) : undefined;
};

/** Works on argument matchers and on value patterns alike. */
export function choicesOf(node: Node): Choice[] {
  if (!hasEffect(node)) return [{ tests: [node] }];
  const [, ...parts] = itemsOf(node);
  switch (headOf(node)) {
    case "effect":
      return [{ tests: [], effect: node }];
    case "or":
      return parts.flatMap(choicesOf);
    case "and":
      return combinations(node, parts).map((each) => ({
        tests: each.flatMap(({ tests }) => tests),
        effect: first(each),
      }));
    case "not": {
      const [one = node, ...more] = parts.flatMap(choicesOf).map(({ tests }) => allOf(node, tests));
      return [{ tests: [list(node, "not", joinedNode("or", one, ...more))] }];
    }
    case "positional":
    case "exact":
    case "anywhere":
      return inWords(node, parts);
    default:
      return inBranches(branchesOf(node, parts));
  }
}

const first = (choices: readonly Choice[]): Node | undefined => choices.find(({ effect }) => effect)?.effect;

/** With no tests it is `(positional)`, which every command matches. */
const allOf = (at: SourceSpan, [test, ...more]: readonly Node[]): Node =>
  test ? joinedNode("and", test, ...more) : list(beside(at), "positional");

function combinations(node: Node, parts: readonly Node[]): Choice[][] {
  return parts.map(choicesOf).reduce<Choice[][]>(
    (sofar, next) => {
      if (sofar.length * next.length > MAX_CHOICES) fail(node, "too many branches to convert", "split this rule");
      return sofar.flatMap((earlier) => next.map((choice) => [...earlier, choice]));
    },
    [[]],
  );
}

function inWords(node: Node, patterns: readonly Node[]): Choice[] {
  const head = headOf(node) ?? "";
  const matching = (choices: readonly Choice[]): Choice => {
    const words = choices.map(({ tests: [test, ...more] }) => (test ? joinedNode("and", test, ...more) : "*"));
    return { tests: [list(beside(node), head, ...words)], effect: first(choices) };
  };
  if (head !== "anywhere") return combinations(node, patterns).map(matching);
  // Several words may match, each with an effect of its own, so the strictest goes first.
  const rank = (choice: Choice): number => ["deny", "ask", undefined, "allow"].indexOf(decisionOf(choice));
  const alternatives = patterns.flatMap((pattern) => exclusive(choicesOf(pattern)));
  return alternatives.sort((a, b) => rank(a) - rank(b)).map((choice) => matching([choice]));
}

/** The same choices, in a form in which their order no longer matters. */
const exclusive = (choices: readonly Choice[]): Choice[] =>
  choices.map(({ tests, effect }, i) => {
    const earlier = choices
      .slice(0, i)
      .flatMap(({ tests: [test, ...more] }) => (test ? joinedNode("and", test, ...more) : []));
    return { tests: [...tests, ...earlier.map(negated)], effect };
  });

const negated = (test: Node): Node => list(beside(test), "not", test);

type Branch = readonly [test: Node | undefined, outcome: Node];

function branchesOf(node: Node, parts: readonly Node[]): Branch[] {
  const head = headOf(node);
  const [test, then, otherwise] = parts;
  if (head === "cond") {
    return parts.map((clause) => {
      const [test, outcome, extra] = itemsOf(clause);
      if (!test || !outcome || extra) return fail(clause, "a cond branch is a test and an effect");
      return [isAtom(test, "else") ? undefined : test, outcome];
    });
  }
  if (test && then && !otherwise && head === "unless") return [[negated(test), then]];
  if (test && then && !otherwise && (head === "when" || head === "if")) return [[test, then]];
  if (test && then && otherwise && parts.length === 3 && head === "if") {
    return [
      [test, then],
      [undefined, otherwise],
    ];
  }
  return fail(node, "an effect cannot be converted in this form", "move it to a cond at the top of (args …)");
}

function inBranches(branches: readonly Branch[]): Choice[] {
  // A branch that is chosen and then matches nothing must not fall through to the next.
  const passed: Node[] = [];
  const last = branches.findIndex(([test]) => !test);
  return branches.slice(0, last < 0 ? undefined : last + 1).flatMap(([test, outcome]) => {
    if (test && hasEffect(test)) fail(test, "a branch's test cannot hold an effect");
    const guards = [...passed, ...(test ? [test] : [])];
    const inner = choicesOf(outcome);
    if (test && inner.every(({ tests }) => tests.length > 0)) passed.push(negated(test));
    return inner.map(({ tests, effect }) => ({ tests: [...guards, ...tests], effect }));
  });
}

/** A body form that answers as the choices do once `guards` hold. Undefined if it could never answer. */
export function bodyOf(guards: readonly Node[], choices: readonly Choice[]): Node | undefined {
  const always = choices.findIndex(({ tests }) => tests.length === 0);
  const reached = choices.slice(0, always < 0 ? undefined : always + 1);
  const live = reached.slice(0, reached.findLastIndex(({ effect }) => effect) + 1);
  const [one, two, three] = live;
  if (!one) return undefined;
  if (!two) return guarded([...guards, ...one.tests], one.effect);

  const silent = live.findIndex(({ effect }) => !effect);
  const at = beside(one.tests[0] ?? (one.effect as Node));
  if (silent === 0) return bodyOf([...guards, negated(allOf(at, one.tests))], live.slice(1));
  if (!three && two.tests.length === 0) {
    return guarded(guards, list(at, "if", allOf(at, one.tests), one.effect as Node, two.effect as Node));
  }
  const answering =
    silent < 0 ? live : [...live.slice(0, silent), { tests: [], effect: bodyOf([], live.slice(silent)) }];
  const clauses = answering.map(({ tests, effect = one.effect as Node }) => {
    const clause = list(beside(effect), tests.length > 0 ? allOf(at, tests) : "else", effect);
    return { ...clause, ...across(tests.at(-1) ?? effect, effect) };
  });
  return guarded(guards, list(at, "cond", ...clauses));
}

const guarded = ([test, ...more]: readonly Node[], answer: Node | undefined): Node | undefined =>
  test && answer ? list(beside(test), "when", joinedNode("and", test, ...more), answer) : answer;
