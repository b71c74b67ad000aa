// Finds and converts the files of other tools, and tells which of their rules are not imported yet.

import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { attempt } from "../../base/memo.ts";
import { expandHome } from "../../base/paths.ts";
import { oneLine } from "../../base/text/printable.ts";
import { fromClaudeCode } from "../../policy/import/claude-code.ts";
import { fromCodex } from "../../policy/import/codex.ts";
import { fromDippy } from "../../policy/import/dippy.ts";
import { parseJson } from "../../policy/import/json.ts";
import { holdBack, ImportError, type ImportOutcome, type ImportScope } from "../../policy/import/outcome.ts";
import { fromRulebooks, fromSafetyNet, replacedIn } from "../../policy/import/safety-net.ts";
import { fromSafetyNetPolicy } from "../../policy/import/safety-net-policy.ts";
import { readNodes } from "../../policy/syntax/read.ts";
import { homeOf } from "../../system/io/locations.ts";
import { readText } from "../../system/io/text-files.ts";
import { type CliContext, UsageError } from "../common/subcommand.ts";
import { projectDefaults, userConfig } from "./policy-files.ts";

export const IMPORTED_FOLDER = "imported";

interface RuleSource {
  readonly from: string;
  /** Of the file that it becomes. Each source has its own, so importing in one project leaves the others' alone. */
  readonly name: string;
  /** Claude Code goes on applying it, imported or not. */
  readonly isHosts?: true;
  convert(text: string): ImportOutcome[];
}

export interface Imported {
  readonly from: string;
  readonly to: string;
  readonly outcomes: readonly ImportOutcome[];
}

const isFile = (path: string): boolean => !!attempt(() => statSync(path).isFile());

const targetOf = (name: string, context: CliContext): string =>
  join(dirname(userConfig(context)), IMPORTED_FOLDER, `${name}.lisp`);

const fileName = (text: string): string => text.replace(/^\.|[^\w.-]/g, "_").slice(0, 60);

const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 8);

function claudeSource(from: string, name: string, base: string, scope: ImportScope): RuleSource {
  return { from, name, isHosts: true, convert: (text) => fromClaudeCode(parseJson(text), { ...scope, base }) };
}

function safetyNetSources(folder: string, { project }: ImportScope): RuleSource[] {
  function rulebook(name: string): unknown {
    const { exists, text } = readText(join(folder, "rules", name, "rulebook.json"));
    try {
      return exists ? parseJson(text) : undefined;
    } catch (error) {
      throw new ImportError(`${name}/rulebook.json: ${(error as Error).message}`);
    }
  }
  return [
    {
      from: join(folder, "rules/rule.json"),
      name: "cc-safety-net-rulebooks",
      convert: (text) => fromRulebooks(parseJson(text), rulebook, project),
    },
    {
      from: join(folder, "policy.json"),
      name: "cc-safety-net-policy",
      convert: (text) => fromSafetyNetPolicy(parseJson(text), project),
    },
  ];
}

function codexSources(folder: string, scope: ImportScope): RuleSource[] {
  const names = attempt(() => readdirSync(join(folder, "rules"))) ?? [];
  return names
    .filter((name) => name.endsWith(".rules"))
    .sort()
    .map((name) => ({
      from: join(folder, "rules", name),
      name: `codex-${fileName(name) === name ? name : digestOf(name)}`,
      convert: (text) => fromCodex(text, scope),
    }));
}

function userSources(scope: ImportScope, inProject: readonly string[], root: string | undefined, context: CliContext) {
  const { home } = scope;
  const place = (variable: string, usual?: string): string | undefined => {
    const given = context.env[variable];
    return given ? resolve(context.cwd, expandHome(given, home)) : home && usual && join(home, usual);
  };
  const claude = place("CLAUDE_CONFIG_DIR", ".claude");
  const safetyNet = place("CC_SAFETY_NET_HOME", ".cc-safety-net");
  const codex = place("CODEX_HOME", ".codex");
  const dippy = { dippy: home && join(home, ".dippy/config"), "dippy-env": place("DIPPY_CONFIG") };
  function inline(text: string): ImportOutcome[] {
    const replaced = replacedIn(readNodes(readText(targetOf("cc-safety-net", context))));
    if (root) replaced.set(root, [...inProject]);
    return fromSafetyNet(parseJson(text), replaced);
  }
  const sources: RuleSource[] = [];
  if (claude) sources.push(claudeSource(join(claude, "settings.json"), "claude-code", claude, scope));
  if (safetyNet) {
    sources.push(...safetyNetSources(safetyNet, scope));
    sources.push({ from: join(safetyNet, "config.json"), name: "cc-safety-net", convert: inline });
  }
  for (const [name, from] of Object.entries(dippy))
    if (from) sources.push({ from, name, convert: (text) => fromDippy(text, scope) });
  return [...sources, ...(codex ? codexSources(codex, scope) : [])];
}

