// The World's questions about a repository, answered by git.

import { memoised } from "../../base/memo.ts";
import { clean, join, upwards } from "../../base/paths.ts";
import { ANY } from "../../base/text/holes.ts";
import type { Change, World } from "../../base/world.ts";
import { type Disk, native } from "../io/disk.ts";
import type { Environment } from "../io/locations.ts";
import { runGit, withoutFilters } from "./git-process.ts";
import { branchInHead, refInFiles } from "./repository.ts";
import { resolvedPaths } from "./resolved.ts";

const STATUS =
  "status --porcelain -z --no-renames --untracked-files=normal --ignored=matching --ignore-submodules=dirty";

/** What git printed, if it ended with 0 (found) or 1 (not found). */
type Answer = { readonly found: boolean; readonly fields: readonly string[] } | undefined;

/** Up to this many paths, a git process for each is quicker than the status of a large repository. */
const FEW_PATHS = 8;

/** Some file systems take these spellings for one name. */
const folded = (path: string): string => path.normalize().toLowerCase();

function kindsOf(status: string): Change["kind"][] {
  if (status === "??") return ["untracked"];
  if (status === "!!") return ["ignored"];
  if (/U|AA|DD/.test(status)) return ["conflicts"];
  return [...(status[0] === " " ? [] : ["staged" as const]), ...(status[1] === " " ? [] : ["unstaged" as const])];
}

function entriesOf(answer: Answer): [key: string, value: string][] | undefined {
  return answer?.fields.map((field) => [field.split("\n", 1)[0] ?? "", field.replace(/^[^\n]*\n?/, "")]);
}

export type Git = Pick<
  World,
  "changes" | "isIgnored" | "hasStashes" | "branch" | "gitAlias" | "gitSettings" | "fullRefName"
>;

export function openGit(env: Environment, disk: Disk): Git {
  // One wait is all that a hook has time for.
  const slow = new Set<string>();

  function ask(repository: string, ...args: string[]): Answer {
    if (slow.has(repository)) return undefined;
    const result = runGit(env, repository, args);
    if (result.kind === "slow") slow.add(repository);
    if (!("output" in result)) return undefined;
    return { found: result.kind === "found", fields: result.output.toString().split("\0").filter(Boolean) };
  }

  function submodules(repository: string): string[] | undefined {
    const type = disk.type(join(repository, ".gitmodules"));
    if (type !== "file") return type === undefined ? [] : undefined;
    const answer = ask(repository, "config", "-z", "--file", ".gitmodules", "--get-regexp", "^submodule\\..*\\.path$");
    return entriesOf(answer)?.map(([, path]) => path);
  }

  const changes = memoised((repository): Change[] | undefined => {
    const options = withoutFilters((...args) => ask(repository, ...args)?.fields, disk, repository);
    const status = options && ask(repository, ...options, ...STATUS.split(" "));
    const nested = status?.found && submodules(repository);
    if (!status || !nested) return undefined;
    const change = (path: string, kind: Change["kind"]): Change => ({ path: clean(join(repository, path)), kind });
    const own = status.fields.flatMap((field) =>
      kindsOf(field.slice(0, 2)).map((kind) => change(field.slice(3), kind)),
    );
    const resolved = resolvedPaths(disk, repository, own, (...args) => ask(repository, ...options, ...args)?.fields);
    return [
      ...own,
      ...resolved.map((path): Change => ({ path, kind: "resolved" })),
      ...nested.map((path) => change(path, "submodule")),
    ];
  });

  const ignoredPaths = memoised((repository) => {
    const paths = changes(repository)?.flatMap(({ kind, path }) => (kind === "ignored" ? path : []));
    return paths && { exact: new Set(paths), folded: new Set(paths.map(folded)) };
  });

  /** From the status, which lists every ignored path that exists. Undefined where only git itself can tell. */
  function isListedAsIgnored(repository: string, path: string): boolean | undefined {
    const listed = ignoredPaths(repository);
    if (!listed) return undefined;
    if (upwards(path).some((folder) => listed.exact.has(folder))) return true;
    const mayBeListed = upwards(folded(path)).some((folder) => listed.folded.has(folder));
    return mayBeListed || !disk.type(path) ? undefined : false;
  }

  const ignored = memoised((repository) => {
    let asked = 0;
    return memoised(
      (path) =>
        (asked++ < FEW_PATHS ? undefined : isListedAsIgnored(repository, path)) ??
        ask(repository, "check-ignore", "--quiet", "--", native(path))?.found,
    );
  });

  const aliases = memoised(
    (repository) => new Map(entriesOf(ask(repository, "config", "-z", "--get-regexp", "^alias\\."))),
  );

  const refNames = memoised((repository) =>
    memoised((name) => {
      const found = refInFiles(disk, repository, name);
      if (found !== undefined) return found;
      const answer = ask(repository, "rev-parse", "--quiet", "--verify", "--symbolic-full-name", name);
      return answer && (answer.fields[0]?.trimEnd() ?? "");
    }),
  );

  return {
    changes,
    gitSettings: memoised((repository) =>
      entriesOf(ask(repository, "config", "-z", "--get-regexp", "^(remote|branch|push)\\."))?.map((entry) =>
        entry.join("="),
      ),
    ),
    fullRefName: (repository, name) => (name.startsWith("refs/") ? refNames(repository)(name) : undefined),
    gitAlias: (repository, name) => aliases(repository).get(`alias.${name.toLowerCase()}`),
    isIgnored: (repository, path) => ignored(repository)(path),
    hasStashes: memoised((repository) => ask(repository, "rev-parse", "--quiet", "--verify", "refs/stash")?.found),
    branch: memoised((repository) => {
      const branch = branchInHead(disk, repository);
      // A repository that keeps its references in tables has this in place of a name.
      if (branch !== ".invalid") return branch;
      const answer = ask(repository, "symbolic-ref", "--quiet", "--short", "HEAD");
      return answer ? answer.fields[0]?.trimEnd() : ANY;
    }),
  };
}
