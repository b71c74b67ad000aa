// `cat .env | grep -q NAME`, `grep -q NAME < .env` and `grep NAME .env > /dev/null` show no more of the file than
// `grep -q NAME .env` does.

import type { Command, CommandNode, Redirection } from "unbash";
import type { Verb } from "../../policy/verbs.ts";
import type { Action, Call } from "../state/actions.ts";
import type { Scope } from "../state/scope.ts";

const declares = (action: Action | undefined, verb: Verb): action is Call =>
  action?.kind === "call" &&
  action.identity === "program" &&
  !!action.profile?.effects.some((effect) => effect.verb === verb);

/** Whether it shows only which variables its input sets. With `isUnseen`, its output goes nowhere or is only counted. */
const checksNames = (action: Action | undefined, isUnseen: boolean): action is Call =>
  declares(action, "checks-names") &&
  !!action.profile?.effects.every(({ verb, options }) => verb !== "checks-names" || isUnseen || !options["if-unseen"]);

/** Counts the reads of env files among the actions as listings. */
function excuse({ line }: Scope, actions: Action[], from = 0): void {
  for (let index = from; index < actions.length; index++) {
    const action = actions[index];
    if (action?.kind !== "file" || action.access !== "read" || action.alias || action.recursive) continue;
    if (line.knowledge.isListed("env-file", action.path)) actions[index] = { ...action, access: "list" };
  }
}

const discardsOutput = (to: Redirection): boolean =>
  to.type === "Redirect" &&
  /^&?>$/.test(to.operator) &&
  to.target?.text === "/dev/null" &&
  (!to.descriptor || (to.descriptor.type === "FileDescriptor" && to.descriptor.value === 1));

/** It takes a file as input, discards a stream, or sends errors where the output goes. */
const isPlainRedirect = (to: Redirection): boolean =>
  to.type === "Redirect" &&
  ((to.operator === "<" && !to.descriptor && !to.target?.parts) ||
    (/^&?>$/.test(to.operator) && to.target?.text === "/dev/null") ||
    (to.operator === ">&" && to.target?.text === "1"));

/** For one command with redirects, whose actions start at `first` among the scope's. */
export function excuseRedirectedCheck(scope: Scope, node: Command, first: number): void {
  const call = scope.actions.at(-1);
  if (!checksNames(call, node.redirects.some(discardsOutput)) || !node.redirects.every(isPlainRedirect)) return;
  const isAlone = scope.actions.slice(first, -1).every(({ kind }) => kind === "file");
  if (!isAlone || node.name?.text !== call.name || scope.line.uncalled.size > 0) return;
  excuse(scope, scope.actions, first);
  excuse(scope, call.own);
}

/** Redirects could send the content elsewhere, or be part of a larger command. */
const isBare = (node: CommandNode | undefined): boolean =>
  node?.type === "Command" &&
  node.redirects.every((to) => to.type === "Redirect" && to.operator === ">" && to.target?.text === "/dev/null");

/** Counts the first command's reads of env files as listings, if the second is only told which names they set. */
export function excuseNameCheck(scope: Scope, commands: readonly CommandNode[], actions: readonly Action[]): void {
  const { line } = scope;
  const [source, filter] = actions;
  if (source?.kind !== "call" || !checksNames(filter, false)) return;
  const isPrinter =
    declares(source, "prints-files") &&
    source.profile?.effects.every(({ verb }) => verb === "reads" || verb === "prints-files");
  // Counting what a search for a name finds tells no more than a search of it would.
  const isPlain = isPrinter || checksNames(source, true);
  const isOf = (call: Call, node: CommandNode | undefined): boolean =>
    node?.type === "Command" && node.name?.text === call.name && isBare(node) && line.uncalled.size === 0;
  if (!isPlain || !isOf(source, commands[0]) || !isOf(filter, commands[1])) return;
  excuse(scope, source.own);
}