function projectSources(project: string, scope: ImportScope): RuleSource[] {
  const sources: RuleSource[] = [
    claudeSource(join(project, ".claude/settings.json"), "claude-code", project, scope),
    claudeSource(join(project, ".claude/settings.local.json"), "claude-code-local", project, scope),
    ...safetyNetSources(join(project, ".cc-safety-net"), scope),
    {
      from: join(project, ".safety-net.json"),
      name: "cc-safety-net",
      convert: (text) => fromSafetyNet(parseJson(text), project),
    },
    { from: join(project, ".dippy"), name: "dippy", convert: (text) => fromDippy(text, scope) },
    ...codexSources(join(project, ".codex"), scope),
  ];
  const prefix = `${fileName(basename(project))}-${digestOf(project)}`;
  return sources.map((source) => ({ ...source, name: `${prefix}.${source.name}` }));
}

/** Returns the lower-case names of the project's inline cc-safety-net rules, which replace the user's. */
function inlineNames(project: string): string[] {
  const outcomes = attempt(() => fromSafetyNet(parseJson(readText(join(project, ".safety-net.json")).text), project));
  return (outcomes ?? []).filter(({ form }) => form).map(({ entry }) => entry.toLowerCase());
}

/** Returns the files that exist, the user's first. */
function sourcesFor(context: CliContext): RuleSource[] {
  const { project, ...builtIn } = projectDefaults(context);
  const scope = { ...builtIn, home: homeOf(context.env) };
  const user = userSources(scope, project ? inlineNames(project) : [], project, context);
  const own = project ? projectSources(project, { ...scope, project }) : [];
  return [...user, ...own].filter(({ from }) => isFile(from));
}

function converted(sources: readonly RuleSource[], context: CliContext): Imported[] {
  const found = sources.map(({ from, name, convert }) => {
    try {
      return { from, to: targetOf(name, context), outcomes: convert(readText(from).text) };
    } catch (error) {
      // Importing the other files would bring their approvals without this one's limits.
      throw new UsageError(oneLine(`nothing was imported, because of ${from}: ${(error as Error).message}`, 1000));
    }
  });
  const all = found.flatMap(({ outcomes }) => outcomes);
  return found.map((each) => ({ ...each, outcomes: holdBack(each.outcomes, all) }));
}

/** Returns what becomes of every source. Throws a UsageError if one cannot be read. */
export const importsFor = (context: CliContext): Imported[] => converted(sourcesFor(context), context);

const withoutSpaces = (text: string): string => text.replace(/\s+/g, "");

/** Rules from before `(confined)` and `:stored` reach further than their entries. */
const isOutdated = (imported: string): boolean => /^\(rule /m.test(imported) && !/\(confined\)|:stored/.test(imported);

/** Returns the files that `import` has new rules from, or cannot read. Claude Code applies its own, so they do not count. */
export function waitingImports(context: CliContext): string[] {
  const sources = attempt(() => sourcesFor(context)) ?? [];
  const textOf = (file: string): string => attempt(() => readText(file).text) ?? "";
  const outdated = sources.filter(({ name }) => isOutdated(textOf(targetOf(name, context)))).map(({ from }) => from);
  const others = sources.filter(({ isHosts }) => !isHosts);
  if (others.length === 0) return outdated;
  // An entry in any file may keep another's approvals from being imported.
  const imports = attempt(() => converted(sources, context));
  const hasNewRules = ({ to, outcomes }: Imported): boolean => {
    const written = new Set(attempt(() => rulesIn(textOf(to))));
    return outcomes.some(({ form }) => form && !written.has(withoutSpaces(form)));
  };
  const isWaiting = (source: RuleSource): boolean => {
    const own = imports?.[sources.indexOf(source)] ?? attempt(() => converted([source], context)[0]);
    return !own || hasNewRules(own);
  };
  return [...new Set([...outdated, ...others.filter(isWaiting).map(({ from }) => from)])];
}

const rulesIn = (text: string): string[] =>
  readNodes({ file: "", text }).map(({ start, end }) => withoutSpaces(text.slice(start, end)));
