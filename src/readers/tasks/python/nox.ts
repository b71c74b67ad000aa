// Reads a session of noxfile.py. It is complete only where the function does nothing but install and run literal words.

import { ANY } from "../../../base/text/holes.ts";
import { quoteIfNeeded } from "../../../base/text/quote.ts";
import type { TaskRunner } from "../../types.ts";
import { ABSENT, normalise, TaskPlan } from "../plan.ts";

const TOKEN = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#.*|[\w.]+|\n[ \t]*|\S/g;
const PLAIN_STRING = /^(?:"([^"\\]*)"|'([^'\\]*)')$/;
const PLAIN_KEYWORD = /^(external|silent|log|success_codes) = [\w[\], ]+$/;

interface Statement {
  readonly isTopLevel: boolean;
  readonly tokens: string[];
}

/** Python's logical lines, without comments. */
function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let depth = 0;
  for (const token of `\n${normalise(text)}`.match(TOKEN) ?? []) {
    if (token[0] === "\n" && depth <= 0) statements.push({ isTopLevel: token === "\n", tokens: [] });
    if (token[0] === "\n" || token[0] === "#") continue;
    depth += Number("([{".includes(token)) - Number(")]}".includes(token));
    statements.at(-1)?.tokens.push(token);
  }
  return statements.filter(({ tokens }) => tokens.length > 0);
}

/** The words of `session.run(…)`. A hole stands for each argument that is computed. */
function wordsOf(tokens: readonly string[], args: readonly string[]): string[] {
  const parts: string[][] = [[]];
  for (const token of tokens.slice(2, -1)) {
    if (token === "," && !(parts.at(-1)?.includes("[") && !parts.at(-1)?.includes("]"))) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.flatMap((part) => {
    const text = part.join(" ");
    const [, double, single] = PLAIN_STRING.exec(text) ?? [];
    if (!text || PLAIN_KEYWORD.test(text)) return [];
    return text === "* session.posargs" ? args : quoteIfNeeded(double ?? single ?? ANY);
  });
}

export const nox: TaskRunner = {
  files: ["noxfile.py"],
  read({ text, name, args }) {
    const plan = new TaskPlan();
    // A session's name may end in the version of Python.
    const wanted = name.replace(/-[\d.]+$/, "");
    let [decorators, isInside, isFound] = ["", false, false];
    for (const { isTopLevel, tokens } of statementsOf(text)) {
      const [first = "", second] = tokens;
      if (isTopLevel) {
        const given = /\bname = ["']([^"']*)/.exec(decorators)?.[1];
        isInside = first === "def" && /session\b/.test(decorators) && (given ?? second) === wanted;
        isFound ||= isInside;
        plan.require(
          !isInside || (!/\brequires\b/.test(decorators) && tokens.at(-1) === ":"),
          "it requires other sessions",
        );
        decorators = first === "@" ? decorators + tokens.join(" ") : "";
      } else if (isInside) {
        const at = tokens.findIndex((token) => /^session\.run(_always|_install)?$/.test(token));
        const isInert = /^session\.(install|log)$/.test(first) ? tokens.lastIndexOf("(") === 1 : tokens.length === 1;
        plan.require(at === 0 || isInert, "the session does more than install and run");
        if (at >= 0) plan.run(wordsOf(tokens.slice(at), args).join(" "));
      }
    }
    return isFound ? plan.result : ABSENT;
  },
};
