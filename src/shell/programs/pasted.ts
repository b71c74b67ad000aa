// Lets the interpreter take the holes that a task runner pasted into a script as values, and not as code.

import { DOWNLOADED, isInert } from "../../base/text/holes.ts";

interface Rewritten {
  readonly text: string;
  readonly values: readonly (readonly [name: string, value: string])[];
}

/** The quotes and brackets that are open after this character, innermost last. */
function track(open: string[], char: string, previous: string): void {
  const inner = open.at(-1);
  if (char === inner) open.pop();
  else if (inner === "'") return;
  else if (char === "`") open.push(char);
  else if (char === "(" && (inner !== '"' || previous === "$")) open.push(")");
  else if (inner !== '"' && (char === "'" || char === '"')) open.push(char);
}

/** The script with a variable in place of each hole that could add syntax. Downloaded text stays code. */
export function withHolesAsVariables(script: string): Rewritten {
  if (isInert(script)) return { text: script, values: [] };
  const names = new Map<string, string>();
  const open: string[] = [];
  let text = "";
  let previous = "";
  let isEscaped = false;
  let inComment = false;
  for (const char of script) {
    const isQuoted = open.at(-1) === "'" || open.at(-1) === '"';
    inComment = inComment ? char !== "\n" : char === "#" && !isQuoted && !isEscaped && /^\s?$/.test(previous);
    // After a backslash or a dollar sign, the value's first character would be syntax.
    const isValue = !isInert(char) && char !== DOWNLOADED && !isEscaped && previous !== "$";
    if (isValue) {
      const name = names.get(char) ?? `pasted_${char.charCodeAt(0).toString(16)}`;
      names.set(char, name);
      text += open.at(-1) === "'" ? `'"\${${name}}"'` : `\${${name}}`;
    } else {
      if (!isEscaped && !inComment) track(open, char, previous);
      text += char;
    }
    previous = char;
    isEscaped = !isEscaped && !inComment && char === "\\" && open.at(-1) !== "'";
  }
  return { text, values: [...names].map(([hole, name]) => [name, hole]) };
}
