// Scripts on disk, judged by what they contain.

import { LimitError } from "../../base/limits.ts";
import { isWithin } from "../../base/paths.ts";
import { ANY, DOWNLOADED, derivedFrom, mayBeAnyPath, showHoles } from "../../base/text/holes.ts";
import type { Effect, Word } from "../state/actions.ts";
import { access, locate } from "../state/files.ts";
import type { CallSite } from "../state/scope.ts";
import { noteUnknownChanges, report, type Scope, scopeWith } from "../state/scope.ts";
import { type Flow, joinFlows, mapFlow, mayFail, type Outcome, type State } from "../state/state.ts";
import { hasShellLine, mayBeForShell, programOf } from "./shebang.ts";
import { enter, inNewShell } from "./wrappers.ts";

interface Stored {
  readonly path: string;
  readonly text: string;
}

/** Every text that the file may have. Reports it if that is not the whole story. */
export function readCode(scope: Scope, cwd: string, name: string): Stored[] {
  const { disk } = scope.line;
  if (/^(-|\/dev\/stdin|\/dev\/fd\/0)$/.test(name)) return [{ path: name, text: disk.fill(scope.stdin) }];
  return locate(disk, cwd, name, scope.remote).flatMap(({ path, remote, recursive }) => {
    const texts = remote || recursive || mayBeAnyPath(path) ? [] : disk.code(path);
    if (texts.length === 0)
      report(scope, "unread", `runs ${showHoles(name)}, which is missing or whose text is not known beforehand`, path);
    else if (disk.treeChanged && !disk.isPipe(path)) {
      report(
        scope,
        "unread",
        `an earlier part of the line may change ${name}, so what that would run cannot be checked`,
        path,
      );
    }
    return texts.map((text) => ({ path, text }));
  });
}

function textsOf(scope: Scope, cwd: string, name: string): string[] {
  const { disk } = scope.line;
  try {
    const targets = locate(disk, cwd, name, scope.remote);
    return targets.flatMap(({ path, remote }) => (remote || mayBeAnyPath(path) ? [] : disk.contents(path)));
  } catch (error) {
    // A file too large for a script is a compiled program.
    if (error instanceof LimitError) return [];
    throw error;
  }
}

/** Whether every text that the file may have is a script for a shell. */
export function isShellScript(scope: Scope, cwd: string, name: string): boolean {
  const texts = textsOf(scope, cwd, name);
  const isShell = (text: string): boolean =>
    hasShellLine(scope, text) || (!text.startsWith("#!") && name.endsWith(".sh") && !text.includes("\0"));
  return texts.length > 0 && texts.every(isShell);
}

/** Runs a program that is named by a path outside the trusted folders. */
export function runExecutable(site: CallSite, name: string): string {
  const { call, scope, state } = site;
  const here = { ...site, cwd: state.cwd };
  if (call.identity === "script") {
    const outcome = runStored(here, {
      verb: "runs-script",
      words: [{ text: name }],
      options: { args: call.words.slice(1) },
    });
    return outcome.kind === "output" ? outcome.text : ANY;
  }
  noteUnread(here, name);
  // One of its possible texts may still be a script that the guards should see.
  for (const text of textsOf(scope, state.cwd, name).filter((version) => mayBeForShell(scope, version))) {
    const inner = enter(here, { verb: "runs-script", words: [], options: {} }, { stored: true });
    inNewShell(inner.scope, inner.state, call.words, text, name);
  }
  return ANY;
}

function unreadReason({ scope, call }: CallSite, name: string, path: string): string {
  const isOwn = !scope.remote && scope.line.knowledge.world.projects.some((root) => isWithin(root, path));
  const which = name === "." ? `with ${call.name}` : showHoles(name);
  const subject = isOwn ? `the project's own program ${which}` : `a program outside the project, ${which}`;
  return `runs ${subject}, and may-i cannot check what that code does`;
}

/** Notes code that no reader follows. */
export function noteUnread(site: CallSite, name: string): void {
  const { scope, cwd } = site;
  const { disk, history } = scope.line;
  history.ranUnknownCode = true;
  for (const { path } of locate(disk, cwd, name, scope.remote)) {
    // What a task compiles from the project's sources is as much the project's own code as they are.
    const written = history.built.has(path) ? disk.wasReplaced(path) : disk.wasWritten(path);
    if (written && disk.placeholder(path).includes(DOWNLOADED)) {
      report(scope, "downloaded-code", `runs ${showHoles(name)}, which this line downloads`);
    } else {
      const code = { kind: "file", path, written: name } as const;
      report(scope, "unread", unreadReason(site, name, path), written ? undefined : path, code);
    }
  }
}

const startsBash = ({ call }: CallSite, script: string): boolean =>
  (call.identity === "script" ? programOf(script) : call.name) === "bash";

/** Follows `runs-script`. Returns the output, or the flow if the script is sourced. */
export function runStored(site: CallSite, effect: Effect): Outcome {
  const name = effect.words[0]?.text ?? "-";
  const args: readonly Word[] = effect.options.args ?? [];
  const sourced = effect.options["same-shell"] && site.inShell;
  if (name !== "-") access(site.scope, site.cwd, name, "read");
  // `source` looks along PATH before it looks here.
  if (sourced && !name.includes("/") && site.scope.line.knowledge.world.type(`/usr/bin/${name}`))
    noteUnread(site, name);
  const scripts = readCode(site.scope, site.cwd, name);
  if (scripts.length === 0) noteUnknownChanges(site.scope.line);
  const outputs: string[] = [];
  const flows: Flow[] = [];

  for (const { path, text } of scripts) {
    const isFile = path.startsWith("/") && !path.startsWith("/dev/");
    const entered = enter(site, effect, isFile ? { stored: true } : {});
    const scope = isFile || path !== name ? entered.scope : scopeWith(entered.scope, { stdin: ANY });
    const { state } = entered;
    const file = isFile ? path : undefined;
    const isBash = sourced ? scope.bashSource !== undefined : startsBash(site, text);
    const bashSource = isBash && isFile ? name : undefined;
    if (sourced) flows.push(source(scopeWith(scope, { bashSource }), state, args, text, file));
    else outputs.push(inNewShell(scope, state, [{ text: isFile ? name : ANY }, ...args], text, file, bashSource));
  }
  if (sourced) return { kind: "flow", flow: flows.length > 0 ? joinFlows(flows) : mayFail(site.state) };
  return { kind: "output", text: outputs.length === 1 ? (outputs[0] as string) : derivedFrom(...outputs) };
}

function source(scope: Scope, state: State, args: readonly Word[], text: string, file?: string): Flow {
  const returns: State[] = [];
  const start = args.length > 0 ? { ...state, args: [...state.args.slice(0, 1), ...args] } : state;
  const flow = joinFlows([
    scope.line.interpreter.runText(scopeWith(scope, { returns }), start, text, file),
    mayFail(...returns),
  ]);
  return args.length > 0 ? mapFlow(flow, (end) => ({ ...end, args: state.args })) : flow;
}
