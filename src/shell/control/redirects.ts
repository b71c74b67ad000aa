// Redirects: the files that they open, and what then flows in and out.

import type { HereDoc, Redirection } from "unbash";
import { isWithin } from "../../base/paths.ts";
import { ANY, CREDENTIAL, derivedFrom, SECRET, SECRET_VARIABLE } from "../../base/text/holes.ts";
import { expandParts, expandText, expandWords } from "../expand/words.ts";
import type { FileAccess } from "../state/actions.ts";
import { access, contentOf, remember } from "../state/files.ts";
import { type Cursor, print, report, type Scope } from "../state/scope.ts";
import { ends, type Flow, mapFlow, merge, type State } from "../state/state.ts";
import { assignText } from "../state/variables.ts";

/** Where a descriptor leads: files, the network, the enclosing output, the enclosing errors, or nowhere. */
type Sink = readonly FileAccess[] | "network" | "output" | "errors" | "nowhere";

export function redirected(
  cursor: Cursor,
  redirects: readonly Redirection[],
  body: (scope: Scope, state: State) => Flow,
): Flow {
  const { scope } = cursor;
  if (redirects.length === 0) return body(scope, cursor.state);
  const sinks = new Map<number, Sink>([
    [1, "output"],
    [2, "errors"],
  ]);
  const opened: FileAccess[] = [];
  let { stdin, piped } = scope;
  let mayFailToOpen = false;

  for (const node of redirects) {
    const here = {
      scope: scope.located ? { ...scope, span: [node.pos, node.end] as const } : scope,
      state: cursor.state,
      program: cursor.program,
    };
    const isInput = node.operator.startsWith("<");
    const descriptor =
      node.descriptor?.type === "FileDescriptor" ? node.descriptor.value : node.descriptor ? 10 : Number(!isInput);
    if (node.descriptor?.type === "FileDescriptorVariable") assignText(here, node.descriptor.name, ANY);
    const { variables } = here.state;
    let input: string | undefined;

    if (node.type === "HereDoc") input = hereDocument(here, node);
    else if (!node.target) report(scope, "syntax", "a redirect has no target");
    else if (node.type === "HereString") input = `${expandText(here, node.target)}\n`;
    else {
      if (!isInput && node.target.text.startsWith("!"))
        report(scope, "unfollowed", "in zsh, >! writes to the next word");
      for (const { text } of expandWords(here, [node.target])) {
        if (node.operator.endsWith("&") && /^(\d+-?|-)$/.test(text)) {
          sinks.set(descriptor, sinks.get(Number.parseInt(text, 10)) ?? (text === "-" ? "nowhere" : "errors"));
          input = ANY;
          continue;
        }
        // Whatever is open on 1 or 2 can be written through /dev/stdout.
        const writes = node.operator !== "<" || descriptor === 1 || descriptor === 2;
        const sink = open(here, text, writes, node.operator.endsWith(">>"), sinks);
        if (isInput) input = readFrom(here, text, sink, writes);
        if (writes && typeof sink !== "string") opened.push(...sink);
        mayFailToOpen ||= text !== "/dev/null" && (writes || !surelyOpens(scope, sink));
        sinks.set(descriptor, sink);
        if (node.operator.includes("&") && !node.descriptor) sinks.set(2, sink);
      }
    }
    if (descriptor === 0)
      [stdin, piped] = [input ?? ANY, node.type !== "Redirect" || node.target?.text !== "/dev/null"];
    if (here.state.variables !== variables)
      report(scope, "unfollowed", "an assignment in a redirect may or may not last");
    cursor.state = here.state;
  }

  const start = cursor.state;
  const [output, errors] = [sinks.get(1), sinks.get(2)];
  const elsewhere = opened.filter((file) => typeof output === "string" || !output?.includes(file));
  remember(scope, elsewhere, ANY);
  for (const { path, remote } of opened) if (!remote) scope.line.disk.open(path);
  let flow: Flow;
  if (output === "output") flow = body({ ...scope, stdin, piped }, start);
  else {
    const exits: State[] = [];
    const inner = body({ ...scope, stdin, piped, capturing: true, exits }, { ...start, output: "" });
    const texts = new Set(merge(ends(inner), exits).map((state) => state.output));
    for (const text of texts.size > 0 ? texts : [ANY]) deliver(scope, output, text);
    const unknown = errors === "output" ? ANY : "";
    const resume = (state: State): State => print(scope, { ...state, output: start.output }, unknown);
    scope.exits.push(...exits.map(resume));
    flow = mapFlow(inner, resume);
  }
  return { ok: merge(flow.ok), failed: merge(flow.failed, mayFailToOpen ? [start] : []) };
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
    ({ path }) => world.projects.some((root) => isWithin(root, path)) && world.read(path) !== undefined,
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
