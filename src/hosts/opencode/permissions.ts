// OpenCode's own permission settings, as far as they bear on may-i.

import { isMainThread } from "node:worker_threads";
import { escapeWildcards, wildcard } from "../../base/text/wildcard.ts";
import type { Config, Permission, Permissions } from "./api.ts";

const AUTOMATIC = /^--(auto|yolo|dangerously-skip-permissions|dangerouslySkipPermissions)(=true)?$/;

/** Nobody reads a prompt and answers it in less. */
const QUICKEST_PERSON_MS = 500;

const bashOf = ({ permission }: Permissions): Permission | undefined =>
  typeof permission === "object" ? permission.bash : undefined;

/** OpenCode runs any command unless told otherwise. This makes it ask about those that its settings do not cover. */
export function promptByDefault(config: Config): void {
  const { permission = {} } = config;
  const bash = bashOf(config) ?? {};
  if (typeof permission === "string" || "*" in permission || typeof bash === "string" || "*" in bash) return;
  config.permission = { ...permission, bash: { "*": "ask", ...bash } };
}

/** A test for the commands that the settings single out for a prompt. may-i does not answer those. */
export function singledOut(config: Config, agent: string | undefined): (command: string) => boolean {
  const tests = [config, config.agent?.[agent ?? ""] ?? {}]
    .map(bashOf)
    .flatMap((bash) => (typeof bash === "object" ? Object.entries(bash) : []))
    .filter(([pattern, action]) => action === "ask" && pattern !== "*")
    // `git push *` also matches a bare `git push`.
    .flatMap(([pattern]) => [pattern, pattern.replace(/ \*$/, "")])
    .map((pattern) => wildcard(pattern.replace(/[^*?]+/g, escapeWildcards)));
  return (command) => tests.some((test) => test(command));
}

/** Whether OpenCode gave an answer itself. Its terminal interface runs plugins in a worker, which sees no flags. */
export const wasAutomatic = (waitedMs: number): boolean =>
  isMainThread ? process.argv.some((word) => AUTOMATIC.test(word)) : waitedMs < QUICKEST_PERSON_MS;
