// The forms of a rule's body.

import { type Form, type Item, type Pattern, SUBJECT_TESTS, type SubjectTest } from "../model.ts";
import { withoutDashes } from "../options.ts";
import { isAtom, itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { fail, lineOf } from "../syntax/problem.ts";
import {
  argumentsOf,
  type CompileContext,
  choice,
  count,
  expand,
  isBinding,
  isKeyword,
  keyOf,
  numberOf,
  onlyFor,
  textOf,
  unknownForm,
} from "./context.ts";
import { ANYTHING, anyOf, compilePattern, compileSource } from "./patterns.ts";

/** The mildest first. */
export const DECISIONS = ["allow", "ask", "deny"] as const;
const SCOPES = ["prefix", "export", "bare", "reaches-child", "expansion"];
const LOSSES = ["staged", "unstaged", "conflicts", "resolved", "untracked", "ignored", "stashes"];
const ACCESSES = [
  ...["read", "write", "delete", "list", "create", "overwrite", "move", "mode"],
  ...[
    "recursive",
    "contents",
    "filtered",
    "visible",
    "tracked",
    "append",
    "redirect",
    "unsettled",
    "replace",
    "globbed",
  ],
];

type Compile = (context: CompileContext, node: Node) => Form;

export const firstOf = (items: readonly Form[]): Form => (items.length === 1 ? (items[0] as Form) : { t: "or", items });

const compileAll = (context: CompileContext, nodes: readonly Node[]): Form[] =>
  nodes.map((node) => compileForm(context, node));

/** `"r"` or `["r" "recursive"]`. */
export function namesOf(node: Node): string[] {
  const items = node.type === "vector" ? node.items : [node];
  if (items.length === 0) fail(node, "expected at least one name");
  return items.map((item) => withoutDashes(textOf(item, "an option's name")));
}

function effectOf(items: readonly Node[], node: Node): Form {
  const [decision = node, reason, extra] = items;
  if (extra) fail(extra, "an effect takes a decision and one reason");
  return { t: "effect", decision: choice(decision, DECISIONS), ...(reason && { reason: textOf(reason, "a reason") }) };
}

/** What follows `:effect`. */
export function compileFallback(context: CompileContext, node: Node): Form {
  if (isKeyword(node)) return effectOf([node], node);
  return node.type === "vector" ? effectOf(node.items, node) : compileForm(context, node);
}

/** The branches of `cond`, `if`, `when` or `unless`, with the tests left as nodes. */
function branchesOf(context: CompileContext, node: Node): { tests: Node[]; answers: Form[]; otherwise?: Form } {
  const head = headOf(node);
  const answer = (nodes: readonly Node[]): Form => firstOf(nodes.map((item) => compileFallback(context, item)));
  if (head !== "cond") {
    const usage = head === "if" ? "(if TEST THEN [ELSE])" : `(${head} TEST FORM)`;
    const [test, ...rest] = argumentsOf(node, 2, head === "if" ? 3 : Infinity, usage) as [Node, ...Node[]];
    if (head !== "if") return { tests: [test], answers: [answer(rest)] };
    return { tests: [test], answers: [answer(rest.slice(0, 1))], ...(rest[1] && { otherwise: answer(rest.slice(1)) }) };
  }
  const result: ReturnType<typeof branchesOf> = { tests: [], answers: [] };
  for (const branch of argumentsOf(node, 1, Infinity, "(cond (TEST FORM)… (else FORM))")) {
    const [test, ...rest] = itemsOf(branch);
    if (!test || rest.length === 0) fail(branch, "a branch needs a test and a form", "write (TEST FORM)");
    if (result.otherwise) fail(branch, "nothing can follow the else branch");
    if (isAtom(test, "else")) result.otherwise = answer(rest);
    else {
      result.tests.push(test);
      result.answers.push(answer(rest));
    }
  }
  return result;
}

const conditional: Compile = (context, node) => {
  const { tests, answers, otherwise } = branchesOf(context, node);
  const branches = compileAll(context, tests).map((test, index): [Form, Form] => [
    headOf(node) === "unless" ? { t: "not", item: test } : test,
    answers[index] as Form,
  ]);
  return { t: "cond", branches, ...(otherwise && { otherwise }) };
};

const isConditional = (node: Node): boolean => ["cond", "if", "when", "unless"].includes(headOf(node) ?? "");

function compileItem(context: CompileContext, node: Node): Item {
  const times = headOf(node);
  if (times !== "?" && times !== "*" && times !== "+") return compilePattern(context, node);
  const items = argumentsOf(node, 1, Infinity, `(${times} PATTERN…)`).map((item) => compileItem(context, item));
  return { t: "repeat", times, items };
}

const positional: Compile = (context, node) => {
  const all = itemsOf(node).slice(1);
  const dot = all.findIndex((item) => isAtom(item, "."));
  if (dot >= 0 && dot !== all.length - 2)
    fail(all[dot] as Node, "one form must follow the dot", "write (positional PATTERN… . FORM)");
  const nodes = dot < 0 ? all : all.slice(0, dot);
  const ending = {
    ...(headOf(node) === "exact" && { exact: true as const }),
    ...(dot >= 0 && { next: compileForm(context, all.at(-1) as Node) }),
  };

  // A conditional over one word becomes a conditional over whole sequences, one for each branch.
  const build = (done: readonly Item[], rest: readonly Node[]): Form => {
    const at = rest.findIndex(isConditional);
    const items = [...done, ...(at < 0 ? rest : rest.slice(0, at)).map((item) => compileItem(context, item))];
    const chooser = rest[at];
    if (!chooser) return { t: "positional", items, ...ending };
    const { tests, answers, otherwise } = branchesOf(context, chooser);
    const patterns = tests.map((test): Pattern => {
      const pattern = compilePattern(context, test);
      return headOf(chooser) === "unless" ? { t: "not", item: pattern } : pattern;
    });
    const after = rest.slice(at + 1);
    const branches = [...patterns, ...(otherwise ? [ANYTHING] : [])].map((pattern, index): [Form, Form] => {
      const answer = answers[index] ?? (otherwise as Form);
      const whole = build([...items, pattern], after);
      if (whole.t === "positional" && !whole.next) return [whole, answer];
      const test: Form = { t: "positional", items: [...items, pattern] };
      return [test, { t: "cond", branches: [[answer, whole]], otherwise: answer }];
    });
    return { t: "cond", branches };
  };
  return build([], nodes);
};

const parameter: Compile = (context, node) => {
  const [name, value] = argumentsOf(node, 1, 2, '(parameter ["X" "request"] PATTERN)') as [Node, Node?];
  const names = namesOf(name);
  context.parameters.push(...names);
  if (headOf(value) === "may-i") return { t: "may-i", parameter: names };
  return { t: "parameter", names, pattern: value ? compilePattern(context, value) : ANYTHING };
};

const fact: Compile = (context, node) => {
  const [query] = argumentsOf(node, 1, 1, "(fact? :key) or (fact? [:key PATTERN])") as [Node];
  const [key = query, pattern, extra] = query.type === "vector" ? query.items : [query];
  if (extra) fail(extra, "a fact is tested against one pattern", "write [:key (or …)]");
  return { t: "fact", key: keyOf(key), ...(pattern && { pattern: compilePattern(context, pattern) }) };
};

const mayI: Compile = (context, node) => {
  const [words] = argumentsOf(node, 1, 1, "(may-i *) or (may-i #binding)") as [Node];
  if (isAtom(words, "*")) return { t: "may-i" };
  if (!isBinding(words)) return fail(words, "expected * or a #binding");
  context.bindings.push(words);
  return { t: "may-i", binding: words.text.slice(1) };
};

const quantified =
  (t: "every" | "some" | "matches"): Compile =>
  (context, node) => {
    const [from, pattern] = argumentsOf(node, 2, 2, `(${t}? #binding PATTERN)`) as [Node, Node];
    // People's rules take a bound command for one text. The built-in ones test each word.
    const joins = t === "matches" && context.owner !== "built-in";
    return {
      t,
      from: compileSource(context, from),
      pattern: compilePattern(context, pattern),
      ...(joins && { joins }),
    };
  };

const subjectTest =
  (t: SubjectTest): Compile =>
  (context, node) => {
    const patterns = argumentsOf(node, 1, Infinity, `(${headOf(node)} PATTERN…)`);
    return { t, pattern: anyOf(patterns.map((item) => compilePattern(context, item))) };
  };

const approve: Compile = (context, node) => {
  onlyFor(context, node, "built-in");
  const [activity, ...tests] = argumentsOf(node, 1, Infinity, "(approve :read TEST…)") as [Node, ...Node[]];
  const answer: Form = {
    t: "approve",
    activity: choice(activity, ["read", "work", "edit"]),
    line: lineOf(node),
    file: node.source.file,
  };
  return tests.length > 0 ? { t: "and", items: [...compileAll(context, tests), answer] } : answer;
};

const FORMS: Record<string, Compile> = {
  effect: (_, node) => effectOf(argumentsOf(node, 1, 2, '(effect :deny "why")'), node),
  and: (context, node) => ({ t: "and", items: compileAll(context, argumentsOf(node, 1, Infinity, "(and FORM…)")) }),
  or: (context, node) => ({ t: "or", items: compileAll(context, argumentsOf(node, 1, Infinity, "(or FORM…)")) }),
  not: (context, node) => ({ t: "not", item: compileForm(context, argumentsOf(node, 1, 1, "(not FORM)")[0] as Node) }),
  surely: (context, node) => {
    onlyFor(context, node, "built-in");
    return { t: "surely", item: compileForm(context, argumentsOf(node, 1, 1, "(surely TEST)")[0] as Node) };
  },
  cond: conditional,
  if: conditional,
  when: conditional,
  unless: conditional,
  positional,
  exact: positional,
  words: (context, node) => ({
    t: "words",
    items: itemsOf(node)
      .slice(1)
      .map((item) => compileItem(context, item)),
  }),
  forbidden: (context, node) => ({ t: "not", item: subjectTest("anywhere")(context, node) }),
  flag: (_, node) => ({
    t: "flag",
    names: argumentsOf(node, 1, Infinity, '(flag ["r" "recursive"])').flatMap(namesOf),
  }),
  "only-flags": (_, node) => ({ t: "only-flags", names: itemsOf(node).slice(1).flatMap(namesOf) }),
  parameter,
  "fact?": fact,
  "may-i": mayI,
  "bound?": (context, node) => ({
    t: "bound",
    from: compileSource(context, argumentsOf(node, 1, 1, "(bound? #binding)")[0] as Node),
  }),
  "among?": (context, node) => {
    onlyFor(context, node, "built-in");
    const [from, within] = argumentsOf(node, 2, 2, "(among? #words #words)") as [Node, Node];
    return { t: "among", from: compileSource(context, from), within: compileSource(context, within) };
  },
  "every?": quantified("every"),
  "some?": quantified("some"),
  "matches?": quantified("matches"),
  ...Object.fromEntries(SUBJECT_TESTS.map((name) => [name, subjectTest(name)])),
  access: (_, node) => ({
    t: "access",
    names: argumentsOf(node, 1, Infinity, "(access :write)").map((item) => choice(item, ACCESSES)),
  }),
  scope: (_, node) => ({
    t: "scope",
    names: argumentsOf(node, 1, Infinity, "(scope prefix)").map((item) =>
      choice(item, SCOPES, isKeyword(item) ? ":" : ""),
    ),
  }),
  input: (context, node) => {
    const [key, pattern] = argumentsOf(node, 1, 2, '(input "url" PATTERN)') as [Node, Node?];
    return {
      t: "input",
      key: textOf(key, "a field's name"),
      ...(pattern && { pattern: compilePattern(context, pattern) }),
    };
  },
  "piped?": () => ({ t: "piped" }),
  loses: (context, node) => {
    const items = argumentsOf(node, 1, Infinity, "(loses :unstaged [#paths])");
    const from = items.find((item) => !isKeyword(item));
    const names = items.filter(isKeyword).map((item) => choice(item, LOSSES));
    return { t: "loses", names, ...(from && { from: compileSource(context, from) }) };
  },
  "over-rate?": (context, node) => {
    const [times, seconds] = argumentsOf(node, 2, 2, "(over-rate? N SECONDS)").map(numberOf) as [number, number];
    context.countsRuns = true;
    return { t: "over-rate", count: times, seconds };
  },
  approve,
  stop: (context, node) => {
    if (!context.inGuard) fail(node, "stop belongs in a built-in guard", 'write (effect :deny "why")');
    return {
      t: "effect",
      decision: "ask",
      reason: textOf(argumentsOf(node, 1, 1, '(stop "what is lost")')[0] as Node, "a reason"),
    };
  },
};

export function compileForm(context: CompileContext, node: Node): Form {
  count(context, node);
  if (isKeyword(node))
    fail(node, `${node.text} cannot stand alone`, `write (effect ${node.text}) or :effect ${node.text}`);
  if (node.type === "atom") return expand(context, node, (body) => compileForm(context, body));
  if (node.type === "string") fail(node, "a text is not a form", `write (positional "${node.text}")`);
  const head = headOf(node) ?? "";
  const compile = Object.hasOwn(FORMS, head) ? FORMS[head] : undefined;
  return compile ? compile(context, node) : unknownForm(node, "a form that a rule can hold", Object.keys(FORMS));
}
