// A reference evaluator for version 1 policies, for commands that are plain words.

import { itemsOf } from "../../src/policy/syntax/build.ts";
import { headOf, type Node } from "../../src/policy/syntax/nodes.ts";

/** No match, a match, or a match with a decision of its own. */
type Result = false | true | string;

const text = (node: Node | undefined) => (node && "text" in node ? node.text : "");
const parts = (node: Node | undefined) => itemsOf(node).slice(1);
const part = (node: Node, head: string) => parts(node).find((item) => headOf(item) === head);
const all = (results: Result[]): Result => results.every(Boolean) && (results.find((each) => each !== true) ?? true);

/** Logic, conditionals and effects, over whatever `leaf` tests. */
function evaluate(node: Node | undefined, leaf: (node: Node) => Result): Result {
  if (!node) return false;
  const inner = (item: Node | undefined) => evaluate(item, leaf);
  const [a, b, c] = parts(node);
  switch (headOf(node)) {
    case "effect":
      return text(a).slice(1);
    case "allow":
      return "allow";
    case "and":
      return all(parts(node).map(inner));
    case "or":
    case "oneof":
      return parts(node).map(inner).find(Boolean) ?? false;
    case "not":
      return !inner(a);
    case "if":
    case "when":
      return inner(inner(a) ? b : c);
    case "unless":
      return !inner(a) && inner(b);
    case "cond": {
      const clauses = parts(node).map(itemsOf);
      return inner(clauses.find(([test]) => text(test) === "else" || inner(test))?.[1]);
    }
    default:
      return leaf(node);
  }
}

const value = (pattern: Node | undefined, word: string | undefined): Result =>
  word !== undefined &&
  evaluate(pattern, (node) => {
    if (node.type === "vector") return value(node.items[1], word);
    if (headOf(node) === "regex") return new RegExp(text(parts(node)[0])).test(word);
    return node.type === "atom" || text(node) === word;
  });

const isOperand = (word: string) => !word.startsWith("-");

function args(matcher: Node | undefined, words: string[]): Result {
  const end = words.indexOf("--");
  const operands = words.filter((word, at) => isOperand(word) || (end >= 0 && at > end));
  const spread = words.flatMap((word) => (/^-\w+$/.test(word) ? [...word.slice(1)].map((c) => `-${c}`) : word));
  return evaluate(matcher, (node) => {
    const [head, patterns] = [headOf(node), parts(node)];
    const found = patterns.some((pattern) => spread.some((word) => value(pattern, word)));
    if (head === "anywhere" || head === "forbidden") return found === (head === "anywhere");
    if (head === "exact" && patterns.length !== operands.length) return false;
    return all(patterns.map((pattern, i) => value(pattern, operands[i])));
  });
}

function holds(test: Node | undefined, policy: readonly Node[], facts: string[]): Result {
  return evaluate(test, (node) => {
    const named = policy.find((form) => headOf(form) === "defcontext" && text(parts(form)[0]) === text(node));
    if (named) return holds(parts(named)[1], policy, facts);
    const [query] = parts(node);
    const [key = query, pattern] = itemsOf(query);
    const values = facts.map((fact) => fact.split("=")).filter(([name]) => name === text(key));
    return values.some(([, given]) => !pattern || value(pattern, given));
  });
}

function unwrap(wrapper: Node, [program, ...words]: string[]): { inner: string[]; facts: string[] } | undefined {
  if (text(parts(wrapper)[0]) !== program) return undefined;
  const patterns = parts(part(wrapper, "positional")).filter((node) => text(node) !== ":command+args");
  const operands = words.filter(isOperand);
  if (!patterns.every((pattern, i) => value(pattern, operands[i]))) return undefined;
  const marker = text(parts(part(wrapper, "flag") ?? part(wrapper, "after"))[0]);
  const rest = words.slice(marker ? words.indexOf(marker) + 1 || Infinity : patterns.length);
  const bound = patterns.flatMap((node, i) => (node.type === "vector" ? `${text(node.items[0])}=${operands[i]}` : []));
  return rest.some(isOperand) ? { inner: rest, facts: [`:via/${program}`, ...bound] } : undefined;
}

/** Any deny wins; then a wrapper that applies; then the first rule that matches. */
export function decide(policy: readonly Node[], command: string, facts: string[]): string {
  const words = command.split(" ");
  const answers = policy.flatMap((rule) => {
    if (headOf(rule) !== "rule" || !value(parts(part(rule, "command"))[0], words[0])) return [];
    const [context, matcher] = [part(rule, "context"), part(rule, "args")].map((node) => parts(node)[0]);
    const matched = (!context || holds(context, policy, facts)) && (!matcher || args(matcher, words.slice(1)));
    const answer = matched === true ? evaluate(part(rule, "effect") ?? part(rule, "allow"), () => false) : matched;
    return typeof answer === "string" ? answer : [];
  });
  if (answers.includes("deny")) return "deny";
  const wrapped = policy.map((form) => headOf(form) === "wrapper" && unwrap(form, words)).find(Boolean);
  return wrapped ? decide(policy, wrapped.inner.join(" "), [...facts, ...wrapped.facts]) : (answers[0] ?? "unmatched");
}
