// Redirects: the files that they open, and what then flows in and out.

import type { HereDoc, Redirection } from "unbash";
import { isWithin } from "../../base/paths.ts";
import { ANY, CREDENTIAL, derivedFrom, SECRET, SECRET_VARIABLE } from "../../base/text/holes.ts";
import { expandParts, expandText, expandWords } from "../expand/words.ts";
import type { FileAccess } from "../state/actions.ts";
import { access, contentOf, remember } from "../state/files.ts";
import { checkEmptiedInput, checkOpenedAside, checkReplaced, isSurelyMissing } from "../state/overwrites.ts";
import { type Cursor, print, report, type Scope, scopeWith } from "../state/scope.ts";
import { ends, type Flow, mapFlow, merge, type State, withUnfilled } from "../state/state.ts";
import { assignText } from "../state/variables.ts";

/** Where a descriptor leads: files, the network, the enclosing output, the enclosing errors, or nowhere. */
type Sink = readonly FileAccess[] | "network" | "output" | "errors" | "nowhere";

/** The descriptors of one command, as its redirects have left them so far. */
interface Streams {
  readonly sinks: Map<number, Sink>;
  /** The files that are open for writing. */
  readonly opened: FileAccess[];
  /** Those among them that `<>` has opened, which keeps what they hold. */
  readonly updated: FileAccess[];
  stdin: string;
  piped: boolean;
  mayFailToOpen: boolean;
  /** A target came out empty, so the command does not run. */
  lacksTarget?: boolean;
}

type Body = (scope: Scope, state: State) => Flow;

/** Bash gives `{name}>file` a descriptor from this one up. */
const FIRST_FREE_DESCRIPTOR = 10;

/** Opens the redirects in order, and runs the body with them. Returns its flow, and the failure to open one. */
export function redirected(cursor: Cursor, redirects: readonly Redirection[], body: Body): Flow {
  const { scope } = cursor;
  if (redirects.length === 0) return body(scope, cursor.state);
  const sinks = new Map<number, Sink>([
    [1, "output"],
    [2, "errors"],
  ]);
  const streams: Streams = {
    sinks,
    opened: [],
    updated: [],
    stdin: scope.stdin,
    piped: scope.piped,
    mayFailToOpen: false,
  };
  const { reads } = scope.line.history;
  // How many reads were over by the time that the first file was opened for writing.
  let over = reads.length;
  for (const node of redirects) {
    applyRedirect(cursor, node, streams);
    if (streams.opened.length === 0) over = reads.length;
  }

  const { opened, stdin, piped, mayFailToOpen } = streams;
  const start = cursor.state;
  if (streams.lacksTarget && start.failure) return { ok: [], failed: [start] };
  const output = sinks.get(1);
  const elsewhere = opened.filter((file) => typeof output === "string" || !output?.includes(file));
  const emptied = opened.filter((file) => !streams.updated.includes(file));
  // What follows a bare `exec` writes through its descriptors, and is not followed there.
  checkOpenedAside(scope, cursor.program === "exec" ? emptied : emptied.filter((file) => elsewhere.includes(file)));
  remember(scope, elsewhere, ANY);
  for (const { path, remote } of opened) if (!remote) scope.line.disk.open(path);
  const input = sinks.get(0);
  const feeding = typeof input === "object" ? input : scope.feeding;
  const inner = scopeWith(scope, { stdin, piped, feeding });
  const flow = output === "output" ? body(inner, start) : runDiverted(inner, start, sinks, body, cursor.program);
  if (opened.length > 0) checkEmptiedInput(scope, emptied, [...(feeding ?? []), ...reads.slice(over)]);
  return { ok: merge(flow.ok), failed: merge(flow.failed, mayFailToOpen ? [start] : []) };
}

function descriptorOf({ descriptor, operator }: Redirection): number {
  if (!descriptor) return operator.startsWith("<") ? 0 : 1;
  return descriptor.type === "FileDescriptor" ? descriptor.value : FIRST_FREE_DESCRIPTOR;
}

function applyRedirect(cursor: Cursor, node: Redirection, streams: Streams): void {
  const { scope, state, program } = cursor;
  const here: Cursor = {
    scope: scope.located ? scopeWith(scope, { span: [node.pos, node.end] }) : scope,
    state,
    program,
  };
  if (node.descriptor?.type === "FileDescriptorVariable") assignText(here, node.descriptor.name, ANY);
  const { variables } = here.state;
  let input: string | undefined;

  if (node.type === "HereDoc") input = hereDocument(here, node);
  else if (!node.target) report(scope, "syntax", "a redirect has no target");
  else if (node.type === "HereString") input = `${expandText(here, node.target)}\n`;
  else {
    if (!node.operator.startsWith("<") && node.target.text.startsWith("!"))
      report(scope, "unfollowed", "in zsh, >! writes to the next word");
    const targets = expandWords(here, [node.target]);
    streams.lacksTarget ||= targets.every(({ text }) => text === "");
    for (const { text } of targets) input = connect(here, node, text, streams);
  }
  if (descriptorOf(node) === 0) {
    streams.stdin = input ?? ANY;
    streams.piped = node.type !== "Redirect" || node.target?.text !== "/dev/null";
  }
  if (here.state.variables !== variables)
    report(scope, "unfollowed", "an assignment in a redirect may or may not last");
  cursor.state = here.state;
}

