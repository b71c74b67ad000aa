// Reports what PowerShell code is seen to do. None of it counts as harmless.
//
// commands.ts flattens the text into a list of commands, each with the one that is piped into it. Known cmdlets and
// their aliases become reads, writes and deletes. Any other program is handed back as a Bash line, for its own parser.
// Control flow is ignored, and anything may be missed, so the result can only make a verdict stricter.
//
// Example: `gci src -Recurse | Remove-Item; git status` deletes all in `src`, and runs `git status`.

import { ANY, isKnown } from "../../base/text/holes.ts";
import { quoteIfNeeded } from "../../base/text/quote.ts";
import { innerLine, scanCmd } from "../cmd.ts";
import { readSql } from "../queries/sql.ts";
import { CodeFindings, oneOf } from "../tokens.ts";
import type { CodeSummary } from "../types.ts";
import { commandsOf, type PowerShellCommand, type PowerShellWord } from "./commands.ts";
import { printedBy } from "./environment.ts";

const MAX_DEPTH = 3;
const removes = oneOf("remove-item ri rm rmdir rd del erase");
const lists = oneOf("get-childitem gci ls dir get-item gi");
const writes = oneOf("set-content add-content ac clear-content clc out-file tee-object tee export-csv");
const reads = oneOf("get-content gc cat type import-csv");
const copies = oneOf("copy-item cpi copy cp");
const moves = oneOf("move-item mi move mv");
const wipes = oneOf("format-volume clear-disk remove-partition initialize-disk format format.com");
const filters = oneOf("where-object where ? select-object select sort-object sort");
const isOwnWord = oneOf(`if elseif else foreach for while do until switch try catch finally function filter param return
  throw exit break continue begin process end echo write cd sl pwd gl cls clear % measure group ft fl fw sls gm gcm gps
  ps gsv sleep ni md mkdir pushd popd iwr irm`);
const takesValue = /^-(?:fi|inc|ex|cr|st|erroraction|ea|enc|val|dep|tot|tail|del|wid|inp)/i;
const FETCHES =
  /^(?:iwr|irm|invoke-webrequest|invoke-restmethod|curl|wget)(?:\.exe)?$|(?:\.download(?:string|data)|::frombase64string)/i;

/** Parameters may be shortened to any unambiguous start. */
const abbreviates = ({ text, bare }: PowerShellWord, name: string): boolean => {
  const [flag = "", value] = text.toLowerCase().split(":");
  return bare && flag.length > 1 && name.startsWith(flag) && value !== "$false";
};
const recurses = (args: readonly PowerShellWord[]): boolean =>
  args.some((word) => abbreviates(word, "-recurse") || (word.bare && /^-(?:rf|fr)$/i.test(word.text)));

function operandsOf(args: readonly PowerShellWord[]): string[] {
  const operands: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const { text = "", bare } = args[at] ?? {};
    if (!bare || text[0] !== "-") operands.push(text);
    else if (/^-(?:p|l)\w*:./i.test(text)) operands.push(text.slice(text.indexOf(":") + 1));
    else if (takesValue.test(text) && !text.includes(":")) at++;
  }
  return operands;
}

const nameOf = (word: PowerShellWord | undefined): string =>
  (word?.text ?? "").toLowerCase().replace(/^.*[\\/]|\.exe$/gs, "");

type Delete = CodeFindings["deletes"][number];

/** What deleting each item of a command's output would delete. Undefined unless the command lists files. */
function listedBy(command: PowerShellCommand | undefined): Delete[] | undefined {
  let source = command;
  while (source && filters(nameOf(source.words[0]))) source = source.input;
  const [head, ...args] = source?.words ?? [];
  const name = nameOf(head);
  if (!lists(name)) return undefined;
  const folders = operandsOf(args);
  const recursive = recurses(args);
  if (name === "get-item" || name === "gi") return folders.map((path) => ({ path, recursive }));
  const isNarrowed = source !== command || args.some(({ text }) => /^-(?:fi|inc)/i.test(text));
  return [{ path: `${folders[0] ?? "."}/${isNarrowed ? ANY : "*"}`, recursive }];
}

/** What a call of Remove-Item deletes. */
function removedBy(args: readonly PowerShellWord[], input: PowerShellCommand | undefined): Delete[] {
  if (args.some((word) => word.text.length > 2 && abbreviates(word, "-whatif"))) return [];
  const recursive = recurses(args);
  const named = operandsOf(args);
  if (named.length > 0) return named.map((path) => ({ path, recursive }));
  const listed = listedBy(input);
  if (listed) return listed.map((item) => ({ ...item, recursive: recursive || item.recursive }));
  const [source, ...rest] = input?.words ?? [];
  const paths = source && !source.bare ? [source.text, ...operandsOf(rest)] : [ANY];
  return paths.map((path) => ({ path, recursive }));
}

/** A file that is deleted through a variable, as in a loop, may be any that the code lists. */
function deletedInLoops(commands: readonly PowerShellCommand[], deletes: readonly Delete[]): Delete[] {
  const callsDelete = commands.some(({ words }) =>
    words.some(({ text }) => !isKnown(text.slice(0, 1)) && /\.delete\b/i.test(text)),
  );
  if (!callsDelete && deletes.every(({ path }) => isKnown(path.slice(0, 1)))) return [];
  return commands.filter(({ words }) => lists(nameOf(words[0]))).flatMap((command) => listedBy(command) ?? []);
}

