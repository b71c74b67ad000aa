// The rules that a grant is made of: for a file, a variable or another tool, and how they are put together.

import { REDACTED, redact } from "../base/secrets/redact.ts";
import { isKnown, showHoles } from "../base/text/holes.ts";
import { quoteIfNeeded } from "../base/text/quote.ts";
import { DOINGS } from "../judge/actions/steps.ts";
import { runCheck } from "../judge/checks/index.ts";
import { isListedAs } from "../judge/match/patterns.ts";
import type { JudgeContext } from "../judge/model/context.ts";
import type { PolicySet, ToolFile, ToolRequest } from "../judge/model/request.ts";
import { literalsOf } from "../policy/compile/patterns.ts";
import { quoteString } from "../policy/syntax/print.ts";
import { escapeRegex, regex, when } from "../policy/syntax/write.ts";
import type { Table } from "../policy/table.ts";
import type { Call, FileAccess, VariableUse } from "../shell/state/actions.ts";
import type { GrantParts, GrantScope } from "./file.ts";
import { granting } from "./parts.ts";

/** Why no grant can be written, in words for the user. */
export class Refusal extends Error {}

export type Fact = readonly [key: string, value: string];

export interface Clause {
  readonly kind: "rule" | "path" | "env" | "tool";
  readonly subject: string;
  /** Stands in the rule in place of the subject. */
  readonly pattern?: string;
  /** The `(wide …)` form of a wide rule. */
  readonly marker?: string;
  /** Those for other spellings of its script or task, each of which gets a rule too. */
  readonly otherMarkers?: readonly string[];
  readonly tests: readonly string[];
  /** That must hold as well. */
  readonly facts?: readonly Fact[];
  /** For the grant's name. */
  readonly label: string;
  /** In words. */
  readonly covers: string;
  /** A command that it decides. */
  readonly example?: string;
  /** The subcommand whose grant would cover this call and its like. */
  readonly everyday?: string;
  /** For a wide rule, the shortest command that asks for it. */
  readonly typed?: string;
  /** The word that is unlikely to come again, if it spells one out. */
  readonly oneOff?: string;
}

export const shellText = (words: readonly string[]): string =>
  words.map((word, index) => (index > 0 && /^[\w./:=@%+,-]+$/.test(word) ? word : quoteIfNeeded(word))).join(" ");

export const listedIn = (builtIn: Table, place: string): readonly string[] =>
  literalsOf(builtIn.place(place) ?? { t: "any" }) ?? [];

export function known(text: string, what: string): string {
  if (isKnown(text)) return text;
  throw new Refusal(`${what} is not known beforehand, so a rule for it would cover anything`);
}

/** A rule spells out words, and those that a glob gives would be only the files of today. */
export function refuseGlob(call: Call | undefined): void {
  if (call?.glob === undefined) return;
  const advice = `To cover any plain names, end the command with :* in their place`;
  throw new Refusal(
    `\`${showHoles(call.glob)}\` stands for whatever files are there, and a rule holds no glob. ${advice}`,
  );
}

export function fileClause(file: FileAccess, owner: Call | undefined, { world }: JudgeContext): Clause {
  if (!file.redirect) refuseGlob(owner);
  const path = known(file.path, "the name of a file");
  const access = file.append ? "append" : file.access;
  const program = file.redirect ? undefined : owner?.name;
  // A folder may come to stand where there is a file now.
  const mayRecurse = program && (/^(delete|move|mode)$/.test(access) || world.type(path) === "directory");
  const label = `${file.append ? "appending to" : DOINGS[file.access]} ${path}`;
  const words = owner?.words.map(({ text }) => (text === file.written ? path : text)) ?? [];
  const route = routeTo(file, program, words);
  return {
    kind: "path",
    subject: path,
    tests: [
      `(access :${access})`,
      ...route.tests,
      ...(mayRecurse && !file.recursive ? ["(not (access :recursive))"] : []),
    ],
    label,
    covers: `${label}${file.recursive ? " and what is below it" : ""}${route.phrase}`,
    example: route.example,
  };
}

/** Returns how the file is reached: as tests, in words, and as a command if its words are known. */
function routeTo(file: FileAccess, program: string | undefined, words: readonly string[]) {
  if (program) {
    const example = words.every(isKnown) ? shellText(words) : undefined;
    return { tests: [`(program ${quoteString(program)})`], phrase: ` with ${program}`, example };
  }
  const writing = file.append ? ">>" : ">";
  const example = `true ${file.access === "read" ? "<" : writing} ${quoteIfNeeded(file.path)}`;
  return file.redirect
    ? { tests: ["(access :redirect)"], phrase: " by a redirect", example }
    : { tests: [], phrase: "", example };
}

