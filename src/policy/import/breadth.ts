// Tells which approvals of a command prefix grant far more than they seem to.

import { type CommandPattern, isLiteral } from "./command.ts";

const RUNS_CODE = "it runs any code";

/** Each is tried on the whole prefix, without the program's folder. */
const BROAD: readonly (readonly [RegExp, string])[] = [
  [
    /^(python[\d.]*|node|nodejs|deno|bun|tsx|ts-node|ruby|perl|php|lua|java|Rscript|osascript|pwsh)( -\S+)*$/,
    RUNS_CODE,
  ],
  [/^((ba|z|da|k|fi)?sh|eval|source|\.|[gm]?awk|sed|sqlite3|psql|mysql)( -\S+)*$/, RUNS_CODE],
  [
    /^(sudo|doas|env|xargs|exec|command|nohup|nice|time|timeout|watch|ssh|find)( (-\S+|[\d.]+s?))*$/,
    "it runs any command",
  ],
  [/^(npx|bunx|pnpx|uvx|pipx)( -\S+)*$/, "it downloads and runs any package"],
  [/^(npm|pnpm|yarn|bun|deno|uv|poetry|pipenv|bundle|go|mise|nix|conda)( (run|exec|dlx|x|eval))?$/, RUNS_CODE],
  [/^(npm|pnpm|yarn|bun|pip3?|uv|uv pip|cargo|gem|brew|go)( (install|i|add|get))?$/, "it installs any package"],
  [/^(docker|podman|kubectl|docker[ -]compose)( (run|exec))?$/, "it runs any command, with any folder mounted"],
  [/^git( (-[cC]|config))?$/, "git's options and settings can run any command"],
  [/^git (push|reset|checkout|restore|clean|stash|branch)$/, "it covers the forms that discard work"],
  [/^(gh|gh api|aws|gcloud|az|terraform)$/, "it covers changing and deleting remote resources"],
  [/^(curl|wget|scp|rsync|nc)( -\S+)*$/, "it sends any file to any host"],
  [/^(rm|mv|cp|tee|dd|ln|tar|chmod|chown)( -\S+)*$/, "it changes files anywhere"],
];

export function breadthOf({ program, args, open }: CommandPattern): string | undefined {
  const wild = args.findIndex((word) => !isLiteral(word));
  if (wild < 0 && !open) return undefined;
  const name = program[0]?.replace(/^.*\//, "");
  const prefix = [name, ...args.slice(0, wild < 0 ? undefined : wild).flat()].join(" ");
  const known = BROAD.find(([pattern]) => pattern.test(prefix))?.[1];
  return known ?? (wild >= 0 && args[wild]?.[0] === "" ? "its wildcard also matches options" : undefined);
}
