// Compiles the built-in policy, `policy/**/*.lisp`.

import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { LIMITS } from "../src/base/limits.ts";
import { decode } from "../src/base/text/encoding.ts";
import type { Check } from "../src/policy/compile/checks.ts";
import { compile } from "../src/policy/compile/index.ts";
import { type Node, PolicyError, type Problem } from "../src/policy/syntax/nodes.ts";
import { problemAt } from "../src/policy/syntax/problem.ts";
import { readNodes } from "../src/policy/syntax/read.ts";
import { toCore } from "../src/policy/syntax/spellings.ts";
import { Table, tableText } from "../src/policy/table.ts";
import { readBounded } from "../src/system/io/read.ts";

export const ROOT = resolve(import.meta.dirname, "..");

export interface BuiltIn {
  readonly table: Table;
  readonly text: string;
  readonly checks: readonly Check[];
  /** A broken form or an unreadable file is left out, and the rest is compiled. */
  readonly errors: readonly Problem[];
}

/** `rewrite` may change the text of each file before it is compiled. */
export function compileBuiltIn(rewrite = (text: string): string => text): BuiltIn {
  const folder = join(ROOT, "policy");
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const unread: Problem[] = [];

  function attempt(file: string, step: () => Node[]): Node[] {
    try {
      return step();
    } catch (error) {
      const top = { source: { file, text: "" }, start: 0, end: 0 };
      unread.push(error instanceof PolicyError ? error.problem : problemAt(top, (error as Error).message));
      return [];
    }
  }

  const nodes = names
    .filter((name) => name.endsWith(".lisp"))
    .map((name) => `policy/${name.replaceAll("\\", "/")}`)
    .sort()
    .flatMap((file) =>
      attempt(file, () =>
        readNodes({ file, text: rewrite(decode(readBounded(join(ROOT, file), LIMITS["policy size"])).text) }),
      ),
    )
    .flatMap((node) => attempt(node.source.file, () => toCore([node])));
  const { entries, checks, errors } = compile(nodes, "built-in");
  const text = tableText(entries);
  return { table: new Table(text), text, checks, errors: [...unread, ...errors] };
}
