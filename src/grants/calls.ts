// The rule that allows one call. It spells out words, so that it means the same whatever a parser makes of them.

import { absolute, clean } from "../base/paths.ts";
import { isKnown } from "../base/text/holes.ts";
import { quoteIfNeeded } from "../base/text/quote.ts";
import { callsIn } from "../judge/explain-parse.ts";
import { isListedAs } from "../judge/match/patterns.ts";
import type { JudgeContext } from "../judge/model/context.ts";
import { analyseCall } from "../judge/programs/profile.ts";
import { quoteString } from "../policy/syntax/print.ts";
import { escapeRegex, regex } from "../policy/syntax/write.ts";
import type { Call, Effect } from "../shell/state/actions.ts";
import { type Clause, known, Refusal, refuseGlob, shellText } from "./clauses.ts";
import { everydayForm } from "./everyday.ts";

/** "exact" holds to the folder and the input too. "everyday" reaches as far as policy/core/grants.lisp says, and "operands" to any plain names that follow. */
export type Breadth = "exact" | "everyday" | "operands";

/** No option, refspec with + or :, URL, or path that leaves the folder. */
const NAMES = regex("^\\w(\\.?[\\w/@-])*$");
/** Any text that is known beforehand, and so no variable that holds a secret. */
const TEXT = regex("^[^\\x00]*$");
const MAX_TEXT = 4000;

/** A `~` that the shell left alone is not the home directory, as it would be in a plain pattern. */
const exactly = (word: string): string =>
  word[0] === "~" ? regex(`^[~]${escapeRegex(word.slice(1))}$`) : quoteString(word);

/** A process id or the like, a commit's hash, or a sentence. */
export const ONE_OFF = /^%?\d{3,}$|\b(?=[a-f]*\d)[\da-f]{7,}\b|\/\d{2,}(\/|$)|\n|(\S+ ){5}/;

const anyOf = (patterns: readonly string[]): string =>
  patterns.length === 1 ? (patterns[0] as string) : `(or ${patterns.join(" ")})`;

const runsCode = ({ verb }: Effect): boolean => /^(code|runs)/.test(verb);

export const runsAnything = (call: Call, context: JudgeContext): boolean =>
  isListedAs("runs-anything", textsOf(call).filter(isKnown).join(" "), context);

/** Whether it, or a command inside it, takes code or arguments from its input. */
function runsInput(outer: Call, context: JudgeContext): boolean {
  const takesInput = (effect: Effect, { stdin }: Call): boolean =>
    runsCode(effect) &&
    (!!effect.options.with || effect.words.some(({ text }) => text === stdin || /^(-|\/dev\/stdin)$/.test(text)));
  const inline = callsIn([{ ...outer, runs: outer.runs.filter((run) => !run.stored) }]);
  return inline.some(
    (call) =>
      call.stdin === outer.stdin &&
      (runsAnything(call, context) || call.profile?.effects.some((effect) => takesInput(effect, call))),
  );
}

/** Whether it would run one of so many more operands. */
export function runsOperands(call: Call, context: JudgeContext, count = 1): boolean {
  const text = "next-word";
  const words = [...call.words, ...Array.from({ length: count }, () => ({ text }))];
  const effects = analyseCall(context, { ...call, words })?.effects ?? [];
  return effects.some((effect) => runsCode(effect) && effect.words.some((word) => word.text === text));
}

export const textsOf = ({ name, words }: Call): string[] => [name, ...words.slice(1).map(({ text }) => text)];

/** `texts` are the program's name and its arguments. Undefined unless they are in an everyday form. */
export function everydayClause(texts: readonly string[], context: JudgeContext): Clause | undefined {
  const form = everydayForm(context.policy.builtIn, texts);
  if (!form) return undefined;
  const { head: prefix, flags, valued, takesNames, others } = form;
  const fixed = others.length > 0 ? texts.slice(others[0], (others.at(-1) as number) + 1) : [];
  if (fixed.includes("--") || !fixed.every(isKnown)) return undefined;

  const isOpen = fixed.length === 0 && takesNames;
  const single = [...flags.map(quoteString), ...(isOpen ? [NAMES] : [])];
  const choices = [
    ...(valued.length > 0 ? [`${anyOf(valued.map(quoteString))} ${TEXT}`] : []),
    ...(single.length > 0 ? [anyOf(single)] : []),
  ];
  const repeated = choices.length > 1 ? choices.map((choice) => `(? ${choice})`) : choices;
  const free = choices.length > 0 ? [`(* ${repeated.join(" ")})`] : [];
  const ending = fixed.length > 0 ? [...fixed.map(exactly), ...free] : [];
  const label = shellText([...prefix, ...fixed]);
  const options = [...valued, ...flags].join(" ");
  const extras = [isOpen && "any names (such as a branch or a package)", options].filter(Boolean);
  return {
    kind: "rule",
    subject: prefix[0] ?? "",
    tests: [`(words ${[...prefix.slice(1).map(quoteString), ...free, ...ending].join(" ")})`],
    label,
    covers: `\`${label}\`${extras.length > 0 ? `, also with ${extras.join(" and ")}` : ""}`,
    example: label,
    oneOff: fixed.find((word) => ONE_OFF.test(word)),
    everyday: takesNames && !fixed.some((word) => word.startsWith("-")) ? shellText(prefix) : undefined,
  };
}

