// The wide rule for a call: its program and subcommand, or its script, with whatever judge/rules/wide.ts lets follow.

import { absolute, clean } from "../base/paths.ts";
import { isKnown } from "../base/text/holes.ts";
import type { Reading } from "../judge/arguments/split.ts";
import type { JudgeContext, MatchState } from "../judge/model/context.ts";
import { type CallAnalysis, readingsOf } from "../judge/programs/profile.ts";
import { barToWidening, obstaclesTo, wordsRun } from "../judge/rules/wide.ts";
import { quoteString } from "../policy/syntax/print.ts";
import type { Call, Word } from "../shell/state/actions.ts";
import { type Clause, known, listedIn, Refusal, shellText } from "./clauses.ts";
import { everydayForm } from "./everyday.ts";
import { otherSpellings } from "./spellings.ts";

/** Enough for `gcloud compute instances list`. */
const MAX_NAMES = 3;
const MAX_LISTED = 100;

const textsIn = (words: readonly Word[]): string[] => words.map(({ text }) => text);

/** The leading words that look like subcommands, and are no files. */
function namesIn(words: readonly Word[], most: number, call: Call, { world }: JudgeContext): Word[] {
  const isName = ({ text }: Word): boolean =>
    /^[a-z][a-z_:-]*\d?$/.test(text) && world.type(absolute(call.cwd, text)) !== "file";
  const end = words.findIndex((word) => !isName(word));
  return words.slice(0, Math.min(most, end < 0 ? words.length : end));
}

/** The words up to the script, task or inner program that the call names, if it names one. */
function wayToCode({ profile, words }: Call): string[] | undefined {
  const effects = profile?.effects ?? [];
  const last = Math.max(0, ...effects.flatMap(wordsRun).map(({ at = 0 }) => at));
  if (last === 0) return undefined;
  if (effects.some(({ verb }) => verb === "runs-shell")) throw new Refusal("it runs whatever shell code it is given");
  return textsIn(words.slice(1, last + 1));
}

/** The subcommands that the parser knows, and the words after them that may be more. */
function subcommandsOf(call: Call, reading: Reading, context: JudgeContext): string[] {
  const { grammars, path, operands, words } = reading;
  if (!call.profile) return call.identity === "program" ? textsIn(namesIn(words, 1, call, context)) : [];
  const grammar = grammars.at(-1);
  const rest = operands.slice(path.length);
  const hasMore = !!grammar?.subcommands || grammars.length > path.length + 1;
  const isUsed = call.profile.effects.some((effect) => effect.words.some(({ at }) => at === rest[0]?.at));
  const goesByWords = JSON.stringify(grammar?.approvals ?? []).includes('"positional"');
  const more = hasMore || goesByWords || (path.length === 0 && !isUsed) ? namesIn(rest, MAX_NAMES, call, context) : [];
  if (hasMore && more.length === 0 && rest[0]) more.push(rest[0]);
  if (hasMore && path.length + more.length === 0)
    throw new Refusal(`\`${call.name}\` does too many things to allow at once. Name a subcommand`);
  // Where the parser does not know them all, only the words as they stand say which they are.
  return textsIn(more.length > 0 ? words.slice(0, more.at(-1)?.at) : path);
}

/** The options that change little, as `(wide … :with …)` lists them. */
function everydayOptions(texts: readonly string[], { policy }: JudgeContext): string[] {
  return ["everyday-form", "wide-form"].flatMap((list) => {
    const { flags = [], valued = [] } = everydayForm(policy.builtIn, texts, list) ?? {};
    return [...flags, ...valued.map((name) => `${name}=`)];
  });
}

/** Returns the rule. Throws a Refusal that says why, if no wide grant would cover the call. */
export function wideClause(call: Call, context: JudgeContext): Clause {
  const written = known(call.words[0]?.text ?? "", "the program");
  const cwd = call.profile?.cwd ?? call.cwd;
  const state: MatchState = { context, cwd, remote: call.remote, call };
  const readings = (call.profile as CallAnalysis | undefined)?.readings ?? readingsOf({}, call, state);
  const way = wayToCode(call);
  const bare = way ? undefined : barToWidening(call.name, textsIn(readings[0]?.path ?? []), state);
  if (bare) throw new Refusal(bare);
  const isInline = call.profile?.effects.some(({ verb, kind }) => verb === "code" && kind !== "jq");
  if (way ? way.some((text) => /[\n;(]/.test(text)) : isInline) throw new Refusal("it runs the code that it is given");
  const head = way ?? subcommandsOf(call, readings[0] as Reading, context);
  for (const text of head) known(text, `what ${call.name} is to do`);

  const isProgram = call.identity === "program";
  const subject = isProgram ? call.name : clean(absolute(known(call.cwd, "the folder"), written));
  const usual = isProgram ? everydayOptions([call.name, ...head], context) : [];
  const found = readings.map((reading) => obstaclesTo({ head, with: usual }, { ...state, reading }));
  const bar = found.includes(undefined) ? "its words can be read in several ways" : found.find((own) => own?.bar)?.bar;
  if (bar) throw new Refusal(bar);
  const extra = [...new Set(found.flatMap((own) => own?.unlisted ?? []))];
  const odd = extra.find((item) => !isKnown(item) || item.length > MAX_LISTED || item.endsWith("="));
  if (odd) throw new Refusal(`${odd.split(" ")[0]} is not known to be safe with any value`);

  const listed = [...new Set([...usual, ...extra])];
  const options = listed.length > 0 ? [":with", ...listed.map(quoteString)] : [];
  const markerFor = (texts: readonly string[]): string =>
    `(${["wide", ...texts.map(quoteString), ...options].join(" ")})`;
  const label = shellText([written, ...head]);
  // The same words name another script or task in another folder.
  const isLocal = isProgram && namesLocalCode(call);
  const place = isLocal ? ` in ${cwd}` : "";
  const named = extra.filter((item) => !extra.some((other) => other.startsWith(`${item} `)));
  const including = named.length > 0 ? `, including ${named.join(", ")}` : "";
  return {
    kind: "rule",
    subject,
    pattern: way && isProgram ? namesFor(call.name, context) : undefined,
    marker: markerFor(head),
    otherMarkers: way && isProgram ? otherSpellings(call, way, context).map(markerFor) : [],
    tests: [],
    facts: isLocal ? [[":cwd", cwd]] : [],
    label,
    covers: `\`${label}\`${place} with any operands and options${including}`,
    example: shellText([subject, ...head]),
    typed: shellText([written, ...head, ...named.flatMap((item) => item.split(/ (.*)/s, 2))]),
  };
}

/** The pattern for all the names of an interpreter that has several. */
function namesFor(name: string, { policy }: JudgeContext): string | undefined {
  const all = listedIn(policy.builtIn, "same-interpreter").map((entry) => entry.split(" "));
  const names = all.find((own) => own.includes(name));
  return names && `(or ${names.map(quoteString).join(" ")})`;
}

function namesLocalCode({ runs, own, words }: Call): boolean {
  const isAbsolute = (path: string): boolean => path[0] === "/" && words.some(({ text }) => text === path);
  const unread = own.flatMap((action) => (action.kind === "finding" && action.path) || []);
  return runs.some((run) => run.stored) || unread.some((path) => !isAbsolute(path));
}
