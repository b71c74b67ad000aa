// The top-level forms that are settings rather than rules.

import type { Index } from "../model.ts";
import type { Destination } from "../settings.ts";
import { type Audit, DEFAULT_AUDIT, DEFAULT_UNDO, type Settings, type UndoSettings } from "../settings.ts";
import { itemsOf } from "../syntax/build.ts";
import { headOf, type Node } from "../syntax/nodes.ts";
import { didYouMean, fail, lineOf } from "../syntax/problem.ts";
import { argumentsOf, choice, numberOf, textOf, unknownForm } from "./context.ts";
import { destinationOf } from "./destinations.ts";
import { extraNamed } from "./extras.ts";

/** A trusted project may hold the first three. */
export const SHARED_SETTINGS = ["safe-env-vars", "defaults", "unmatched"];
export const SETTINGS = [
  ...SHARED_SETTINGS,
  "guard",
  "unattended",
  "protected-branches",
  "audit",
  "notify",
  "otlp",
  "webhook",
  "second-opinion",
  "undo",
];

const STRICTNESS = ["off", "ask", "deny"];

function knownName(node: Node, what: string, names: readonly string[], listed: string): string {
  const name = textOf(node, `the name of a ${what}`);
  return names.includes(name) ? name : fail(node, `there is no ${what} "${name}"`, didYouMean(name, names) ?? listed);
}

/** Where two forms disagree, the stricter stands, since order never matters. */
export function withSetting(settings: Settings, node: Node, index: Index): Settings {
  const items = itemsOf(node).slice(1);
  const texts = (what: string): string[] => items.map((item) => textOf(item, what));
  switch (headOf(node)) {
    case "safe-env-vars":
      return { ...settings, safeVariables: [...(settings.safeVariables ?? []), ...texts("a variable's name")] };
    case "protected-branches":
      return { ...settings, protectedBranches: [...(settings.protectedBranches ?? []), ...texts("a branch")] };
    case "guard": {
      const [name, level] = argumentsOf(node, 2, 2, '(guard "git-discard" :ask)') as [Node, Node];
      const guard = knownName(name, "guard", index.guards, "may-i guards lists them");
      const [before, wanted] = [settings.guards?.[guard], choice(level, ["deny", "ask", "off"])];
      if (before && STRICTNESS.indexOf(before) > STRICTNESS.indexOf(wanted)) return settings;
      return { ...settings, guards: { ...settings.guards, [guard]: wanted } };
    }
    case "defaults": {
      const [state, ...names] = argumentsOf(node, 1, Infinity, '(defaults :off "cloud")') as [Node, ...Node[]];
      if (choice(state, ["off", "on"]) === "on") {
        argumentsOf(node, 2, Infinity, '(defaults :on "push")');
        const extras = names.map((name) => ({ name: extraNamed(name, index) }));
        return { ...settings, extras: [...(settings.extras ?? []), ...extras] };
      }
      const known = [...new Set([...Object.keys(index.packs), ...Object.keys(index.extras)])];
      const packs = names.map((name) => knownName(name, "pack", known, `the packs are ${known.join(", ")}`));
      return { ...settings, defaultsOff: [...(settings.defaultsOff ?? []), ...(packs.length > 0 ? packs : ["*"])] };
    }
    case "unmatched": {
      const decision = choice(argumentsOf(node, 1, 1, "(unmatched :ask)")[0] as Node, ["defer", "ask", "deny"]);
      if (decision === "defer" || settings.unmatched?.decision === "deny") return settings;
      return { ...settings, unmatched: { decision, file: node.source.file, line: lineOf(node) } };
    }
    case "otlp":
    case "webhook": {
      const destination = destinationOf(headOf(node) as Destination["kind"], node);
      const others = settings.destinations ?? [];
      if (others.some(({ kind, url }) => kind === destination.kind && url === destination.url))
        fail(node, "this destination is named twice");
      return { ...settings, destinations: [...others, destination] };
    }
    case "second-opinion": {
      argumentsOf(node, 1, Infinity, '(second-opinion "program" "argument"…)');
      if (settings.secondOpinion) fail(node, "there can be only one second-opinion");
      return { ...settings, secondOpinion: { command: texts("a word"), file: node.source.file, line: lineOf(node) } };
    }
    case "unattended":
      argumentsOf(node, 0, 0, "(unattended)");
      return { ...settings, unattended: true };
    case "undo":
      return { ...settings, undo: items.reduce(withUndo, settings.undo ?? DEFAULT_UNDO) };
    case "audit":
      return { ...settings, audit: items.reduce(withAudit, settings.audit ?? DEFAULT_AUDIT) };
    default: {
      const [on, ...words] = argumentsOf(node, 2, Infinity, '(notify :deny "program" "argument"…)') as [
        Node,
        ...Node[],
      ];
      const notifier = { on: choice(on, ["deny", "ask", "all"]), command: words.map((word) => textOf(word, "a word")) };
      return { ...settings, notifiers: [...(settings.notifiers ?? []), notifier] };
    }
  }
}

function withAudit(audit: Audit, node: Node): Audit {
  const head = headOf(node);
  const value = (): Node => argumentsOf(node, 1, 1, `(${head} VALUE)`)[0] as Node;
  if (head === "threshold") return { ...audit, threshold: choice(value(), ["off", "deny", "ask", "all"]) };
  if (head === "keep-days")
    return { ...audit, keepDays: numberOf(value()) || fail(value(), "the log is kept for at least a day") };
  if (head !== "file") return unknownForm(node, "part of audit", ["threshold", "file", "keep-days"]);
  const path = textOf(value(), "a path");
  // A relative path is taken from the policy file, as `load` does.
  return {
    ...audit,
    file: /^(~?\/|[A-Za-z]:[\\/])/.test(path) ? path : node.source.file.replace(/[^\\/]*$/, () => path),
  };
}

/** Each limit's field, and its greatest value. Saving must end well within the time that the host gives a hook. */
const UNDO_LIMITS = new Map<string, readonly [keyof UndoSettings, number]>([
  ["max-file-mb", ["maxFileMb", 2000]],
  ["max-call-mb", ["maxCallMb", Infinity]],
  ["max-call-ms", ["maxCallMs", 5000]],
  ["max-files", ["maxFiles", 100_000]],
  ["max-total-mb", ["maxTotalMb", Infinity]],
  ["keep-days", ["keepDays", Infinity]],
  ["min-free-mb", ["minFreeMb", Infinity]],
]);

function withUndo(undo: UndoSettings, node: Node): UndoSettings {
  if (node.type === "atom") return { ...undo, off: choice(node, ["off"]) === "off" };
  const head = headOf(node) ?? "";
  const [field, most] = UNDO_LIMITS.get(head) ?? unknownForm(node, "limit of undo", [...UNDO_LIMITS.keys()]);
  const value = argumentsOf(node, 1, 1, `(${head} NUMBER)`)[0] as Node;
  return numberOf(value) > most ? fail(value, `${head} is at most ${most}`) : { ...undo, [field]: numberOf(value) };
}