/** The pattern for a word of a request in which only numbers or text change. */
function alikePattern(word: string): string {
  // A value that starts with @ names a file.
  const [, field, value = ""] = /^(\w+=)([^@].*)$/s.exec(word) ?? [];
  if (field) return regex(`^${field}${/^\d+$/.test(value) ? "\\d+" : "[^@\\x00][^\\x00]*"}$`);
  const numbered = escapeRegex(word).replace(/(?<=^[^/]*\/[^/]*\/[^/]*\/.*\/)\d+(?=\/|$)/g, "\\d+");
  return numbered === escapeRegex(word) ? exactly(word) : regex(`^${numbered}$`);
}

/** Undefined unless the words are a request that policy/core/grants.lisp describes. */
export function alikeClause(call: Call, context: JudgeContext): Clause | undefined {
  const texts = textsOf(call);
  const outline = texts.map((text) => text.replace(/^(\w+=[^@]).*/s, "$1").replace(/\s/g, "_")).join(" ");
  if (
    call.identity !== "program" ||
    call.piped ||
    !texts.every(isKnown) ||
    !isListedAs("everyday-request", outline, context)
  )
    return undefined;
  const label = shellText(texts.map((text) => text.replace(/^(body=)[^@].*/s, "$1TEXT")));
  const tests = [`(words ${texts.slice(1).map(alikePattern).join(" ")})`, "(not (piped?))"];
  return {
    kind: "rule",
    subject: call.name,
    tests,
    label,
    covers: `\`${label}\` with any numbers and text`,
    example: label,
  };
}

/** What it may be fed, and the redirect that feeds it so. */
function inputOf(call: Call, breadth: Breadth, context: JudgeContext): { tests: string[]; redirect: string } {
  const isInterpreter = runsInput(call, context);
  if (call.piped && breadth === "exact") known(call.stdin, `the input of ${call.name}`);
  if (call.piped && isKnown(call.stdin) && (isInterpreter || !call.profile || breadth === "exact")) {
    const [line, rest] = [call.stdin.slice(0, -1), call.stdin.slice(-1)];
    const redirect = rest === "\n" ? ` <<< ${quoteIfNeeded(line)}` : "";
    return { tests: [`(matches? (input) ${quoteString(call.stdin)})`], redirect };
  }
  if (isInterpreter) {
    const command = shellText(call.words.map(({ text }) => text));
    throw new Refusal(`\`${command}\` runs whatever it is given. Name the script or the command that it is to run`);
  }
  return { tests: call.piped ? [] : ["(not (piped?))"], redirect: "" };
}

/** `isLocal` says that its words mean something else in another folder. */
export function callClause(call: Call, breadth: Breadth, isLocal: boolean, context: JudgeContext): Clause {
  refuseGlob(call);
  const written = known(call.words[0]?.text ?? "", "the program");
  const isProgram = call.identity === "program";
  const isEveryday = breadth === "everyday" && isProgram && !isLocal;
  const everyday = isEveryday && (everydayClause(textsOf(call), context) ?? alikeClause(call, context));
  if (everyday) return everyday;

  const args = call.words.slice(1).map(({ text }) => known(text, `an argument of ${call.name}`));
  const input = inputOf(call, breadth, context);
  if (breadth === "operands" && runsOperands(call, context))
    throw new Refusal(`\`${call.name}\` would run those operands, so they cannot be left open`);
  const isRelative = !isProgram && !written.startsWith("/");
  const subject = isProgram ? call.name : clean(absolute(known(call.cwd, "the folder"), written));
  const patterns = [...args.map(exactly), ...(breadth === "operands" ? [`(* ${NAMES})`] : [])];
  const tests = [`(${["words", ...patterns].join(" ")})`, ...input.tests];
  if (tests.join("").length > MAX_TEXT) throw new Refusal("it is too long to be worth a rule");
  const label = shellText([written, ...args]);
  const namesFiles = call.own.some(
    (action) => action.kind === "file" && !action.written.startsWith("/") && args.includes(action.written),
  );
  const runsFile = call.runs.some((run) => run.stored) || call.own.some((own) => own.kind === "finding" && own.path);
  const isPinned = isLocal || isRelative || namesFiles || (breadth === "exact" && !call.remote);
  const folder = isPinned ? known(call.profile?.cwd ?? call.cwd, "the folder") : undefined;
  const place = folder && !call.remote && `in ${folder}`;
  const reach = breadth === "operands" ? `\`${label}\` and any plain names after it` : `exactly \`${label}\``;
  return {
    kind: "rule",
    subject,
    tests,
    facts: place ? [[":cwd", folder]] : [],
    label,
    covers: [
      reach,
      call.piped && (input.tests.length > 0 ? "with this input" : "with any input"),
      place,
      runsFile && "(whatever code it then finds)",
    ]
      .filter(Boolean)
      .join(" "),
    example: shellText([subject, ...args]) + input.redirect,
    oneOff: [...args, ...(call.piped && input.tests.length > 0 ? [call.stdin.trim()] : [])].find((word) =>
      ONE_OFF.test(word),
    ),
  };
}
