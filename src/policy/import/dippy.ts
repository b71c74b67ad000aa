// Turns Dippy's config into rules. There the last matching line decides, and here the strictest rule does,
// so each ask or deny makes an exception of the milder lines after it.

import type { Decision } from "../../base/decision.ts";
import { DECISIONS } from "../compile/forms.ts";
import { quoteString } from "../syntax/print.ts";
import { escapeRegex, joined, regex } from "../syntax/write.ts";
import { argumentTests, type CommandPattern, isLiteral } from "./command.ts";
import { ANY_PROGRAM, type Conversion, type ImportOutcome, type ImportScope, NOT_UTF8, UNDECODED } from "./outcome.ts";
import { commandRule, type ImportedEntry, importedAnswer, OUTSIDE_SCRIPTS } from "./rules.ts";

/** What a line is about. A `pattern` is policy text. */
type Subject =
  | { readonly kind: "command"; readonly command: CommandPattern }
  | { readonly kind: "redirect" | "mcp"; readonly pattern: string }
  | { readonly kind: "skipped"; readonly conversion: Conversion };

interface Line extends ImportedEntry {
  readonly text: string;
  readonly subject: Subject;
}

const RULE = /^(allow|ask|deny)(?:-(\S+))?(?:\s+(.*))?$/is;
const MESSAGE = /^(.*\S)\s+"((?:[^"\\]|\\.)*)"$/s;
/** Wildcards other than `*`. An ask or deny takes them for a star, and an approval with one is skipped. */
const ONE_CHARACTER = /\?|\[!?\]?[^\]]*\]/g;
/** What editors put in place of plain quotes, spaces and hyphens. */
const TYPOGRAPHIC = /[\u2010-\u2015\u2018-\u201f\u2212\xab\xbb\u200b-\u200f\u2060\ufeff]/;

const SETTINGS: Readonly<Record<string, string>> = {
  after: "may-i sends no message after a call",
  "after-mcp": "may-i sends no message after a call",
  alias: "may-i has no aliases: a rule names the program itself",
  set: "may-i has settings of its own, and never approves by default",
  "python-allow-module": "may-i keeps its own list of safe Python modules",
};

const skipped = (note: string, program?: string): Subject => ({
  kind: "skipped",
  conversion: { note, ...(program && { program }) },
});

export function fromDippy(text: string, scope: ImportScope): ImportOutcome[] {
  const texts = text
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"));
  const lines = texts.map((line) => ruleIn(line, scope));
  return lines.map((line, at) => {
    if (!line) return otherLine(texts[at] as string);
    const isMilder = (other: Line | undefined): other is Line =>
      !!other && DECISIONS.indexOf(other.decision) < DECISIONS.indexOf(line.decision);
    const later = line.decision === "allow" ? [] : lines.slice(at + 1).filter(isMilder);
    return { entry: line.text, decision: line.decision, ...convert(line, later, scope) };
  });
}

function otherLine(entry: string): ImportOutcome {
  const directive = entry.split(/\s/, 1)[0]?.toLowerCase() ?? "";
  if (Object.hasOwn(SETTINGS, directive)) return { entry, note: SETTINGS[directive] as string };
  if (directive === "python-deny-module")
    return { entry, decision: "deny", note: "may-i has no rules about Python modules" };
  return { entry, note: "it is no directive of Dippy's" };
}

