// The forms that only test: each is true, false or unsure.

import { isWithin, realPath } from "../../base/paths.ts";
import { isKnown, replaceHoles } from "../../base/text/holes.ts";
import { every, MAYBE, NO, not, or, some, type Truth, truth, YES } from "../../base/truth.ts";
import { ACCESS_NAMES } from "../../policy/accesses.ts";
import type { Form, Pattern, WordSource } from "../../policy/model.ts";
import type { FileAccess, VariableUse, Word } from "../../shell/state/actions.ts";
import type { Option } from "../arguments/options.ts";
import { losesChanges } from "../match/lost-changes.ts";
import { isIn, match } from "../match/patterns.ts";
import type { MatchState } from "../model/context.ts";
import { branchIn } from "./machine-sources.ts";
import { groupsOf, wordsOf } from "./sources.ts";

/** Whether the option goes by one of the names. One that the parser does not list may be an abbreviation. */
export const isNamed = (option: Option, names: readonly string[]): boolean =>
  option.names.some((own) =>
    names.some((name) => name === own || (!option.declared && own.length > 1 && name.startsWith(own))),
  );

/** Whether the test holds of the action in `state`. */
export function testPredicate(form: Form, state: MatchState): Truth {
  const { context, reading, call } = state;
  const options = reading?.options ?? [];
  const otherwise = reading?.unsure ? MAYBE : NO;
  switch (form.t) {
    case "flag":
      return options.some((option) => isNamed(option, form.names)) ? YES : otherwise;
    case "only-flags": {
      const isListed = ({ names }: Option): boolean =>
        names[0] === "--" || names.some((name) => form.names.includes(name));
      return options.every(isListed) ? not(otherwise) : NO;
    }
    case "parameter": {
      const values = options.filter((option) => isNamed(option, form.names)).flatMap((option) => option.values);
      return or(agree(values, form.pattern, state), otherwise);
    }
    case "anywhere":
      return some(reading?.words ?? [], (word) =>
        some(spellings(word, options), (own) => match(form.pattern, own, state)),
      );
    case "fact": {
      const { pattern } = form;
      const values = factOf(form.key, state);
      if (form.key === ":before" && !values) return truth(context.world.now() < Date.parse(`${pattern}`));
      if (form.key === ":via" && values) state.sawWrapper = true;
      if (values && pattern !== undefined) return some(values, (value) => match(pattern, value, state));
      return values && state.doubted?.[form.key] && !state.facts?.[form.key] ? MAYBE : truth(!!values);
    }
    case "input": {
      const { pattern } = form;
      const value = state.input && Object.hasOwn(state.input, form.key) ? state.input[form.key] : undefined;
      if (value === undefined || pattern === undefined) return truth(value !== undefined);
      const texts = [value].flat().map((item) => (typeof item === "string" ? item : JSON.stringify(item)));
      return agree(
        texts.map((text) => ({ text })),
        pattern,
        state,
      );
    }
    case "bound":
      return truth(wordsOf(form.from, state).length > 0);
    case "every":
      return every(wordsOf(form.from, state), ({ text }) => match(form.pattern, text, state));
    case "among": {
      const within = wordsOf(form.within, state).map(({ text }) => text.toLowerCase());
      return every(wordsOf(form.from, state), ({ text }) => {
        if (isKnown(text) && within.includes(text.toLowerCase())) return YES;
        return isKnown(text) && within.every(isKnown) ? NO : MAYBE;
      });
    }
    case "some":
      return some(wordsOf(form.from, state), ({ text }) => match(form.pattern, text, state));
    case "matches":
      return form.joins
        ? matchJoined(form.from, form.pattern, state)
        : agree(wordsOf(form.from, state), form.pattern, state);
    case "program": {
      const name = call?.name ?? state.file?.program;
      return name === undefined ? NO : match(form.pattern, name, state);
    }
    case "here":
      return match(form.pattern, ".", state);
    case "target":
    case "onto":
    case "value": {
      const value = form.t === "onto" ? state.file?.onto : state[form.t];
      return value === undefined ? NO : match(form.pattern, value, state);
    }
    case "searches":
      return some(state.file?.patterns ?? [], (text) => match(form.pattern, text, state));
    case "access":
      return truth(form.names.some((name) => state.file && hasAccess(state.file, name, state)));
    case "scope":
      return truth(form.names.some((name) => state.variable && hasScope(state.variable, name, state)));
    case "piped":
      return truth(!!call?.piped);
    case "loses":
      return losesChanges(form.names, wordsOf(form.from, state), state);
    case "over-rate":
      return truth(!!call && context.world.recentRuns(call.name, form.seconds) >= form.count);
    default:
      return NO;
  }
}

