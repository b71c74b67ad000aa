// Carries out the effects that a program's parser declares.

import { parentOf } from "../../base/paths.ts";
import { ANY, CREDENTIAL, DOWNLOADED, derivedFrom, SECRET, SECRET_VARIABLE } from "../../base/text/holes.ts";
import type { Access, Effect, FileAccess, Profile } from "../state/actions.ts";
import { access, contentOf, type Details, remember } from "../state/files.ts";
import type { CallSite } from "../state/scope.ts";
import { isListing, report } from "../state/scope.ts";
import type { Flow } from "../state/state.ts";
import { variableText } from "../state/variables.ts";
import { runCode } from "./code.ts";
import { noteUnread, runStored } from "./scripts.ts";
import { runInPackages, runTasks } from "./tasks.ts";
import { transfer } from "./transfers.ts";
import { runInner, setFromWord } from "./wrappers.ts";

const ACCESSES: Readonly<Record<string, Access | undefined>> = {
  reads: "read",
  lists: "list",
  writes: "write",
  creates: "create",
  deletes: "delete",
  "changes-mode": "mode",
};

/** Returns what the program prints, or the flow if it ran something in the current shell. */
export function applyEffects(site: CallSite, { effects, reads }: Profile): Flow | string {
  const { scope, call } = site;
  const has = (verb: string): boolean => effects.some((effect) => effect.verb === verb);
  const needsContent = scope.capturing || has("sends");
  const inputs: string[] = [];
  const outputs: string[] = [];
  const written: [FileAccess[], Effect][] = [];
  let flow: Flow | undefined;

  for (const effect of effects) {
    const { verb, words } = effect;
    const kind = ACCESSES[verb];
    if (kind) {
      const details = detailsOf(effect);
      for (const { text } of words) {
        if (text === "-" && (kind === "read" || kind === "write")) {
          if (kind === "read") inputs.push(scope.stdin);
          continue;
        }
        const files = access(scope, site.cwd, text, kind, details);
        if (kind === "write") written.push([files, effect]);
        if (kind === "create") create(site, files, effect);
        if (kind !== "read" || !needsContent) continue;
        inputs.push(files.length > 0 ? contentOf(scope, files) : streamOf(site, text));
      }
      if (kind === "delete" || kind === "mode") sweep(site, effect, kind);
    } else if (verb === "copies" || verb === "moves" || verb === "links") transfer(site, effect);
    else if (verb === "code") inputs.push(derivedFrom(scope.stdin, words.length > 0 ? runCode(site, effect) : ""));
    else if (verb === "runs-task") outputs.push(runTasks(site, effect));
    else if (verb === "runs" && effect.options.packages) outputs.push(runInPackages(site, effect));
    else if (verb === "runs-file") for (const { text } of words) noteUnread(site, text);
    else if (verb === "sets-env") for (const word of words) setFromWord({ scope, state: site.state }, word);
    else if (verb === "tidy") {
      scope.line.mayHaveStaged ||= !!effect.options.shelves;
      if (effect.options.shelves) scope.line.mayHaveSaved = !!effect.options.saves;
    } else if (verb === "traces") scope.line.traced = true;
    else if (verb === "changes-tree") scope.line.disk.changeTree();
    else if (verb.startsWith("runs") && words.length > 0) {
      const result = verb === "runs-script" ? runStored(site, effect) : runInner(site, effect);
      if (typeof result === "string") outputs.push(result);
      else flow = result;
    }
  }

  const args = call.words.map((word) => word.text);
  if (has("sends")) checkSent(site, effects, inputs, [...args, ...outputs]);
  if ((!reads && !has("tidy")) || has("runs-file")) scope.line.mayHaveEdited = true;
  // A decoder hands on the secrets that it is given; a download does not.
  const given = has("downloads") && has("sends") ? [] : [scope.stdin, ...inputs];
  const taint = derivedFrom(has("downloads") ? DOWNLOADED : "", ...given);
  for (const [files, { options }] of written) remember(scope, files, options.content?.[0]?.text ?? taint);
  if (flow) return flow;

  const printed = effects.find((effect) => effect.verb.startsWith("prints"));
  if (printed) return print(site, printed, inputs) ?? taint;
  if (outputs.length === 1 && reads) return outputs[0] as string;
  if (has("downloads")) return taint;
  const output = derivedFrom(taint, ...outputs, ...args.map((text) => text.replaceAll(SECRET_VARIABLE, "")));
  return reads ? output : afterUse(output);
}

/** A program that does more than read is taken to use a secret, not to show it. */
export const afterUse = (output: string): string => output.replace(SECRET_VARIABLE, ANY).replace(CREDENTIAL, SECRET);

function detailsOf({ options }: Effect): Details {
  const texts = (name: string): string[] | undefined =>
    options[name]?.length ? options[name].map((word) => word.text) : undefined;
  return {
    recursive: !!options.recursive,
    append: !!options.append,
    visible: !!options.visible,
    tracked: !!options.tracked,
    contents: !!options.contents,
    only: texts("only"),
    patterns: texts("pattern"),
  };
}

function streamOf({ scope }: CallSite, text: string): string {
  if (scope.line.disk.isPipe(text)) return scope.line.disk.placeholder(text);
  return text === "/dev/null" ? "" : derivedFrom(scope.stdin);
}

function create({ scope }: CallSite, files: readonly FileAccess[], { options }: Effect): void {
  const { disk, knowledge } = scope.line;
  for (const { path, remote } of files) {
    if (remote || knowledge.world.type(path)) continue;
    if (!options.folder) disk.write(path, "", false);
    else for (let at = path; at !== "/" && !knowledge.world.type(at); at = parentOf(at)) disk.makeFolder(at);
  }
}

/** `rm -r FOLDER/*` is also judged as what it amounts to: emptying the folder. */
function sweep({ scope, cwd }: CallSite, { words, options }: Effect, kind: Access): void {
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
    report(scope, "secret-sent", "sends a secret over the network");
  } else if (holds(SECRET_VARIABLE, ...bodies) || holds(CREDENTIAL, ...args)) {
    report(scope, "secret-variable-sent", "sends a secret variable over the network");
  }
}

function print(site: CallSite, { verb, words }: Effect, inputs: readonly string[]): string | undefined {
  const { scope, state } = site;
  if (verb === "prints-files") return inputs.length > 0 ? inputs.join("") : scope.stdin;
  if (verb === "prints-lines") {
    return inputs.every((input) => input === scope.stdin) && isListing(scope.stdin) ? scope.stdin : undefined;
  }
  const texts = words.map(({ text }) => (verb === "prints" ? text : derivedFrom(variableText({ scope, state }, text))));
  return texts.map((text) => `${text}\n`).join("");
}
