// One run of a program: who it is, and then what the shell itself or the program's parser says that it does.
// This folder names no program. The policy describes each in a few verbs (reads, moves, runs…), and effects.ts
// has a handler for each verb.
//
// Invariant: every run is recorded as a call before anything is known of it, and what it does or starts is
// recorded beneath that call. A program with no parser may have done anything, and prints unknown text.
//
// Example: `sudo cp a b` is the call `sudo`, which runs the call `cp`, which reads `a` and writes `b`.

import { LIMITS, LimitError } from "../../base/limits.ts";
import { baseName, fromWindows } from "../../base/paths.ts";
import { DOWNLOADED, derivedFrom, isKnown, isListed, isWhollyUnknown } from "../../base/text/holes.ts";
import type { Verb } from "../../policy/verbs.ts";
import { BUILTINS } from "../builtins/index.ts";
import type { Call, Profile, Run, Word } from "../state/actions.ts";
import { locate } from "../state/files.ts";
import { isTyped, noteOperands } from "../state/overwrites.ts";
import type { CallSite } from "../state/scope.ts";
import { noteUnknownChanges, print, report, type Scope } from "../state/scope.ts";
import { type Flow, mayFail, type State, UNKNOWN_WORDS, withUnfilled } from "../state/state.ts";
import { afterUse, applyEffects, declares } from "./effects.ts";
import { savedBy } from "./saved-work.ts";
import { isShellScript, runExecutable } from "./scripts.ts";
import { shadowingFiles } from "./task-path.ts";
import { runInner } from "./wrappers.ts";

/** Records the call and all that it does. Returns the states that it leaves. */
export function callProgram(outer: Scope, state: State, words: readonly Word[], inShell: boolean): Flow {
  if (outer.wrappers > LIMITS["wrapper depth"]) throw new LimitError("wrapper depth");
  outer.line.budget.spend(4 + words.length);
  const written = fromWindows(words[0]?.text ?? "");
  const site = recordCall(outer, state, words, written, inShell);
  if (written.includes(DOWNLOADED)) report(site.scope, "downloaded-code", "runs downloaded or decoded text as code");
  followOtherReadings(site);
  const builtin = written.includes("/") ? undefined : BUILTINS.get(written);
  return builtin
    ? builtin({ scope: site.scope, state }, words.slice(1), written, outer)
    : runProgram(outer, site, written);
}

/** Adds the call to the scope's actions, with what its parser says of it. */
function recordCall(outer: Scope, state: State, words: readonly Word[], written: string, inShell: boolean): CallSite {
  const { line } = outer;
  const name = nameOf(written, line.knowledge.world.ignoresCase);
  const identity = written.includes("/") ? identify(outer, state, written) : "program";
  const { stdin, piped, remote } = outer;
  const { mayHaveEdited, stagings, mayHaveSaved, disk } = line;
  const invocation = {
    name,
    words,
    cwd: state.cwd,
    branch: state.branch,
    saved: state.saved,
    stdin,
    piped,
    remote,
    mayHaveEdited,
    mayHaveStaged: stagings > 0,
    hasCommittedIndex: state.saved?.committedAt === stagings,
    mayHaveSaved,
    variables: state.variables,
    disk,
  };
  const profile = identity === "script" || !isKnown(name) ? undefined : line.knowledge.profile(invocation);
  const call: Call = Object.assign(invocation, {
    kind: "call" as const,
    span: outer.span,
    identity,
    ifFails: outer.failure?.program,
    glob: globBehind(words, outer),
    profile,
    own: [],
    runs: [],
    follow(inner: readonly Word[]): Run {
      const verb = inner.length === 1 ? "runs-shell" : "runs";
      runInner(site, { verb, words: inner, options: {} });
      return call.runs.at(-1) as Run;
    },
  });
  outer.actions.push(call);
  const site: CallSite = {
    call,
    scope: { ...outer, actions: call.own },
    state,
    cwd: profile?.cwd ?? state.cwd,
    inShell,
  };
  return site;
}

/** Follows the other programs that the words may start. */
function followOtherReadings(site: CallSite): void {
  const { call } = site;
  const { line } = site.scope;
  const { words, name, profile, identity } = call;
  // An unknown word may vanish, and leave the next one as the program.
  if (words[0]?.many && words.length > 1 && !words[1]?.many) call.follow([...words.slice(1), UNKNOWN_WORDS]);
  for (const text of shadowingFiles(site, words[0]?.text ?? "")) call.follow([{ text }, ...words.slice(1)]);
  // Where file names ignore case, as on macOS, `GIT` is git, and the line may be meant for such a machine.
  const lower = name.toLowerCase();
  if (!profile && identity !== "script" && lower !== name && line.knowledge.profile({ ...call, name: lower }))
    call.follow([{ text: lower }, ...words.slice(1)]);
}