/** With `isWide`, a value that is not known stands for any, unless the variable changes what runs. */
export function variableClause(
  { name, scope, value }: VariableUse,
  cwd: string,
  context: JudgeContext,
  isWide = false,
): Clause {
  known(name, "the name of a variable");
  if (scope === "expansion") {
    const label = `$${name}`;
    const covers = `expanding ${label}`;
    return { kind: "env", subject: name, tests: ["(scope expansion)"], label, covers, example: `true "${label}"` };
  }
  const isPotent = isListedAs("changes-what-runs", name, context);
  // A secret is never stored, and which one it is does not decide what runs.
  const isSecret = !isPotent && redact(`${name}=${value}`) === `${name}=${REDACTED}`;
  const isOpen = isSecret || (isWide && !isPotent && !isKnown(value));
  const setting = `${name}=${isOpen ? "" : quoteIfNeeded(known(value, `the value of ${name}`))}`;
  const label = isOpen ? name : setting;
  return {
    kind: "env",
    subject: name,
    tests: [`(scope ${scope})`, ...(isOpen ? [] : [`(value ${quoteString(value)})`])],
    facts: isPotent && !/^(\/|\w+:\/\/|$)/.test(value) ? [[":cwd", cwd]] : [],
    label,
    covers: `setting ${label} for commands that are themselves allowed${isPotent ? ", though it changes what runs" : ""}`,
    example: { prefix: `${setting} true`, export: `export ${setting}`, bare: setting }[scope],
  };
}

/** `path` is the file's, with its links resolved. */
export function toolFileClause({ access, recursive }: ToolFile, path: string): Clause {
  const label = `${DOINGS[access]} ${path}`;
  return {
    kind: "path",
    subject: path,
    tests: [`(access :${access})`],
    label,
    covers: `${label}${recursive ? " and what is below it" : ""}`,
    example: `true ${access === "read" ? "<" : ">"} ${quoteIfNeeded(path)}`,
  };
}

export function toolClause({ tool, input }: ToolRequest, builtIn: Table): Clause {
  const clause = { kind: "tool", subject: tool } as const;
  if (typeof input.url === "string") {
    const site = /^https?:\/\/[\w.-]+(:\d+)?(?=[/?#]|$)/i.exec(input.url)?.[0];
    if (!site) throw new Refusal("that is not a plain http or https address");
    const tests = [`(input "url" ${regex(`^${escapeRegex(site)}([/?#]|$)`)})`];
    return { ...clause, tests, label: `${tool} ${site}`, covers: `${tool} of any page at ${site}` };
  }
  const fields = listedIn(builtIn, "decisive-input").filter((key) => typeof input[key] === "string");
  return {
    ...clause,
    tests: fields.map((key) => `(input ${quoteString(key)} ${quoteString(String(input[key]))})`),
    label: [tool, ...fields.map((key) => input[key])].join(" "),
    covers: fields.length > 0 ? `${tool} with this very ${fields.join(" and ")}` : `${tool} with any input`,
  };
}

const factsOf = ({ facts = [] }: Clause, { project, session, until }: GrantScope): Fact[] => [
  ...(until ? [[":before", until] as const] : []),
  ...(project ? [[":project", project] as const] : []),
  ...(session ? [[":session", session] as const] : []),
  ...facts,
];

const factText = ([key, value]: Fact): string => `[${key} ${quoteString(value)}]`;

export function ruleText(clause: Clause, scope: GrantScope, answer: string): string {
  const facts = factsOf(clause, scope).map((fact) => `(fact? ${factText(fact)})`);
  const subject = [clause.pattern ?? quoteString(clause.subject), ...(clause.marker ? [clause.marker] : [])].join(" ");
  return `(${clause.kind} ${subject} ${when([...facts, ...clause.tests], answer)})`;
}

/** The examples that hold in the imaginary world by this grant alone, so that revoking another breaks none. */
export function checksFor(
  clauses: readonly Clause[],
  grant: GrantParts,
  { scope, policy, expected }: { scope: GrantScope; policy: PolicySet; expected: "allow" | "deny" },
): string[] {
  const { builtIn, user } = policy;
  const alone = granting(grant, builtIn)({ builtIn, user });
  const checks = clauses.flatMap((clause) => {
    const { example: command } = clause;
    const facts = factsOf(clause, scope);
    const setting = { facts: facts.map((fact) => fact.join("=")), env: [], file: "", line: 0 };
    if (command === undefined || !runCheck(alone, { command, expected, ...setting }).met) return [];
    const check = `:${expected} ${quoteString(command)}`;
    return facts.length > 0 ? `(with-facts [${facts.map(factText).join(" ")}] ${check})` : check;
  });
  return [...new Set(checks)];
}