/** What `-EncodedCommand` holds: UTF-16 in base 64. */
function decoded(text: string): string {
  try {
    return atob(text).replace(/([\s\S])([\s\S])/g, (_, low: string, high: string) =>
      String.fromCharCode(low.charCodeAt(0) + 256 * high.charCodeAt(0)),
    );
  } catch {
    return "";
  }
}

function startShell(args: readonly PowerShellWord[], found: CodeFindings, depth: number): void {
  const encoded = args.findIndex((word) => abbreviates(word, "-encodedcommand") || /^-ec$/i.test(word.text));
  const command = args.findIndex((word) => abbreviates(word, "-command"));
  found.runsDownloaded ||= encoded >= 0;
  if (encoded >= 0) scan(decoded(args[encoded + 1]?.text ?? ""), found, depth + 1);
  else
    scan(
      args
        .slice(command + 1)
        .map(({ text }) => text)
        .join(" "),
      found,
      depth + 1,
    );
}

/** The text that a command prints, if it is just one string. */
function pipedText(command: PowerShellCommand | undefined): string {
  const [word, ...others] = command?.words ?? [];
  return word && !word.bare && others.length === 0 ? word.text : ANY;
}

/** The words without their redirections, whose targets are recorded as written. */
const withoutRedirects = (words: readonly PowerShellWord[], found: CodeFindings): PowerShellWord[] =>
  words.filter((word, at) => {
    if (words[at - 1]?.text !== ">") return word.text !== ">";
    if (word.text !== "$null") found.writes.push(word.text);
    return false;
  });

/** The Bash line for what Start-Process starts. One argument may hold several of the program's words. */
const startedLine = (args: readonly PowerShellWord[]): string =>
  operandsOf(args)
    .flatMap((text, at) => (at > 0 ? text.split(" ") : [text]))
    .map(quoteIfNeeded)
    .join(" ");

function scan(code: string, found: CodeFindings, depth: number): void {
  if (depth > MAX_DEPTH) return;
  let fetches = false;
  let evaluatesUnknown = false;
  // Variables can make the inner texts longer than the outer one.
  let room = code.length + 1000;
  const commands = commandsOf(code);
  for (const command of commands) {
    const { words: all, input } = command;
    if (command.isShown) for (const name of printedBy(command)) found.printsVariables.push(name);
    const words = withoutRedirects(all, found);
    const isCalled = words[0]?.bare === true && /^[&.]$/.test(words[0].text);
    const [head, ...args] = isCalled ? words.slice(1) : words;
    fetches ||= words.some(({ text }, at) => (at === 0 || /[.:]/.test(text)) && FETCHES.test(text));
    if (!head) continue;
    const name = nameOf(head);
    const texts = args.map(({ text }) => text);
    const [first = ANY, second = "."] = operandsOf(args);

    const method = /^\[(?:system\.)?io\.(directory|file)\]::delete(.*)/is.exec(head.text);
    if (method) found.deletes.push({ path: method[2] || ANY, recursive: method[1]?.toLowerCase() === "directory" });
    evaluatesUnknown ||= /^\[scriptblock\]::create/i.test(head.text);
    if (!head.bare && !isCalled) continue;
    room -= texts.reduce((sum, text) => sum + text.length, 0);

    if (removes(name)) for (const item of removedBy(args, input)) found.deletes.push(item);
    else if (/^(?:clear-content|clc)$/.test(name) && input)
      for (const item of listedBy(input) ?? []) found.deletes.push(item);
    else if (writes(name)) found.writes.push(first);
    else if (reads(name)) found.reads.push(first);
    else if (copies(name) || moves(name)) {
      (copies(name) ? found.reads : found.writes).push(first);
      found.writes.push(second);
    } else if (wipes(name)) found.wipes ??= [head.text, ...texts].join(" ").slice(0, 60);
    else if (name === "iex" || name === "invoke-expression") {
      const text = args.length > 0 ? first : pipedText(input);
      evaluatesUnknown ||= !isKnown(text);
      if (room >= 0) scan(text, found, depth + 1);
    } else if (name === "invoke-sqlcmd") for (const text of texts) found.wipes ??= readSql(text).wipes;
    else if (name === "cmd" && room >= 0) scanCmd(innerLine(texts), found);
    else if ((name === "powershell" || name === "pwsh") && room >= 0) startShell(args, found, depth);
    else if (name === "start-process" || name === "saps" || name === "start") found.runs.push(startedLine(args));
    else if (isCalled || isNative(name, head.text)) found.runs.push([head.text, ...texts].map(quoteIfNeeded).join(" "));
  }
  for (const item of deletedInLoops(commands, found.deletes)) found.deletes.push(item);
  found.runsDownloaded ||= fetches && evaluatesUnknown;
}

const CMDLET =
  /^(?:get|set|new|add|remove|clear|test|write|read|out|select|where|foreach|sort|group|measure|format|convert\w*|import|export|invoke|start|stop|restart|join|split|resolve|push|pop|rename|compare|expand|compress|wait)-\w+$/;

const isNative = (name: string, written: string): boolean =>
  /^(?:[a-z]|7z|\.+[\\/]|[/~])/i.test(written) &&
  !CMDLET.test(name) &&
  !isOwnWord(name) &&
  !lists(name) &&
  !filters(name);

/** Returns what the code is seen to do. */
export function readPowershell(code: string): CodeSummary {
  const found = new CodeFindings();
  scan(code, found, 0);
  return found.summary(false);
}

/** Reads the value of `-EncodedCommand`. */
export const readEncodedPowershell = (text: string): CodeSummary => ({
  ...readPowershell(decoded(text)),
  runsDownloaded: true,
});