/** Applies the effects of a program that is no builtin. */
function runProgram(outer: Scope, site: CallSite, written: string): Flow {
  const { line } = outer;
  const { call } = site;
  const { profile, identity } = call;
  if (outer.capturing && identity !== "script") noteCaptured(outer, site);
  let output = identity === "program" ? undefined : runExecutable(site, written);
  if (profile) {
    const outcome = applyEffects(site, profile);
    if (outcome.kind === "flow") return outcome.flow;
    output = identity === "program" ? outcome.text : derivedFrom(outcome.text, output);
  } else if (identity !== "script") {
    noteUnknownChanges(line);
    line.history.ranUnknownCode = true;
  }
  // A wrapper or a shell takes only as long as what it runs.
  if (!outer.background && call.runs.length === 0) line.waits++;
  return flowAfter(outer, site, output);
}

/** Notes whether the output that is taken up may be new work, and whether it may be missing. */
function noteCaptured(scope: Scope, { call: { name, profile, words }, cwd }: CallSite): void {
  const { history, knowledge } = scope.line;
  const has = (verb: Verb): boolean => !!profile && declares(profile, verb);
  const downloads = has("downloads");
  if (!profile?.reads && !downloads) {
    const isReport = (text: string): boolean => knowledge.isListed("prints-report", text);
    // A task's own commands say what it prints.
    history.mayHaveGenerated ||= !has("runs-task") && ![name, `${name} ${words[1]?.text}`].some(isReport);
    if (!scope.remote) noteOperands(scope, cwd, words);
  }
  history.mayHaveTyped ||= isTyped(scope.stdin) || has("code");
  // A search that finds nothing fails too.
  const searches = profile?.effects.some(({ options }) => options.pattern);
  if (!profile?.reads || downloads || searches || knowledge.isListed("fails-on-input", name))
    history.fallible.push(name);
}

/** The states after a program that printed `output`, or unknown text, for its success and for its failure. */
function flowAfter(outer: Scope, site: CallSite, output: string | undefined): Flow {
  const { call, state } = site;
  const { name, profile } = call;
  const end = print(outer, state, output ?? afterUse(derivedFrom(outer.stdin)));
  // As `tee` does, it may have passed on to a file the nothing that it was fed.
  const passedOn =
    outer.fedBy && profile?.reads
      ? call.own.flatMap((own) => (own.kind === "file" && own.access === "write" && !own.append ? own.path : []))
      : [];
  if (passedOn.length > 0) return withUnfilled(mayFail(end), "file", passedOn, undefined, outer.fedBy);
  const saved = profile && savedBy(site, profile);
  if (saved) return { ok: [{ ...end, saved }], failed: [end] };
  const branch = profile?.effects.find(({ verb }) => verb === "sets-branch")?.words[0];
  if (branch) return { ok: [{ ...end, branch: { name: branch.text, cwd: site.cwd } }], failed: [end] };
  if (!outer.substituting || !output || isWhollyUnknown(output) || surelyPrints(profile)) return mayFail(end);
  const silent: State = { ...state, failure: { program: name } };
  // A listing may be empty though nothing went wrong, and a script may pass over a failure inside it.
  const isNoticed = !isListed(output) && call.runs.length === 0;
  return { ok: isNoticed ? [end] : [end, silent], failed: [end, silent] };
}

/** It works its output out from its words or its input, with nothing that could go wrong. */
function surelyPrints(profile: Profile | undefined): boolean {
  const effects = profile?.effects ?? [];
  if (effects.some(({ verb }) => verb === "reads")) return false;
  return effects.some(({ verb, options }) => verb === "prints-files" || (verb === "prints" && options.surely));
}

function globBehind(words: readonly Word[], { loops }: Scope): string | undefined {
  const isUsed = (item: Word | undefined): boolean =>
    !!item?.glob && words.some(({ text }) => text.includes(item.text));
  return (words.find(({ glob }) => glob) ?? loops.find(({ item }) => isUsed(item))?.item)?.glob;
}

function nameOf(written: string, ignoresCase: boolean): string {
  const name = baseName(written).replace(/(?<=.)(\.exe|@[^@]*)$/i, "");
  return ignoresCase ? name.toLowerCase() : name;
}

function identify(scope: Scope, state: State, written: string): Call["identity"] {
  const { disk, knowledge } = scope.line;
  const targets = locate(disk, state.cwd, written, scope.remote, false);
  if (targets.every((target) => knowledge.isTrusted(target) && !disk.wasWritten(target.path))) return "program";
  return isShellScript(scope, state.cwd, written) ? "script" : "stranger";
}
