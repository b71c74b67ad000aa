// Tells which approvals of a command prefix grant far more than they seem to.

import { type CommandPattern, isLiteral } from "./command.ts";
import type { ImportScope } from "./outcome.ts";

const RUNS_ANYTHING = "it runs any code";

/** What to say of a prefix in each word list of policy/core/import.lisp. */
const WARNINGS: Readonly<Record<string, string>> = {
  "runs-by-option": "its options can run any command",
  "installs-anything": "it installs any package",
  "discards-work": "it covers the forms that discard work",
  "changes-remote": "it covers changing and deleting remote resources",
  "sends-anything": "it sends any file to any host",
  "changes-files": "it changes any file in the project",
};

/** Returns why the approval is broad, if it is. */
export function breadthOf({ program, args, open }: CommandPattern, { isListed }: ImportScope): string | undefined {
  const wild = args.findIndex((word) => !isLiteral(word));
  if (wild < 0 && !open) return undefined;
  const literal = args.slice(0, wild < 0 ? undefined : wild).flat();
  // A duration or a priority, as in `timeout 30`, names nothing to run.
  const words = literal.filter((word) => !/^[\d.]+[smh]?$/.test(word));
  const prefix = [program[0]?.replace(/^.*\//, ""), ...words].join(" ");
  // An approval of `docker` covers `docker run`.
  if ([prefix, `${prefix} run`].some((line) => isListed("runs-anything", line))) return RUNS_ANYTHING;
  const listed = Object.keys(WARNINGS).find((list) => isListed(list, prefix));
  if (listed) return WARNINGS[listed];
  return args[wild]?.[0] === "" ? "its wildcard also matches options" : undefined;
}