function ruleIn(text: string, scope: ImportScope): Line | undefined {
  const [, verb, kind, rest = ""] = RULE.exec(text) ?? [];
  if (!verb) return undefined;
  const decision = verb.toLowerCase() as Decision;
  const [, pattern = rest, message] = (decision !== "allow" && MESSAGE.exec(rest)) || [];
  const reason = message?.replace(/\\(["\\])/g, "$1") || `Imported from Dippy: ${text}`;
  return { text, decision, reason, subject: subjectOf(kind?.toLowerCase(), pattern, decision, scope) };
}

function subjectOf(kind: string | undefined, written: string, decision: Decision, scope: ImportScope): Subject {
  const program = kind ? undefined : /^[\w./~+-]+(?=\s|$)/.exec(written)?.[0];
  if (written === "") return skipped("it has no pattern");
  if (UNDECODED.test(written)) return skipped(NOT_UTF8, program);
  if (TYPOGRAPHIC.test(written))
    return skipped("it holds a curly quote, a dash or an invisible character; retype it plainly", program);
  const pattern = written.replace(ONE_CHARACTER, "*");
  if (decision === "allow" && pattern !== written) return skipped("only the wildcard * is converted in an approval");
  if (kind === undefined) return commandIn(pattern, decision, scope);
  if (kind === "redirect") return redirectIn(pattern, decision);
  if (kind === "mcp") return toolIn(pattern, decision);
  return skipped("may-i has no rule of this kind");
}

/** A pattern is a prefix unless it ends in `|` or has a wildcard. Quotes in it are plain characters. */
function commandIn(pattern: string, decision: Decision, { home }: ImportScope): Subject {
  const isAnchored = pattern.endsWith("|");
  const texts = (isAnchored ? pattern.slice(0, -1) : pattern).trim().split(/\s+/);
  const endsInStar = texts.length > 1 && texts.at(-1) === "*";
  const [program = [""], ...args] = (endsInStar ? texts.slice(0, -1) : texts).map((text) =>
    (home ? text.replace(/^~(?=\/|$)/, () => home) : text).split(/\*+/),
  );
  if (!program[0] || program.slice(1).some(Boolean))
    return skipped("it has a wildcard in place of the program's name", ANY_PROGRAM);
  if (/^\w+=/.test(program[0])) return skipped("it starts by setting a variable; judge that with an env rule");
  if (decision === "allow" && !isLiteral(program) && args.length > 0)
    return skipped("it has a wildcard in the program's name");
  const open = endsInStar || (!isAnchored && !pattern.includes("*")) || (!isLiteral(program) && args.length === 0);
  return { kind: "command", command: { program, args, open } };
}

function redirectIn(pattern: string, decision: Decision): Subject {
  const path = pattern.replace(/(?<=.)\/+$/, "").replace(/[\\{}()|]/g, "\\$&");
  if (path.split("/").includes("..")) return skipped("its path leads out of the folder that the command runs in");
  if (decision === "allow" && /^[~/*]*\*$/.test(path)) return skipped("it approves writing nearly any file");
  const glob = /^(\/|~\/|\.\/|\*\*)/.test(path) ? path : `./${path}`;
  // Without `**`, Dippy's star matches slashes too. An approval is the narrower for leaving that out.
  const isDeep = decision !== "allow" && !glob.includes("**");
  const globs = isDeep ? [glob, glob.replace(/\/\*/g, "/**/*"), glob.replace(/\*$/, "*/**")] : [glob];
  return { kind: "redirect", pattern: `(glob ${[...new Set(globs)].map(quoteString).join(" ")})` };
}

function toolIn(pattern: string, decision: Decision): Subject {
  if (decision === "allow" && !/^mcp__[^*]+__/.test(pattern)) return skipped("it names no one server");
  const source = `^${pattern.split(/\*+/).map(escapeRegex).join(".*")}$`;
  // Dippy tries these on MCP tools alone.
  const matches = pattern.startsWith("mcp__") ? regex(source) : `(and ${regex("^mcp__")} ${regex(source)})`;
  return { kind: "mcp", pattern: matches };
}

/** Returns a test that the call is not one that the later line matches, if both can match one call. */
function exceptionTo(command: CommandPattern, { subject, decision }: Line): string[] {
  if (subject.kind !== "command") return [];
  const [own = "", other = ""] = [command.program[0], subject.command.program[0]];
  if (isLiteral(command.program) ? own !== other : !other.startsWith(own)) return [];
  const tests = argumentTests(subject.command, decision);
  const needsName = tests.length === 0 || !isLiteral(command.program);
  return [`(not ${joined("and", needsName ? [`(program ${quoteString(other)})`, ...tests] : tests)})`];
}

function convert(line: Line, later: readonly Line[], scope: ImportScope): Conversion {
  const { subject, decision } = line;
  if (subject.kind === "skipped") return subject.conversion;
  if (subject.kind === "command") {
    const exceptions = later.flatMap((other) => exceptionTo(subject.command, other));
    return commandRule(subject.command, line, scope, exceptions);
  }
  const exceptions = later.flatMap(({ subject: other }) =>
    other.kind === subject.kind ? `(not ${other.pattern})` : [],
  );
  const pattern = joined("and", [subject.pattern, ...exceptions]);
  if (subject.kind === "redirect") {
    const tests = [
      "(access :redirect)",
      "(access :write)",
      decision === "allow" ? "(not (fact? :via))" : OUTSIDE_SCRIPTS,
    ];
    return { form: `(path ${pattern} ${importedAnswer(line, scope.project, tests)})` };
  }
  const form = `(tool ${pattern} ${importedAnswer(line, scope.project, [])})`;
  const isBroad = decision === "allow" && line.text.includes("*");
  return isBroad ? { form, note: "it also approves tools that the server adds later", broad: true } : { form };
}
