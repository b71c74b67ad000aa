// Carries out the effects that a program's parser declares.

import { pastLimit } from "../../base/limits.ts";
import {
  ANY,
  CREDENTIAL,
  DOWNLOADED,
  derivedFrom,
  isKnown,
  SECRET,
  SECRET_VARIABLE,
  showHoles,
} from "../../base/text/holes.ts";
import type { Verb } from "../../policy/verbs.ts";
import type { Access, Effect, FileAccess, Profile } from "../state/actions.ts";
import { access, contentOf, type Details, locate, makeFolders, remember } from "../state/files.ts";
import { checkEmptiedInput, checkMovedDeleted, checkReplaced } from "../state/overwrites.ts";
import type { CallSite } from "../state/scope.ts";
import { isList, noteUnknownChanges, report } from "../state/scope.ts";
import type { Flow, Outcome } from "../state/state.ts";
import { variableText } from "../state/variables.ts";
import { runCode } from "./code.ts";
import { noteUnread, runStored } from "./scripts.ts";
import { runInPackages, runTasks } from "./tasks.ts";
import { transfer } from "./transfers.ts";
import { runWrapped, setFromWord } from "./wrappers.ts";

/** What the effects of one call add up to. */
interface Tally {
  /** Whether the content of the files that it reads goes anywhere that is followed. */
  readonly needsContent: boolean;
  readonly inputs: string[];
  /** What the commands that it runs print. */
  readonly outputs: string[];
  readonly written: [FileAccess[], Effect][];
  /** Set if it runs a command in the current shell. */
  flow?: Flow;
}

type Handler = (site: CallSite, effect: Effect, tally: Tally) => void;

/** For verbs that the judge has applied already, or that count only once all others are known. */
const elsewhere: Handler = () => {};

const HANDLERS: Readonly<Record<Verb, Handler>> = {
  reads: read,
  lists: (site, effect) => reach(site, effect, "list"),
  writes: write,
  creates: (site, effect) => create(site, reach(site, effect, "create"), effect),
  deletes: (site, effect) => accessGlobbedFolders(site, effect, "delete"),
  "changes-mode": (site, effect) => accessGlobbedFolders(site, effect, "mode"),
  copies: transfer,
  moves: transfer,
  links: transfer,
  runs: runCommand,
  "runs-shell": runCommand,
  "runs-script": (site, effect, tally) => {
    if (effect.words.length > 0) collect(tally, runStored(site, effect));
  },
  "runs-file": (site, { words }) => {
    for (const { text } of words) noteUnread(site, text);
  },
  "runs-task": (site, effect, { outputs }) => outputs.push(runTasks(site, effect)),
  code: (site, effect, { inputs }) =>
    inputs.push(derivedFrom(site.scope.stdin, effect.words.length > 0 ? runCode(site, effect) : "")),
  "sets-env": ({ scope, state }, { words }) => {
    for (const word of words) setFromWord({ scope, state }, word);
  },
  tidy: ({ scope: { line } }, { options }) => {
    if (options.shelves) line.stagings++;
    if (options.shelves) line.mayHaveSaved = !!options.saves && !options.only;
  },
  traces: ({ scope }) => {
    scope.line.traced = true;
  },
  "changes-tree": ({ scope }) => scope.line.disk.changeTree(),
  "checks-out": checkOut,
  "makes-tags": ({ scope }, { words }) => {
    for (const { text } of words) scope.line.disk.tags.add(text);
  },
  "sets-git-config": ({ scope }, { words }) => {
    if (!scope.remote) for (const { text } of words) scope.line.disk.gitSettings.push(text);
  },
  chdir: elsewhere,
  fact: elsewhere,
  sends: elsewhere,
  downloads: elsewhere,
  prints: ({ scope }, { options }) => {
    scope.line.history.mayRepeatNames ||= !!options.repeats;
  },
  "checks-names": elsewhere,
  "prints-nothing": elsewhere,
  "prints-files": elsewhere,
  "prints-lines": elsewhere,
  "prints-old-version": recall,
  "prints-variables": elsewhere,
  "sets-branch": elsewhere,
};

export const declares = ({ effects }: Profile, verb: Verb): boolean => effects.some((effect) => effect.verb === verb);

/** Whether it puts what it reads into a file of another name, as an archiver or a compressor does. */
const packsFiles = ({ reads, effects }: Profile): boolean =>
  reads &&
  effects.some(({ verb, options }) => verb === "reads" && (options.recursive || options.packs)) &&
  effects.some(({ verb, words, options }) => verb === "writes" && words.length > 0 && !options.recursive);

