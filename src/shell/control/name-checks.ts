// `cat .env | grep -q NAME` shows no more of the file than `grep -q NAME .env` does.

import type { CommandNode } from "unbash";
import type { Verb } from "../../policy/verbs.ts";
import type { Action, Call } from "../state/actions.ts";
import type { Scope } from "../state/scope.ts";

const declares = (action: Action | undefined, verb: Verb): action is Call =>
  action?.kind === "call" &&
  action.identity === "program" &&
  !!action.profile?.effects.some((effect) => effect.verb === verb);

/** Redirects could send the content elsewhere, or be part of a larger command. */
const isBare = (node: CommandNode | undefined): boolean =>
  node?.type === "Command" &&
  node.redirects.every((to) => to.type === "Redirect" && to.operator === ">" && to.target?.text === "/dev/null");

/** Counts the first command's reads of env files as listings, if the second is only told which names they set. */
export function excuseNameCheck({ line }: Scope, commands: readonly CommandNode[], actions: readonly Action[]): void {
  const [source, filter] = actions;
  if (!declares(source, "prints-files") || !declares(filter, "checks-names")) return;
  const isPlain = source.profile?.effects.every(({ verb }) => verb === "reads" || verb === "prints-files");
  const isOf = (call: Call, node: CommandNode | undefined): boolean =>
    node?.type === "Command" && node.name?.text === call.name && isBare(node) && line.uncalled.size === 0;
  if (!isPlain || !isOf(source, commands[0]) || !isOf(filter, commands[1])) return;
  for (const [index, action] of source.own.entries()) {
    if (
      action.kind === "file" &&
      !action.alias &&
      !action.recursive &&
      line.knowledge.isListed("env-file", action.path)
    )
      source.own[index] = { ...action, access: "list" };
  }
}
