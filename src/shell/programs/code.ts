// Code in another language, as far as its reader can tell what it does.

import { baseName, below, parentOf } from "../../base/paths.ts";
import { ANY, DOWNLOADED, derivedFrom, isInert, isKnown } from "../../base/text/holes.ts";
import { oneLine } from "../../base/text/printable.ts";
import type { CodeSummary } from "../../readers/types.ts";
import type { Effect } from "../state/actions.ts";
import { access, contentOf, locate, makeFolders, remember } from "../state/files.ts";
import { checkReplaced } from "../state/overwrites.ts";
import type { CallSite } from "../state/scope.ts";
import { derivedFromAll, noteUnknownChanges, report, reportShown } from "../state/scope.ts";
import { variableText } from "../state/variables.ts";
import { readCode } from "./scripts.ts";
import { enter, inNewShell } from "./wrappers.ts";

const MAX_NAMED = 60;

/** In place of `a.json`, a module loader also takes `a.json.js`, `a.json/index.js`, or the script that a link leads to. */
function loadsData({ scope, cwd }: CallSite, name: string): boolean {
  const { disk } = scope.line;
  return locate(disk, cwd, name, scope.remote).every(({ path, remote, recursive }) => {
    if (remote || recursive) return true;
    const own = baseName(path);
    const rivals = disk
      .list(parentOf(path))
      .filter((entry) =>
        entry.name === own ? entry.type !== "file" : /^\.(?:[cm]?[jt]sx?|node)$/.test(entry.name.replace(own, "")),
      );
    return own.endsWith(name.slice(name.lastIndexOf("."))) && rivals.length === 0 && !disk.inTree(path);
  });
}

/** Whether the code might write a module and then load it. */
function writesOwnModule({ scope, cwd }: CallSite, language: string, name: string): boolean {
  const { disk, knowledge } = scope.line;
  return locate(disk, cwd, name, scope.remote).some(({ path }) =>
    disk.resolve(cwd).some((folder) => knowledge.mayLoad(language, path, below(folder, path))),
  );
}

const isProved = (site: CallSite, language: string, { harmless, loads = [], writes = [] }: CodeSummary): boolean =>
  harmless &&
  loads.every((name) => loadsData(site, name)) &&
  !writes.some((name) => writesOwnModule(site, language, name));

/** Records what harmless code does as the call's own actions. Returns the content of the files that it reads. */
function followProved({ scope, cwd }: CallSite, summary: CodeSummary): string {
  const { reads = [], writes = [], creates = [], lists = [], empties = [] } = summary;
  const content = reads.map((path) => contentOf(scope, access(scope, cwd, path, "read"))).join("");
  for (const path of lists) access(scope, cwd, path, "list", { recursive: true });
  for (const path of creates) makeFolders(scope, access(scope, cwd, path, "create"));
  for (const path of writes) {
    const files = access(scope, cwd, path, "write");
    if (empties.includes(path)) checkReplaced(scope, files, [""]);
    remember(scope, files, derivedFrom(scope.stdin, content));
  }
  if (summary.emptiesInput) report(scope, "empties-input", "opens a file for writing before it has read it");
  return content;
}

/** Why the code is not approved, by the weightiest thing that it was seen to do. */
function causeOf(language: string, text: string, summary: CodeSummary): string {
  const { runs = [], deletes = [], writes = [], unknownImport } = summary;
  const [command, deleted, written] = [runs[0], deletes[0]?.path, writes[0]];
  const named = (name: string, otherwise: string): string => (isKnown(name) ? oneLine(name, MAX_NAMED) : otherwise);
  if (language === "graphql" && /\bmutation\b/.test(text))
    return "sends a GraphQL mutation, which changes data on the server";
  const code = `runs ${language === "node" ? "JavaScript" : language} code that`;
  if (command !== undefined) return `${code} starts ${named(command, "another program")}`;
  if (deleted !== undefined) return `${code} deletes ${named(deleted, "files")}`;
  if (written !== undefined) return `${code} writes ${named(written, "files that it chooses")}, and may do more`;
  if (unknownImport)
    return `${code} imports ${named(unknownImport, "a module")}, and may-i cannot check what that does`;
  return `${code} uses more of the language than may-i can check, so it could do anything`;
}

/** Shows the guards what other code was seen to do. Returns what it may print. */
function followSeen(site: CallSite, effect: Effect, text: string, summary: CodeSummary): string {
  const { scope, cwd } = site;
  const language = effect.kind ?? "";
  let content = "";
  noteUnknownChanges(scope.line);
  if (scope.capturing) scope.line.history.fallible.push(site.call.name);
  report(scope, "unread", causeOf(language, text, summary), undefined, { kind: "inline", language, text });
  const printed = (summary.printsVariables ?? []).map((name) => ({ text: variableText(site, name) ?? "" }));
  if (!scope.capturing) reportShown(scope, printed);
  else if (printed.length > 0) content += derivedFromAll(printed);
  const inner = enter(site, effect, { language });
  const within = { ...inner.scope, capturing: true };
  for (const path of summary.reads ?? []) content += contentOf(within, access(within, cwd, path, "read"));
  for (const path of summary.writes ?? []) remember(within, access(within, cwd, path, "write"), ANY);
  for (const { path, recursive } of summary.deletes ?? []) access(within, cwd, path, "delete", { recursive });
  for (const command of summary.runs ?? []) inNewShell(within, inner.state, [], command, "the command");
  return content;
}

/** Follows `code`. Returns the content of the files that it reads. */
export function runCode(site: CallSite, effect: Effect): string {
  const { scope, cwd } = site;
  const { disk, knowledge, budget } = scope.line;
  const language = effect.kind ?? "";
  const texts = effect.options.file
    ? effect.words.flatMap(({ text }) => readCode(scope, cwd, text).map((stored) => stored.text))
    : [disk.fill(effect.words.map((word) => word.text).join("\n"))];
  if (effect.options.file) for (const { text } of effect.words) if (text !== "-") access(scope, cwd, text, "read");
  let content = "";

  for (const text of texts) {
    budget.spend(1 + (text.length >> 4));
    const summary: CodeSummary = knowledge.readers[language]?.(text) ?? { harmless: false };
    // Downloaded data inside a query is not a program.
    if (summary.runsDownloaded || (text.includes(DOWNLOADED) && !effect.options.query)) {
      report(scope, "downloaded-code", "runs downloaded or decoded text as code");
    }
    if (effect.options["must-print"] && summary.printsNothing)
      report(scope, "empties-input", `this ${language} code prints nothing, and its output replaces the files`);
    if (summary.wipes) report(scope, "wipe", summary.wipes);
    content +=
      isInert(text) && isProved(site, language, summary)
        ? followProved(site, summary)
        : followSeen(site, effect, text, summary);
  }
  return content;
}