/** Records the actions of each effect. Returns what the program prints, or the flow of what it ran in the current shell. */
export function applyEffects(site: CallSite, profile: Profile): Outcome {
  const { scope } = site;
  const sends = declares(profile, "sends");
  const tally: Tally = {
    needsContent: scope.capturing || sends || packsFiles(profile),
    inputs: [],
    outputs: [],
    written: [],
  };
  const over = scope.line.history.reads.length;
  for (const effect of profile.effects) HANDLERS[effect.verb](site, effect, tally);

  if (sends) checkSent(site, profile.effects, tally.inputs, [...argumentsOf(site), ...tally.outputs]);
  if ((!profile.reads && !declares(profile, "tidy")) || declares(profile, "runs-file")) noteUnknownChanges(scope.line);
  // A decoder hands on the secrets that it is given; a download does not.
  const downloads = declares(profile, "downloads");
  const taint = derivedFrom(downloads ? DOWNLOADED : "", ...(downloads && sends ? [] : [scope.stdin, ...tally.inputs]));
  for (const [files, { options }] of tally.written) {
    const content = options.content?.[0]?.text;
    if (options["at-start"])
      checkEmptiedInput(scope, files, [...(scope.feeding ?? []), ...scope.line.history.reads.slice(over)]);
    // Only a filter's output, or a download, is made of nothing but what the program takes in.
    if (content !== undefined || downloads || (profile.reads && !declares(profile, "code")))
      checkReplaced(
        scope,
        files.filter(({ recursive }) => !recursive),
        [content ?? taint],
        { since: over, mayEdit: content === undefined && !downloads && !options.output && !declares(profile, "reads") },
      );
    const built = taint === ANY ? builtAmong(site, files) : [];
    remember(scope, files, content ?? taint);
    for (const path of built) scope.line.history.built.add(path);
  }
  return tally.flow
    ? { kind: "flow", flow: tally.flow }
    : { kind: "output", text: outputOf(site, profile, tally, taint) };
}

/** Those of the files that a task's compiler writes, and that nothing else has written. */
function builtAmong({ call, scope }: CallSite, files: readonly FileAccess[]): string[] {
  const { disk, history, knowledge } = scope.line;
  if (!scope.tasks || !knowledge.isListed("compiler", call.name)) return [];
  return files.map(({ path }) => path).filter((path) => history.built.has(path) || !disk.wasWritten(path));
}

const argumentsOf = ({ call }: CallSite): string[] => call.words.map((word) => word.text);

/** `taint` is unknown text that is computed from all that the program takes in. */
function outputOf(site: CallSite, profile: Profile, { inputs, outputs }: Tally, taint: string): string {
  const printed = profile.effects.find(
    (effect) => effect.verb.startsWith("prints") && effect.verb !== "prints-old-version",
  );
  if (printed) {
    const own = print(site, printed, inputs) ?? taint;
    // What the commands that it runs print is mixed in.
    return printed.verb === "prints" && outputs.some(Boolean) ? derivedFrom(own, ...outputs) : own;
  }
  if (outputs.length === 1 && profile.reads) return outputs[0] as string;
  if (declares(profile, "downloads")) return taint;
  const output = derivedFrom(
    taint,
    ...outputs,
    ...argumentsOf(site).map((text) => text.replaceAll(SECRET_VARIABLE, "")),
  );
  return profile.reads ? output : afterUse(output);
}

function collect(tally: Tally, outcome: Outcome): void {
  if (outcome.kind === "output") tally.outputs.push(outcome.text);
  else tally.flow = outcome.flow;
}

function runCommand(site: CallSite, effect: Effect, tally: Tally): void {
  if (effect.options.packages) tally.outputs.push(runInPackages(site, effect));
  else if (effect.words.length > 0) collect(tally, runWrapped(site, effect));
}

const reach = ({ scope, cwd }: CallSite, effect: Effect, kind: Access): FileAccess[] =>
  effect.words.flatMap(({ text }) => access(scope, cwd, text, kind, detailsOf(effect)));

function read(site: CallSite, effect: Effect, { inputs, needsContent }: Tally): void {
  const { scope, cwd } = site;
  const details = detailsOf(effect);
  for (const { text } of effect.words) {
    const files = text === "-" ? undefined : access(scope, cwd, text, "read", details);
    if (!files) inputs.push(scope.stdin);
    else if (needsContent) inputs.push(files.length > 0 ? contentOf(scope, files) : streamOf(site, text));
  }
}

function recall({ scope, cwd }: CallSite, { words }: Effect): void {
  const { disk, history } = scope.line;
  for (const { text } of scope.remote ? [] : words) {
    for (const { path } of locate(disk, cwd, text, false)) history.recalled.add(path);
  }
}

