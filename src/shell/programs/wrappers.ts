// The commands that wrappers run.

import { absolute, clean, join, upwards } from "../../base/paths.ts";
import { ANY, derivedFrom, isKnown, isListed } from "../../base/text/holes.ts";
import { quote } from "../../base/text/quote.ts";
import { isolated } from "../expand/subshell.ts";
import type { Effect, Run, Where, Word } from "../state/actions.ts";
import { PersistentMap } from "../state/persistent-map.ts";
import { type CallSite, type Cursor, report, type Scope, scopeWith, shared } from "../state/scope.ts";
import { type Outcome, type State, startState, withVariable } from "../state/state.ts";
import { assignText, SOME_SHELL } from "../state/variables.ts";

const WHERES: readonly Where[] = ["remote", "container", "elevated"];

/** Where a program starts that is told to work in this folder. */
export const folderAt = (cwd: string, folder: string): string =>
  isKnown(folder) ? clean(absolute(cwd, folder)) : `/${ANY}`;

function errexitOf({ call }: CallSite, options: Effect["options"]): Scope["errexit"] {
  if (options.errexit) return "given";
  return call.identity === "script" ? "first-line" : undefined;
}

/** Opens a run under the call, and gives the scope and state in which its program starts. */
export function enter(site: CallSite, { options }: Effect, details: Partial<Run>): Cursor {
  const where = WHERES.find((name) => options[name]);
  const run: Run = { actions: [], where, ...details };
  site.call.runs.push(run);
  const away = where === "remote" || where === "container";
  const { scope: outer } = site;
  const scope: Scope = scopeWith(outer, {
    actions: run.actions,
    remote: outer.remote || away,
    wrappers: outer.wrappers + 1,
    errexit: errexitOf(site, options),
  });
  let state = away ? startState(where === "remote" ? "/~" : "/~/workdir") : site.state;
  if (!away && site.cwd !== state.cwd) state = { ...state, cwd: site.cwd };
  for (const { text } of options.in ?? []) {
    state = { ...state, cwd: folderAt(state.cwd, text) };
  }
  if (options["clean-env"]) state = { ...state, variables: new PersistentMap(), bare: true };
  for (const { text } of options.unset ?? []) state = withVariable(state, text, { items: [], exported: true });
  const cursor = { scope, state };
  for (const word of options.env ?? []) setFromWord(cursor, word);
  return cursor;
}

/** Sets a variable for a program from `NAME=value`. */
export function setFromWord(cursor: Cursor, { text }: Word): void {
  const equals = text.indexOf("=");
  assignText(cursor, equals < 0 ? text : text.slice(0, equals), equals < 0 ? ANY : text.slice(equals + 1), "prefix");
}

/** What a new shell inherits. */
function newShell(state: State, args: readonly Word[]): State {
  const variables = [...state.variables].filter(([name, { exported }]) => exported && name !== "IFS" && name !== "PWD");
  return {
    ...startState(state.cwd, args),
    variables: new PersistentMap(new Map(variables)),
    bare: state.bare,
    failure: state.failure,
    absent: state.absent,
    unfilled: state.unfilled,
    branch: state.branch,
  };
}

/** Runs the text in a shell of its own. Returns what it prints. */
export function inNewShell(
  scope: Scope,
  state: State,
  args: readonly Word[],
  text: string,
  file?: string,
  bashSource?: string,
): string {
  const errexit =
    scope.errexit === "given" || (scope.errexit === "first-line" && /^#!\S+ -[a-z]*e[a-z]*[ \t]*\n/.test(text));
  const start = { ...newShell(state, args), options: errexit ? "e" : "" };
  return isolated(scopeWith(scope, { tested: false, calling: [], bashSource }), start, (inner, from) =>
    inner.line.interpreter.runText(inner, from, text, file),
  );
}

/** Follows `runs` or `runs-shell`, in the current shell if the effect and the call allow that. */
export function runWrapped(site: CallSite, effect: Effect): Outcome {
  const { verb, words, options } = effect;
  if (!options["same-shell"] || !site.inShell) return { kind: "output", text: runInner(site, effect) };
  const { scope, state } = enter(site, effect, { from: words[0]?.at });
  const { interpreter } = scope.line;
  const flow =
    verb === "runs-shell"
      ? interpreter.runText(scope, state, asCode(words))
      : interpreter.callProgram(scope, state, words, true);
  return { kind: "flow", flow };
}

const asCode = (words: readonly Word[]): string =>
  words.map(({ text, many }) => (many ? derivedFrom(text) : text)).join(" ");

/** Follows `runs` or `runs-shell` in a process of its own. Returns the output. */
export function runInner(site: CallSite, effect: Effect): string {
  const { verb, words, options } = effect;
  const { scope: entered, state } = enter(site, effect, { from: words[0]?.at });
  const scope = options.with ? { ...entered, stdin: shared(entered.stdin), repeats: true } : entered;
  if (options.installed && words[0] && !isInstalled(site, words[0].text)) {
    report(
      site.scope,
      "not-installed",
      `${words[0].text} is not installed in the project, so it would be downloaded and run`,
    );
  }
  const outputs = fillIn(effect).map((command) =>
    verb === "runs-shell"
      ? inNewShell(scope, state, options.args?.length ? options.args : [SOME_SHELL], asCode(command))
      : isolated(scope, state, (inner, start) => inner.line.interpreter.callProgram(inner, start, command, false)),
  );
  if (!options.with) return outputs[0] ?? "";
  return outputs.every((output) => output === "" || isLinesOfListing(output))
    ? outputs.join("")
    : derivedFrom(...outputs);
}

const isLinesOfListing = (output: string): boolean =>
  output.endsWith("\n") && output.slice(0, -1).split("\n").every(isListed);

/** The command with its input put in: in place of the marker, or else at the end. */
function fillIn({ verb, words, options }: Effect): (readonly Word[])[] {
  if (!options.with) return [words];
  const inputs = options.with.map((word) =>
    verb === "runs-shell" && isKnown(word.text) ? { text: quote(word.text) } : word,
  );
  const markers = (options.at ?? []).map((word) => word.text).filter(Boolean);
  const isMarked = (word: Word): boolean => markers.some((marker) => word.text.includes(marker));
  if (!markers.every(isKnown)) return [words.map((word, index) => (index === 0 ? word : { text: ANY }))];
  if (!words.some(isMarked)) return [markers.length > 0 && !options["or-append"] ? words : [...words, ...inputs]];
  return inputs.map(({ text: input, many }) =>
    words.map((word): Word => {
      if (!isMarked(word)) return word;
      // Markers after the first stand for parts of the input, such as its folder.
      const text = markers.reduce((all, marker, index) => all.split(marker).join(index > 0 ? ANY : input), word.text);
      return many && word.text === markers[0] && options.several ? { text, many } : { text };
    }),
  );
}

export function isInstalled({ scope, cwd }: CallSite, name: string): boolean {
  if (scope.remote || !isKnown(cwd) || !/^[\w.-]+$/.test(name)) return false;
  const { disk, knowledge } = scope.line;
  const isThere = (path: string): boolean => knowledge.world.type(path) !== undefined && !disk.wasWritten(path);
  return upwards(cwd).some((folder) => knowledge.installFolders.some((bin) => isThere(join(folder, `${bin}/${name}`))));
}
