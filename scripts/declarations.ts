// The library's type declarations as one file, taken from the source.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./built-in.ts";

const PUBLIC = {
  "src/library.ts": /./,
  "src/base/decision.ts": /./,
  "src/judge/model/verdict.ts": /^(ACTIVITIES|Origin|Activity|Ruling|Step|Verdict)$/,
  "src/policy/syntax/nodes.ts": /^Problem$/,
};

/** An export with its comment. The formatter ends each with a line that is not indented. */
const EXPORT = /^(?:\/\*\*.*\n)?export (type|interface|function|const) (\w+)(?:.*;$|.*\n(?:(?: .*)?\n)*\})/gm;

/** A constant is a list that a type is made from, and the library does not export it. */
function declaration(text: string, kind: string | undefined): string {
  if (kind === "const") return text.replace(/export (const \w+) = (.*) as const;/, "declare $1: readonly $2;");
  return kind === "function" ? text.replace(/ \{\n.*/s, ";") : text;
}

export function declarations(): string {
  const parts = Object.entries(PUBLIC).flatMap(([file, names]) =>
    [...readFileSync(join(ROOT, file), "utf8").matchAll(EXPORT)]
      .filter(([, , name = ""]) => names.test(name))
      .map(([text, kind]) => declaration(text, kind)),
  );
  return `${parts.join("\n\n")}\n\nexport {};\n`;
}