/** Where only some of the values match, both answers are followed and the stricter counts. */
function agree(words: readonly Word[], pattern: Pattern, state: MatchState): Truth {
  const results = words.map(({ text }) => match(pattern, text, state));
  if (!results.includes(YES) || results.every((result) => result === YES)) return results.reduce(or, NO);
  state.mixed = true;
  return MAYBE;
}

/** The words of `rest` or `many-till` are one command. Several operands are not. */
function matchJoined(from: WordSource, pattern: Pattern, state: MatchState): Truth {
  const name = typeof from === "object" && from.t === "binding" ? from.name : undefined;
  const areOperands = state.reading?.grammars.some(({ slots }) => slots?.some((slot) => slot.name === name));
  const groups = groupsOf(from, state);
  const texts = areOperands
    ? groups.flat()
    : groups.map((words) => ({ text: words.map(({ text }) => text).join(" ") }));
  return agree(texts, pattern, state);
}

function spellings({ text, at }: Word, options: readonly Option[]): string[] {
  if (/^-[A-Za-z\d]{2,64}$/.test(text)) return [text, ...[...text.slice(1)].map((letter) => `-${letter}`)];
  if (/^-[^-]./.test(text)) {
    // In `-fo/tmp` or `-r$X`, only the parser can tell the options from a value.
    const names = options.flatMap((option) => (option.at === at ? option.names : []));
    const letters = /^-[A-Za-z\d]*/.exec(replaceHoles(text, ""))?.[0] ?? "";
    return [
      text,
      ...names
        .filter((name) => name.length === 1 && (letters.includes(name) || !isKnown(name)))
        .map((name) => `-${name}`),
    ];
  }
  return /^--[\w-]+=/.test(text) ? [text, text.slice(0, text.indexOf("="))] : [text];
}

function factOf(key: string, { context, call, facts, bound, cwd, remote }: MatchState): readonly string[] | undefined {
  const [given, own] = [facts?.[key], bound?.[key]];
  if (given || own) return [...(given ?? []), ...(own ?? [])];
  const { world } = context;
  if (key === ":cwd") return [cwd];
  if (key === ":ci") return /^(0|false|)$/i.test(world.env("CI") ?? "") ? undefined : [];
  if (remote || (key !== ":project" && key !== ":git/branch")) return undefined;
  if (!isKnown(cwd)) return [cwd];
  const folder = realPath(world, cwd);
  if (key === ":project") {
    // What was granted in an added folder does not spread from there.
    const around = world.projects.filter((root) => isWithin(root, folder));
    return around.length > 0 ? [...new Set([...world.checkouts, ...around])] : undefined;
  }
  const branch = branchIn(folder, world, call);
  return branch ? [branch] : undefined;
}

/** Whether the file is reached in the way that `(access :name)` asks about. */
export function hasAccess(file: FileAccess, name: string, { context: { world }, call }: MatchState): boolean {
  const { access, path, remote } = file;
  switch (name) {
    case "overwrite":
      return access === "write" && !file.append && !file.exclusive && (!!remote || world.type(path) !== undefined);
    case "recursive": {
      if (!file.recursive) return false;
      if (remote || file.unsettled) return true;
      const type = world.type(path);
      // Links under /proc are never resolved, so one may stand for a folder.
      return type === "link" ? path.startsWith("/proc/") : type !== "file";
    }
    case "globbed":
      return !!call && "glob" in call && call.glob !== undefined;
    case "filtered":
      return file.only !== undefined;
    default:
      return !!ACCESS_NAMES[access]?.includes(name) || (file as unknown as Record<string, unknown>)[name] === true;
  }
}

/** Whether a program may see the variable, or the shell act on it. */
export const reaches = (variable: VariableUse, state: MatchState): boolean =>
  variable.scope !== "expansion" &&
  (variable.scope !== "bare" || variable.exported || isIn("changes-what-runs", variable.name, state) !== NO);

const hasScope = (variable: VariableUse, name: string, state: MatchState): boolean =>
  name === "reaches-child" ? reaches(variable, state) : variable.scope === name;
