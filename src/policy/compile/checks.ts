// Checks: commands with the verdicts that the policy must give them.

import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { fail, lineOf } from "../syntax/problem.ts";
import { argumentsOf, choice, keyOf, textOf } from "./context.ts";

const EXPECTATIONS = ["allow", "ask", "deny", "read", "work", "edit", "unmatched", "stop", "pass", "extra"] as const;

export interface Check {
  readonly command: string;
  readonly expected: (typeof EXPECTATIONS)[number];
  /** As `--fact` takes them. */
  readonly facts: readonly string[];
  /** Names that are in the environment. */
  readonly env: readonly string[];
  /** The guard that it stands in, which is then switched on. */
  readonly guard?: string;
  /** The extra that it stands in. Every extra is then switched on. */
  readonly extra?: string;
  readonly pack?: string;
  readonly grant?: string;
  readonly file: string;
  readonly line: number;
}

export type CheckSetting = Pick<Check, "facts" | "env" | "guard" | "extra" | "pack" | "grant">;

export function compileChecks(items: readonly Node[], setting: CheckSetting): Check[] {
  const checks: Check[] = [];
  for (let index = 0; index < items.length; index++) {
    const node = items[index] as Node;
    const head = headOf(node);
    if (head === "with-facts" || head === "with-env") {
      const [list, ...rest] = argumentsOf(node, 1, Infinity, `(${head} […] :allow "command")`) as [Node, ...Node[]];
      if (list.type !== "vector") fail(list, "expected a list in square brackets");
      const env = head === "with-env" ? list.items.map((item) => textOf(item, "a variable's name")) : [];
      const facts = head === "with-facts" ? list.items.map(factOf) : [];
      const keys = facts.map((fact) => fact.split("=")[0]);
      const outer = setting.facts.filter((fact) => !keys.includes(fact.split("=")[0]));
      checks.push(...compileChecks(rest, { ...setting, facts: [...outer, ...facts], env: [...setting.env, ...env] }));
      continue;
    }
    const expected = choice(node, EXPECTATIONS);
    // One expectation may be followed by several commands.
    do {
      const command = items[++index] ?? fail(node, `:${expected} needs a command`);
      checks.push({
        command: textOf(command, "a command"),
        expected,
        ...setting,
        file: command.source.file,
        line: lineOf(command),
      });
    } while (items[index + 1]?.type === "string");
  }
  return checks;
}

function factOf(node: Node): string {
  const [key = node, value, extra] = node.type === "vector" ? itemsOf(node) : [node];
  if (extra) fail(extra, "a fact has one value", 'write [:key "a"] [:key "b"]');
  return value ? `${keyOf(key)}=${textOf(value, "a value")}` : keyOf(key);
}
