// Matches value patterns against a word or a resolved path.
//
// The answer is YES, NO or MAYBE. Text with holes gives YES or NO only if that holds however the holes are filled, and a
// word that may lead to several paths only if they all agree. Patterns about places ask the world, and charge the budget.
//
// Against `(regex "^src/")`, `src/$X` is YES, `docs/$X` is NO and `$X` is MAYBE.

import { absolute, below, clean } from "../../base/paths.ts";
import { lacksAll } from "../../base/regex/needles.ts";
import { findCredential } from "../../base/secrets/credentials.ts";
import { FILE_HOLES, isKnown, LAST_JOB, SECRET, withPlainNames } from "../../base/text/holes.ts";
import { wildcard } from "../../base/text/wildcard.ts";
import { every, MAYBE, NO, not, or, some, type Truth, truth, YES } from "../../base/truth.ts";
import type { Pattern } from "../../policy/model.ts";
import { locate } from "../../shell/state/files.ts";
import { type JudgeContext, type MatchState, type PathExtent, withFacts } from "../model/context.ts";
import { searchFolder } from "./folder-search.ts";
import { matchGlob } from "./globs.ts";
import { atUsualPath, PLACES } from "./places.ts";
import { remembered } from "./remembered.ts";
import { matchLiteral, matchSource } from "./text.ts";
import { holdsUnsaved, needsIgnored } from "./unsaved-work.ts";

export type Value = string | PathExtent;

/** Whether the value matches. A `bind` pattern also records its fact in `state`. */
export function match(pattern: Pattern, value: Value, state: MatchState): Truth {
  const { budget } = state.context;
  budget.spend(0.25);
  if (typeof value === "string" && value[0] === "/" && namesHome(pattern)) {
    // The shell has expanded the `~` that the pattern spells.
    const home = state.remote ? "/~" : state.context.world.home;
    const isInHome = home && (value === home || value.startsWith(`${home}/`));
    if (isInHome && match(pattern, `~${value.slice(home.length)}`, state) === YES) return YES;
  }
  if (typeof pattern === "string" && typeof value === "string") return matchLiteral(pattern, value);
  if (typeof pattern === "string") return asText(value, state, (text) => matchLiteral(pattern, text));
  switch (pattern.t) {
    case "any":
      return YES;
    case "set":
      return asText(value, state, (text) =>
        isKnown(text) ? truth(pattern.texts.includes(text)) : some(pattern.texts, (own) => matchLiteral(own, text)),
      );
    case "regex":
      return asText(value, state, (text) => {
        budget.spend(text.length / 1024);
        if (pattern.needles && lacksAll(pattern.needles, text)) return NO;
        return matchSource(pattern.source, pattern.flags, !!pattern.native, text, budget);
      });
    case "or":
      return some(pattern.items, (item) => match(item, value, state));
    case "and":
    case "not": {
      const { bound } = state;
      const result =
        "items" in pattern
          ? every(pattern.items, (item) => match(item, value, state))
          : not(match(pattern.item, value, state));
      if (result === NO) state.bound = bound;
      return result;
    }
    case "bind": {
      const result = match(pattern.item, value, state);
      const text = typeof value === "string" ? value : value.path;
      if (result === NO) return NO;
      if (result === YES || !state.bound?.[pattern.key])
        state.doubted = { ...state.doubted, [pattern.key]: result === MAYBE };
      state.bound = withFacts(state.bound, { [pattern.key]: [text] });
      return result;
    }
    case "in":
      return some(pattern.places, (place) => isIn(place, value, state));
    case "path":
      return asPath(value, state, (target) => {
        const result = match(pattern.item, target, state);
        const usual = result === YES ? undefined : atUsualPath(target, state.context.world);
        return usual ? or(result, match(pattern.item, usual, state)) : result;
      });
    case "glob":
      return asPath(value, state, (target) => matchGlob(pattern, target, state));
    case "holds":
      return asPath(value, state, (target) =>
        searchFolder(target, state, (inner) => match(pattern.item, inner, state)),
      );
    case "unsaved":
      return asPath(value, state, (target) =>
        holdsUnsaved(target, state, (inner) => match(pattern.item, inner, state), needsIgnored(pattern.item)),
      );
  }
}

function namesHome(pattern: Pattern): boolean {
  if (typeof pattern === "string") return pattern[0] === "~";
  return pattern.t === "set"
    ? pattern.texts.some(namesHome)
    : pattern.t === "regex" && /^\^?~|[(|]~/.test(pattern.source);
}

/** Whether the value is in a built-in place or word list. NO if there is none of that name. */
export function isIn(place: string, value: Value, state: MatchState): Truth {
  const { policy, settings } = state.context;
  const native = PLACES[place];
  if (native) return asPath(value, state, (target) => native(target, state));
  if (place === "credential-text") return truth(typeof value === "string" && findCredential(value) !== undefined);
  if (place === "secret-text") {
    if (typeof value !== "string") return NO;
    // The name of a process substitution, or of a file that the line has written, stands for what comes out of it.
    const written = isKnown(value) ? state.call?.disk.writtenTo(clean(absolute(state.cwd, value))) : undefined;
    return truth([value, ...(written ?? [])].some((text) => text.includes(SECRET)));
  }
  if (place === "file-text") return truth(typeof value === "string" && FILE_HOLES.includes(value));
  if (place === "last-job") return truth(value === LAST_JOB);
  if (place === "known-program" && typeof value === "string") {
    const name = value.toLowerCase();
    if (!isKnown(name)) return MAYBE;
    const { builtIn } = policy;
    return builtIn.parser(name) ? YES : some(builtIn.patternParsers, ([pattern]) => match(pattern, name, state));
  }
  if (place === "protected-branch" && settings.protectedBranches && typeof value === "string") {
    return isKnown(value) ? truth(settings.protectedBranches.some((branch) => wildcard(branch)(value))) : MAYBE;
  }
  const pattern = policy.builtIn.place(place);
  if (pattern === undefined) return NO;
  if (typeof pattern === "string" || pattern.t !== "path") return match(pattern, value, state);
  return asPath(value, state, (target) => remembered(pattern, target, state, match));
}

/** Whether the text is in a built-in word list, or may be. */
export const isListedAs = (place: string, text: string, context: JudgeContext): boolean =>
  Boolean(isIn(place, text, { context, cwd: "/", remote: false }));

/** A path is tried as it really is, as it was reached, and from `~`. */
function asText(value: Value, { context }: MatchState, test: (text: string) => Truth): Truth {
  if (typeof value === "string") return test(value);
  const path = withPlainNames(value.path);
  const result = value.alias ? or(test(path), test(withPlainNames(value.alias))) : test(path);
  const inHome = result === YES || !context.world.home ? undefined : below(context.world.home, path);
  return inHome === undefined ? result : or(result, test(inHome ? `~/${inHome}` : "~"));
}

/** A word may lead to several places, and is certain only where they agree. */
function asPath(value: Value, { context, call, cwd, remote }: MatchState, test: (target: PathExtent) => Truth): Truth {
  if (typeof value !== "string") return test(value);
  const [first = NO, ...others] = locate(call?.disk ?? context.disk, cwd, value, remote).map(test);
  return others.every((result) => result === first) ? first : MAYBE;
}