function write(site: CallSite, effect: Effect, { written }: Tally): void {
  const words = effect.words.filter(({ text }) => text !== "-");
  written.push([reach(site, { ...effect, words }, "write"), effect]);
}

/** A program that does more than read is taken to use a secret, not to show it. */
export const afterUse = (output: string): string => output.replace(SECRET_VARIABLE, ANY).replace(CREDENTIAL, SECRET);

function detailsOf({ options }: Effect): Details {
  const texts = (name: string): string[] | undefined =>
    options[name]?.length ? options[name].map((word) => word.text) : undefined;
  return {
    recursive: !!options.recursive,
    append: !!options.append,
    replace: !!options.replace,
    visible: !!options.visible,
    tracked: !!options.tracked,
    contents: !!options.contents,
    unignored: !!options.unignored,
    only: texts("only"),
    except: texts("except"),
    patterns: texts("pattern"),
  };
}

function streamOf({ scope }: CallSite, text: string): string {
  if (scope.line.disk.isPipe(text)) return scope.line.disk.placeholder(text);
  return text === "/dev/null" ? "" : derivedFrom(scope.stdin);
}

function create({ scope }: CallSite, files: readonly FileAccess[], { options }: Effect): void {
  const { disk, knowledge } = scope.line;
  if (options.folder) makeFolders(scope, files);
  else for (const { path, remote } of files) if (!remote && !knowledge.world.type(path)) disk.write(path, "", false);
}

/** A new worktree is part of the project for the rest of the line, unless the line may have put something else there. */
function checkOut({ scope, cwd }: CallSite, { words, options }: Effect): void {
  const { disk, knowledge } = scope.line;
  const from = options.from?.[0]?.text ?? ANY;
  for (const { text } of words) {
    for (const { path } of locate(disk, cwd, text, scope.remote)) {
      if (scope.remote || !isKnown(path + from) || knowledge.world.type(path) || disk.wasWritten(path))
        report(
          scope,
          "unfollowed",
          `makes a worktree at ${showHoles(text)}, where may-i cannot tell what is there or will be`,
        );
      else {
        knowledge.addCheckout(path);
        disk.link(path, from, true);
      }
    }
  }
}

/** Deletes, or changes the mode. `rm -r FOLDER/*` is also judged as what it amounts to: emptying the folder. */
function accessGlobbedFolders(site: CallSite, effect: Effect, kind: Access): void {
  const { scope, cwd } = site;
  const { words, options } = effect;
  const files = reach(site, effect, kind);
  if (kind === "delete") checkMovedDeleted(scope, files);
  if (!options.recursive) return;
  for (const folder of new Set(words.map((word) => word.sweeps))) {
    if (folder) access(scope, cwd, `${folder}/`, kind, { recursive: true, contents: true, visible: true });
  }
}

function checkSent(
  { scope }: CallSite,
  effects: readonly Effect[],
  inputs: readonly string[],
  args: readonly string[],
): void {
  const bodies = effects.flatMap(({ verb, words }) => (verb === "sends" ? words.map((word) => word.text) : []));
  const holds = (hole: string, ...texts: string[]): boolean =>
    [scope.stdin, ...texts].some((text) => text.includes(hole));
  // A credential in a header may be meant for that server, so a person decides.
  if (holds(SECRET, ...inputs, ...args) || holds(CREDENTIAL, ...inputs, ...bodies)) {
    // A server on this machine is most often the project's own, but may be a tunnel.
    const isLocal = effects.every(({ verb, options }) => verb !== "sends" || options.local);
    if (isLocal) report(scope, "secret-variable-sent", "sends a secret to a server on this machine");
    else report(scope, "secret-sent", "sends a secret over the network");
  } else if (holds(SECRET_VARIABLE, ...bodies) || holds(CREDENTIAL, ...args)) {
    report(scope, "secret-variable-sent", "sends a secret variable over the network");
  } else if (scope.line.readUnsearched) {
    report(scope, "limit", `may send a secret from a folder that is ${pastLimit("folder search")}`);
  }
}

function print(site: CallSite, { verb, words }: Effect, inputs: readonly string[]): string | undefined {
  const { scope, state } = site;
  if (verb === "prints-nothing") return "";
  if (verb === "prints-files") return inputs.length > 0 ? inputs.join("") : scope.stdin;
  if (verb === "prints-lines") {
    return inputs.every((input) => input === scope.stdin) && isList(scope.stdin) ? scope.stdin : undefined;
  }
  const texts = words.map(({ text }) => (verb === "prints" ? text : derivedFrom(variableText({ scope, state }, text))));
  return texts.map((text) => `${text}\n`).join("");
}
