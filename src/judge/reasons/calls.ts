// Says why the defaults do not approve a call, in words that need no manual. Nothing here decides anything.
//
// A reason has up to two parts: what the call does, and which argument is at fault. The first comes from the program's
// `does` form in policy/reasons/, or else from its parser's effects. The second comes from the test that failed.
// They are worked out only for a call that is refused, so an approval costs nothing more.
//
// `git push` "publishes commits to a remote". In `sort --frob`, "the option --frob of sort is not known to be safe".

import { isKnown } from "../../base/text/holes.ts";
import { YES } from "../../base/truth.ts";
import type { Description, EffectDeclaration } from "../../policy/model.ts";
import type { Word } from "../../shell/state/actions.ts";
import type { Reading } from "../arguments/split.ts";
import { isIn } from "../match/patterns.ts";
import { freshMatchState, type MatchState } from "../model/context.ts";
import { evaluateForm, truthOf } from "../rules/forms.ts";
import { wordsOf } from "../rules/sources.ts";
import { faultIn } from "./conditions.ts";
import { listOf, optionText, pathText, wordText } from "./words.ts";

const nameOf = ({ call }: MatchState): string => call?.name ?? "";

const commandOf = (state: MatchState, words: readonly Word[] = state.reading?.path ?? []): string =>
  [nameOf(state), ...words.map(wordText)].join(" ");

const isSpelt = (name: string, { text }: Word): boolean =>
  name.endsWith("*") ? text.startsWith(name.slice(0, -1)) : name === text;

function fits({ path, when }: Description, state: MatchState): boolean {
  const operands = state.reading?.operands ?? [];
  const isNamed = path.every((names, at) => names.some((name) => operands[at] && isSpelt(name, operands[at])));
  return isNamed && (!when || truthOf(evaluateForm(when, freshMatchState(state))) === YES);
}

/** What the policy says that the call does. It is `exact` if a test picked it, which then names the fault too. */
function described(state: MatchState): { readonly text: string; readonly exact: boolean } | undefined {
  const clause = state.context.policy.builtIn.descriptions(nameOf(state)).find((own) => fits(own, state));
  if (!clause) return undefined;
  const operands = state.reading?.operands ?? [];
  const all = clause.from ? wordsOf(clause.from, freshMatchState(state)) : operands.slice(clause.path.length);
  const words = all.filter((word) => /[^…]/.test(wordText(word)));
  const doing = clause.text.replace(/(:? )\{\}/, (_, before) => (words.length > 0 ? before + listOf(words) : ""));
  return { text: `${commandOf(state, operands.slice(0, clause.path.length))} ${doing}`, exact: !!clause.when };
}

const EFFECTS: Partial<Record<EffectDeclaration["verb"], string>> = {
  sends: "sends data over the network",
  downloads: "fetches from the network",
  deletes: "deletes files",
  "changes-tree": "changes files that it does not name",
  "changes-mode": "changes permissions or owners",
  writes: "writes files",
  "runs-file": "runs code that may-i cannot check",
  "runs-shell": "runs other commands",
  runs: "runs another program",
};

/** The first of those effects that the innermost grammar always has. */
function derived({ reading }: MatchState): string | undefined {
  const effects = reading?.grammars.at(-1)?.effects?.filter(({ when }) => !when) ?? [];
  if (effects.some(({ switches }) => switches?.remote === true)) return "works on another machine";
  return Object.entries(EFFECTS).find(([verb]) => effects.some((effect) => effect.verb === verb))?.[1];
}

/** The fault, after what the call does if the policy says. */
function withDescription(state: MatchState, fault: string): string {
  const description = described(state);
  if (!description) return fault;
  return description.exact ? description.text : `${description.text}; ${fault}`;
}

/** For a program that has no parser. */
export const unknownProgramReason = (state: MatchState): string =>
  described(state)?.text ?? `may-i does not know ${nameOf(state)}, so it cannot tell what that program would do`;

/** For a program or subcommand that has no approval. `unlisted` is a subcommand that the parser lacks. */
export function noApprovalReason(state: MatchState, unlisted?: Word): string {
  const command = commandOf(state);
  const description = described(state)?.text;
  if (description) return description;
  if (unlisted) return `may-i does not know ${command} ${wordText(unlisted)}, so it cannot tell what that would do`;
  return `${command} ${derived(state) ?? "may do more than read, build or test, and no use of it is known to be safe"}`;
}

/** For an option, at this index among the call's words, that is risky or not listed. */
export const optionReason = (state: MatchState, at: number): string =>
  withDescription(state, `the option ${optionText(state, at)} of ${commandOf(state)} is not known to be safe`);

export function operandsReason(state: MatchState): string {
  const { operands, path, bindings } = state.reading as Reading;
  const bound = new Set([...bindings.values()].flat(2).map(({ at }) => at));
  const extra = operands.slice(path.length).findLast(({ at }) => !bound.has(at));
  const subject = extra ? `the argument ${wordText(extra)}` : "an extra argument";
  return described(state)?.text ?? `${subject} of ${commandOf(state)} is not known to be safe`;
}

export function unknownWordReason(state: MatchState): string {
  const at = state.reading?.words.findIndex(({ text }) => !isKnown(text)) ?? -1;
  if (!state.call || !isKnown(nameOf(state))) return "a value in it is only known when it runs";
  const subject = `${at < 0 ? "an argument" : `argument ${at + 1}`} of ${nameOf(state)}`;
  return withDescription(state, `${subject} is only known when it runs, and could change what it does`);
}

export const secretWordReason = (state: MatchState): string =>
  `an argument of ${commandOf(state)} holds a secret, which the program could show or pass on`;

export function outsideReason(state: MatchState): string {
  const place = isKnown(state.cwd) ? `outside the project, in ${pathText(state.cwd, state)}` : undefined;
  return `${commandOf(state)} runs ${place ?? "in a folder that is not known beforehand, perhaps outside the project"}`;
}

/** For a call that meets the conditions of none of its approvals. */
export function conditionReason(state: MatchState): string {
  const fault = faultIn(state.reading?.grammars.at(-1)?.approvals ?? [], commandOf(state), state);
  // Outside the project, an ordinary operand fails a test that it lies inside.
  const runsCode = state.reading?.grammars.at(-1)?.effects?.some(({ verb }) => verb === "code");
  const isAboutPlace =
    fault?.kind === "folder" ||
    (runsCode && fault?.kind === "operand") ||
    isIn("project-bound", nameOf(state), state) === YES;
  if (isAboutPlace && isIn("project", ".", state) !== YES) return withDescription(state, outsideReason(state));
  if (fault?.kind === "option") return withDescription(state, fault.text);
  return described(state)?.text ?? fault?.text ?? noApprovalReason(state);
}