/** Points the redirect's descriptor at a file or at another descriptor. Returns what can be read from it. */
function connect(cursor: Cursor, node: Redirection, target: string, streams: Streams): string | undefined {
  const { sinks } = streams;
  const { operator } = node;
  const descriptor = descriptorOf(node);
  if (operator.endsWith("&") && /^(\d+-?|-)$/.test(target)) {
    sinks.set(descriptor, sinks.get(Number.parseInt(target, 10)) ?? (target === "-" ? "nowhere" : "errors"));
    return ANY;
  }
  // Whatever is open on 1 or 2 can be written through /dev/stdout.
  const writes = operator !== "<" || descriptor === 1 || descriptor === 2;
  const sink = open(cursor, target, writes, operator.endsWith(">>"), sinks);
  const input = operator.startsWith("<") ? readFrom(cursor, target, sink, writes) : undefined;
  if (writes && typeof sink !== "string") streams.opened.push(...sink);
  if (operator === "<>" && typeof sink !== "string") streams.updated.push(...sink);
  streams.mayFailToOpen ||= target !== "/dev/null" && (writes || !surelyOpens(cursor.scope, sink));
  sinks.set(descriptor, sink);
  if (operator.includes("&") && !node.descriptor) sinks.set(2, sink);
  return input;
}

/** Runs a body whose output leaves by a redirect, and hands that output to its sink. */
function runDiverted(scope: Scope, start: State, sinks: Streams["sinks"], body: Body, program?: string): Flow {
  const exits: State[] = [];
  const { reads, fallible } = scope.line.history;
  const [since, earlier] = [reads.length, fallible.length];
  const flow = body(scopeWith(scope, { capturing: true, substituting: false, exits }), { ...start, output: "" });
  const texts = new Set(merge(ends(flow), exits).map((state) => state.output));
  const sink = sinks.get(1);
  if (texts.size === 0) texts.add(ANY);
  if (typeof sink === "object") checkReplaced(scope, sink, [...texts], { since });
  for (const text of texts) deliver(scope, sink, text);
  const errors = sinks.get(2) === "output" ? ANY : "";
  const resume = (state: State): State => print(scope, { ...state, output: start.output }, errors);
  scope.exits.push(...exits.map(resume));
  const after = mapFlow(flow, resume);
  if (typeof sink !== "object") return after;
  const lacksInput = reads.slice(since).some((read) => isSurelyMissing(scope, read));
  const failing = fallible[earlier] ?? (lacksInput ? (program ?? "the command") : undefined);
  // Appending fills nothing anew, so it leaves an earlier failure standing.
  const files = sink.filter(({ append, remote }) => (!append || failing) && !remote).map(({ path }) => path);
  return withUnfilled(after, "file", files, failing, scope.fedBy);
}

function open(cursor: Cursor, text: string, writes: boolean, append: boolean, sinks: Map<number, Sink>): Sink {
  if (/^\/dev\/(tcp|udp)\//.test(text)) {
    report(cursor.scope, "network", `opens a network connection to ${text.slice(9)}`);
    return "network";
  }
  const files = access(cursor.scope, cursor.state.cwd, text, writes ? "write" : "read", {
    redirect: true,
    append,
    program: cursor.program,
  });
  if (files.length > 0) return files;
  if (text === "/dev/stdout" || text === "/dev/fd/1") return sinks.get(1) ?? "errors";
  return text === "/dev/null" ? "nowhere" : "errors";
}

/** Only asked where the output is used, as in `$(wc -l < file)`. Removing a file of the project disturbs the line. */
function surelyOpens({ capturing, remote, line }: Scope, sink: Sink): boolean {
  if (!capturing || remote || line.mayHaveEdited || typeof sink === "string") return false;
  const { world } = line.knowledge;
  return sink.every(
    ({ path }) => world.projects.some((root) => isWithin(root, path)) && line.disk.storedText(path) !== undefined,
  );
}

function readFrom({ scope, state }: Cursor, text: string, sink: Sink, writes: boolean): string {
  if (typeof sink === "string") {
    if (scope.line.disk.isPipe(text)) return scope.line.disk.placeholder(text);
    return sink === "nowhere" ? "" : derivedFrom(scope.stdin);
  }
  return contentOf(scope, writes ? access(scope, state.cwd, text, "read", { redirect: true }) : sink);
}

function deliver(scope: Scope, sink: Sink | undefined, text: string): void {
  if (sink === "nowhere") return;
  if (sink === "network" && (text.includes(SECRET) || text.includes(CREDENTIAL)))
    report(scope, "secret-sent", "sends a secret over the network");
  if (text.includes(SECRET_VARIABLE)) report(scope, "secret-variable-printed", "prints a secret variable");
  if (typeof sink === "object") remember(scope, sink, text);
}

function hereDocument(cursor: Cursor, { body, delimiter, operator }: HereDoc): string {
  let text = body.text;
  if (body.parts) text = expandParts(cursor, body.parts);
  else if (!delimiter?.quoted) text = text.replace(/\\([$`\\])|\\\n/g, "$1");
  return operator === "<<-" ? text.replace(/^\t+/gm, "") : text;
}
