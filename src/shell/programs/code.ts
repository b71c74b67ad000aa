// Code in another language, as far as its reader can tell what it does.

import { baseName, parentOf } from "../../base/paths.ts";
import { ANY, DOWNLOADED, isInert } from "../../base/text/holes.ts";
import type { Effect } from "../state/actions.ts";
import { access, contentOf, locate, remember } from "../state/files.ts";
import type { CallSite } from "../state/scope.ts";
import { derivedFromAll, report, reportShown } from "../state/scope.ts";
import { variableText } from "../state/variables.ts";
import { readCode } from "./scripts.ts";
import { enter, inNewShell } from "./wrappers.ts";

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
    const summary = knowledge.readers[language]?.(text) ?? { harmless: false };
    // Downloaded data inside a query is not a program.
    if (summary.runsDownloaded || (text.includes(DOWNLOADED) && !effect.options.query)) {
      report(scope, "downloaded-code", "runs downloaded or decoded text as code");
    }
    if (effect.options["must-print"] && "printsNothing" in summary)
      report(scope, "empties-input", `this ${language} code prints nothing, and its output replaces the files`);
    if (summary.wipes) report(scope, "wipe", summary.wipes);
    if (summary.harmless && isInert(text) && (summary.loads ?? []).every((name) => loadsData(site, name))) {
      for (const path of summary.reads ?? []) content += contentOf(scope, access(scope, cwd, path, "read"));
      continue;
    }
    scope.line.mayHaveEdited = true;
    report(scope, "unread", `this ${language} code may do more than read and print`, undefined, {
      kind: "inline",
      language,
      text,
    });
    const printed = (summary.printsVariables ?? []).map((name) => ({ text: variableText(site, name) ?? "" }));
    if (!scope.capturing) reportShown(scope, printed);
    else if (printed.length > 0) content += derivedFromAll(printed);
    const inner = enter(site, effect, { language });
    const within = { ...inner.scope, capturing: true };
    for (const path of summary.reads ?? []) content += contentOf(within, access(within, cwd, path, "read"));
    for (const path of summary.writes ?? []) remember(within, access(within, cwd, path, "write"), ANY);
    for (const { path, recursive } of summary.deletes ?? []) access(within, cwd, path, "delete", { recursive });
    for (const command of summary.runs ?? []) inNewShell(within, inner.state, [], command, "the command");
  }
  return content;
}
